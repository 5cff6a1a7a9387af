//! The periods of linear recurrences.
//!
//! Each is found in the same way: theory gives a multiple of the period in factored form, and
//! jumps show which of its primes can be taken out.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::gf2::Gf2Polynomial;
use super::modular::Modulus;
use super::polynomial::Polynomial;
use super::primes::{Factors, prime_powers};

/// The most word products that one question may take: some seconds' worth.
const MAX_WORK: u64 = 3_000_000_000;

/// Where a sequence of states ends up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cycle {
    /// How many states, the first included, come before the cycle.
    pub(crate) tail: u64,
    /// The cycle's length, exactly if this is complete; see [`Factors::least`].
    pub(crate) period: Factors,
}

impl From<(u64, u64)> for Cycle {
    /// From a tail and a period.
    fn from((tail, period): (u64, u64)) -> Self {
        let period = Factors::of(period);
        Self { tail, period }
    }
}

/// The cycle of Z ← aZ + c from `seed`. Its period is always complete, and at most m.
pub(crate) fn lcg_cycle(m: Modulus, a: u64, c: u64, seed: u64) -> Cycle {
    // Modulo pᵉ the affine maps that can be inverted form a group of order p²ᵉ⁻¹(p − 1), in which
    // no element's order exceeds pᵉ. The others reach a fixed point within e steps.
    let multiples = prime_powers(m).into_iter().map(|(p, e)| match a % p {
        0 => Factors::default(),
        1 => Factors::prime_power(p, e),
        _ => Factors::prime_power(p, e - 1).times(Factors::of(p - 1)),
    });
    let jump = |mut z: u64, mut n: u128| {
        let (mut a, mut c) = (a, c);
        while n != 0 {
            if n & 1 == 1 {
                z = m.mul_add(a, z, c);
            }
            (a, c, n) = (m.mul(a, a), m.mul_add(a, c, c), n >> 1);
        }
        z
    };
    let multiple = multiples.fold(Factors::default(), Factors::lcm);
    cycle(multiple, 64, |n| {
        jump(seed, n.to_u128().expect("n is at most m + 64"))
    })
}

/// The cycle of a linear map with characteristic polynomial f, modulo any m. `None` if the degree
/// is too high to settle it in a few seconds.
///
/// `apply` turns a remainder of xⁿ into the state after n steps: [`Polynomial::apply`] for an MRG,
/// and `Matrix::apply` for a matrix generator.
pub(crate) fn linear_cycle(f: &Polynomial, apply: impl Fn(&[u64]) -> Vec<u64>) -> Option<Cycle> {
    let k = f.degree();
    let bits = k as u64 * u64::from(f.modulus().largest().ilog2() + 1);
    // Products for each bit of the p-th powers that find the degrees are dense, and come in twos.
    affordable(3 * bits, f.cost_per_bit())?;
    let mut multiple = Factors::default();
    for (p, e) in prime_powers(f.modulus()) {
        let field = Modulus::new(p.into());
        let a: Vec<u64> = f.recurrence().iter().map(|&a| field.reduce(a)).collect();
        let degrees = factor_degrees(
            k,
            Polynomial::from_recurrence(field, &a).frobenius_gcd_degrees(),
        );
        multiple =
            multiple.lcm(order_multiple(p, k, &degrees).times(Factors::prime_power(p, e - 1)));
    }
    affordable(bits * tests(&multiple), f.cost_per_bit())?;
    Some(cycle(multiple, 64 * k as u64, |n| {
        apply(&f.x_pow(&n.clone().into()).expect("n is not negative"))
    }))
}

/// The cycle of the powers of x modulo f, which is that of any bit sequence whose minimal
/// polynomial is f. `None` if the degree is too high to settle it in a few seconds.
pub(crate) fn gf2_cycle(f: &Gf2Polynomial) -> Option<Cycle> {
    let k = f.degree();
    let x_pow = |n: &BigUint| f.x_pow(&n.clone().into()).expect("n is not negative");
    affordable(k as u64, f.cost_per_bit())?;
    let degrees = if x_pow(&(BigUint::from(1u32) << k)) == x_pow(&1u32.into()) {
        // Every factor's degree divides k, and none is repeated.
        (k > 0).then_some(k).into_iter().collect()
    } else {
        affordable(k as u64, (k as u64).pow(2) / 32)?;
        factor_degrees(k, f.frobenius_gcd_degrees())
    };
    let multiple = order_multiple(2, k, &degrees);
    affordable(k as u64 * tests(&multiple), f.cost_per_bit())?;
    let tail = f.exponents().next().unwrap_or(0) as u64;
    let start = x_pow(&tail.into());
    let period = multiple.least(|n| x_pow(&(n + tail)) == start);
    Some(Cycle { tail, period })
}

/// Whether f is primitive modulo the prime p, so that its recurrence has period pᵏ − 1 from every
/// seed but zero. `full` is pᵏ − 1, completely factored, which a search need do only once.
pub(crate) fn is_primitive(f: &Polynomial, full: &Factors) -> bool {
    assert!(
        full.is_complete(),
        "primitivity needs every prime of p^k - 1"
    );
    let n = full.value();
    let is_one = |n: BigUint| f.x_pow(&n.into()) == f.x_pow(&BigInt::ZERO);
    is_one(n.clone()) && !full.primes.keys().any(|prime| is_one(&n / prime))
}

/// The cycle of the states `after(0)`, `after(1)`, …, given bounds on its period and its tail.
fn cycle<State: PartialEq>(
    multiple: Factors,
    longest_tail: u64,
    after: impl Fn(&BigUint) -> State,
) -> Cycle {
    let n = multiple.value();
    let on_cycle = |steps: u64| after(&steps.into()) == after(&(&n + steps));
    let (mut tail, mut known) = (0, if on_cycle(0) { 0 } else { longest_tail });
    while tail < known {
        let middle = tail.midpoint(known);
        if on_cycle(middle) {
            known = middle;
        } else {
            tail = middle + 1;
        }
    }
    let start = after(&tail.into());
    let period = multiple.least(|n| after(&(n + tail)) == start);
    Cycle { tail, period }
}

/// A multiple of the period of xⁿ modulo a prime p and a polynomial of degree k whose irreducible
/// factors have these degrees (Lidl and Niederreiter, *Finite Fields*, chapter 3).
fn order_multiple(p: u64, k: usize, degrees: &[usize]) -> Factors {
    // A factor repeated r times multiplies the order by the least power of p that reaches r.
    let spare = (k - degrees.iter().sum::<usize>()) as u64;
    let repeats = Factors::prime_power(p, spare.checked_ilog(p).map_or(0, |log| log + 1));
    Factors::of_powers_less_one(p, degrees).times(repeats)
}

/// The distinct degrees of the irreducible factors of a polynomial of degree k.
fn factor_degrees(k: usize, mut gcd_degrees: impl Iterator<Item = usize>) -> Vec<usize> {
    // Each degree that occurs, with the total degree of the distinct factors that have it.
    let mut found: Vec<(usize, usize)> = Vec::new();
    let (mut d, mut left) = (1, k);
    while d <= left
        && let Some(shared) = gcd_degrees.next()
    {
        let earlier = found.iter().filter(|(degree, _)| d % degree == 0);
        let new = shared - earlier.map(|(_, total)| total).sum::<usize>();
        if new > 0 {
            found.push((d, new));
        }
        (d, left) = (d + 1, left - new);
    }
    found.into_iter().map(|(degree, _)| degree).collect()
}

/// About how many full-length jumps it takes to shrink this multiple to the period.
fn tests(multiple: &Factors) -> u64 {
    (multiple.primes.len() + multiple.unfactored.len()) as u64
}

fn affordable(bits: u64, cost_per_bit: u64) -> Option<()> {
    (bits.saturating_mul(cost_per_bit) <= MAX_WORK).then_some(())
}

#[cfg(test)]
pub(crate) mod tests {
    use std::collections::HashMap;
    use std::hash::Hash;

    use super::*;
    use crate::math::matrix::Matrix;
    use crate::math::modular::tests::seeded;
    use proptest::prelude::*;

    /// The cycle found by remembering every state.
    pub(crate) fn brute_force<S: Clone + Eq + Hash>(mut state: S, step: impl Fn(&S) -> S) -> Cycle {
        let mut seen = HashMap::new();
        loop {
            let steps = seen.len() as u64;
            if let Some(tail) = seen.insert(state.clone(), steps) {
                return (tail, steps - tail).into();
            }
            state = step(&state);
        }
    }

    #[test]
    fn every_small_lcg_agrees_with_brute_force() {
        for size in 2..=18 {
            let m = Modulus::new(size.into());
            for n in 0..size * size * size {
                let (a, c, seed) = (n % size, n / size % size, n / size / size);
                let expected = brute_force(seed, |z| (a * z + c) % size);
                assert_eq!(lcg_cycle(m, a, c, seed), expected, "{size} {a} {c} {seed}");
            }
        }
    }

    #[test]
    fn the_largest_modulus_has_the_longest_period_and_tail() {
        let m = Modulus::new(Modulus::MAX);
        assert_eq!(lcg_cycle(m, 5, 1, 0).period.value(), Modulus::MAX.into());
        assert_eq!(lcg_cycle(m, 5, 0, 1).period.value(), (1u64 << 62).into());
        assert_eq!(lcg_cycle(m, 2, 0, 1).tail, 64);
    }

    #[test]
    fn every_small_binary_polynomial_agrees_with_brute_force() {
        for f in 1..2048usize {
            let reduce = |r: usize| r.min(r ^ f);
            let polynomial = Gf2Polynomial::from_exponents((0..11).filter(|i| f >> i & 1 == 1));
            let expected = brute_force(reduce(1), |r| reduce(r << 1));
            assert_eq!(gf2_cycle(&polynomial), Some(expected), "{f:b}");
        }
    }

    #[test]
    fn primitive_polynomials_are_as_many_as_theory_says() {
        // φ(7³ − 1)/3 = 36.
        let (m, full) = (Modulus::new(7), Factors::of_powers_less_one(7, &[3]));
        let all = (0..343).map(|n| Polynomial::from_recurrence(m, &[n % 7, n / 7 % 7, n / 49]));
        assert_eq!(all.filter(|f| is_primitive(f, &full)).count(), 36);
    }

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn recurrences_and_matrices_agree_with_brute_force(
            (size, k) in prop_oneof![(2..100u128, 1..3usize), (2..13u128, 3..5usize), (2..4u128, 5..9usize)],
            words: [[u64; 8]; 9],
        ) {
            let m = Modulus::new(size);
            let row = |words: &[u64; 8]| words[..k].iter().map(|&w| m.reduce(w)).collect();
            let (a, seed): (Vec<u64>, Vec<u64>) = (row(&words[0]), row(&words[8]));

            let f = Polynomial::from_recurrence(m, &a);
            let step = |z: &Vec<u64>| [&z[1..], &[m.dot(&a, z.iter().rev())]].concat();
            let expected = brute_force(seed.clone(), step);
            prop_assert_eq!(linear_cycle(&f, |r| f.apply(r, &seed)), Some(expected));

            let b = Matrix::new(m, words[..k].iter().map(row).collect());
            let found = linear_cycle(&b.characteristic_polynomial(), |r| b.apply(r, &seed));
            prop_assert_eq!(found, Some(brute_force(seed, |v| b.times(v))));
        }
    }
}
