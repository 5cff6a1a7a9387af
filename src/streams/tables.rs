//! The list of the tables of streams, and what is done to all of them at once.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt::Arguments;

use super::fields::Fields;
use super::locks::{Lock, soon};
use super::replication::{self, tokens};
use super::table::Table;
use super::usage::report::Account;
use super::usage::seed_table;
use super::{lcgrand, mrand, numbered, observations, origins, package_seed, rngs, runtime, seeds};
use crate::error::Error;

/// In the order of the report and of a checkpoint.
const TABLES: &[AnyTable] = &[
    AnyTable::of::<lcgrand::Stream>(),
    AnyTable::of::<mrand::Stream>(),
    AnyTable::of::<numbered::Stream>(),
    AnyTable::of::<seeds::Stream>(),
    AnyTable::of::<rngs::Stream>(),
    AnyTable::of::<runtime::Stream>(),
];

/// A [`Table`] without its types, so that the tables fit in one list.
struct AnyTable {
    restart: fn(),
    after_fork: fn(bool),
    account: fn() -> Account,
    locks: fn() -> Box<dyn Iterator<Item = &'static dyn Lock>>,
    is_at_rest: fn() -> bool,
    unused: fn() -> Box<dyn SavedTable>,
}

impl AnyTable {
    const fn of<T: Table>() -> Self {
        Self {
            restart: T::restart,
            after_fork: T::after_fork,
            account: account::<T>,
            locks: || Box::new(T::locks()),
            is_at_rest: || {
                T::in_use().all(|it| soon(|| (!it.is_changing()).then_some(())).is_some())
            },
            unused: || Box::new(Snapshots::<T>(BTreeMap::new())),
        }
    }
}

/// Moves to the start of a replication, or of an ordinary run if `number` is 0.
pub(crate) fn restart(number: u32) {
    replication::set(number);
    tokens::clear();
    package_seed::restart();
    TABLES.iter().for_each(|table| (table.restart)());
}

/// Call it in the parent and in the child, once the locks are free again.
#[cfg_attr(windows, allow(dead_code, reason = "Windows has no fork"))]
pub(crate) fn after_fork(is_child: bool) {
    origins::after_fork(is_child);
    if is_child {
        observations::clear();
    }
    TABLES.iter().for_each(|table| (table.after_fork)(is_child));
}

/// What each table has been used for so far.
pub(crate) fn accounts() -> Vec<Account> {
    TABLES.iter().map(|table| (table.account)()).collect()
}

fn account<T: Table>() -> Account {
    let overlaps = T::overlaps();
    let usage = |stream: T| match &overlaps {
        Some(overlaps) => overlaps.usage[stream.number()],
        None => stream.usage(),
    };
    let streams = T::in_use().map(|stream| (stream.label(), usage(stream)));
    Account {
        table: T::NAME,
        streams: streams.filter(|(_, usage)| usage.is_used()).collect(),
        overlaps,
    }
}

/// Every lock, in the order in which they may be nested.
fn locks() -> impl Iterator<Item = &'static dyn Lock> {
    TABLES.iter().flat_map(|table| (table.locks)()).chain([
        &seed_table::CHANGES as &dyn Lock,
        tokens::only_lock(),
        observations::only_lock(),
        package_seed::only_lock(),
    ])
}

/// Holds every lock until the result is dropped. A child forked meanwhile inherits no lock that
/// belongs to a thread it does not have.
#[cfg_attr(windows, allow(dead_code, reason = "Windows has no fork"))]
pub(crate) fn hold_locks(callers_own: &'static dyn Lock) -> Vec<Box<dyn Any>> {
    locks().chain([callers_own]).map(Lock::hold).collect()
}

/// Whether every stream is at rest, or soon will be. One is not if a signal handler has interrupted
/// a change to it.
pub(super) fn are_at_rest() -> bool {
    locks().all(Lock::comes_free) && TABLES.iter().all(|table| (table.is_at_rest)())
}

/// A table's part of a checkpoint.
pub(super) trait SavedTable {
    fn name(&self) -> &'static str;
    /// The version that a checkpoint needs for it, if any stream has been used.
    fn version(&self) -> Option<u32>;
    /// Takes in the streams as they are now.
    fn save(&mut self);
    fn write(&self, line: &mut dyn FnMut(Arguments));
    /// Reads the rest of a line that starts with the table's name.
    fn read_line(&mut self, fields: &mut Fields, is_replication: bool) -> Result<(), Error>;
    /// Streams that were not saved become unused again.
    fn restore(self: Box<Self>);
}

/// Each table's part of a checkpoint in which no stream has been used.
pub(super) fn unused() -> Vec<Box<dyn SavedTable>> {
    TABLES.iter().map(|table| (table.unused)()).collect()
}

struct Snapshots<T: Table>(BTreeMap<T, T::Snapshot>);

impl<T: Table> SavedTable for Snapshots<T> {
    fn name(&self) -> &'static str {
        T::NAME
    }

    fn version(&self) -> Option<u32> {
        (!self.0.is_empty()).then_some(T::CHECKPOINT_VERSION)
    }

    fn save(&mut self) {
        self.0 = (T::in_use().filter_map(|stream| Some((stream, stream.snapshot()?)))).collect();
    }

    fn write(&self, line: &mut dyn FnMut(Arguments)) {
        for (stream, snapshot) in &self.0 {
            T::write_facts(snapshot, &mut |fact| {
                line(format_args!("{} {} {fact}", T::NAME, stream.number()))
            });
        }
    }

    fn read_line(&mut self, fields: &mut Fields, is_replication: bool) -> Result<(), Error> {
        let snapshot = self.0.entry(T::new(fields.number()?)?).or_default();
        T::read_fact(snapshot, fields, is_replication)
    }

    fn restore(mut self: Box<Self>) {
        // Writing to an unused stream would make its page of the table take memory.
        for stream in T::in_use().filter(|stream| stream.snapshot().is_some()) {
            self.0.entry(stream).or_default();
        }
        for (stream, snapshot) in self.0 {
            stream.restore(snapshot);
        }
    }
}
