//! From the period of the state to the period of the numbers. If the numbers do not show the whole
//! state, they may repeat sooner than it does. That happens when two components cancel.

use num_bigint::BigUint;

use super::Period;
use super::moments::Sums;
use crate::generators::Generator;

/// How many numbers are compared in the hope of a difference.
const WITNESSES: usize = 256;

/// Longer jumps than this are not tried.
const JUMP_BITS: u64 = 512;

/// Adds the moments of a short cycle, and shortens the period to that of the numbers.
pub(super) fn examine(generator: &Generator, period: &mut Period) {
    if let Some(draws) = period.drawable() {
        draw_cycle(generator, period, draws);
    } else if !period.components.is_empty() {
        match look_ahead(generator, period) {
            Some(true) => {
                period.reason += " Jumps show that the numbers repeat no sooner than the state."
            }
            Some(false) => {
                period.reason += " That is the period of the internal state. The numbers themselves seem to repeat sooner."
            }
            None if period.factors.is_some() => {
                period.reason += " That is the period of the internal state. The numbers have the same period, or a shorter one that divides it."
            }
            None => {}
        }
    }
}

fn draw_cycle(generator: &Generator, period: &mut Period, draws: u64) -> Option<()> {
    let mut generator = period.on_cycle(generator)?;
    let cycle: Vec<u64> = (0..draws).map(|_| generator.raw()).collect();
    period
        .moments
        .get_or_insert_with(|| Sums::of_cycle(&cycle).moments(generator.modulus()));
    let of_state = period.factors.clone()?;
    let of_numbers = of_state.clone().least(|steps| {
        let shift = usize::try_from(steps * period.draws_per_step).expect("the cycle is short");
        cycle.starts_with(&cycle[shift..])
    });
    if of_numbers != of_state {
        let steps = of_state.value();
        period.reason += &format!(
            " That gives {steps} for the state, but drawing the cycle shows that the numbers repeat sooner."
        );
        period.factors = Some(of_numbers);
    }
    Some(())
}

/// Whether the numbers need every prime factor q of the state's period. They need q if a jump of
/// period/q leads to different numbers. The result is `None` if such jumps cannot be made.
fn look_ahead(generator: &Generator, period: &mut Period) -> Option<bool> {
    let mut factors = period.factors.clone()?;
    let length = Some(factors.value()).filter(|length| length.bits() <= JUMP_BITS)?;
    generator.clone().jump(1).ok()?;
    let start = period.on_cycle(generator)?;
    let numbers_after = |distance: BigUint| {
        let mut generator = start.clone();
        let mut exponents = (0..distance.bits()).filter(|&bit| distance.bit(bit));
        exponents
            .try_for_each(|exponent| generator.jump_pow2(exponent as u32))
            .ok()?;
        Some([0; WITNESSES].map(|_| generator.raw()))
    };
    let first = numbers_after(BigUint::ZERO)?;
    let mut all_needed = true;
    for (prime, exponent) in factors.primes.clone() {
        if numbers_after(&length / &prime)? == first {
            all_needed = false;
            factors.primes.remove(&prime);
            factors.unfactored.insert(prime, exponent);
        }
    }
    period.factors = Some(factors);
    Some(all_needed)
}
