//! `simrng plot`.

use std::ops::Range;
use std::path::PathBuf;
use std::process::ExitCode;

use num_traits::ToPrimitive;
use simrng::analysis::spectral::Lattice;
use simrng::generators::Generator;

use crate::output::notation::tuple;
use crate::plot::canvas::{self, AXES};
use crate::plot::cube::{self, View};
use crate::plot::sample::Request;
use crate::plot::{charts, save};
use crate::{Result, output, parse};

const EXAMPLES: &str = "\
Examples:
  simrng plot 'lcg(m=64, a=37, c=1)' -o pairs.svg
  simrng plot randu --kind triples -o planes.svg
  simrng plot minstd --zoom 0.700..0.701 -o zoom.svg
  simrng plot mrg32k3a --kind histogram --bins 20 -o histogram.svg";

/// Each point takes about 60 bytes, and viewers struggle long before this many.
const MAX_POINTS: u64 = 1_000_000;

/// Below this, a range holds too few doubles to mark an axis with.
const NARROWEST_ZOOM: f64 = 1e-12;

/// Draw a generator's pairs, triples or histogram as an SVG picture
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The generator
    spec: String,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,
    /// What to draw
    #[arg(long, default_value = "pairs")]
    kind: Kind,
    /// How many points, up to 1e6, or numbers in a histogram [default: 2500, or 1e5 numbers]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::integer::<u64>)]
    count: Option<u64>,
    /// Keep only LOW <= U < HIGH on the first axis; further ranges, after commas, are for the others
    #[arg(long, value_name = "LOW..HIGH", value_delimiter = ',', value_parser = zoom)]
    zoom: Vec<Range<f64>>,
    /// Stop looking for points inside the zoom after this many draws
    #[arg(long, value_name = "N", default_value = "1e8", requires = "zoom")]
    #[arg(value_parser = parse::integer::<u64>)]
    max_draws: u64,
    /// The number of bars in a histogram, up to 1000 [default: 50]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    bins: Option<u16>,
    /// Where to see triples from, in degrees [default: along the planes, if there are any]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", allow_hyphen_values = true, value_parser = view)]
    view: Option<View>,
    /// The heading [default: the spec]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Overlapping pairs in a square
    Pairs,
    /// Overlapping triples in a cube
    Triples,
    /// How many numbers fall in each of some equal bins
    Histogram,
}

fn zoom(text: &str) -> Result<Range<f64>> {
    let expected = "expected a rising range within 0..1, such as 0.700..0.701";
    let number = |end: &str| end.trim().parse::<f64>().ok();
    let ends = text
        .split_once("..")
        .and_then(|(low, high)| number(low).zip(number(high)));
    let (low, high) = ends.ok_or(expected)?;
    if !(0.0 <= low && low < high && high <= 1.0) {
        return Err(expected.into());
    }
    if high - low < NARROWEST_ZOOM {
        return Err(format!("a range must be at least {NARROWEST_ZOOM:e} wide").into());
    }
    Ok(low..high)
}

fn view(text: &str) -> Result<View> {
    let angle = |text: &str, most: f64| text.trim().parse().ok().filter(|a: &f64| a.abs() <= most);
    let angles = text
        .split_once(',')
        .and_then(|(a, e)| angle(a, 360.0).zip(angle(e, 90.0)));
    let (azimuth, elevation) = angles
        .ok_or("expected an azimuth within ±360 and an elevation within ±90, such as -60,20")?;
    Ok(View::from_degrees(azimuth, elevation))
}

pub fn run(args: Args) -> Result<ExitCode> {
    let request = request(&args)?;
    let generator = parse::generator(&args.spec)?;
    save::check(&args.output)?;
    let title = args.title.as_ref().unwrap_or(&args.spec);
    let ranges = &request.ranges;

    let svg = match args.kind {
        Kind::Pairs => {
            let (points, found) = request.points(generator)?;
            let caption = caption(&request, found, "pairs", points.len() as u64);
            canvas::draw(title, &caption, |area| charts::pairs(area, ranges, &points))
        }
        Kind::Triples => {
            let along_planes = args
                .view
                .is_none()
                .then(|| along_planes(&generator, ranges));
            let (view, remark) = along_planes.flatten().unzip();
            let view = args.view.or(view).unwrap_or_default();
            let (points, found) = request.points(generator)?;
            let mut caption = caption(&request, found, "triples", points.len() as u64);
            caption.extend(remark);
            canvas::draw(title, &caption, |area| {
                cube::triples(area, ranges, &points, view)
            })
        }
        Kind::Histogram => {
            let counts = request.counts(generator, args.bins.unwrap_or(50).into())?;
            let found = counts.iter().sum();
            let mut caption = caption(&request, found, "numbers", found);
            caption
                .push("The line is the expected count; 95% of bars should end in the band".into());
            canvas::draw(title, &caption, |area| {
                charts::histogram(area, &ranges[0], &counts)
            })
        }
    }?;
    save::save(&args.output, &svg)?;
    Ok(ExitCode::SUCCESS)
}

fn request(args: &Args) -> Result<Request> {
    let (axes, default_count, most) = match args.kind {
        Kind::Pairs => (2, 2500, MAX_POINTS),
        Kind::Triples => (3, 2500, MAX_POINTS),
        Kind::Histogram => (1, 100_000, 1_000_000_000_000),
    };
    let count = args.count.unwrap_or(default_count);
    if !(1..=most).contains(&count) {
        return Err(
            format!("-n must be from 1 to {most} for this kind of plot, not {count}").into(),
        );
    }
    if args.zoom.len() > axes {
        return Err(format!("--zoom has more ranges than this plot has axes ({axes})").into());
    }
    if args.bins.is_some() && args.kind != Kind::Histogram {
        return Err("--bins is for --kind histogram".into());
    }
    if args.view.is_some() && args.kind != Kind::Triples {
        return Err("--view is for --kind triples".into());
    }
    let mut ranges = args.zoom.clone();
    ranges.resize(axes, 0.0..1.0);
    let max_draws = if args.zoom.is_empty() {
        count + axes as u64 - 1
    } else {
        args.max_draws
    };
    Ok(Request {
        ranges,
        count,
        max_draws,
    })
}

/// The view that shows the widest-spaced planes edge on, and a line that says so.
fn along_planes(generator: &Generator, ranges: &[Range<f64>]) -> Option<(View, String)> {
    let lattice = Lattice::of(generator).ok()?;
    let figures = lattice.figures(3..=3).ok()?.next()?;
    let vector = &figures.nu_squared.vector;
    // Zooming stretches each axis to the same length, which turns the planes.
    let stretched = |i: usize| Some(vector[i].to_f64()? * (ranges[i].end - ranges[i].start));
    let view = View::along_planes([stretched(0)?, stretched(1)?, stretched(2)?]);
    Some((
        view,
        format!("Seen along the planes normal to {}", tuple(vector)),
    ))
}

/// The lines that say what the picture holds. Also warns if that is less than was asked for.
fn caption(request: &Request, found: u64, things: &str, distinct: u64) -> Vec<String> {
    let mut lines = vec![format!("The first {found} {things}")];
    let zoomed = request
        .ranges
        .iter()
        .zip(AXES)
        .filter(|(range, _)| **range != (0.0..1.0));
    for (i, (Range { start, end }, axis)) in zoomed.enumerate() {
        lines[0] += &format!(
            "{} {start} ≤ {axis} < {end}",
            if i == 0 { " with" } else { "," }
        );
    }
    if distinct < found {
        lines[0] += &format!(", {distinct} of them distinct");
    }
    if found < request.count {
        let Request {
            count, max_draws, ..
        } = request;
        lines.push(format!("No more fell in range in {max_draws} draws"));
        output::warn(format_args!(
            "only {found} of {count} {things} fell in range in {max_draws} draws; widen --zoom \
             or raise --max-draws"
        ));
    }
    lines
}
