//! Which replication this process is, and the block of MRG32k3a that belongs to it.
//!
//! Counting streams of 2¹²⁷ numbers from the default package seed, replication r owns streams
//! r · 2³² to (r + 1) · 2³² − 1. `docs/replications.md` has the layout of a block.

pub(crate) mod choice;
pub(crate) mod tokens;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::atomics::AtomicMrg32k3a;
use crate::error::{Error, refuse};
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::STREAM_LOG2;

const BLOCK_LOG2: u32 = 32;

/// Where each family starts in a block. RngStreams have the first half.
const RN_STREAMS: u64 = 1 << 31;
const HANDLE_STREAMS: u64 = RN_STREAMS + (1 << 28);
const MRAND_STREAMS: u64 = RN_STREAMS + (1 << 29);
const LCGRAND_STREAM: u64 = MRAND_STREAMS + (1 << 29);
const RUNTIME_STREAMS: u64 = LCGRAND_STREAM + 1;
const RNGS_STREAMS: u64 = LCGRAND_STREAM + 256;

const UNSETTLED: u64 = u64::MAX;
static CURRENT: AtomicU64 = AtomicU64::new(UNSETTLED);

/// Every 2²⁴th substream of the stream that `lcgrand` uses in this replication, once it has been needed.
static LCGRAND_STARTS: [AtomicMrg32k3a; 256] = [const { AtomicMrg32k3a::new() }; _];

/// The replication, or 0 in an ordinary run.
#[inline]
pub(crate) fn current() -> u32 {
    CURRENT.load(Relaxed).try_into().unwrap_or(0)
}

pub(super) fn set(number: u32) {
    CURRENT.store(number.into(), Relaxed);
    LCGRAND_STARTS.iter().for_each(|start| start.set(None));
}

/// Takes the replication from the environment, unless it has been set already.
pub(crate) fn settle() -> Result<(), Error> {
    if CURRENT.load(Relaxed) == UNSETTLED {
        let number = choice::from_environment()?.number;
        // A thread that lost this race read the same environment, or yields to an explicit call.
        _ = CURRENT.compare_exchange(UNSETTLED, number.into(), Relaxed, Relaxed);
    }
    Ok(())
}

/// The stream, counted from the default package seed, at `offset` in the current block.
fn stream_number(offset: u64) -> u64 {
    (u64::from(current()) << BLOCK_LOG2) + offset
}

/// A package seed, moved into the current replication.
pub(super) fn moved(seed: Mrg32k3a) -> Mrg32k3a {
    seed.stream(stream_number(0), 0)
}

/// The package seed that [`moved`] turns into `seed`.
pub(super) fn unmoved(seed: Mrg32k3a) -> Mrg32k3a {
    seed.jumped(-i128::from(stream_number(0)), STREAM_LOG2)
}

/// The MRG32k3a stream, counted from the package seed, of RngStream number `stream`.
pub(crate) fn rngstream(stream: u64) -> Result<u64, Error> {
    if current() != 0 && stream >= RN_STREAMS {
        refuse!(
            "stream {stream} is outside a replication's range, 0 to {}",
            RN_STREAMS - 1
        );
    }
    Ok(stream_number(stream))
}

/// The MRG32k3a stream behind a numbered stream that has no definition.
pub(super) fn rn_stream(j: usize) -> u64 {
    let first = if current() == 0 {
        0
    } else {
        stream_number(RN_STREAMS)
    };
    first + j as u64
}

/// The seed from which `simrng_new_for_replication` counts its streams.
pub(crate) fn handle_seed() -> Mrg32k3a {
    Mrg32k3a::DEFAULT.stream(stream_number(HANDLE_STREAMS), 0)
}

pub(super) fn mrand_seed(stream: usize) -> Mrg32k3a {
    match current() {
        0 => Mrg32k3a::mrand_seed(stream),
        _ => Mrg32k3a::DEFAULT.stream(stream_number(MRAND_STREAMS + stream as u64), 0),
    }
}

/// The sequence that an `lcgrand` seed selects, in a replication: a substream for each seed.
pub(super) fn lcgrand_sequence(seed: u32) -> Mrg32k3a {
    let (known, rest) = (&LCGRAND_STARTS[seed as usize >> 24], seed % (1 << 24));
    let start = known.get().unwrap_or_else(|| {
        let start = Mrg32k3a::DEFAULT.stream(stream_number(LCGRAND_STREAM), (seed - rest).into());
        known.set(Some(start));
        start
    });
    start.near_substream(rest)
}

/// The sequence that a seed selects for a stream of `rngs.c`, in a replication.
pub(super) fn rngs_sequence(stream: usize, seed: u32) -> Mrg32k3a {
    Mrg32k3a::DEFAULT.stream(stream_number(RNGS_STREAMS + stream as u64), seed.into())
}

/// A substream of the stream that stands in for one of the runtimes' generators, in a replication.
pub(super) fn runtime_sequence(generator: usize, substream: u64) -> Mrg32k3a {
    Mrg32k3a::DEFAULT.stream(stream_number(RUNTIME_STREAMS + generator as u64), substream)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generators::families::mrg32k3a::{M1, M2};
    use num_bigint::BigUint;

    #[test]
    fn the_period_holds_every_block() {
        let period = (BigUint::from(M1).pow(3) - 1u8) * (BigUint::from(M2).pow(3) - 1u8) / 2u8;
        let end = (BigUint::from(choice::LAST) + 1u8) << (u64::from(BLOCK_LOG2) + STREAM_LOG2);
        assert!(end < period);
    }
}
