//! `simrng compare`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::NonEmptyStringValueParser;
use experiment::{Aim, Results};

use crate::Result;
use crate::present::options::Options;
use crate::present::{best, differences, events};

const EXAMPLES: &str = "\
Examples:
  simrng compare base faster
  simrng compare base faster cheaper --plot differences.svg
  simrng compare grid --lowest 'total cost'

Replications of the same number share their random numbers, so they are compared in pairs.
The exit code is 1 if a folder has failed or missing replications.";

/// Show which differences between designs are real, or which design is the best
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Results folders from `simrng run -o`; each later folder or design is compared with the first
    #[arg(required = true, value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// Find the design in which the figure with this text in its label is lowest; for one folder, the text may name a column whose rows are the designs
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), conflicts_with = "labels")]
    lowest: Option<String>,
    /// The same, for a figure that should be high
    #[arg(long, value_name = "TEXT", value_parser = NonEmptyStringValueParser::new(), conflicts_with_all = ["labels", "lowest"])]
    highest: Option<String>,
    #[command(flatten)]
    options: Options,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let files = args.options.check()?;
    let open = |path: &PathBuf| Results::open(path, &events::listener(None));
    let all: Vec<_> = args.folders.iter().map(open).collect::<Result<_>>()?;
    all.iter().try_for_each(|it| it.protect_from(&files))?;
    let (options, query) = (&args.options, args.options.query());
    match (args.lowest.zip(Some(Aim::Lowest))).or(args.highest.zip(Some(Aim::Highest))) {
        Some((text, aim)) => best::show(
            &Results::rank(&all, query, &text, aim, options.confidence)?,
            options,
        ),
        None => differences::show(&Results::compare(&all, query)?, options),
    }
}
