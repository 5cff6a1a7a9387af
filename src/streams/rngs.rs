//! The 256 streams of Park and Geyer's `rngs.c`, from Leemis and Park's *Discrete-Event Simulation*.
//!
//! x ← 48271 x mod (2³¹ − 1), and the result is x over the modulus. Planting a seed gives it to
//! stream 0, and starts each next stream 8,367,782 steps on. From seed 1, step 10,000 gives 399268537.

use std::sync::atomic::{AtomicU8, AtomicU32, Ordering::Relaxed};

use super::lehmer::{self, Lehmer, Room, Selection};
use super::replication;
use super::table::Table;
use super::usage::cycle::Cycle;
use super::usage::ledger::Ledger;
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::generators::engine::scale::Scale;
use crate::math::mersenne31::{self};

pub(crate) type Stream = lehmer::Stream<Rngs>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rngs;

const MULTIPLIER: u32 = 48271;
/// The multiplier to the power of the distance between two streams.
const NEXT_STREAM: u32 = 22925;
const DEFAULT_SEED: u32 = 123_456_789;

/// Each ledger keeps 875 stretches. Larger ones would not fit a program whose memory is limited.
static ROOM: Room<f64, 256, 2048> = Room::new();
static SELECTED: AtomicU8 = AtomicU8::new(0);
/// The seed that was last planted, or 0. Each stream works out its own when it is first used.
static PLANTED: AtomicU32 = AtomicU32::new(0);

#[inline]
pub(crate) fn selected() -> Stream {
    Stream::at(SELECTED.load(Relaxed).into())
}

/// Selects a stream, unless the default seed must be planted first.
#[inline]
pub(crate) fn select_quickly(stream: u8) -> Option<()> {
    (stream == 0 || PLANTED.load(Relaxed) != 0).then(|| SELECTED.store(stream, Relaxed))
}

pub(crate) fn select(stream: u8) -> Result<(), Error> {
    if select_quickly(stream).is_none() {
        plant(DEFAULT_SEED)?;
        SELECTED.store(stream, Relaxed);
    }
    Ok(())
}

/// `seed` is from 1 to 2³¹ − 2.
pub(crate) fn plant(seed: u32) -> Result<(), Error> {
    PLANTED.store(seed, Relaxed);
    Stream::in_use().skip(1).for_each(Stream::forget_place);
    Stream::at(0).reseed(seed.into())
}

/// The original's own test of the recurrence, which no replication changes.
pub(crate) fn passes_its_test() -> bool {
    let reached = Rngs::fill_from(1, &mut vec![0.0; 10_000]);
    reached == 399_268_537 && mersenne31::pow(MULTIPLIER, 8_367_782) == NEXT_STREAM
}

impl Lehmer for Rngs {
    const NAME: &'static str = "rngs";
    const LAST: usize = 255;
    const CHECKPOINT_VERSION: u32 = 3;
    const CYCLE: Cycle = Cycle::new(1, MULTIPLIER, &[]);

    type Number = f64;

    #[inline]
    fn room() -> lehmer::Parts<f64> {
        ROOM.parts()
    }

    #[inline]
    fn ledger(stream: usize) -> &'static Ledger {
        ROOM.ledger(stream)
    }

    fn first_seed(stream: usize) -> u32 {
        let planted = Some(PLANTED.load(Relaxed)).filter(|&seed| seed != 0);
        let jump = mersenne31::pow(NEXT_STREAM, stream as u64);
        mersenne31::mul(planted.unwrap_or(DEFAULT_SEED), jump)
    }

    #[inline]
    fn uniform(x: u32) -> f64 {
        Scale::Mersenne31.uniform(x.into())
    }

    /// Each number of a block comes from the block's first, so none waits for another.
    fn fill_from(mut x: u32, out: &mut [f64]) -> u32 {
        const POWERS: [u32; 33] = {
            let mut powers = [1; _];
            let mut i = 1;
            while i < powers.len() {
                powers[i] = mersenne31::mul(powers[i - 1], MULTIPLIER);
                i += 1;
            }
            powers
        };
        for block in out.chunks_mut(POWERS.len() - 1) {
            for (u, power) in block.iter_mut().zip(POWERS) {
                *u = Self::uniform(mersenne31::mul(x, power));
            }
            x = mersenne31::mul(x, POWERS[block.len()]);
        }
        x
    }

    fn sequence(stream: usize, seed: u32) -> Mrg32k3a {
        replication::rngs_sequence(stream, seed)
    }

    #[inline]
    fn imitate(generator: &mut Mrg32k3a, out: &mut [f64]) {
        generator.fill(out);
    }

    fn selection() -> Option<Selection> {
        let (stream, planted) = (SELECTED.load(Relaxed), PLANTED.load(Relaxed));
        (planted != 0).then_some(Selection { stream, planted })
    }

    fn set_selection(selection: Option<Selection>) {
        SELECTED.store(selection.map_or(0, |it| it.stream), Relaxed);
        PLANTED.store(selection.map_or(0, |it| it.planted), Relaxed);
    }

    fn unplant() {
        if PLANTED.load(Relaxed) != 0 {
            PLANTED.store(DEFAULT_SEED, Relaxed);
        }
    }
}
