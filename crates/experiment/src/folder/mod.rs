//! The results folder. `docs/formats.md` describes it.

mod goals;
mod index;
mod log;
mod recipe;
mod writer;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde_json::Value;
use tempfile::Builder;

use self::goals::Goals;
pub use self::index::MOST_REPLICATIONS;
use self::index::{Index, Place, foreign};
use self::log::{KIND, LogEntry, Next, Reader};
use self::recipe::RECIPE;
pub use self::recipe::{Recipe, digest, filled_name, short_digest};
use self::writer::Writer;
use crate::Result;
use crate::design::Design;
use crate::event::Tell;
use crate::replication::{Job, Replication};

const LOGS: &str = "simrng-logs";

pub struct Folder {
    path: PathBuf,
    /// This process's own log comes last, once it has one.
    logs: Vec<PathBuf>,
    index: Index,
    writer: Writer,
    /// The files that this process's log names as read.
    logged: BTreeSet<String>,
    /// The designs and the count of a goal that is still to be written.
    aim: Option<(Vec<Design>, u32)>,
    last_reader: Mutex<Option<(u32, Reader)>>,
    /// Reasons to doubt that it holds only one experiment.
    pub doubts: Vec<String>,
}

pub fn is_results_folder(path: &Path) -> bool {
    path.join(LOGS).is_dir()
}

/// Whether a file at the real path `path` is, or would be taken for, a part of a results folder.
pub fn is_part_of_results(path: &Path) -> bool {
    let is_named = |path: &Path, name| {
        path.file_name()
            .is_some_and(|it| it.eq_ignore_ascii_case(name))
    };
    let folder = path.parent().unwrap_or(path);
    is_named(folder, LOGS) || is_named(path, RECIPE) && is_results_folder(folder)
}

/// Whether a file starts as those of a results folder do.
pub fn holds_results(path: &Path) -> bool {
    let mut start = [0; KIND.len()];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && start == KIND.as_bytes()
}

impl Folder {
    /// Opens the folder, after making it if it is missing or empty.
    pub fn create(path: &Path, tell: Tell) -> Result<Self> {
        // A job may send its own log here.
        let is_foreign = |entry: fs::DirEntry| {
            ![".", "slurm", LOGS]
                .iter()
                .any(|start| entry.file_name().to_string_lossy().starts_with(start))
        };
        if fs::read_dir(path)
            .into_iter()
            .flatten()
            .flatten()
            .any(is_foreign)
            && !is_results_folder(path)
        {
            return Err(format!(
                "{} already holds other files, and is not a results folder. Give -o a new name",
                path.display()
            )
            .into());
        }
        fs::create_dir_all(path.join(LOGS)).map_err(|error| {
            format!("cannot make the results folder {}: {error}", path.display())
        })?;
        Self::open(path, tell)
    }

    pub fn open(path: &Path, tell: Tell) -> Result<Self> {
        let name = path.display();
        fs::metadata(path).map_err(|error| format!("cannot read {name}: {error}"))?;
        if !is_results_folder(path) {
            return Err(format!(
                "{name} is not a results folder. `simrng run -o FOLDER` makes one"
            )
            .into());
        }
        let entries = fs::read_dir(path.join(LOGS))
            .map_err(|error| format!("cannot read {name}: {error}"))?;
        let mut logs = entries
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<Vec<_>>>()?;
        logs.retain(|log| log.extension().is_some_and(|extension| extension == "log"));
        logs.sort();
        let mut folder = Self {
            path: path.to_owned(),
            index: Index::read(path, &logs, tell)?,
            logs,
            writer: Writer::default(),
            logged: BTreeSet::new(),
            aim: None,
            last_reader: Mutex::default(),
            doubts: Vec::new(),
        };
        folder.doubts = folder.judge_copied_logs()?;
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn recipe(&self) -> Option<&Recipe> {
        self.index.recipe.as_ref()
    }

    /// The names of the user's files that some replication has read.
    pub fn read_files(&self) -> impl Iterator<Item = &String> {
        self.index.read.iter()
    }

    pub fn goals(&self) -> &Goals {
        &self.index.goals
    }

    /// Whether the job has failed, if it has been run.
    pub fn has_failed(&self, job: &Job) -> Option<bool> {
        self.index.places.get(job).map(|place| place.has_failed)
    }

    /// The jobs that have succeeded, in order.
    pub fn successes(&self) -> impl Iterator<Item = &Job> {
        let places = self.index.places.iter();
        places.filter_map(|(job, place)| (!place.has_failed).then_some(job))
    }

    pub fn replication(&self, job: &Job) -> Result<Replication> {
        let lacks = || format!("{} has no replication {}", self.path.display(), job.number);
        self.replication_at(*self.index.places.get(job).ok_or_else(lacks)?)
    }

    /// Refuses a program other than that of the replications that are here, and any change in the
    /// files that are `read`.
    pub fn check<'a>(&self, now: &Recipe, read: impl Iterator<Item = &'a String>) -> Result<()> {
        match self.recipe().and_then(|it| it.difference(now, read)) {
            Some(difference) => Err(self.refusal(&difference).into()),
            None => Ok(()),
        }
    }

    /// The message for an experiment that has this `difference` from the one that is here.
    pub fn refusal(&self, difference: &str) -> String {
        format!(
            "{} holds the results of another experiment: {difference}. Give -o a new name, or remove the folder to start again",
            self.path.display()
        )
    }

    /// Keeps a replication that was made from `recipe`, and that `read` those files.
    pub fn add(
        &mut self,
        replication: Replication,
        recipe: &Recipe,
        mut read: Vec<String>,
    ) -> Result<()> {
        let (job, has_failed) = (replication.job.clone(), replication.failure.is_some());
        let mut entry = LogEntry::of(replication);
        if !has_failed {
            if self.recipe().is_none() {
                self.write_recipe(recipe)?;
            }
            read.retain(|name| !self.logged.contains(name));
            self.check(recipe, read.iter())?;
            self.keep_aim()?;
            if !read.is_empty() {
                let digests = read
                    .iter()
                    .map(|name| (name.as_str(), recipe.files.get(name).cloned()));
                entry = entry.with("read", digests.collect::<Value>());
                self.index.read.extend(read.iter().cloned());
                self.logged.extend(read);
            }
        }
        let offset = self.append(entry.with("experiment", recipe.digest()))?;
        let log = self.logs.len() as u32 - 1;
        self.index.places.insert(
            job,
            Place {
                log,
                has_failed,
                offset,
            },
        );
        Ok(())
    }

    /// Replications 1 to `count` of these designs are wanted. The first success writes that down.
    pub fn aim_at(&mut self, designs: &[Design], count: u32) {
        let is_new =
            !self.index.has_goal || designs.iter().any(|it| self.goals().count(it) < count);
        self.aim = is_new.then(|| (designs.to_vec(), count));
    }

    /// Writes the aim down, once the folder is known to hold this experiment.
    pub fn keep_aim(&mut self) -> Result<()> {
        if let Some(digest) = self.aim.as_ref().and(self.recipe()).map(Recipe::digest)
            && let Some((designs, count)) = self.aim.take()
        {
            self.append(LogEntry::of_goal(&designs, count).with("experiment", digest))?;
            self.index.goals.raise(&designs, count);
            self.index.has_goal = true;
        }
        Ok(())
    }

    /// Waits until all that was added is on the disk. A network disk may only now say that it is full.
    pub fn flush(&self) -> Result<()> {
        (self.writer.flush()).map_err(|error| self.cannot_write(&error).into())
    }

    /// A log from another folder may have the same recipe and still differ, in a variable or a
    /// library. That shows only if it shares a replication with another log.
    fn judge_copied_logs(&self) -> Result<Vec<String>> {
        let mut untested = Vec::new();
        for (&log, twins) in &self.index.copied_in {
            let path = &self.logs[log as usize];
            let Some(twins) = twins else {
                untested.push(path.display());
                continue;
            };
            let [first, second] = twins.map(|place| self.replication_at(place));
            let (first, second) = (first?, second?);
            if !first.agrees_with(&second) {
                let reason = format!("its replication {} has other output", first.job.number);
                return Err(foreign(path, &self.path, &reason).into());
            }
        }
        let doubt = (!untested.is_empty()).then(|| format!(
            "these logs were copied from another results folder: {}. They have the same command, program and inputs, but simrng cannot see whether a variable or a library was different",
            crate::wording::quoted_list(&untested)
        ));
        Ok(doubt.into_iter().collect())
    }

    fn replication_at(&self, place: Place) -> Result<Replication> {
        let path = &self.logs[place.log as usize];
        let mut last = self.last_reader.lock().expect("no reader panics");
        let mut read = || {
            let reader = match &mut *last {
                Some((log, reader)) if *log == place.log => reader,
                last => &mut last.insert((place.log, Reader::open(path)?)).1,
            };
            reader.seek(place.offset)?;
            match reader.next()? {
                Next::Entry(entry) => entry.into_replication().ok_or("it is damaged".into()),
                _ => Result::Err("it changed while it was being read".into()),
            }
        };
        read().map_err(|error| format!("cannot read {}: {error}", path.display()).into())
    }

    /// Of parts that start together, the first writes the recipe, and the others must agree with it.
    fn write_recipe(&mut self, recipe: &Recipe) -> Result<()> {
        let folder = Some(format!("{:016x}", RandomState::new().hash_one(())));
        let entry = Recipe {
            folder,
            ..recipe.clone()
        }
        .to_entry();
        let write = || {
            let mut draft = Builder::new()
                .suffix(".tmp")
                .make_in(self.path.join(LOGS), |path| File::create_new(path))?;
            draft.write_all(&entry.into_bytes())?;
            draft.as_file().sync_data()?;
            draft
                .persist_noclobber(self.path.join(RECIPE))
                .map_err(io::Error::from)
        };
        match write() {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                Err(self.cannot_write(&error).into())
            }
            _ => self.index.read_recipe(&self.path),
        }
    }

    /// Returns the entry's offset in this process's log.
    fn append(&mut self, mut entry: LogEntry) -> Result<u64> {
        if let Some(folder) = self.recipe().and_then(|recipe| recipe.folder.clone()) {
            entry = entry.with("folder", folder);
        }
        let appended =
            (self.writer).append(&entry.into_bytes(), &self.path.join(LOGS), &mut self.logs);
        appended.map_err(|error| self.cannot_write(&error).into())
    }

    fn cannot_write(&self, error: &io::Error) -> String {
        format!(
            "cannot write to the results folder {}: {error}",
            self.path.display()
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_replications_of_different_designs_are_kept_apart() {
        let place = tempfile::tempdir().unwrap();
        let mut folder = Folder::create(place.path(), &drop).unwrap();
        let replications = [vec![], vec![("s".into(), "10".into())]].map(|settings| {
            let text = format!("{settings:?}");
            Replication {
                job: Design::new(settings).job(1),
                ..Replication::printing(1, &text)
            }
        });
        for replication in replications.clone() {
            folder
                .add(replication, &Recipe::default(), Vec::new())
                .unwrap();
        }
        let folder = Folder::open(place.path(), &drop).unwrap();
        for replication in replications {
            assert_eq!(folder.replication(&replication.job).unwrap(), replication);
        }
    }
}
