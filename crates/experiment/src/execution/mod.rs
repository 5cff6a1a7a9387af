//! Runs replications of the user's program.

pub mod model;
pub mod runner;
pub mod stdin;
mod worker;
