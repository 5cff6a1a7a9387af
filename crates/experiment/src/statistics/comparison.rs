//! Paired comparisons of experiments. Replications of one number share their random numbers, so
//! their differences vary less than the figures do.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::Result;
use crate::folder::Folder;
use crate::observations::{Census, quoted_list, ranges};
use crate::replication::{Replication, STDERR, STDOUT};
use crate::statistics::Sample;
use figures::Wanted;

pub struct Comparison {
    /// The folders as the user named them.
    pub names: Vec<String>,
    /// The number of replications that succeeded in every folder.
    pub pairs: usize,
    pub differences: Vec<Difference>,
    pub findings: Findings,
    /// Whether no folder has failed or missing replications.
    pub is_complete: bool,
}

/// One figure in a later folder, less the same figure in the first.
pub struct Difference {
    /// The index of the later folder.
    pub folder: usize,
    pub label: String,
    pub source: String,
    /// These three cover the same pairs.
    pub first: Sample,
    pub later: Sample,
    pub difference: Sample,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// The interval excludes 0, even when it is widened for the number of comparisons.
    Real,
    /// It excludes 0 only if it is taken alone.
    Doubtful,
    NotShown,
}

impl Difference {
    /// The part of the variance of an unpaired difference that pairing saved.
    pub fn variance_saved(&self) -> f64 {
        1.0 - self.difference.variance() / (self.first.variance() + self.later.variance())
    }

    pub fn excludes_zero(&self, confidence: f64) -> bool {
        self.difference.mean().abs() > self.difference.half_width(confidence)
    }
}

impl Comparison {
    pub fn new(paths: &[PathBuf], wanted: Wanted) -> Result<Self> {
        let folders = paths
            .iter()
            .map(|path| Folder::open(path))
            .collect::<Result<Vec<_>>>()?;
        let names: Vec<_> = paths
            .iter()
            .map(|path| path.display().to_string())
            .collect();
        let censuses: Vec<_> = folders
            .iter()
            .map(|folder| Census::of(folder, 1..=folder.goal()))
            .collect();
        let mut numbers = censuses[0].succeeded.clone();
        numbers.retain(|number| {
            censuses
                .iter()
                .all(|census| census.succeeded.binary_search(number).is_ok())
        });
        let pairs = numbers.len();
        if pairs < 2 {
            return Err(format!("a comparison needs at least 2 replications that succeeded in every folder, and there are {pairs}. `simrng summary FOLDER` shows what a folder holds").into());
        }

        // All the folders are matched together, so a figure is the same line in each.
        let first = folders[0].replication(numbers[0])?;
        let renames = folders
            .iter()
            .map(|folder| Ok(renamed_file(&first, &folder.replication(numbers[0])?)))
            .collect::<Result<Vec<_>>>()?;
        let fetch = |run: usize| {
            let mut replication = folders[run / pairs].replication(numbers[run % pairs])?;
            if let Some((own, first)) = &renames[run / pairs] {
                let outputs = replication
                    .outputs
                    .iter_mut()
                    .filter(|output| output.name == *own);
                outputs.for_each(|output| output.name.clone_from(first));
            }
            scratch::check_interrupt()?;
            Ok(replication.into())
        };
        let configurations: Vec<_> = (0..folders.len())
            .map(|folder| folder * pairs..(folder + 1) * pairs)
            .collect();
        let mut comparison = Self {
            findings: figures::find(&configurations, &fetch, wanted)?,
            names,
            pairs,
            differences: Vec::new(),
            is_complete: censuses.iter().all(Census::is_complete),
        };
        for (folder, census) in censuses.iter().enumerate() {
            comparison.note_unpaired(folder, census);
        }
        (1..folders.len()).for_each(|folder| comparison.subtract(folder));
        if comparison.differences.is_empty() {
            return Err("the folders have no figure in common. If their reports are worded differently, pick a figure with --figure 'NAME=REGEX'".into());
        }
        Ok(comparison)
    }

    /// The confidence that each interval needs for all of them to hold at once, by Bonferroni's
    /// inequality.
    pub fn joint(&self, confidence: f64) -> f64 {
        1.0 - (1.0 - confidence) / self.differences.len() as f64
    }

    pub fn verdict(&self, difference: &Difference, confidence: f64) -> Verdict {
        match [self.joint(confidence), confidence].map(|level| difference.excludes_zero(level)) {
            [true, _] => Verdict::Real,
            [_, true] => Verdict::Doubtful,
            _ => Verdict::NotShown,
        }
    }

    fn note_unpaired(&mut self, folder: usize, census: &Census) {
        let name = &self.names[folder];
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

    fn subtract(&mut self, folder: usize) {
        let (mut unmatched, mut partial) = (Vec::new(), Vec::new());
        for figure in &self.findings.figures {
            let (first, later) = (
                &figure.values[..self.pairs],
                &figure.values[folder * self.pairs..][..self.pairs],
            );
            let pairs = || {
                first
                    .iter()
                    .zip(later)
                    .filter(|(a, b)| !a.is_nan() && !b.is_nan())
            };
            match pairs().count() {
                0 if first.iter().chain(later).all(|value| value.is_nan()) => continue,
                0 => {
                    unmatched.push(figure.label.as_str());
                    continue;
                }
                count if count < self.pairs => partial.push(figure.label.as_str()),
                _ => {}
            }
            self.differences.push(Difference {
                folder,
                label: figure.label.clone(),
                source: figure.source.clone(),
                first: Sample::of(pairs().map(|pair| *pair.0)),
                later: Sample::of(pairs().map(|pair| *pair.1)),
                difference: Sample::of(pairs().map(|(first, later)| later - first)),
            });
        }
        let both = format!("{} and {}", self.names[0], self.names[folder]);
        let mut own = self
            .differences
            .iter()
            .filter(|it| it.folder == folder)
            .peekable();
        let is_zero =
            |it: &Difference| it.difference.mean() == 0.0 && it.difference.variance() == 0.0;
        if own.peek().is_some() && own.all(is_zero) {
            self.findings.doubts.push(format!(
                "{both} have exactly the same figures. If you meant them to differ, check that the input was changed, or that the program was built again"
            ));
        }
        if !unmatched.is_empty() {
            self.findings.doubts.push(format!(
                "these figures are in only one of {both}, and are not compared: {}",
                quoted_list(&unmatched)
            ));
        }
        if !partial.is_empty() {
            self.findings.doubts.push(format!(
                "some pairs from {both} have no number for {}. The differences cover only the other pairs, so they may be biased",
                quoted_list(&partial)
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
