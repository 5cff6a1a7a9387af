//! Running several tests in one pass over a sample.

use std::fmt;

use super::report::Report;
use super::tally::{Allowance, Tally};
use super::test::Test;
use crate::Error;
use crate::error::refuse;
use crate::generators::Generator;

/// The usual chance of failing a sound generator.
pub const DEFAULT_ALPHA: f64 = 0.001;

/// Numbers go to the tests in pieces that stay in the first-level cache.
const PIECE: usize = 2048;

/// Tests that share one pass over a sample, and one verdict.
pub struct Battery {
    tallies: Vec<(Test, Box<dyn Tally>)>,
    alpha: f64,
    n: u64,
}

impl Battery {
    /// A battery that fails sound numbers with a chance of about `alpha` at most, however many
    /// tests it has. A test that is listed twice runs once.
    ///
    /// Fails if `alpha` is not between 0 and 1, or a test's parameter is out of range.
    pub fn new(tests: &[Test], alpha: f64) -> Result<Self, Error> {
        check_alpha(alpha)?;
        let mut allowance = Allowance::default();
        let mut tallies = Vec::new();
        for (i, &test) in tests.iter().enumerate() {
            if !tests[..i].contains(&test) {
                tallies.push((test, test.tally(&mut allowance)?));
            }
        }
        Ok(Self {
            tallies,
            alpha,
            n: 0,
        })
    }

    /// Adds numbers to the sample. Fails, and adds none, if one lies outside [0, 1].
    pub fn feed(&mut self, uniforms: &[f64]) -> Result<(), Error> {
        check_uniforms(uniforms, self.n)?;
        uniforms.chunks(PIECE).for_each(|piece| self.count(piece));
        Ok(())
    }

    /// Adds the generator's next `n` uniforms to the sample.
    pub fn draw(&mut self, generator: &mut Generator, mut n: u64) {
        // Bulk kernels need long runs to repay setting up their lanes.
        const BLOCK: u64 = 1 << 15;
        let mut buffer = vec![0.0; n.min(BLOCK) as usize];
        while n > 0 {
            let block = &mut buffer[..n.min(BLOCK) as usize];
            generator.fill(block);
            block.chunks(PIECE).for_each(|piece| self.count(piece));
            n -= block.len() as u64;
        }
    }

    /// Scores the sample so far.
    pub fn report(&self) -> Report {
        let measures = self
            .tallies
            .iter()
            .map(|(test, tally)| (*test, tally.measure(self.n)));
        Report::new(self.n, self.alpha, measures.collect())
    }

    fn count(&mut self, piece: &[f64]) {
        for (_, tally) in &mut self.tallies {
            tally.feed(piece);
        }
        self.n += piece.len() as u64;
    }
}

impl fmt::Debug for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tests: Vec<_> = self.tallies.iter().map(|(test, _)| test).collect();
        f.debug_struct("Battery")
            .field("tests", &tests)
            .field("n", &self.n)
            .finish_non_exhaustive()
    }
}

pub(super) fn check_alpha(alpha: f64) -> Result<(), Error> {
    if !(alpha > 0.0 && alpha < 1.0) {
        refuse!("alpha must lie between 0 and 1, not {alpha}; for 5%, give 0.05");
    }
    Ok(())
}

/// Refuses a number outside [0, 1]. `before` is how many numbers came before these.
pub(crate) fn check_uniforms(uniforms: &[f64], before: u64) -> Result<(), Error> {
    if let Some(i) = uniforms.iter().position(|u| !(0.0..=1.0).contains(u)) {
        let place = before + i as u64 + 1;
        refuse!(
            "number {place} is {:?}, which lies outside [0, 1]",
            uniforms[i]
        );
    }
    Ok(())
}
