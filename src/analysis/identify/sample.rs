//! The numbers to be explained, and what it means for a generator to reproduce them.

use super::Printing;
use crate::generators::Generator;

/// Allows for reading a decimal into a double, and for a program that scales Z in its own way.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// How far a uniform may be from Z/m before it is printed: `lcgrand` keeps 23 bits of Z.
const SCALING: f64 = 1.0 / (1 << 23) as f64;

pub(super) enum Sample<'a> {
    Integers(&'a [u64]),
    Uniforms(&'a [Printed]),
}

/// A uniform as it was printed.
#[derive(Clone, Copy)]
pub(super) struct Printed {
    pub value: f64,
    /// The worth of its last digit.
    pub unit: f64,
}

/// Works out the precision from the values, so that it does not matter whether trailing zeros
/// were dropped or added. A format fixes either the decimals or the significant digits, and
/// for each value the coarser of the two is the one that applied.
pub(super) fn printed(values: &[f64]) -> Vec<Printed> {
    let shapes: Vec<_> = values.iter().map(|&value| shape(value)).collect();
    let most = |count: fn(&(i32, i32)) -> i32| shapes.iter().flatten().map(count).max();
    let digits = most(|&(digits, _)| digits).unwrap_or(0);
    let decimals = most(|&(digits, zeros)| digits + zeros).unwrap_or(0);
    let printed = values.iter().zip(&shapes).map(|(&value, shape)| {
        let decimals = shape.map_or(decimals, |(_, zeros)| decimals.min(digits + zeros));
        // Parsing is correctly rounded on every platform, which `powi` is not.
        let unit = format!("1e{}", -decimals)
            .parse()
            .expect("this is a number");
        Printed { value, unit }
    });
    printed.collect()
}

impl Sample<'_> {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Integers(integers) => integers.len(),
            Self::Uniforms(uniforms) => uniforms.len(),
        }
    }

    /// Whether a generator of modulus m could yield the first few numbers.
    pub(super) fn fits_below(&self, m: u128) -> bool {
        match self {
            Self::Integers(integers) => integers.iter().take(2).all(|&z| u128::from(z) < m),
            Self::Uniforms(_) => true,
        }
    }

    /// The middle of the interval in which number i puts Z/m.
    pub(super) fn centre(&self, i: usize, m: u128) -> f64 {
        match self {
            Self::Integers(integers) => integers[i] as f64 / m as f64,
            // It reaches half a unit below, if the number was rounded, and a unit above if not.
            Self::Uniforms(uniforms) => uniforms[i].value + uniforms[i].unit / 4.0,
        }
    }

    /// The width of the widest such interval. It is never so narrow as to strain a double.
    pub(super) fn width(&self, m: u128) -> f64 {
        match self {
            Self::Integers(_) => SCALING.max(1.0 / m as f64),
            Self::Uniforms(uniforms) => 1.5 * coarsest(uniforms) + 2.0 * SCALING,
        }
    }

    /// Whether these are the generator's uniforms, but for how Z was scaled.
    pub(super) fn is_near(&self, generator: &Generator) -> bool {
        let Self::Uniforms(uniforms) = self else {
            return false;
        };
        let mut generator = generator.clone();
        let is_near = |printed: &Printed| {
            (printed.value - generator.uniform()).abs() <= printed.unit + SCALING
        };
        uniforms.iter().all(is_near)
    }

    /// How many of the numbers from `start` on the generator yields before it first differs, under
    /// the way of printing that suits it best.
    pub(super) fn agreement(
        &self,
        generator: &Generator,
        start: usize,
    ) -> (usize, Option<Printing>) {
        match self {
            Self::Integers(integers) => {
                let mut generator = generator.clone();
                let agreed = integers[start..]
                    .iter()
                    .take_while(|&&z| z == generator.raw());
                (agreed.count(), None)
            }
            Self::Uniforms(uniforms) => {
                let ways = [(true, true), (true, false), (false, true), (false, false)];
                let counts = ways.into_iter().map(|(single_precision, truncated)| {
                    let printing = Printing {
                        truncated,
                        single_precision,
                    };
                    let mut generator = generator.clone();
                    let shown = |printed: &&Printed| printed.shows(generator.uniform(), printing);
                    (
                        uniforms[start..].iter().take_while(shown).count(),
                        Some(printing),
                    )
                });
                // The last of equals wins, and that is the plainest.
                counts.max_by_key(|&(count, _)| count).unwrap_or_default()
            }
        }
    }
}

/// The largest unit among these numbers.
pub(super) fn coarsest(uniforms: &[Printed]) -> f64 {
    uniforms
        .iter()
        .map(|printed| printed.unit)
        .fold(f64::EPSILON, f64::max)
}

impl Printed {
    fn shows(self, u: f64, printing: Printing) -> bool {
        if printing.single_precision {
            // A float may also be printed with just the digits that tell it from its neighbours.
            let u = u as f32;
            self.value as f32 == u || self.covers(u.into(), printing.truncated)
        } else {
            self.covers(u, printing.truncated)
        }
    }

    /// Whether u comes to this when it is truncated, or else rounded. A tie may go either way.
    pub(super) fn covers(self, u: f64, truncated: bool) -> bool {
        (u - self.centre(truncated)).abs() <= self.unit / 2.0 + ROUNDING
    }

    pub(super) fn centre(self, truncated: bool) -> f64 {
        self.value + if truncated { self.unit / 2.0 } else { 0.0 }
    }
}

/// The significant digits in the shortest decimal for a value above 0, and the zeros between the
/// point and the first of them.
fn shape(value: f64) -> Option<(i32, i32)> {
    let text = (value > 0.0).then(|| format!("{value:e}"))?;
    let (mantissa, exponent) = text.split_once('e')?;
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
    Some((digits as i32, -1 - exponent.parse::<i32>().ok()?))
}
