//! Keeps the streams' locks from hanging a process that forks or exits.

use std::any::Any;
use std::time::{Duration, Instant};

use super::locks::Lock;

/// Every lock, in the order in which they may be nested.
fn all() -> impl Iterator<Item = &'static dyn Lock> {
    super::gpss::locks().chain(super::lcgrand::locks()).chain([
        super::replication::tokens::only_lock(),
        super::package_seed::only_lock(),
    ])
}

/// Holds every lock until the result is dropped. A child forked meanwhile inherits no lock that
/// belongs to a thread it does not have.
pub(crate) fn hold(callers_own: &'static dyn Lock) -> Vec<Box<dyn Any>> {
    all().chain([callers_own]).map(Lock::hold).collect()
}

/// Whether every lock comes free within a second. One never will if a signal handler has called
/// `exit` while its thread holds it.
pub(crate) fn come_free(callers_own: &'static dyn Lock) -> bool {
    let deadline = Instant::now() + Duration::from_secs(1);
    all().chain([callers_own]).all(|lock| {
        while !lock.is_free() {
            if Instant::now() > deadline {
                return false;
            }
            std::thread::yield_now();
        }
        true
    })
}
