//! `simrng spectral`.

use std::ops::RangeInclusive;
use std::process::ExitCode;

use serde_json::{Value, json};
use simrng::analysis::spectral::{Bound, Figures, Lattice, MAX_DIMENSION, Minimum};

use crate::output::notation::{merit, qualified, tuple};
use crate::output::progress;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use crate::output::{self, exact};
use crate::sample::streams::Streams;
use crate::{Result, parse};

const EXAMPLES: &str = "\
Examples:
  simrng spectral randu
  simrng spectral 'lcg(m=2^64, a=6364136223846793005, c=1)' --dims 2..6
  simrng spectral mrg32k3a --dims 4..16 --json
  simrng spectral lcgrand --streams 1,24,47

The merit says how evenly the tuples are spread, from 0 to 1. A worst merit above 0.6 is good, and
one below 0.1 is bad.";

/// Measure how evenly a linear generator's tuples fill space, by the exact spectral test
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The generator
    spec: String,
    /// The lengths of tuple to test: one length, or a range within 2..32 [default: 2..8, or up to
    /// one more than the generator's order; with --streams, the number of streams]
    #[arg(long, value_name = "FIRST..LAST", value_parser = parse::range::<usize>)]
    dims: Option<RangeInclusive<usize>>,
    #[command(flatten)]
    streams: Streams,
    /// Print JSON, with large integers as strings
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let streams = args.streams.of(&args.spec)?;
    let lattice = Lattice::side_by_side(&streams.generators)?;
    let past_order = Some(lattice.order() + 1).filter(|&t| t <= MAX_DIMENSION);
    let dims = args.dims.unwrap_or(match streams.width() {
        Some(width) => width..=width,
        None => 2..=past_order.unwrap_or(0).max(8),
    });
    let figures = lattice.figures(dims.clone())?;
    let bar = progress::bar("Testing", dims.count() as u64);
    let figures: Vec<_> = bar.wrap_iter(figures).collect();
    drop(bar);

    let worst = figures.iter().min_by(|a, b| a.merit.total_cmp(&b.merit));
    let worst = worst.expect("the range is not empty");
    let is_judged = figures.iter().any(|figures| figures.bound != Bound::Grid);
    let mut notes = lattice.notes().to_vec();
    if let Some(streams) = streams.description() {
        notes.insert(
            0,
            format!("The tuples come from {streams}: one number from each in turn."),
        );
    }
    if !is_judged {
        let start = "Every tuple of these lengths can occur, so each merit is 1 and says nothing about longer tuples.";
        notes.push(match past_order {
            Some(_) => format!("{start} Use --dims to test longer ones, up to {MAX_DIMENSION}."),
            None => format!(
                "{start} A generator of order {} may be poor only in more dimensions than the \
                 {MAX_DIMENSION} that this test reaches. Use `simrng test --battery full` instead.",
                lattice.order()
            ),
        });
    }
    if args.json {
        output::json(&json!({
            "spec": streams.generators[0].to_string(),
            "streams": streams.width().map(|_| streams.names()),
            "lattice_modulus": exact(lattice.modulus()),
            "worst_merit": worst.merit,
            "worst_dimension": worst.dimension,
            "dimensions": figures.iter().map(to_json).collect::<Value>(),
            "notes": notes,
        }))?;
    } else {
        output::print(report(
            &lattice,
            &figures,
            is_judged.then_some(worst),
            notes,
        ))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// `worst` is `None` if every merit is 1 only because the tuples are short.
fn report(
    lattice: &Lattice,
    figures: &[Figures],
    worst: Option<&Figures>,
    mut notes: Vec<String>,
) -> String {
    let is_proved = figures.iter().all(|f| f.nu_squared.proved);
    let worst = worst.map_or(
        "1, but these tuples are too short to show a fault".into(),
        |worst| {
            format!(
                "{} at t = {}",
                qualified(is_proved, '≤', merit(worst.merit)),
                worst.dimension
            )
        },
    );
    let mut summary = Table::fields();
    summary.field("Lattice modulus", lattice.modulus());
    summary.field("Worst merit", worst);

    let mut table = Table::new(&[
        ("t", Right),
        ("ν²", Right),
        ("gap", Right),
        ("merit", Right),
        ("bound", Left),
        ("planes", Right),
        ("Marsaglia", Right),
        ("distance", Right),
        ("shortest dual vector", Left),
    ]);
    for row in figures {
        let Figures {
            nu_squared,
            planes,
            distance_squared,
            ..
        } = row;
        table.row([
            row.dimension.to_string(),
            qualified(nu_squared.proved, '≤', &nu_squared.value),
            qualified(nu_squared.proved, '≥', format!("{:.3e}", row.gap)),
            qualified(nu_squared.proved, '≤', merit(row.merit)),
            row.bound.to_string(),
            qualified(planes.proved, '≤', &planes.value),
            match row.marsaglia_bound {
                bound if bound < 1e10 => format!("{bound:.1}"),
                bound => format!("{bound:.3e}"),
            },
            qualified(
                distance_squared.proved,
                '≤',
                format!("{:.3e}", row.distance),
            ),
            tuple(&nu_squared.vector),
        ]);
    }

    let proved = |f: &Figures| f.nu_squared.proved && f.planes.proved && f.distance_squared.proved;
    if !figures.iter().all(proved) {
        notes.push("A figure marked ≤ or ≥ is the best that was found. The search did not prove it within its limit on work.".into());
    }
    let notes: Vec<_> = notes.iter().map(|note| output::paragraph(note)).collect();
    let report = format!("{summary}\n\n{table}\n\n{}", notes.join("\n"));
    report.trim_end().into()
}

fn to_json(figures: &Figures) -> Value {
    let vector = |minimum: &Minimum| minimum.vector.iter().map(exact).collect::<Value>();
    json!({
        "dimension": figures.dimension,
        "nu_squared": exact(&figures.nu_squared.value),
        "vector": vector(&figures.nu_squared),
        "gap": figures.gap,
        "merit": figures.merit,
        "bound": figures.bound.to_string(),
        "planes": exact(&figures.planes.value),
        "planes_vector": vector(&figures.planes),
        "marsaglia_bound": figures.marsaglia_bound,
        "distance": figures.distance,
        "distance_squared": exact(&figures.distance_squared.value),
        "distance_vector": vector(&figures.distance_squared),
        "proved": {
            "nu_squared": figures.nu_squared.proved,
            "planes": figures.planes.proved,
            "distance": figures.distance_squared.proved,
        },
    })
}
