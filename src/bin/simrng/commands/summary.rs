//! `simrng summary`.

use std::path::PathBuf;
use std::process::ExitCode;

use experiment::Results;

use crate::present::options::Options;
use crate::present::tails::Tails;
use crate::present::{events, means};
use crate::{Result, output};

const EXAMPLES: &str = "\
Examples:
  simrng summary base
  simrng summary base --confidence 0.99 --csv base.csv --plot base.svg
  simrng summary base --only delay --above 10 --percentile 95
  simrng summary base --warm-up 500 --plot welch.svg
  simrng summary base --show 7

The exit code is 1 if a replication failed or is missing.";

/// Report again on the replications that `simrng run -o` has kept
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The results folder
    folder: PathBuf,
    /// Print all that this one replication printed and wrote, in place of the report
    #[arg(long, value_name = "N", conflicts_with_all = ["Options", "Tails"])]
    show: Option<u32>,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    tails: Tails,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let files = args.options.check()?;
    let results = Results::open(&args.folder, &events::listener(None))?;
    results.protect_from(&files)?;
    if let Some(number) = args.show {
        let outputs = results.outputs(number)?;
        output::stream(|out| {
            for output in &outputs {
                if outputs.len() > 1 || results.is_study() {
                    writeln!(out, "==> {} <==", output.name)?;
                }
                out.write_all(&output.bytes)?;
            }
            Ok(())
        })?;
        return Ok(ExitCode::SUCCESS);
    }
    means::show(
        &results.summary(args.options.query())?,
        &args.options,
        &args.tails,
    )
}
