//! `simrng spectral`.
//
// Follow completions.rs: an EXAMPLES constant (a test runs each line that starts with "simrng "),
// a `#[arg(long)] json: bool`, and output through crate::{output, table, progress}.
// Arriving right after `Generator` does (see /src/bin/simrng/parse.rs):
//   crate::parse::generator(&args.spec)? -> Generator, with its warnings printed;
//   #[arg(value_parser = crate::parse::integer::<u64>)] for flags that take 1e6 or 2^31-1.
// Number files: crate::numbers (the reader) and crate::input (its flags, and opening a path).

use std::process::ExitCode;

use crate::Result;

/// Run the exact spectral test
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<ExitCode> {
    Err("not written yet".into())
}
