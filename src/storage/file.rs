//! Replacing a user's file without ever losing it.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::busy::patiently;
use super::open_stream::{self, links_from};

/// Opening a pipe could hang, and renaming over a device would destroy it.
pub(crate) fn check_is_file(metadata: &fs::Metadata) -> io::Result<()> {
    if metadata.is_file() {
        Ok(())
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

/// `path` with a dot and `suffix` added.
pub(crate) fn with_suffix(path: &Path, suffix: impl Display) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".{suffix}"));
    name.into()
}

/// Whatever happens, either the old text of `path` or the new one is left whole. The file keeps its
/// owner, its permissions and the links to it. If it is a stream that is open already, such as
/// `/dev/stdout`, the text is added at its end.
pub fn replace_file(path: &Path, text: &str) -> io::Result<()> {
    if let Some(stream) = open_stream::open(path) {
        return stream?.write_all(text.as_bytes());
    }
    let path = std::path::absolute(links_from(path).last().unwrap_or_default())?;
    let old = match patiently(|| fs::metadata(&path)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        old => Some(old?),
    };
    if let Some(old) = &old {
        check_is_file(old)?;
        // A rename would ignore the file's own write protection.
        patiently(|| File::options().append(true).open(&path))?;
    }

    let (draft, file) = create_draft(&path)?;
    let discard_draft = |_: &io::Error| _ = fs::remove_file(&draft);
    let can_stand_in = old.is_none_or(|old| take_on_identity(&file, &old));
    write_durably(file, text).inspect_err(discard_draft)?;
    if !can_stand_in {
        // The file has to be overwritten. Until that has worked, the draft holds the new text.
        // It is not emptied first, since another process could then take it for a free file.
        let file = File::options().write(true).open(&path);
        let overwritten = file.and_then(|file| write_durably(file, text));
        overwritten.map_err(|error| {
            io::Error::other(format!("{error}; the text is in {}", draft.display()))
        })?;
        return fs::remove_file(&draft);
    }
    patiently(|| fs::rename(&draft, &path)).inspect_err(discard_draft)?;
    // Makes the rename outlast a power cut, on systems that can open a folder.
    _ = path
        .parent()
        .map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}

/// A new file in the same folder as `path`.
fn create_draft(path: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicU32 = AtomicU32::new(0);
    loop {
        let name = format!(
            ".simrng-{}-{}.tmp",
            std::process::id(),
            DRAFTS.fetch_add(1, Relaxed)
        );
        let draft = path.with_file_name(name);
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => return Ok((draft, file?)),
        }
    }
}

/// Gives the draft the old file's owner and permissions. Returns whether it can then take that
/// file's place with nothing lost.
fn take_on_identity(draft: &File, old: &fs::Metadata) -> bool {
    #[cfg(unix)]
    let keeps_owner_and_links = {
        use std::os::unix::fs::{MetadataExt, fchown};
        let is_same = draft
            .metadata()
            .is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
        (is_same || fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()) && old.nlink() == 1
    };
    #[cfg(not(unix))]
    let keeps_owner_and_links = true;
    draft.set_permissions(old.permissions()).is_ok() && keeps_owner_and_links
}

fn write_durably(mut file: File, text: &str) -> io::Result<()> {
    file.write_all(text.as_bytes())?;
    file.set_len(text.len() as u64)?;
    file.sync_all()
}
