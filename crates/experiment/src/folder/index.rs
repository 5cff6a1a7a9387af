//! What the logs of a results folder hold, and whether it all belongs to one experiment.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::goals::Goals;
use super::log::{LogEntry, Next, Reader};
use super::recipe::{RECIPE, Recipe};
use crate::Result;
use crate::event::{Event, Tell};
use crate::replication::Job;

pub const MOST_REPLICATIONS: u32 = 1_000_000;

/// Where a replication's entry is.
#[derive(Clone, Copy)]
pub struct Place {
    pub log: u32,
    pub has_failed: bool,
    pub offset: u64,
}

#[derive(Default)]
pub struct Index {
    /// There is none until a replication has succeeded, so a program that only failed may be
    /// mended and run into the same folder.
    pub recipe: Option<Recipe>,
    /// The user's files that some replication has read.
    pub read: BTreeSet<String>,
    pub goals: Goals,
    /// Whether the logs hold any goal.
    pub has_goal: bool,
    pub places: BTreeMap<Job, Place>,
    /// The logs that were written in another folder from the same recipe. Each has the two places
    /// of a replication that another log has too, if there is one.
    pub copied_in: BTreeMap<u32, Option<[Place; 2]>>,
    /// The recipe's digest.
    digest: String,
}

impl Index {
    pub fn read(folder: &Path, logs: &[PathBuf], tell: Tell) -> Result<Self> {
        let mut index = Self::default();
        index.read_recipe(folder)?;
        for (log, path) in (0..).zip(logs) {
            let name = path.display();
            let cannot = |error: &dyn std::fmt::Display| format!("cannot read {name}: {error}");
            let mut reader = Reader::open(path).map_err(|error| cannot(&error))?;
            let mut is_damaged = false;
            loop {
                scratch::check_interrupt()?;
                let offset = reader.offset();
                match reader.next().map_err(|error| cannot(&error))? {
                    Next::Entry(entry) => {
                        let has_failed = entry.facts.contains_key("failure");
                        index.take(
                            &entry,
                            Place {
                                log,
                                has_failed,
                                offset,
                            },
                            folder,
                            path,
                        )?;
                    }
                    // What looks like the end may be an entry whose length is damaged.
                    other => {
                        is_damaged |= matches!(other, Next::Damaged);
                        if !reader.recover(offset).map_err(|error| cannot(&error))? {
                            break;
                        }
                    }
                }
            }
            if is_damaged {
                tell(Event::Warning(format!(
                    "{name} is damaged in places. The replications there count as missing, and `simrng run` will run them again"
                )));
            }
        }
        // No goal is kept until a replication has succeeded, and its entry may be damaged.
        let jobs = index.places.keys();
        let aimless = Vec::from_iter(jobs.filter(|job| index.goals.count(&job.design) == 0));
        // Failures that came before the first success may be of quite other designs.
        let is_kept = |job: &&Job| index.recipe.is_none() || !index.places[*job].has_failed;
        for job in aimless.into_iter().filter(is_kept) {
            index
                .goals
                .raise(std::slice::from_ref(&job.design), job.number);
        }
        Ok(index)
    }

    pub fn read_recipe(&mut self, folder: &Path) -> Result<()> {
        self.recipe = Recipe::read(folder)?;
        self.digest = self.recipe.as_ref().map(Recipe::digest).unwrap_or_default();
        Ok(())
    }

    fn take(&mut self, entry: &LogEntry, place: Place, folder: &Path, log: &Path) -> Result<()> {
        // Another part may have written the recipe since it was looked for.
        if self.recipe.is_none() && !place.has_failed {
            self.read_recipe(folder)?;
            if self.recipe.is_none() {
                let name = folder.display();
                return Err(
                    format!("the results folder {name} is damaged: {RECIPE} is missing").into(),
                );
            }
        }
        match self.why_foreign(entry) {
            // The program failed, and was mended before anything succeeded.
            Some(_) if place.has_failed => return Ok(()),
            Some(reason) => return Err(foreign(log, folder, &reason).into()),
            None => {}
        }
        let is_valid = |number: &u32| (1..=MOST_REPLICATIONS).contains(number);
        if let Some(count) = entry.number("goal").filter(is_valid) {
            self.goals.raise(&entry.designs(), count);
            self.has_goal = true;
        }
        (self.read).extend(entry.read_files().into_iter().map(|(name, _)| name));
        let Some(Job { design, number }) = entry.job().filter(|job| is_valid(&job.number)) else {
            return Ok(());
        };
        let job = self.goals.shared(design).job(number);
        let home = self.recipe.as_ref().and_then(|it| it.folder.as_ref());
        if !place.has_failed && entry.text("folder").as_ref() != home {
            self.copied_in.entry(place.log).or_default();
        }
        // Two parts may have run one replication. It counts once, and a success beats a failure.
        match self.places.get(&job).filter(|first| !first.has_failed) {
            Some(_) if place.has_failed => {}
            Some(&first) => {
                for log in [first.log, place.log] {
                    (self.copied_in.entry(log))
                        .and_modify(|twins| _ = twins.get_or_insert([first, place]));
                }
            }
            None => _ = self.places.insert(job, place),
        }
        Ok(())
    }

    fn why_foreign(&self, entry: &LogEntry) -> Option<String> {
        let recipe = self.recipe.as_ref()?;
        let Some(digest) = entry.text("experiment") else {
            return (recipe.folder.is_some())
                .then(|| "an earlier simrng wrote it, which cannot add to this folder".into());
        };
        if digest != self.digest {
            return Some("its command, program or standard input was different".into());
        }
        let mut read = entry.read_files().into_iter();
        let (name, _) =
            read.find(|(name, it)| recipe.files.get(name).map(String::as_str) != *it)?;
        Some(format!("its input {name} was different"))
    }
}

pub fn foreign(log: &Path, folder: &Path, reason: &str) -> String {
    format!(
        "{} belongs to another experiment: {reason}. Move it out of {}. To set two experiments side by side, use `simrng compare`",
        log.display(),
        folder.display()
    )
}
