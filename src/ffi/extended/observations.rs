//! Figures by name.

use std::ffi::{CStr, c_char};

use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::messages::{Topic, warn};
use crate::ffi::runtime::pointers::{c_string, null};
use crate::streams::observations;

/// Adds `value` to the series called `name`. Under `simrng run`, the series' mean is a figure with
/// that label; SIMRNG_REPORT shows it too. A name has 1 to 200 bytes, and there may be 1000 names.
/// Past those limits the value is left out, with a warning. A value that is NaN or infinite gives a
/// warning, and the series then has no mean. Checkpoints do not hold the series.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_observe(name: *const c_char, value: f64) {
    // SAFETY: the contract.
    unsafe { observe("simrng_observe", name, value, 1.0) }
}

/// As `simrng_observe`, for a value that held for some time, such as a queue's length. The series'
/// mean is then an average over time. `duration` is 0 to 1e100; any other spoils the mean, with a
/// warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_observe_for(name: *const c_char, value: f64, duration: f64) {
    // SAFETY: the contract.
    unsafe { observe("simrng_observe_for", name, value, duration) }
}

/// # Safety
/// `name` keeps the contract.
#[inline(always)]
unsafe fn observe(function: &str, name: *const c_char, value: f64, weight: f64) {
    // SAFETY: the caller's promise, and it is not NULL.
    let is_named =
        |known: &CStr| !name.is_null() && unsafe { libc::strcmp(name, known.as_ptr()) } == 0;
    if observations::add_quickly(name.addr(), is_named, value, weight).is_none() {
        // SAFETY: the caller's promise.
        look_up_and_observe(function, unsafe { c_string(name) }, value, weight);
    }
}

#[inline(never)]
fn look_up_and_observe(function: &str, name: Option<&CStr>, value: f64, weight: f64) {
    or_exit(function, (), || {
        if let Err(fault) = observations::add(name.ok_or_else(|| null("name"))?, value, weight) {
            warn(Topic::Observation, format_args!("{function}: {fault}"));
        }
        Ok(())
    });
}
