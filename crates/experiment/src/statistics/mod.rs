//! The fourth stage: means, intervals and comparisons.

mod comparison;
mod exact;
mod ranking;
mod sample;
mod selection;
mod summary;
mod warm_up;

pub use comparison::{Comparison, Difference, Significance};
pub use exact::{Percentile, Share};
pub use ranking::Ranking;
pub use sample::{Sample, student};
pub use selection::{Aim, Ranked};
pub use summary::{Row, Summary};
pub use warm_up::smoothed;
