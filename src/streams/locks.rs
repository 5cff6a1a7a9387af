//! How the streams take a lock.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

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
