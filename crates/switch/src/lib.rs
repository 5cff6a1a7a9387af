//! `simrng build`: switches a program to simrng while its own build runs.
//!
//! A `session` runs the build with the folder of wrappers from `setup` at the front of `PATH`. Each
//! `wrapper` is this same command under a compiler's name. It has `source` find the copies of each
//! `family` of legacy calls, and rewrite those that pass their `proof`. At each link it adds the
//! library and judges the `findings`. A `check` compares the whole program's output with and
//! without simrng.
//!
//! The command calls [`Build::run`], and [`serve_as_compiler`] before it reads its own arguments.

#![forbid(unsafe_code)]

mod check;
mod command;
mod console;
mod family;
mod findings;
mod proof;
mod session;
mod setup;
mod source;
mod wrapper;

pub use self::check::Check;
pub use self::command::{Build, Conclusion};
pub use self::console::Console;
#[cfg(feature = "fuzzing")]
pub use self::source::fuzzing::{scan_c, scan_fortran};
pub use self::wrapper::serve_as_compiler;

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
