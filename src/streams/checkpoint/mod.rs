//! Saves and restores every numbered stream, the package seed and the replication, all or nothing.

mod file;
mod format;

use std::collections::BTreeMap;
use std::path::Path;

use super::package_seed::{self, Package};
use super::{gpss, lcgrand, mrand, replication};
use crate::error::Error;

/// The streams are those that have been used, by number.
pub(crate) struct Checkpoint {
    pub replication: u32,
    package: Package,
    lcgrand: BTreeMap<lcgrand::Stream, lcgrand::Snapshot>,
    mrand: BTreeMap<mrand::Stream, mrand::Snapshot>,
    rn: BTreeMap<gpss::Stream, gpss::Snapshot>,
}

impl Checkpoint {
    pub(crate) fn now() -> Self {
        let lcgrand = lcgrand::Stream::all().map(|stream| (stream, stream.snapshot()));
        let mrand = mrand::Stream::all().map(|stream| (stream, stream.snapshot()));
        let rn = gpss::Stream::all().map(|stream| (stream, stream.snapshot()));
        let mut now = Self::empty(replication::current(), package_seed::snapshot());
        now.lcgrand.extend(
            lcgrand.filter(|(_, s)| s.state.is_some() || s.draws > 0 || s.record.reseeds > 0),
        );
        now.mrand
            .extend(mrand.filter(|(_, s)| *s != mrand::Snapshot::default()));
        now.rn
            .extend(rn.filter(|(_, s)| s.generators.is_some() || s.draws > 0 || s.reseeds > 0));
        now
    }

    fn empty(replication: u32, package: Package) -> Self {
        Self {
            replication,
            package,
            lcgrand: BTreeMap::new(),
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

    pub(crate) fn save(&self, path: &Path) -> Result<(), Error> {
        file::replace(path, &self.to_text())
            .map_err(|cause| Error::new(format!("cannot save {}: {cause}", path.display())))
    }

    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let text = file::read(path).map_err(|cause| Error::new(cause.to_string()));
        text.and_then(|text| Self::from_text(&text))
            .map_err(|cause| Error::new(format!("cannot restore {}: {cause}", path.display())))
    }

    /// Makes the process what it was. Streams that the checkpoint lacks become unused again.
    pub(crate) fn restore(mut self) {
        // Within one replication, seeds that the program has read stay good.
        if self.replication != replication::current() {
            super::restart(self.replication);
        }
        package_seed::restore(self.package);
        lcgrand::restore(|stream| self.lcgrand.remove(&stream).unwrap_or_default());
        mrand::Stream::all()
            .for_each(|stream| stream.restore(self.mrand.remove(&stream).unwrap_or_default()));
        gpss::Stream::all().for_each(|stream| stream.restore(gpss::Snapshot::default()));
        self.rn
            .into_iter()
            .for_each(|(stream, snapshot)| stream.restore(snapshot));
    }
}
