//! Stands in for the generators of the C, C++ and Fortran runtimes, such as `rand`, in a replication.
//!
//! Each is a stream of the replication's block, and a seed selects a substream by its value. Outside
//! a replication the runtime's own generator draws, and its calls are only counted here.

pub(crate) mod random_number;

use std::fmt::Arguments;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use super::atomics::Counter;
use super::fields::Fields;
use super::locks::{Lock, lock};
use super::lookahead::{Buffer, Lookahead};
use super::plain_snapshot::Snapshot;
use super::replication::{self, tokens};
use super::table::Table;
use super::usage::Usage;
use super::{origins, record};
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::simd::with_scratch;

/// By their numbers, which switched programs and checkpoints hold. In glibc, `random` is `rand`.
const GENERATORS: [&str; 6] = [
    "rand",
    "random",
    "drand48",
    "IRAND",
    "RANDOM_NUMBER",
    "random_device",
];
const RANDOM_NUMBER: Stream = Stream(4);
const RANDOM_DEVICE: Stream = Stream(5);

/// Seeds are below this. `seed48`'s have bit 48 set, which keeps them apart from `srand48`'s.
const SEEDS: u64 = 1 << 49;
/// The substreams that no seed selects.
const UNSEEDED: u64 = SEEDS;
const CLOCK: u64 = SEEDS + 1;
const ENTROPY: u64 = 1 << 50;

/// The bits above a token, in the 48 that `seed48` gives and takes.
const TOKEN_MARK: u64 = 0x1_5eed << 32;

/// It is a mistake to give one seed this many times running, with at most `FEW_DRAWS` after each.
const MANY_SEEDS: u32 = 20;
const FEW_DRAWS: u64 = 20;

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(C, align(128))]
struct Slot {
    lookahead: Lookahead,
    /// Set once a call has found that no replication is on.
    is_ordinary: AtomicBool,
    reseeds: Counter,
    source: Mutex<Source>,
}

struct Source {
    /// It is at the end of the batch, if there is one.
    generator: Option<Mrg32k3a>,
    /// Whether the record knows where this process draws from.
    is_noted: bool,
    /// The last seed, the count of draws when it was given, and how often it has come back soon.
    last_seed: (u64, u64, u32),
}

static SLOTS: [Slot; GENERATORS.len()] = [const {
    Slot {
        lookahead: Lookahead::new(),
        is_ordinary: AtomicBool::new(false),
        reseeds: Counter::new(),
        source: Mutex::new(Source {
            generator: None,
            is_noted: false,
            last_seed: (0, 0, 0),
        }),
    }
}; _];

/// They hold MRG32k3a's integers.
static BUFFERS: [Buffer<f64>; GENERATORS.len()] = [const { Buffer::new() }; _];

/// The next number, if `generator` is valid and needs nothing more than its batch or its count.
/// Threads never get the same number, and a process with one thread need not pay for that.
#[inline]
pub(crate) fn quick_draw(generator: i32, is_only_thread: bool) -> Option<Option<u32>> {
    let stream = Stream(generator as u32 as usize);
    let (slot, buffer) = (SLOTS.get(stream.0)?, &BUFFERS[stream.0]);
    if slot.is_ordinary.load(Relaxed) {
        slot.lookahead.count_simply(1);
        return Some(None);
    }
    let z = match is_only_thread {
        true => slot.lookahead.take(buffer),
        false => slot.lookahead.take_exclusively(buffer),
    };
    z.map(|z| Some(bits(z)))
}

/// The integer z − 1, from 0 to 2³² − 210. Its low bits are as even as its high ones.
#[inline]
fn bits(z: f64) -> u32 {
    const UNITS_IN_LAST_PLACE: f64 = (1u64 << 52) as f64;
    (z + (UNITS_IN_LAST_PLACE - 1.0)).to_bits() as u32
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

impl Stream {
    fn locked(self) -> (&'static Slot, MutexGuard<'static, Source>) {
        (&SLOTS[self.0], lock(&SLOTS[self.0].source))
    }

    fn substream(self, substream: u64) -> Mrg32k3a {
        replication::runtime_sequence(self.0, substream)
    }

    /// Where it starts if the program gives it no seed.
    fn unseeded(self) -> Mrg32k3a {
        self.substream(match self {
            // C says so.
            Self(0 | 1) => 1,
            RANDOM_NUMBER | RANDOM_DEVICE => ENTROPY | (origins::process() % ENTROPY),
            _ => UNSEEDED,
        })
    }

    /// The generator at the place that the program has reached.
    fn reached(self, source: &Source) -> Option<Mrg32k3a> {
        Some(source.generator?.rewound(SLOTS[self.0].lookahead.left()))
    }

    fn start(self, source: &mut Source, generator: Option<Mrg32k3a>) {
        (SLOTS[self.0].lookahead).start_over(|| source.generator = generator);
        source.is_noted = false;
    }

    /// Counts a seed. Returns true if it shows the mistake of seeding inside a loop.
    pub(crate) fn count_seed(self, seed: u64) -> bool {
        let (slot, mut source) = self.locked();
        let (draws, (last, draws_then, repeats)) = (self.usage().draws, source.last_seed);
        let repeats = match draws.saturating_sub(draws_then) {
            0 if seed == last => repeats,
            1..=FEW_DRAWS if seed == last => repeats.saturating_add(1),
            _ => 0,
        };
        source.last_seed = (seed, draws, repeats);
        slot.reseeds.add(1);
        repeats >= MANY_SEEDS
    }

    /// In a replication, 48 bits that resume the stream from here when they are given as a seed.
    pub(crate) fn token(self) -> u64 {
        let reached = self.reached(&self.locked().1);
        (TOKEN_MARK | u64::from(tokens::issue(reached.unwrap_or_else(|| self.unseeded()))))
            % (1 << 48)
    }
}

impl Table for Stream {
    const NAME: &'static str = "runtime";
    const LAST: usize = GENERATORS.len() - 1;
    const CHECKPOINT_VERSION: u32 = 3;

    /// `None` leaves the draw to the runtime's own generator.
    type Number = Option<u32>;
    type Seed = u64;
    type Snapshot = Snapshot;

    fn at(number: usize) -> Self {
        Self(number)
    }

    fn number(self) -> usize {
        self.0
    }

    fn label(self) -> (&'static str, Option<usize>) {
        (GENERATORS[self.0], None)
    }

    fn in_use() -> impl Iterator<Item = Self> {
        (0..SLOTS.len()).map(Self)
    }

    fn draw(self) -> Option<u32> {
        let (slot, mut source) = self.locked();
        (slot.is_ordinary).store(replication::current() == 0, Relaxed);
        // Another thread may have begun a batch while this one waited.
        if let Some(number) = quick_draw(self.0 as i32, false) {
            return number;
        }
        if source.generator.is_none() {
            self.start(&mut source, Some(self.unseeded()));
        }
        let is_noted = std::mem::replace(&mut source.is_noted, true);
        let generator = source.generator.as_mut()?;
        if !is_noted {
            record::draws_from(GENERATORS[self.0], generator.words());
        }
        if !slot.lookahead.is_warm() {
            slot.lookahead.count_simply(1);
            return Some(bits(generator.raw() as f64));
        }
        Some(bits(with_scratch(|batch| {
            generator.fill_scaled::<{ 1f64.to_bits() }>(batch);
            slot.lookahead.begin_batch(&BUFFERS[self.0], batch, || ())
        })))
    }

    /// It is called only in a replication.
    fn reseed(self, seed: u64) -> Result<(), Error> {
        let token = (seed >> 32 == TOKEN_MARK >> 32).then(|| tokens::meaning(seed as u32));
        let start = token.flatten().unwrap_or_else(|| {
            let is_clock = origins::is_clock(seed % (1 << 48));
            self.substream(if is_clock { CLOCK } else { seed % SEEDS })
        });
        self.start(&mut self.locked().1, Some(start));
        Ok(())
    }

    fn restart() {
        for stream in Self::in_use() {
            let (slot, mut source) = stream.locked();
            slot.is_ordinary.store(false, Relaxed);
            stream.start(&mut source, None);
        }
        random_number::restart();
    }

    /// Parent and child go on from one place, so each tells the record. A child has entropy of its own.
    fn after_fork(is_child: bool) {
        for stream in Self::in_use() {
            let mut source = stream.locked().1;
            let is_renewed = is_child && [RANDOM_NUMBER, RANDOM_DEVICE].contains(&stream);
            if let Some(reached) = stream.reached(&source) {
                stream.start(&mut source, Some(reached).filter(|_| !is_renewed));
            }
        }
    }

    fn usage(self) -> Usage {
        let draws = match self {
            RANDOM_NUMBER => random_number::draws(),
            _ => SLOTS[self.0].lookahead.draws(),
        };
        Usage::counted(draws, SLOTS[self.0].reseeds.get())
    }

    fn snapshot(self) -> Option<Snapshot> {
        let (usage, generator) = (self.usage(), self.reached(&self.locked().1));
        usage.is_used().then_some(Snapshot {
            generator,
            draws: usage.draws,
            reseeds: usage.reseeds,
        })
    }

    fn restore(self, snapshot: Snapshot) {
        let (slot, mut source) = self.locked();
        (slot.lookahead).restore(snapshot.draws, || source.generator = snapshot.generator);
        slot.reseeds.set(snapshot.reseeds);
        if self == RANDOM_NUMBER {
            random_number::set_draws(snapshot.draws);
        }
    }

    fn write_facts(snapshot: &Snapshot, fact: &mut dyn FnMut(Arguments)) {
        snapshot.write_facts(fact);
    }

    fn read_fact(snapshot: &mut Snapshot, fields: &mut Fields, _: bool) -> Result<(), Error> {
        snapshot.read_fact(fields)
    }

    fn locks() -> impl Iterator<Item = &'static dyn Lock> {
        let sources = SLOTS.iter().map(|slot| &slot.source as &dyn Lock);
        std::iter::once(random_number::only_lock()).chain(sources)
    }
}
