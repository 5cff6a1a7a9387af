//! GPSS-style numbered streams: any generator under a number, for hosts that cannot hold a handle.

use std::sync::{Mutex, OnceLock};

use super::locks::{Lock, lock};
use super::{Usage, replication};
use crate::error::Error;
use crate::generators::Generator;

const LAST_STREAM: usize = 1_000_000;
const PAGE: usize = 2048;

/// Aligned to two cache lines, which some processors fetch as a pair.
#[derive(Default)]
#[repr(align(128))]
struct Slot(Mutex<Snapshot>);

/// All that there is to know of a stream.
#[derive(Clone, Default)]
pub(super) struct Snapshot {
    pub generators: Option<Generators>,
    /// Whether the program chose its generator. If not, a replication moves it.
    pub is_defined: bool,
    pub draws: u64,
    pub reseeds: u64,
}

#[derive(Clone)]
pub(super) struct Generators {
    pub current: Generator,
    /// As it was last defined or reseeded.
    pub start: Generator,
}

impl From<Generator> for Generators {
    fn from(start: Generator) -> Self {
        Self {
            current: start.clone(),
            start,
        }
    }
}

static PAGES: [OnceLock<Box<[Slot]>>; LAST_STREAM / PAGE + 1] = [const { OnceLock::new() }; _];

/// Held while a page is added, so that a fork sees every lock that exists.
static GROWTH: Mutex<()> = Mutex::new(());

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

impl Stream {
    #[inline]
    pub(crate) fn new(j: i32) -> Result<Self, Error> {
        super::index(j, 0, LAST_STREAM).map(Self)
    }

    /// Every stream that has been used, and some that have not.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let pages = (0..PAGES.len()).filter(|&page| PAGES[page].get().is_some());
        pages
            .flat_map(|page| page * PAGE..(page + 1) * PAGE)
            .map(Self)
    }

    pub(super) fn number(self) -> usize {
        self.0
    }

    #[inline]
    fn slot(self) -> &'static Mutex<Snapshot> {
        let page = &PAGES[self.0 / PAGE];
        let slots = page.get().unwrap_or_else(|| {
            let _growing = lock(&GROWTH);
            page.get_or_init(|| (0..PAGE).map(|_| Slot::default()).collect())
        });
        &slots[self.0 % PAGE].0
    }

    /// The stream's generators, which are its own stream of MRG32k3a until it has others.
    #[inline]
    fn generators(self, slot: &mut Snapshot) -> Result<&mut Generators, Error> {
        match slot.generators {
            Some(ref mut generators) => Ok(generators),
            None => {
                let spec = format!("mrg32k3a(stream={})", replication::rn_stream(self.0));
                Ok(slot.generators.insert(spec.parse::<Generator>()?.into()))
            }
        }
    }

    pub(crate) fn define(self, generator: Generator) {
        let mut slot = lock(self.slot());
        (slot.generators, slot.is_defined) = (Some(generator.into()), true);
    }

    #[inline]
    pub(crate) fn uniform(self) -> Result<f64, Error> {
        let mut slot = lock(self.slot());
        let u = self.generators(&mut slot)?.current.uniform();
        slot.draws = slot.draws.wrapping_add(1);
        Ok(u)
    }

    /// Returns the warnings that the new seed brings.
    pub(crate) fn reseed(self, seed: u64) -> Result<Vec<String>, Error> {
        let mut slot = lock(self.slot());
        let generators = self.generators(&mut slot)?;
        generators.start.reseed(seed)?;
        generators.current = generators.start.clone();
        let warnings = generators.start.warnings().to_vec();
        slot.reseeds = slot.reseeds.saturating_add(1);
        Ok(warnings)
    }

    pub(crate) fn skip(self, count: i64) -> Result<(), Error> {
        self.generators(&mut lock(self.slot()))?
            .current
            .jump(count.into())
    }

    pub(crate) fn reset(self) {
        if let Some(generators) = &mut lock(self.slot()).generators {
            generators.current = generators.start.clone();
        }
    }

    pub(crate) fn usage(self) -> Usage {
        let Snapshot { draws, reseeds, .. } = *lock(self.slot());
        Usage {
            draws,
            reseeds,
            ..Usage::default()
        }
    }

    pub(super) fn snapshot(self) -> Snapshot {
        lock(self.slot()).clone()
    }

    pub(super) fn restore(self, snapshot: Snapshot) {
        *lock(self.slot()) = snapshot;
    }
}

pub(super) fn restart() {
    for stream in Stream::all() {
        let mut slot = lock(stream.slot());
        if !slot.is_defined {
            slot.generators = None;
        }
    }
}

pub(super) fn locks() -> impl Iterator<Item = &'static dyn Lock> {
    let slots = Stream::all().map(|stream| stream.slot() as &dyn Lock);
    std::iter::once(&GROWTH as &dyn Lock).chain(slots)
}
