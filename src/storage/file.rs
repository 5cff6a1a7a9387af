//! Replacing a user's file without ever losing it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Opening a pipe could hang, and renaming over a device would destroy it.
pub(crate) fn check_is_file(metadata: &fs::Metadata) -> io::Result<()> {
    if metadata.is_file() {
        Ok(())
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

/// Whatever happens, `path` holds either all of its old text or all of the new.
pub fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    static SAVES: AtomicU32 = AtomicU32::new(0);
    // A symbolic link stays one.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    if let Some(old) = &old {
        check_is_file(old)?;
        // A rename would ignore the file's own write protection.
        File::options().append(true).open(&path)?;
    }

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
