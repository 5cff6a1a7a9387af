//! The tests as a textbook does them: one at a time, on a small sample, with the working shown.
//!
//! A test rejects the sample when its statistic is beyond the critical value for α. Unlike in a
//! [`Battery`](super::Battery), α is not shared among tests, and a fit is never too good.
//!
//! ```
//! use simrng::analysis::empirical::textbook::{self, Rejection};
//! use simrng::analysis::empirical::{Test, Verdict};
//!
//! let sample = [0.44, 0.81, 0.14, 0.05, 0.93];
//! let working = textbook::work(Test::KolmogorovSmirnov, &sample, 0.05)?;
//! assert!(matches!(working.rejection, Rejection::Above(d) if (d - 0.563).abs() < 0.001));
//! assert_eq!(working.verdict, Verdict::Pass);
//! # Ok::<(), simrng::Error>(())
//! ```

mod exact_runs;

use super::battery::{check_alpha, check_uniforms};
use super::report::Verdict;
use super::sorted::{SORT_CAP, distances};
use super::tails::Law;
pub use super::tally::Class;
use super::tally::{Allowance, decimal};
use super::test::Test;
use super::{cells, runs};
use crate::Error;
use crate::error::refuse;

/// The level that most exercises use.
pub const DEFAULT_ALPHA: f64 = 0.05;

const LEAST_SAMPLE: usize = 5;
/// A table with more rows than this is no help in checking an exercise.
const MOST_CLASSES: u64 = 10_000;
/// From this many numbers on, textbooks treat a number of runs as normal.
const NORMAL_RUNS_FROM: u64 = 20;
/// Textbooks ask for at least this expected count in each class.
const LEAST_EXPECTED: f64 = 5.0;

/// One test, from the counts to the decision.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Working {
    /// The test and its parameters.
    pub test: Test,
    /// The observed and expected counts, for a test that has them.
    pub classes: Vec<Class>,
    /// For a runs test, a `+` for each step up or each number from ½ up, and a `-` for the others.
    pub signs: String,
    /// The figures that lead to the statistic, in order.
    pub steps: Vec<Step>,
    /// The name of the statistic.
    pub symbol: &'static str,
    /// The statistic, if the sample defines one.
    pub statistic: Option<f64>,
    /// The degrees of freedom of a statistic that follows the chi-square distribution.
    pub degrees_of_freedom: Option<u64>,
    /// The chance that sound numbers give a statistic at least as extreme.
    pub p_value: Option<f64>,
    /// Which values of the statistic reject the sample.
    pub rejection: Rejection,
    /// [`Verdict::Fail`] if the sample is rejected.
    pub verdict: Verdict,
    /// Sentences on where a textbook may get another answer, and on how far to trust this one.
    pub notes: Vec<String>,
}

/// One figure in the working.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// A short name that does not change, such as `d_plus`.
    pub key: &'static str,
    /// What the figure is, with its formula.
    pub label: &'static str,
    /// The figure.
    pub value: f64,
}

/// The values of a statistic that reject the sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rejection {
    /// Any value above this critical value.
    Above(f64),
    /// Any value whose magnitude is above this critical value.
    MagnitudeAbove(f64),
    /// Too few runs or too many. A side is `None` if no count on it is unlikely enough.
    Runs {
        /// This many runs or fewer reject the sample.
        at_most: Option<u64>,
        /// This many runs or more reject the sample.
        at_least: Option<u64>,
    },
}

impl Rejection {
    fn rejects(self, x: f64) -> bool {
        match self {
            Self::Above(critical) => x > critical,
            Self::MagnitudeAbove(critical) => x.abs() > critical,
            Self::Runs { at_most, at_least } => {
                at_most.is_some_and(|few| x <= few as f64)
                    || at_least.is_some_and(|many| x >= many as f64)
            }
        }
    }
}

/// Works one test on `sample` at the level `alpha`.
///
/// Fails if the sample has fewer than 5 numbers or more than [`SORT_CAP`], if a number lies outside
/// [0, 1], or if `alpha` or a parameter of the test is out of range.
pub fn work(test: Test, sample: &[f64], alpha: f64) -> Result<Working, Error> {
    check_alpha(alpha)?;
    check_uniforms(sample, 0)?;
    if !(LEAST_SAMPLE..=SORT_CAP).contains(&sample.len()) {
        let n = sample.len();
        refuse!("a textbook test takes from {LEAST_SAMPLE} to {SORT_CAP} numbers, not {n}");
    }
    let n = sample.len() as u64;
    let mut tally = test.tally(&mut Allowance::default())?;
    tally.feed(sample);
    let measure = tally.measure(n);
    if measure.law.degrees_of_freedom() >= Some(MOST_CLASSES) {
        refuse!("{test}: the working can show at most {MOST_CLASSES} cells, so use fewer");
    }
    if let Some(wanted) = test.numbers_wanted().filter(|&wanted| wanted > n)
        && !matches!(test, Test::Gaps { .. })
    {
        refuse!("{test}: this takes {wanted} numbers, and the sample has only {n}");
    }
    let critical = measure.law.critical_value(alpha);
    let mut working = Working {
        test,
        classes: tally.classes(n),
        signs: String::new(),
        steps: Vec::new(),
        symbol: measure.symbol,
        statistic: measure.statistic,
        degrees_of_freedom: measure.law.degrees_of_freedom(),
        p_value: measure.statistic.map(|x| measure.law.tails(x).p_value()),
        rejection: match measure.law {
            Law::Normal => Rejection::MagnitudeAbove(critical),
            _ => Rejection::Above(critical),
        },
        verdict: Verdict::NotScored,
        notes: Vec::new(),
    };
    let is_small = measure.tails.is_none();
    match test {
        Test::ChiSquare { cells } => working.note_edges(sample, cells),
        Test::KolmogorovSmirnov => working.show_distances(sample),
        Test::RunsUpDown => working.show_runs_up_down(sample, measure.runs[0], alpha),
        Test::RunsAboveBelow => working.show_runs_above_below(sample, measure.runs[0], alpha),
        Test::Correlation { lag } => working.show_products(sample, lag as usize),
        _ => {}
    }
    if let Some(mean) = measure.law.expected_count() {
        working.step("mean", "Expected count", mean);
    }
    working.note_approximation(is_small);
    working.verdict = match working.statistic {
        Some(x) if working.rejection.rejects(x) => Verdict::Fail,
        Some(_) => Verdict::Pass,
        None => Verdict::NotScored,
    };
    Ok(working)
}

impl Working {
    fn step(&mut self, key: &'static str, label: &'static str, value: f64) {
        if value.is_finite() {
            self.steps.push(Step { key, label, value });
        }
    }

    /// Some books close each cell on the right, which matters only for numbers on an edge.
    fn note_edges(&mut self, sample: &[f64], cells: u32) {
        let mut counts: Vec<f64> = self
            .classes
            .iter()
            .map(|class| class.observed as f64)
            .collect();
        let mut moved = 0;
        for u in sample {
            let cell = (u * cells::scale(cells)) as usize;
            if (1..cells as usize).contains(&cell) && *u == cell as f64 / f64::from(cells) {
                counts[cell] -= 1.0;
                counts[cell - 1] += 1.0;
                moved += 1;
            }
        }
        if moved > 0 {
            let expected = self.classes[0].expected;
            let other: f64 = counts
                .iter()
                .map(|count| (count - expected).powi(2) / expected)
                .sum();
            self.notes.push(format!(
                "A number on the edge between two cells is counted in the upper cell, and this sample \
                 has {moved} of them. A book that counts them in the lower cell gets X² = {}.",
                decimal(other)
            ));
        }
    }

    fn show_distances(&mut self, sample: &[f64]) {
        let mut sorted = sample.to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        let (above, below) = distances(&sorted);
        self.step("d_plus", "D⁺ = the largest i/n - U(i)", above);
        self.step("d_minus", "D⁻ = the largest U(i) - (i-1)/n", below);
    }

    fn show_runs_up_down(&mut self, sample: &[f64], count: u64, alpha: f64) {
        let n = sample.len() as u64;
        self.signs = signs(sample.windows(2).map(|pair| runs::rises(pair[0], pair[1])));
        let (mean, variance) = runs::up_down_moments(n);
        self.step("runs", "Runs", count as f64);
        self.step("mean", "Mean = (2n - 1)/3", mean);
        self.step("variance", "Variance = (16n - 29)/90", variance);
        if sample.windows(2).any(|pair| pair[0] == pair[1]) {
            self.notes
                .push("Two equal neighbours count as a step down.".into());
        }
        if n < NORMAL_RUNS_FROM {
            self.judge_runs_exactly(count, &exact_runs::up_down(n as usize), alpha);
        }
    }

    fn show_runs_above_below(&mut self, sample: &[f64], count: u64, alpha: f64) {
        self.signs = signs(sample.iter().map(|&u| runs::is_above(u)));
        let above = self.signs.matches('+').count() as u64;
        let below = sample.len() as u64 - above;
        let (mean, variance) = runs::above_below_moments(above, below);
        self.step("above", "n1 = the numbers from 0.5 up", above as f64);
        self.step("below", "n2 = the numbers below 0.5", below as f64);
        self.step("runs", "Runs", count as f64);
        self.step("mean", "Mean = 2 n1 n2/n + 1", mean);
        self.step(
            "variance",
            "Variance = 2 n1 n2 (2 n1 n2 - n)/(n² (n - 1))",
            variance,
        );
        if above.min(below) == 0 {
            let note = "Every number is on the same side of 0.5, so the runs say nothing.";
            return self.notes.push(note.into());
        }
        let z = (count as f64 - (mean - 0.5)) / variance.sqrt();
        self.notes.push(format!(
            "Some books add 1/2 to the mean instead of 1. They get z = {z:.4}."
        ));
        if above + below < NORMAL_RUNS_FROM {
            self.judge_runs_exactly(count, &exact_runs::above_below(above, below), alpha);
        }
    }

    /// Makes the number of runs the statistic. `chances[r]` is the chance of r runs.
    fn judge_runs_exactly(&mut self, count: u64, chances: &[f64], alpha: f64) {
        let at_most = |runs: u64| chances[..=runs as usize].iter().sum::<f64>();
        let at_least = |runs: u64| chances[runs as usize..].iter().sum::<f64>();
        let possible = (0..chances.len() as u64).filter(|&runs| chances[runs as usize] > 0.0);
        // Allows for rounding where a tail equals α/2 exactly.
        let half = alpha / 2.0 * (1.0 + 1e-12);
        self.rejection = Rejection::Runs {
            at_most: possible.clone().filter(|&runs| at_most(runs) <= half).max(),
            at_least: possible.filter(|&runs| at_least(runs) <= half).min(),
        };
        self.step(
            "z",
            "z = (runs - mean)/√variance",
            self.statistic.unwrap_or(f64::NAN),
        );
        (self.symbol, self.statistic) = ("runs", Some(count as f64));
        self.p_value = Some((2.0 * at_most(count).min(at_least(count))).min(1.0));
        self.notes.push(format!(
            "With fewer than {NORMAL_RUNS_FROM} numbers z is not close to normal, so the decision \
             uses the exact distribution of the number of runs."
        ));
    }

    fn show_products(&mut self, sample: &[f64], lag: usize) {
        let used: Vec<f64> = sample.iter().copied().step_by(lag).collect();
        if used.len() < 2 {
            return self
                .notes
                .push("The sample is too short to hold two numbers this far apart.".into());
        }
        let sum: f64 = used.windows(2).map(|pair| pair[0] * pair[1]).sum();
        let (h, products) = (used.len() as f64 - 2.0, used.len() as f64 - 1.0);
        let (rho, deviation) = (
            12.0 * sum / products - 3.0,
            (13.0 * h + 7.0).sqrt() / products,
        );
        self.step("h", "h = the number of products, less 1", h);
        self.step("sum", "S = the sum of the products", sum);
        self.step("rho", "ρ = 12 S/(h + 1) - 3", rho);
        self.step("deviation", "σ = √(13h + 7)/(h + 1)", deviation);
        self.notes.push(format!(
            "Some books write M for h, and divide both ρ and σ by 12. They get ρ = {:.4} and \
             σ = {:.4}, and the same z = ρ/σ.",
            rho / 12.0,
            deviation / 12.0
        ));
    }

    /// Warns where the critical value comes from a law for larger samples than this one.
    fn note_approximation(&mut self, is_small: bool) {
        let is_rough = match self.test {
            Test::KolmogorovSmirnov | Test::RunsUpDown | Test::RunsAboveBelow => false,
            Test::ChiSquare { .. }
            | Test::Serial { .. }
            | Test::MaximumOfT { .. }
            | Test::Gaps { .. } => {
                if self
                    .classes
                    .iter()
                    .any(|class| class.expected < LEAST_EXPECTED)
                {
                    self.notes.push(format!(
                        "An expected count is below {LEAST_EXPECTED}, so the critical value is only \
                         approximate. More numbers or fewer cells would correct that."
                    ));
                }
                false
            }
            _ => is_small && self.statistic.is_some(),
        };
        if is_rough {
            let note =
                "The critical value is the one for large samples, so here it is only approximate.";
            self.notes.push(note.into());
        }
    }
}

fn signs(answers: impl Iterator<Item = bool>) -> String {
    answers.map(|yes| if yes { '+' } else { '-' }).collect()
}
