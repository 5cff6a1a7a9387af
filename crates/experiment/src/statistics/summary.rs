//! The summary of one experiment, or of a study.

use std::ops::Range;

use figures::{Figure, Findings};

use super::sample::Sample;
use super::warm_up::warn_of_drift;
use crate::design::Design;
use crate::observations::{Census, Course, Observations};

pub struct Summary {
    /// One for each design.
    pub rows: Vec<Row>,
    pub findings: Findings,
    /// One for each series in each design, if it is long enough.
    pub courses: Vec<Course>,
    pub warm_up: f64,
    pub notes: Vec<String>,
}

pub struct Row {
    pub design: Design,
    pub census: Census,
    /// One for each figure.
    pub samples: Vec<Sample>,
    runs: Range<usize>,
}

impl Row {
    /// They follow `census.succeeded`.
    pub fn values<'a>(&self, figure: &'a Figure) -> &'a [f64] {
        &figure.values[self.runs.clone()]
    }
}

impl Summary {
    pub(crate) fn of(Observations { designs, mut found }: Observations) -> Self {
        warn_of_drift(
            &mut found,
            &Vec::from_iter(designs.iter().map(|it| it.0.to_string())),
        );
        let figures = &found.findings.figures;
        // A delay that is 0 in one design is no share.
        let are_shares = Vec::from_iter(
            figures
                .iter()
                .map(|it| Sample::of(it.values.iter().copied()).is_share()),
        );
        let row = |(design, census, runs): (Design, Census, Range<usize>)| {
            let sample = |(figure, &is_share): (&Figure, &bool)| {
                Sample::of(figure.values[runs.clone()].iter().copied()).share_if(is_share)
            };
            let samples = figures.iter().zip(&are_shares).map(sample).collect();
            Row {
                design,
                census,
                samples,
                runs,
            }
        };
        Self {
            rows: designs.into_iter().map(row).collect(),
            findings: found.findings,
            courses: found.courses,
            warm_up: found.warm_up,
            notes: found.notes,
        }
    }

    pub fn is_study(&self) -> bool {
        !self.rows[0].design.is_plain()
    }

    /// Each figure in each design that has it, with a name that says which they are.
    pub fn named_figures(&self) -> impl Iterator<Item = (String, &Row, &Figure, &Sample)> {
        self.rows.iter().flat_map(|row| {
            let figures = self.findings.figures.iter().zip(&row.samples);
            figures
                .filter(|it| it.1.count > 0 || !self.is_study())
                .map(move |(figure, sample)| {
                    let name = match row.design.is_plain() {
                        true => figure.label.clone(),
                        false => format!("{} in {}", figure.label, row.design),
                    };
                    (name, row, figure, sample)
                })
        })
    }
}
