//! Recognises a path that names a file which the process has open already, such as `/dev/stdout`.
//! Replacing that file would destroy what the program has written to it, so text is added instead.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// `path`, and then each place to which a symbolic link leads from there. The last need not exist.
pub(super) fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// Linux follows no more than this either.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1)
}

/// The number of the descriptor that `path` names, if it names one or is the same regular file as
/// standard output or standard error.
pub(crate) fn descriptor(path: &Path) -> Option<i32> {
    let named = links_from(path).find_map(|link| {
        let folder = fs::canonicalize(link.parent()?).ok()?;
        let is_descriptors =
            folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd");
        link.file_name()?
            .to_str()?
            .parse()
            .ok()
            .filter(|_| is_descriptors)
    });
    let file = fs::metadata(path).ok().filter(fs::Metadata::is_file);
    named.or_else(|| {
        [1, 2]
            .into_iter()
            .find(|&number| file.as_ref().is_some_and(|file| is_standard(number, file)))
    })
}

/// Opens such a path so that what is written follows what is there.
pub(crate) fn open(path: &Path) -> Option<io::Result<File>> {
    // A copy of the descriptor shares its position, so the program's later output comes after ours.
    let copy = standard(descriptor(path)?);
    Some(copy.map_or_else(|| File::options().append(true).open(path), Ok))
}

#[cfg(unix)]
fn standard(number: i32) -> Option<File> {
    use std::os::fd::AsFd;
    let copy = match number {
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => return None,
    };
    copy.ok().map(File::from)
}

#[cfg(unix)]
fn is_standard(number: i32, file: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    let stream = standard(number).and_then(|stream| stream.metadata().ok());
    stream.is_some_and(|stream| (stream.dev(), stream.ino()) == (file.dev(), file.ino()))
}

// Other systems have no such paths, and do not let a file that is open be replaced.
#[cfg(not(unix))]
fn standard(_: i32) -> Option<File> {
    None
}

#[cfg(not(unix))]
fn is_standard(_: i32, _: &fs::Metadata) -> bool {
    false
}
