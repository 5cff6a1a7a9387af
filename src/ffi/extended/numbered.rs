//! Numbered streams, GPSS style.

use std::ffi::{c_char, c_int};

use super::streams::simrng_usage;
use crate::error::Error;
use crate::ffi::runtime::guard::{or_exit, status};
use crate::ffi::runtime::messages::{Topic, warn, warn_of_spec};
use crate::ffi::runtime::pointers::{fill_array, output, text};
use crate::ffi::runtime::process::warn_of_literal_seed;
use crate::ffi::runtime::tuning::is_single_threaded;
use crate::generators::Generator;
use crate::streams::numbered::{Stream, buffered_uniform};
use crate::streams::table::Table;

/// Makes numbered stream `j`, 0 to 1000000, the generator that `spec` names. Until then it is
/// "mrg32k3a(stream=j)", or in a replication that replication's own stream j.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rn_define(j: c_int, spec: *const c_char) -> c_int {
    const FUNCTION: &str = "simrng_rn_define";
    status(FUNCTION, || {
        let stream = Stream::new(j)?;
        // SAFETY: the contract.
        let generator: Generator = unsafe { text("spec", spec) }?.parse()?;
        warn_of_spec(FUNCTION, generator.warnings());
        warn_of_literal_seed(FUNCTION);
        stream.define(generator);
        Ok(())
    })
}

/// Returns the next uniform of numbered stream `j`, in [0, 1).
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn(j: c_int) -> f64 {
    buffered_uniform(j, is_single_threaded()).unwrap_or_else(|| unbuffered_uniform(j))
}

/// `extern "C"`, which cannot unwind, so that the quick path can end in a jump to it.
#[inline(never)]
extern "C" fn unbuffered_uniform(j: c_int) -> f64 {
    or_exit("simrng_rn", f64::NAN, || Ok(Stream::new(j)?.draw()))
}

/// Stores in `out` what `n` calls of `simrng_rn(j)` would return, and moves the stream as they would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rn_fill(j: c_int, out: *mut f64, n: usize) -> c_int {
    status("simrng_rn_fill", || {
        let stream = Stream::new(j)?;
        // SAFETY: the contract.
        unsafe { fill_array(out, n, |out| stream.fill(out)) }
    })
}

/// Returns 0 to 999, as GPSS's RNj does: the first three decimals of the next uniform. It is a
/// draw, not a status; if it fails without ending the program, it returns -1.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_999(j: c_int) -> c_int {
    or_exit("simrng_rn_999", -1, || {
        Ok((next_uniform(Stream::new(j)?) * 1000.0) as c_int)
    })
}

#[inline]
pub(super) fn next_uniform(stream: Stream) -> f64 {
    buffered_uniform(stream.number() as c_int, is_single_threaded())
        .unwrap_or_else(|| stream.draw())
}

/// Starts stream `j` again from its spec with `seed=seed`, as GPSS's RMULT does. The seed may not
/// be negative, or one that spoils the generator.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_reseed(j: c_int, seed: i64) -> c_int {
    const FUNCTION: &str = "simrng_rn_reseed";
    status(FUNCTION, || {
        let seed = seed
            .try_into()
            .map_err(|_| Error::new(format!("seed {seed} is negative")))?;
        let stream = Stream::new(j)?;
        stream.reseed(seed)?;
        warn_of_spec(FUNCTION, &stream.warnings());
        warn_of_literal_seed(FUNCTION);
        Ok(())
    })
}

/// Moves stream `j` by `count` draws, as `simrng_jump` does.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_skip(j: c_int, count: i64) -> c_int {
    status("simrng_rn_skip", || Stream::new(j)?.skip(count))
}

/// Takes stream `j` to the start of its next substream. A host calls it for each stream between its
/// own replications. It warns if the stream has drawn more numbers than a substream holds. It fails
/// if the generator cannot jump, or if the stream holds no more substreams.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_next_substream(j: c_int) -> c_int {
    status("simrng_rn_next_substream", || {
        if let Some(warning) = Stream::new(j)?.next_substream()? {
            warn(Topic::OverrunSubstream, format_args!("{warning}"));
        }
        Ok(())
    })
}

/// Takes stream `j` back to where it was last defined or reseeded, or else to its first number.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_reset(j: c_int) -> c_int {
    status("simrng_rn_reset", || Stream::new(j)?.reset())
}

/// Stores the usage so far of stream `j`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rn_usage(j: c_int, out: *mut simrng_usage) -> c_int {
    let usage = || Ok(simrng_usage::new(Stream::new(j)?.usage(), false));
    // SAFETY: the contract.
    status("simrng_rn_usage", || unsafe { output("out", out, usage) })
}
