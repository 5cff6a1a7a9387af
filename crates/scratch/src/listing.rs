//! Decides which of the user's files go into a scratch copy, before any is copied.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::interrupt::check_interrupt;
use crate::Result;

/// What to copy.
pub struct Selection<'a> {
    /// Files and folders, relative to the working folder or absolute. `.` is all of it.
    pub paths: &'a [PathBuf],
    /// Says, of an absolute path inside one of those folders, whether to leave it out.
    pub skip: &'a dyn Fn(&Path) -> bool,
    pub most_megabytes: u64,
    pub most_files: usize,
    /// A sentence that tells the user what to do when there is too much to copy.
    pub remedy: &'a str,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FileKind {
    Folder,
    File,
    /// A symbolic link, and the real path of what it leads to.
    Link(PathBuf),
}

/// The selected files by their real, absolute paths, so that a folder comes before its contents.
///
/// Whatever a link leads to is listed too. A program that writes through the link's copy then
/// changes only another copy.
pub fn list_files(working: &Path, selection: &Selection) -> Result<BTreeMap<PathBuf, FileKind>> {
    let mut pending = Vec::new();
    for path in selection.paths {
        let cannot = |error| format!("cannot read {}: {error}", path.display());
        fs::metadata(working.join(path)).map_err(cannot)?;
        // Links on the way to it are needed, but not the other contents of those folders.
        for step in working.join(path).ancestors().skip(1) {
            if step.is_symlink() {
                pending.push((locate(step).map_err(cannot)?, false));
            }
        }
        pending.push((locate(&working.join(path)).map_err(cannot)?, true));
    }

    let mut listed = BTreeMap::new();
    let mut bytes = 0;
    while let Some((path, with_contents)) = pending.pop() {
        check_interrupt()?;
        if listed.contains_key(&path) {
            continue;
        }
        // What this user cannot read, their program cannot read either.
        let Ok(metadata) = fs::symlink_metadata(&path) else {
            continue;
        };
        let kind = if metadata.is_symlink() {
            let Ok(target) = dunce::canonicalize(&path).or_else(|_| dangling_target(&path)) else {
                continue;
            };
            // A link to a folder above would bring in all that lies around the working folder.
            if with_contents && !working.starts_with(&target) {
                pending.push((target.clone(), true));
            }
            FileKind::Link(target)
        } else if metadata.is_dir() {
            FileKind::Folder
        } else if metadata.is_file() && fs::File::open(&path).is_ok() {
            FileKind::File
        } else {
            continue;
        };
        listed.insert(path.clone(), kind.clone());
        if kind == FileKind::File {
            bytes += metadata.len();
        } else if kind == FileKind::Folder {
            let entries = fs::read_dir(&path).into_iter().flatten().flatten();
            let wanted = entries
                .map(|entry| entry.path())
                .filter(|path| !(selection.skip)(path));
            pending.extend(
                wanted
                    .take(selection.most_files + 1)
                    .map(|path| (path, true)),
            );
        }
        let excess = if bytes > selection.most_megabytes * 1_000_000 {
            format!("{} MB", selection.most_megabytes)
        } else if listed.len() > selection.most_files {
            format!("{} files", selection.most_files)
        } else {
            continue;
        };
        return Err(format!(
            "there is too much to copy: more than {excess}, counting up to {}. {}",
            path.strip_prefix(working).unwrap_or(&path).display(),
            selection.remedy
        )
        .into());
    }
    Ok(listed)
}

/// The real path of `path` itself, even if it is a link.
pub fn locate(path: &Path) -> io::Result<PathBuf> {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => Ok(dunce::canonicalize(folder)?.join(name)),
        _ => dunce::canonicalize(path),
    }
}

/// The file that a write through a broken link would create.
fn dangling_target(link: &Path) -> io::Result<PathBuf> {
    locate(&link.with_file_name(fs::read_link(link)?))
}
