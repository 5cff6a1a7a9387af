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
    /// What one unit in its last digit is worth, such as 0.001.
    pub unit: f64,
}

/// How many digits the uniforms were printed with.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    digits: i32,
    decimals: i32,
}

impl Precision {
    /// Looks at the values and not at the text, so that it does not matter whether trailing zeros
    /// were dropped or added.
    pub fn of(values: &[f64]) -> Self {
        let shapes: Vec<_> = values.iter().filter_map(|&value| shape(value)).collect();
        let most = |count: fn(&(i32, i32)) -> i32| shapes.iter().map(count).max().unwrap_or(0);
        Self {
            digits: most(|&(digits, _)| digits),
            decimals: most(|&(digits, zeros)| digits + zeros),
        }
    }

    /// A format fixes either the decimals or the significant digits. For each value, the coarser of
    /// the two is the one that applied.
    pub fn printed(self, values: &[f64]) -> Vec<Printed> {
        let Self { digits, decimals } = self;
        let printed = |&value: &f64| {
            let decimals = shape(value).map_or(decimals, |(_, zeros)| decimals.min(digits + zeros));
            // Parsing is correctly rounded on every platform, which `powi` is not.
            let unit = format!("1e{}", -decimals)
                .parse()
                .expect("this is a number");
            Printed { value, unit }
        };
        values.iter().map(printed).collect()
    }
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

    /// The width of the widest such interval. It is kept far above the rounding error of a double.
    pub(super) fn width(&self, m: u128) -> f64 {
        match self {
            Self::Integers(_) => SCALING.max(1.0 / m as f64),
            Self::Uniforms(uniforms) => 1.5 * coarsest(uniforms) + 2.0 * SCALING,
        }
    }
}

/// The ways of printing a uniform. The plainest is the last.
const WAYS: [Printing; 4] = {
    const fn way(single_precision: bool, truncated: bool) -> Printing {
        Printing {
            single_precision,
            truncated,
        }
    }
    [
        way(true, true),
        way(true, false),
        way(false, true),
        way(false, false),
    ]
};

/// A generator that is being compared with the numbers, one block of them at a time.
pub(super) struct Comparison {
    generator: Generator,
    /// How many numbers have been compared.
    pub seen: usize,
    /// For each of the `WAYS`, how many numbers agreed before the first that did not.
    agreed: [usize; 4],
    /// Whether they are all the generator's uniforms, apart from how Z was scaled.
    pub is_near: bool,
    is_printed: bool,
}

impl Comparison {
    /// The first `start` numbers of the sample count as agreeing.
    pub fn new(generator: Generator, sample: &Sample, start: usize) -> Self {
        let is_printed = matches!(sample, Sample::Uniforms(_));
        let mut comparison = Self {
            generator,
            seen: start,
            agreed: [start; 4],
            is_near: is_printed,
            is_printed,
        };
        comparison.follow(&match sample {
            Sample::Integers(integers) => Sample::Integers(&integers[start..]),
            Sample::Uniforms(uniforms) => Sample::Uniforms(&uniforms[start..]),
        });
        comparison
    }

    /// Compares the next numbers.
    pub fn follow(&mut self, block: &Sample) {
        for (i, place) in (0..block.len()).zip(self.seen..) {
            if !self.is_near && !self.agreed.contains(&place) {
                break;
            }
            let agrees = match block {
                Sample::Integers(integers) => [integers[i] == self.generator.raw(); 4],
                Sample::Uniforms(uniforms) => {
                    let (printed, u) = (uniforms[i], self.generator.uniform());
                    self.is_near &= (printed.value - u).abs() <= printed.unit + SCALING;
                    WAYS.map(|way| printed.shows(u, way))
                }
            };
            for (agreed, agrees) in self.agreed.iter_mut().zip(agrees) {
                *agreed += usize::from(agrees && *agreed == place);
            }
        }
        self.seen += block.len();
    }

    /// How many numbers agree under the way of printing that suits the generator best, and that way.
    pub fn agreement(&self) -> (usize, Option<Printing>) {
        // The last of equals wins, and that is the plainest.
        let best = self
            .agreed
            .into_iter()
            .zip(WAYS)
            .max_by_key(|&(count, _)| count);
        let (count, way) = best.expect("there are ways");
        (count, self.is_printed.then_some(way))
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
