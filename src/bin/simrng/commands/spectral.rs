//! `simrng spectral`.

use std::ops::RangeInclusive;
use std::process::ExitCode;

use serde_json::{Value, json};
use simrng::analysis::spectral::{Figures, Lattice, Minimum};

use crate::output::notation::{merit, qualified, tuple};
use crate::output::progress;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use crate::output::{self, exact};
use crate::{Result, parse};

const EXAMPLES: &str = "\
Examples:
  simrng spectral randu
  simrng spectral 'lcg(m=2^64, a=6364136223846793005, c=1)' --dims 2..6
  simrng spectral mrg32k3a --dims 4..16 --json

A merit near 1 is as good as the modulus allows. Above 0.6 is good, and below 0.1 is bad.";

/// Run the exact spectral test on an LCG, an MRG, an MCG or a combination of them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The generator
    spec: String,
    /// The lengths of tuple to test: one, or a range with both ends included, within 2..32
    #[arg(long, value_name = "FIRST..LAST", default_value = "2..8", value_parser = parse::range::<usize>)]
    dims: RangeInclusive<usize>,
    /// Print JSON, with large integers as strings
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let generator = parse::generator(&args.spec)?;
    let lattice = Lattice::of(&generator)?;
    let figures = lattice.figures(args.dims.clone())?;
    let bar = progress::bar("Testing", args.dims.count() as u64);
    let figures: Vec<_> = bar.wrap_iter(figures).collect();
    drop(bar);

    let worst = figures.iter().min_by(|a, b| a.merit.total_cmp(&b.merit));
    let worst = worst.expect("the range is not empty");
    if args.json {
        output::json(&json!({
            "spec": generator.to_string(),
            "lattice_modulus": exact(lattice.modulus()),
            "worst_merit": worst.merit,
            "worst_dimension": worst.dimension,
            "dimensions": figures.iter().map(to_json).collect::<Value>(),
            "notes": lattice.notes(),
        }))?;
    } else {
        output::print(report(&lattice, &figures, worst))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn report(lattice: &Lattice, figures: &[Figures], worst: &Figures) -> String {
    let worst_merit = qualified(
        figures.iter().all(|f| f.nu_squared.proved),
        '≤',
        merit(worst.merit),
    );
    let mut summary = Table::fields();
    summary.field("Lattice modulus", lattice.modulus());
    summary.field(
        "Worst merit",
        format!("{worst_merit} at t = {}", worst.dimension),
    );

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

    let mut notes = lattice.notes().to_vec();
    let proved = |f: &Figures| f.nu_squared.proved && f.planes.proved && f.distance_squared.proved;
    if !figures.iter().all(proved) {
        notes.push("A marked figure is the best found: the work allowed did not prove it.".into());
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
