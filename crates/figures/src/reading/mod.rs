//! The first stage: cuts the text of each replication into lines, and each line into cells.

pub mod cells;
pub mod currency;
pub mod delimited;
pub mod example;
pub mod screen;
pub mod shapes;
pub mod source;
pub mod units;
pub mod words;
