//! RngStreams' package seed, and the MRG32k3a states that a replication has shown to the program.

use std::collections::BTreeSet;
use std::sync::Mutex;

use super::locks::{Lock, lock};
use super::replication;
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::STREAM_LOG2;

/// The most stream states remembered. Package seeds are remembered without limit: they change only
/// when the program creates a stream or sets one, and forgetting one would change its numbers.
const MOST_SHOWN: usize = 1 << 18;

#[derive(Clone, Copy)]
pub(super) struct Package {
    /// The seed that the program chose, before a replication moved it.
    pub chosen: Mrg32k3a,
    /// The start of the next stream, once it has been needed.
    pub next: Option<Mrg32k3a>,
    pub created: u64,
}

struct Shared {
    package: Package,
    /// States that already belong to this replication, and so stand for themselves as seeds.
    shown: BTreeSet<[u32; 6]>,
}

static SHARED: Mutex<Shared> = Mutex::new(Shared {
    package: Package::NEW,
    shown: BTreeSet::new(),
});

pub(super) fn only_lock() -> &'static dyn Lock {
    &SHARED
}

impl Package {
    pub(super) const NEW: Self = Self {
        chosen: Mrg32k3a::DEFAULT,
        next: None,
        created: 0,
    };

    fn next(&mut self) -> &mut Mrg32k3a {
        self.next
            .get_or_insert_with(|| replication::package_seed(self.chosen))
    }
}

/// The start of a new stream.
pub(crate) fn create_stream() -> Mrg32k3a {
    let package = &mut lock(&SHARED).package;
    package.created = package.created.saturating_add(1);
    let start = *package.next();
    package.next = Some(start.leapt::<STREAM_LOG2>());
    start
}

pub(crate) fn seed() -> Mrg32k3a {
    let mut shared = lock(&SHARED);
    let next = *shared.package.next();
    if replication::current() != 0 {
        shared.shown.insert(next.words());
    }
    next
}

pub(crate) fn set_seed(seed: Mrg32k3a) {
    let Shared { package, shown } = &mut *lock(&SHARED);
    if shown.contains(&seed.words()) {
        package.next = Some(seed);
    } else {
        (package.chosen, package.next) = (seed, None);
    }
}

/// Notes that the program has read a stream's state.
pub(crate) fn show(state: Mrg32k3a) {
    if replication::current() != 0 {
        let shown = &mut lock(&SHARED).shown;
        if shown.len() < MOST_SHOWN {
            shown.insert(state.words());
        }
    }
}

/// Whether a replication is on, and `seed` is known not to have come from it.
pub(crate) fn is_foreign(seed: Mrg32k3a) -> bool {
    replication::current() != 0 && {
        let shown = &lock(&SHARED).shown;
        shown.len() < MOST_SHOWN && !shown.contains(&seed.words())
    }
}

pub(super) fn snapshot() -> Package {
    lock(&SHARED).package
}

pub(super) fn restore(package: Package) {
    lock(&SHARED).package = package;
}

pub(super) fn restart() {
    let mut shared = lock(&SHARED);
    shared.package.next = None;
    shared.shown.clear();
}
