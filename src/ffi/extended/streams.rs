//! Overlaps, usage, replications and checkpoints.

use std::ffi::{c_char, c_int};

use crate::error::{Error, refuse};
use crate::ffi::runtime::guard::{answer, or_exit, status};
use crate::ffi::runtime::messages::{Topic, warn};
use crate::ffi::runtime::pointers::{self, output};
use crate::ffi::runtime::process;
use crate::ffi::runtime::{self, exit, report_file};
use crate::streams::checkpoint::Checkpoint;
use crate::streams::replication::{self, choice};
use crate::streams::table::Table;
use crate::streams::usage::Usage;
use crate::streams::usage::report;
use crate::streams::{lcgrand, mrand, seeds, tables};

/// What one numbered stream has been used for: a row of the report.
#[repr(C)]
#[allow(non_camel_case_types)]
pub struct simrng_usage {
    /// Numbers drawn, singly or in fills.
    pub draws: i64,
    /// Times that the program has set the seed.
    pub reseeds: i64,
    /// Draws left before it meets another stream's numbers or its own; -1 if there is no figure.
    pub headroom: i64,
    /// Numbers that another stream also returned, other than by design. For `lcgrand` only.
    pub overlap: i64,
    /// Numbers that it returned twice by accident: after going round the whole period, or after it
    /// was given a seed too close to an earlier one. For `lcgrand` only.
    pub repeated: i64,
    /// 1 if there were too many seeds to follow, so that there may be more overlap than is shown.
    pub approximate: i64,
}

impl simrng_usage {
    pub(super) fn new(usage: Usage, is_approximate: bool) -> Self {
        let count = |count: u64| count.try_into().unwrap_or(i64::MAX);
        Self {
            draws: count(usage.draws),
            reseeds: count(usage.reseeds),
            headroom: usage.headroom.map_or(-1, count),
            overlap: count(usage.overlap),
            repeated: count(usage.wrapped.saturating_add(usage.reused)),
            approximate: is_approximate.into(),
        }
    }
}

/// Stores the usage so far of a stream of `lcgrand`, 0 to 100, Fortran's `RAND` included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_lcgrand_usage(stream: c_int, out: *mut simrng_usage) -> c_int {
    let usage = || {
        let (stream, overlaps) = (
            lcgrand::Stream::new(stream)?,
            lcgrand::Stream::find_overlaps(),
        );
        Ok(simrng_usage::new(
            overlaps.usage[stream.number()],
            overlaps.is_approximate,
        ))
    };
    // SAFETY: the contract.
    status("simrng_lcgrand_usage", || unsafe {
        output("out", out, usage)
    })
}

/// Stores the usage so far of a stream of `mrand`, 0 to 10000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_mrand_usage(stream: c_int, out: *mut simrng_usage) -> c_int {
    let usage = || {
        Ok(simrng_usage::new(
            mrand::Stream::new(stream)?.usage(),
            false,
        ))
    };
    // SAFETY: the contract.
    status("simrng_mrand_usage", || unsafe {
        output("out", out, usage)
    })
}

/// Stores how many numbers two different streams of `lcgrand` have both returned, other than by design.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_lcgrand_overlap(
    stream1: c_int,
    stream2: c_int,
    out: *mut i64,
) -> c_int {
    let shared = || {
        let (a, b) = (
            lcgrand::Stream::new(stream1)?.number(),
            lcgrand::Stream::new(stream2)?.number(),
        );
        if a == b {
            refuse!("both streams are {a}; they must differ");
        }
        Ok(lcgrand::Stream::find_overlaps()
            .pairs
            .get(&(a.min(b), a.max(b)))
            .map_or(0, |&shared| shared as i64))
    };
    // SAFETY: the contract.
    status("simrng_lcgrand_overlap", || unsafe {
        output("out", out, shared)
    })
}

/// Gives the overlap warning now, if there is cause for it, and not at exit. Returns 1 if there is
/// and 0 if there is not.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_check_overlap() -> c_int {
    answer("simrng_check_overlap", || {
        Ok(exit::warn_of_overlap(&tables::accounts(), false).into())
    })
}

/// Writes the report that SIMRNG_REPORT asks for, now: to the file `path`, or `stderr` if it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_report(path: *const c_char) -> c_int {
    status("simrng_report", || {
        let report = report::report(&tables::accounts());
        if path.is_null() {
            runtime::output::print(&report.text);
            return Ok(());
        }
        // SAFETY: the contract.
        report_file::write(unsafe { pointers::path(path) }?, &report)
    })
}

/// Starts replication `r`, 1 to 4000000000, as SIMRNG_REPLICATION=r would have; 0 is an ordinary
/// run. The streams of `lcgrand` and `mrand`, the undefined numbered streams and the package seed
/// go to their starts in it. Existing RngStreams and handles stay where they are. No other thread
/// should be drawing.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_set_replication(r: i64) -> c_int {
    const FUNCTION: &str = "simrng_set_replication";
    let checked = choice::check(r);
    if let Ok(number) = checked {
        process::change_replication(|| tables::restart(number));
    }
    status(FUNCTION, || {
        checked.map(|_| process::warn_of_overridden_replication(FUNCTION))
    })
}

/// Returns the replication, or 0 in an ordinary run, or -1 if SIMRNG_REPLICATION is not valid.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_replication() -> i64 {
    answer("simrng_replication", || Ok(replication::current().into()))
}

/// Returns a seed, 1 to 2147483646, for a generator that simrng cannot move, such as std::mt19937.
/// Each call gives a new one, and a replication gives the same ones whenever it is run. The first
/// differs between any two replications below 2147483646. Different seeds do not prove that the
/// generator's numbers will not overlap. If it fails without ending the program, it returns -1.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_seed() -> i32 {
    or_exit("simrng_seed", -1, || Ok(seeds::Stream.draw()))
}

/// Saves every stream of `lcgrand` and `mrand`, the numbered streams, the account of their use, the
/// package seed, the place of `simrng_seed` and the replication, as text. The file `path` is
/// replaced whole or not at all. RngStreams and handles are yours to save. No other thread should
/// be drawing.
///
/// Under SIMRNG_REPLICATION=rank, many processes may pass one `path`. If another has taken it, this
/// one uses `path.r`, where r is its replication, and `simrng_checkpoint_restore` looks there too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_checkpoint_save(path: *const c_char) -> c_int {
    status("simrng_checkpoint_save", || {
        // SAFETY: the contract.
        let (path, checkpoint) = (unsafe { pointers::path(path) }?, Checkpoint::now()?);
        runtime::output::to_file(path, || checkpoint.save(path))
            .map_err(|cause| Error::new(format!("cannot save {}: {cause}", path.display())))
    })
}

/// Restores all that `simrng_checkpoint_save` saved, on any platform and in any later release.
/// A file that is damaged, cut short or from a newer format is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simrng_checkpoint_restore(path: *const c_char) -> c_int {
    const FUNCTION: &str = "simrng_checkpoint_restore";
    status(FUNCTION, || {
        // SAFETY: the contract.
        let checkpoint = Checkpoint::open(unsafe { pointers::path(path) }?)?;
        let (before, after) = (replication::current(), checkpoint.replication);
        checkpoint.restore();
        if before != after {
            if before != 0 {
                let saved_in = if after == 0 {
                    "an ordinary run".to_owned()
                } else {
                    format!("replication {after}")
                };
                warn(
                    Topic::ChangedReplication,
                    format_args!(
                        "{FUNCTION}: the checkpoint is from {saved_in}, which takes the place of replication {before}, so all runs that restore it get the same numbers. To branch from a shared warm-up, call simrng_set_replication({before}) after restoring; simrng_replication() returns that number until you restore"
                    ),
                );
            }
            process::announce_replication();
        }
        Ok(())
    })
}
