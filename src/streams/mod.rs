//! The process-wide numbered streams, the account of their use, replications and checkpoints.
//!
//! Each stream has its own cache lines and its own lock. A draw from a classic stream takes no
//! lock at all: its state is in relaxed atomics, so threads that share one get valid numbers in no
//! promised order. Nothing here prints or exits; that is left to the C layer.

pub(crate) mod all_locks;
mod atomic_state;
pub(crate) mod checkpoint;
mod fields;
pub(crate) mod gpss;
pub(crate) mod lcgrand;
pub(crate) mod locks;
pub(crate) mod mrand;
pub(crate) mod package_seed;
pub(crate) mod replication;
pub(crate) mod saved_rngstream;
pub(crate) mod usage;

use crate::error::{Error, refuse};

/// What one numbered stream has been used for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    pub draws: u64,
    pub reseeds: u64,
    /// The draws left before it meets another stream's numbers or its own, where that is known.
    pub headroom: Option<u64>,
    /// The numbers that another stream returned too.
    pub overlap: u64,
    /// The numbers that it returned again after going round the whole period.
    pub repeated: u64,
}

impl Usage {
    fn is_used(&self) -> bool {
        self.draws > 0 || self.reseeds > 0
    }
}

/// Checks a stream number.
#[inline]
pub(crate) fn index(stream: i32, first: usize, last: usize) -> Result<usize, Error> {
    match usize::try_from(stream) {
        Ok(index) if (first..=last).contains(&index) => Ok(index),
        _ => refuse!("stream {stream} is outside the valid range, {first} to {last}"),
    }
}

/// Moves to the start of a replication, or of an ordinary run if `number` is 0.
pub(crate) fn restart(number: u32) {
    replication::set(number);
    lcgrand::restart();
    mrand::restart();
    package_seed::restart();
    gpss::restart();
}
