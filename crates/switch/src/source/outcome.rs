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
/// switched has a finding about a doubt that was overruled, or about each guard that it loses.
pub fn weigh(
    specimen: Result<Specimen, Doubt>,
    name: &str,
    prover: &dyn Prover,
) -> Result<Vec<Finding>, String> {
    let doubt = match specimen.map(|it| (prover.doubt(&it), it.lost_guards)) {
        Ok((None, guards)) => return Ok(guards.into_iter().map(Finding::LostGuard).collect()),
        Ok((Some(doubt), _)) | Err(doubt) => doubt,
    };
    match prover.overrules_doubts() {
        true => Ok(vec![Finding::Unproven(doubt.sentence(name))]),
        false => Err(format!(
            "{} It is still in use. To take the original's numbers in its place, remove the old \
             objects, as `make clean` does, and build with --accept-doubts.",
            doubt.sentence(name)
        )),
    }
}
