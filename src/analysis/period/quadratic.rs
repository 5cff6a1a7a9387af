//! The cycle of Z ← (a₂Z² + a₁Z + c) mod m, one prime power of m at a time.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Condition;
use super::search::Walk;
use crate::math::modular::Modulus;
use crate::math::order::{Cycle, lcg_cycle};
use crate::math::primes::{Factors, prime_powers};

#[derive(Clone, Copy)]
pub(super) struct Quadratic {
    pub m: Modulus,
    pub a2: u64,
    pub a1: u64,
    pub c: u64,
}

impl Quadratic {
    /// The conditions for period m (Knuth, volume 2, exercise 3.2.2–8), as far as they apply.
    pub(super) fn conditions(self) -> Vec<Condition> {
        let [a2, a1, c] = [self.a2, self.a1, self.c].map(i128::from);
        let mut conditions = vec![Condition::coprime("c", self.c, self.m)];
        let mut require =
            |statement: String, holds| conditions.push(Condition { statement, holds });
        for (p, e) in prime_powers(self.m) {
            let divides = |n: i128| n % i128::from(p) == 0;
            match (p, e) {
                (2, 1) => require("a2 = a1 - 1 modulo 2".into(), divides(a2 - a1 + 1)),
                (2, _) => {
                    require("a2 is even".into(), divides(a2));
                    require("a2 = a1 - 1 modulo 4".into(), (a2 - a1 + 1) % 4 == 0);
                }
                _ => require(
                    format!("{p}, a prime factor of m, divides a2 and a1 - 1"),
                    divides(a2) && divides(a1 - 1),
                ),
            }
            if p == 3 && e > 1 {
                require("a2 differs from 3c modulo 9".into(), (a2 - 3 * c) % 9 != 0);
            }
        }
        conditions
    }

    /// The cycle from `seed`, unless finding it modulo some prime takes more than `limit` steps.
    pub(super) fn cycle(self, seed: u64, limit: u64) -> Option<Cycle> {
        prime_powers(self.m)
            .into_iter()
            .try_fold(Cycle::from((0, 1)), |all, (p, e)| {
                let one = self.lift(p, e, seed, limit)?;
                Some(Cycle {
                    tail: all.tail.max(one.tail),
                    period: all.period.lcm(one.period),
                })
            })
    }

    fn modulo(self, m: u128) -> Self {
        let m = Modulus::new(m);
        let [a2, a1, c] = [self.a2, self.a1, self.c].map(|x| m.reduce(x));
        Self { m, a2, a1, c }
    }

    fn step(self, z: u64) -> u64 {
        self.m
            .mul_add(self.m.mul_add(self.a2, z, self.a1), z, self.c)
    }

    /// The cycle from `seed`, by theory if the generator is linear and otherwise by walking.
    fn search(self, seed: u64, limit: u64) -> Option<Cycle> {
        let start = self.m.reduce(seed);
        if self.a2 == 0 {
            return Some(lcg_cycle(self.m, self.a1, self.c, start));
        }
        let walk = Walk {
            start,
            step: |z: &mut u64| *z = self.step(*z),
            key: |z: &u64| *z,
        };
        walk.cycle(limit).map(Cycle::from)
    }

    /// The cycle modulo pᵉ, from the cycle modulo p.
    ///
    /// One lap of that cycle maps the numbers z + u, for multiples u of p, to one another, and is a
    /// power series in u that can be cut off at uᵉ ≡ 0. If p divides its slope it leads them all to
    /// one fixed point. Otherwise it permutes them, with an order that divides (p − 1)pᵉ⁻¹, and
    /// composing it with itself makes long jumps.
    fn lift(self, p: u64, e: u32, seed: u64, limit: u64) -> Option<Cycle> {
        let (field, ring) = (self.modulo(p.into()), self.modulo(u128::from(p).pow(e)));
        if e == 1 || ring.a2 == 0 {
            return ring.search(seed, limit);
        }
        let Cycle { tail, period } = field.search(seed, limit)?;
        // A step of the series costs several plain ones.
        let length = period
            .value()
            .to_u64()
            .filter(|&length| length <= limit / u64::from(e))?;
        let m = ring.m;
        let z = (0..tail).fold(m.reduce(seed), |z, _| ring.step(z));
        let mut lap = Series::line(m, e, z, 1);
        for _ in 0..length {
            lap = lap.substituted_in(&[ring.c, ring.a1, ring.a2]);
        }
        lap.terms[0] = m.sub(lap.terms[0], z);
        if lap.terms[1].is_multiple_of(p) {
            return ring.search(seed, limit);
        }
        let multiple = Factors::prime_power(p, e - 1).times(Factors::of(p - 1));
        let laps = multiple.least(|n| lap.iterated(n.to_u64().expect("n is below m")) == 0);
        Some(Cycle {
            tail,
            period: laps.times(period),
        })
    }
}

/// A power series modulo m, lowest term first, cut off at a fixed length of two or more.
#[derive(Clone)]
struct Series {
    m: Modulus,
    terms: Vec<u64>,
}

impl Series {
    fn line(m: Modulus, length: u32, constant: u64, slope: u64) -> Self {
        let mut terms = vec![constant, slope];
        terms.resize(length as usize, 0);
        Self { m, terms }
    }

    /// The polynomial with these coefficients, lowest first, at this series.
    fn substituted_in(&self, polynomial: &[u64]) -> Self {
        let mut terms = vec![0; self.terms.len()];
        for &coefficient in polynomial.iter().rev() {
            for i in (0..terms.len()).rev() {
                terms[i] = self.m.dot(&self.terms, terms[..=i].iter().rev());
            }
            terms[0] = self.m.add(terms[0], coefficient);
        }
        Self { m: self.m, terms }
    }

    /// The result of applying the series n times, starting from 0.
    fn iterated(&self, mut n: u64) -> u64 {
        let (mut power, mut u) = (self.clone(), 0);
        while n > 0 {
            if n.is_odd() {
                u = power
                    .terms
                    .iter()
                    .rfold(0, |sum, &term| self.m.mul_add(sum, u, term));
            }
            (power, n) = (power.substituted_in(&power.terms), n / 2);
        }
        u
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::modular::tests::seeded;
    use crate::math::order::tests::brute_force;
    use proptest::prelude::*;

    fn check(size: u64, [a2, a1, c, seed]: [u64; 4]) {
        let m = Modulus::new(size.into());
        let quadratic = Quadratic { m, a2, a1, c };
        let expected = brute_force(seed, |z| (a2 * z * z + a1 * z + c) % size);
        let full = quadratic
            .conditions()
            .iter()
            .all(|condition| condition.holds);
        let case = format!("{size} {a2} {a1} {c} {seed}");
        assert_eq!(full, expected.period.value() == size.into(), "{case}");
        assert_eq!(quadratic.cycle(seed, 1 << 20), Some(expected), "{case}");
    }

    #[test]
    fn every_small_generator_agrees_with_brute_force() {
        for size in (2..=18).chain([25, 27]) {
            for n in 0..size * size * size {
                check(
                    size,
                    [n % size, n / size % size, n / size / size, n * 7 / 5 % size],
                );
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn high_prime_powers_agree_with_brute_force(
            size in prop::sample::select(&[1024, 2187, 3125, 2401, 1331, 961, 6000, 5184u64]),
            words: [u64; 4],
        ) {
            check(size, words.map(|word| word % size));
        }
    }
}
