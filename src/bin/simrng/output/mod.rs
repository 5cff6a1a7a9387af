//! Standard output and standard error. Use these, not `println!`, which panics on a closed pipe.

pub mod notation;
pub mod progress;
pub mod table;

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use serde_json::Value;

use crate::Result;

/// Lends a buffered standard output to `write`. A closed pipe stops the writing but is not an
/// error, so the command's exit code still gives its verdict.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Prints `text` and a newline.
pub fn print(text: impl Display) -> Result<()> {
    stream(|out| writeln!(out, "{text}"))
}

/// Prints one JSON document.
pub fn json(value: &Value) -> Result<()> {
    print(format_args!("{value:#}"))
}

/// An integer that can pass 2⁵³, as a JSON string: most readers would round a bare number. Use it
/// for every value of such a key, small ones too, so that the key keeps one type.
pub fn exact(integer: impl Display) -> Value {
    Value::String(integer.to_string())
}

/// Breaks text into lines that fit a terminal.
pub fn paragraph(text: &str) -> String {
    const WIDTH: usize = 92;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word])
            }
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

/// Prints a warning, unless `SIMRNG_QUIET=1`.
pub fn warn(message: impl Display) {
    if !simrng::for_the_command::is_quiet() {
        complain("warning", message);
    }
}

/// Prints something that the user must know about a result that goes to a file.
pub fn note(message: impl Display) {
    complain("note", message);
}

/// Prints an error.
pub fn error(message: impl Display) {
    complain("error", message);
}

fn complain(kind: &str, message: impl Display) {
    // If standard error is closed too, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}
