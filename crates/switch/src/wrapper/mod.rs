//! What the command does when a build runs it under a compiler's name.

mod command_line;
mod compile;
mod compiler;
mod inputs;
mod link;
mod linked;
mod options;
mod other_generators;
mod plan;
mod response_file;
mod supply;
mod target;
mod trials;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use self::command_line::Stage;
use self::compiler::Compiler;
use crate::Result;
use crate::console::Console;
use crate::findings::log::{self, Event};
use crate::setup::compilers::{self, Kind};
use crate::setup::wrapper_folder::BYPASS;

/// Serves the build, if this process was started as a compiler.
pub fn serve_as_compiler(console: &dyn Console) -> Option<ExitCode> {
    let mut words = env::args_os();
    let called = PathBuf::from(words.next()?);
    let kind = compilers::kind(called.file_name()?)?;
    let code = run(&called, kind, words.collect(), console).unwrap_or_else(|error| {
        console.error(&format!("simrng: {error}"));
        1
    });
    if code != 0 {
        log::write(&Event::Failed);
    }
    Some(code.into())
}

fn run(called: &Path, kind: Kind, words: Vec<OsString>, console: &dyn Console) -> Result<u8> {
    let mut compiler = Compiler::new(called, kind, words)?;
    let status = if env::var_os(BYPASS).is_some() {
        compiler.show(compiler.as_given())?
    } else {
        let plans = plan::for_each_source(&mut compiler)?;
        match compiler.line.stage {
            Stage::Other => compiler.show(compiler.as_given())?,
            Stage::Assembly | Stage::Object => compile::run(&compiler, plans)?,
            Stage::Link => link::run(&compiler, plans, console)?,
        }
    };
    // A compiler that a signal ended has no code.
    Ok(status
        .code()
        .and_then(|code| code.try_into().ok())
        .unwrap_or(1))
}
