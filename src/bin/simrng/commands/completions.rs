//! `simrng completions`.

use std::process::ExitCode;

use clap_complete::Shell;

use crate::{Result, output};

const EXAMPLES: &str = "\
Examples:
  simrng completions bash > simrng.bash
  simrng completions zsh > _simrng";

/// Print a script that makes a shell complete simrng's commands and options
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

pub fn run(args: Args, mut command: clap::Command) -> Result<ExitCode> {
    // Built in memory because the generator panics when a write fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "simrng", &mut script);
    output::stream(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}
