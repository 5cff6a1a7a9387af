//! Reads and writes checkpoint files.
//!
//! Under `SIMRNG_REPLICATION=rank` many processes may name one path. The first to save keeps that
//! path, and each of the others uses the path with its replication's number added. So a program
//! that gives each rank a path of its own finds its files where it put them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::storage::busy::patiently;
use crate::storage::file::{check_is_file, replace_file, with_suffix};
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
    let metadata = patiently(|| fs::metadata(path))?;
    check_is_file(&metadata)?;
    check_size(metadata.len())?;
    let mut bytes = Vec::new();
    let file = patiently(|| File::open(path))?;
    file.take(MOST_BYTES).read_to_end(&mut bytes)?;
    if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
        return Err(io::Error::other(
            "it has been converted to UTF-16; save it as UTF-8",
        ));
    }
    Ok(String::from_utf8_lossy(&bytes)
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n"))
}

/// The replication that the checkpoint at `path` belongs to, if there is a checkpoint.
fn owner_of(path: &Path) -> io::Result<Option<u32>> {
    let mut start = Vec::new();
    let read = patiently(|| match fs::metadata(path)?.is_file() {
        true => File::open(path)?.take(128).read_to_end(&mut start),
        false => Ok(0),
    });
    match read {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => Ok(super::format::owner(&String::from_utf8_lossy(&start))),
    }
}

fn belongs_to(path: &Path, owner: u32) -> bool {
    owner_of(path).is_ok_and(|found| found == Some(owner))
}

/// The file that `path` means, to a process that is replication `owner` by its rank.
pub(super) fn find(path: &Path, owner: Option<u32>) -> PathBuf {
    let own = owner
        .filter(|&owner| !belongs_to(path, owner))
        .map(|owner| with_suffix(path, owner));
    own.filter(|own| own.exists())
        .unwrap_or_else(|| path.to_owned())
}

pub(super) fn save(path: &Path, owner: Option<u32>, text: &str) -> io::Result<()> {
    check_size(text.len() as u64)?;
    let Some(owner) = owner.filter(|_| open_stream::descriptor(path).is_none()) else {
        return replace_file(path, text);
    };
    let own = with_suffix(path, owner);
    match owner_of(path)? {
        Some(found) if found == owner => replace_file(path, text),
        None if take_if_free(path, text)? => {
            // It is out of date. If it stays, `find` still prefers `path`.
            if belongs_to(&own, owner) {
                _ = fs::remove_file(own);
            }
            Ok(())
        }
        _ => replace_file(&own, text),
    }
}

/// Saves to `path` unless another process has done so, or is doing so. Returns whether it saved.
fn take_if_free(path: &Path, text: &str) -> io::Result<bool> {
    // Only one process can create a file, even on a cluster's file system that has no locks. If a
    // process is killed and leaves this one behind, all ranks use their numbered files.
    let claim = with_suffix(path, "simrng-claim");
    if File::create_new(&claim).is_err() {
        return Ok(false);
    }
    let taken = owner_of(path).and_then(|owner| match owner {
        Some(_) => Ok(false),
        None => replace_file(path, text).map(|()| true),
    });
    _ = patiently(|| fs::remove_file(&claim));
    taken
}
