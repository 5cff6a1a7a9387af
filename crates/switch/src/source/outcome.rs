//! What comes of examining a source file.

use crate::findings::finding::Finding;
use crate::proof::{Doubt, Prover, Specimen};

#[derive(Default)]
pub struct Examined {
    pub findings: Vec<Finding>,
    /// The text to compile in place of the file, if any copy was switched.
    pub rewritten: Option<String>,
}

/// Puts the copy that is called `name` on trial. The error says why it must be kept. A copy that is
/// switched in spite of a doubt has a finding about that.
pub fn weigh(
    specimen: Result<Specimen, Doubt>,
    name: &str,
    prover: &dyn Prover,
) -> Result<Option<Finding>, String> {
    let Some(doubt) = specimen.map_or_else(Some, |it| prover.doubt(&it)) else {
        return Ok(None);
    };
    match prover.overrules_doubts() {
        true => Ok(Some(Finding::Unproven(doubt.sentence(name)))),
        false => Err(format!(
            "{} It is still in use. To take the original's numbers in its place, remove the old \
             objects, as `make clean` does, and build with --accept-doubts.",
            doubt.sentence(name)
        )),
    }
}
