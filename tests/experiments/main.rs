//! `simrng run`, `summary` and `compare`, on programs that draw from the installed library.
//!
//! How figures are matched in every kind of report is tested beside the matcher.

#![cfg(all(feature = "cli", target_os = "linux"))]

mod lab;
#[path = "../support/mod.rs"]
mod support;

mod best;
mod clusters;
mod comparing;
mod failures;
mod folders;
mod generators;
mod grids;
mod inputs;
mod losses;
mod mixing;
mod reporting;
mod seeds;
mod series;
mod slurm;
mod tails;
