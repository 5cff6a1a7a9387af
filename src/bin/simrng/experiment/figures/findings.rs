//! What is found in the output of the replications.

use std::ops::Range;

/// A number that varies from one replication to the next.
#[derive(Clone, Debug)]
pub struct Figure {
    pub label: String,
    /// "stdout", or the name of a file.
    pub source: String,
    pub unit: String,
    /// Its value in each replication that was read, or NaN where it has none.
    pub values: Vec<f64>,
}

#[derive(Default)]
pub struct Findings {
    pub figures: Vec<Figure>,
    /// One replication's text for each source that has figures.
    pub pages: Vec<Page>,
    /// Reasons to doubt a match, each with its remedy.
    pub doubts: Vec<String>,
    /// What was not taken for a figure, and why.
    pub left_out: Vec<String>,
    /// Lines that differ only between configurations, as each configuration has them.
    pub settings: Vec<Vec<Option<String>>>,
}

pub struct Page {
    pub source: String,
    pub lines: Vec<PageLine>,
}

#[derive(Default)]
pub struct PageLine {
    pub text: String,
    /// The numbers that vary, in order. Each is a figure, by its index, or was left out.
    pub numbers: Vec<(Range<usize>, Option<usize>)>,
    /// The lines of one table have the same number here.
    pub table: Option<u32>,
    /// The number of replications that have the line, if some lack it.
    pub only_in: Option<usize>,
}
