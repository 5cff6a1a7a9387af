//! Paired comparisons of experiments. Replications of one number share their random numbers, so
//! their differences vary less than the figures do.

use figures::{Findings, Mark};

use super::sample::Sample;
use super::warm_up::warn_of_drift;
use crate::Result;
use crate::observations::Paired;
use crate::wording::quoted_list;

pub struct Comparison {
    /// The folders as the user named them, or their designs.
    pub names: Vec<String>,
    /// Whether they are all designs of studies.
    pub has_designs: bool,
    /// The number of replications that succeeded in every folder.
    pub pairs: usize,
    pub differences: Vec<Difference>,
    pub findings: Findings,
    pub notes: Vec<String>,
    /// Whether no folder has failed or missing replications.
    pub is_complete: bool,
}

/// One figure in a later folder, less the same figure in the first.
pub struct Difference {
    /// The index of the later folder.
    pub folder: usize,
    pub label: String,
    pub source: String,
    pub mark: Option<Mark>,
    /// These three cover the same pairs.
    pub first: Sample,
    pub later: Sample,
    pub difference: Sample,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Significance {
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
    pub(crate) fn of(mut paired: Paired) -> Result<Self> {
        warn_of_drift(&mut paired.found, &paired.names);
        let mut comparison = Self {
            names: paired.names,
            has_designs: paired.has_designs,
            pairs: paired.pairs,
            differences: Vec::new(),
            findings: paired.found.findings,
            notes: paired.found.notes,
            is_complete: paired.is_complete,
        };
        (1..comparison.names.len()).for_each(|folder| comparison.subtract(folder));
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

    pub fn significance(&self, difference: &Difference, confidence: f64) -> Significance {
        match [self.joint(confidence), confidence].map(|level| difference.excludes_zero(level)) {
            [true, _] => Significance::Real,
            [_, true] => Significance::Doubtful,
            _ => Significance::NotShown,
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
                mark: figure.mark.clone(),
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

#[cfg(test)]
mod tests {

    use super::*;
    use crate::observations::{Census, Fetch, Query, Side};
    use crate::replication::Replication;

    #[test]
    fn only_replications_of_one_number_are_paired() {
        fn side(count: u32, fetch: Fetch<'_>) -> Side<'_> {
            let census = Census::of((1..=count).map(|it| (it, Some(false))), fetch).unwrap();
            Side::plain(&count.to_string(), census, fetch)
        }
        let printing = |number, value| Ok(Replication::printing(number, &format!("Delay {value}")));
        let (first, later) = (|it| printing(it, 10 * it), |it| printing(it, 11 * it));
        let paired = Paired::read(&[side(5, &first), side(3, &later)], Query::default());
        let comparison = Comparison::of(paired.unwrap()).unwrap();
        let difference = comparison.differences[0].difference;
        assert_eq!((difference.mean(), difference.variance()), (2.0, 1.0));
    }
}
