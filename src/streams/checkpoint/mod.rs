//! Saves and restores every table of streams, the package seed and the replication, all or nothing.

mod file;
mod format;
mod version1;

use std::collections::BTreeMap;
use std::path::Path;

use super::package_seed::{self, Package};
use super::replication::{self, choice, tokens};
use super::tables::{self, SavedTable};
use super::usage::known_seeds;
use crate::error::{Error, refuse};

pub(crate) struct Checkpoint {
    pub replication: u32,
    /// The replication that the launcher gave the process, under `SIMRNG_REPLICATION=rank`.
    owner: Option<u32>,
    package: Package,
    streams_created: u64,
    known_seeds: BTreeMap<u32, u32>,
    tokens: tokens::Snapshot,
    tables: Vec<Box<dyn SavedTable>>,
}

impl Checkpoint {
    pub(crate) fn now() -> Result<Self, Error> {
        if !tables::are_at_rest() {
            refuse!(
                "a stream is half-way through a change, so nothing was saved; in a signal handler, only set a flag, and save the checkpoint from the main loop"
            );
        }
        let mut tables = tables::unused();
        tables.iter_mut().for_each(|table| table.save());
        Ok(Self {
            replication: replication::current(),
            owner: choice::by_rank(),
            package: package_seed::snapshot(),
            streams_created: package_seed::streams_created(),
            known_seeds: known_seeds::snapshot().collect(),
            tokens: tokens::snapshot(),
            tables,
        })
    }

    fn empty() -> Self {
        Self {
            replication: 0,
            owner: None,
            package: Package::NEW,
            streams_created: 0,
            known_seeds: BTreeMap::new(),
            tokens: tokens::Snapshot::default(),
            tables: tables::unused(),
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
    pub(crate) fn restore(self) {
        // Within one replication, seeds that the program has read stay good.
        if self.replication != replication::current() {
            tables::restart(self.replication);
        }
        package_seed::restore(self.package, self.streams_created);
        known_seeds::restore(self.known_seeds);
        tokens::restore(self.tokens);
        self.tables.into_iter().for_each(SavedTable::restore);
    }
}
