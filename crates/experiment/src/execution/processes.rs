//! The executor that runs the user's program, as a process for each job.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use super::model::Model;
use super::setup::Setup;
use super::stdin::Stdin;
use super::worker::{Attempt, Worker};
use super::{Execution, Executor};
use crate::Result;
use crate::event::Tell;
use crate::folder::Recipe;
use crate::replication::Job;

pub struct Processes<'a> {
    model: &'a Model,
    setup: &'a Setup,
    stdin: Stdin,
    first_recipe: Recipe,
    /// The recipe once standard input has been waited for.
    full_recipe: OnceLock<Recipe>,
    tell: Tell<'a>,
}

impl<'a> Processes<'a> {
    pub fn new(model: &'a Model, setup: &'a Setup, tell: Tell<'a>) -> Result<Self> {
        let stdin = Stdin::new(setup.stdin.as_deref(), &setup.launch)?;
        Ok(Self {
            model,
            setup,
            first_recipe: model.recipe(&stdin)?,
            full_recipe: OnceLock::new(),
            stdin,
            tell,
        })
    }

    /// Gets the real standard input, now that the program is known to need it.
    pub fn wait_for_input(&self) -> Result<()> {
        self.stdin.wait(self.tell, |stdin| {
            self.full_recipe.get_or_init(|| Recipe {
                stdin,
                ..self.first_recipe.clone()
            });
        })
    }
}

impl<'a> Executor for Processes<'a> {
    type Worker = Worker<'a>;

    fn recipe(&self) -> &Recipe {
        self.full_recipe.get().unwrap_or(&self.first_recipe)
    }

    fn worker(&self) -> Result<Worker<'a>> {
        Worker::new(self.model, self.setup)
    }

    fn execute(
        &self,
        worker: &mut Worker<'a>,
        job: &Job,
        is_abandoned: &AtomicBool,
    ) -> Result<Option<Execution>> {
        loop {
            match worker.run(job, &self.stdin, is_abandoned)? {
                Attempt::Ran(execution) => return Ok(Some(*execution)),
                Attempt::Abandoned => return Ok(None),
                Attempt::NeedsInput => self.wait_for_input()?,
            }
        }
    }
}
