//! Experiments: many replications of an unchanged program, and what they show.
//!
//! `running` fills a results `folder`. `figures` finds the numbers in it, `results` and
//! `comparison` put intervals on them, and `present` shows those.

#![forbid(unsafe_code)]

pub mod execution;
pub mod folder;
pub mod observations;
mod output;
pub mod plan;
pub mod replication;
pub mod statistics;

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
