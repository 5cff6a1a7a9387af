//! The process-wide tables of streams, the account of their use, replications and checkpoints.
//!
//! Each stream has cache lines of its own. A draw from a classic stream takes no lock: its state is
//! in relaxed atomics, so threads that share one get valid numbers in no promised order. Nothing
//! here prints or exits. That is left to the C layer.

mod atomics;
pub(crate) mod checkpoint;
mod fields;
pub(crate) mod lcgrand;
pub(crate) mod lehmer;
pub(crate) mod locks;
mod lookahead;
pub(crate) mod mrand;
pub(crate) mod numbered;
pub(crate) mod observations;
pub(crate) mod origins;
pub(crate) mod package_seed;
mod plain_snapshot;
pub(crate) mod record;
pub(crate) mod replication;
pub(crate) mod rngs;
pub(crate) mod runtime;
pub(crate) mod saved_rngstream;
pub(crate) mod seeds;
mod sparse_table;
pub(crate) mod table;
pub(crate) mod tables;
pub(crate) mod usage;
