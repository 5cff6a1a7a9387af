//! What `simrng_gsl.h` calls. Each function returns 0 on success and -1 on failure.

use std::ffi::c_int;

use super::handles::{HANDLE, simrng};
use super::state_copies::StateCopy;
use crate::error::Error;
use crate::ffi::runtime::guard::status;
use crate::ffi::runtime::messages::warn_of_spec;
use crate::ffi::runtime::pointers::{borrow, null, output};
use crate::generators::{Generator, Mt19937};
use crate::streams::numbered;
use crate::streams::table::Table;

const _: () = assert!(size_of::<StateCopy>() == 512, "as simrng_gsl.h says");

/// Makes the bytes at `state` follow `g`, until `g` is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_gsl_attach(state: *mut StateCopy, g: *mut simrng) -> c_int {
    status("simrng_gsl_alloc", || {
        if g.is_null() {
            return Err(null(HANDLE));
        }
        // SAFETY: the contract; a handle's two fields are freed together.
        unsafe { borrow("state", state)?.attach(&raw mut (*g).0, &mut (*g).1) };
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_gsl_uniform(state: *mut StateCopy, out: *mut f64) -> c_int {
    // SAFETY: the contract.
    status("gsl_rng_uniform", || unsafe {
        output("out", out, || {
            borrow("state", state)?.with(true, |g| Ok(g.uniform()))
        })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_gsl_bits(state: *mut StateCopy, out: *mut i64) -> c_int {
    // SAFETY: the contract.
    status("gsl_rng_get", || unsafe {
        output("out", out, || {
            borrow("state", state)?.with(true, |g| g.integer(0, u32::MAX.into()))
        })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_gsl_seed(state: *mut StateCopy, seed: u64) -> c_int {
    const FUNCTION: &str = "gsl_rng_set";
    let reseed = |g: &mut Generator| reseed_with_any(g, seed).map(|()| g.warnings().to_vec());
    status(FUNCTION, || {
        // SAFETY: the contract.
        let warnings = unsafe { borrow("state", state) }?.with(false, reseed)?;
        warn_of_spec(FUNCTION, &warnings);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn simrng_gsl_rn_seed(j: c_int, seed: u64) -> c_int {
    status("gsl_rng_set", || {
        numbered::Stream::new(j)?.select_substream(seed)
    })
}

/// GSL takes any integer for a seed. Where the generator does not, 0 stands for its default seed,
/// and any other integer for a valid seed that is made from it.
fn reseed_with_any(generator: &mut Generator, seed: u64) -> Result<(), Error> {
    let Err(refusal) = generator.reseed(seed) else {
        return Ok(());
    };
    if seed == 0 && generator.reseed_by_default().is_ok() {
        return Ok(());
    }
    let mut source = Mt19937::from_key(&[seed as u32, (seed >> 32) as u32])?;
    // Odd seeds suit more generators. Narrower ones are tried until one is in range.
    let mut candidates = (0..4 * 63).map(|i| (source.raw() << 32 | source.raw()) >> (i / 4) | 1);
    candidates
        .find_map(|candidate| generator.reseed(candidate).ok())
        .ok_or(refusal)
}
