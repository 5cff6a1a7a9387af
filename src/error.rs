//! The crate's one error type.

use std::fmt;

/// Why a request was refused. Its text names the cause and is meant for the end user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: Box<str>,
    /// If a generator was refused because it would return one number for ever, the steps that it
    /// takes to reach that state. Its period is then known, although it cannot be built.
    pub(crate) stuck_after: Option<u8>,
}

impl Error {
    pub(crate) fn new(message: impl Into<Box<str>>) -> Self {
        Self {
            message: message.into(),
            stuck_after: None,
        }
    }

    pub(crate) fn stuck(self, stuck_after: Option<u8>) -> Self {
        Self {
            stuck_after,
            ..self
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] with a formatted message from the enclosing function.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::Error::new(format!($($message)*)))
    };
}
pub(crate) use refuse;
