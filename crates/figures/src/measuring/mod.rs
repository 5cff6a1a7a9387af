//! The third stage: reads each cell over all the replications, and keeps those that vary.

pub mod decimal_mark;
pub mod figure_row;
pub mod readings;
