//! Primality, and factoring with bounded work. The same number always gives the same answer.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_prime::PrimalityTestConfig;
use num_prime::nt_funcs::{self, factorize64};
use num_traits::{One, ToPrimitive, Zero};

use super::ecm;
use super::modular::Modulus;

/// The exponents q up to 2¹⁷ for which 2^q − 1 is prime (OEIS A000043). Testing the larger ones
/// afresh would take minutes.
const MERSENNE_EXPONENTS: [usize; 29] = [
    2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253, 4423,
    9689, 9941, 11213, 19937, 21701, 23209, 44497, 86243, 110503,
];

/// Trial division stops here.
const TRIAL_LIMIT: u64 = 1 << 12;

/// Larger numbers are not tested for primality, which takes cubic time, but left unfactored.
const MAX_BITS: u64 = 8192;

/// Whether n is prime: certainly below 2⁶⁴, and above that by the Baillie–PSW test, which no known
/// composite passes.
pub(crate) fn is_prime(n: &BigUint) -> bool {
    match n.to_u64() {
        Some(word) => nt_funcs::is_prime64(word),
        None => nt_funcs::is_prime(n, Some(PrimalityTestConfig::bpsw())).probably(),
    }
}

/// The (prime, exponent) pairs of m, by rising prime.
pub(crate) fn prime_powers(m: Modulus) -> Vec<(u64, u32)> {
    match u64::try_from(m.get()) {
        Ok(m) => factorize64(m)
            .into_iter()
            .map(|(p, e)| (p, e as u32))
            .collect(),
        Err(_) => vec![(2, 64)],
    }
}

/// A positive number as a product of powers: of primes, and of parts that could not be factored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Factors {
    pub(crate) primes: BTreeMap<BigUint, u32>,
    pub(crate) unfactored: BTreeMap<BigUint, u32>,
}

impl Factors {
    /// Factors n ≥ 1: always completely up to 2⁶⁴, and past that as far as a few seconds allow.
    pub(crate) fn of(n: impl Into<BigUint>) -> Self {
        Self::of_product(vec![n.into()])
    }

    /// Factors a common multiple of the baseᵏ − 1 for these k.
    ///
    /// baseᵏ − 1 is the product of the cyclotomic values Φ_d(base) over the divisors d of k, which
    /// are far easier to factor than the whole.
    pub(crate) fn of_powers_less_one(base: u64, exponents: &[usize]) -> Self {
        if let (2, &[k]) = (base, exponents)
            && MERSENNE_EXPONENTS.contains(&k)
        {
            return Self::prime_power((BigUint::one() << k) - 1u32, 1);
        }
        let largest = exponents.iter().copied().max().unwrap_or(0);
        let mut cyclotomic: Vec<(usize, BigUint)> = Vec::new();
        for d in (1..=largest).filter(|d| exponents.iter().any(|k| k % d == 0)) {
            let earlier = cyclotomic.iter().filter(|(divisor, _)| d % divisor == 0);
            let whole = BigUint::from(base).pow(d as u32) - 1u32;
            cyclotomic.push((d, earlier.fold(whole, |rest, (_, value)| rest / value)));
        }
        Self::of_product(cyclotomic.into_iter().map(|(_, value)| value).collect())
    }

    /// p^exponent, for a p known to be prime.
    pub(crate) fn prime_power(p: impl Into<BigUint>, exponent: u32) -> Self {
        let mut factors = Self::default();
        factors.multiply_by_prime(p.into(), exponent);
        factors
    }

    fn of_product(parts: Vec<BigUint>) -> Self {
        let mut factors = Self::default();
        let mut parts: Vec<BigUint> = parts.into_iter().map(|n| factors.take_small(n)).collect();
        let mut budget = ecm::Budget::default();
        // Smallest first, so that a hopeless part does not use up the work that others need.
        while let Some(smallest) = (0..parts.len()).min_by_key(|&i| &parts[i]) {
            let n = parts.swap_remove(smallest);
            let testable = n.bits() <= MAX_BITS;
            if let Some(word) = n.to_u64() {
                for (p, exponent) in factorize64(word) {
                    factors.multiply_by_prime(p.into(), exponent as u32);
                }
            } else if testable && is_prime(&n) {
                factors.multiply_by_prime(n, 1);
            } else if testable && let Some(divisor) = ecm::divisor(&n, &mut budget) {
                parts.extend([n / &divisor, divisor]);
            } else {
                *factors.unfactored.entry(n).or_default() += 1;
            }
        }
        factors
    }

    /// Takes the small primes out of a large n, and returns what is left.
    fn take_small(&mut self, mut n: BigUint) -> BigUint {
        assert!(!n.is_zero(), "zero has no factorisation");
        for p in (2..TRIAL_LIMIT).filter(|&p| nt_funcs::is_prime64(p)) {
            if n.bits() <= 64 {
                break;
            }
            while (&n % p).is_zero() {
                n /= p;
                self.multiply_by_prime(p.into(), 1);
            }
        }
        n
    }

    fn multiply_by_prime(&mut self, p: BigUint, exponent: u32) {
        if exponent > 0 {
            *self.primes.entry(p).or_default() += exponent;
        }
    }

    /// The product of the two numbers.
    pub(crate) fn times(self, other: Self) -> Self {
        self.merge(other, |a, b| a + b)
    }

    /// A common multiple of the two numbers: the least, if both are complete.
    pub(crate) fn lcm(self, other: Self) -> Self {
        self.merge(other, u32::max)
    }

    fn merge(mut self, other: Self, combine: fn(u32, u32) -> u32) -> Self {
        let maps = [
            (&mut self.primes, other.primes),
            (&mut self.unfactored, other.unfactored),
        ];
        for (ours, theirs) in maps {
            for (base, exponent) in theirs {
                let entry = ours.entry(base).or_default();
                *entry = combine(*entry, exponent);
            }
        }
        self
    }

    /// Whether every factor is known to be prime.
    pub(crate) fn is_complete(&self) -> bool {
        self.unfactored.is_empty()
    }

    /// The number itself.
    pub(crate) fn value(&self) -> BigUint {
        self.factored_part() * product(&self.unfactored)
    }

    /// The product of the primes that were found.
    pub(crate) fn factored_part(&self) -> BigUint {
        product(&self.primes)
    }

    /// The period of a sequence with this period when it is taken `steps` at a time.
    pub(crate) fn stride(self, steps: &BigUint) -> Self {
        let period = self.value();
        self.least(|n| (n * steps).is_multiple_of(&period))
    }

    /// Shrinks a multiple of some period to the period itself. `repeats(n)` tells whether the
    /// period divides n.
    ///
    /// If the result is not complete, the period divides its value and is a multiple of its
    /// factored part.
    pub(crate) fn least(mut self, mut repeats: impl FnMut(&BigUint) -> bool) -> Self {
        let mut n = self.value();
        // Unfactored parts go first, since one might hide a further power of a known prime.
        for powers in [&mut self.unfactored, &mut self.primes] {
            powers.retain(|base, exponent| {
                while *exponent > 0 && repeats(&n.div_floor(base)) {
                    n /= base;
                    *exponent -= 1;
                }
                *exponent > 0
            });
        }
        self
    }
}

fn product(powers: &BTreeMap<BigUint, u32>) -> BigUint {
    powers
        .iter()
        .map(|(base, &exponent)| base.pow(exponent))
        .product()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(factors: &Factors) -> String {
        let powers = factors.primes.iter().map(|(p, e)| format!("{p}^{e}"));
        powers.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn small_numbers_agree_with_trial_division() {
        for n in 1..2000u32 {
            let prime = |n: u32| n > 1 && (2..n).all(|d| !n.is_multiple_of(d));
            assert_eq!(is_prime(&n.into()), prime(n));
            let factors = Factors::of(n);
            assert_eq!(factors.value(), n.into());
            assert!(factors.primes.keys().all(|p| prime(p.to_u32().unwrap())));
        }
    }

    #[test]
    fn large_numbers_match_pari() {
        assert_eq!(listed(&Factors::of(1u128 << 64)), "2^64");
        assert_eq!(
            listed(&Factors::of_powers_less_one(2, &[101])),
            "7432339208719^1 341117531003194129^1"
        );
        assert_eq!(
            listed(&Factors::of_powers_less_one((1 << 31) - 1, &[4])),
            "2^33 3^2 5^1 7^1 11^1 31^1 151^1 331^1 733^1 1709^1 368140581013^1"
        );
        let square = BigUint::from((1u64 << 61) - 1).pow(2);
        assert_eq!(listed(&Factors::of(square)), "2305843009213693951^2");
    }

    #[test]
    fn listed_mersenne_exponents_are_the_ones_that_give_primes() {
        for q in 2..1300 {
            let prime = nt_funcs::is_prime64(q as u64) && is_prime(&((BigUint::one() << q) - 1u32));
            assert_eq!(MERSENNE_EXPONENTS.contains(&q), prime, "{q}");
        }
    }

    #[test]
    fn a_number_out_of_reach_is_left_unfactored() {
        let hard = ((BigUint::one() << 4253u32) - 1u32) * ((BigUint::one() << 4423u32) - 1u32);
        let factors = Factors::of(&hard * 12u32);
        assert!(!factors.is_complete());
        assert_eq!(
            (factors.factored_part(), factors.value()),
            (12u32.into(), hard * 12u32)
        );
        let period = factors.least(|n| n.is_multiple_of(&6u32.into()));
        assert_eq!(period, Factors::of(6u32));
    }
}
