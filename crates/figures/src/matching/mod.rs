//! The second stage: decides which lines of different replications are the same line.

pub mod group;
pub mod kinds;
pub mod lines;
pub mod names;
pub mod rows;
