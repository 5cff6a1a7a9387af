//! Saves and restores every numbered stream, the package seed and the replication, all or nothing.

mod file;
mod format;
mod version1;

use std::collections::BTreeMap;
use std::path::Path;

use super::package_seed::{self, Package};
use super::replication::{self, choice, tokens};
use super::usage::known_seeds;
use super::{all_locks, lcgrand, mrand, numbered};
use crate::error::{Error, refuse};

/// The streams are those that have been used, by number.
pub(crate) struct Checkpoint {
    pub replication: u32,
    /// The replication that the launcher gave the process, under `SIMRNG_REPLICATION=rank`.
    owner: Option<u32>,
    package: Package,
    streams_created: u64,
    lcgrand: BTreeMap<lcgrand::Stream, lcgrand::Snapshot>,
    known_seeds: BTreeMap<u32, u32>,
    tokens: tokens::Snapshot,
    mrand: BTreeMap<mrand::Stream, mrand::Snapshot>,
    rn: BTreeMap<numbered::Stream, numbered::Snapshot>,
}

impl Checkpoint {
    pub(crate) fn now() -> Result<Self, Error> {
        if !all_locks::are_at_rest() {
            refuse!(
                "a stream is half-way through a change, so nothing was saved; in a signal handler, only set a flag, and save the checkpoint from the main loop"
            );
        }
        let mrand = mrand::Stream::all().map(|stream| (stream, stream.snapshot()));
        Ok(Self {
            replication: replication::current(),
            owner: choice::by_rank(),
            package: package_seed::snapshot(),
            streams_created: package_seed::streams_created(),
            lcgrand: lcgrand::Stream::all()
                .filter_map(|stream| Some((stream, stream.snapshot()?)))
                .collect(),
            known_seeds: known_seeds::snapshot().collect(),
            tokens: tokens::snapshot(),
            mrand: mrand
                .filter(|(_, snapshot)| *snapshot != mrand::Snapshot::default())
                .collect(),
            rn: numbered::Stream::all()
                .filter_map(|stream| Some((stream, stream.snapshot()?)))
                .collect(),
        })
    }

    fn empty() -> Self {
        Self {
            replication: 0,
            owner: None,
            package: Package::NEW,
            streams_created: 0,
            lcgrand: BTreeMap::new(),
            known_seeds: BTreeMap::new(),
            tokens: tokens::Snapshot::default(),
            mrand: BTreeMap::new(),
            rn: BTreeMap::new(),
        }
    }

    pub(crate) fn to_text(&self) -> String {
        format::write(self)
    }

    pub(crate) fn from_text(text: &str) -> Result<Self, Error> {
        format::read(text)
    }

    pub(crate) fn save(&self, path: &Path) -> std::io::Result<()> {
        file::save(path, self.owner, &self.to_text())
    }

    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let path = file::find(path, choice::by_rank());
        let text = file::read(&path).map_err(|cause| Error::new(cause.to_string()));
        text.and_then(|text| Self::from_text(&text))
            .map_err(|cause| Error::new(format!("cannot restore {}: {cause}", path.display())))
    }

    /// Makes the process what it was. Streams that the checkpoint lacks become unused again.
    pub(crate) fn restore(mut self) {
        // Within one replication, seeds that the program has read stay good.
        if self.replication != replication::current() {
            super::restart(self.replication);
        }
        package_seed::restore(self.package, self.streams_created);
        known_seeds::restore(self.known_seeds);
        tokens::restore(self.tokens);
        lcgrand::Stream::all().for_each(|stream| stream.restore(self.lcgrand.remove(&stream)));
        mrand::Stream::all()
            .for_each(|stream| stream.restore(self.mrand.remove(&stream).unwrap_or_default()));
        numbered::Stream::all().for_each(|stream| stream.restore(numbered::Snapshot::default()));
        self.rn
            .into_iter()
            .for_each(|(stream, snapshot)| stream.restore(snapshot));
    }
}
