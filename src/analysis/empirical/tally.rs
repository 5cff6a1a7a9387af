//! What every test has in common: totals that take numbers in pieces, and a result.

use super::tails::{Law, Tails};
use crate::Error;
use crate::error::refuse;

/// The most cells and stored points in one battery, over all its tests. Each takes 8 bytes.
pub const MAX_CELLS: u64 = 1 << 25;

/// One test's running totals. They do not depend on how the numbers were cut into pieces.
pub(super) trait Tally: Send + Sync {
    /// Takes at least one number, each in [0, 1].
    fn feed(&mut self, uniforms: &[f64]);

    /// The result, after `n` numbers in all.
    fn measure(&self, n: u64) -> Measure;

    /// The counts behind the result, if the test sorts what it sees into classes.
    fn classes(&self, _n: u64) -> Vec<Class> {
        Vec::new()
    }
}

/// One row in a table of observed and expected counts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Class {
    /// What is counted, such as `[0.2, 0.4)` or `length 3`.
    pub name: String,
    /// The count in the sample.
    pub observed: u64,
    /// The count that sound numbers give on average.
    pub expected: f64,
}

/// A number for the name of a class or for a note, rounded to at most six decimals.
pub(super) fn decimal(x: f64) -> f64 {
    (x * 1e6).round() / 1e6
}

/// A test's result before it is judged.
pub(super) struct Measure {
    pub symbol: &'static str,
    pub statistic: Option<f64>,
    pub law: Law,
    /// `None` if the law does not apply to this sample. `note` then says why.
    pub tails: Option<Tails>,
    pub runs: Vec<u64>,
    pub note: Option<String>,
}

impl Measure {
    /// A statistic, which may be NaN. It is scored only if `n` is at least `needed`.
    pub fn new(symbol: &'static str, statistic: f64, law: Law, n: u64, needed: u64) -> Self {
        Self {
            symbol,
            statistic: statistic.is_finite().then_some(statistic),
            law,
            tails: (n >= needed).then(|| law.tails(statistic)),
            runs: Vec::new(),
            note: (n < needed).then(|| format!("too small a sample: needs {needed} numbers")),
        }
    }

    /// Takes the score away for this reason, unless it has none already.
    pub fn withhold(&mut self, reason: String) {
        if self.tails.take().is_some() {
            self.note = Some(reason);
        }
    }
}

/// How much of [`MAX_CELLS`] a battery has used.
#[derive(Default)]
pub(super) struct Allowance(u64);

impl Allowance {
    pub fn take(&mut self, count: u64, things: &str) -> Result<(), Error> {
        if count > MAX_CELLS - self.0 {
            refuse!("too many {things}: the tests may have {MAX_CELLS} in all");
        }
        self.0 += count;
        Ok(())
    }
}
