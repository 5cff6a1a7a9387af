//! Reads a checkpoint file, and replaces one atomically.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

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

/// Opening a pipe could hang, and renaming over a device would destroy it.
fn check_is_file(metadata: &fs::Metadata) -> io::Result<()> {
    if metadata.is_file() {
        Ok(())
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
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

/// Whatever happens, `path` holds either all of its old text or all of the new.
pub(super) fn replace(path: &Path, text: &str) -> io::Result<()> {
    static SAVES: AtomicU32 = AtomicU32::new(0);
    check_size(text.len() as u64)?;
    // A symbolic link stays one.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    old.as_ref().map_or(Ok(()), check_is_file)?;

    let (draft, mut file) = loop {
        let name = format!(
            ".simrng-{}-{}.tmp",
            std::process::id(),
            SAVES.fetch_add(1, Relaxed)
        );
        let draft = path.with_file_name(name);
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => break (draft, file?),
        }
    };
    let written = old
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| file.write_all(text.as_bytes()))
        .and_then(|()| file.sync_all());
    drop(file);
    written
        .and_then(|()| fs::rename(&draft, &path))
        .inspect_err(|_| _ = fs::remove_file(&draft))?;
    // Makes the rename outlast a power cut, on systems that can open a folder.
    _ = path
        .parent()
        .map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}
