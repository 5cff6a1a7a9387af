//! The one way in from C for anything that can fail: no panic gets out, and no error goes unsaid.

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{messages, process, tuning};
use crate::error::Error;

/// The host may turn this off, to have a failed draw return in place of an exit.
pub(crate) static EXITS_ON_ERROR: AtomicBool = AtomicBool::new(true);

/// Runs `work`, and reports its error as coming from `function`. `Err` says if a handler took it.
#[inline]
fn attempt<T>(function: &str, work: impl FnOnce() -> Result<T, Error>) -> Result<T, bool> {
    tuning::forget_callers_floats();
    catch_unwind(AssertUnwindSafe(|| process::start().and_then(|()| work())))
        .unwrap_or_else(|_| Err(Error::new("internal error; please report it")))
        .map_err(|error| messages::error(function, &error))
}

/// For a function that returns a status: 0 on success and -1 on failure.
#[inline]
pub(crate) fn status(function: &str, work: impl FnOnce() -> Result<(), Error>) -> c_int {
    answer(function, || work().map(|()| 0))
}

/// For a function that answers with a number that is not negative, or -1 on failure.
#[inline]
pub(crate) fn answer<T: From<i8>>(function: &str, work: impl FnOnce() -> Result<T, Error>) -> T {
    attempt(function, work).unwrap_or_else(|_| T::from(-1))
}

/// For a function whose caller checks nothing. An error ends the program, unless a message handler
/// has taken it or the host has turned exits off. Then the function returns `failed`.
#[inline]
pub(crate) fn or_exit<T>(function: &str, failed: T, work: impl FnOnce() -> Result<T, Error>) -> T {
    attempt(function, work).unwrap_or_else(|handled| {
        if !handled && EXITS_ON_ERROR.load(Relaxed) {
            // SAFETY: no lock is held here. C's `exit` also flushes the program's own output.
            unsafe { libc::exit(1) }
        }
        failed
    })
}
