//! `simrng test`.

mod battery;
mod choice;
mod report;
mod rounding;
mod textbook;

use std::process::ExitCode;

use simrng::analysis::empirical::{self, Verdict};

use crate::sample::Source;
use crate::{Result, number_file, parse};

const EXAMPLES: &str = "\
Examples:
  simrng test mrg32k3a --battery full
  simrng test randu --test serial --dims 3 --cells 16 -n 1e5   # exits with 1
  simrng test minstd --test birthday-spacings --points 8192 --dims 2 --cells 2^18   # exits with 1
  simrng test lcgrand --streams 1,24,47   # exits with 1
  simrng draw minstd -n 10000 | simrng test --input -
  echo 0.44 0.81 0.14 0.05 0.93 | simrng test --input - --textbook --test ks

To judge a generator, use --battery full. To check an exercise, use --textbook.

The exit code is 0 for a pass and 1 for a failure. It is 2 for an error, or if the sample is too
small for any test to be scored.";

/// Test whether a generator's numbers, or a file's, look like independent uniforms
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: Source,
    /// How many numbers to test [default: the whole file, or 1e6; 12e6 for the full battery, and
    /// 100 for --textbook]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::integer::<u64>)]
    count: Option<u64>,
    /// The chance of failing sound numbers, over all the tests together. With --textbook it is the
    /// level of each test [default: 0.001, or 0.05 for --textbook]
    #[arg(long)]
    alpha: Option<f64>,
    /// Do each test as a textbook does, and show the working. A sample may have as few as 5 numbers
    #[arg(long, conflicts_with = "battery")]
    textbook: bool,
    /// With --textbook, start the correlation test at this number, counted from 1
    #[arg(long, value_name = "I", requires = "textbook", value_parser = parse::within(1..=usize::MAX))]
    start: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Take coarsely rounded numbers as they are, even if the rounding alone may fail a test
    #[arg(long, help_heading = number_file::HEADING)]
    as_is: bool,
    #[command(flatten)]
    choice: choice::Choice,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let sample = args.source.open()?;
    let verdict = if args.textbook {
        let request = textbook::Request {
            count: args.count,
            alpha: args.alpha.unwrap_or(empirical::textbook::DEFAULT_ALPHA),
            start: args.start,
        };
        let exercise = textbook::Exercise::new(sample, &args.choice, request)?;
        exercise.print(args.json)?;
        exercise.verdict()
    } else {
        let request = battery::Request {
            count: args.count,
            alpha: args.alpha.unwrap_or(empirical::DEFAULT_ALPHA),
            as_is: args.as_is,
        };
        let findings = battery::run(sample, &args.choice, request)?;
        report::print(&findings, args.json)?;
        findings.report.verdict
    };
    match verdict {
        Verdict::Pass => Ok(ExitCode::SUCCESS),
        Verdict::Fail => Ok(ExitCode::FAILURE),
        _ if args.textbook => Err("none of the tests can be worked on this sample".into()),
        _ => Err(
            "no test could be scored, because the sample is too small for it; give more \
                  numbers, or add --textbook to test as few as 5"
                .into(),
        ),
    }
}
