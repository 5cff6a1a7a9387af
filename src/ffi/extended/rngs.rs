//! Park and Geyer's `rngs.c`, under names of our own. `rngs.h` gives them the old ones.

use std::ffi::{CStr, c_int};

use crate::error::{Error, refuse};
use crate::ffi::classic::lcgrand::seed;
use crate::ffi::runtime::guard::{or_exit, status};
use crate::ffi::runtime::pointers::fill_array;
use crate::ffi::runtime::tuning::forget_callers_floats;
use crate::math::mersenne31::P;
use crate::streams::origins;
use crate::streams::replication::{self, tokens};
use crate::streams::rngs::{self, Stream};
use crate::streams::table::Table;

/// What the clock stands for in a replication.
const CLOCK_SEED: u32 = 987_654_319;

/// `Random()` of Park and Geyer's rngs.c: the next number of the selected stream, in (0, 1).
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rngs_random() -> f64 {
    forget_callers_floats();
    let stream = rngs::selected().number() as c_int;
    Stream::classic_draw(stream).unwrap_or_else(|| replica_draw(stream))
}

/// `PutSeed(x)`: sets the selected stream. A positive `x` is reduced modulo 2147483647, and a
/// negative one takes the clock. If that gives 0, it asks for a seed on standard input.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rngs_put_seed(x: i64) {
    or_exit("PutSeed", (), || {
        rngs::selected().reseed(seed_for(x)?.into())
    });
}

/// `GetSeed(&x)`: returns the seed that resumes the selected stream from where it is now. If it
/// fails without ending the program, it returns -1.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rngs_get_seed() -> i64 {
    or_exit("GetSeed", -1, || Ok(seed("GetSeed", rngs::selected())))
}

/// `PlantSeeds(x)`: sets stream 0 as `simrng_rngs_put_seed` would, and starts each of the other 255
/// streams 8367782 numbers after the one before. The selected stream stays selected.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rngs_plant_seeds(x: i64) {
    or_exit("PlantSeeds", (), || rngs::plant(seed_for(x)?));
}

/// `SelectStream(index)`: selects stream `index` modulo 256. If that is not stream 0 and no seeds
/// have been planted, it first plants 123456789.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rngs_select_stream(index: c_int) {
    rngs::select_quickly(index as u8).unwrap_or_else(|| plant_and_select(index as u8));
}

/// `TestRandom()`, without its message: returns 0 if the recurrence gives its check values, and -1 if
/// not. Like the original it leaves stream 1 selected, with the seeds planted from 1.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rngs_test() -> c_int {
    status("TestRandom", || {
        rngs::plant(1)?;
        rngs::select(1)?;
        match rngs::passes_its_test() {
            true => Ok(()),
            false => refuse!("the recurrence does not give its check values"),
        }
    })
}

/// Stores in `out` what `n` calls of `simrng_rngs_random` would return, and moves the selected
/// stream as they would.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rngs_fill(out: *mut f64, n: usize) -> c_int {
    // SAFETY: the contract.
    status("simrng_rngs_fill", || unsafe {
        fill_array(out, n, |out| rngs::selected().fill(out))
    })
}

// These are `extern "C"`, which cannot unwind, so that each quicker path can end in a jump to the next.
#[inline(never)]
extern "C" fn replica_draw(stream: c_int) -> f64 {
    Stream::buffered_draw(stream).unwrap_or_else(|| checked_draw())
}

#[inline(never)]
extern "C" fn checked_draw() -> f64 {
    or_exit("Random", f64::NAN, || Ok(rngs::selected().draw()))
}

#[inline(never)]
extern "C" fn plant_and_select(stream: u8) {
    or_exit("SelectStream", (), || rngs::select(stream));
}

/// The seed, from 1 to 2³¹ − 2, that the program means by `x`.
fn seed_for(x: i64) -> Result<u32, Error> {
    let is_replication = replication::current() != 0;
    let seed = match u64::try_from(x) {
        Err(_) if is_replication => return Ok(CLOCK_SEED),
        Err(_) => origins::now(),
        Ok(seed) if is_replication && !tokens::is_token(seed) && origins::is_clock(seed) => {
            return Ok(CLOCK_SEED);
        }
        Ok(seed) => seed,
    };
    match (seed % u64::from(P)) as u32 {
        0 => ask_for_seed(),
        seed => Ok(seed),
    }
}

/// It uses C's own streams, which the program may be using too.
fn ask_for_seed() -> Result<u32, Error> {
    let say = |text: &CStr| {
        // SAFETY: the format takes one C string.
        unsafe { libc::printf(c"%s".as_ptr(), text.as_ptr()) }
    };
    loop {
        say(c"\nType a seed, from 1 to 2147483646: ");
        let mut seed: libc::c_longlong = 0;
        // SAFETY: the format stores one long long.
        if unsafe { libc::scanf(c"%lld".as_ptr(), &raw mut seed) } != 1 {
            refuse!("a seed of 0 asks for a seed on standard input, which has no number to read");
        }
        match u32::try_from(seed) {
            Ok(seed @ 1..P) => return Ok(seed),
            _ => _ = say(c"\nThat seed is out of range.\n"),
        }
    }
}
