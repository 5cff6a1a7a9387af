//! The fifth stage: marks a figure whose words change, or whose digits have two readings.

mod choices;
pub mod digits;
mod duration;
mod legend;
pub mod marker;
pub mod spot;
mod wording;
