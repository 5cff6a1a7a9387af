//! Shares jobs among the cores, and puts each replication in the results folder as it ends.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::Executor;
use crate::Result;
use crate::event::{Event, Tell};
use crate::folder::Folder;
use crate::replication::{Job, Replication};

pub struct Runner<'a, E: Executor> {
    executor: &'a E,
    workers: Vec<E::Worker>,
    pub most_workers: usize,
    pub tally: Tally,
    tell: Tell<'a>,
}

/// What this command has run.
#[derive(Default)]
pub struct Tally {
    pub count: usize,
    /// The names of the user's files that the program seems to add to.
    pub appended: BTreeSet<String>,
    /// None of these is tried twice.
    failed: BTreeSet<Job>,
}

impl<'a, E: Executor> Runner<'a, E> {
    pub fn new(executor: &'a E, most_workers: usize, tell: Tell<'a>) -> Self {
        Self {
            executor,
            workers: Vec::new(),
            most_workers,
            tally: Tally::default(),
            tell,
        }
    }

    /// Those of `jobs` that the folder lacks, or that failed in an earlier command.
    pub fn left(&self, jobs: impl Iterator<Item = Job>, folder: &Folder) -> Vec<Job> {
        let is_done = |job: &Job| folder.has_failed(job) == Some(false);
        jobs.filter(|job| !is_done(job) && !self.tally.failed.contains(job))
            .collect()
    }

    pub fn run(&mut self, jobs: &[Job], folder: &mut Folder) -> Result<()> {
        if !jobs.is_empty() {
            self.hire(jobs.len())?;
            (self.tell)(Event::BatchStarted(jobs.len()));
            let shared = self.share(jobs, folder);
            (self.tell)(Event::BatchEnded);
            shared?;
        }
        folder.keep_aim()
    }

    /// Runs a job that the folder has already, and keeps nothing.
    pub fn repeat(&mut self, job: &Job, folder: &Folder) -> Result<Replication> {
        self.hire(1)?;
        (self.tell)(Event::RecheckStarted);
        let done = (self.executor).execute(&mut self.workers[0], job, &AtomicBool::new(false));
        (self.tell)(Event::BatchEnded);
        let done = done?.expect("nothing abandons it");
        folder.check(self.executor.recipe(), done.read.iter())?;
        Ok(done.replication)
    }

    fn hire(&mut self, jobs: usize) -> Result<()> {
        while self.workers.len() < self.most_workers.min(jobs) {
            self.workers.push(self.executor.worker()?);
        }
        Ok(())
    }

    fn share(&mut self, jobs: &[Job], folder: &mut Folder) -> Result<()> {
        let (next, is_abandoned) = (AtomicUsize::new(0), AtomicBool::new(false));
        let kept = Mutex::new((folder, &mut self.tally));
        let work = |worker: &mut E::Worker| -> Result<()> {
            while let Some(job) = jobs.get(next.fetch_add(1, Relaxed))
                && !is_abandoned.load(Relaxed)
                && let Some(done) = self.executor.execute(worker, job, &is_abandoned)?
            {
                let (folder, tally) = &mut *kept.lock().expect("no worker panics");
                if done.replication.failure.is_some() {
                    tally.failed.insert(job.clone());
                }
                tally.appended.extend(done.appended);
                folder.add(done.replication, self.executor.recipe(), done.read)?;
                tally.count += 1;
                (self.tell)(Event::JobFinished);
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
            .map_or(Ok(()), Err)
    }
}
