//! Why a file cannot be read.

use std::fmt;

/// The cause, and the line if one is to blame.
#[derive(Debug)]
pub struct Error {
    line: Option<u64>,
    cause: String,
}

impl Error {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self {
            line: None,
            cause: cause.to_string(),
        }
    }

    pub(super) fn at(line: u64, cause: impl fmt::Display) -> Self {
        Self {
            line: Some(line),
            ..Self::new(cause)
        }
    }

    /// The message, with `place` as the word for a line. A binary file has no lines.
    pub fn counting(&self, place: &str) -> String {
        match self.line {
            Some(line) => format!("{place} {line}: {}", self.cause),
            None => self.cause.clone(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.counting("line"))
    }
}

impl std::error::Error for Error {}

/// A file's text made fit for a message: short, and with control characters escaped.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
