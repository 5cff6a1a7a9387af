//! `lcgrand.h`

use std::ffi::{c_int, c_long};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::Error;
use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::messages::{Topic, warn};
use crate::math::mersenne31::P;
use crate::streams::lcgrand::Stream;
use crate::streams::lehmer::{self, Lehmer};
use crate::streams::replication::{self, tokens};
use crate::streams::table::Table;

/// Returns the next number of `stream`, which is 0 to 100: an odd multiple of 2^-24 in (0, 1).
#[unsafe(no_mangle)]
pub extern "C" fn lcgrand(stream: c_int) -> f32 {
    Stream::classic_draw(stream).unwrap_or_else(|| replica_uniform(stream))
}

/// `lcgrand`, for programs that declare it to return a double. Compile those with
/// -DSIMRNG_LCGRAND_DOUBLE, which gives this function the name `lcgrand`.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_lcgrand_double(stream: c_int) -> f64 {
    Stream::classic_draw(stream).map_or_else(|| replica_double(stream), f64::from)
}

/// Sets the seed of `stream` to `zset`, which should be 1 to 2147483646. Any other acts as its
/// remainder modulo 2147483647, with a warning; a remainder of 0 gives 2^-24 for ever.
#[unsafe(no_mangle)]
#[allow(
    clippy::useless_conversion,
    reason = "a long has 32 bits on some platforms"
)]
pub extern "C" fn lcgrandst(zset: c_long, stream: c_int) {
    or_exit("lcgrandst", (), || {
        reseed("lcgrandst", Stream::new(stream)?, zset.into())
    });
}

/// Returns the seed that, given to `lcgrandst`, resumes `stream` from where it is now.
/// If it fails without ending the program, it returns -1.
#[unsafe(no_mangle)]
pub extern "C" fn lcgrandgt(stream: c_int) -> c_long {
    or_exit("lcgrandgt", -1, || {
        Ok(seed("lcgrandgt", Stream::new(stream)?))
    })
}

// These are `extern "C"`, which cannot unwind, so that each quicker path can end in a jump to the next.
#[inline(never)]
extern "C" fn replica_uniform(stream: c_int) -> f32 {
    Stream::buffered_draw(stream).unwrap_or_else(|| checked_uniform(stream))
}

#[inline(never)]
extern "C" fn replica_double(stream: c_int) -> f64 {
    Stream::buffered_draw(stream).map_or_else(|| checked_uniform(stream).into(), f64::from)
}

#[inline(never)]
extern "C" fn checked_uniform(stream: c_int) -> f32 {
    or_exit("lcgrand", f32::NAN, || Ok(Stream::new(stream)?.draw()))
}

#[inline(always)] // Reseeding must cost little more than the call.
pub(crate) fn reseed(function: &str, stream: Stream, seed: i64) -> Result<(), Error> {
    if !(1..P.into()).contains(&seed) {
        warn_of_invalid_seed(function, stream, seed);
    }
    stream.reseed(seed)
}

#[cold]
fn warn_of_invalid_seed(function: &str, stream: Stream, seed: i64) {
    let (number, remainder) = (stream.number(), seed.rem_euclid(P.into()));
    let last = P - 1;
    // In a replication, 0 selects a sequence as any other seed does.
    if remainder == 0 && replication::current() == 0 {
        warn(
            Topic::ZeroLcgrandSeed,
            format_args!(
                "{function}: seed {seed} for stream {number} is a multiple of {P}, which makes the classic generator return 2^-24 for ever; valid seeds are 1 to {last}"
            ),
        );
    } else if remainder != seed {
        warn(
            Topic::UnreducedLcgrandSeed,
            format_args!(
                "{function}: seed {seed} for stream {number} is outside the valid range, 1 to {last}, and acts as {remainder}"
            ),
        );
    }
}

/// The stream's seed, or its remainder if it was given in a wider type than `T`.
pub(crate) fn seed<T: TryFrom<i64> + From<i32>>(
    function: &str,
    stream: lehmer::Stream<impl Lehmer>,
) -> T {
    let seed = stream.seed();
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    if tokens::are_past_limit() && !HAS_WARNED.load(Relaxed) {
        HAS_WARNED.store(true, Relaxed);
        warn(
            Topic::ForgottenTokens,
            format_args!(
                "{function}: this replication has read over {most} different seeds, or given {kept} large ones. From now on, only the first and the latest {kept} seeds that were read are sure to resume their streams, and a seed that is read may equal one that was given",
                most = tokens::MOST,
                kept = tokens::KEPT
            ),
        );
    }
    T::try_from(seed).unwrap_or_else(|_| T::from(seed.rem_euclid(P.into()) as i32))
}
