//! The memory of a table, and the state of one of its streams.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicI64, AtomicU32, AtomicU64};

use super::Lehmer;
use super::snapshot::State;
use crate::math::mersenne31::{self, ORDER, P};
use crate::streams::atomics::{AtomicMrg32k3a, Counter};
use crate::streams::lookahead::{Buffer, Lookahead, Number};
use crate::streams::usage::ledger::Ledger;

/// For `N` streams, whose ledgers have `SLOTS` each. It is all zeros, so it takes no room in the library, and no memory until it is
/// touched.
#[repr(C)]
pub(crate) struct Room<T: Number, const N: usize, const SLOTS: usize> {
    slots: [Slot<T>; N],
    buffers: [Buffer<T>; N],
    ledgers: [Ledger<[AtomicU64; SLOTS]>; N],
}

/// The streams of a [`Room`] of any size.
pub(crate) struct Parts<T: Number + 'static> {
    pub(super) slots: &'static [Slot<T>],
    pub(super) buffers: &'static [Buffer<T>],
}

impl<T: Number, const N: usize, const SLOTS: usize> Room<T, N, SLOTS> {
    pub(crate) const fn new() -> Self {
        Self {
            slots: [const {
                Slot {
                    lookahead: Lookahead::new(),
                    next: T::EMPTY,
                    z: AtomicU32::new(0),
                    replica: AtomicMrg32k3a::new(),
                    reseeds: Counter::new(),
                    known_seed: AtomicI64::new(0),
                    known_at: Counter::new(),
                }
            }; N],
            buffers: [const { Buffer::new() }; N],
            ledgers: [const { Ledger::new() }; N],
        }
    }

    #[inline]
    pub(crate) fn parts(&'static self) -> Parts<T> {
        Parts {
            slots: &self.slots,
            buffers: &self.buffers,
        }
    }

    #[inline]
    pub(crate) fn ledger(&self, stream: usize) -> &Ledger {
        &self.ledgers[stream]
    }
}

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(C, align(128))]
pub(super) struct Slot<T: Number> {
    pub lookahead: Lookahead,
    /// In an ordinary run a stream computes each number one call early, so that the caller never
    /// waits for the arithmetic. This is that number.
    pub next: T::Cell,
    /// It is congruent to the Z of that number and below 2 P, with P standing for a Z of 0. It is 0
    /// before the first use and throughout a replication, so one test keeps both off the usual path.
    z: AtomicU32,
    /// The state in a replication, which is at the end of the batch if there is one.
    pub replica: AtomicMrg32k3a,
    pub reseeds: Counter,
    /// The seed last given or read, as the program knows it.
    pub known_seed: AtomicI64,
    /// One more than the count of draws at that time, or 0 if there is no such seed.
    pub known_at: Counter,
}

impl<T: Number> Slot<T> {
    #[inline]
    pub(super) fn z(&self) -> Option<u32> {
        Some(self.z.load(Acquire)).filter(|&z| z != 0)
    }

    /// Computes the number that follows `z`, which is not 0.
    #[inline]
    pub(super) fn step_from<L: Lehmer<Number = T>>(&self, z: u32) {
        // The last reduction is left out, so that the next step need not wait for it.
        let z = mersenne31::fold(u64::from(z) * u64::from(L::CYCLE.multiplier)) as u32;
        self.set_next::<L>(mersenne31::reduce_once(z), z);
    }

    #[inline]
    pub(super) fn set_next<L: Lehmer<Number = T>>(&self, reduced: u32, z: u32) {
        L::uniform(reduced).store(&self.next);
        self.z.store(z, Release);
    }

    /// The generator at the place that the program has reached.
    #[inline]
    pub(super) fn state<L: Lehmer<Number = T>>(&self) -> Option<State> {
        let inverse = const { mersenne31::pow(L::CYCLE.multiplier, ORDER as u64 - 1) };
        let before = |z| mersenne31::mul(mersenne31::reduce_once(z), inverse);
        let classic = self.z().map(|z| State::Classic(before(z)));
        classic.or_else(|| {
            Some(State::Replica(
                self.replica.get()?.rewound(self.lookahead.left()),
            ))
        })
    }

    #[inline]
    pub(super) fn set_state<L: Lehmer<Number = T>>(&self, state: State) {
        match state {
            State::Classic(z) => self.step_from::<L>(if z == 0 { P } else { z }),
            State::Replica(generator) => self.replica.set(Some(generator)),
        }
    }

    pub(super) fn clear_state(&self) {
        self.z.store(0, Relaxed);
        self.replica.set(None);
    }

    /// The seed that the program last gave or read, if the stream has not moved since.
    #[inline]
    pub(super) fn current_seed(&self) -> Option<i64> {
        (self.known_at.get() == self.lookahead.draws() + 1).then(|| self.known_seed.load(Relaxed))
    }

    #[inline]
    pub(super) fn set_known_seed(&self, seed: i64, draws: u64) {
        self.known_seed.store(seed, Relaxed);
        self.known_at.set(draws.wrapping_add(1));
    }

    pub(super) fn is_used(&self) -> bool {
        self.z().is_some()
            || self.replica.get().is_some()
            || self.lookahead.draws() > 0
            || self.reseeds.get() > 0
    }
}
