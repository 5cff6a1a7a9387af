//! The seeds that `simrng_seed` gives to generators that simrng cannot move.
//!
//! Seed k of replication r is a fixed shuffle of (r + k · STRIDE) mod (2³¹ − 2). So the first seeds
//! of two replications differ, and one replication meets every seed before it repeats one.

use std::convert::Infallible;
use std::fmt::Arguments;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::fields::{Fields, unexpected};
use super::replication;
use super::table::Table;
use super::usage::Usage;
use crate::error::Error;

/// The seeds are 1 to this.
const SEEDS: u64 = (1 << 31) - 2;

/// It shares no factor with `SEEDS`, and is near their golden section. That keeps the later seeds of
/// neighbouring replications apart for as long as possible.
const STRIDE: u64 = 1_327_218_187;

static DRAWS: AtomicU64 = AtomicU64::new(0);
/// The seeds that have been given since the replication began.
static PLACE: AtomicU64 = AtomicU64::new(0);

fn seed(replication: u32, place: u64) -> i32 {
    // Each step is one-to-one on 31 bits. Going on until the result is in range keeps it so.
    let shuffle = |x: u64| {
        [0x2c1b_3c6d, 0x297a_2d39, 0x4ed5_ad4b]
            .iter()
            .fold(x, |x, odd| ((x ^ (x >> 15)) * odd + 1) % (1 << 31))
    };
    let mut x = shuffle((u64::from(replication) + place % SEEDS * STRIDE) % SEEDS);
    while x >= SEEDS {
        x = shuffle(x);
    }
    x as i32 + 1
}

/// There is only one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream;

#[derive(Default)]
pub(crate) struct Snapshot {
    draws: u64,
    place: u64,
}

impl Table for Stream {
    const NAME: &'static str = "simrng_seed";
    const LAST: usize = 0;
    const CHECKPOINT_VERSION: u32 = 3;

    type Number = i32;
    type Seed = Infallible;
    type Snapshot = Snapshot;

    fn at(_: usize) -> Self {
        Self
    }

    fn number(self) -> usize {
        0
    }

    fn in_use() -> impl Iterator<Item = Self> {
        std::iter::once(Self)
    }

    fn draw(self) -> i32 {
        DRAWS.fetch_add(1, Relaxed);
        seed(replication::current(), PLACE.fetch_add(1, Relaxed))
    }

    fn reseed(self, seed: Infallible) -> Result<(), Error> {
        match seed {}
    }

    fn restart() {
        PLACE.store(0, Relaxed);
    }

    fn usage(self) -> Usage {
        Usage::counted(DRAWS.load(Relaxed), 0)
    }

    fn snapshot(self) -> Option<Snapshot> {
        let (draws, place) = (DRAWS.load(Relaxed), PLACE.load(Relaxed));
        (draws > 0 || place > 0).then_some(Snapshot { draws, place })
    }

    fn restore(self, snapshot: Snapshot) {
        DRAWS.store(snapshot.draws, Relaxed);
        PLACE.store(snapshot.place, Relaxed);
    }

    fn write_facts(snapshot: &Snapshot, fact: &mut dyn FnMut(Arguments)) {
        fact(format_args!("given {} {}", snapshot.draws, snapshot.place));
    }

    fn read_fact(snapshot: &mut Snapshot, fields: &mut Fields, _: bool) -> Result<(), Error> {
        match fields.word()? {
            "given" => (snapshot.draws, snapshot.place) = (fields.number()?, fields.number()?),
            other => return Err(unexpected(other)),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_first_seeds_of_many_replications_are_all_different_and_in_range() {
        assert_eq!(num_integer::gcd(STRIDE, SEEDS), 1);
        let seeds = (0..=2000).flat_map(|r| (0..100).map(move |place| seed(r, place)));
        let seeds: HashSet<_> = seeds.collect();
        assert_eq!(seeds.len(), 2001 * 100);
        assert!(seeds.iter().all(|&it| (1..=SEEDS as i32).contains(&it)));
    }

    /// A linear generator would pass any likeness between its seeds on to its numbers.
    #[test]
    fn each_bit_of_a_first_seed_is_a_fair_coin_beside_the_next_replications() {
        const COUNT: u32 = 40_000;
        for bit in 0..31 {
            let differ = (1..=COUNT).filter(|&r| (seed(r, 0) ^ seed(r + 1, 0)) >> bit & 1 == 1);
            // The standard deviation is 100.
            assert!(differ.count().abs_diff(20_000) < 450, "bit {bit}");
        }
    }
}
