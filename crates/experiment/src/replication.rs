//! A job, and what running it left behind.

pub use figures::{Output, STDERR, STDOUT};
use scratch::{Unmoved, Warning};

/// The values that are given to a model's varied names. The model as it stands has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Design {
    pub settings: Vec<(String, String)>,
}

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
    /// These two come from the library's record.
    pub warnings: Vec<Warning>,
    pub unmoved: Vec<Unmoved>,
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
