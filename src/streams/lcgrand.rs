//! The 101 streams of `lcgrand`, which Fortran's `RAND` shares.

use super::lehmer::{self, Lehmer, Room};
use super::replication;
use super::usage::cycle::Cycle;
use super::usage::ledger::{Ledger, MOST_SLOTS};
use crate::generators::Mrg32k3a;
use crate::generators::families::lcgrand::{self, DEFAULT_SEEDS, LAST_STREAM, imitation};

pub(crate) type Stream = lehmer::Stream<Lcgrand>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lcgrand;

static ROOM: Room<f32, { LAST_STREAM + 1 }, MOST_SLOTS> = Room::new();

impl Lehmer for Lcgrand {
    const NAME: &'static str = "lcgrand";
    const LAST: usize = LAST_STREAM;
    const CYCLE: Cycle = Cycle::new(0, lcgrand::MULTIPLIER, &DEFAULT_SEEDS);

    type Number = f32;

    #[inline]
    fn room() -> lehmer::Parts<f32> {
        ROOM.parts()
    }

    #[inline]
    fn ledger(stream: usize) -> &'static Ledger {
        ROOM.ledger(stream)
    }

    fn first_seed(stream: usize) -> u32 {
        DEFAULT_SEEDS[stream]
    }

    #[inline]
    fn uniform(z: u32) -> f32 {
        lcgrand::uniform(z)
    }

    #[inline]
    fn fill_from(z: u32, out: &mut [f32]) -> u32 {
        lcgrand::fill_from(z, out)
    }

    fn sequence(_: usize, seed: u32) -> Mrg32k3a {
        replication::lcgrand_sequence(seed)
    }

    #[inline]
    fn imitate(generator: &mut Mrg32k3a, out: &mut [f32]) {
        imitation::fill(generator, out);
    }
}
