//! What only the programs that `simrng build` has switched call. It is in no header.
//!
//! The build puts small stand-ins between the program and its runtime's generators, and they ask here
//! what to do. A `generator` is a number from the list in `streams/runtime/`.

use std::ffi::{c_char, c_int};

use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::messages::{Topic, warn};
use crate::ffi::runtime::pointers::{array, c_string, null};
use crate::ffi::runtime::tuning::is_single_threaded;
use crate::streams::runtime::random_number::{self, MOST_WORDS, Tally};
use crate::streams::runtime::{Stream, quick_draw};
use crate::streams::table::Table;
use crate::streams::{record, replication};

/// A program calls this at its start for each generator that the build saw and could not switch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_build_saw(generator: *const c_char) {
    // SAFETY: the contract.
    if let Some(name) = unsafe { c_string(generator) } {
        record::write([[b"saw ", name.to_bytes()].concat()]);
    }
}

/// Returns 32 random bits in a replication. Outside one it returns -1, and the runtime must draw.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_build_draw(generator: c_int) -> i64 {
    match quick_draw(generator, is_single_threaded()) {
        Some(bits) => bits.map_or(-1, i64::from),
        None => checked_draw(generator),
    }
}

/// `extern "C"`, which cannot unwind, so that the quick path can end in a jump to it.
#[inline(never)]
extern "C" fn checked_draw(generator: c_int) -> i64 {
    or_exit("rand", -1, || {
        Ok(Stream::new(generator)?.draw().map_or(-1, i64::from))
    })
}

/// Takes a seed below 2^49 in a replication, and returns 1. Outside one it returns 0, and the
/// runtime must take it.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_build_seed(generator: c_int, seed: u64) -> c_int {
    or_exit("srand", 0, || {
        let stream = Stream::new(generator)?;
        if stream.count_seed(seed) {
            warn_of_seed_in_loop(stream.label().0);
        }
        let is_replication = replication::current() != 0;
        if is_replication {
            stream.reseed(seed)?;
        }
        Ok(is_replication.into())
    })
}

/// In a replication, returns 48 bits that resume the generator when `seed48` is given them. Outside
/// one it returns -1.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_build_token(generator: c_int) -> i64 {
    or_exit("seed48", -1, || match replication::current() {
        0 => Ok(-1),
        _ => Ok(Stream::new(generator)?.token() as i64),
    })
}

/// Returns the tally in which this thread counts its draws from `RANDOM_NUMBER`. In a replication it
/// first calls `put` with a seed, if the runtime has none yet or the program `wants_new_seed`.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_build_random_number_prepare(
    wants_new_seed: c_int,
    put: Option<extern "C" fn(&[u32; MOST_WORDS])>,
) -> Option<&'static Tally> {
    or_exit("RANDOM_NUMBER", None, || {
        let put = put.ok_or_else(|| null("put"))?;
        Ok(Some(random_number::prepare(wants_new_seed != 0, |seed| {
            put(seed)
        })))
    })
}

/// Turns `n` words of a seed into the runtime's state if the program `is_putting` it, and else
/// turns the runtime's state into the seed that the program gets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_build_random_number_seed(
    words: *mut u32,
    n: usize,
    is_putting: c_int,
) {
    or_exit("RANDOM_SEED", (), || {
        // SAFETY: the contract.
        let words = unsafe { array(words, n) }.ok_or_else(|| null("the seed"))?;
        if is_putting == 0 {
            random_number::get(words);
        } else if random_number::put(words) {
            warn_of_seed_in_loop("RANDOM_NUMBER");
        }
        Ok(())
    });
}

fn warn_of_seed_in_loop(generator: &str) {
    warn(
        Topic::SeedInLoop,
        format_args!(
            "the program gives {generator} the same seed again and again, after only a few numbers each time, so it keeps getting the same few numbers. Seed it once, at the start of the program, and not inside a loop or a function that is called often"
        ),
    );
}
