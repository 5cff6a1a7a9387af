//! The 10,001 streams of `mrand`. Each finds its default seed when it is first used.

use super::atomic_state::{AtomicMrg32k3a, Counter};
use super::{Usage, package_seed, replication};
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::{LAST_MRAND_STREAM, MRAND_SPACING};

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(align(128))]
struct Slot {
    generator: AtomicMrg32k3a,
    draws: Counter,
    reseeds: Counter,
}

/// All zeros, so that it takes no room in the library, and no memory until it is touched.
static SLOTS: [Slot; LAST_MRAND_STREAM + 1] = [const {
    Slot {
        generator: AtomicMrg32k3a::new(),
        draws: Counter::new(),
        reseeds: Counter::new(),
    }
}; _];

/// The next number, if `stream` is valid and already in use.
#[inline]
pub(crate) fn quick_uniform(stream: i32) -> Option<f64> {
    let slot = SLOTS.get(stream as usize)?;
    let u = slot.generator.draw(Mrg32k3a::uniform)?;
    slot.draws.add(1);
    Some(u)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

/// All that a checkpoint keeps of a stream.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Snapshot {
    pub generator: Option<Mrg32k3a>,
    pub draws: u64,
    pub reseeds: u64,
}

impl Stream {
    pub(crate) fn new(stream: i32) -> Result<Self, Error> {
        super::index(stream, 0, LAST_MRAND_STREAM).map(Self)
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..SLOTS.len()).map(Self)
    }

    pub(super) fn number(self) -> usize {
        self.0
    }

    #[inline]
    fn generator(self) -> Mrg32k3a {
        SLOTS[self.0]
            .generator
            .get()
            .unwrap_or_else(|| replication::mrand_seed(self.0))
    }

    pub(crate) fn uniform(self) -> f64 {
        let mut u = [0.0];
        self.fill(&mut u);
        u[0]
    }

    #[inline]
    pub(crate) fn fill(self, out: &mut [f64]) {
        let mut generator = self.generator();
        generator.fill(out);
        SLOTS[self.0].generator.set(Some(generator));
        SLOTS[self.0].draws.add(out.len());
    }

    pub(crate) fn state(self) -> Mrg32k3a {
        let state = self.generator();
        package_seed::show(state);
        state
    }

    pub(crate) fn reseed(self, seed: Mrg32k3a) {
        SLOTS[self.0].generator.set(Some(seed));
        SLOTS[self.0].reseeds.add(1);
    }

    pub(crate) fn usage(self) -> Usage {
        let Snapshot { draws, reseeds, .. } = self.snapshot();
        let has_default_spacing = reseeds == 0 && replication::current() == 0;
        let headroom = has_default_spacing.then(|| MRAND_SPACING.saturating_sub(draws));
        Usage {
            draws,
            reseeds,
            headroom,
            ..Usage::default()
        }
    }

    pub(super) fn snapshot(self) -> Snapshot {
        let slot = &SLOTS[self.0];
        Snapshot {
            generator: slot.generator.get(),
            draws: slot.draws.get(),
            reseeds: slot.reseeds.get(),
        }
    }

    pub(super) fn restore(self, snapshot: Snapshot) {
        // Writing to an unused stream would make its page of the table take memory.
        if snapshot != self.snapshot() {
            let slot = &SLOTS[self.0];
            slot.generator.set(snapshot.generator);
            slot.draws.set(snapshot.draws);
            slot.reseeds.set(snapshot.reseeds);
        }
    }
}

pub(super) fn restart() {
    for stream in Stream::all() {
        stream.restore(Snapshot {
            generator: None,
            ..stream.snapshot()
        });
    }
}
