//! The summary of one experiment.

use figures::{Figure, Findings};

use super::sample::Sample;
use crate::observations::{Census, Observations};

pub struct Summary {
    pub census: Census,
    /// The values of each figure follow `census.succeeded`.
    pub findings: Findings,
    /// One for each figure.
    pub samples: Vec<Sample>,
}

impl Summary {
    pub(crate) fn of(Observations { census, findings }: Observations) -> Self {
        let sample = |figure: &Figure| Sample::of(figure.values.iter().copied());
        Self {
            census,
            samples: findings.figures.iter().map(sample).collect(),
            findings,
        }
    }

    pub fn figures(&self) -> impl Iterator<Item = (&Figure, &Sample)> {
        self.findings.figures.iter().zip(&self.samples)
    }
}
