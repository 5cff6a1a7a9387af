//! A table of streams of a Lehmer generator, z ← a z mod (2³¹ − 1), as `lcgrand` and `rngs.c` have.
//!
//! Its streams can run into each other, so it keeps the account of their overlaps. In a replication
//! they draw from MRG32k3a instead, and the seeds that the program reads are tokens.

mod slot;
mod snapshot;

use std::fmt::Arguments;
use std::marker::PhantomData;
use std::sync::atomic::Ordering::Relaxed;

use self::slot::Slot;
pub(crate) use self::slot::{Parts, Room};
pub(crate) use self::snapshot::Selection;
use self::snapshot::{Snapshot, State};
use super::fields::Fields;
use super::lookahead::{BATCH, Number, SHORT_FILL, drain};
use super::replication::{self, tokens};
use super::table::Table;
use super::usage::Usage;
use super::usage::cycle::Cycle;
use super::usage::ledger::Ledger;
use super::usage::overlap::Overlaps;
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::math::mersenne31::{self, P};

/// What sets one such table apart from another.
pub(crate) trait Lehmer: Copy + Ord + 'static {
    const NAME: &'static str;
    const LAST: usize;
    const CHECKPOINT_VERSION: u32 = 2;
    const CYCLE: Cycle;

    type Number: Number + Default;

    fn room() -> Parts<Self::Number>;
    fn ledger(stream: usize) -> &'static Ledger;
    /// The seed of a stream that the program has not seeded.
    fn first_seed(stream: usize) -> u32;
    fn uniform(z: u32) -> Self::Number;
    /// Writes the results from that of `z` on, and returns the z of the one after them.
    fn fill_from(z: u32, out: &mut [Self::Number]) -> u32;

    /// The sequence that a seed selects in a replication.
    fn sequence(stream: usize, seed: u32) -> Mrg32k3a;
    /// Writes MRG32k3a's next uniforms, in the form of this generator's.
    fn imitate(generator: &mut Mrg32k3a, out: &mut [Self::Number]);

    /// Only a table whose calls name no stream has one.
    fn selection() -> Option<Selection> {
        None
    }

    fn set_selection(_: Option<Selection>) {}

    /// Makes the streams' first seeds what they are by default.
    fn unplant() {}
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream<L>(usize, PhantomData<L>);

impl<L: Lehmer> Stream<L> {
    /// The next number, if `stream` is valid and already in use in an ordinary run.
    #[inline]
    pub(crate) fn classic_draw(stream: i32) -> Option<L::Number> {
        let slot = L::room().slots.get(stream as u32 as usize)?;
        let (z, u) = (slot.z()?, L::Number::load(&slot.next));
        slot.step_from::<L>(z);
        slot.lookahead.count_simply(1);
        Some(u)
    }

    /// Fills `out`, if `stream` is valid and already in use in an ordinary run.
    #[inline]
    pub(crate) fn classic_fill(stream: i32, out: &mut [L::Number]) -> Option<()> {
        let slot = L::room().slots.get(stream as u32 as usize)?;
        let z = L::fill_from(mersenne31::reduce_once(slot.z()?), out);
        slot.set_next::<L>(z, if z == 0 { P } else { z });
        slot.lookahead.count_simply(out.len());
        Some(())
    }

    /// The next number, if `stream` is valid and has one in its batch, as it may in a replication.
    #[inline]
    pub(crate) fn buffered_draw(stream: i32) -> Option<L::Number> {
        let (room, stream) = (L::room(), stream as u32 as usize);
        room.slots
            .get(stream)?
            .lookahead
            .take(&room.buffers[stream])
    }

    #[inline]
    fn slot(self) -> &'static Slot<L::Number> {
        &L::room().slots[self.0]
    }

    #[inline]
    fn ledger(self) -> &'static Ledger {
        L::ledger(self.0)
    }

    /// The generator at the place that the program has reached. Its first use starts it from the
    /// stream's first seed.
    #[inline]
    fn state(self) -> State {
        self.slot()
            .state::<L>()
            .unwrap_or_else(|| self.start_by_default())
    }

    #[cold]
    fn start_by_default(self) -> State {
        let seed = L::first_seed(self.0);
        if seed != L::CYCLE.default_seed(self.0) && replication::current() == 0 {
            L::CYCLE.learn(seed, || seed);
        }
        self.start(seed.into())
    }

    #[inline(always)] // Reseeding an ordinary stream must cost little more than the call.
    fn start(self, given: i64) -> State {
        let (slot, seed) = (self.slot(), remainder(given));
        let draws = slot.lookahead.draws();
        let state = if replication::current() == 0 {
            self.ledger()
                .begin_stretch(seed, draws, L::CYCLE.default_seed(self.0));
            State::Classic(seed)
        } else {
            State::Replica(self.sequence(seed))
        };
        slot.lookahead.start_over(|| slot.set_state::<L>(state));
        slot.set_known_seed(given, draws);
        state
    }

    #[inline(never)]
    fn sequence(self, seed: u32) -> Mrg32k3a {
        tokens::meaning(seed).unwrap_or_else(|| L::sequence(self.0, seed))
    }

    /// Makes its next use start from its first seed.
    pub(crate) fn forget_place(self) {
        let slot = self.slot();
        if slot.is_used() {
            (self.ledger()).begin_stretch(0, slot.lookahead.draws(), L::CYCLE.default_seed(self.0));
            slot.known_at.set(0);
            slot.lookahead.start_over(|| slot.clear_state());
        }
    }

    fn fill_otherwise(self, out: &mut [L::Number]) {
        let (slot, rest) = (
            self.slot(),
            drain(out, || Self::buffered_draw(self.0 as i32)),
        );
        let Some(mut generator) = slot.replica.get() else {
            self.state();
            return self.fill(rest);
        };
        if (1..=SHORT_FILL).contains(&rest.len()) && slot.lookahead.is_warm() {
            let mut batch = [L::Number::default(); BATCH];
            L::imitate(&mut generator, &mut batch);
            rest[0] = slot
                .lookahead
                .begin_batch(&L::room().buffers[self.0], &batch, || {
                    slot.replica.set(Some(generator))
                });
            return self.fill(&mut rest[1..]);
        }
        L::imitate(&mut generator, rest);
        slot.lookahead
            .count(rest.len(), || slot.replica.set(Some(generator)));
    }

    /// The seed that resumes the stream from here. Until the next draw, a given one stands as given.
    pub(crate) fn seed(self) -> i64 {
        let (slot, state) = (self.slot(), self.state());
        let seed = slot.current_seed().unwrap_or_else(|| match state {
            State::Classic(z) => z.into(),
            State::Replica(generator) => tokens::issue(generator).into(),
        });
        if let State::Classic(_) = state {
            self.ledger().note_read(remainder(seed), &L::CYCLE, self.0);
        }
        slot.set_known_seed(seed, slot.lookahead.draws());
        seed
    }

    /// Where the table has returned the same numbers twice by accident.
    pub(crate) fn find_overlaps() -> Overlaps {
        Overlaps::of(&L::CYCLE, || {
            let history = |stream: Self| stream.snapshot().unwrap_or_default().history;
            Self::in_use().map(|it| (it.usage(), history(it))).collect()
        })
    }
}

impl<L: Lehmer> Table for Stream<L> {
    const NAME: &'static str = L::NAME;
    const LAST: usize = L::LAST;
    const CHECKPOINT_VERSION: u32 = L::CHECKPOINT_VERSION;

    type Number = L::Number;
    type Seed = i64;
    type Snapshot = Snapshot;

    fn at(number: usize) -> Self {
        Self(number, PhantomData)
    }

    fn number(self) -> usize {
        self.0
    }

    fn in_use() -> impl Iterator<Item = Self> {
        (0..=L::LAST).map(Self::at)
    }

    /// The next number, when neither quick way has one.
    fn draw(self) -> L::Number {
        let (slot, mut u) = (self.slot(), [L::Number::default()]);
        if let Some(mut generator) = slot.replica.get().filter(|_| !slot.lookahead.is_warm()) {
            L::imitate(&mut generator, &mut u);
            (slot.lookahead).count(1, || slot.replica.set(Some(generator)));
        } else {
            self.fill(&mut u);
        }
        u[0]
    }

    #[inline]
    fn fill(self, out: &mut [L::Number]) {
        if Self::classic_fill(self.0 as i32, out).is_none() {
            self.fill_otherwise(out);
        }
    }

    /// Takes any seed; it acts as its remainder.
    #[inline(always)] // As for `start`.
    fn reseed(self, seed: i64) -> Result<(), Error> {
        let slot = self.slot();
        slot.reseeds.add(1);
        // Handing back the seed that was just read carries on with the same stretch.
        if slot.current_seed() != Some(seed)
            && let State::Classic(seed) = self.start(seed)
        {
            L::CYCLE.learn(seed, || seed);
        }
        Ok(())
    }

    fn restart() {
        Self::in_use().for_each(Self::forget_place);
        L::unplant();
    }

    fn usage(self) -> Usage {
        let slot = self.slot();
        Usage::counted(slot.lookahead.draws(), slot.reseeds.get())
    }

    fn overlaps() -> Option<Overlaps> {
        Some(Self::find_overlaps())
    }

    fn snapshot(self) -> Option<Snapshot> {
        let slot = self.slot();
        slot.is_used().then(|| Snapshot {
            state: slot.state::<L>(),
            draws: slot.lookahead.draws(),
            reseeds: slot.reseeds.get(),
            known_seed: (slot.known_at.get().checked_sub(1))
                .map(|draws| (slot.known_seed.load(Relaxed), draws)),
            history: self.ledger().history(),
            selection: L::selection().filter(|_| self.0 == 0),
        })
    }

    fn restore(self, snapshot: Snapshot) {
        let slot = self.slot();
        slot.lookahead.restore(snapshot.draws, || {
            slot.clear_state();
            snapshot.state.inspect(|&state| slot.set_state::<L>(state));
        });
        slot.reseeds.set(snapshot.reseeds);
        slot.known_at.set(0);
        snapshot
            .known_seed
            .inspect(|&(seed, draws)| slot.set_known_seed(seed, draws));
        self.ledger().restore(&snapshot.history);
        if self.0 == 0 {
            L::set_selection(snapshot.selection);
        }
        // A checkpoint of version 1 holds no tokens, apart from the one at which a stream stands.
        if let (Some(seed), Some(State::Replica(generator))) = (slot.current_seed(), snapshot.state)
            && generator != L::sequence(self.0, remainder(seed))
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
        self.slot().lookahead.is_changing()
    }
}

#[inline]
fn remainder(seed: i64) -> u32 {
    match u32::try_from(seed) {
        Ok(seed) if seed < P => seed,
        _ => seed.rem_euclid(P.into()) as u32,
    }
}
