//! The fifth stage: marks a figure whose words change, or whose digits have two readings.

pub mod digits;
pub mod marker;
pub mod spot;
mod wording;
