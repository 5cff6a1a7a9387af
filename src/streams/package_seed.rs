//! RngStreams' package seed, and the MRG32k3a seeds that a replication has shown to the program.
//!
//! A replication moves every package seed into its own block. The program sees a package seed only
//! as it was before that move, so it can save one and set it again in any process.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::atomics::Counter;
use super::locks::{Lock, lock};
use super::replication;
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::STREAM_LOG2;

/// The most stream states that are remembered. Package seeds are remembered without a limit: they
/// change only when the program creates a stream or sets one.
const MOST_SHOWN: usize = 1 << 18;

/// What a seed was when the program read it in a replication.
#[derive(Clone, Copy)]
pub(super) enum Shown {
    /// The state of a stream, which is in the replication's block already.
    State,
    /// The package seed, which stands for its moved self.
    PackageSeed,
}

#[derive(Clone)]
pub(super) struct Package {
    /// The seed that the program chose, before a replication moved it.
    pub chosen: Mrg32k3a,
    /// The start of the next stream, once it has been needed.
    pub next: Option<Mrg32k3a>,
    pub shown: BTreeMap<[u32; 6], Shown>,
}

static PACKAGE: Mutex<Package> = Mutex::new(Package::NEW);

/// It changes only under the lock, and the report reads it without.
static CREATED: Counter = Counter::new();

pub(super) fn only_lock() -> &'static dyn Lock {
    &PACKAGE
}

impl Package {
    pub(super) const NEW: Self = Self {
        chosen: Mrg32k3a::DEFAULT,
        next: None,
        shown: BTreeMap::new(),
    };

    fn next(&mut self) -> Mrg32k3a {
        *self
            .next
            .get_or_insert_with(|| replication::moved(self.chosen))
    }

    /// The place in this replication that `seed` stands for, if the program read the seed here.
    fn place_of(&self, seed: Mrg32k3a) -> Option<Mrg32k3a> {
        self.shown.get(&seed.words()).map(|shown| match shown {
            Shown::State => seed,
            Shown::PackageSeed => replication::moved(seed),
        })
    }
}

/// The start of a new stream.
pub(crate) fn create_stream() -> Mrg32k3a {
    let mut package = lock(&PACKAGE);
    CREATED.add(1);
    let start = package.next();
    package.next = Some(start.leapt::<STREAM_LOG2>());
    start
}

pub(super) fn streams_created() -> u64 {
    CREATED.get()
}

pub(crate) fn seed() -> Mrg32k3a {
    let mut package = lock(&PACKAGE);
    let seed = replication::unmoved(package.next());
    if replication::current() != 0 {
        package.shown.insert(seed.words(), Shown::PackageSeed);
    }
    seed
}

pub(crate) fn set_seed(seed: Mrg32k3a) {
    let mut package = lock(&PACKAGE);
    package.next = package.place_of(seed);
    if package.next.is_none() {
        package.chosen = seed;
    }
}

/// Notes that the program has read a stream's state.
pub(crate) fn show(state: Mrg32k3a) {
    if replication::current() != 0 {
        let shown = &mut lock(&PACKAGE).shown;
        if shown.len() < MOST_SHOWN {
            shown.entry(state.words()).or_insert(Shown::State);
        }
    }
}

/// The state that `seed` gives a stream. It is `None` if a replication is on, and the seed is known
/// not to have come from it.
pub(crate) fn state_for(seed: Mrg32k3a) -> Option<Mrg32k3a> {
    if replication::current() == 0 {
        return Some(seed);
    }
    let package = lock(&PACKAGE);
    package
        .place_of(seed)
        .or((package.shown.len() >= MOST_SHOWN).then_some(seed))
}

pub(super) fn snapshot() -> Package {
    lock(&PACKAGE).clone()
}

/// The seeds that have been shown already stay good, since the program may still hold them.
pub(super) fn restore(mut restored: Package, created: u64) {
    let mut package = lock(&PACKAGE);
    restored.shown.append(&mut package.shown);
    *package = restored;
    CREATED.set(created);
}

pub(super) fn restart() {
    let mut package = lock(&PACKAGE);
    package.next = None;
    package.shown.clear();
}
