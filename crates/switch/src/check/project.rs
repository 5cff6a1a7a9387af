//! The user's files that a check copies.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use filetime::FileTime;
use scratch::patiently;

use super::neighbours;
use super::old_products::{self, Relocation};
use crate::Result;
use crate::setup::wrapper_folder::WrapperFolder;
use scratch::{FileKind, Selection};
use scratch::{Snapshot, Workspace};

const TOO_LARGE: &str = "--check builds in copies of this folder. Run it in a folder that holds only \
the program, or name the files that it needs with --input, or build without --check.";

/// The time of an old product that is put back, in seconds since 1970.
const LONG_AGO: i64 = 1_000_000;

pub struct Project {
    snapshot: Snapshot,
    /// What was copied, from the working folder.
    paths: Vec<PathBuf>,
    /// The real paths of the working folder, and of whatever was copied with it.
    roots: Vec<PathBuf>,
    /// The object files, libraries and programs: each one's name, and its place in the snapshot.
    products: Vec<(PathBuf, PathBuf)>,
    /// When each of the user's files was last written, before the check began.
    times: BTreeMap<PathBuf, SystemTime>,
}

impl Project {
    /// Copies `inputs`, or else the working folder and what the build's `words` lead to outside it.
    pub fn take(inputs: &[PathBuf], words: &[OsString]) -> Result<Self> {
        let working = dunce::canonicalize(".")?;
        let paths = match inputs {
            [] => [PathBuf::from(".")]
                .into_iter()
                .chain(neighbours::find(words))
                .collect(),
            _ => inputs.to_vec(),
        };
        let snapshot = Snapshot::take(&working, &selection(&paths))?;
        let times = times(&working, &paths)?;
        let products = snapshot
            .files()
            .filter(|(_, kept)| old_products::is_product(kept))
            .collect();
        let roots = [working]
            .into_iter()
            .chain(paths.iter().flat_map(dunce::canonicalize))
            .collect();
        Ok(Self {
            snapshot,
            paths,
            roots,
            products,
            times,
        })
    }

    /// Fails if a build or a run in a copy has found its way back to the user's files.
    pub fn require_untouched(&self) -> Result<()> {
        let now = times(&self.roots[0], &self.paths)?;
        let mut paths = now.keys().chain(self.times.keys());
        match paths.find(|&path| now.get(path) != self.times.get(path)) {
            None => Ok(()),
            Some(path) => Err(format!(
                "{} was {} while the check was running in a copy of its folder, so the check has \
                 stopped. If the build or the program reaches it by a path such as $HOME/model, use a \
                 relative path there. If something else did that, run the check again",
                path.display(),
                if now.contains_key(path) { "written" } else { "removed" }
            )
            .into()),
        }
    }

    /// A copy without the old products, in which no path leads back to the user's files.
    pub fn fresh_copy(&self, wrappers: &WrapperFolder) -> Result<(Workspace<'_>, Relocation)> {
        let workspace = self.snapshot.workspace()?;
        let mut folders = Vec::from_iter(
            self.roots
                .iter()
                .map(|it| (it.clone(), workspace.path_of(it))),
        );
        // The shell may know the working folder by another path, through a link.
        let known_as = std::env::var_os("PWD").map(PathBuf::from);
        let known_as =
            known_as.filter(|it| dunce::canonicalize(it).is_ok_and(|it| it == self.roots[0]));
        folders.extend(
            known_as
                .filter(|it| it.is_absolute())
                .map(|it| (it, workspace.folder().into())),
        );
        let mut relocation = Relocation::new(folders.into_iter());
        for (name, _) in &self.products {
            outdate(&workspace.folder().join(name))?;
        }
        for path in self
            .snapshot
            .files()
            .map(|(name, _)| workspace.folder().join(name))
        {
            relocation.file(&path)?;
            old_products::wrap_cmakes_compilers(&path, wrappers)?;
        }
        Ok((workspace, relocation))
    }

    /// Puts back the products that the build has not made again, since some have no source. They
    /// are dated long ago, so that `make` still replaces any that do. Returns their names.
    pub fn restore_products(&self, workspace: &Workspace) -> Result<Vec<PathBuf>> {
        let mut restored = Vec::new();
        for (name, kept) in &self.products {
            let path = workspace.folder().join(name);
            if path.symlink_metadata().is_err() && fs::copy(kept, &path).is_ok() {
                filetime::set_file_mtime(&path, FileTime::from_unix_time(LONG_AGO, 0))?;
                restored.push(name.clone());
            }
        }
        Ok(restored)
    }

    /// The old products that a build in `workspace` has made anew.
    pub fn remade_products(&self, workspace: &Workspace) -> Vec<PathBuf> {
        let is_new = |name: &&PathBuf| {
            let metadata = workspace.folder().join(name).metadata();
            metadata.is_ok_and(|it| {
                FileTime::from_last_modification_time(&it).unix_seconds() > LONG_AGO
            })
        };
        self.products
            .iter()
            .map(|it| &it.0)
            .filter(is_new)
            .cloned()
            .collect()
    }

    /// Readies the user's own folder for the build that was checked. Says whether CMake's record of
    /// its compilers was changed.
    pub fn prepare(&self, remade: &[PathBuf], wrappers: &WrapperFolder) -> Result<bool> {
        for name in remade {
            outdate(name)
                .map_err(|error| format!("cannot remove the old {}: {error}", name.display()))?;
        }
        let mut is_changed = false;
        for (name, _) in self.snapshot.files() {
            is_changed |= old_products::wrap_cmakes_compilers(&name, wrappers)?;
        }
        Ok(is_changed)
    }
}

fn selection(paths: &[PathBuf]) -> Selection<'_> {
    Selection {
        paths,
        skip: &|path| path.ends_with(".git"),
        most_megabytes: 500,
        most_files: 50_000,
        remedy: TOO_LARGE,
    }
}

/// Hidden files are left out, since editors and caches write them at any time. So are the scratch
/// copies and the wrappers, whose folders may lie in the user's.
fn times(working: &Path, paths: &[PathBuf]) -> Result<BTreeMap<PathBuf, SystemTime>> {
    let is_ignored = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with('.') || name.starts_with("simrng") && path.is_dir()
    };
    let selection = Selection {
        skip: &is_ignored,
        ..selection(paths)
    };
    let entries = scratch::list_files(working, &selection)?.into_iter();
    let time = |(path, kind): (PathBuf, FileKind)| {
        let time = path.metadata().and_then(|it| it.modified()).ok();
        Some((path, time.filter(|_| kind == FileKind::File)?))
    };
    Ok(entries.filter_map(time).collect())
}

/// Makes the build make a product again. An archive is kept, since a build may replace only some
/// of its members.
fn outdate(product: &Path) -> io::Result<()> {
    match product.extension().is_some_and(|it| it == "a") {
        true => filetime::set_file_mtime(product, FileTime::from_unix_time(LONG_AGO, 0)),
        false => patiently(|| fs::remove_file(product)),
    }
}
