//! Reads a checkpoint file, and replaces one atomically.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::storage::file::{check_is_file, replace_file};

/// Every stream of `lcgrand` and `mrand` at its fullest takes about half of this.
const MOST_BYTES: u64 = 1 << 28;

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

pub(super) fn replace(path: &Path, text: &str) -> io::Result<()> {
    check_size(text.len() as u64)?;
    replace_file(path, text)
}
