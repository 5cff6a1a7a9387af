//! The figures of several designs, in the replications that all of them have.

use super::search::{Found, Group, Query, located, search};
use super::side::Side;
use crate::Result;
use crate::wording::{quoted_list, ranges};

pub struct Paired {
    pub names: Vec<String>,
    /// Whether they are all designs of studies.
    pub has_designs: bool,
    /// The sides that have too few replications to take part.
    pub unpaired: Vec<String>,
    /// The number of replications that succeeded on every other side.
    pub pairs: usize,
    /// Each figure has `pairs` values for the first side, then as many for the next, and so on.
    pub found: Found,
    /// Whether no side has failed or missing replications.
    pub is_complete: bool,
}

impl Paired {
    pub fn read(all: &[Side], query: Query) -> Result<Self> {
        // One design that always fails must not stop the comparison of the others.
        let (mut sides, mut unpaired): (Vec<_>, Vec<_>) =
            all.iter().partition(|it| it.census.succeeded.len() > 1);
        if sides.len() < 2 {
            (sides, unpaired) = (all.iter().collect(), Vec::new());
        }
        let mut numbers = sides[0].census.succeeded.clone();
        numbers.retain(|number| {
            (sides.iter()).all(|it| it.census.succeeded.binary_search(number).is_ok())
        });
        let pairs = numbers.len();
        if pairs < 2 {
            return Err(format!("a comparison needs at least 2 replications that succeeded in every folder and design, and there are {pairs}. `simrng summary FOLDER` shows what a folder holds").into());
        }
        let groups = sides.iter().map(|side| Group {
            name: &side.name,
            numbers: &numbers,
            fetch: side.fetch,
        });
        let mut found = search(&Vec::from_iter(groups), query)?;

        let (findings, unpaired) = (
            &mut found.findings,
            Vec::from_iter(unpaired.iter().map(|it| it.name.clone())),
        );
        if !unpaired.is_empty() {
            findings.doubts.push(format!(
                "{} cannot be compared, since fewer than 2 replications succeeded there",
                quoted_list(&unpaired)
            ));
        }
        findings.doubts.extend(located(
            sides
                .iter()
                .map(|it| (it.name.as_str(), it.doubts.to_vec())),
        ));
        for Side { name, census, .. } in &sides {
            for (numbers, fate) in [(&census.failed, "failed"), (&census.missing, "are missing")] {
                if !numbers.is_empty() {
                    let numbers = ranges(numbers);
                    findings.doubts.push(format!("in {name}, these replications {fate}: {numbers}. Their pairs are left out, so the differences may be biased"));
                }
            }
        }
        let longer = Vec::from_iter(sides.iter().filter(|it| it.census.succeeded.len() > pairs));
        match &longer[..] {
            [_, _, _, ..] => findings.left_out.push(format!(
                "Some of the replications in {} designs have no partner.",
                longer.len()
            )),
            few => findings.left_out.extend(few.iter().map(|it| {
                format!(
                    "{} of the replications in {} have no partner.",
                    it.census.succeeded.len() - pairs,
                    it.name
                )
            })),
        }
        Ok(Self {
            names: sides.iter().map(|side| side.name.clone()).collect(),
            has_designs: sides.iter().all(|side| !side.design.is_plain()),
            is_complete: unpaired.is_empty() && sides.iter().all(|side| side.census.is_complete()),
            unpaired,
            pairs,
            found,
        })
    }
}
