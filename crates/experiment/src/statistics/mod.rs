//! Means, intervals and comparisons.

pub mod comparison;
mod sample;

pub use sample::{Sample, student};
