//! What one run of the model left behind.

pub use figures::{Output, STDERR, STDOUT};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Replication {
    pub number: u32,
    pub seconds: f32,
    pub failure: Option<Failure>,
    pub outputs: Vec<Output>,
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
