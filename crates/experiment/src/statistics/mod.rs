//! The fourth stage: means, intervals and comparisons.

mod comparison;
mod sample;
mod summary;

pub use comparison::{Comparison, Difference, Significance};
pub use sample::{Sample, student};
pub use summary::Summary;
