//! Rounded numbers tie with one another and fall unevenly into cells, whatever made them.
//!
//! Moving each number to a random place among the values that round to it undoes that exactly.
//! Sound numbers become independent uniforms again, and a fault in the digits that were kept remains.

use std::fmt;

use simrng::analysis::empirical::resolution;
use simrng::generators::Generator;

use crate::Result;

/// Rounding finer than this affects no sample that a file could hold.
const MOST_DIGITS: i32 = 9;
/// It is fixed so that a file always gets the same result, and it is far from any stream that is
/// likely to be tested.
const FILLER: &str = "mrg32k3a(stream=0x9e3779b97f4a7c15)";

/// How a sample was rounded.
#[derive(Clone, Copy)]
pub enum Rounding {
    Printed(Digits),
    /// The values are evenly spaced, this far apart.
    Steps(f64),
}

#[derive(Clone, Copy)]
pub struct Digits {
    count: i32,
    /// Whether they are significant digits, as from `%g` or Fortran's `E`, and not decimals.
    significant: bool,
    /// Whether digits were dropped, and not rounded to the nearest.
    truncated: bool,
}

impl Rounding {
    /// For integers that were divided by `modulus`.
    pub fn to_fractions(modulus: u128) -> Self {
        Self::Steps(1.0 / modulus as f64)
    }

    /// Looks at the values and not at the text, so that padding zeros do not hide the rounding.
    pub fn to_digits(sample: &[f64]) -> Option<Self> {
        // From 0.1 up, significant digits and decimals are the same thing.
        let (large, small): (Vec<f64>, Vec<f64>) = sample
            .iter()
            .filter(|&&u| u > 0.0)
            .partition(|&&u| u >= 0.1);
        let fitting = |values: &[f64], digits| {
            let step = 0.1f64.powi(digits);
            values.iter().filter(|&&u| is_multiple(u, step)).count()
        };
        let count = (1..=MOST_DIGITS).find(|&digits| 2 * fitting(&large, digits) > large.len())?;
        // Rounding gives as many ones as zeros. Truncation gives no ones.
        let ones_expected = sample.len() as f64 * 0.1f64.powi(count) / 2.0;
        Some(Self::Printed(Digits {
            count,
            significant: 2 * fitting(&small, count) < small.len(),
            truncated: !sample.contains(&1.0) && (sample.contains(&0.0) || ones_expected > 4.0),
        }))
    }

    /// `known`, unless the values in `sample` are clearly further apart than it says. That happens
    /// when a generator has few bits, however many digits are printed.
    pub fn coarser(known: Option<Self>, sample: &[f64]) -> Option<Self> {
        let step = resolution(sample);
        match step > 1.5 * known.map_or(0.0, Self::largest_step) {
            true => Some(Self::Steps(step)),
            false => known,
        }
    }

    pub fn largest_step(self) -> f64 {
        match self {
            Self::Printed(digits) => digits.step(0.5),
            Self::Steps(step) => step,
        }
    }

    /// A function that fills in a number's missing digits.
    pub fn filler(self) -> Result<impl FnMut(f64) -> f64> {
        let mut filler: Generator = FILLER.parse()?;
        Ok(move |u: f64| match self {
            Self::Printed(digits) => digits.fill_in(u, &mut filler),
            // Wrapping round at 1 makes this right wherever the steps start.
            Self::Steps(step) => (u + step * filler.uniform()).fract(),
        })
    }
}

impl Digits {
    fn fill_in(self, u: f64, filler: &mut Generator) -> f64 {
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
    }

    /// The distance from `u` to the next number that can be printed.
    fn step(self, u: f64) -> f64 {
        // Subtracting 10⁻¹³ keeps a power of ten in its own decade.
        let zeros = if self.significant && u > 0.0 {
            (-u.log10() - 1e-13).floor() as i32
        } else {
            0
        };
        0.1f64.powi(self.count + zeros.max(0))
    }
}

/// Allows for a number that passed through a `float` after it was rounded.
fn is_multiple(u: f64, step: f64) -> bool {
    (u / step - (u / step).round()).abs() < 1e-3
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Steps(step) => write!(f, "rounded to steps of 1/{:.0}", 1.0 / step),
            Self::Printed(digits) => {
                let down = if digits.truncated { " down" } else { "" };
                let unit = if digits.significant {
                    "significant digit"
                } else {
                    "decimal"
                };
                let plural = if digits.count == 1 { "" } else { "s" };
                write!(f, "rounded{down} to {} {unit}{plural}", digits.count)
            }
        }
    }
}
