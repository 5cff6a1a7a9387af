//! The seeds that `simrng_seed` gives to generators that simrng cannot move.

use std::convert::Infallible;
use std::fmt::Arguments;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::fields::{Fields, unexpected};
use super::replication;
use super::table::Table;
use super::usage::Usage;
use crate::error::Error;
use crate::math::scattered_seeds::seed;

static DRAWS: AtomicU64 = AtomicU64::new(0);
/// The seeds that have been given since the replication began.
static PLACE: AtomicU64 = AtomicU64::new(0);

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
