//! How the streams take a lock, and how they wait for one that may never come free.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

/// No update leaves its data unusable part-way, so a poisoned lock is as good as any.
#[inline]
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Tries `attempt` until it succeeds, for up to a second. What a signal handler waits for may be in
/// the hands of the very code that it has interrupted, and then no wait is long enough.
pub(super) fn soon<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    attempt().or_else(|| {
        let deadline = Instant::now() + Duration::from_secs(1);
        let tries = std::iter::repeat_with(std::thread::yield_now);
        tries
            .take_while(|()| Instant::now() < deadline)
            .find_map(|()| attempt())
    })
}

/// As [`lock`], for code that a signal handler may run. It gives up as [`soon`] does.
pub(crate) fn lock_soon<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    soon(|| match mutex.try_lock() {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    })
}

/// A lock, whatever it guards.
pub(crate) trait Lock {
    fn hold(&'static self) -> Box<dyn Any>;
    fn comes_free(&self) -> bool;
}

impl<T> Lock for Mutex<T> {
    fn hold(&'static self) -> Box<dyn Any> {
        Box::new(lock(self))
    }

    fn comes_free(&self) -> bool {
        lock_soon(self).is_some()
    }
}
