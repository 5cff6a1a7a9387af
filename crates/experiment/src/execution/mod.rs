//! The second stage: turns jobs into their outputs.

mod form;
mod forms;
mod lookout;
mod model;
mod named_paths;
mod processes;
mod runner;
mod setup;
mod stdin;
mod worker;

use std::sync::atomic::AtomicBool;

pub use self::form::has_place;
pub use self::forms::texts_with_places;
pub use self::model::Model;
pub use self::processes::Processes;
pub use self::runner::Runner;
pub use self::setup::Setup;
use crate::Result;
use crate::folder::Recipe;
use crate::replication::{Job, Replication};

pub trait Executor: Sync {
    /// What one thread needs for running one job after another.
    type Worker: Send;

    /// What the jobs are made from.
    fn recipe(&self) -> &Recipe;

    /// It is called only while no job is running.
    fn worker(&self) -> Result<Self::Worker>;

    /// Gives up, with `None`, soon after `is_abandoned` is set. A job that fails is no error.
    fn execute(
        &self,
        worker: &mut Self::Worker,
        job: &Job,
        is_abandoned: &AtomicBool,
    ) -> Result<Option<Execution>>;
}

pub struct Execution {
    pub replication: Replication,
    /// The names of the recipe's files that it read.
    pub read: Vec<String>,
    /// Those of the recipe's files that it seems to have added to.
    pub appended: Vec<String>,
}
