//! `simrng summary`.

use std::path::PathBuf;
use std::process::ExitCode;

use experiment::Results;

use crate::present::options::Options;
use crate::present::{events, means};
use crate::{Result, output};

const EXAMPLES: &str = "\
Examples:
  simrng summary base
  simrng summary base --confidence 0.99 --csv base.csv --plot base.svg
  simrng summary base --show 7

The exit code is 1 if a replication failed or is missing.";

/// Report again on the replications that `simrng run -o` has kept
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The results folder
    folder: PathBuf,
    /// Print all that this one replication printed and wrote, in place of the report
    #[arg(long, value_name = "N", conflicts_with = "Options")]
    show: Option<u32>,
    #[command(flatten)]
    options: Options,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let files = args.options.check()?;
    let results = Results::open(&args.folder, &events::listener(None))?;
    results.protect_from(&files)?;
    if let Some(number) = args.show {
        let outputs = results.outputs(number)?;
        output::stream(|out| {
            for output in &outputs {
                if outputs.len() > 1 {
                    writeln!(out, "==> {} <==", output.name)?;
                }
                out.write_all(&output.bytes)?;
            }
            Ok(())
        })?;
        return Ok(ExitCode::SUCCESS);
    }
    if results.count == 0 {
        return Err(format!("{} holds no replications yet", args.folder.display()).into());
    }
    means::show(&results.summary(args.options.wanted())?, &args.options)
}
