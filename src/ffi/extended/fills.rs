//! Bulk draws from the classic streams.
//!
//! Each export deals with a short, ordinary fill itself, so that one costs no more than its single
//! calls would. The rest, errors included, goes to a function with a stack frame.

use std::ffi::{c_char, c_int};

use crate::ffi::classic::rngstream::{HANDLE, RngStream_InfoState, draw};
use crate::ffi::runtime::guard::status;
use crate::ffi::runtime::pointers::{array, borrow, fill_array};
use crate::ffi::runtime::process;
use crate::generators::families::mrg32k3a::fill::SHORTEST_FILL;
use crate::simd::Backend;
use crate::streams::table::Table;
use crate::streams::{lcgrand, mrand};

/// Stores in `out` what `n` calls of `lcgrand(stream)` would return, and moves the stream as they
/// would. Like every fill it takes any length and alignment, and a NULL `out` if `n` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_lcgrand_fill(stream: c_int, out: *mut f32, n: usize) -> c_int {
    // SAFETY: the contract.
    let filled = match unsafe { array(out, n) } {
        Some([only]) => lcgrand::Stream::classic_draw(stream).map(|u| *only = u),
        out => out.and_then(|out| lcgrand::Stream::classic_fill(stream, out)),
    };
    // SAFETY: the contract.
    filled.map_or_else(|| unsafe { fill_lcgrand(stream, out, n) }, |()| 0)
}

/// Stores in `out` what `n` calls of `mrand(stream)` would return, and moves the stream as they
/// would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_mrand_fill(stream: c_int, out: *mut f64, n: usize) -> c_int {
    // SAFETY: the contract.
    if let Some([only]) = unsafe { array(out, n) }
        && let Some(u) = mrand::buffered_uniform(stream)
    {
        *only = u;
        return 0;
    }
    // SAFETY: the contract.
    unsafe { fill_mrand(stream, out, n) }
}

/// Stores in `out` what `n` calls of `RngStream_RandU01(g)` would return, antithetic or with
/// increased precision as `g` is, and moves the stream as they would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rngstream_fill(
    g: *mut RngStream_InfoState,
    out: *mut f64,
    n: usize,
) -> c_int {
    // SAFETY: the contract.
    let done = match unsafe { (g.as_mut(), array(out, n)) } {
        (Some(g), Some(out)) if n < SHORTEST_FILL / 2 => draw::fill_few(g, out),
        _ => 0,
    };
    if n > 0 && done == n {
        0
    } else {
        // SAFETY: the contract, and `done` is at most `n`.
        unsafe { fill_rngstream(g, out.add(done), n - done) }
    }
}

/// Returns the name of the kernels that fills use: "avx512", "avx2", "neon" or "portable". All give
/// the same numbers. The environment variable SIMRNG_BACKEND forces one.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_backend() -> *const c_char {
    // For its warning about SIMRNG_BACKEND; an error concerns other calls, which will report it.
    _ = process::start();
    Backend::in_use().c_name().as_ptr()
}

#[inline(never)]
unsafe extern "C" fn fill_lcgrand(stream: c_int, out: *mut f32, n: usize) -> c_int {
    status("simrng_lcgrand_fill", || {
        let stream = lcgrand::Stream::new(stream)?;
        // SAFETY: the contract.
        unsafe { fill_array(out, n, |out| stream.fill(out)) }
    })
}

#[inline(never)]
unsafe extern "C" fn fill_mrand(stream: c_int, out: *mut f64, n: usize) -> c_int {
    status("simrng_mrand_fill", || {
        let stream = mrand::Stream::new(stream)?;
        // SAFETY: the contract.
        unsafe { fill_array(out, n, |out| stream.fill(out)) }
    })
}

#[inline(never)]
unsafe extern "C" fn fill_rngstream(g: *mut RngStream_InfoState, out: *mut f64, n: usize) -> c_int {
    const FUNCTION: &str = "simrng_rngstream_fill";
    status(FUNCTION, || {
        // SAFETY: the contract.
        let g = unsafe { borrow(HANDLE, g) }?;
        let (mode, mut generator) = (g.mode(), g.current(FUNCTION)?);
        // SAFETY: the contract.
        unsafe { fill_array(out, n, |out| mode.fill(&mut generator, out)) }?;
        g.store_current(generator.doubles());
        Ok(())
    })
}
