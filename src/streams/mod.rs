//! The process-wide numbered streams, the account of their use, replications and checkpoints.
//!
//! Each stream has cache lines of its own. A draw from a classic stream takes no lock: its state is
//! in relaxed atomics, so threads that share one get valid numbers in no promised order. Nothing
//! here prints or exits. That is left to the C layer.

pub(crate) mod all_locks;
mod atomics;
pub(crate) mod checkpoint;
mod fields;
pub(crate) mod lcgrand;
pub(crate) mod locks;
mod lookahead;
pub(crate) mod mrand;
pub(crate) mod numbered;
pub(crate) mod package_seed;
pub(crate) mod replication;
mod restart;
pub(crate) mod saved_rngstream;
mod sparse_table;
pub(crate) mod usage;

pub(crate) use restart::restart;

use crate::error::Error;

/// Checks a stream number.
#[inline]
pub(crate) fn index(stream: i32, first: usize, last: usize) -> Result<usize, Error> {
    #[cold]
    fn out_of_range(stream: i32, first: usize, last: usize) -> Error {
        Error::new(format!(
            "stream {stream} is outside the valid range, {first} to {last}"
        ))
    }
    let index = usize::try_from(stream)
        .ok()
        .filter(|index| (first..=last).contains(index));
    index.ok_or_else(|| out_of_range(stream, first, last))
}
