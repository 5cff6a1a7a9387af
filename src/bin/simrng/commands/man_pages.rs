//! `simrng man-pages`, which `make install` runs.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::Result;

/// Write a man page for simrng and for each of its commands
#[derive(clap::Args)]
pub struct Args {
    /// The folder to write them in
    folder: PathBuf,
}

pub fn run(args: Args, command: clap::Command) -> Result<ExitCode> {
    clap_mangen::generate_to(command, &args.folder).map_err(|error| {
        let folder = args.folder.display();
        format!("cannot write the man pages in {folder}: {error}")
    })?;
    Ok(ExitCode::SUCCESS)
}
