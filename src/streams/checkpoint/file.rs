//! Reads and writes checkpoint files.
//!
//! Under `SIMRNG_REPLICATION=rank` many processes may name one path. The first to save keeps that
//! path, and each of the others uses the path with its replication's number added. So a program
//! that gives each rank a path of its own finds its files where it put them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::storage::file::{check_is_file, numbered, replace_file};
use crate::storage::open_stream;

/// Every token, and every stream of `lcgrand` and `mrand` at its fullest, take less than this.
const MOST_BYTES: u64 = 1 << 29;

fn check_size(bytes: u64) -> io::Result<()> {
    if bytes > MOST_BYTES {
        return Err(io::Error::other(format!(
            "it has {bytes} bytes, and the limit is {MOST_BYTES}"
        )));
    }
    Ok(())
}

/// The text, without the byte-order mark and carriage returns that a Windows editor adds.
pub(super) fn read(path: &Path) -> io::Result<String> {
    let metadata = fs::metadata(path)?;
    check_is_file(&metadata)?;
    check_size(metadata.len())?;
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES).read_to_end(&mut bytes)?;
    if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
        return Err(io::Error::other(
            "it has been converted to UTF-16; save it as UTF-8",
        ));
    }
    Ok(String::from_utf8_lossy(&bytes)
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n"))
}

/// The replication that the checkpoint in the file belongs to, if the file holds one.
fn owner_of(path: &Path) -> io::Result<Option<u32>> {
    let mut start = Vec::new();
    if check_is_file(&fs::metadata(path)?).is_ok() {
        File::open(path)?.take(128).read_to_end(&mut start)?;
    }
    Ok(super::format::owner(&String::from_utf8_lossy(&start)))
}

/// The file that `path` means, to a process that is replication `owner` by its rank.
pub(super) fn find(path: &Path, owner: Option<u32>) -> PathBuf {
    let own = owner
        .filter(|_| owner_of(path).ok().flatten() != owner)
        .map(|owner| numbered(path, owner));
    own.filter(|own| own.exists())
        .unwrap_or_else(|| path.to_owned())
}

pub(super) fn save(path: &Path, owner: Option<u32>, text: &str) -> io::Result<()> {
    check_size(text.len() as u64)?;
    let is_free = path.symlink_metadata().is_err();
    let owner = owner.filter(|_| open_stream::descriptor(path).is_none());
    // On Windows, a file that another process is just naming cannot be read for a moment.
    let is_anothers = |owner| owner_of(path).map_or(true, |it| it.is_some_and(|it| it != owner));
    match owner {
        Some(owner) if is_free || is_anothers(owner) => {
            let own = numbered(path, owner);
            replace_file(&own, text)?;
            // Making a link fails if the name is taken, so only one process can win it.
            if is_free && fs::hard_link(&own, path).is_ok() {
                // If this fails, `find` still prefers `path`.
                _ = fs::remove_file(own);
            }
            Ok(())
        }
        _ => replace_file(path, text),
    }
}
