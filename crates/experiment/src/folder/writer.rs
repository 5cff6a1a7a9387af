//! The one log that this process appends to.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::Builder;

#[derive(Default)]
pub struct Writer {
    /// It is made at the first write.
    file: Option<File>,
    length: u64,
    /// Whether a write has failed, after which nothing more can be appended.
    is_broken: bool,
}

impl Writer {
    /// Returns the offset of `bytes`. A new log is made in `folder`, and is added to `logs`.
    pub fn append(
        &mut self,
        bytes: &[u8],
        folder: &Path,
        logs: &mut Vec<PathBuf>,
    ) -> io::Result<u64> {
        if std::mem::replace(&mut self.is_broken, true) {
            return Err(io::Error::other("an earlier write failed"));
        }
        let file = match &mut self.file {
            Some(file) => file,
            none => {
                // Names sort by age, so that the latest failure of a replication is the one reported.
                let prefix = format!("{:06}-", logs.len() + 1);
                let mut builder = Builder::new();
                let builder = builder.prefix(&prefix).suffix(".log").rand_bytes(10);
                let (file, path) = builder.make_in(folder, |it| File::create_new(it))?.keep()?;
                logs.push(path);
                none.insert(file)
            }
        };
        file.write_all(bytes)?;
        self.is_broken = false;
        self.length += bytes.len() as u64;
        Ok(self.length - bytes.len() as u64)
    }

    pub fn flush(&self) -> io::Result<()> {
        self.file.as_ref().map_or(Ok(()), File::sync_data)
    }
}
