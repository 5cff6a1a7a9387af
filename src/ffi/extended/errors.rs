//! Errors, the message handler and the version.

use std::ffi::{c_char, c_int, c_void};

use std::sync::atomic::Ordering::Relaxed;

use crate::ffi::runtime::guard::EXITS_ON_ERROR;
use crate::ffi::runtime::messages::{HANDLER, Handler, Level, last_error};
use crate::streams::locks::lock;

/// A message's level: something that the user asked for has taken effect.
pub const SIMRNG_NOTICE: c_int = 0;
/// A message's level: the call went ahead, but is probably a mistake.
pub const SIMRNG_WARNING: c_int = 1;
/// A message's level: the call failed, and changed nothing.
pub const SIMRNG_ERROR: c_int = 2;

const _: () = assert!(
    SIMRNG_NOTICE == Level::Notice as c_int
        && SIMRNG_WARNING == Level::Warning as c_int
        && SIMRNG_ERROR == Level::Error as c_int
);

/// Receives one message, with no final newline, on the thread that caused it. The text lasts until
/// the handler returns, which it must do: it may not throw or `longjmp`.
#[allow(non_camel_case_types)]
pub type simrng_message_handler =
    Option<unsafe extern "C" fn(level: c_int, message: *const c_char, context: *mut c_void)>;

/// Sends every message to `handler`, with `context`, in place of `stderr`; NULL undoes that. The
/// library then never exits: a draw that fails returns NaN and leaves the stream as it was.
///
/// The overlap warning comes after the program's exit handlers, so remove a handler that cannot be
/// called that late. One that an interpreter made at run time, such as a Python callback, is
/// removed for you; call `simrng_check_overlap` to have it receive the warning sooner.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_set_message_handler(
    handler: simrng_message_handler,
    context: *mut c_void,
) {
    *lock(&HANDLER) = handler.map(|function| Handler { function, context });
}

/// With 0, an error never ends the program: a draw that fails returns NaN and leaves the stream as
/// it was, and `simrng_last_error` says why. Messages still go to `stderr`. With any other value,
/// which is how the library starts, such an error calls exit(1). It applies to all threads.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_set_exit_on_error(on: c_int) {
    EXITS_ON_ERROR.store(on != 0, Relaxed);
}

/// Returns the message of this thread's latest error, or "" if it has had none. The text belongs
/// to the library, and lasts until the thread's next error.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_last_error() -> *const c_char {
    last_error()
}

/// Returns the version of the library that the program is running with, in the form of
/// SIMRNG_VERSION. The text belongs to the library.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
