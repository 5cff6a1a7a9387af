//! Keeps the streams' locks from hanging a process that forks, or that handles a signal.

use std::any::Any;

use super::locks::{Lock, soon};
use super::replication::tokens;
use super::usage::seed_table;
use super::{lcgrand, mrand, numbered, package_seed};

/// Every lock, in the order in which they may be nested.
fn all() -> impl Iterator<Item = &'static dyn Lock> {
    numbered::locks().chain([
        &seed_table::CHANGES as &dyn Lock,
        tokens::only_lock(),
        package_seed::only_lock(),
    ])
}

/// Holds every lock until the result is dropped. A child forked meanwhile inherits no lock that
/// belongs to a thread it does not have.
#[cfg_attr(windows, allow(dead_code, reason = "Windows has no fork"))]
pub(crate) fn hold(callers_own: &'static dyn Lock) -> Vec<Box<dyn Any>> {
    all().chain([callers_own]).map(Lock::hold).collect()
}

/// Whether every stream is at rest, or soon will be. One is not if a signal handler has interrupted
/// a change to it.
pub(super) fn are_at_rest() -> bool {
    let mut lookaheads = lcgrand::Stream::all()
        .map(lcgrand::Stream::lookahead)
        .chain(mrand::Stream::all().map(mrand::Stream::lookahead));
    all().all(Lock::comes_free)
        && lookaheads.all(|lookahead| soon(|| (!lookahead.is_changing()).then_some(())).is_some())
}
