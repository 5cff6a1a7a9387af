//! The 101 streams of `lcgrand`, which Fortran's `RAND` shares.

mod snapshot;

use std::fmt::Arguments;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicI64, AtomicU32};

use self::snapshot::{Snapshot, State};
use super::atomics::{AtomicMrg32k3a, Counter};
use super::fields::Fields;
use super::lookahead::{BATCH, Buffer, Lookahead, SHORT_FILL, drain};
use super::replication::{self, tokens};
use super::table::Table;
use super::usage::ledger::Ledger;
use super::usage::overlap::Overlaps;
use super::usage::{Usage, known_seeds};
use crate::error::Error;
use crate::generators::families::lcgrand::{self, DEFAULT_SEEDS, LAST_STREAM, imitation};
use crate::math::mersenne31::{self, P};

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(C, align(128))]
struct Slot {
    lookahead: Lookahead,
    /// In an ordinary run a stream computes each number one call early, so that the caller never
    /// waits for the arithmetic. This is that number's bits.
    next: AtomicU32,
    /// It is congruent to the Z of that number and below 2 P, with P standing for a Z of 0. It is 0
    /// before the first use and throughout a replication, so one test keeps both off the usual path.
    z: AtomicU32,
    /// The state in a replication, which is at the end of the batch if there is one.
    replica: AtomicMrg32k3a,
    reseeds: Counter,
    /// The seed last given or read, as the program knows it.
    known_seed: AtomicI64,
    /// One more than the count of draws at that time, or 0 if there is no such seed.
    known_at: Counter,
}

// All three are all zeros, so they take no room in the library, and no memory until they are touched.
static SLOTS: [Slot; LAST_STREAM + 1] = [const {
    Slot {
        lookahead: Lookahead::new(),
        next: AtomicU32::new(0),
        z: AtomicU32::new(0),
        replica: AtomicMrg32k3a::new(),
        reseeds: Counter::new(),
        known_seed: AtomicI64::new(0),
        known_at: Counter::new(),
    }
}; _];
static BUFFERS: [Buffer<f32>; LAST_STREAM + 1] = [const { Buffer::new() }; _];
static LEDGERS: [Ledger; LAST_STREAM + 1] = [const { Ledger::new() }; _];

/// The next number, if `stream` is valid and already in use in an ordinary run.
#[inline]
pub(crate) fn classic_uniform(stream: i32) -> Option<f32> {
    let slot = SLOTS.get(stream as u32 as usize)?;
    let (z, u) = (slot.z()?, f32::from_bits(slot.next.load(Relaxed)));
    slot.step_from(z);
    slot.lookahead.count_simply(1);
    Some(u)
}

/// Fills `out`, if `stream` is valid and already in use in an ordinary run.
#[inline]
pub(crate) fn fill_classic(stream: i32, out: &mut [f32]) -> Option<()> {
    let slot = SLOTS.get(stream as u32 as usize)?;
    let z = lcgrand::fill_from(mersenne31::reduce_once(slot.z()?), out);
    slot.set_next(z, if z == 0 { P } else { z });
    slot.lookahead.count_simply(out.len());
    Some(())
}

/// The next number, if `stream` is valid and has one in its batch, as it may in a replication.
#[inline]
pub(crate) fn buffered_uniform(stream: i32) -> Option<f32> {
    let stream = stream as u32 as usize;
    SLOTS.get(stream)?.lookahead.take(&BUFFERS[stream])
}

impl Slot {
    #[inline]
    fn z(&self) -> Option<u32> {
        Some(self.z.load(Acquire)).filter(|&z| z != 0)
    }

    /// Computes the number that follows `z`, which is not 0.
    #[inline]
    fn step_from(&self, z: u32) {
        let z = lcgrand::step_unreduced(z);
        self.set_next(mersenne31::reduce_once(z), z);
    }

    #[inline]
    fn set_next(&self, reduced: u32, z: u32) {
        self.next
            .store(lcgrand::uniform(reduced).to_bits(), Relaxed);
        self.z.store(z, Release);
    }

    /// The generator at the place that the program has reached.
    #[inline]
    fn state(&self) -> Option<State> {
        let classic = self.z().map(|z| State::Classic(lcgrand::step_back(z)));
        classic.or_else(|| {
            Some(State::Replica(
                self.replica.get()?.rewound(self.lookahead.left()),
            ))
        })
    }

    #[inline]
    fn set_state(&self, state: State) {
        match state {
            State::Classic(z) => self.step_from(if z == 0 { P } else { z }),
            State::Replica(generator) => self.replica.set(Some(generator)),
        }
    }

    fn clear_state(&self) {
        self.z.store(0, Relaxed);
        self.replica.set(None);
    }

    /// The seed that the program last gave or read, if the stream has not moved since.
    #[inline]
    fn current_seed(&self) -> Option<i64> {
        (self.known_at.get() == self.lookahead.draws() + 1).then(|| self.known_seed.load(Relaxed))
    }

    #[inline]
    fn set_known_seed(&self, seed: i64, draws: u64) {
        self.known_seed.store(seed, Relaxed);
        self.known_at.set(draws.wrapping_add(1));
    }

    fn is_used(&self) -> bool {
        self.z().is_some()
            || self.replica.get().is_some()
            || self.lookahead.draws() > 0
            || self.reseeds.get() > 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

impl Stream {
    /// The generator at the place that the program has reached. Its first use starts it from the
    /// stream's default seed.
    #[inline]
    fn state(self) -> State {
        SLOTS[self.0]
            .state()
            .unwrap_or_else(|| self.start_by_default())
    }

    #[cold]
    fn start_by_default(self) -> State {
        self.start(DEFAULT_SEEDS[self.0].into())
    }

    #[inline(always)] // Reseeding an ordinary stream must cost little more than the call.
    fn start(self, given: i64) -> State {
        let (slot, seed) = (&SLOTS[self.0], remainder(given));
        let draws = slot.lookahead.draws();
        let state = if replication::current() == 0 {
            LEDGERS[self.0].begin_stretch(seed, draws, DEFAULT_SEEDS[self.0]);
            State::Classic(seed)
        } else {
            State::Replica(tokens::sequence(seed))
        };
        slot.lookahead.start_over(|| slot.set_state(state));
        slot.set_known_seed(given, draws);
        state
    }

    fn fill_otherwise(self, out: &mut [f32]) {
        let (slot, rest) = (
            &SLOTS[self.0],
            drain(out, || buffered_uniform(self.0 as i32)),
        );
        let Some(mut generator) = slot.replica.get() else {
            self.state();
            return self.fill(rest);
        };
        if (1..=SHORT_FILL).contains(&rest.len()) && slot.lookahead.is_warm() {
            let mut batch = [0.0; BATCH];
            imitation::fill(&mut generator, &mut batch);
            rest[0] = slot.lookahead.begin_batch(&BUFFERS[self.0], &batch, || {
                slot.replica.set(Some(generator))
            });
            return self.fill(&mut rest[1..]);
        }
        imitation::fill(&mut generator, rest);
        slot.lookahead
            .count(rest.len(), || slot.replica.set(Some(generator)));
    }

    /// The seed that resumes the stream from here. Until the next draw, a given one stands as given.
    pub(crate) fn seed(self) -> i64 {
        let (slot, state) = (&SLOTS[self.0], self.state());
        let seed = slot.current_seed().unwrap_or_else(|| match state {
            State::Classic(z) => z.into(),
            State::Replica(generator) => tokens::issue(generator).into(),
        });
        if let State::Classic(_) = state {
            LEDGERS[self.0].note_read(remainder(seed), DEFAULT_SEEDS[self.0]);
        }
        slot.set_known_seed(seed, slot.lookahead.draws());
        seed
    }
}

/// Where `lcgrand` has returned the same numbers twice by accident.
pub(crate) fn overlaps() -> Overlaps {
    Overlaps::of(|| {
        let streams =
            Stream::in_use().map(|it| (it.usage(), it.snapshot().unwrap_or_default().history));
        streams.collect()
    })
}

impl Table for Stream {
    const NAME: &'static str = "lcgrand";
    const LAST: usize = LAST_STREAM;

    type Number = f32;
    type Seed = i64;
    type Snapshot = Snapshot;

    fn at(number: usize) -> Self {
        Self(number)
    }

    fn number(self) -> usize {
        self.0
    }

    fn in_use() -> impl Iterator<Item = Self> {
        (0..SLOTS.len()).map(Self)
    }

    /// The next number, when neither quick way has one.
    fn draw(self) -> f32 {
        let slot = &SLOTS[self.0];
        if let Some(mut generator) = slot.replica.get().filter(|_| !slot.lookahead.is_warm()) {
            let u = imitation::next(&mut generator);
            slot.lookahead
                .count(1, || slot.replica.set(Some(generator)));
            return u;
        }
        let mut u = [0.0];
        self.fill(&mut u);
        u[0]
    }

    #[inline]
    fn fill(self, out: &mut [f32]) {
        if fill_classic(self.0 as i32, out).is_none() {
            self.fill_otherwise(out);
        }
    }

    /// Takes any seed; it acts as its remainder.
    #[inline(always)] // As for `start`.
    fn reseed(self, seed: i64) -> Result<(), Error> {
        let slot = &SLOTS[self.0];
        slot.reseeds.add(1);
        // Handing back the seed that was just read carries on with the same stretch.
        if slot.current_seed() != Some(seed)
            && let State::Classic(seed) = self.start(seed)
        {
            known_seeds::learn(seed, || seed);
        }
        Ok(())
    }

    fn restart() {
        for (number, slot) in SLOTS.iter().enumerate().filter(|(_, slot)| slot.is_used()) {
            LEDGERS[number].begin_stretch(0, slot.lookahead.draws(), DEFAULT_SEEDS[number]);
            slot.known_at.set(0);
            slot.lookahead.start_over(|| slot.clear_state());
        }
    }

    fn usage(self) -> Usage {
        let slot = &SLOTS[self.0];
        Usage::counted(slot.lookahead.draws(), slot.reseeds.get())
    }

    fn overlaps() -> Option<Overlaps> {
        Some(overlaps())
    }

    fn snapshot(self) -> Option<Snapshot> {
        let slot = &SLOTS[self.0];
        slot.is_used().then(|| Snapshot {
            state: slot.state(),
            draws: slot.lookahead.draws(),
            reseeds: slot.reseeds.get(),
            known_seed: (slot.known_at.get().checked_sub(1))
                .map(|draws| (slot.known_seed.load(Relaxed), draws)),
            history: LEDGERS[self.0].history(),
        })
    }

    fn restore(self, snapshot: Snapshot) {
        let slot = &SLOTS[self.0];
        slot.lookahead.restore(snapshot.draws, || {
            slot.clear_state();
            snapshot.state.inspect(|&state| slot.set_state(state));
        });
        slot.reseeds.set(snapshot.reseeds);
        slot.known_at.set(0);
        snapshot
            .known_seed
            .inspect(|&(seed, draws)| slot.set_known_seed(seed, draws));
        LEDGERS[self.0].restore(&snapshot.history);
        // A checkpoint of version 1 holds no tokens, apart from the one at which a stream stands.
        if let (Some(seed), Some(State::Replica(generator))) = (slot.current_seed(), snapshot.state)
        {
            tokens::reissue(remainder(seed), generator);
        }
    }

    fn write_facts(snapshot: &Snapshot, fact: &mut dyn FnMut(Arguments)) {
        snapshot.write_facts(fact);
    }

    fn read_fact(
        snapshot: &mut Snapshot,
        fields: &mut Fields,
        is_replication: bool,
    ) -> Result<(), Error> {
        snapshot.read_fact(fields, is_replication)
    }

    fn is_changing(self) -> bool {
        SLOTS[self.0].lookahead.is_changing()
    }
}

#[inline]
fn remainder(seed: i64) -> u32 {
    match u32::try_from(seed) {
        Ok(seed) if seed < P => seed,
        _ => seed.rem_euclid(P.into()) as u32,
    }
}
