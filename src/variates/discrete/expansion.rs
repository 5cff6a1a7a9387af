//! A Poisson or binomial count as a polynomial in a normal variate: the expansion of Cornish and
//! Fisher to the third order, with Sheppard's correction for rounding to a whole number.

use super::count::Count;
use crate::simd::vectorised;
use crate::variates::continuous::Standard;
use crate::variates::elementary::{at_least, at_most};

#[derive(Clone, Copy)]
pub(crate) struct Expansion {
    /// The whole part of the mean. The polynomial has the rest, with all its digits.
    centre: f64,
    coefficients: [f64; 5],
    last: f64,
    shift: f64,
}

impl Expansion {
    /// From this variance on, the error in the probabilities is below 2 · 10⁻¹³, so the expansion
    /// defines the variate. Below it, a table does.
    pub const EXACT_FROM: f64 = 500.0 * 500.0;
    /// From this variance on, it serves as a guess.
    pub const CLOSE_FROM: f64 = 64.0;

    /// `None` if the variance is below `least_variance`.
    pub fn new(count: Count, least_variance: f64, shift: f64) -> Option<Self> {
        let (trials, chance, p) = match count {
            Count::Poisson { mean } => (mean, 1.0, 0.0),
            Count::Binomial { n, p } => (n, p, p),
            Count::NegativeBinomial { .. } => return None,
        };
        let (mean, spread, lean) = (trials * chance, p * (1.0 - p), 1.0 - 2.0 * p);
        let variance = mean * (1.0 - p);
        if variance < least_variance {
            return None;
        }
        let centre = mean.floor();
        let rest = (mean - centre) + error_of_product(trials, chance);
        // The third to fifth cumulants, in units of the corrected standard deviation.
        let sd = (variance - 1.0 / 12.0).sqrt();
        let unit = 1.0 / sd;
        let scaled = variance * unit * unit * unit;
        let g1 = scaled * lean;
        let g2 = scaled * unit * (1.0 - 6.0 * spread);
        let g3 = scaled * unit * unit * lean * (1.0 - 12.0 * spread);
        let (g11, g12, g111) = (g1 * g1, g1 * g2, g1 * g1 * g1);
        let coefficients = [
            rest + sd * (-g1 / 6.0 + g3 / 40.0 - g12 / 12.0 + g111 * (17.0 / 324.0)),
            sd * (1.0 - g2 / 8.0 + g11 * (5.0 / 36.0)),
            sd * (g1 / 6.0 - g3 / 20.0 + g12 * (5.0 / 24.0) - g111 * (53.0 / 324.0)),
            sd * (g2 / 24.0 - g11 / 18.0),
            sd * (g3 / 120.0 - g12 / 24.0 + g111 / 27.0),
        ];
        Some(Self {
            centre,
            coefficients,
            last: count.ends().1,
            shift,
        })
    }

    /// The count less the centre, before it is rounded.
    #[inline(always)]
    fn deviation(&self, z: f64) -> f64 {
        // On this grid, each step of z outweighs the rounding errors, so the result is monotone.
        let z = (z + 48.0) - 48.0;
        let [c0, c1, c2, c3, c4] = self.coefficients;
        z * c1 + (c0 + z * z * (c2 + z * (c3 + z * c4)))
    }

    #[inline(always)]
    fn count(&self, deviation: f64) -> f64 {
        let count = self.centre + (deviation + 0.5).floor();
        at_most(at_least(count, 0.0), self.last) + self.shift
    }

    pub fn at(&self, u: f64) -> f64 {
        self.count(self.deviation(Standard::Normal.at(u)))
    }

    /// The variate, unless the terms that are left out could change it.
    pub fn guess(&self, u: f64) -> Option<f64> {
        let (z, sd) = (Standard::Normal.at(u), self.coefficients[1]);
        let deviation = self.deviation(z);
        let room = 0.5 - (deviation - (deviation + 0.5).floor()).abs();
        // Several times the next term of the expansion, and the errors of the tables.
        let margin = (0.2 + 0.1 * z * z * z * z) / (sd * sd * sd) + 1e-6;
        (z.abs() < 4.0 && room > margin).then(|| self.count(deviation))
    }

    pub fn apply(self, values: &mut [f64]) {
        Standard::Normal.apply(values);
        vectorised(
            #[inline(always)]
            || {
                for z in values {
                    *z = self.count(self.deviation(*z));
                }
            },
        );
    }
}

/// a · b less its rounded value, exactly, by Dekker's method.
fn error_of_product(a: f64, b: f64) -> f64 {
    let halves = |x: f64| {
        let scaled = x * 134_217_729.0;
        let high = scaled - (scaled - x);
        (high, x - high)
    };
    let ((a1, a2), (b1, b2)) = (halves(a), halves(b));
    ((a1 * b1 - a * b) + a1 * b2 + a2 * b1) + a2 * b2
}
