//! Prepared distributions.

use std::ffi::{c_char, c_int};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::handles::{HANDLE, drawing, simrng};
use super::variate_draws::{Costly, Kind};
use crate::error::{Error, refuse};
use crate::ffi::runtime::guard::{or_exit, status};
use crate::ffi::runtime::pointers::{borrow, fill_array, null, output, text};
use crate::ffi::runtime::tuning::is_single_threaded;
use crate::streams::numbered::Stream;
use crate::streams::numbered::variates::{Key, buffered_variate};
use crate::streams::table::Table;
use crate::variates::Distribution;

/// A distribution from `simrng_dist_new`. It never changes, so threads may share it.
#[allow(non_camel_case_types)]
pub struct simrng_dist {
    /// No other has this, whereas another may later have its address.
    serial: u64,
    distribution: Distribution,
}

impl simrng_dist {
    #[inline(always)]
    fn key(&self) -> Key {
        Key([Kind::Prepared as u64, self.serial, 0])
    }
}

const DISTRIBUTION: &str = "the distribution d";

static PREPARED: AtomicU64 = AtomicU64::new(0);

/// Prepares the distribution that `spec` names, such as "gamma(shape=2.5, scale=0.4)" or
/// "normal(mean=1, sd=2, min=0)", and stores it in `*out`. `simrng list --distributions` shows them
/// all. It fails if a parameter is outside its range, or if `min` and `max` keep no probability.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_dist_new(spec: *const c_char, out: *mut *mut simrng_dist) -> c_int {
    // SAFETY: the contract.
    status("simrng_dist_new", || unsafe {
        output("out", out, || {
            let distribution = text("spec", spec)?.parse()?;
            let serial = PREPARED.fetch_add(1, Relaxed);
            Ok(Box::into_raw(Box::new(simrng_dist {
                serial,
                distribution,
            })))
        })
    })
}

/// Frees a distribution. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_dist_free(d: *mut simrng_dist) {
    if !d.is_null() {
        // SAFETY: the contract; every distribution comes from `simrng_dist_new`.
        drop(unsafe { Box::from_raw(d) });
    }
}

/// Returns the variate of any uniform `u`, such as `lcgrand`'s. It is always finite. A `u` that is
/// not from 0 to 1 is an error in a draw.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_dist_quantile(d: *const simrng_dist, u: f64) -> f64 {
    // SAFETY: the contract.
    let d = unsafe { d.as_ref() };
    match d {
        Some(d) if (0.0..=1.0).contains(&u) => d.distribution.quantile(u),
        _ => or_exit("simrng_dist_quantile", f64::NAN, || {
            given(d)?;
            refuse!("u must be from 0 to 1, not {u:?}")
        }),
    }
}

/// Returns the variate of the next uniform of numbered stream `j`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rn_variate(j: c_int, d: *const simrng_dist) -> f64 {
    // SAFETY: the contract.
    let d = unsafe { d.as_ref() };
    d.and_then(|d| buffered_variate(j, d.key(), is_single_threaded()))
        .unwrap_or_else(|| unbuffered_variate(j, d))
}

/// `extern "C"`, which cannot unwind, so that the quick path can end in a jump to it.
#[inline(never)]
extern "C" fn unbuffered_variate(j: c_int, d: Option<&simrng_dist>) -> f64 {
    or_exit("simrng_rn_variate", f64::NAN, || {
        let (stream, d) = (Stream::new(j)?, d.ok_or_else(|| null(DISTRIBUTION))?);
        Ok(d.distribution.draw(stream, d.key()))
    })
}

/// Stores in `out` what `n` calls of `simrng_rn_variate(j, d)` would return, and moves the stream
/// as they would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rn_variate_fill(
    j: c_int,
    d: *const simrng_dist,
    out: *mut f64,
    n: usize,
) -> c_int {
    // SAFETY: the contract.
    status("simrng_rn_variate_fill", || unsafe {
        let (stream, d) = (Stream::new(j)?, given(d.as_ref())?);
        fill_array(out, n, |out| {
            d.fill_from(&mut |block| stream.fill(block), out)
        })
    })
}

/// Returns the variate of the next uniform of the generator `g`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_variate(g: *mut simrng, d: *const simrng_dist) -> f64 {
    // SAFETY: the contract.
    or_exit("simrng_variate", f64::NAN, || unsafe {
        let (g, d) = (borrow(HANDLE, g)?, given(d.as_ref())?);
        Ok(d.sample(g.0.drawing()))
    })
}

/// Stores in `out` what `n` calls of `simrng_variate(g, d)` would return, and moves `g` as they would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_variate_fill(
    g: *mut simrng,
    d: *const simrng_dist,
    out: *mut f64,
    n: usize,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        drawing("simrng_variate_fill", g, |g| {
            let d = given(d.as_ref())?;
            fill_array(out, n, |out| d.fill(g, out))
        })
    }
}

fn given(d: Option<&simrng_dist>) -> Result<&Distribution, Error> {
    d.map(|d| &d.distribution).ok_or_else(|| null(DISTRIBUTION))
}
