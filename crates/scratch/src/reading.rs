//! Tells whether a file has been read, by its time of last access.

use std::fs::Metadata;
use std::path::{Path, PathBuf};

use filetime::FileTime;

/// The time of last access that a file is given. Reading the file moves it.
pub const UNREAD: FileTime = FileTime::from_unix_time(1_000_000_000, 0);

pub fn was_read(metadata: &Metadata) -> bool {
    FileTime::from_last_access_time(metadata) != UNREAD
}

/// It never sees anything on a disk that does not record reading.
pub struct ReadProbe(PathBuf);

impl ReadProbe {
    /// `None` if the file's time cannot be set.
    pub fn set(path: &Path) -> Option<Self> {
        filetime::set_file_atime(path, UNREAD).ok()?;
        Some(Self(path.to_owned())).filter(|probe| !probe.was_read())
    }

    pub fn was_read(&self) -> bool {
        self.0.metadata().is_ok_and(|metadata| was_read(&metadata))
    }
}
