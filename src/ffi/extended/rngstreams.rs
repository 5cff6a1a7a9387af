//! What RngStreams lacks: direct access to a stream, and saving the whole struct.

use std::ffi::{CStr, c_char, c_int};

use crate::error::refuse;
use crate::ffi::classic::rngstream::{HANDLE, RngStream_InfoState, allocate};
use crate::ffi::runtime::guard::status;
use crate::ffi::runtime::pointers::{c_string, null, output, output_text, read_six, text};
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::{STREAM_LOG2, SUBSTREAM_LOG2};
use crate::streams::saved_rngstream::SavedRngStream;
use crate::streams::usage::report;
use crate::streams::{record, replication};

/// Creates an RngStream directly, and stores it in `*out`. It is the one that
/// `RngStream_CreateStream` would return after `stream` others, moved on to substream `substream`,
/// which is below 2^51. The package seed is neither read nor moved: `seed` stands for it, and is
/// six words, or NULL for the default. In a replication the stream is that replication's own, and
/// `stream` is below 2^31. `name` may be NULL. Free it with `RngStream_DeleteStream`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rngstream_new(
    name: *const c_char,
    seed: *const u32,
    stream: u64,
    substream: u64,
    out: *mut *mut RngStream_InfoState,
) -> c_int {
    const SUBSTREAMS_LOG2: u64 = STREAM_LOG2 - SUBSTREAM_LOG2;
    let create = || {
        if substream >> SUBSTREAMS_LOG2 != 0 {
            refuse!(
                "substream {substream} is outside the valid range, 0 to 2^{SUBSTREAMS_LOG2} - 1"
            );
        }
        let seed = match seed.is_null() {
            true => Mrg32k3a::DEFAULT,
            // SAFETY: the contract.
            false => Mrg32k3a::new(unsafe { read_six("seed", seed) }?.map(u64::from))?,
        };
        let start = seed.stream(replication::rngstream(stream)?, 0);
        let current = start.stream(0, substream);
        // SAFETY: the contract.
        allocate(unsafe { c_string(name) }, || {
            report::note_direct_rngstream();
            RngStream_InfoState::at(start, current, current)
        })
    };
    // SAFETY: the contract.
    status("simrng_rngstream_new", || unsafe {
        output("out", out, create)
    })
}

/// Stores in `*out` one line of text that holds every field of `g`: the three states, the flags and
/// the name. Free it with `simrng_free_text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rngstream_save(
    g: *const RngStream_InfoState,
    out: *mut *mut c_char,
) -> c_int {
    let save = || {
        // SAFETY: the contract.
        let g = unsafe { g.as_ref() }.ok_or_else(|| null(HANDLE))?;
        let saved = SavedRngStream {
            stream_start: Mrg32k3a::from_doubles("g->Ig", &g.Ig)?,
            substream_start: Mrg32k3a::from_doubles("g->Bg", &g.Bg)?,
            current: Mrg32k3a::from_doubles("g->Cg", &g.Cg)?,
            antithetic: g.Anti,
            increased_precision: g.IncPrec,
            // SAFETY: the contract covers the name.
            name: unsafe { c_string(g.name) }.map(CStr::to_owned),
        };
        Ok(saved.to_text())
    };
    // SAFETY: the contract.
    status("simrng_rngstream_save", || unsafe {
        output_text(out, save)
    })
}

/// Creates an RngStream from the text of `simrng_rngstream_save`, and stores it in `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_rngstream_restore(
    saved: *const c_char,
    out: *mut *mut RngStream_InfoState,
) -> c_int {
    let restore = || {
        // SAFETY: the contract.
        let saved = SavedRngStream::from_text(unsafe { text("saved", saved) }?)?;
        record::literal_start(
            || saved.current.words(),
            format_args!(
                "simrng_rngstream_restore was given the same state in different replications. So that stream's numbers are identical in them, and the error bars are too narrow. Create the stream in each replication"
            ),
        );
        allocate(saved.name.as_deref(), || RngStream_InfoState {
            Anti: saved.antithetic,
            IncPrec: saved.increased_precision,
            ..RngStream_InfoState::at(saved.stream_start, saved.substream_start, saved.current)
        })
    };
    // SAFETY: the contract.
    status("simrng_rngstream_restore", || unsafe {
        output("out", out, restore)
    })
}
