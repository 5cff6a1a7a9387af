//! The behaviour of the built library, as the C programs in `c_tests/` see it.

#[path = "../support/mod.rs"]
mod support;

mod batches;
mod checkpoint;
mod classic;
mod errors;
mod generators;
mod observations;
mod output;
mod overlap;
mod record;
mod replication;
mod rngs;
mod robustness;
mod variates;
