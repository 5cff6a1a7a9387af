//! A job, and what running it left behind.

pub use figures::{Output, STDERR, STDOUT};
use scratch::{Batches, Unmoved, Warning};

use crate::design::Design;

/// One run of the model. Jobs with the same replication number get the same random numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Job {
    pub design: Design,
    pub number: u32,
}

impl Design {
    pub(crate) fn job(&self, number: u32) -> Job {
        let design = self.clone();
        Job { design, number }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Replication {
    pub job: Job,
    pub seconds: f32,
    pub failure: Option<Failure>,
    pub outputs: Vec<Output>,
    /// Its seed, if the program was given that or its number to seed a generator of its own.
    pub given_seed: Option<u32>,
    /// The rest comes from the library's record.
    pub warnings: Vec<Warning>,
    pub unmoved: Vec<Unmoved>,
    pub seeds: u64,
    pub series: Vec<Batches>,
}

impl Replication {
    /// Whether the two printed, wrote and observed the same.
    pub fn agrees_with(&self, other: &Self) -> bool {
        // As text, NaN equals itself.
        let series = |it: &Self| Vec::from_iter(it.series.iter().map(Batches::to_string));
        self.outputs == other.outputs && series(self) == series(other)
    }
}

impl From<Replication> for figures::Run {
    fn from(replication: Replication) -> Self {
        Self {
            seconds: replication.seconds,
            outputs: replication.outputs,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// Such as "exited with status 3".
    pub reason: String,
    /// A shell command that runs the replication again.
    pub repeat: String,
}

#[cfg(test)]
impl Replication {
    /// One that succeeded, and printed `text`.
    pub fn printing(number: u32, text: &str) -> Self {
        Self {
            job: Design::default().job(number),
            outputs: vec![Output {
                name: STDOUT.into(),
                bytes: text.into(),
            }],
            ..Self::default()
        }
    }

    pub fn failing(self, reason: &str) -> Self {
        let (reason, repeat) = (reason.into(), "./model".into());
        let failure = Some(Failure { reason, repeat });
        Self { failure, ..self }
    }
}
