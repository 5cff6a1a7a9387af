//! One module for each subcommand. It reads the arguments, calls inward and prints the result.

pub mod build;
pub mod compare;
pub mod completions;
pub mod draw;
pub mod identify;
pub mod list;
pub mod man_pages;
pub mod period;
pub mod plot;
pub mod run;
pub mod search;
pub mod seeds;
pub mod spectral;
pub mod summary;
pub mod test;
