//! Experiments: many replications of an unchanged program, and what they show.
//!
//! `running` fills a results `folder`. `figures` finds the numbers in it, `results` and
//! `comparison` put intervals on them, and `present` shows those.

pub mod comparison;
pub mod figures;
pub mod folder;
pub mod present;
pub mod replication;
pub mod results;
pub mod running;
pub mod statistics;
