//! On macOS every call names the library that it goes to, so no library's calls are captured.
//! Copies of simrng do not find one another there.

use std::ffi::{CStr, c_void};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

pub fn is_loaded_code(function: *const c_void) -> bool {
    // SAFETY: `dladdr` only compares the address, and writes to a place of the right type.
    unsafe { libc::dladdr(function, MaybeUninit::uninit().as_mut_ptr()) != 0 }
}

pub fn claim_process() -> bool {
    false
}

pub fn another_copy_reports() -> bool {
    false
}

pub fn captured_call(_: &[&'static CStr]) -> Option<(String, &'static CStr)> {
    None
}

pub fn in_leading_copy(_: &CStr) -> Option<NonNull<c_void>> {
    None
}
