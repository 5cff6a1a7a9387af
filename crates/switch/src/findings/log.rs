//! How the wrappers tell `simrng build` what they did: each appends a line of JSON to one file.

use std::ffi::OsString;
use std::fs;
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::findings::judgement::Judgement;

/// Names the file. It is not set when a CMake folder is built later, without `simrng build`.
pub const VARIABLE: &str = "SIMRNG_BUILD_LOG";

/// Paths are absolute.
#[derive(Serialize, Deserialize)]
pub enum Event {
    Compiled(OsString, Judgement),
    Linked(OsString, Judgement),
    Failed,
}

/// Says whether there is a log.
pub fn write(event: &Event) -> bool {
    let append = |path| {
        let mut line = serde_json::to_vec(event)?;
        line.push(b'\n');
        fs::OpenOptions::new()
            .append(true)
            .open(path)?
            .write_all(&line)
    };
    std::env::var_os(VARIABLE).is_some_and(|path| append(path).is_ok())
}

pub fn read(path: &Path) -> crate::Result<Vec<Event>> {
    let text = fs::read_to_string(path)?;
    Ok(text
        .lines()
        .map(serde_json::from_str)
        .collect::<Result<_, _>>()?)
}
