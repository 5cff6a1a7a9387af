//! `mrand.h`

use std::ffi::c_int;

use crate::error::Error;
use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::messages::{Topic, warn};
use crate::ffi::runtime::pointers::{output, read_six};
use crate::ffi::runtime::process::state_for_seed;
use crate::ffi::runtime::tuning::forget_callers_floats;
use crate::generators::Mrg32k3a;
use crate::streams::mrand::{Stream, buffered_uniform, stepped_uniform};
use crate::streams::table::Table;

/// Returns the next number of `stream`, which is 0 to 10000. It is never 0 or 1.
#[unsafe(no_mangle)]
pub extern "C" fn mrand(stream: c_int) -> f64 {
    buffered_uniform(stream).unwrap_or_else(|| unbuffered_uniform(stream))
}

/// Sets the state of `stream` from the six values at `seed`. The first three should be whole
/// numbers below 4294967087, the last three below 4294944443, and neither three all zero.
/// Other whole numbers below 2^32 are taken with a warning; anything else is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mrandst(seed: *mut f64, stream: c_int) {
    or_exit("mrandst", (), || {
        let stream = Stream::new(stream)?;
        // SAFETY: the contract.
        let seed = read_state("mrandst", "seed", &unsafe { read_six("seed", seed) }?)?;
        stream.reseed(state_for_seed("mrandst", seed))
    });
}

/// Stores the state of `stream` in the six values at `seed`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mrandgt(seed: *mut f64, stream: c_int) {
    let state = || Ok(Stream::new(stream)?.state().doubles());
    // SAFETY: the contract.
    or_exit("mrandgt", (), || unsafe {
        output("seed", seed.cast(), state)
    });
}

// These are `extern "C"`, which cannot unwind, so that each quicker path can end in a jump to the next.
#[inline(never)]
extern "C" fn unbuffered_uniform(stream: c_int) -> f64 {
    forget_callers_floats();
    stepped_uniform(stream).unwrap_or_else(|| checked_uniform(stream))
}

#[inline(never)]
extern "C" fn checked_uniform(stream: c_int) -> f64 {
    or_exit("mrand", f64::NAN, || Ok(Stream::new(stream)?.draw()))
}

/// Reads an MRG32k3a state that no classic call would have checked, warning if it is a mistake.
#[inline(always)] // Returning the state through memory would add a fifth to the time of a jump.
pub(crate) fn read_state(
    function: &str,
    name: &str,
    doubles: &[f64; 6],
) -> Result<Mrg32k3a, Error> {
    let state = Mrg32k3a::from_doubles(name, doubles)?;
    if !state.is_sound() {
        warn_of_mistake(function, name, state);
    }
    Ok(state)
}

#[cold]
fn warn_of_mistake(function: &str, name: &str, state: Mrg32k3a) {
    if let Err(mistake) = state.check(name) {
        let has_zero_triple = state.words().chunks(3).any(|triple| triple == [0; 3]);
        let topic = if has_zero_triple {
            Topic::ZeroTriple
        } else {
            Topic::UnreducedWord
        };
        warn(
            topic,
            format_args!("{function}: {mistake}; it is used as the original would use it"),
        );
    }
}
