//! The behaviour of the built library, as the C programs in `c_tests/` see it.

#[path = "../support/mod.rs"]
mod support;

mod classic;
mod errors;
mod overlap;
mod replication;
