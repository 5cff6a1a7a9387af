//! Any generator, behind a handle.

use std::ffi::{c_char, c_int};

use super::state_copies::Copies;
use super::watched::Watched;
use crate::error::{Error, refuse};
use crate::ffi::runtime::guard::{or_exit, status};
use crate::ffi::runtime::messages::warn_of_spec;
use crate::ffi::runtime::pointers::{borrow, fill_array, null, output, text};
use crate::ffi::runtime::tuning::forget_callers_floats;
use crate::generators::Generator;
use crate::streams::usage::report;
use crate::streams::{replication, table};

/// A generator, from `simrng_new`, `simrng_clone` or `simrng_restore`.
#[allow(non_camel_case_types)]
#[repr(align(128))]
pub struct simrng(pub(super) Watched, pub(super) Copies);

pub(super) const HANDLE: &str = "the generator g";

/// Creates the generator that `spec` names, such as "minstd" or "mrg32k3a(stream=7)", and stores it
/// in `*out`. A spec means the same in every replication, so a model that is run with
/// `simrng run` needs `simrng_new_for_replication`, or a seed from `simrng_seed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_new(spec: *const c_char, out: *mut *mut simrng) -> c_int {
    // SAFETY: the contract.
    unsafe {
        create("simrng_new", out, || {
            let spec = text("spec", spec)?;
            Ok(Watched::literal(spec.parse()?, || {
                format!("simrng_new(\"{spec:.80}\")")
            }))
        })
    }
}

/// Creates an MRG32k3a that follows the replication, and stores it in `*out`. `stream` is 0 to
/// 1000000. Each stream of each replication, and of an ordinary run, has numbers of its own, which
/// no numbered or classic stream shares. Its substreams and `simrng_seek` stay in that replication.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_new_for_replication(stream: c_int, out: *mut *mut simrng) -> c_int {
    const FUNCTION: &str = "simrng_new_for_replication";
    let generator = || {
        let (stream, seed) = (
            table::index(stream, 0, 1_000_000)?,
            replication::handle_seed(),
        );
        let generator = format!("mrg32k3a(seed={:?}, stream={stream})", seed.words()).parse()?;
        report::note_replication_handle();
        Ok(Watched::of_replication(generator, || {
            format!("{FUNCTION}({stream})")
        }))
    };
    // SAFETY: the contract.
    unsafe { create(FUNCTION, out, generator) }
}

/// Stores in `*out` an independent copy of `g`, which will give the same numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_clone(g: *const simrng, out: *mut *mut simrng) -> c_int {
    // SAFETY: the contract.
    status("simrng_clone", || unsafe {
        output("out", out, || {
            Ok(boxed(g.as_ref().ok_or_else(|| null(HANDLE))?.0.clone()))
        })
    })
}

/// Frees a generator. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_free(g: *mut simrng) {
    if !g.is_null() {
        // SAFETY: the contract; every handle comes from `boxed`.
        drop(unsafe { Box::from_raw(g) });
    }
}

/// Returns the next uniform, in [0, 1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_uniform(g: *mut simrng) -> f64 {
    forget_callers_floats();
    // SAFETY: the contract.
    match unsafe { g.as_mut() }.and_then(|g| g.0.under_way()) {
        Some(g) => g.uniform(),
        // SAFETY: the contract.
        None => unsafe { checked_uniform(g) },
    }
}

/// Stores the recurrence's next integer, from 0 to `simrng_raw_max`. It is never antithetic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_raw(g: *mut simrng, out: *mut u64) -> c_int {
    // SAFETY: the contract.
    unsafe { drawing("simrng_raw", g, |g| output("out", out, || Ok(g.raw()))) }
}

/// Stores the bound on `simrng_raw`'s integers: one less than the modulus.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_raw_max(g: *const simrng, out: *mut u64) -> c_int {
    // SAFETY: the contract.
    status("simrng_raw_max", || unsafe {
        output("out", out, || Ok((view(g)?.modulus() - 1) as u64))
    })
}

/// Stores an integer from `low` to `high`, both included and each equally likely. It may take more
/// than one draw. `low` may not exceed `high`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_integer(
    g: *mut simrng,
    low: i64,
    high: i64,
    out: *mut i64,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        drawing("simrng_integer", g, |g| {
            output("out", out, || g.integer(low, high))
        })
    }
}

/// Stores in `out` what `n` calls of `simrng_uniform` would return, and moves `g` as they would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_fill(g: *mut simrng, out: *mut f64, n: usize) -> c_int {
    // SAFETY: the contract.
    unsafe { drawing("simrng_fill", g, |g| fill_array(out, n, |out| g.fill(out))) }
}

/// If `on` is not zero, makes uniforms 1 - U, kept below 1, and mirrors integers in their range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_set_antithetic(g: *mut simrng, on: c_int) -> c_int {
    status("simrng_set_antithetic", || {
        // SAFETY: the contract.
        unsafe { borrow(HANDLE, g) }.map(|g| g.0.set_antithetic(on != 0))
    })
}

/// Starts again from stream 0 of the same spec, with `seed=seed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_reseed(g: *mut simrng, seed: u64) -> c_int {
    const FUNCTION: &str = "simrng_reseed";
    // SAFETY: the contract.
    unsafe {
        moving(FUNCTION, g, |g| {
            g.reseed(seed)
                .map(|()| warn_of_spec(FUNCTION, g.warnings()))
        })
    }
}

/// Moves by `count` draws, back if it is negative, in logarithmic time. The stream and substream
/// stay as they are. A generator that is not linear cannot jump, and fails at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_jump(g: *mut simrng, count: i64) -> c_int {
    // SAFETY: the contract.
    unsafe { moving("simrng_jump", g, |g| g.jump(count.into())) }
}

/// Jumps on by 2^`exponent` draws. The exponent is 0 to 4096.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_jump_pow2(g: *mut simrng, exponent: c_int) -> c_int {
    // SAFETY: the contract.
    unsafe { moving("simrng_jump_pow2", g, |g| g.jump_pow2(unsigned(exponent)?)) }
}

/// Jumps back by 2^`exponent` draws. The exponent is 0 to 4096.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_jump_back_pow2(g: *mut simrng, exponent: c_int) -> c_int {
    // SAFETY: the contract.
    unsafe {
        moving("simrng_jump_back_pow2", g, |g| {
            g.jump_back_pow2(unsigned(exponent)?)
        })
    }
}

/// Goes to the start of a substream of a stream, each counted from 0. It fails if the generator
/// cannot jump, or if its period does not hold that many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_seek(g: *mut simrng, stream: u64, substream: u64) -> c_int {
    // SAFETY: the contract.
    unsafe { moving("simrng_seek", g, |g| g.seek(stream, substream)) }
}

/// Stores the number of the current stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_stream(g: *const simrng, out: *mut u64) -> c_int {
    // SAFETY: the contract.
    status("simrng_stream", || unsafe {
        output("out", out, || Ok(view(g)?.stream()))
    })
}

/// Stores the number of the current substream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_substream(g: *const simrng, out: *mut u64) -> c_int {
    // SAFETY: the contract.
    status("simrng_substream", || unsafe {
        output("out", out, || Ok(view(g)?.substream()))
    })
}

/// Goes back to the start of the stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_reset_stream(g: *mut simrng) -> c_int {
    status("simrng_reset_stream", || {
        // SAFETY: the contract.
        unsafe { borrow(HANDLE, g) }.map(|g| g.0.moving().reset_stream())
    })
}

/// Goes back to the start of the substream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_reset_substream(g: *mut simrng) -> c_int {
    status("simrng_reset_substream", || {
        // SAFETY: the contract.
        unsafe { borrow(HANDLE, g) }.map(|g| g.0.moving().reset_substream())
    })
}

/// Goes to the start of the next substream. It fails if the stream holds no more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_next_substream(g: *mut simrng) -> c_int {
    // SAFETY: the contract.
    unsafe { moving("simrng_next_substream", g, Generator::next_substream) }
}

#[cold]
#[inline(never)]
unsafe extern "C" fn checked_uniform(g: *mut simrng) -> f64 {
    or_exit("simrng_uniform", f64::NAN, || {
        // SAFETY: the contract.
        Ok(unsafe { borrow(HANDLE, g) }?.0.drawing().uniform())
    })
}

fn boxed(generator: Watched) -> *mut simrng {
    report::note_own_generator();
    Box::into_raw(Box::new(simrng(generator, Copies::default())))
}

fn unsigned(exponent: c_int) -> Result<u32, Error> {
    match exponent.try_into() {
        Ok(exponent) => Ok(exponent),
        Err(_) => refuse!("the exponent is {exponent}; it may not be negative"),
    }
}

/// # Safety
/// `out` keeps the contract.
pub(super) unsafe fn create(
    function: &str,
    out: *mut *mut simrng,
    generator: impl FnOnce() -> Result<Watched, Error>,
) -> c_int {
    let handle = || {
        generator()
            .inspect(|g| warn_of_spec(function, g.get().warnings()))
            .map(boxed)
    };
    // SAFETY: the caller's promise.
    status(function, || unsafe { output("out", out, handle) })
}

/// # Safety
/// `g` keeps the contract.
pub(super) unsafe fn view<'a>(g: *const simrng) -> Result<&'a Generator, Error> {
    // SAFETY: the caller's promise.
    unsafe { g.as_ref() }
        .map(|g| g.0.get())
        .ok_or_else(|| null(HANDLE))
}

/// # Safety
/// `g` keeps the contract.
#[inline]
pub(super) unsafe fn drawing(
    function: &str,
    g: *mut simrng,
    work: impl FnOnce(&mut Generator) -> Result<(), Error>,
) -> c_int {
    // SAFETY: the caller's promise.
    status(function, || work(unsafe { borrow(HANDLE, g) }?.0.drawing()))
}

/// # Safety
/// `g` keeps the contract.
#[inline]
unsafe fn moving(
    function: &str,
    g: *mut simrng,
    work: impl FnOnce(&mut Generator) -> Result<(), Error>,
) -> c_int {
    // SAFETY: the caller's promise.
    status(function, || work(unsafe { borrow(HANDLE, g) }?.0.moving()))
}
