//! Numbers printed to a few digits tie, and fall unevenly into cells, whatever made them. Moving
//! each to a random place among the values that print the same undoes that exactly: sound numbers
//! become independent uniforms again, and a fault in the printed digits remains.

use std::fmt;

use simrng::analysis::empirical::Test;
use simrng::generators::Generator;

use crate::Result;

/// Rounding finer than this sways no sample that a file could hold.
const MOST_DIGITS: i32 = 9;
/// Fixed, so that a file always gets the same result, and far from any stream likely to be tested.
const FILLER: &str = "mrg32k3a(stream=0x9e3779b97f4a7c15)";

/// How a sample was rounded. It is judged from the values, so padding zeros do not hide it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounding {
    digits: i32,
    /// Whether `digits` are significant digits, as from `%g` or Fortran's `E`, and not decimals.
    significant: bool,
    /// Whether digits were dropped, and not rounded to the nearest.
    truncated: bool,
}

impl Rounding {
    pub fn of(sample: &[f64]) -> Option<Self> {
        // From 0.1 up, significant digits and decimals are the same thing.
        let (large, small): (Vec<f64>, Vec<f64>) = sample
            .iter()
            .filter(|&&u| u > 0.0)
            .partition(|&&u| u >= 0.1);
        let fitting = |values: &[f64], digits| {
            let step = 0.1f64.powi(digits);
            values.iter().filter(|&&u| is_multiple(u, step)).count()
        };
        let digits = (1..=MOST_DIGITS).find(|&digits| 2 * fitting(&large, digits) > large.len())?;
        // Rounding gives as many ones as zeros. Truncation gives no ones.
        let ones_expected = sample.len() as f64 * 0.1f64.powi(digits) / 2.0;
        Some(Self {
            digits,
            significant: 2 * fitting(&small, digits) < small.len(),
            truncated: !sample.contains(&1.0) && (sample.contains(&0.0) || ones_expected > 4.0),
        })
    }

    /// Whether the rounding could move a statistic by more than about a tenth of its standard
    /// deviation, in a sample of `size` numbers or of any size.
    pub fn can_sway(self, tests: &[Test], size: Option<usize>) -> bool {
        let cells = tests.iter().filter_map(|test| match test {
            Test::ChiSquare { cells } | Test::Serial { cells, .. } => Some(*cells),
            _ => None,
        });
        // With k cells and a step h, X² grows by up to n(kh)²/4 against a deviation of √(2k). The
        // other tests are about as sensitive as 10 cells.
        let k = f64::from(cells.fold(10, u32::max));
        let n = size.map_or(1e12, |size| size as f64);
        n * (k * self.step(0.5)).powi(2) / 4.0 > 0.1 * (2.0 * k).sqrt()
    }

    /// A function that fills in a number's missing digits.
    pub fn spreader(self) -> Result<impl FnMut(f64) -> f64> {
        let mut filler: Generator = FILLER.parse()?;
        Ok(move |u: f64| {
            let step = self.step(u);
            if !is_multiple(u, step) {
                return u;
            }
            let (low, high) = if self.truncated {
                (u, u + step)
            } else {
                // To 2 significant digits, 0.10 stands for 0.0995 up to 0.105.
                (u - self.step(u - step / 100.0) / 2.0, u + step / 2.0)
            };
            let (low, high) = (low.max(0.0), high.min(1.0));
            (low + (high - low) * filler.uniform()).min(1.0)
        })
    }

    /// The distance from `u` to the next number that can be printed.
    fn step(self, u: f64) -> f64 {
        // The nudge keeps a power of ten in its own decade.
        let zeros = if self.significant && u > 0.0 {
            (-u.log10() - 1e-13).floor() as i32
        } else {
            0
        };
        0.1f64.powi(self.digits + zeros.max(0))
    }
}

/// Allows for a number that passed through a `float` after it was rounded.
fn is_multiple(u: f64, step: f64) -> bool {
    (u / step - (u / step).round()).abs() < 1e-3
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let down = if self.truncated { " down" } else { "" };
        let unit = if self.significant {
            "significant digit"
        } else {
            "decimal"
        };
        let plural = if self.digits == 1 { "" } else { "s" };
        write!(f, "rounded{down} to {} {unit}{plural}", self.digits)
    }
}
