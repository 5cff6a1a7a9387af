//! Remembers the findings about each object file, library and program that a wrapper has made.
//!
//! They are filed under a digest of its bytes, so they follow it into an archive, through ccache and
//! into a later build. An object file with no entry is judged by its symbols alone. The result of
//! a trial is kept in the same way, so that a copy in a header is tried only once.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use scratch::patiently;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub struct Ledger {
    folder: PathBuf,
}

impl Ledger {
    pub fn new(home: &Path) -> Self {
        Self {
            folder: home.join("findings-v2"),
        }
    }

    pub fn record(&self, contents: &[u8], findings: &impl Serialize) -> Result<(), String> {
        self.write(contents, findings).map_err(|error| {
            let folder = self.folder.display();
            format!("cannot write in {folder}: {error}. Set XDG_CACHE_HOME to a folder that you can write in")
        })
    }

    fn write(&self, contents: &[u8], findings: &impl Serialize) -> io::Result<()> {
        let (path, text) = (self.entry(contents), serde_json::to_vec(findings)?);
        // Replacing a file makes some file systems go to the disk, which is slow.
        if fs::read(&path).is_ok_and(|old| old == text) {
            return Ok(());
        }
        fs::create_dir_all(&self.folder)?;
        let mut entry = tempfile::NamedTempFile::new_in(&self.folder)?;
        entry.write_all(&text)?;
        let draft = entry.into_temp_path();
        patiently(|| fs::rename(&draft, &path))
    }

    pub fn recall<T: DeserializeOwned>(&self, contents: &[u8]) -> Option<T> {
        serde_json::from_slice(&fs::read(self.entry(contents)).ok()?).ok()
    }

    fn entry(&self, contents: &[u8]) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        hasher.write(contents);
        self.folder.join(format!("{:016x}", hasher.finish()))
    }
}
