//! Two adjustments to how the C libraries are linked. A Rust program gets neither.

use std::arch::global_asm;
use std::ffi::{c_int, c_void};

// The quickest draws start on a cache line: straddling one more costs a tenth of their time. Each
// function has a section of its own name, and the section's alignment becomes the function's.
global_asm!(
    ".irp function, lcgrand, simrng_lcgrand_double, rand_, simrng_uniform",
    r#".pushsection .text.\function, "ax""#,
    ".balign 64",
    ".popsection",
    ".endr",
);

// Hidden, so that the host program and its other libraries keep the real one.
global_asm!(".hidden _Unwind_Backtrace");

/// Keeps Rust's backtrace printer, a quarter of a megabyte, out of the libraries.
///
/// The printer is reached only through a callback that the standard library gives to this system
/// function. With this stand-in, link-time optimisation sees that nothing calls it. A panic still
/// prints its message and place, and unwinds.
#[unsafe(no_mangle)]
extern "C" fn _Unwind_Backtrace(_callback: *const c_void, _argument: *mut c_void) -> c_int {
    const END_OF_STACK: c_int = 5;
    END_OF_STACK
}
