//! Shares replications among the cores, and puts each in the results folder as it ends.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;

use indicatif::ProgressBar;

use super::model::Model;
use super::stdin::Stdin;
pub use super::worker::Rules;
use super::worker::{Outcome, Worker};
use crate::Result;
use crate::folder::Folder;
use crate::folder::recipe::Recipe;
use crate::output::progress;

pub struct Runner<'a> {
    model: &'a Model,
    stdin: Stdin,
    recipe: Recipe,
    rules: Rules,
    pub jobs: usize,
    workers: Vec<Worker<'a>>,
    pub folder: Folder,
    /// The replications that this command has run, so that none that failed is tried twice.
    tried: Vec<bool>,
}

impl<'a> Runner<'a> {
    pub fn new(
        model: &'a Model,
        mut stdin: Stdin,
        rules: Rules,
        jobs: usize,
        folder: Folder,
    ) -> Result<Self> {
        if folder.recipe().is_some_and(|recipe| recipe.stdin.is_some()) {
            stdin.wait()?;
        }
        let recipe = model.recipe(&stdin)?;
        folder.check(&recipe)?;
        Ok(Self {
            model,
            stdin,
            recipe,
            rules,
            jobs,
            workers: Vec::new(),
            folder,
            tried: Vec::new(),
        })
    }

    /// The number of replications that this command has run.
    pub fn count(&self) -> usize {
        self.tried.iter().filter(|&&is_tried| is_tried).count()
    }

    /// The names of the user's files that the program seems to add to.
    pub fn appended(&self) -> BTreeSet<&String> {
        self.workers.iter().flat_map(|it| &it.appended).collect()
    }

    /// Runs those of `numbers` that the folder lacks, or that failed in an earlier command.
    /// The folder is meant to hold at least `goal` replications.
    pub fn run(&mut self, numbers: impl Iterator<Item = u32>, goal: u32) -> Result<()> {
        let mut left: Vec<_> = numbers.collect();
        self.tried.resize(
            self.tried
                .len()
                .max(left.last().map_or(0, |&last| last as usize + 1)),
            false,
        );
        loop {
            left.retain(|&number| {
                self.folder.has_failed(number) != Some(false) && !self.tried[number as usize]
            });
            if left.is_empty() {
                return self.folder.raise_goal(goal);
            }
            while self.workers.len() < self.jobs.min(left.len()) {
                self.workers.push(Worker::new(self.model)?);
            }
            let needs_input =
                self.share(&left, goal, &progress::bar("Running", left.len() as u64))?;
            if needs_input {
                self.stdin.wait()?;
                self.recipe.stdin = self.stdin.digest()?;
                self.folder.check(&self.recipe)?;
            }
        }
    }

    /// Stops early, and returns true, if the program needs standard input that has not been read.
    fn share(&mut self, numbers: &[u32], goal: u32, bar: &ProgressBar) -> Result<bool> {
        let (next, is_abandoned, needs_input) = (
            AtomicUsize::new(0),
            AtomicBool::new(false),
            AtomicBool::new(false),
        );
        let kept = Mutex::new((&mut self.folder, &mut self.tried));
        let work = |worker: &mut Worker| -> Result<()> {
            while let Some(&number) = numbers.get(next.fetch_add(1, Relaxed))
                && !is_abandoned.load(Relaxed)
            {
                match worker.run(number, &self.stdin, &self.rules, &is_abandoned)? {
                    Outcome::Ran(replication, read) => {
                        let (folder, tried) = &mut *kept.lock().expect("no worker panics");
                        folder.add(replication, &self.recipe, read, goal)?;
                        tried[number as usize] = true;
                        bar.inc(1);
                    }
                    Outcome::NeedsInput => {
                        needs_input.store(true, Relaxed);
                        is_abandoned.store(true, Relaxed);
                    }
                    Outcome::Abandoned => {}
                }
            }
            Ok(())
        };
        // Later errors may only follow from the first.
        let first_error = Mutex::new(None);
        let fail = |error| {
            first_error
                .lock()
                .expect("no worker panics")
                .get_or_insert(error);
            is_abandoned.store(true, Relaxed);
        };
        bar.tick();
        thread::scope(|scope| {
            for worker in &mut self.workers {
                if let Err(error) =
                    thread::Builder::new().spawn_scoped(scope, || work(worker).unwrap_or_else(fail))
                {
                    fail(
                        format!("cannot start so many jobs: {error}. Use a smaller --jobs").into(),
                    );
                }
            }
        });
        first_error
            .into_inner()
            .expect("no worker panics")
            .map_or(Ok(needs_input.into_inner()), Err)
    }
}
