//! The library's first call, and a change of replication.

use std::sync::atomic::{
    AtomicBool,
    Ordering::{Acquire, Relaxed, Release},
};

use super::exit::HAS_BEEN_CALLED;
use super::messages::{Topic, warn};
use crate::error::Error;
use crate::generators::Mrg32k3a;
use crate::streams::replication::{self, choice};
use crate::streams::{package_seed, record};

static HAS_STARTED: AtomicBool = AtomicBool::new(false);

/// Reads the environment on the first call. A bad `SIMRNG_REPLICATION` fails every call.
#[inline]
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
        if record::is_wanted() {
            record::first_call(&std::env::current_exe().unwrap_or_default());
        }
        super::neighbours::at_first_call();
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

/// Says so if the program has set another replication than the one that it was started in.
pub(crate) fn warn_of_overridden_replication(function: &str) {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    let chosen = choice::from_environment().map_or(0, |chosen| chosen.number);
    if chosen != 0 && chosen != replication::current() && !HAS_WARNED.swap(true, Relaxed) {
        warn(
            Topic::OverriddenReplication,
            format_args!(
                "{function} replaces the replication that SIMRNG_REPLICATION chose. If every replication passes the same number, they all draw the same numbers from here on, and error bars are too narrow. For the program's own runs, call simrng_rn_next_substream for each numbered stream, or let the other streams go on from where they are"
            ),
        );
    }
}

pub(crate) fn announce_replication() {
    let number = replication::current();
    if number == 0 {
        return;
    }
    let chosen = choice::from_environment()
        .ok()
        .filter(|chosen| chosen.number == number)
        .unwrap_or_default();
    let remark = if chosen.is_in_array {
        "; every run in this task of the array job is the same replication"
    } else {
        ""
    };
    warn(
        Topic::Replication,
        format_args!(
            "replication {number} is on: the classic and numbered streams draw from its own block of MRG32k3a{remark}"
        ),
    );
    if let Some(doubt) = chosen.doubt {
        warn(
            Topic::RepeatedReplication,
            format_args!(
                "SIMRNG_REPLICATION=rank may repeat an earlier run's numbers: {doubt}. If the job runs the model more than once, give each run a number of its own with SIMRNG_REPLICATION=N, or let `simrng run` start the replications"
            ),
        );
    }
}

/// The state that a seed for a single stream of MRG32k3a stands for.
pub(crate) fn state_for_seed(function: &str, seed: Mrg32k3a) -> Mrg32k3a {
    package_seed::state_for(seed).unwrap_or_else(|| {
        warn_of_literal_seed(function);
        record::literal_start(
            || seed.words(),
            format_args!(
                "{function} takes its seed literally, and was given the same one in different replications. So that stream's numbers are identical in them, and the error bars are too narrow. Leave that call out in replications, or make its seed from simrng_seed()"
            ),
        );
        seed
    })
}

/// In a replication, says that a seed which it cannot move has been taken as it is. The record has
/// each such seed itself, and the command then warns only if it stays the same.
pub(crate) fn warn_of_literal_seed(function: &str) {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    if replication::current() != 0 && !record::is_wanted() && !HAS_WARNED.swap(true, Relaxed) {
        warn(
            Topic::LiteralSeed,
            format_args!(
                "{function} takes its seed literally, so if every replication passes the same one, that stream's numbers are identical in all of them, and error bars are too narrow. Leave that call out in replications"
            ),
        );
    }
}
