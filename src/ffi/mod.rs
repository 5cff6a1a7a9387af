//! The C ABI: each export checks its arguments, calls inward and reports errors.
//!
//! `lcgrand`, `mrand`, `rngstream` and `api` each become one header, doc comments and all, so those
//! comments are plain ASCII and written for C programmers.
//!
//! # Safety
//! One contract covers every export. A pointer is NULL, which is reported, or it points to as many
//! live values as the function's documentation says, and no other thread writes to them during the
//! call. A string ends in a NUL. The `SAFETY` comments call this "the contract".

mod classic;
mod extended;
mod runtime;

#[cfg(feature = "cli")]
pub use runtime::{messages::is_quiet, process::skip_exit_report};
