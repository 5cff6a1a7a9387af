//! The correlation at lag j, estimated from the products U₁₊ₖⱼ U₁₊₍ₖ₊₁₎ⱼ for k = 0 to h.

use super::tails::Law;
use super::tally::{Measure, Tally};

/// Enough products for their sum to be close to normal.
const LEAST_PRODUCTS: u64 = 100;

pub(super) struct Correlation {
    lag: usize,
    /// How many numbers come before the next that is used.
    wait: usize,
    last: Option<f64>,
    /// Of each product less its mean, ¼, so that a long sum keeps its precision.
    sum: f64,
}

impl Correlation {
    pub fn new(lag: u32) -> Self {
        Self {
            lag: lag as usize,
            wait: 0,
            last: None,
            sum: 0.0,
        }
    }
}

impl Tally for Correlation {
    fn feed(&mut self, uniforms: &[f64]) {
        if self.wait >= uniforms.len() {
            self.wait -= uniforms.len();
            return;
        }
        let from_first = &uniforms[self.wait..];
        let mut used = from_first.iter().step_by(self.lag);
        if let Some(first) = self.last.or_else(|| used.next().copied()) {
            let (last, sum) = used.fold((first, self.sum), |(last, sum), &u| {
                (u, sum + (last * u - 0.25))
            });
            (self.last, self.sum) = (Some(last), sum);
        }
        self.wait = self.lag - 1 - (from_first.len() - 1) % self.lag;
    }

    fn measure(&self, n: u64) -> Measure {
        let lag = self.lag as u64;
        let h = (n.saturating_sub(1) / lag) as f64 - 1.0;
        // ρ = 12 sum/(h + 1) has variance (13h + 7)/(h + 1)².
        let z = 12.0 * self.sum / (13.0 * h + 7.0).sqrt();
        Measure::new("z", z, Law::Normal, n, LEAST_PRODUCTS * lag + 1)
    }
}
