//! The exact mean, variance and serial correlation of Z/m over one whole cycle.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::math::modular::Modulus;

/// Averages of U = Z/m over one whole cycle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// The mean. A true uniform has ½.
    pub mean: Fraction,
    /// The variance. A true uniform has 1/12.
    pub variance: Fraction,
    /// The correlation of each number with the next. `None` if the variance is 0.
    pub serial_correlation: Option<Fraction>,
    /// Greenberger's approximation to it, (1 − 6c/m + 6(c/m)²)/a, for an LCG of period m. It is
    /// within (a + 6)/m of the truth, so it says little unless a is small.
    pub greenberger: Option<f64>,
}

/// An exact ratio in lowest terms. It displays as `-3/17`, or as `2` if it is whole.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fraction {
    /// The numerator, which carries the sign.
    pub numerator: BigInt,
    /// The denominator, which is positive.
    pub denominator: BigInt,
}

impl Fraction {
    fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let common = numerator.gcd(&denominator);
        Self {
            numerator: numerator / &common,
            denominator: denominator / common,
        }
    }

    /// The value, to within a few roundings.
    pub fn to_f64(&self) -> f64 {
        // Either part alone may be too large for a double.
        let excess = self.denominator.bits().saturating_sub(1000);
        let float = |n: &BigInt| (n / (BigInt::one() << excess)).to_f64().unwrap_or(f64::NAN);
        float(&self.numerator) / float(&self.denominator)
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

/// Sums of 1, Z, Z², and Z times its successor, over a set of places in a sequence.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sums {
    count: BigInt,
    values: BigInt,
    squares: BigInt,
    products: BigInt,
}

impl Sums {
    /// Over these numbers, the last of which is followed by the first.
    pub(super) fn of_cycle(cycle: &[u64]) -> Self {
        // A term may fill 128 bits, so the carries out of them are counted.
        let sum = |term: fn(u128, u128) -> u128| {
            let pairs = cycle.iter().zip(cycle.iter().cycle().skip(1));
            let (carries, low) = pairs.fold((0u64, 0u128), |(carries, low), (&z, &next)| {
                let (low, carry) = low.overflowing_add(term(z.into(), next.into()));
                (carries + u64::from(carry), low)
            });
            (BigInt::from(carries) << 128) + low
        };
        Self {
            count: cycle.len().into(),
            values: sum(|z, _| z),
            squares: sum(|z, _| z * z),
            products: sum(|z, next| z * next),
        }
    }

    /// Over a cycle in which every pair of residues comes equally often, but for one missing (0, 0).
    pub(super) fn of_all_pairs(m: u128, period: &BigUint) -> Self {
        let (pairs, top) = (BigInt::from(period + 1u32), BigInt::from(m - 1));
        Self {
            count: period.clone().into(),
            values: &pairs * &top / 2,
            squares: &pairs * &top * (2 * m - 1) / 6,
            products: pairs * top.pow(2) / 4,
        }
    }

    /// Over the cycle of Z ← aZ + c through z, if it is evenly spaced enough to have a closed form.
    /// That holds for every LCG with the longest period that its kind allows.
    pub(super) fn of_lcg(m: Modulus, a: u64, c: u64, z: u64, period: u128) -> Option<Self> {
        let step = |z| m.mul_add(a, z, c);
        let mut sums = Self::default();
        if period == m.get() - 1
            && period > 1
            && let Some(inverse) = m.inverse(m.sub(1, a))
        {
            let fixed_point = m.mul(c, inverse);
            sums.add_class(m, a, c, 0, 1);
            sums.remove_fixed_point(fixed_point);
            return Some(sums);
        }
        // Every value, or every other one, may fill a whole residue class.
        let starts = [z, step(z), step(step(z))];
        let (classes, spacing) = (1..=2).find_map(|classes| {
            let spacing = u128::from(m.sub(starts[classes], z)).gcd(&m.get());
            (m.get() / spacing * classes as u128 == period).then_some((classes, spacing))
        })?;
        for &start in &starts[..classes] {
            sums.add_class(m, a, c, u128::from(start) % spacing, spacing);
        }
        Some(sums)
    }

    fn remove_fixed_point(&mut self, z: u64) {
        let square = BigInt::from(z).pow(2);
        self.count -= 1;
        self.values -= z;
        self.squares -= &square;
        self.products -= square;
    }

    /// Adds Z = r + dj for every j below m/d.
    fn add_class(&mut self, m: Modulus, a: u64, c: u64, r: u128, d: u128) {
        let [m, r, d] = [m.get(), r, d].map(BigInt::from);
        let n = &m / &d;
        let (js, squares) = power_sums(&n);
        // The sum of Z·(slope·j + start).
        let times_line = |slope: &BigInt, start: &BigInt| {
            &d * slope * &squares + (&r * slope + &d * start) * &js + &r * start * &n
        };
        let (slope, start) = (&d * a, &r * a + c);
        let wraps = FloorSums::new(&slope, &start, &m, &n);
        self.products += times_line(&slope, &start) - m * (&r * wraps.plain + &d * wraps.weighted);
        self.squares += times_line(&d, &r);
        self.values += &r * &n + &d * &js;
        self.count += n;
    }

    pub(super) fn moments(&self, m: u128) -> Moments {
        let centred = |sum: &BigInt| &self.count * sum - self.values.pow(2);
        let (spread, scale) = (centred(&self.squares), &self.count * m);
        Moments {
            serial_correlation: (!spread.is_zero())
                .then(|| Fraction::new(centred(&self.products), spread.clone())),
            variance: Fraction::new(spread, scale.pow(2)),
            mean: Fraction::new(self.values.clone(), scale),
            greenberger: None,
        }
    }
}

pub(super) fn greenberger(m: u128, a: u64, c: u64) -> f64 {
    let share = c as f64 / m as f64;
    (1.0 - 6.0 * share * (1.0 - share)) / a as f64
}

/// Σ j and Σ j² over the j below n.
fn power_sums(n: &BigInt) -> (BigInt, BigInt) {
    let js: BigInt = n * (n - 1) / 2;
    let squares = &js * (2 * n - 1) / 3;
    (js, squares)
}

/// Σ qⱼ, Σ j·qⱼ and Σ qⱼ² over the j below n, where qⱼ = ⌊(aj + b)/m⌋.
///
/// These are close relatives of the generalised Dedekind sums, and are computed in the same way.
/// Counting the lattice points under the line by rows, instead of by columns, swaps a and m. The
/// numbers then shrink as in Euclid's algorithm.
#[derive(Default)]
struct FloorSums {
    plain: BigInt,
    weighted: BigInt,
    squared: BigInt,
}

impl FloorSums {
    fn new(a: &BigInt, b: &BigInt, m: &BigInt, n: &BigInt) -> Self {
        let ((slope, a), (start, b)) = (a.div_rem(m), b.div_rem(m));
        let last: BigInt = n - 1;
        let rows = (&a * &last + &b) / m;
        let (js, squares) = power_sums(n);
        let mut rest = Self::default();
        if !rows.is_zero() {
            let swapped = Self::new(m, &(m - b - 1), &a, &rows);
            rest.plain = &rows * &last - &swapped.plain;
            rest.squared = rows.pow(2) * last - 2 * swapped.weighted - &swapped.plain;
            rest.weighted = rows * &js - (swapped.squared + swapped.plain) / 2;
        }
        let line = &slope * &js + &start * n;
        let weighted_line = &slope * squares + &start * js;
        Self {
            squared: rest.squared
                + slope * (&weighted_line + 2 * &rest.weighted)
                + start * (&line + 2 * &rest.plain),
            plain: rest.plain + line,
            weighted: rest.weighted + weighted_line,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::order::tests::brute_force;

    /// Every LCG modulo `size`, with a state on its cycle and its period.
    fn lcgs(size: u64) -> impl Iterator<Item = (u64, u64, u64, u64)> {
        (0..size * size * 2).map(move |n| {
            let (a, c, seed) = (n % size, n / size % size, n / size / size);
            let cycle = brute_force(seed, |z| (a * z + c) % size);
            let z = (0..cycle.tail).fold(seed, |z, _| (a * z + c) % size);
            (a, c, z, cycle.period.value().to_u64().unwrap())
        })
    }

    #[test]
    fn closed_forms_agree_with_drawing_the_cycle() {
        for size in (2..=40).chain([64, 81]) {
            for (a, c, z, period) in lcgs(size) {
                let closed = Sums::of_lcg(Modulus::new(size.into()), a, c, z, period.into());
                let longest =
                    period + 1 >= size && size > 2 || size == 64 && c == 0 && period == size / 4;
                assert!(closed.is_some() || !longest, "{size} {a} {c} {z}");
                let cycle = std::iter::successors(Some(z), |z| Some((a * z + c) % size));
                let drawn = Sums::of_cycle(&cycle.take(period as usize).collect::<Vec<_>>());
                assert!(
                    closed.is_none_or(|closed| closed == drawn),
                    "{size} {a} {c} {z}"
                );
            }
        }
    }

    #[test]
    fn sums_may_pass_128_bits() {
        let sums = Sums::of_cycle(&[u64::MAX; 5]);
        assert_eq!(sums.products, BigInt::from(u64::MAX).pow(2) * 5);
    }

    #[test]
    fn full_periods_have_the_textbook_moments() {
        for size in [16, 81, 100, 128] {
            for (a, c, z, period) in lcgs(size).filter(|lcg| lcg.3 == size) {
                let m = u128::from(size);
                let sums = Sums::of_lcg(Modulus::new(m), a, c, z, period.into()).unwrap();
                let moments = sums.moments(m);
                assert_eq!(moments.mean, Fraction::new((m - 1).into(), (2 * m).into()));
                assert_eq!(
                    moments.variance,
                    Fraction::new((m * m - 1).into(), (12 * m * m).into())
                );
                let error = moments.serial_correlation.unwrap().to_f64() - greenberger(m, a, c);
                assert!(error.abs() <= (a + 6) as f64 / m as f64, "{m} {a} {c}");
            }
        }
    }
}
