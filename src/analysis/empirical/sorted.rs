//! The tests on the sorted sample: Kolmogorov–Smirnov and Anderson–Darling.

use super::tails::Law;
use super::tally::{Measure, Tally};

/// Kolmogorov–Smirnov and Anderson–Darling use only this many numbers, from the start of the sample.
pub const SORT_CAP: usize = 1_000_000;

/// Fewer numbers than this would pass almost whatever made them.
const LEAST: u64 = 30;

pub(super) struct Sorted {
    sample: Vec<f64>,
    measure: fn(&[f64]) -> Measure,
}

impl Sorted {
    pub fn kolmogorov_smirnov() -> Self {
        Self {
            sample: Vec::new(),
            measure: kolmogorov_smirnov,
        }
    }

    pub fn anderson_darling() -> Self {
        Self {
            sample: Vec::new(),
            measure: anderson_darling,
        }
    }
}

impl Tally for Sorted {
    fn feed(&mut self, uniforms: &[f64]) {
        let room = SORT_CAP - self.sample.len();
        self.sample.extend(&uniforms[..room.min(uniforms.len())]);
    }

    fn measure(&self, n: u64) -> Measure {
        let mut sorted = self.sample.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let mut measure = (self.measure)(&sorted);
        if n > SORT_CAP as u64 {
            measure.note = Some(format!("on the first {SORT_CAP} numbers"));
        }
        measure
    }
}

/// D⁺ and D⁻: how far the sample's distribution function rises above the uniform one, and how far
/// it falls below.
pub(super) fn distances(sorted: &[f64]) -> (f64, f64) {
    let level = |i: usize| i as f64 / sorted.len() as f64;
    let numbers = sorted.iter().enumerate();
    numbers.fold((f64::NAN, f64::NAN), |(above, below), (i, u)| {
        (above.max(level(i + 1) - u), below.max(u - level(i)))
    })
}

fn kolmogorov_smirnov(sorted: &[f64]) -> Measure {
    let (n, (above, below)) = (sorted.len(), distances(sorted));
    Measure::new(
        "D",
        above.max(below),
        Law::Kolmogorov { n },
        n as u64,
        LEAST,
    )
}

fn anderson_darling(sorted: &[f64]) -> Measure {
    let n = sorted.len() as f64;
    // An exact 0 or 1, which sound generators and printed numbers both give now and then, would
    // make A² infinite. It counts as lying 1/(2n) inside, where the most extreme number belongs.
    let log = |x: f64| if x > 0.0 { x.ln() } else { -(2.0 * n).ln() };
    let term = |(i, &u): (usize, &f64)| {
        let weight = (2 * i + 1) as f64 / n;
        -1.0 - weight * log(u) - (2.0 - weight) * log(1.0 - u)
    };
    let a2 = sorted
        .iter()
        .enumerate()
        .map(term)
        .reduce(|sum, term| sum + term);
    Measure::new(
        "A²",
        a2.unwrap_or(f64::NAN),
        Law::AndersonDarling,
        sorted.len() as u64,
        LEAST,
    )
}
