//! State that threads may share without a lock.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use crate::generators::Mrg32k3a;

/// A count kept by a plain load and store. Threads that race on it lose counts, which is better
/// than every draw paying for a locked addition.
pub(super) struct Counter(AtomicU64);

impl Counter {
    pub(super) const fn new() -> Self {
        Self(AtomicU64::new(0))
    }

    #[inline]
    pub(super) fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    #[inline]
    pub(super) fn set(&self, count: u64) {
        self.0.store(count, Relaxed);
    }

    #[inline]
    pub(super) fn add(&self, count: usize) {
        self.set(self.get().wrapping_add(count as u64));
    }

    /// Adds 1 if the count is still `seen`. Of the threads that try this at once, one succeeds.
    #[inline]
    pub(super) fn claim(&self, seen: u64) -> bool {
        self.0
            .compare_exchange(seen, seen.wrapping_add(1), Release, Relaxed)
            .is_ok()
    }
}

/// An optional MRG32k3a. A race may mix the words of two states, and any mixture gives valid
/// uniforms. Moving a word at a time is also quickest: a wide load after narrow stores stalls.
pub(super) struct AtomicMrg32k3a {
    words: [AtomicU32; 6],
    is_set: AtomicBool,
}

impl AtomicMrg32k3a {
    pub(super) const fn new() -> Self {
        Self {
            words: [const { AtomicU32::new(0) }; 6],
            is_set: AtomicBool::new(false),
        }
    }

    #[inline]
    pub(super) fn get(&self) -> Option<Mrg32k3a> {
        let load = || Mrg32k3a::from_words(self.words.each_ref().map(|word| word.load(Relaxed)));
        self.is_set.load(Acquire).then(load)
    }

    #[inline]
    pub(super) fn set(&self, generator: Option<Mrg32k3a>) {
        if let Some(generator) = generator {
            self.store(generator);
        }
        self.is_set.store(generator.is_some(), Release);
    }

    #[inline]
    fn store(&self, generator: Mrg32k3a) {
        for (slot, word) in self.words.iter().zip(generator.words()) {
            slot.store(word, Relaxed);
        }
    }
}
