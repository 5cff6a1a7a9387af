//! Lenstra's elliptic curve method, for numbers past 64 bits.
//!
//! In a given time it finds factors half as long again as Pollard's rho does, which is what brings
//! pᵏ − 1 and Blum Blum Shub's p − 1 within reach.

use num_bigint::BigUint;
use num_integer::Integer;
use num_prime::nt_funcs::is_prime64;
use num_traits::One;

/// The work that one factorisation has left. It is counted, not timed, so that results repeat.
pub(super) struct Budget(u64);

impl Default for Budget {
    /// A few seconds: enough for most factors of up to 19 digits.
    fn default() -> Self {
        // A fuzzer, thirty times slower, would do little else.
        Self(if cfg!(fuzzing) { 20_000 } else { 50_000_000 })
    }
}

/// A proper divisor of the composite n, which has no small factor, if the budget finds one.
pub(super) fn divisor(n: &BigUint, budget: &mut Budget) -> Option<BigUint> {
    let root = n.sqrt();
    if &root * &root == *n {
        return Some(root);
    }
    let words = n.bits().div_ceil(64);
    (1..).find_map(|attempt: u64| {
        let bound = 150 * attempt;
        // A product costs a fixed overhead plus the square of its length.
        let Some(left) = budget.0.checked_sub(bound * (64 + words * words)) else {
            return Some(None);
        };
        budget.0 = left;
        let (curve, point) = Curve::suyama(n, attempt + 5);
        let divisor = curve.search(point, bound).gcd(n);
        (!divisor.is_one() && divisor != *n).then_some(Some(divisor))
    })?
}

/// A point's x coordinate as the ratio x : z.
#[derive(Clone)]
struct Point {
    x: BigUint,
    z: BigUint,
}

/// The Montgomery curve y² = x³ + Ax² + x modulo n, with (A + 2)/4 kept as a ratio.
struct Curve<'a> {
    n: &'a BigUint,
    numerator: BigUint,
    denominator: BigUint,
}

impl<'a> Curve<'a> {
    /// Suyama's curve for σ ≥ 6, whose order is a multiple of 12, and a point on it.
    fn suyama(n: &'a BigUint, sigma: u64) -> (Self, Point) {
        let (u, v) = (BigUint::from(sigma * sigma - 5), BigUint::from(4 * sigma));
        let curve = Self {
            n,
            numerator: n - (&u - &v).pow(3) * (3u32 * &u + &v) % n,
            denominator: 16u32 * u.pow(3) * &v % n,
        };
        let (x, z) = (u.pow(3) % n, v.pow(3) % n);
        (curve, Point { x, z })
    }

    /// A multiple of each prime of n modulo which the point's order has no prime power above
    /// `bound`, save for one prime up to 50 times that.
    fn search(&self, mut point: Point, bound: u64) -> BigUint {
        for p in (2..=bound).filter(|&p| is_prime64(p)) {
            point = self.multiple(&point, p.pow(bound.ilog(p)));
        }
        // The last prime is centre ± offset, in which case those two multiples share their x.
        const STRIDE: u64 = 210;
        let offsets = (1..STRIDE / 2).filter(|offset| offset.gcd(&STRIDE) == 1);
        let near: Vec<_> = offsets
            .map(|offset| (offset, self.multiple(&point, offset)))
            .collect();
        let stride = self.multiple(&point, STRIDE);
        let (mut far, mut next) = (stride.clone(), self.double(&stride));
        let mut product = point.z;
        for centre in (STRIDE..50 * bound).step_by(STRIDE as usize) {
            for (offset, near) in &near {
                if is_prime64(centre - offset) || is_prime64(centre + offset) {
                    let cross = &far.x * &near.z + (self.n - &near.x) * &far.z;
                    product = product * cross % self.n;
                }
            }
            let after = self.sum(&next, &stride, &far);
            (far, next) = (next, after);
        }
        product
    }

    /// k times the point, for k ≥ 1, by Montgomery's ladder.
    fn multiple(&self, point: &Point, k: u64) -> Point {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..k.ilog2()).rev() {
            let sum = self.sum(&low, &high, point);
            (low, high) = match k >> bit & 1 {
                0 => (self.double(&low), sum),
                _ => (sum, self.double(&high)),
            };
        }
        low
    }

    fn double(&self, Point { x, z }: &Point) -> Point {
        let minus = (x + self.n - z).pow(2) % self.n;
        let gap = 4u32 * x * z % self.n;
        let scaled = &minus * &self.denominator;
        Point {
            x: (minus + &gap) * &scaled % self.n,
            z: (&gap * &self.numerator + scaled) * gap % self.n,
        }
    }

    /// p + q, given p − q.
    fn sum(&self, p: &Point, q: &Point, difference: &Point) -> Point {
        let minus_z = self.n - &p.z;
        let x = (&p.x * &q.x + &minus_z * &q.z) % self.n;
        let z = (&p.x * &q.z + minus_z * &q.x) % self.n;
        Point {
            x: &x * &x * &difference.z % self.n,
            z: &z * &z * &difference.x % self.n,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_sixteen_digit_factor_of_the_eighth_fermat_number() {
        let n = (BigUint::one() << 256u32) + 1u32;
        let found = divisor(&n, &mut Budget::default());
        assert_eq!(found, Some(1_238_926_361_552_897u64.into()));
        assert_eq!(divisor(&n, &mut Budget(100_000)), None);
    }
}
