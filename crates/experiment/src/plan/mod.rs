//! Which jobs to run.

pub mod part;
pub mod precision;
