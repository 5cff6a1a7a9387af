//! `simrng test`.

mod choice;
mod report;
mod rounding;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use simrng::analysis::empirical::{Battery, DEFAULT_ALPHA, Report, Verdict};

use crate::output::progress;
use crate::{Result, number_file, output, parse};
use rounding::Rounding;

const EXAMPLES: &str = "\
Examples:
  simrng test mrg32k3a
  simrng test randu --test serial --dims 3 --cells 16 -n 1e5
  simrng test 'lcgrand(stream=5)' --test correlation --lags 1..10 --json
  simrng draw minstd -n 10000 | simrng test --input -

Exits with 0 on a pass, 1 on a failure, and 2 on an error or if the sample is too small for any test
to be scored. The two tests that sort, kolmogorov-smirnov and anderson-darling, use the first
1000000 numbers.";

const DEFAULT_COUNT: u64 = 1_000_000;
/// Numbers are taken this many at a time. A file's first block also sets the default cells and
/// shows how the file was rounded.
const BLOCK: usize = 1 << 20;

/// Test whether a generator's numbers, or a file's, look like independent uniforms
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The generator to test
    #[arg(required_unless_present = "input", conflicts_with_all = ["input", "column", "separator", "skip", "as_is"])]
    spec: Option<String>,
    /// Test the numbers in this file instead; - is standard input
    #[arg(short, long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// How many numbers to test [default: 1e6, or the whole file]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::integer::<u64>)]
    count: Option<u64>,
    /// The chance of failing sound numbers, over all the tests together
    #[arg(long, default_value_t = DEFAULT_ALPHA)]
    alpha: f64,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choice: choice::Choice,
    #[command(flatten)]
    format: number_file::Format,
    /// Take coarsely rounded numbers as printed, even if that alone may fail a test
    #[arg(long, help_heading = number_file::HEADING)]
    as_is: bool,
}

/// A report, and what the reader should know about the sample behind it.
struct Findings {
    source: String,
    report: Report,
    notes: Vec<String>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let findings = match (&args.spec, &args.input) {
        (Some(spec), _) => test_generator(spec, &args)?,
        (_, Some(path)) => test_file(path, &args)?,
        _ => unreachable!("clap asks for one or the other"),
    };
    if args.json {
        output::json(&report::json(&findings))?;
    } else {
        output::print(report::text(&findings))?;
    }
    match findings.report.verdict {
        Verdict::Pass => Ok(ExitCode::SUCCESS),
        Verdict::Fail => Ok(ExitCode::FAILURE),
        _ => Err("the sample is too small for any of the tests to be scored".into()),
    }
}

fn test_generator(spec: &str, args: &Args) -> Result<Findings> {
    let mut generator = parse::generator(spec)?;
    let n = args.count.unwrap_or(DEFAULT_COUNT);
    let mut battery = Battery::new(&args.choice.tests(n)?, args.alpha)?;
    let bar = progress::bar("Testing", n);
    for done in (0..n).step_by(BLOCK) {
        bar.set_position(done);
        battery.draw(&mut generator, (n - done).min(BLOCK as u64));
    }
    Ok(Findings {
        source: spec.to_owned(),
        report: battery.report(),
        notes: Vec::new(),
    })
}

fn test_file(path: &Path, args: &Args) -> Result<Findings> {
    let mut input = args.format.open(path)?;
    let source = input.name.clone();
    let mut notes = input.notes();

    let _spinner = progress::spinner("Testing");
    let mut uniforms = (0..args.count.unwrap_or(u64::MAX)).zip(input.uniforms());
    let mut next_block =
        || -> Result<Vec<f64>> { uniforms.by_ref().take(BLOCK).map(|(_, u)| u).collect() };
    let mut block = next_block()?;
    let tests = args.choice.tests(block.len() as u64)?;
    let mut battery = Battery::new(&tests, args.alpha)?;

    let mut spreader = None;
    if let Some(rounding) = Rounding::of(&block) {
        let size = (block.len() < BLOCK).then_some(block.len());
        let effect = if !rounding.can_sway(&tests, size) {
            "too finely to sway these tests"
        } else if args.as_is {
            "which alone may fail a test"
        } else {
            spreader = Some(rounding.spreader()?);
            "which alone could fail a test,\nso the missing digits were filled in at random (--as-is prevents that)"
        };
        notes.push(format!("The numbers are {rounding}, {effect}."));
    }
    while !block.is_empty() {
        if let Some(spread) = &mut spreader {
            block.iter_mut().for_each(|u| *u = spread(*u));
        }
        battery.feed(&block)?;
        block = next_block()?;
    }

    let report = battery.report();
    match args.count {
        Some(n) if n > report.n => {
            Err(format!("{source} has only {} numbers, not {n}", report.n).into())
        }
        _ => Ok(Findings {
            source,
            report,
            notes,
        }),
    }
}
