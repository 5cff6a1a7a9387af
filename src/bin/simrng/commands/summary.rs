//! `simrng summary`.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::present::means;
use crate::present::options::Options;
use crate::{Result, output};
use experiment::folder::Folder;
use experiment::observations::{Census, Results};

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
    args.options.check()?;
    let folder = Folder::open(&args.folder)?;
    if let Some(number) = args.show {
        let outputs = folder.replication(number)?.outputs;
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
    if folder.goal() == 0 {
        return Err(format!("{} holds no replications yet", args.folder.display()).into());
    }
    let results = Results::read(
        &folder,
        Census::of(&folder, 1..=folder.goal()),
        args.options.wanted(),
    )?;
    means::show(&results, &folder, &args.options)
}
