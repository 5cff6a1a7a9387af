//! `simrng compare`.

use std::path::PathBuf;
use std::process::ExitCode;

use experiment::Results;

use crate::Result;
use crate::present::options::Options;
use crate::present::{differences, events};

const EXAMPLES: &str = "\
Examples:
  simrng compare base faster
  simrng compare base faster cheaper --plot differences.svg

Replications of the same number share their random numbers, so they are compared in pairs.
The exit code is 1 if a folder has failed or missing replications.";

/// Show which differences between experiments are real
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Results folders from `simrng run -o`; each later one is compared with the first
    #[arg(required = true, num_args = 2.., value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    options: Options,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let files = args.options.check()?;
    let open = |path: &PathBuf| Results::open(path, &events::listener(None));
    let all: Vec<_> = args.folders.iter().map(open).collect::<Result<_>>()?;
    all.iter().try_for_each(|it| it.protect_from(&files))?;
    let comparison = Results::compare(&all, args.options.wanted())?;
    differences::show(&comparison, &args.options)
}
