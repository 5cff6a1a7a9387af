//! Appendix 7A for Fortran 77: default INTEGERs by reference, and streams 1 to 100.
//!
//! Many libraries have a `RAND` of their own. So a program that links the static library gets these
//! three names only if it needs them, and exports the routines as `simrng_fortran_rand` and so on.
//! A plug-in's `RAND` may then reach the shared library, which passes the call on to the program.

use std::ffi::{c_int, c_void};
use std::mem::transmute;
use std::ptr::NonNull;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::lcgrand::{reseed, seed};
use crate::error::Error;
use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::neighbours::{in_leading_copy, warn_of_captured_calls};
use crate::ffi::runtime::pointers::null;
use crate::generators::families::lcgrand::LAST_STREAM;
use crate::streams::lcgrand::Stream;
use crate::streams::table::{self, Table};

type Rand = extern "C" fn(Option<&c_int>) -> f32;
type Randst = extern "C" fn(Option<&c_int>, Option<&c_int>);
type Irandg = extern "C" fn(Option<&c_int>) -> c_int;

/// The routines of the copy of simrng that gets the process's other calls, if it is not this one.
static LEADER: LazyLock<Option<(Rand, Randst, Irandg)>> = LazyLock::new(|| {
    let rand = in_leading_copy(c"simrng_fortran_rand")?;
    let randst = in_leading_copy(c"simrng_fortran_randst")?;
    let irandg = in_leading_copy(c"simrng_fortran_irandg")?;
    // SAFETY: these are the three routines below, under their names in the static library.
    Some(unsafe {
        (
            transmute::<NonNull<c_void>, Rand>(rand),
            transmute::<NonNull<c_void>, Randst>(randst),
            transmute::<NonNull<c_void>, Irandg>(irandg),
        )
    })
});

/// `REAL FUNCTION RAND(ISTRM)`
#[unsafe(no_mangle)]
pub extern "C" fn rand_(istrm: Option<&c_int>) -> f32 {
    plausible(istrm)
        .and_then(Stream::classic_draw)
        .unwrap_or_else(|| replica_rand(istrm))
}

/// `SUBROUTINE RANDST(IZSET, ISTRM)`
#[unsafe(no_mangle)]
pub extern "C" fn randst_(izset: Option<&c_int>, istrm: Option<&c_int>) {
    if let Some((_, randst, _)) = *LEADER {
        return randst(izset, istrm);
    }
    or_exit("RANDST", (), || {
        let (stream, seed) = (stream(istrm)?, *izset.ok_or_else(|| null("IZSET"))?);
        reseed("RANDST", stream, seed.into())
    });
}

/// `INTEGER FUNCTION IRANDG(ISTRM)`
#[unsafe(no_mangle)]
pub extern "C" fn irandg_(istrm: Option<&c_int>) -> c_int {
    if let Some((_, _, irandg)) = *LEADER {
        return irandg(istrm);
    }
    or_exit("IRANDG", -1, || Ok(seed("IRANDG", stream(istrm)?)))
}

/// The stream's number, unless it is one that C has and Fortran does not.
#[inline]
fn plausible(istrm: Option<&c_int>) -> Option<c_int> {
    istrm.copied().filter(|&stream| stream != 0)
}

// These are `extern "C"`, which cannot unwind, so that each quicker path can end in a jump to the next.
#[inline(never)]
extern "C" fn replica_rand(istrm: Option<&c_int>) -> f32 {
    plausible(istrm)
        .and_then(Stream::buffered_draw)
        .unwrap_or_else(|| checked_rand(istrm))
}

#[inline(never)]
extern "C" fn checked_rand(istrm: Option<&c_int>) -> f32 {
    if let Some((rand, _, _)) = *LEADER {
        return rand(istrm);
    }
    or_exit("RAND", f32::NAN, || Ok(stream(istrm)?.draw()))
}

fn stream(istrm: Option<&c_int>) -> Result<Stream, Error> {
    static HAS_LOOKED: AtomicBool = AtomicBool::new(false);
    if !HAS_LOOKED.load(Relaxed) {
        HAS_LOOKED.store(true, Relaxed);
        warn_of_captured_calls();
    }
    let missing = || {
        Error::new(format!(
            "no stream was given; the valid range is 1 to {LAST_STREAM}"
        ))
    };
    let stream = *istrm.ok_or_else(missing)?;
    table::index(stream, 1, LAST_STREAM)?;
    Stream::new(stream)
}
