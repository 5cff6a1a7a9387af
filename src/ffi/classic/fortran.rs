//! Appendix 7A for Fortran 77: default INTEGERs by reference, and streams 1 to 100.

use std::ffi::c_int;

use super::lcgrand::{reseed, seed};
use crate::error::Error;
use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::pointers::null;
use crate::generators::families::lcgrand::LAST_STREAM;
use crate::streams::lcgrand::{Stream, quick_uniform};

/// `REAL FUNCTION RAND(ISTRM)`
#[unsafe(no_mangle)]
pub extern "C" fn rand_(istrm: Option<&c_int>) -> f32 {
    let quick = istrm
        .filter(|&&stream| stream != 0)
        .and_then(|&stream| quick_uniform(stream));
    quick.unwrap_or_else(|| checked_rand(istrm))
}

/// `SUBROUTINE RANDST(IZSET, ISTRM)`
#[unsafe(no_mangle)]
pub extern "C" fn randst_(izset: Option<&c_int>, istrm: Option<&c_int>) {
    or_exit("RANDST", (), || {
        reseed(
            "RANDST",
            stream(istrm)?,
            *izset.ok_or_else(|| null("IZSET"))?,
        )
    });
}

/// `INTEGER FUNCTION IRANDG(ISTRM)`
#[unsafe(no_mangle)]
pub extern "C" fn irandg_(istrm: Option<&c_int>) -> c_int {
    or_exit("IRANDG", -1, || Ok(seed("IRANDG", stream(istrm)?)))
}

#[inline(never)]
#[cold]
extern "C" fn checked_rand(istrm: Option<&c_int>) -> f32 {
    or_exit("RAND", f32::NAN, || Ok(stream(istrm)?.uniform()))
}

fn stream(istrm: Option<&c_int>) -> Result<Stream, Error> {
    let missing = || {
        Error::new(format!(
            "no stream was given; the valid range is 1 to {LAST_STREAM}"
        ))
    };
    let stream = *istrm.ok_or_else(missing)?;
    crate::streams::index(stream, 1, LAST_STREAM)?;
    Stream::new(stream)
}
