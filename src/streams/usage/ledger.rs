//! The record of which stretches of the cycle one `lcgrand` stream has used, in bounded memory.
//!
//! It holds seeds, not positions, so that reseeding stays cheap. Positions are worked out only when
//! someone asks about overlaps.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// The most stretches, and the most saved seeds, kept for a stream.
pub(crate) const CAPACITY: usize = 14_000;

/// Where a stretch's seed came from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Origin {
    Default,
    Given,
    /// Given after the record of saved seeds had filled up, and so perhaps a replay.
    Untraced,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Start {
    pub seed: u32,
    pub origin: Origin,
}

#[derive(Clone, Default)]
pub(crate) struct Ledger {
    /// The longest run of draws from each start.
    pub stretches: Map<Start, u64>,
    /// Stretches no longer than this may have been left out.
    pub dropped_up_to: u64,
    /// The seeds that the program has read, each with the start of the stretch that it lay in.
    pub saved: Map<u32, Start>,
}

impl Ledger {
    pub(crate) const fn new() -> Self {
        Self {
            stretches: new_map(),
            dropped_up_to: 0,
            saved: new_map(),
        }
    }

    pub(crate) fn add_stretch(&mut self, start: Start, length: u64) {
        if length <= self.dropped_up_to && (length == 0 || start.origin != Origin::Default) {
            return;
        }
        let longest = self.stretches.entry(start).or_default();
        *longest = length.max(*longest);
        if self.stretches.len() >= CAPACITY {
            self.drop_shorter_half();
        }
    }

    /// Long stretches are the likeliest to overlap, and the default one the likeliest of all.
    fn drop_shorter_half(&mut self) {
        let mut stretches: Vec<_> = self.stretches.drain().collect();
        let rank =
            |&(start, length): &(Start, u64)| (start.origin == Origin::Default, length, start);
        let (_, median, longer) = stretches.select_nth_unstable_by_key(CAPACITY / 2, rank);
        self.dropped_up_to = self.dropped_up_to.max(median.1);
        self.stretches.extend(longer.iter().copied());
    }

    pub(crate) fn add_saved(&mut self, seed: u32, within: Start) {
        if !self.has_no_room_for_saved() {
            self.saved.entry(seed).or_insert(within);
        }
    }

    pub(crate) fn has_no_room_for_saved(&self) -> bool {
        self.saved.len() >= CAPACITY
    }
}

/// A map with a quick hash, for keys that are the program's own seeds.
pub(crate) type Map<K, V> = HashMap<K, V, BuildHasherDefault<SeedHasher>>;

pub(crate) const fn new_map<K, V>() -> Map<K, V> {
    HashMap::with_hasher(BuildHasherDefault::new())
}

#[derive(Default)]
pub(crate) struct SeedHasher(u64);

impl Hasher for SeedHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        // 2⁶⁴ over the golden ratio.
        self.0 = (self.0 ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 ^= self.0 >> 32;
    }

    fn write_isize(&mut self, discriminant: isize) {
        self.write_u32(discriminant as u32);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_ledger_keeps_the_default_and_the_longest_stretches() {
        let default = Start {
            seed: 0,
            origin: Origin::Default,
        };
        let given = |seed| Start {
            seed,
            origin: Origin::Given,
        };
        let mut ledger = Ledger::new();
        ledger.add_stretch(default, 1);
        for seed in 1..100_000 {
            ledger.add_stretch(given(seed), if seed % 1000 == 0 { 500 } else { 2 });
        }
        assert!(ledger.stretches.len() < CAPACITY);
        assert_eq!(ledger.dropped_up_to, 2);
        assert_eq!(ledger.stretches[&default], 1);
        assert!((1..100).all(|i| ledger.stretches[&given(i * 1000)] == 500));
    }
}
