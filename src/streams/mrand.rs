//! The 10,001 streams of `mrand`. Each finds its default seed when it is first used.

use std::fmt::Arguments;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::atomics::{AtomicMrg32k3a, Counter};
use super::fields::Fields;
use super::lookahead::{Buffer, Lookahead, SHORT_FILL, drain};
use super::plain_snapshot::Snapshot;
use super::table::Table;
use super::usage::Usage;
use super::{package_seed, replication};
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::{LAST_MRAND_STREAM, MRAND_SPACING, NORM};
use crate::simd::with_scratch;

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(align(128))]
struct Slot {
    lookahead: Lookahead,
    generator: AtomicMrg32k3a,
    reseeds: Counter,
}

// Both are all zeros, so they take no room in the library, and no memory until they are touched.
static SLOTS: [Slot; LAST_MRAND_STREAM + 1] = [const {
    Slot {
        lookahead: Lookahead::new(),
        generator: AtomicMrg32k3a::new(),
        reseeds: Counter::new(),
    }
}; _];

/// They hold the integers z. Each is scaled when it is drawn, in the rounding mode of that moment.
static BUFFERS: [Buffer<f64>; LAST_MRAND_STREAM + 1] = [const { Buffer::new() }; _];

/// No stream from here on has been used. Looking at them all would slow a short program's exit.
static FIRST_UNUSED: AtomicUsize = AtomicUsize::new(0);

/// The next number, if `stream` is valid and its batch has one.
#[inline]
pub(crate) fn buffered_uniform(stream: i32) -> Option<f64> {
    let stream = stream as u32 as usize;
    Some(SLOTS.get(stream)?.lookahead.take(&BUFFERS[stream])? * NORM)
}

/// The next number, if `stream` is valid and has a seed, but is not yet ready for a batch.
#[inline]
pub(crate) fn stepped_uniform(stream: i32) -> Option<f64> {
    let slot = SLOTS
        .get(stream as usize)
        .filter(|slot| !slot.lookahead.is_warm())?;
    let mut generator = slot.generator.get()?;
    let u = generator.uniform();
    slot.lookahead
        .count(1, || slot.generator.set(Some(generator)));
    Some(u)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

impl Stream {
    fn lookahead(self) -> &'static Lookahead {
        &SLOTS[self.0].lookahead
    }

    /// The generator, which is at the end of the batch if there is one.
    #[inline]
    fn generator(self) -> Mrg32k3a {
        SLOTS[self.0].generator.get().unwrap_or_else(|| {
            let seed = replication::mrand_seed(self.0);
            self.start(seed);
            seed
        })
    }

    fn start(self, seed: Mrg32k3a) {
        self.note_use();
        self.lookahead()
            .start_over(|| SLOTS[self.0].generator.set(Some(seed)));
    }

    fn note_use(self) {
        if FIRST_UNUSED.load(Relaxed) <= self.0 {
            FIRST_UNUSED.fetch_max(self.0 + 1, Relaxed);
        }
    }

    /// The generator at the place that the program has reached, if the stream has started.
    #[inline]
    fn reached(self) -> Option<Mrg32k3a> {
        let ahead = SLOTS[self.0].generator.get()?;
        Some(ahead.rewound(self.lookahead().left()))
    }

    pub(crate) fn state(self) -> Mrg32k3a {
        let state = self
            .reached()
            .unwrap_or_else(|| replication::mrand_seed(self.0));
        package_seed::show(state);
        state
    }
}

impl Table for Stream {
    const NAME: &'static str = "mrand";
    const LAST: usize = LAST_MRAND_STREAM;

    type Number = f64;
    type Seed = Mrg32k3a;
    type Snapshot = Snapshot;

    fn at(number: usize) -> Self {
        Self(number)
    }

    fn number(self) -> usize {
        self.0
    }

    fn in_use() -> impl Iterator<Item = Self> {
        (0..FIRST_UNUSED.load(Relaxed)).map(Self)
    }

    /// The next number, when the batch has none.
    fn draw(self) -> f64 {
        let mut generator = self.generator();
        stepped_uniform(self.0 as i32).unwrap_or_else(|| {
            with_scratch(|batch| {
                generator.fill_scaled::<{ 1f64.to_bits() }>(batch);
                let store = || SLOTS[self.0].generator.set(Some(generator));
                self.lookahead().begin_batch(&BUFFERS[self.0], batch, store) * NORM
            })
        })
    }

    #[inline]
    fn fill(self, out: &mut [f64]) {
        let rest = drain(out, || buffered_uniform(self.0 as i32));
        // A program that makes many short fills gains from batches too.
        if (1..=SHORT_FILL).contains(&rest.len()) && self.lookahead().is_warm() {
            rest[0] = self.draw();
            return self.fill(&mut rest[1..]);
        }
        let mut generator = self.generator();
        generator.fill(rest);
        self.lookahead()
            .count(rest.len(), || SLOTS[self.0].generator.set(Some(generator)));
    }

    fn reseed(self, seed: Mrg32k3a) -> Result<(), Error> {
        self.start(seed);
        SLOTS[self.0].reseeds.add(1);
        Ok(())
    }

    fn restart() {
        for stream in Self::in_use().filter(|stream| stream.reached().is_some()) {
            stream
                .lookahead()
                .start_over(|| SLOTS[stream.0].generator.set(None));
        }
    }

    fn usage(self) -> Usage {
        let (draws, reseeds) = (self.lookahead().draws(), SLOTS[self.0].reseeds.get());
        let has_default_spacing = reseeds == 0 && replication::current() == 0;
        let headroom = has_default_spacing.then(|| MRAND_SPACING.saturating_sub(draws));
        Usage {
            draws,
            reseeds,
            headroom,
            ..Usage::default()
        }
    }

    fn snapshot(self) -> Option<Snapshot> {
        let snapshot = Snapshot {
            generator: self.reached(),
            draws: self.lookahead().draws(),
            reseeds: SLOTS[self.0].reseeds.get(),
        };
        (snapshot != Snapshot::default()).then_some(snapshot)
    }

    fn restore(self, snapshot: Snapshot) {
        let slot = &SLOTS[self.0];
        self.note_use();
        slot.lookahead
            .restore(snapshot.draws, || slot.generator.set(snapshot.generator));
        slot.reseeds.set(snapshot.reseeds);
    }

    fn write_facts(snapshot: &Snapshot, fact: &mut dyn FnMut(Arguments)) {
        snapshot.write_facts(fact);
    }

    fn read_fact(snapshot: &mut Snapshot, fields: &mut Fields, _: bool) -> Result<(), Error> {
        snapshot.read_fact(fields)
    }

    fn is_changing(self) -> bool {
        self.lookahead().is_changing()
    }
}
