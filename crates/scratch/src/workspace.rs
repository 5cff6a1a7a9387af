//! Private copies of the user's working folder, and what a program did to them.
//!
//! A copy repeats each file's whole path: `/home/ann/model/mm1.in` becomes
//! `SCRATCH/files/home/ann/model/mm1.in`. So a path such as `../data/arrivals.txt`, or a link that
//! leads out of the working folder, also stays inside the copy.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, FileType, Metadata};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::process::Command;

use crate::busy::patiently;
use filetime::FileTime;
use tempfile::TempDir;

use super::guard;
use super::interrupt::check_interrupt;
use super::listing::{FileKind, Selection, list_files};
use super::reading::{ReadProbe, UNREAD, was_read};
use crate::Result;

/// The user's files as they were at one moment. Later edits do not reach the workspaces.
pub struct Snapshot {
    scratch: TempDir,
    working: PathBuf,
    entries: BTreeMap<PathBuf, FileKind>,
}

impl Snapshot {
    /// Copies the selected files. Too large a selection is refused before anything is copied.
    pub fn take(working: &Path, selection: &Selection) -> Result<Self> {
        let working = dunce::canonicalize(working)?;
        let entries = list_files(&working, selection)?;
        let snapshot = Self {
            scratch: scratch_folder()?,
            working,
            entries,
        };
        for (path, _) in snapshot
            .entries
            .iter()
            .filter(|entry| *entry.1 == FileKind::File)
        {
            check_interrupt()?;
            let copy = snapshot.path_of(path);
            make_parent(&copy)
                .and_then(|()| copy_file(path, &copy))
                .map_err(|error| cannot_copy(path, &error))?;
        }
        Ok(snapshot)
    }

    /// Each file's path from the working folder, and the place where the snapshot keeps it.
    pub fn files(&self) -> impl Iterator<Item = (PathBuf, PathBuf)> {
        let files = self
            .entries
            .iter()
            .filter(|entry| *entry.1 == FileKind::File);
        files.map(|(path, _)| (self.name_of(path), self.path_of(path)))
    }

    /// The path from the working folder to a real, absolute path.
    pub fn name_of(&self, original: &Path) -> PathBuf {
        relative(&self.working, original)
    }

    /// A new copy for a program to run in.
    ///
    /// Make copies before other threads start children. A child that starts while a program is
    /// being copied holds that file open for a moment, and the system then refuses to run it.
    pub fn workspace(&self) -> Result<Workspace<'_>> {
        let scratch = scratch_folder()?;
        let root = scratch.path().join("files");
        let mut workspace = Workspace {
            snapshot: self,
            folder: mirror(&root, &self.working),
            root,
            scratch,
            stamps: BTreeMap::new(),
        };
        workspace.fill(|_| true)?;
        Ok(workspace)
    }

    /// Where the snapshot keeps the user's file `original`.
    fn path_of(&self, original: &Path) -> PathBuf {
        mirror(self.scratch.path(), original)
    }
}

/// A copy of a snapshot, with the same modes and times. Dropping it removes it.
pub struct Workspace<'a> {
    snapshot: &'a Snapshot,
    scratch: TempDir,
    root: PathBuf,
    folder: PathBuf,
    /// Everything under `root`, as it was when `mark` was last called.
    stamps: BTreeMap<PathBuf, Stamp>,
}

impl Workspace<'_> {
    /// The copy of the working folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// A path for a file of the caller's own, such as a report, which is no part of the copy.
    pub fn beside(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Makes `command` run in the copy of the working folder.
    pub fn enter(&self, command: &mut Command) {
        command.current_dir(&self.folder).env("PWD", &self.folder);
    }

    /// The place in the copy of a real, absolute path.
    pub fn path_of(&self, original: &Path) -> PathBuf {
        mirror(&self.root, original)
    }

    /// Takes the files as they are now as the state that `changes` compares with.
    pub fn mark(&mut self) -> Result<()> {
        self.stamps = self.scan()?;
        Ok(())
    }

    /// Gives the copy of `original` other contents, with the mode and the time of the file that they
    /// were made `from`. That does not count among the changes.
    pub fn put(&mut self, original: &Path, contents: &[u8], from: &Metadata) -> Result<()> {
        let copy = self.path_of(original);
        let write = || {
            // It may be a link, or read-only.
            _ = fs::remove_file(&copy);
            make_parent(&copy)?;
            fs::write(&copy, contents)?;
            filetime::set_file_times(&copy, UNREAD, FileTime::from_last_modification_time(from))?;
            fs::set_permissions(&copy, from.permissions())?;
            fs::metadata(&copy)
        };
        let metadata = write().map_err(|error| cannot_copy(original, &error))?;
        match self.stamps.insert(copy, Stamp::of(&metadata)) {
            Some(_) => Ok(()),
            None => self.mark(),
        }
    }

    /// What has happened to the files since the copy was made or marked.
    pub fn changes(&self) -> Result<Changes> {
        let now = self.scan()?;
        let is_same = |path: &PathBuf| matches!((self.stamps.get(path), now.get(path)), (Some(old), Some(new)) if old.matches(new));
        let files = || now.iter().filter(|(_, stamp)| stamp.kind.is_file());
        let written = files().filter(|(path, _)| !is_same(path));
        let read =
            files().filter(|(path, stamp)| stamp.was_read && self.stamps.contains_key(*path));
        let name = |(path, _): (&PathBuf, _)| relative(&self.folder, path);
        let all = now.keys().chain(self.stamps.keys());
        Ok(Changes {
            written: written.map(name).collect(),
            read: read.map(name).collect(),
            spoiled: all.filter(|path| !is_same(path)).cloned().collect(),
        })
    }

    /// Makes the copy like the snapshot again. This is much faster than making a new copy.
    pub fn undo(&mut self, changes: Changes) -> Result<()> {
        for path in &changes.spoiled {
            let removed = patiently(|| match fs::symlink_metadata(path) {
                Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path),
                Ok(_) => fs::remove_file(path),
                Err(_) => Ok(()),
            });
            removed.map_err(|error| format!("cannot remove {}: {error}", path.display()))?;
        }
        match (changes.spoiled.iter()).any(|path| self.stamps.contains_key(path)) {
            true => self.fill(|copy| changes.spoiled.contains(copy)),
            false => Ok(()),
        }
    }

    /// Whether `Changes::read` can be trusted. Some file systems do not record reading.
    pub fn notices_reading(&self) -> bool {
        let path = self.beside("probe");
        let probe = fs::write(&path, "probe")
            .ok()
            .and_then(|()| ReadProbe::set(&path));
        probe.is_some_and(|probe| fs::read(&path).is_ok() && probe.was_read())
    }

    /// Fails if the disk is full. Few programs check their writes, so a file may then be cut short.
    pub fn check_room(&self) -> Result<()> {
        #[cfg(unix)]
        if let Ok(disk) = rustix::fs::statvfs(self.scratch.path())
            && disk.f_blocks > 0
            && disk.f_bavail.saturating_mul(disk.f_frsize) < 1 << 16
        {
            return Err(format!(
                "the disk that holds the scratch folders in {} is full. Make room, or set TMPDIR to another folder",
                std::env::temp_dir().display()
            )
            .into());
        }
        Ok(())
    }

    /// Copies in those of the snapshot's entries whose place in the copy `is_wanted`.
    fn fill(&mut self, is_wanted: impl Fn(&Path) -> bool) -> Result<()> {
        fs::create_dir_all(&self.folder)
            .map_err(|error| cannot_copy(&self.snapshot.working, &error))?;
        for (original, kind) in &self.snapshot.entries {
            let copy = self.path_of(original);
            if !is_wanted(&copy) {
                continue;
            }
            check_interrupt()?;
            let made = make_parent(&copy).and_then(|()| match kind {
                FileKind::Folder => fs::create_dir_all(&copy),
                FileKind::File => copy_file(&self.snapshot.path_of(original), &copy),
                // A device, such as /dev/null, has no contents to protect.
                FileKind::Link(target)
                    if target.exists() && !target.is_file() && !target.is_dir() =>
                {
                    link(target, &copy)
                }
                FileKind::Link(target) => {
                    let target = self.path_of(target);
                    make_parent(&target).and_then(|()| link(&target, &copy))
                }
            });
            made.map_err(|error| cannot_copy(original, &error))?;
        }
        self.mark()
    }

    fn scan(&self) -> Result<BTreeMap<PathBuf, Stamp>> {
        let mut stamps = BTreeMap::new();
        let mut folders = vec![self.root.clone()];
        while let Some(folder) = folders.pop() {
            let cannot = |error| format!("cannot read {}: {error}", folder.display());
            for entry in fs::read_dir(&folder).map_err(cannot)? {
                let entry = entry.map_err(cannot)?;
                let metadata = entry.metadata().map_err(cannot)?;
                if metadata.is_dir() {
                    folders.push(entry.path());
                }
                stamps.insert(entry.path(), Stamp::of(&metadata));
            }
        }
        Ok(stamps)
    }
}

/// What a program did in a workspace. Files are named by their paths from the working folder.
pub struct Changes {
    /// The files that it created or wrote, in order, even if it wrote the same contents.
    pub written: Vec<PathBuf>,
    /// The user's files that it read, or that an earlier program read in this workspace.
    pub read: Vec<PathBuf>,
    /// All that is new, changed or gone, by absolute paths.
    spoiled: BTreeSet<PathBuf>,
}

/// Enough about a file to see that it was written. A copy keeps the original's time, which is
/// earlier than any write.
struct Stamp {
    kind: FileType,
    size: u64,
    modified: FileTime,
    was_read: bool,
}

impl Stamp {
    fn of(metadata: &Metadata) -> Self {
        Self {
            kind: metadata.file_type(),
            size: metadata.len(),
            modified: FileTime::from_last_modification_time(metadata),
            was_read: was_read(metadata),
        }
    }

    /// A folder's size and time only follow its contents, which have stamps of their own.
    fn matches(&self, other: &Self) -> bool {
        self.kind == other.kind
            && (self.kind.is_dir() || (self.size, self.modified) == (other.size, other.modified))
    }
}

/// A new folder that is removed when it is dropped, or when the command is killed.
pub fn scratch_folder() -> Result<TempDir> {
    let parent = std::env::temp_dir();
    let scratch = dunce::canonicalize(&parent)
        .and_then(|parent| TempDir::with_prefix_in("simrng-", parent))
        .map_err(|error| {
            format!(
                "cannot make a scratch folder in {}: {error}",
                parent.display()
            )
        })?;
    guard::watch_folder(scratch.path());
    Ok(scratch)
}

/// The absolute path `original`, repeated under `root`.
fn mirror(root: &Path, original: &Path) -> PathBuf {
    let names = original
        .components()
        .filter(|part| matches!(part, Component::Normal(_)));
    root.components().chain(names).collect()
}

/// The way from `folder` to `path`, which may start with `..`.
fn relative(folder: &Path, path: &Path) -> PathBuf {
    let shared = folder.iter().zip(path).take_while(|(a, b)| a == b).count();
    let up = folder.iter().skip(shared).map(|_| "..".as_ref());
    up.chain(path.iter().skip(shared)).collect()
}

fn make_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    fs::copy(from, to)?;
    let modified = FileTime::from_last_modification_time(&fs::metadata(from)?);
    filetime::set_file_times(to, UNREAD, modified)
}

#[cfg(unix)]
fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

#[cfg(windows)]
fn link(target: &Path, link: &Path) -> io::Result<()> {
    match target.is_dir() {
        true => std::os::windows::fs::symlink_dir(target, link),
        false => std::os::windows::fs::symlink_file(target, link),
    }
}

fn cannot_copy(original: &Path, error: &io::Error) -> String {
    format!(
        "cannot copy {} to a scratch folder in {}: {error}",
        original.display(),
        std::env::temp_dir().display()
    )
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(folder: &Path, script: &str) {
        let status = Command::new("sh")
            .args(["-ec", script])
            .current_dir(folder)
            .status();
        assert!(status.unwrap().success(), "{script}");
    }

    fn snapshot(working: &Path, most_files: usize) -> Result<Snapshot> {
        let selection = Selection {
            paths: &[".".into()],
            skip: &|path| path.ends_with("skipped"),
            most_megabytes: 1,
            most_files,
            remedy: "Use less.",
        };
        Snapshot::take(working, &selection)
    }

    #[test]
    fn writing_through_links_changes_only_the_copy() {
        let home = TempDir::new().unwrap();
        shell(
            home.path(),
            "mkdir model data; echo old > data/a; cd model; echo old > b; touch same skipped
             ln -s ../data folder; ln -s \"$PWD/b\" absolute; ln -s ../new broken
             ln -s .. up; ln -s . here; ln -s loop loop; ln -s /dev/null null",
        );
        let snapshot = snapshot(&home.path().join("model"), 100).unwrap();
        let workspace = snapshot.workspace().unwrap();
        shell(
            workspace.folder(),
            "test ! -e skipped; grep -q old folder/a
             for name in folder/a absolute broken up/other null; do echo new > $name; done",
        );
        let written = ["../data/a", "b", "../new", "../other"].map(PathBuf::from);
        assert_eq!(workspace.changes().unwrap().written, written);
        shell(
            home.path(),
            "grep -q old data/a; grep -q old model/b; test ! -e new; test ! -e other",
        );
    }

    #[test]
    fn undoing_restores_what_was_written_removed_or_replaced() {
        let home = TempDir::new().unwrap();
        shell(
            home.path(),
            "mkdir d e; for name in a b c unread d/f e/g; do echo old > $name; done",
        );
        let snapshot = snapshot(home.path(), 100).unwrap();
        let mut workspace = snapshot.workspace().unwrap();
        for _ in 0..2 {
            shell(
                workspace.folder(),
                "test ! -e made; test -f b; test -f d/f; test -f e/g; test $(wc -c < c) = 4
                 grep -q old a; echo new >> c; rm -r b d e; touch e; mkdir b made; touch made/h",
            );
            let changes = workspace.changes().unwrap();
            assert_eq!(changes.written, ["c", "e", "made/h"].map(PathBuf::from));
            if workspace.notices_reading() {
                assert!(changes.read.contains(&"a".into()));
                assert!(!changes.read.contains(&"unread".into()));
            }
            workspace.undo(changes).unwrap();
        }
    }

    #[test]
    fn too_much_is_refused_with_the_limit_and_the_remedy() {
        let home = TempDir::new().unwrap();
        let refusal = |most_files| snapshot(home.path(), most_files).err().unwrap().to_string();
        shell(home.path(), "touch a b c");
        assert!(refusal(2).contains("more than 2 files"));
        fs::write(home.path().join("big"), vec![0; 1_000_001]).unwrap();
        assert!(refusal(9).ends_with("more than 1 MB, counting up to big. Use less."));
    }
}
