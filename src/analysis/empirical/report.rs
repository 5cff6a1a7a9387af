//! From each test's tail areas to one verdict.

use std::fmt;

use super::tails::Tails;
use super::tally::Measure;
use super::test::Test;

/// What a test, or a whole battery, concluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing here is too unlikely for independent uniforms.
    Pass,
    /// The fit is too poor or too good.
    Fail,
    /// The sample is too small to judge. This is not a pass.
    NotScored,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::NotScored => "not scored",
        })
    }
}

/// One test's result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The test and its parameters.
    pub test: Test,
    /// The statistic's usual symbol: `X²`, `D`, `A²`, `R`, `z`, or `Y` for a count.
    pub symbol: &'static str,
    /// The statistic, if the sample defines one, even where it is too small to be scored.
    pub statistic: Option<f64>,
    /// The chance of a statistic at least this large (for z, in magnitude), if it was scored.
    pub p_value: Option<f64>,
    /// The degrees of freedom of a statistic that follows the chi-square distribution.
    pub degrees_of_freedom: Option<u64>,
    /// For birthday spacings and collisions, the count that sound numbers give on average.
    pub expected: Option<f64>,
    /// For runs up, the runs of length 1 to 5 and of 6 or more. For the other runs tests, the
    /// number of runs. Otherwise empty.
    pub runs: Vec<u64>,
    /// This test's verdict, at the battery's threshold.
    pub verdict: Verdict,
    /// Why it was not scored, that its fit is too good, or that it used only part of the sample.
    pub note: Option<String>,
}

/// A battery's result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The size of the sample.
    pub n: u64,
    /// The chance of failing sound numbers that the battery was given.
    pub alpha: f64,
    /// `alpha` divided by the number of scored tests. This is Bonferroni's rule, which holds although
    /// the tests share a sample. A z test fails when its p-value is below `threshold`. Any other
    /// test fails when its p-value is below `threshold / 2` or above `1 - threshold / 2`.
    pub threshold: f64,
    /// Each test's result, in the order given.
    pub outcomes: Vec<Outcome>,
    /// A failure if any test failed; otherwise a pass if any was scored.
    pub verdict: Verdict,
}

impl Outcome {
    fn new(test: Test, measure: Measure, threshold: f64) -> Self {
        let mut note = measure.note;
        let verdict = match measure.tails {
            None => Verdict::NotScored,
            Some(Tails::Normal { both }) if both >= threshold => Verdict::Pass,
            Some(Tails::Fit { worse, better }) if worse >= threshold / 2.0 => {
                if better >= threshold / 2.0 {
                    Verdict::Pass
                } else {
                    let part = note.map_or(String::new(), |part| format!("; {part}"));
                    note = Some(format!("too good a fit{part}"));
                    Verdict::Fail
                }
            }
            Some(_) => Verdict::Fail,
        };
        Self {
            test,
            symbol: measure.symbol,
            statistic: measure.statistic,
            p_value: measure.tails.map(Tails::p_value),
            degrees_of_freedom: measure.law.degrees_of_freedom(),
            expected: measure.law.expected_count(),
            runs: measure.runs,
            verdict,
            note,
        }
    }
}

impl Report {
    pub(super) fn new(n: u64, alpha: f64, measures: Vec<(Test, Measure)>) -> Self {
        let scored = measures
            .iter()
            .filter(|(_, measure)| measure.tails.is_some())
            .count();
        let threshold = alpha / scored.max(1) as f64;
        let judge = |(test, measure)| Outcome::new(test, measure, threshold);
        let outcomes: Vec<_> = measures.into_iter().map(judge).collect();
        let verdict = if outcomes
            .iter()
            .any(|outcome| outcome.verdict == Verdict::Fail)
        {
            Verdict::Fail
        } else if scored > 0 {
            Verdict::Pass
        } else {
            Verdict::NotScored
        };
        Self {
            n,
            alpha,
            threshold,
            outcomes,
            verdict,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tails::Law;
    use super::*;

    /// The verdict on one test with p-value `p` among others with ½, at the 5% level.
    fn among(tests: usize, p: f64) -> Verdict {
        let measure = |worse: f64| Measure {
            tails: Some(Tails::Fit {
                worse,
                better: 1.0 - worse,
            }),
            ..Measure::new("A²", 1.0, Law::AndersonDarling, 1, 1)
        };
        let all = (0..tests).map(|i| (Test::RunsUp, measure(if i == 0 { p } else { 0.5 })));
        Report::new(1, 0.05, all.collect()).verdict
    }

    #[test]
    fn the_verdict_allows_for_the_number_of_tests() {
        assert_eq!(among(1, 0.02), Verdict::Fail);
        assert_eq!(among(1, 0.98), Verdict::Fail);
        assert_eq!(among(20, 0.02), Verdict::Pass);
        assert_eq!(among(20, 0.98), Verdict::Pass);
        assert_eq!(among(20, 0.001), Verdict::Fail);
        assert_eq!(among(20, 0.999), Verdict::Fail);
        assert_eq!(among(0, 0.5), Verdict::NotScored);
    }
}
