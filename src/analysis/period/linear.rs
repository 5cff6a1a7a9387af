//! Periods of the linear generators.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::moments::{self, Sums};
use super::{Condition, Length, Period, compound};
use crate::generators::{Generator, Structure};
use crate::math::gf2::Gf2Polynomial;
use crate::math::matrix::Matrix;
use crate::math::modular::Modulus;
use crate::math::order::{Cycle, gf2_cycle, lcg_cycle, linear_cycle};
use crate::math::polynomial::Polynomial;
use crate::math::primes::{Factors, prime_powers};

/// The bits in the Mersenne Twister's state.
const TWISTER_BITS: usize = 19937;

pub(super) fn congruential(structure: Structure) -> Period {
    match structure {
        Structure::Lcg { m, a, c, state } => lcg(Modulus::new(m), a, c, state),
        Structure::Mrg { m, a, state } if a.len() == 1 => lcg(Modulus::new(m), a[0], 0, state[0]),
        Structure::Mrg { m, a, state } => {
            let f = Polynomial::from_recurrence(Modulus::new(m), &a);
            let cycle = linear_cycle(&f, |power| f.apply(power, &state));
            with_pair_moments(recurrence(f.modulus(), a.len(), cycle), m)
        }
        Structure::Mcg { m, matrix, state } => {
            let b = Matrix::new(Modulus::new(m), matrix);
            let f = b.characteristic_polynomial();
            let cycle = linear_cycle(&f, |power| b.apply(power, &state));
            Period {
                draws_per_step: state.len() as u64,
                ..recurrence(f.modulus(), state.len(), cycle)
            }
        }
        Structure::Combined { components, .. } => {
            compound::in_step(components.into_iter().map(congruential).collect())
        }
        _ => Period::new(None, "No theorem covers this generator."),
    }
}

fn lcg(m: Modulus, a: u64, c: u64, seed: u64) -> Period {
    let cycle = lcg_cycle(m, a, c, seed);
    let z = (0..cycle.tail).fold(seed, |z, _| m.mul_add(a, z, c));
    let length = cycle
        .period
        .value()
        .to_u128()
        .expect("the period is at most m");
    let (theorem, longest, conditions) = match c {
        0 => multiplicative(m, a, seed),
        _ => hull_dobell(m, a, c),
    };
    let outcome = match conditions.iter().all(|condition| condition.holds) {
        true => "All the conditions hold.",
        false => {
            "Not all hold, so the period is the order of the step modulo each prime power of m."
        }
    };
    let mut moments = Sums::of_lcg(m, a, c, z, length).map(|sums| sums.moments(m.get()));
    if let Some(moments) = &mut moments {
        moments.greenberger = (length == m.get()).then(|| moments::greenberger(m.get(), a, c));
    }
    Period {
        longest: Some(longest),
        conditions,
        moments,
        ..Period::new(Some(cycle), format!("{theorem} {outcome}"))
    }
}

/// A theorem in words, the period that it promises, and its conditions.
type Theorem = (&'static str, BigUint, Vec<Condition>);

fn hull_dobell(m: Modulus, a: u64, c: u64) -> Theorem {
    let mut conditions = vec![Condition::coprime("c", c, m)];
    conditions.extend(prime_powers(m).into_iter().map(|(p, _)| {
        Condition::new(
            format!("{p}, a prime factor of m, divides a - 1"),
            a % p == 1,
        )
    }));
    if m.get().is_multiple_of(4) {
        conditions.push(Condition::new(
            "4, a factor of m, divides a - 1",
            a % 4 == 1,
        ));
    }
    let theorem = "By Hull and Dobell's theorem the period is m exactly when the conditions hold.";
    (theorem, m.get().into(), conditions)
}

fn multiplicative(m: Modulus, a: u64, seed: u64) -> Theorem {
    let powers = prime_powers(m);
    if let [(2, 4..)] = powers[..] {
        let conditions = vec![
            Condition::new("the seed is odd", seed.is_odd()),
            Condition::new("a is 3 or 5 modulo 8", matches!(a % 8, 3 | 5)),
        ];
        let theorem = "With c = 0 and m a power of two, the period is at most m/4, and is that exactly when the conditions hold.";
        return (theorem, (m.get() / 4).into(), conditions);
    }
    let carmichael = powers.iter().map(|&(p, e)| match (p, e) {
        (2, 3..) => Factors::prime_power(p, e - 2),
        _ => Factors::prime_power(p, e - 1).times(Factors::of(p - 1)),
    });
    let carmichael = carmichael.fold(Factors::default(), Factors::lcm);
    let longest = carmichael.value();
    let mut conditions = vec![
        Condition::coprime("a", a, m),
        Condition::coprime("the seed", seed, m),
    ];
    let (theorem, name) = match powers[..] {
        [(_, 1)] => (
            "With c = 0 and m prime, the period is the order of a. It is m - 1 exactly when a is a primitive root, which the conditions test.",
            "(m-1)",
        ),
        _ => (
            "With c = 0, the period is at most Carmichael's function L of m, and is that when the conditions hold.",
            "L",
        ),
    };
    conditions.extend(carmichael.primes.keys().map(|q| {
        let exponent = (&longest / q).to_u128().expect("it is below m");
        Condition::new(
            format!("a^({name}/{q}) is not 1 modulo m"),
            m.pow(a, exponent) != 1,
        )
    }));
    (theorem, longest, conditions)
}

/// The report on a recurrence of order k modulo m.
fn recurrence(m: Modulus, k: usize, cycle: Option<Cycle>) -> Period {
    let theorem = format!(
        "The period is {}^{k} - 1 exactly when the modulus is prime and the characteristic polynomial is primitive.",
        m.get()
    );
    let mut period = Period::new(cycle, theorem);
    let longest = BigUint::from(m.get()).pow(k as u32) - 1u32;
    period.longest = Some(longest.clone());
    let prime = matches!(prime_powers(m)[..], [(_, 1)]);
    period
        .conditions
        .push(Condition::new("the modulus is prime", prime));
    if prime && let Some(full) = period.is_full() {
        period.conditions.push(Condition::new(
            "the characteristic polynomial is primitive",
            full,
        ));
    }
    period.reason += match period.length() {
        Length::Unknown => " The order is too high to test that.",
        Length::Bounded { .. } => "",
        Length::Exact(_) if !prime => {
            " Here it is the least common multiple of the periods modulo each prime power."
        }
        Length::Exact(length) if length == longest => {
            " It is: a jump by that many steps returns, and no jump by a proper divisor does."
        }
        Length::Exact(length) if longest.is_multiple_of(&length) => {
            " It is not: a jump by a proper divisor returns."
        }
        Length::Exact(_) => {
            " It is not even irreducible; the period comes from the degrees of its factors."
        }
    };
    period
}

/// Adds the moments of a full period, for a generator whose state shows two successive numbers.
fn with_pair_moments(mut period: Period, m: u128) -> Period {
    let full = period
        .longest
        .as_ref()
        .filter(|_| period.is_full() == Some(true));
    period.moments = full.map(|length| Sums::of_all_pairs(m, length).moments(m));
    period
}

pub(super) fn tausworthe(generator: &Generator, q: usize, bits: u32) -> Period {
    let mut generator = generator.clone();
    let outputs = std::iter::repeat_with(|| generator.raw());
    let mut period = binary(
        q,
        outputs.flat_map(|z| (0..bits).rev().map(move |i| z >> i & 1 == 1)),
    );
    let Some(in_bits) = period.factors.take() else {
        return period;
    };
    let in_draws = in_bits.clone().stride(&bits.into());
    let shared = in_bits.value() / in_draws.value();
    let statement = format!("bits = {bits} is coprime to the period of the bit sequence");
    period
        .conditions
        .push(Condition::new(statement, shared.is_one()));
    if !shared.is_one() {
        period.reason +=
            &format!(" The period of the bits is {shared} times the period of the numbers.");
    }
    period.factors = Some(in_draws);
    match 2 * bits as usize <= q {
        true => with_pair_moments(period, 1 << bits),
        false => period,
    }
}

/// The state is linear over GF(2), so its polynomial is a multiple of that of any one output bit.
/// The two have the same degree here, and so are equal.
pub(super) fn mersenne_twister(generator: &Generator) -> Period {
    let mut generator = generator.clone();
    binary(
        TWISTER_BITS,
        std::iter::repeat_with(|| generator.raw().is_odd()),
    )
}

/// The report on a sequence of bits that obeys a recurrence of order k.
fn binary(k: usize, bits: impl Iterator<Item = bool>) -> Period {
    let f = Gf2Polynomial::minimal(&bits.take(2 * k).collect::<Vec<_>>());
    recurrence(Modulus::new(2), k, gf2_cycle(&f))
}
