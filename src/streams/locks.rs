//! Keeps the streams' locks from hanging a process that forks or exits.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

/// No update leaves its data unusable part-way, so a poisoned lock is as good as any.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A lock, whatever it guards.
pub(crate) trait Lock {
    fn hold(&'static self) -> Box<dyn Any>;
    fn is_free(&self) -> bool;
}

impl<T> Lock for Mutex<T> {
    fn hold(&'static self) -> Box<dyn Any> {
        Box::new(lock(self))
    }

    fn is_free(&self) -> bool {
        !matches!(self.try_lock(), Err(TryLockError::WouldBlock))
    }
}

/// Every lock, in the order in which they may be nested.
fn all() -> impl Iterator<Item = &'static dyn Lock> {
    super::gpss::locks().chain(super::lcgrand::locks()).chain([
        super::replication::tokens::only_lock(),
        super::package_seed::only_lock(),
    ])
}

/// Holds every lock until the result is dropped. A child forked meanwhile inherits no lock that
/// belongs to a thread it does not have.
pub(crate) fn hold_all(callers_own: &'static dyn Lock) -> Vec<Box<dyn Any>> {
    all().chain([callers_own]).map(Lock::hold).collect()
}

/// Whether every lock comes free within a second. One never will if a signal handler has called
/// `exit` while its thread holds it.
pub(crate) fn all_come_free(callers_own: &'static dyn Lock) -> bool {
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
