//! The C ABI: each export checks its arguments, calls inward and reports errors.
//!
//! The headers are generated from `classic/` and `extended/`, with their doc comments. So those
//! comments are plain ASCII, and are written for C programmers.
//!
//! # Safety
//! One contract covers every export. A pointer is NULL, which is reported, or it points to as many
//! live values as the function's documentation says, and no other thread writes to them during the
//! call. A string ends in a NUL. The `SAFETY` comments call this "the contract".

mod classic;
mod extended;
mod runtime;

#[cfg(feature = "cli")]
pub use runtime::exit::skip_exit_report;
