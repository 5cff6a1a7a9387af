//! The cycle of a generator z ← a z mod (2³¹ − 1), on which its streams can run into each other.

use super::known_seeds;

pub(crate) struct Cycle {
    /// Keeps its seeds apart from the other cycle's, in the one table of known seeds.
    tag: u32,
    /// A primitive root.
    pub multiplier: u32,
    /// The seeds that the streams have before the program gives any, if those are fixed.
    pub default_seeds: &'static [u32],
}

impl Cycle {
    /// `number` is 0 or 1.
    pub(crate) const fn new(number: u32, multiplier: u32, default_seeds: &'static [u32]) -> Self {
        Self {
            tag: number << 31,
            multiplier,
            default_seeds,
        }
    }

    /// It is 0, which is not on the cycle, if the stream has no fixed seed.
    #[inline]
    pub(crate) fn default_seed(&self, stream: usize) -> u32 {
        self.default_seeds.get(stream).copied().unwrap_or(0)
    }

    /// Notes `seed`, unless it is known already. Returns false if there is no room for more seeds.
    #[inline]
    pub(crate) fn learn(&self, seed: u32, lineage: impl FnOnce() -> u32) -> bool {
        known_seeds::learn(seed | self.tag, lineage)
    }

    /// The lineage of a stretch of `stream` that starts at `seed`. It is `None` if the program first
    /// met the seed after the table had filled up.
    pub(crate) fn lineage(&self, seed: u32, stream: usize) -> Option<u32> {
        match seed == self.default_seed(stream) {
            true => Some(seed),
            false => known_seeds::lineage(seed | self.tag),
        }
    }
}
