//! The record of which stretches of the cycle one stream has used, in bounded memory.
//!
//! A *stretch* is the run of numbers that a stream returns between one seed and the next. The ledger
//! holds seeds and not positions, so that reseeding stays cheap. Positions are worked out only when
//! someone asks about overlaps.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};

use super::cycle::Cycle;
use super::seed_table::SeedTable;
use crate::streams::atomics::Counter;

/// The most stretches that are kept for a stream.
pub(crate) const CAPACITY: usize = 14_000;

/// A ledger with this many slots keeps that many. One with fewer keeps fewer, in proportion.
pub(crate) const MOST_SLOTS: usize = (2 * CAPACITY).next_power_of_two();

/// What a ledger holds, as plain values.
#[derive(Clone, Default)]
pub(crate) struct History {
    /// The seed of the stretch in use, and the stream's count of draws when it began.
    pub open: Option<(u32, u64)>,
    /// The longest of the earlier stretches from each seed.
    pub stretches: BTreeMap<u32, u64>,
    /// Stretches no longer than this may have been left out.
    pub dropped_up_to: u64,
    /// Whether the program read seeds from this stream after the table of known seeds had filled up.
    pub has_unrecorded_reads: bool,
}

#[repr(C)]
pub(crate) struct Ledger<S: ?Sized = [AtomicU64]> {
    /// It is 0 if no stretch is open. A stream that is stuck at 0 is not on the cycle.
    open_seed: AtomicU32,
    has_unrecorded_reads: AtomicBool,
    open_since: Counter,
    dropped_up_to: Counter,
    /// The length of the longest stretch, since the table holds lengths of only 32 bits.
    longest: Counter,
    stretches: SeedTable<S>,
}

impl<const SLOTS: usize> Ledger<[AtomicU64; SLOTS]> {
    pub(crate) const fn new() -> Self {
        Self {
            open_seed: AtomicU32::new(0),
            has_unrecorded_reads: AtomicBool::new(false),
            open_since: Counter::new(),
            dropped_up_to: Counter::new(),
            longest: Counter::new(),
            stretches: SeedTable::new(),
        }
    }
}

impl Ledger {
    /// Ends the stretch in use after `draws` draws in all, and begins one from `seed`.
    /// `default` is the stream's default seed, whose stretch is never left out.
    #[inline]
    pub(crate) fn begin_stretch(&self, seed: u32, draws: u64, default: u32) {
        let ended = self.open_seed.load(Relaxed);
        let length = draws.saturating_sub(self.open_since.get());
        let matters = length > self.dropped_up_to.get() || ended == default;
        if matters && length > self.stretches.get(ended).unwrap_or(0).into() && ended != 0 {
            self.add_stretch(ended, length, default);
        }
        self.open_seed.store(seed, Relaxed);
        self.open_since.set(draws);
    }

    #[cold]
    fn add_stretch(&self, seed: u32, length: u64, default: u32) {
        let mut table = self.stretches.change();
        table.set(seed, shortened(length));
        self.longest.set(length.max(self.longest.get()));
        let capacity = CAPACITY * self.stretches.slots() / MOST_SLOTS;
        if self.stretches.len() >= capacity {
            // Long stretches are the likeliest to overlap, and the default one is likeliest of all.
            let mut stretches = Vec::from_iter(self.stretches.entries());
            let rank = |&(seed, length): &(u32, u32)| (seed == default, length, seed);
            let (_, median, longer) = stretches.select_nth_unstable_by_key(capacity / 2, rank);
            self.dropped_up_to
                .set(self.dropped_up_to.get().max(median.1.into()));
            table.replace(longer);
        }
    }

    /// Notes that the program has read `seed` in the stretch in use.
    #[inline]
    pub(crate) fn note_read(&self, seed: u32, cycle: &Cycle, stream: usize) {
        let open = self.open_seed.load(Relaxed);
        if !cycle.learn(seed, || cycle.lineage(open, stream).unwrap_or(open)) {
            self.has_unrecorded_reads.store(true, Relaxed);
        }
    }

    pub(crate) fn history(&self) -> History {
        let full_length = |(seed, length)| match length {
            u32::MAX => (seed, self.longest.get()),
            _ => (seed, length.into()),
        };
        let open_seed = self.open_seed.load(Relaxed);
        History {
            open: (open_seed != 0).then(|| (open_seed, self.open_since.get())),
            stretches: self.stretches.entries().map(full_length).collect(),
            dropped_up_to: self.dropped_up_to.get(),
            has_unrecorded_reads: self.has_unrecorded_reads.load(Relaxed),
        }
    }

    pub(crate) fn restore(&self, history: &History) {
        let (seed, since) = history.open.unwrap_or_default();
        self.open_seed.store(seed, Relaxed);
        self.open_since.set(since);
        self.dropped_up_to.set(history.dropped_up_to);
        self.has_unrecorded_reads
            .store(history.has_unrecorded_reads, Relaxed);
        self.longest
            .set(history.stretches.values().copied().max().unwrap_or(0));
        let stretches = history
            .stretches
            .iter()
            .map(|(&seed, &length)| (seed, shortened(length)));
        self.stretches.change().replace(&Vec::from_iter(stretches));
    }
}

fn shortened(length: u64) -> u32 {
    length.try_into().unwrap_or(u32::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_ledger_keeps_the_default_and_the_longest_stretches() {
        static SIZED: Ledger<[AtomicU64; MOST_SLOTS]> = Ledger::new();
        static LEDGER: &Ledger = &SIZED;
        let mut draws = 0;
        for seed in 1..=100_000 {
            LEDGER.begin_stretch(seed, draws, 1);
            draws += match seed {
                1 => 1,
                7 => 1 << 40,
                _ if seed % 1000 == 0 => 500,
                _ => 2,
            };
        }
        let history = LEDGER.history();
        assert!(history.stretches.len() < CAPACITY);
        assert_eq!(history.dropped_up_to, 2);
        assert_eq!((history.stretches[&1], history.stretches[&7]), (1, 1 << 40));
        assert!((1..100).all(|i| history.stretches[&(i * 1000)] == 500));
    }
}
