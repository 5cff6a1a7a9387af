//! The results folder. `docs/formats.md` describes it.

mod log;
mod recipe;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::Builder;

use self::log::{LogEntry, Next, Reader};
pub use self::recipe::{Recipe, digest};
use crate::Result;
use crate::event::{Event, Tell};
use crate::replication::{Design, Job, Replication};

const RECIPE: &str = "experiment.txt";
const LOGS: &str = "simrng-logs";

pub const MOST_REPLICATIONS: u32 = 1_000_000;

/// Where a replication's entry is.
#[derive(Clone, Copy)]
struct Place {
    log: u32,
    has_failed: bool,
    offset: u64,
}

pub struct Folder {
    path: PathBuf,
    /// There is none until a replication has succeeded, so a program that only failed may be
    /// mended and run into the same folder.
    recipe: Option<Recipe>,
    /// The user's files that some replication has read.
    read: BTreeSet<String>,
    /// The most replications that have been asked for.
    goal: u32,
    logs: Vec<PathBuf>,
    places: BTreeMap<Job, Place>,
    /// This process's own log, which is the last of `logs`, and its length.
    own_log: Option<(File, u64)>,
    /// Whether a write has failed, after which nothing more can be appended.
    is_broken: bool,
    last_reader: Mutex<Option<(u32, Reader)>>,
}

pub fn is_results_folder(path: &Path) -> bool {
    path.join(LOGS).is_dir()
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
            recipe: None,
            read: BTreeSet::new(),
            goal: 0,
            logs,
            places: BTreeMap::new(),
            own_log: None,
            is_broken: false,
            last_reader: Mutex::default(),
        };
        for log in 0..folder.logs.len() {
            let read = folder.read_log(log, tell);
            scratch::check_interrupt()?;
            read.map_err(|error| format!("cannot read {}: {error}", folder.logs[log].display()))?;
        }
        // It is read last, because another part writes it before its first replication.
        folder.recipe = folder.read_recipe()?;
        if folder.recipe.is_none() && folder.places.values().any(|place| !place.has_failed) {
            return Err(
                format!("the results folder {name} is damaged: {RECIPE} is missing").into(),
            );
        }
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn recipe(&self) -> Option<&Recipe> {
        self.recipe.as_ref()
    }

    /// The number of replications that the folder is meant to hold.
    pub fn goal(&self) -> u32 {
        match self.goal {
            0 => self.places.keys().map(|job| job.number).max().unwrap_or(0),
            goal => goal,
        }
    }

    /// Whether the replication has failed, if it has been run.
    pub fn has_failed(&self, job: &Job) -> Option<bool> {
        self.places.get(job).map(|place| place.has_failed)
    }

    pub fn replication(&self, job: &Job) -> Result<Replication> {
        let place = self
            .places
            .get(job)
            .ok_or_else(|| format!("{} has no replication {}", self.path.display(), job.number))?;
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

    /// Refuses a program or an input other than those of the replications that are here.
    pub fn check(&self, now: &Recipe) -> Result<()> {
        self.check_files(now, self.read.iter())
    }

    /// Keeps a replication that was made from `recipe`, and that `read` those files.
    pub fn add(
        &mut self,
        replication: Replication,
        recipe: &Recipe,
        read: Vec<String>,
        goal: u32,
    ) -> Result<()> {
        let (job, has_failed) = (replication.job.clone(), replication.failure.is_some());
        let mut entry = LogEntry::of(replication);
        if !has_failed {
            if self.recipe.is_none() {
                self.write_recipe(recipe)?;
            }
            let read: Vec<_> = read
                .into_iter()
                .filter(|name| !self.read.contains(name))
                .collect();
            self.check_files(recipe, read.iter())?;
            self.raise_goal(goal)?;
            if !read.is_empty() {
                self.read.extend(read.iter().cloned());
                entry = entry.with("read", read);
            }
        }
        let offset = self.append(entry)?;
        self.places.insert(
            job,
            Place {
                log: self.logs.len() as u32 - 1,
                has_failed,
                offset,
            },
        );
        Ok(())
    }

    /// Records that replications 1 to `goal` are wanted.
    pub fn raise_goal(&mut self, goal: u32) -> Result<()> {
        if goal > self.goal && self.recipe.is_some() {
            self.append(LogEntry::default().with("goal", goal))?;
            self.goal = goal;
        }
        Ok(())
    }

    /// Waits until all that was added is on the disk. A network disk may only now say that it is full.
    pub fn flush(&self) -> Result<()> {
        let flushed = self
            .own_log
            .as_ref()
            .map_or(Ok(()), |(file, _)| file.sync_data());
        flushed.map_err(|error| self.cannot_write(&error).into())
    }

    fn check_files<'a>(&self, now: &Recipe, read: impl Iterator<Item = &'a String>) -> Result<()> {
        match self.recipe.as_ref().and_then(|recipe| recipe.difference(now, read)) {
            Some(difference) => Err(format!(
                "{} holds the results of another experiment: {difference}. Give -o a new name, or remove the folder to start again",
                self.path.display()
            )
            .into()),
            None => Ok(()),
        }
    }

    fn read_log(&mut self, log: usize, tell: Tell) -> Result<()> {
        let mut reader = Reader::open(&self.logs[log])?;
        let mut is_damaged = false;
        loop {
            scratch::check_interrupt()?;
            let offset = reader.offset();
            match reader.next()? {
                Next::Entry(entry) => self.index(&entry, log as u32, offset),
                // What looks like the end may be an entry whose length is damaged.
                other => {
                    is_damaged |= matches!(other, Next::Damaged);
                    if !reader.recover(offset)? {
                        break;
                    }
                }
            }
        }
        if is_damaged {
            tell(Event::Warning(format!(
                "{} is damaged in places. The replications there count as missing, and `simrng run` will run them again",
                self.logs[log].display()
            )));
        }
        Ok(())
    }

    /// Two parts may have run one replication. It counts once, and a success beats a failure.
    fn index(&mut self, entry: &LogEntry, log: u32, offset: u64) {
        let number = |key| {
            entry
                .number(key)
                .filter(|number| (1..=MOST_REPLICATIONS).contains(number))
        };
        self.goal = self.goal.max(number("goal").unwrap_or(0));
        self.read.extend(entry.texts("read"));
        if let Some(job) = number("replication").map(|it| Design::default().job(it))
            && self.has_failed(&job) != Some(false)
        {
            let has_failed = entry.facts.contains_key("failure");
            self.places.insert(
                job,
                Place {
                    log,
                    has_failed,
                    offset,
                },
            );
        }
    }

    fn read_recipe(&self) -> Result<Option<Recipe>> {
        let path = self.path.join(RECIPE);
        let read = || {
            let entry = match Reader::open(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
                reader => reader?.next()?,
            };
            match entry {
                Next::Entry(entry) if Recipe::from_entry(&entry).is_some() => Ok(Recipe::from_entry(&entry)),
                _ => Result::Err("it is damaged or cut short. If the folder was copied, copy it again as binary files".into()),
            }
        };
        read().map_err(|error| format!("cannot read {}: {error}", path.display()).into())
    }

    /// Of parts that start together, the first writes the recipe, and the others must agree with it.
    fn write_recipe(&mut self, recipe: &Recipe) -> Result<()> {
        let write = || {
            let mut draft = Builder::new()
                .suffix(".tmp")
                .make_in(self.path.join(LOGS), |path| File::create_new(path))?;
            draft.write_all(&recipe.to_entry().into_bytes())?;
            draft.as_file().sync_data()?;
            draft
                .persist_noclobber(self.path.join(RECIPE))
                .map_err(io::Error::from)
        };
        match write() {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                return Err(self.cannot_write(&error).into());
            }
            _ => self.recipe = self.read_recipe()?,
        }
        self.check(recipe)
    }

    /// Returns the entry's offset in this process's log.
    fn append(&mut self, entry: LogEntry) -> Result<u64> {
        let appended = self.try_to_append(&entry.into_bytes());
        self.is_broken |= appended.is_err();
        appended.map_err(|error| self.cannot_write(&error).into())
    }

    fn try_to_append(&mut self, bytes: &[u8]) -> io::Result<u64> {
        if self.is_broken {
            return Err(io::Error::other("an earlier write failed"));
        }
        let (file, length) = match &mut self.own_log {
            Some(log) => log,
            none => {
                // Names sort by age, so that the latest failure of a replication is the one reported.
                let prefix = format!("{:06}-", self.logs.len() + 1);
                let mut builder = Builder::new();
                let builder = builder.prefix(&prefix).suffix(".log").rand_bytes(10);
                let (file, path) = builder
                    .make_in(self.path.join(LOGS), |path| File::create_new(path))?
                    .keep()?;
                self.logs.push(path);
                none.insert((file, 0))
            }
        };
        file.write_all(bytes)?;
        *length += bytes.len() as u64;
        Ok(*length - bytes.len() as u64)
    }

    fn cannot_write(&self, error: &io::Error) -> String {
        format!(
            "cannot write to the results folder {}: {error}",
            self.path.display()
        )
    }
}
