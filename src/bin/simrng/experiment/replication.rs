//! What one run of the model left behind.

/// The names of the two outputs that are not files. A file with such a name is kept as `./stdout`.
pub const STDOUT: &str = "stdout";
pub const STDERR: &str = "stderr";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Replication {
    pub number: u32,
    pub seconds: f32,
    pub failure: Option<Failure>,
    pub outputs: Vec<Output>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// Such as "exited with status 3".
    pub reason: String,
    /// A shell command that runs the replication again.
    pub repeat: String,
}
