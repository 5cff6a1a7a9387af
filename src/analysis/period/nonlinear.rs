//! Periods of the generators that are not linear.

use num_bigint::BigUint;
use num_traits::One;

use super::Period;
use super::quadratic::Quadratic;
use super::search::Walk;
use crate::generators::Generator;
use crate::math::order::Cycle;
use crate::math::primes::Factors;

pub(super) fn quadratic(quadratic: Quadratic, seed: u64, max_steps: u64) -> Period {
    let m = quadratic.m;
    let conditions = quadratic.conditions();
    let (cycle, outcome) = if conditions.iter().all(|condition| condition.holds) {
        let period = Factors::of(m.get());
        (
            Some(Cycle { tail: 0, period }),
            "All the conditions hold.".into(),
        )
    } else if let Some(cycle) = quadratic.cycle(seed, max_steps) {
        let outcome =
            "Not all hold, so the cycle was found modulo each prime of m and lifted to its power.";
        (Some(cycle), outcome.into())
    } else {
        (
            None,
            format!(
                "Not all hold, so the period is less than m. {}",
                not_found(max_steps)
            ),
        )
    };
    let theorem = "By Knuth's theorem the period is m exactly when the conditions hold.";
    Period {
        longest: Some(m.get().into()),
        conditions,
        ..Period::new(cycle, format!("{theorem} {outcome}"))
    }
}

/// After n squarings X is X^(2ⁿ), so it repeats as 2ⁿ does modulo the order of X.
pub(super) fn blum_blum_shub(p: BigUint, q: BigUint, x: &BigUint, bits: u32) -> Period {
    let theorem =
        "X repeats as the powers of 2 do modulo the order of X, which divides lcm(p - 1, q - 1).";
    let n = &p * &q;
    let multiple = Factors::of(p - 1u32).lcm(Factors::of(q - 1u32));
    let mut order = multiple.least(|exponent| x.modpow(exponent, &n).is_one());
    if !order.is_complete() {
        return Period::new(None, format!("{theorem} That could not be factored."));
    }
    // p and q are 3 mod 4, so the order has at most one factor of 2, which one squaring removes.
    let two = BigUint::from(2u32);
    let tail = order.primes.remove(&two).unwrap_or(0).into();
    let odd = order.value();
    let totients = order.primes.into_iter();
    let totients =
        totients.map(|(r, e)| Factors::of(&r - 1u32).times(Factors::prime_power(r, e - 1)));
    let squarings = totients
        .fold(Factors::default(), Factors::lcm)
        .least(|n| two.modpow(n, &odd).is_one());
    let period = squarings.stride(&bits.into());
    Period::new(
        Some(Cycle { tail, period }),
        format!("{theorem} Each draw takes bits = {bits} squarings."),
    )
}

pub(super) fn by_running(generator: &Generator, max_steps: u64) -> Period {
    let walk = Walk {
        start: generator.clone(),
        step: |generator: &mut Generator| _ = generator.raw(),
        key: Generator::state,
    };
    match walk.cycle(max_steps) {
        Some(found) => Period::new(
            Some(found.into()),
            "The generator was run until it repeated.",
        ),
        None => Period::new(None, not_found(max_steps)),
    }
}

fn not_found(max_steps: u64) -> String {
    format!("No theorem gives the period, and a search of up to {max_steps} steps found no cycle.")
}
