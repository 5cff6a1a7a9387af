//! The 101 streams of `lcgrand`, which Fortran's `RAND` shares.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use super::atomic_state::{AtomicMrg32k3a, Counter};
use super::locks::{Lock, lock};
use super::replication::{self, tokens};
use super::usage::ledger::{Ledger, Origin, Start};
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::generators::families::lcgrand::{self, LAST_STREAM};
use crate::math::mersenne31::{P, reduce_once};

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(align(128))]
struct Slot {
    /// Congruent to Z and below 2 P, with P standing for a Z of 0. It is 0 before the first use
    /// and throughout a replication, so that one test keeps both off the usual path.
    z: AtomicU32,
    draws: Counter,
    /// The state in a replication.
    replica: AtomicMrg32k3a,
    record: Mutex<Record>,
}

/// What draws do not need.
#[derive(Clone, Default)]
pub(super) struct Record {
    pub reseeds: u64,
    /// The start of the stretch in use, which is not in the ledger yet, and the draws before it.
    pub stretch: Option<(Start, u64)>,
    /// The seed last given or read, as the program knows it, and the draws before it.
    pub known_seed: Option<(i64, u64)>,
    pub ledger: Ledger,
}

static SLOTS: [Slot; LAST_STREAM + 1] = [const {
    Slot {
        z: AtomicU32::new(0),
        draws: Counter::new(),
        replica: AtomicMrg32k3a::new(),
        record: Mutex::new(Record::new()),
    }
}; _];

/// Whether some stream's ledger has stopped noting saved seeds.
static SAVED_SEEDS_UNTRACED: AtomicBool = AtomicBool::new(false);

/// The next number, if `stream` is valid and already in use in an ordinary run.
#[inline]
pub(crate) fn quick_uniform(stream: i32) -> Option<f32> {
    let slot = SLOTS.get(stream as usize)?;
    let z = lcgrand::step_unreduced(slot.z()?);
    slot.z.store(z, Relaxed);
    slot.draws.add(1);
    Some(lcgrand::uniform(reduce_once(z)))
}

/// The next number, if `stream` is valid and already in use in a replication.
#[inline]
pub(crate) fn quick_replica_uniform(stream: i32) -> Option<f32> {
    let slot = SLOTS.get(stream as usize)?;
    let u = slot.replica.draw(Mrg32k3a::uniform)?;
    slot.draws.add(1);
    Some(narrow(u))
}

/// Fills `out`, if `stream` is valid and already in use in an ordinary run.
#[inline]
pub(crate) fn quick_fill(stream: i32, out: &mut [f32]) -> Option<()> {
    let slot = SLOTS.get(stream as usize)?;
    let z = reduce_once(slot.z()?);
    slot.draws.add(out.len());
    slot.set_z(lcgrand::fill(z, out));
    Some(())
}

/// Gives one of MRG32k3a's uniforms the form of `lcgrand`'s: an odd multiple of 2⁻²⁴.
#[inline]
fn narrow(u: f64) -> f32 {
    lcgrand::uniform((u * (1u32 << 31) as f64) as u32)
}

impl Slot {
    #[inline]
    fn z(&self) -> Option<u32> {
        Some(self.z.load(Relaxed)).filter(|&z| z != 0)
    }

    #[inline]
    fn set_z(&self, z: u32) {
        self.z.store(if z == 0 { P } else { z }, Relaxed);
    }

    fn state(&self) -> Option<State> {
        let classic = self.z().map(|z| State::Classic(reduce_once(z)));
        classic.or_else(|| self.replica.get().map(State::Replica))
    }

    fn set_state(&self, state: Option<State>) {
        match state {
            Some(State::Classic(z)) => self.set_z(z),
            _ => self.z.store(0, Relaxed),
        }
        self.replica.set(match state {
            Some(State::Replica(generator)) => Some(generator),
            _ => None,
        });
    }
}

impl Record {
    pub(super) const fn new() -> Self {
        Self {
            reseeds: 0,
            stretch: None,
            known_seed: None,
            ledger: Ledger::new(),
        }
    }

    /// The stretch in use and its length, once the stream has made `draws` draws in all.
    pub(super) fn open_stretch(&self, draws: u64) -> Option<(Start, u64)> {
        self.stretch
            .map(|(start, before)| (start, draws.saturating_sub(before)))
    }

    fn close_stretch(&mut self, draws: u64) {
        if let Some((start, length)) = self.open_stretch(draws) {
            self.ledger.add_stretch(start, length);
        }
        self.stretch = None;
    }

    /// The seed that the program last gave or read, if the stream has not moved since.
    fn current_seed(&self, draws: u64) -> Option<i64> {
        self.known_seed
            .and_then(|(seed, before)| (before == draws).then_some(seed))
    }
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Classic(u32),
    Replica(Mrg32k3a),
}

/// All that there is to know of a stream.
#[derive(Default)]
pub(super) struct Snapshot {
    pub state: Option<State>,
    pub draws: u64,
    pub record: Record,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

impl Stream {
    pub(crate) fn new(stream: i32) -> Result<Self, Error> {
        super::index(stream, 0, LAST_STREAM).map(Self)
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..SLOTS.len()).map(Self)
    }

    pub(crate) fn number(self) -> usize {
        self.0
    }

    /// The stream's record, once the stream has a seed.
    fn started(self) -> MutexGuard<'static, Record> {
        let mut record = lock(&SLOTS[self.0].record);
        if SLOTS[self.0].state().is_none() {
            self.start(&mut record, lcgrand::DEFAULT_SEEDS[self.0].into());
        }
        record
    }

    fn start(self, record: &mut Record, given: i64) {
        let slot = &SLOTS[self.0];
        let draws = slot.draws.get();
        let seed = remainder(given);
        record.close_stretch(draws);
        record.known_seed = Some((given, draws));
        if replication::current() != 0 {
            return slot.set_state(Some(State::Replica(sequence(seed))));
        }
        slot.set_state(Some(State::Classic(seed)));
        let origin = if seed == lcgrand::DEFAULT_SEEDS[self.0] {
            Origin::Default
        } else if SAVED_SEEDS_UNTRACED.load(Relaxed) {
            Origin::Untraced
        } else {
            Origin::Given
        };
        // A stream stuck at 0 is not on the cycle.
        record.stretch = (seed != 0).then_some((Start { seed, origin }, draws));
    }

    pub(crate) fn uniform(self) -> f32 {
        let mut u = [0.0];
        self.fill(&mut u);
        u[0]
    }

    pub(crate) fn fill(self, out: &mut [f32]) {
        let slot = &SLOTS[self.0];
        if slot.state().is_none() {
            drop(self.started());
        }
        match slot.replica.draw(|generator| fill_narrowed(generator, out)) {
            Some(()) => slot.draws.add(out.len()),
            None => _ = quick_fill(self.0 as i32, out),
        }
    }

    /// Takes any seed; it acts as its remainder.
    pub(crate) fn reseed(self, seed: i64) {
        let slot = &SLOTS[self.0];
        let mut record = lock(&slot.record);
        record.reseeds = record.reseeds.saturating_add(1);
        // Handing back the seed just read carries on with the same stretch.
        if record.current_seed(slot.draws.get()) != Some(seed) {
            self.start(&mut record, seed);
        }
    }

    /// The seed that resumes the stream from here. Until the next draw, a given one stands as given.
    pub(crate) fn seed(self) -> i64 {
        let slot = &SLOTS[self.0];
        let mut record = self.started();
        let draws = slot.draws.get();
        if let Some(seed) = record.current_seed(draws) {
            return seed;
        }
        let seed = match slot.replica.get() {
            Some(generator) => tokens::mark(generator),
            None => reduce_once(slot.z.load(Relaxed)),
        };
        if let Some((start, _)) = record.stretch {
            record.ledger.add_saved(seed, start);
            note_if_untraced(&record);
        }
        record.known_seed = Some((seed.into(), draws));
        seed.into()
    }

    pub(super) fn snapshot(self) -> Snapshot {
        let slot = &SLOTS[self.0];
        let record = lock(&slot.record);
        Snapshot {
            state: slot.state(),
            draws: slot.draws.get(),
            record: record.clone(),
        }
    }
}

fn remainder(seed: i64) -> u32 {
    seed.rem_euclid(P.into()) as u32
}

/// Where a seed starts a stream in a replication.
fn sequence(seed: u32) -> Mrg32k3a {
    tokens::find(seed).unwrap_or_else(|| replication::lcgrand_sequence(seed))
}

fn fill_narrowed(generator: &mut Mrg32k3a, out: &mut [f32]) {
    if let [only] = out {
        return *only = narrow(generator.uniform());
    }
    let mut wide = [0.0; 512];
    for piece in out.chunks_mut(wide.len()) {
        generator.fill(&mut wide[..piece.len()]);
        piece
            .iter_mut()
            .zip(&wide)
            .for_each(|(u, &wide)| *u = narrow(wide));
    }
}

fn note_if_untraced(record: &Record) {
    // Only the first store may take the flag's cache line from the threads that read it.
    if record.ledger.has_no_room_for_saved() && !SAVED_SEEDS_UNTRACED.load(Relaxed) {
        SAVED_SEEDS_UNTRACED.store(true, Relaxed);
    }
}

/// Replaces every stream.
pub(super) fn restore(mut snapshot: impl FnMut(Stream) -> Snapshot) {
    SAVED_SEEDS_UNTRACED.store(false, Relaxed);
    for (slot, mut snapshot) in SLOTS.iter().zip(Stream::all().map(&mut snapshot)) {
        if let Some(State::Replica(generator)) = snapshot.state {
            // A token from another process means nothing here until it is made again.
            let known = &mut snapshot.record.known_seed;
            known.take_if(|&mut (seed, _)| sequence(remainder(seed)) != generator);
        }
        let mut record = lock(&slot.record);
        *record = snapshot.record;
        note_if_untraced(&record);
        slot.draws.set(snapshot.draws);
        slot.set_state(snapshot.state);
    }
}

pub(super) fn restart() {
    for slot in &SLOTS {
        let mut record = lock(&slot.record);
        record.close_stretch(slot.draws.get());
        record.known_seed = None;
        slot.set_state(None);
    }
    tokens::clear();
}

/// Frees the ledgers, as the library is unloaded. Draws are not affected.
pub(crate) fn forget_history() {
    SLOTS
        .iter()
        .for_each(|slot| lock(&slot.record).ledger = Ledger::new());
}

pub(super) fn locks() -> impl Iterator<Item = &'static dyn Lock> {
    SLOTS.iter().map(|slot| &slot.record as &dyn Lock)
}
