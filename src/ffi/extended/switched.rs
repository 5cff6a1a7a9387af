//! What only the programs that `simrng build` has switched call. It is in no header.

use std::ffi::c_char;

use crate::ffi::runtime::pointers::c_string;
use crate::streams::record;

/// A program calls this at its start for each generator that the build saw and could not switch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_build_saw(generator: *const c_char) {
    // SAFETY: the contract.
    if let Some(name) = unsafe { c_string(generator) } {
        record::write([[b"saw ", name.to_bytes()].concat()]);
    }
}
