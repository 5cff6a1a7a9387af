//! `simrng build`: switches a program to simrng while its own build runs.
//!
//! `session` runs the build with a folder of `wrappers` at the front of `PATH`. Each is this same
//! command under a compiler's name, and does the work in `wrapper`. It has `source` find and
//! rewrite the copies of a generator, keeps the findings about each object file in the `ledger`,
//! and at each link adds the `library` and reaches a `verdict`. `check` proves the result.

#![forbid(unsafe_code)]

pub mod check;
mod family;
mod findings;
mod output;
pub mod session;
pub mod setup;
mod source;
pub mod wrapper;

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
