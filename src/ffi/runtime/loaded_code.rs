//! Tells compiled functions from those that an interpreter made at run time.

use std::ffi::c_void;

/// Whether `function` is part of a loaded program or library. A callback that an interpreter
/// made is not, and would crash if it were called after the interpreter had shut down.
pub(crate) fn is_loaded_code(function: *const c_void) -> bool {
    #[cfg(unix)]
    // SAFETY: `dladdr` only compares the address, and writes to a place of the right type.
    return unsafe { libc::dladdr(function, std::mem::MaybeUninit::uninit().as_mut_ptr()) != 0 };
    #[cfg(not(unix))]
    {
        _ = function;
        false
    }
}
