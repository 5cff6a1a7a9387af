//! What a replication printed and wrote, and which of it may hold figures.

use std::collections::HashMap;

use crate::Result;

/// The names of the two outputs that are not files. A file with such a name is kept as `./stdout`.
pub const STDOUT: &str = "stdout";
pub const STDERR: &str = "stderr";

#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// What one replication printed and wrote, and how long it took.
pub struct Run {
    pub seconds: f32,
    pub outputs: Vec<Output>,
}

/// Gives each replication by its place among those that are read. It is asked for some twice.
pub type Fetch<'a> = &'a dyn Fn(usize) -> Result<Run>;

/// The outputs that may hold figures, each with a name that is the same in every replication. A
/// program may put the time or its process id in a file's name, so long numbers become `*`.
pub fn keyed(outputs: &[Output]) -> impl Iterator<Item = (String, &Output)> {
    let mask = |output: &Output| {
        let is_stamp = |byte: &u8| byte.is_ascii_digit() || b"-_:".contains(byte);
        let parts = output
            .name
            .as_bytes()
            .chunk_by(|a, b| is_stamp(a) == is_stamp(b));
        let is_long = |part: &[u8]| part.iter().filter(|byte| byte.is_ascii_digit()).count() >= 3;
        parts
            .map(|part| {
                if is_long(part) {
                    "*".into()
                } else {
                    String::from_utf8_lossy(part)
                }
            })
            .collect::<String>()
    };
    let mut counts = HashMap::<_, usize>::new();
    outputs
        .iter()
        .for_each(|output| *counts.entry(mask(output)).or_default() += 1);
    let wanted = outputs
        .iter()
        .filter(|output| output.name != STDERR && !is_saved_by_simrng(output));
    wanted.map(move |output| match mask(output) {
        masked if counts[&masked] == 1 => (masked, output),
        _ => (output.name.clone(), output),
    })
}

/// A checkpoint or a saved state is full of numbers that vary, and none of them is a result.
fn is_saved_by_simrng(output: &Output) -> bool {
    ["simrng-checkpoint ", "simrng-state ", "simrng-rngstream "]
        .iter()
        .any(|format| output.name != STDOUT && output.bytes.starts_with(format.as_bytes()))
}
