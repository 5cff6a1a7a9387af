//! The `simrng` command, as a user meets it.

#![cfg(all(feature = "cli", unix))]

mod common;
#[path = "../support/tools.rs"]
mod tools;

mod battery;
mod conventions;
mod draw;
mod examples;
mod files;
mod identify;
mod period;
mod plot;
mod search;
mod spectral;
mod test;
mod textbook;
mod variates;
