//! `lcgrand.h`

use std::ffi::{c_int, c_long};

use crate::error::Error;
use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::messages::{Topic, warn};
use crate::math::mersenne31::P;
use crate::streams::lcgrand::{Stream, quick_replica_uniform, quick_uniform};
use crate::streams::replication::tokens;

/// Returns the next number of `stream`, which is 0 to 100: an odd multiple of 2^-24 in (0, 1).
#[unsafe(no_mangle)]
pub extern "C" fn lcgrand(stream: c_int) -> f32 {
    uniform(stream)
}

/// `lcgrand`, for programs that declare it to return a double. Compile those with
/// -DSIMRNG_LCGRAND_DOUBLE, which gives this function the name `lcgrand`.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_lcgrand_double(stream: c_int) -> f64 {
    uniform(stream).into()
}

/// Sets the seed of `stream` to `zset`, which should be 1 to 2147483646. Any other acts as its
/// remainder modulo 2147483647, with a warning; a remainder of 0 gives 2^-24 for ever.
#[unsafe(no_mangle)]
pub extern "C" fn lcgrandst(zset: c_long, stream: c_int) {
    or_exit("lcgrandst", (), || {
        reseed("lcgrandst", Stream::new(stream)?, zset)
    });
}

/// Returns the seed that, given to `lcgrandst`, resumes `stream` from where it is now.
/// If a message handler has taken an error, returns -1.
#[unsafe(no_mangle)]
pub extern "C" fn lcgrandgt(stream: c_int) -> c_long {
    or_exit("lcgrandgt", -1, || {
        Ok(seed("lcgrandgt", Stream::new(stream)?))
    })
}

#[inline]
fn uniform(stream: c_int) -> f32 {
    quick_uniform(stream).unwrap_or_else(|| replica_uniform(stream))
}

// These two are `extern "C"`, which cannot unwind, so that the quick path can end in a jump to them.
#[inline(never)]
#[cold]
extern "C" fn replica_uniform(stream: c_int) -> f32 {
    quick_replica_uniform(stream).unwrap_or_else(|| first_uniform(stream))
}

#[inline(never)]
#[cold]
extern "C" fn first_uniform(stream: c_int) -> f32 {
    or_exit("lcgrand", f32::NAN, || Ok(Stream::new(stream)?.uniform()))
}

pub(crate) fn reseed(function: &str, stream: Stream, seed: impl Into<i64>) -> Result<(), Error> {
    let seed = seed.into();
    let (number, remainder) = (stream.number(), seed.rem_euclid(P.into()));
    let last = P - 1;
    if remainder == 0 {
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
    stream.reseed(seed);
    Ok(())
}

/// The stream's seed, or its remainder if it was given in a wider type than `T`.
pub(crate) fn seed<T: TryFrom<i64> + From<i32>>(function: &str, stream: Stream) -> T {
    let seed = stream.seed();
    if tokens::has_begun_to_forget() {
        warn(
            Topic::ForgottenTokens,
            format_args!(
                "{function} has returned over {} different seeds in this replication; from now on only the first and the latest {} are sure to resume their streams",
                tokens::MOST,
                tokens::VOLUME
            ),
        );
    }
    T::try_from(seed).unwrap_or_else(|_| T::from(seed.rem_euclid(P.into()) as i32))
}
