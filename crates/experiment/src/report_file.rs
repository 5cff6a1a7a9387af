//! A file that the caller is about to write a report to. It must be no input, and no part of any
//! results folder, under whatever name it is given.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::folder::{Recipe, digest, filled_name, holds_results, is_part_of_results};

pub struct ReportFile {
    /// As the user wrote it.
    pub(crate) path: PathBuf,
    /// With every link followed.
    pub(crate) real: PathBuf,
    /// Whether it looks like a report that simrng wrote before.
    pub(crate) is_earlier_report: bool,
    /// The digest of what it holds, unless that is nothing.
    contents: Option<String>,
    /// A hard link to a part of a results folder may have any name.
    holds_results: bool,
}

impl ReportFile {
    /// `None` for a device, a pipe or an open stream, since writing to those replaces nothing.
    pub fn new(path: &Path, is_report: fn(&Path) -> bool) -> Option<Self> {
        let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
            .iter()
            .any(|it| path.starts_with(it));
        if path == Path::new("-") || is_stream || path.exists() && !path.is_file() {
            return None;
        }
        let is_earlier_report = is_report(path);
        let has_contents = path.metadata().is_ok_and(|it| it.len() > 0);
        Some(Self {
            path: path.to_owned(),
            real: real_path(path),
            holds_results: holds_results(path),
            is_earlier_report,
            contents: has_contents.then(|| digest(path).ok()).flatten(),
        })
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.real == other.real || self.is_at(&other.real)
    }

    /// Refuses a file that any results folder needs.
    pub(crate) fn check_place(&self) -> Result<()> {
        match self.holds_results || is_part_of_results(&self.real) || self.real.is_dir() {
            true => Err(self.refusal("it belongs to a results folder").into()),
            false => Ok(()),
        }
    }

    /// Refuses the recipe's program, its standard input, and those of its files that are `read`.
    /// They are known by their names even if they were edited, and by their contents even if moved.
    pub(crate) fn check_inputs<'a>(
        &self,
        recipe: &Recipe,
        mut read: impl Iterator<Item = &'a String>,
    ) -> Result<()> {
        if !self.real.exists() {
            return Ok(());
        }
        let is = |name: Option<&String>, digest: Option<&String>| {
            // An input may well be a copy of an earlier report.
            let digest = digest.filter(|_| !self.is_earlier_report || name.is_none());
            let is_named =
                |name| self.is_at(Path::new(name)) || self.is_at(&recipe.working.join(name));
            name.is_some_and(is_named) || digest.is_some() && digest == self.contents.as_ref()
        };
        let reason = if is(recipe.command.first(), Some(&recipe.program)) {
            "it is the program".into()
        } else if is(recipe.stdin_file.as_ref(), recipe.stdin.as_ref()) {
            "it is the program's standard input".into()
        } else if is(recipe.designs_file.as_ref(), None) {
            "it lists the designs".into()
        } else if let Some((name, _)) = recipe.templates.iter().find(|(name, digest)| {
            let filled = filled_name(Path::new(name)).to_string_lossy().into_owned();
            is(Some(name), Some(digest)) || is(Some(&filled), None)
        }) {
            format!("it is the input that the template {name} stands for")
        } else if let Some(name) = read.find(|name| is(Some(name), recipe.files.get(*name))) {
            format!("it is the program's input {name}")
        } else {
            return Ok(());
        };
        Err(self.refusal(&reason).into())
    }

    pub(crate) fn refusal(&self, reason: &str) -> String {
        let name = self.path.display();
        format!("cannot write {name}: {reason}, and would be lost. Give the output another name")
    }

    fn is_at(&self, path: &Path) -> bool {
        // This finds hard links too.
        #[cfg(unix)]
        let identity = |path: &Path| {
            use std::os::unix::fs::MetadataExt;
            path.metadata().ok().map(|it| (it.dev(), it.ino()))
        };
        #[cfg(not(unix))]
        let identity = |path: &Path| dunce::canonicalize(path).ok();
        identity(path).is_some_and(|other| Some(other) == identity(&self.real))
    }
}

/// The file that a write to `path` would reach, even if it does not exist yet.
fn real_path(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    let links = std::iter::successors(std::path::absolute(path).ok(), follow);
    let last = links.take(MOST_LINKS).last().unwrap_or_default();
    scratch::locate(&last).unwrap_or(last)
}
