//! The library's part in the life of the process: its first call, a fork, and the exit.

use std::path::Path;
use std::sync::atomic::{
    AtomicBool,
    Ordering::{Acquire, Relaxed, Release},
};

use super::hooks;
use super::messages::{self, HANDLER, Topic, warn};
use crate::error::Error;
use crate::streams::usage::overlap::Overlaps;
use crate::streams::usage::report;
use crate::streams::{lcgrand, locks, replication};

static HAS_BEEN_CALLED: AtomicBool = AtomicBool::new(false);
static HAS_STARTED: AtomicBool = AtomicBool::new(false);
static REPORTS_AT_EXIT: AtomicBool = AtomicBool::new(true);

/// Reads the environment on the first call. A bad `SIMRNG_REPLICATION` fails every call.
#[inline(always)]
pub(crate) fn start() -> Result<(), Error> {
    if HAS_STARTED.load(Acquire) {
        Ok(())
    } else {
        start_now()
    }
}

#[cold]
fn start_now() -> Result<(), Error> {
    if !HAS_BEEN_CALLED.swap(true, Relaxed) {
        #[cfg(not(target_os = "linux"))]
        hooks::install();
    }
    replication::settle()?;
    if !HAS_STARTED.swap(true, Release) {
        if let Err(error) = crate::backend() {
            warn(Topic::Backend, format_args!("{error}"));
        }
        announce_replication();
    }
    Ok(())
}

/// Makes a change of replication, which overrides the environment even on the first call.
pub(crate) fn change_replication(change: impl FnOnce()) {
    change();
    if HAS_STARTED.load(Relaxed) {
        announce_replication();
    }
}

pub(crate) fn announce_replication() {
    let number = replication::current();
    if number != 0 {
        warn(
            Topic::Replication,
            format_args!(
                "replication {number} is on: the classic and numbered streams draw from its own block of MRG32k3a"
            ),
        );
    }
}

/// In a replication, says that a seed which it cannot move has been taken as it is.
pub(crate) fn warn_of_literal_seed(function: &str) {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    if replication::current() != 0 && !HAS_WARNED.swap(true, Relaxed) {
        warn(
            Topic::LiteralSeed,
            format_args!(
                "{function} takes its seed literally, so if every replication passes the same one, that stream's numbers are identical in all of them"
            ),
        );
    }
}

/// Returns whether there is cause for the warning. Exit repeats none that the program asked for.
pub(crate) fn warn_of_overlap(overlaps: &Overlaps, is_at_exit: bool) -> bool {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    let Some(warning) = report::warning(overlaps) else {
        return false;
    };
    if !(HAS_WARNED.swap(true, Relaxed) && is_at_exit) {
        warn(Topic::Overlap, format_args!("{warning}"));
    }
    true
}

pub(crate) fn write_report(path: &Path, report: &str) -> Result<(), Error> {
    std::fs::write(path, report).map_err(|error| {
        Error::new(format!(
            "cannot write the report to {}: {error}",
            path.display()
        ))
    })
}

/// For the `simrng` command, which has no numbered streams and must not overwrite a model's report.
#[cfg(feature = "cli")]
pub fn skip_exit_report() {
    REPORTS_AT_EXIT.store(false, Relaxed);
}

pub(crate) extern "C" fn at_exit() {
    if REPORTS_AT_EXIT.load(Relaxed) && locks::all_come_free(&HANDLER) {
        _ = std::panic::catch_unwind(report_at_exit);
    }
}

fn report_at_exit() {
    locks::lock(&HANDLER).take_if(|handler| !hooks::is_loaded_code(handler.function as _));
    if !HAS_BEEN_CALLED.load(Relaxed) && std::env::var_os("SIMRNG_REPLICATION").is_some() {
        warn(
            Topic::UnusedReplication,
            format_args!(
                "SIMRNG_REPLICATION had no effect, as the program never called simrng; it may still be using its own copy of the generator"
            ),
        );
    }
    let overlaps = Overlaps::now();
    warn_of_overlap(&overlaps, true);
    let setting = std::env::var_os("SIMRNG_REPORT").unwrap_or_default();
    match messages::yes_or_no(&setting) {
        Some(false) => {}
        Some(true) => messages::print(&report::report(&overlaps)),
        None => {
            let mut path = setting;
            if replication::is_by_rank() {
                path.push(format!(".{}", replication::current()));
            }
            let report = report::report(&overlaps);
            if let Err(error) = write_report(path.as_ref(), &report) {
                warn(Topic::ReportFile, format_args!("SIMRNG_REPORT: {error}"));
                messages::print(&report);
            }
        }
    }
    lcgrand::forget_history();
}
