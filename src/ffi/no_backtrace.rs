//! Keeps Rust's backtrace printer, a quarter of a megabyte, out of the C libraries.
//!
//! The printer is reached only through a callback that the standard library gives to the system's
//! `_Unwind_Backtrace`. With this stand-in, link-time optimisation sees that nothing calls it. A
//! panic still prints its message and place, and unwinds.

use std::ffi::{c_int, c_void};

// Hidden, so that the host program and its other libraries keep the real one.
std::arch::global_asm!(".hidden _Unwind_Backtrace");

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Backtrace(_callback: *const c_void, _argument: *mut c_void) -> c_int {
    const END_OF_STACK: c_int = 5;
    END_OF_STACK
}
