//! `simrng plot`.

use std::ops::Range;
use std::path::PathBuf;
use std::process::ExitCode;

use num_traits::ToPrimitive;
use simrng::Distribution;
use simrng::analysis::identify::{self, Verdict};
use simrng::analysis::spectral::Lattice;
use simrng::generators::Generator;

use crate::output::notation::tuple;
use crate::plot::canvas::{self, Axis};
use crate::plot::cube::{self, Planes};
use crate::plot::sample::{Found, Request};
use crate::plot::variates::Tally;
use crate::plot::view::{Point, View};
use crate::plot::{charts, save};
use crate::sample::{Origin, Sample, Source};
use crate::{Result, output, parse};

const EXAMPLES: &str = "\
Examples:
  simrng plot 'lcg(m=64, a=37, c=1)' -o pairs.svg
  simrng plot randu --kind triples -o planes.svg
  simrng plot minstd --zoom 0.700..0.701 -o zoom.svg
  simrng plot mrg32k3a --as 'gamma(shape=2.5, scale=0.4)' -o gamma.svg
  simrng plot lcgrand --streams 1,24,47 -o streams.svg
  simrng draw mrg32k3a -n 1000 | simrng plot --input - --kind histogram --bins 20 -o histogram.svg";

/// Each point takes about 60 bytes, and viewers struggle long before this many.
const MAX_POINTS: u64 = 1_000_000;

/// Below this, a range holds too few doubles to mark an axis with.
const NARROWEST_ZOOM: f64 = 1e-12;

/// Make an SVG picture of the pairs, triples or histogram of a generator or a file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,
    /// What to show [default: pairs, or triples for three streams]
    #[arg(long)]
    kind: Option<Kind>,
    /// Show a histogram of the uniforms' variates over the true density; see `simrng list --distributions`
    #[arg(long = "as", value_name = "DISTRIBUTION", conflicts_with_all = ["zoom", "view"])]
    distribution: Option<String>,
    /// How many points, up to 1e6, or how many numbers in a histogram [default: 2500 points, or more
    /// to show many planes; for a histogram, 1e5 numbers or the whole file]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::integer::<u64>)]
    count: Option<u64>,
    /// Keep only LOW <= U < HIGH on the first axis. Add more ranges, after commas, for the other axes
    #[arg(long, value_name = "LOW..HIGH", value_delimiter = ',', value_parser = zoom)]
    zoom: Vec<Range<f64>>,
    /// Stop looking for points inside the zoom after this many numbers
    #[arg(long, value_name = "N", default_value = "1e8", requires = "zoom")]
    #[arg(value_parser = parse::integer::<u64>)]
    max_draws: u64,
    /// The number of bars in a histogram, up to 1000 [default: 50]
    #[arg(long, value_name = "N", value_parser = parse::within(1..=1000usize))]
    bins: Option<usize>,
    /// Where to see triples from, in degrees [default: along the planes, if they can be seen]
    #[arg(long, value_name = "AZIMUTH,ELEVATION", allow_hyphen_values = true, value_parser = view)]
    view: Option<View>,
    /// The heading [default: the spec, or the file's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Each number against the next, in a square
    Pairs,
    /// Each number against the next two, in a cube
    Triples,
    /// How many numbers fall in each of some equal bins
    Histogram,
}

fn zoom(text: &str) -> Result<Range<f64>> {
    let range = parse::interval(text)?;
    if range.end - range.start < NARROWEST_ZOOM {
        return Err(format!("a range must be at least {NARROWEST_ZOOM:e} wide").into());
    }
    Ok(range)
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
    save::check(&args.output)?;
    let distribution: Option<Distribution> =
        args.distribution.as_deref().map(str::parse).transpose()?;
    let mut sample = args.source.open()?;
    let kind = kind(&args, sample.width())?;
    let axes = axes(&args, kind, &sample)?;
    let finds_planes = kind == Kind::Triples && args.view.is_none();
    let known_planes = match &sample.origin {
        Origin::Generated(streams) if finds_planes => planes(&streams.generators, &axes),
        _ => None,
    };
    let request = request(
        &args,
        &axes,
        &sample,
        known_planes.as_ref().map(|(planes, _)| *planes),
    )?;
    sample.notes.iter().for_each(output::note);
    let title = args
        .title
        .clone()
        .unwrap_or_else(|| match &args.distribution {
            Some(spec) => format!("{spec} from {}", sample.title()),
            None => sample.title(),
        });
    let caption = |found: Found, things: &str, distinct: u64| {
        warn_of_shortfall(&request, found, things, args.count.is_some());
        caption(&request, &axes, found, things, distinct)
    };

    let svg = match (kind, &distribution) {
        (_, Some(distribution)) => {
            let mut tally = Tally::new(distribution, args.bins);
            let found = request.visit(&mut sample, |[u]| tally.add(u))?;
            let mut caption = caption(found, "variates", found.count);
            caption.extend(tally.remarks());
            canvas::draw(&title, &caption, |area| tally.draw(area))
        }
        (Kind::Pairs, None) => {
            let (points, found) = request.points(&mut sample)?;
            let caption = caption(found, "pairs", points.len() as u64);
            canvas::draw(&title, &caption, |area| charts::pairs(area, &axes, &points))
        }
        (Kind::Triples, None) => {
            let (points, found) = request.points(&mut sample)?;
            let mut caption = caption(found, "triples", points.len() as u64);
            let (planes, remark) = match finds_planes && sample.is_file() {
                true => recognise(&points)
                    .and_then(|generator| planes(&[generator], &axes))
                    .unzip(),
                false => known_planes.unzip(),
            };
            caption.extend(remark);
            let planes = planes.filter(|planes| planes.are_visible());
            canvas::draw(&title, &caption, |area| {
                cube::triples(area, &axes, &points, args.view, planes)
            })
        }
        (Kind::Histogram, None) => {
            let (counts, found) = request.counts(&mut sample, args.bins.unwrap_or(50))?;
            let mut caption = caption(found, "numbers", found.count);
            caption
                .push("The line is the expected count; 95% of bars should end in the band".into());
            canvas::draw(&title, &caption, |area| {
                charts::histogram(area, &axes[0], &counts)
            })
        }
    }?;
    save::save(&args.output, &svg)?;
    Ok(ExitCode::SUCCESS)
}

/// `width` is the number of streams, if there are several.
fn kind(args: &Args, width: Option<usize>) -> Result<Kind> {
    let kind = args.kind.unwrap_or(if args.distribution.is_some() {
        Kind::Histogram
    } else if width == Some(3) {
        Kind::Triples
    } else {
        Kind::Pairs
    });
    let fault = match (kind, width) {
        _ if args.distribution.is_some() && kind != Kind::Histogram => {
            "--as makes a histogram; leave out --kind"
        }
        (Kind::Pairs, Some(3..)) | (Kind::Triples, Some(2 | 4..)) => {
            "each stream takes one axis, so list two streams for pairs, or three for triples"
        }
        _ if args.bins.is_some() && kind != Kind::Histogram => {
            "--bins is for a histogram; add --kind histogram"
        }
        _ if args.view.is_some() && kind != Kind::Triples => {
            "--view is for triples; add --kind triples"
        }
        _ => return Ok(kind),
    };
    Err(fault.into())
}

fn axes(args: &Args, kind: Kind, sample: &Sample) -> Result<Vec<Axis>> {
    let successive = ["U(i)", "U(i+1)", "U(i+2)"].map(String::from);
    let names = match (kind, sample.streams()) {
        (Kind::Histogram, _) => successive[..1].to_vec(),
        (_, Some(streams)) => streams.names(),
        (Kind::Pairs, None) => successive[..2].to_vec(),
        (Kind::Triples, None) => successive.to_vec(),
    };
    if args.zoom.len() > names.len() {
        return Err(format!(
            "--zoom has more ranges than this plot has axes ({})",
            names.len()
        )
        .into());
    }
    let ranges = args.zoom.iter().cloned().chain(std::iter::repeat(0.0..1.0));
    Ok(names
        .into_iter()
        .zip(ranges)
        .map(|(name, range)| Axis { name, range })
        .collect())
}

fn request(args: &Args, axes: &[Axis], sample: &Sample, planes: Option<Planes>) -> Result<Request> {
    const MOST_NUMBERS: u64 = 1_000_000_000_000;
    let for_planes = planes
        .filter(|planes| planes.are_visible())
        .map_or(0, Planes::points_to_show);
    let (default_count, most) = match axes.len() {
        1 if sample.has_end() => (MOST_NUMBERS, MOST_NUMBERS),
        1 => (100_000, MOST_NUMBERS),
        _ => (for_planes.max(2500), MAX_POINTS),
    };
    let count = args.count.unwrap_or(default_count);
    if !(1..=most).contains(&count) {
        return Err(
            format!("-n must be from 1 to {most} for this kind of plot, not {count}").into(),
        );
    }
    let stride = if sample.width().is_some() {
        axes.len()
    } else {
        1
    };
    let (max_draws, remedy) = match args.zoom.is_empty() {
        true => (
            (count - 1) * stride as u64 + axes.len() as u64,
            "ask for fewer with -n",
        ),
        false => (args.max_draws, "lower --max-draws"),
    };
    Ok(Request {
        ranges: axes.iter().map(|axis| axis.range.clone()).collect(),
        count,
        max_draws,
        stride,
        remedy,
    })
}

/// The generator that made a file's points, if the first of them identify it.
fn recognise(points: &[Point]) -> Option<Generator> {
    let opening: Vec<_> = points.iter().take(100).map(|point| point[0]).collect();
    let found = identify::from_uniforms(&opening).ok()?;
    let best = found
        .matches
        .first()
        .filter(|_| found.verdict == Verdict::Identified)?;
    best.spec.parse().ok()
}

/// The most widely spaced planes that hold the triples, and a line for the caption about them.
fn planes(streams: &[Generator], axes: &[Axis]) -> Option<(Planes, String)> {
    let lattice = Lattice::side_by_side(streams).ok()?;
    let figures = lattice.figures(3..=3).ok()?.next()?;
    let vector = &figures.nu_squared.vector;
    // Zooming stretches each axis to the same length, which turns the planes.
    let stretched =
        |i: usize| Some(vector[i].to_f64()? * (axes[i].range.end - axes[i].range.start));
    let planes = Planes {
        normal: [stretched(0)?, stretched(1)?, stretched(2)?],
    };
    let remark = match planes.are_visible() {
        true => format!("Seen along the planes normal to {}", tuple(vector)),
        false => format!(
            "They lie on planes {:.1e} apart, which is too close to see here",
            figures.gap
        ),
    };
    Some((planes, remark))
}

/// The lines that say what the picture holds.
fn caption(
    request: &Request,
    axes: &[Axis],
    found: Found,
    things: &str,
    distinct: u64,
) -> Vec<String> {
    let is_all = found.is_whole_file && found.count < request.count;
    let mut line = format!(
        "{} {} {things}",
        if is_all { "All" } else { "The first" },
        found.count
    );
    let zoomed = axes.iter().filter(|axis| axis.range != (0.0..1.0));
    for (i, Axis { name, range }) in zoomed.enumerate() {
        let joint = if i == 0 { " with" } else { "," };
        line += &format!("{joint} {} ≤ {name} < {}", range.start, range.end);
    }
    if distinct < found.count {
        line += &format!(", {distinct} of them distinct");
    }
    let is_short = found.count < request.count && !is_all;
    let shortfall =
        is_short.then(|| format!("No more fell in range in {} draws", request.max_draws));
    [line].into_iter().chain(shortfall).collect()
}

/// `is_asked` says whether the user gave the count. If not, a short file is no surprise.
fn warn_of_shortfall(request: &Request, found: Found, things: &str, is_asked: bool) {
    let Request {
        count, max_draws, ..
    } = *request;
    match found.is_whole_file {
        _ if found.count == count => {}
        true if !is_asked => {}
        true => output::warn(format_args!(
            "the file gives only {} of the {count} {things} that -n asks for",
            found.count
        )),
        false => output::warn(format_args!(
            "only {} of {count} {things} fell in range in {max_draws} draws; widen --zoom or raise --max-draws",
            found.count
        )),
    }
}
