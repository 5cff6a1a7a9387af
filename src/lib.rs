//! Random numbers for simulators.

#![deny(unsafe_code)]

pub mod analysis;
mod error;
#[allow(unsafe_code)]
mod ffi;
pub mod generators;
mod math;
#[allow(unsafe_code)]
mod simd;
mod streams;

pub use error::Error;
pub use ffi::skip_exit_report;
pub use simd::backend;
