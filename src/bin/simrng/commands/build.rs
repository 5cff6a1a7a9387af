//! `simrng build`.

use std::any::Any;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use crate::{Result, output};
use switch::{Build, Check, Console};

const EXAMPLES: &str = "\
Examples:
  simrng build --check ./mm1 -- make
  simrng build -- gcc -O2 mm1.c lcgrand.c -lm -o mm1
  simrng build --check 'build/model < model.in' -- sh -c 'cmake -B build && cmake --build build'

The build runs as usual, but the program's own lcgrand, mrand, RAND or RngStreams is made to call
simrng. No source file or build file is edited. Exits with 0 if the program is switched, with 1 if it
is not, a doubt stands or its output differs, and with 2 if the build fails.";

/// Run a program's own build, and switch its random-number generator to simrng
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// First build two scratch copies, without simrng and with it, and run this shell command in
    /// each. Your folder is built only if all that the two runs write is identical
    #[arg(long, value_name = "COMMAND")]
    check: Option<OsString>,
    /// Stop the check command after this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, requires = "check")]
    timeout: Duration,
    /// An exit status, besides 0, with which the check command ends when all is well
    #[arg(long, value_name = "STATUS", requires = "check")]
    ok_status: Option<i32>,
    /// A file or folder to copy for the check, in place of this whole folder; may be repeated
    #[arg(long, value_name = "PATH", requires = "check")]
    input: Vec<PathBuf>,
    /// Switch in spite of the doubts that a build has reported, such as a copy that seems edited.
    /// The program then draws the original's numbers, which may not be the ones that it drew before
    #[arg(long)]
    accept_doubts: bool,
    /// Link the simrng that is installed in this folder, such as one for another system
    #[arg(long, value_name = "FOLDER")]
    prefix: Option<PathBuf>,
    /// The command that builds the program, such as make
    #[arg(value_name = "BUILD COMMAND", required = true, trailing_var_arg = true)]
    build: Vec<OsString>,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|it| (0.001..1e9).contains(it));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("give a number of seconds, from 0.001 to 1e9")
}

pub fn run(args: Args) -> Result<ExitCode> {
    scratch::catch_interrupts()?;
    let build = Build {
        words: &args.build,
        accepts_doubts: args.accept_doubts,
        prefix: args.prefix.as_deref(),
        check: args.check.as_ref().map(|script| Check {
            script,
            inputs: &args.input,
            timeout: args.timeout,
            ok_status: args.ok_status,
        }),
    };
    let conclusion = build.run(&StandardError)?;
    output::print(conclusion.text)?;
    Ok(match conclusion.is_success {
        true => ExitCode::SUCCESS,
        false => ExitCode::FAILURE,
    })
}

/// Serves a build, if it has started this process under a compiler's name.
pub fn serve_as_compiler() -> Option<ExitCode> {
    switch::serve_as_compiler(&StandardError)
}

struct StandardError;

impl Console for StandardError {
    fn warn(&self, message: &str) {
        output::warn(message);
    }

    fn note(&self, message: &str) {
        output::note(message);
    }

    fn error(&self, message: &str) {
        output::error(message);
    }

    fn replay(&self, output: &[u8]) {
        _ = std::io::stderr().write_all(output);
    }

    fn busy(&self, label: &'static str) -> Box<dyn Any> {
        Box::new(output::progress::spinner(label))
    }
}
