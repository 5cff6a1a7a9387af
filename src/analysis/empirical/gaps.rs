//! Knuth's gap test. A gap is the count of numbers that miss an interval before one falls in it.
//! If the interval has width p, a gap has length r with chance p(1 − p)ʳ.

use std::ops::Range;

use super::tails::Law;
use super::tally::{Allowance, Class, Measure, Tally};
use crate::Error;
use crate::error::refuse;

/// Long gaps are pooled so that each class expects this many, as in TestU01.
const LEAST_EXPECTED: f64 = 10.0;
const NARROWEST: f64 = 1e-4;
/// A count of visits is never this many standard deviations below its mean by chance.
const IMPOSSIBLE: f64 = 7.0;

/// How many sound numbers are sure to hold this many gaps, for an interval of this width.
pub(super) fn numbers_for(gaps: u64, width: f64) -> u64 {
    // The mean m at which m − IMPOSSIBLE √m = gaps.
    let root = IMPOSSIBLE / 2.0 + (gaps as f64 + IMPOSSIBLE * IMPOSSIBLE / 4.0).sqrt();
    ((root * root + 2.0) / width) as u64
}

pub(super) struct Gaps {
    wanted: Option<u64>,
    interval: Range<f64>,
    /// How many gaps had each length. The last entry also holds all the longer ones.
    counts: Vec<u64>,
    found: u64,
    /// The length so far of the next gap.
    unfinished: usize,
}

impl Gaps {
    pub fn new(
        wanted: Option<u64>,
        interval: Range<f64>,
        allowance: &mut Allowance,
    ) -> Result<Self, Error> {
        let width = interval.end - interval.start;
        let widths = 0.999 * NARROWEST..=1.0 - 0.999 * NARROWEST;
        if !(interval.start >= 0.0 && interval.end <= 1.0 && widths.contains(&width)) {
            refuse!(
                "the interval must lie within 0..1, and be from {NARROWEST} to {} wide",
                1.0 - NARROWEST
            );
        }
        // No sample is large enough to give longer gaps than this a class of their own.
        let lengths = single_lengths(u64::MAX, width) + 1;
        allowance.take(lengths as u64, "cells")?;
        Ok(Self {
            wanted,
            interval,
            counts: vec![0; lengths],
            found: 0,
            unfinished: 0,
        })
    }

    fn width(&self) -> f64 {
        self.interval.end - self.interval.start
    }

    /// The gaps that were found, or the fewest that `n` sound numbers would hold if that is more.
    /// Numbers that keep out of the interval then fail, instead of giving too few gaps to score.
    fn total(&self, n: u64) -> u64 {
        let mean = n as f64 * self.width();
        let fewest = (mean - IMPOSSIBLE * mean.sqrt()) as u64;
        self.found.max(fewest.min(self.wanted.unwrap_or(u64::MAX)))
    }
}

/// How many lengths, from 0, have a class to themselves. All longer gaps share one more class.
fn single_lengths(gaps: u64, width: f64) -> usize {
    let longest = |chance: f64| (LEAST_EXPECTED / (gaps as f64 * chance)).ln() / (-width).ln_1p();
    (longest(1.0).min(1.0 + longest(width)) as usize).max(1)
}

impl Tally for Gaps {
    fn feed(&mut self, uniforms: &[f64]) {
        let (wanted, longest) = (self.wanted.unwrap_or(u64::MAX), self.counts.len() - 1);
        let Range { start, end } = self.interval;
        for &u in uniforms {
            // `&` makes one branch where `&&` would make two.
            if !((start <= u) & ((u < end) | (end == 1.0))) {
                self.unfinished = longest.min(self.unfinished + 1);
            } else if self.found < wanted {
                self.counts[std::mem::take(&mut self.unfinished)] += 1;
                self.found += 1;
            }
        }
    }

    fn measure(&self, n: u64) -> Measure {
        let classes = self.classes(n);
        let term =
            |class: &Class| (class.observed as f64 - class.expected).powi(2) / class.expected;
        let law = Law::ChiSquare {
            degrees_of_freedom: classes.len() as u64 - 1,
            // A few classes make the statistic coarse. This is about its smallest step.
            step: 2.0 / classes[0].expected,
        };
        let width = self.width();
        let least = (LEAST_EXPECTED / width.min(1.0 - width)).ceil() as u64;
        let enough = self.wanted.unwrap_or(0).max(least);
        let statistic = classes.iter().map(term).sum();
        let mut measure = Measure::new("X²", statistic, law, self.total(n), enough);
        if measure.tails.is_none() {
            let found = self.found;
            measure.note = Some(format!(
                "too small a sample: needs {enough} gaps, and has {found}"
            ));
        }
        measure
    }

    fn classes(&self, n: u64) -> Vec<Class> {
        let (total, width) = (self.total(n), self.width());
        let singles = single_lengths(total, width);
        let at_least = |length: usize| total as f64 * (1.0 - width).powi(length as i32);
        let single = |length: usize| Class {
            name: format!("length {length}"),
            observed: self.counts[length],
            expected: at_least(length) * width,
        };
        let longer = Class {
            name: format!("length {singles} or more"),
            observed: self.counts[singles..].iter().sum(),
            expected: at_least(singles),
        };
        (0..singles).map(single).chain([longer]).collect()
    }
}
