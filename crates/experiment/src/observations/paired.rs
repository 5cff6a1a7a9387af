//! The figures of several experiments, in the replications that all of them have.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use figures::Findings;
use figures::Wanted;

use super::Fetch;
use super::census::Census;
use super::warnings::LibraryWarnings;
use crate::Result;
use crate::replication::{Replication, STDERR, STDOUT};
use crate::wording::ranges;

/// One of the experiments.
pub struct Side<'a> {
    pub name: String,
    pub census: Census,
    /// What is known against it already.
    pub doubts: &'a [String],
    pub fetch: Fetch<'a>,
}

pub struct Paired {
    pub names: Vec<String>,
    /// The number of replications that succeeded on every side.
    pub pairs: usize,
    /// Each figure has `pairs` values for the first side, then as many for the next, and so on.
    pub findings: Findings,
    /// Whether no side has failed or missing replications.
    pub is_complete: bool,
}

impl Paired {
    pub fn read(sides: &[Side], wanted: Wanted) -> Result<Self> {
        let mut numbers = sides[0].census.succeeded.clone();
        numbers.retain(|number| {
            sides
                .iter()
                .all(|side| side.census.succeeded.binary_search(number).is_ok())
        });
        let pairs = numbers.len();
        if pairs < 2 {
            return Err(format!("a comparison needs at least 2 replications that succeeded in every folder, and there are {pairs}. `simrng summary FOLDER` shows what a folder holds").into());
        }

        // All the folders are matched together, so a figure is the same line in each.
        let first = (sides[0].fetch)(numbers[0])?;
        let renames = sides
            .iter()
            .map(|side| Ok(renamed_file(&first, &(side.fetch)(numbers[0])?)))
            .collect::<Result<Vec<_>>>()?;
        let warnings = RefCell::new(Vec::from_iter(
            sides.iter().map(|_| LibraryWarnings::default()),
        ));
        let fetch = |run: usize| {
            let mut replication = (sides[run / pairs].fetch)(numbers[run % pairs])?;
            warnings.borrow_mut()[run / pairs].read(&replication);
            if let Some((own, first)) = &renames[run / pairs] {
                let outputs = replication
                    .outputs
                    .iter_mut()
                    .filter(|output| output.name == *own);
                outputs.for_each(|output| output.name.clone_from(first));
            }
            Ok(replication.into())
        };
        let configurations: Vec<_> = (0..sides.len())
            .map(|folder| folder * pairs..(folder + 1) * pairs)
            .collect();
        let mut paired = Self {
            findings: figures::find(&configurations, &fetch, wanted)?,
            names: sides.iter().map(|side| side.name.clone()).collect(),
            pairs,
            is_complete: sides.iter().all(|side| side.census.is_complete()),
        };
        sides.iter().for_each(|side| paired.note_unpaired(side));
        paired.note_warnings(sides, warnings.take());
        Ok(paired)
    }

    /// A warning that several sides have is given once.
    fn note_warnings(&mut self, sides: &[Side], warnings: Vec<LibraryWarnings>) {
        let mut names = BTreeMap::<_, Vec<_>>::new();
        for (side, warnings) in sides.iter().zip(warnings) {
            for message in warnings.into_messages().chain(side.doubts.iter().cloned()) {
                names.entry(message).or_default().push(side.name.as_str());
            }
        }
        let located = names
            .iter()
            .map(|(message, names)| format!("in {}: {message}", names.join(" and ")));
        self.findings.doubts.extend(located);
    }

    fn note_unpaired(&mut self, Side { name, census, .. }: &Side) {
        for (numbers, fate) in [(&census.failed, "failed"), (&census.missing, "are missing")] {
            if !numbers.is_empty() {
                let numbers = ranges(numbers);
                self.findings.doubts.push(format!("in {name}, these replications {fate}: {numbers}. Their pairs are left out, so the differences may be biased"));
            }
        }
        if census.succeeded.len() > self.pairs {
            let unpaired = census.succeeded.len() - self.pairs;
            self.findings.left_out.push(format!(
                "{unpaired} of the replications in {name} have no partner."
            ));
        }
    }
}

/// If `later` differs from `first` in the name of just one file, that name and the first's.
fn renamed_file(first: &Replication, later: &Replication) -> Option<(String, String)> {
    let files = |replication: &Replication| -> BTreeSet<_> {
        let names = replication.outputs.iter().map(|output| output.name.clone());
        names
            .filter(|name| name != STDOUT && name != STDERR)
            .collect()
    };
    let (first, later) = (files(first), files(later));
    match (
        &Vec::from_iter(later.difference(&first))[..],
        &Vec::from_iter(first.difference(&later))[..],
    ) {
        (&[own], &[first]) => Some((own.clone(), first.clone())),
        _ => None,
    }
}
