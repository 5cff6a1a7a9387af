//! Numbering the candidates in a scrambled order, so that the first n are a fair sample.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Family;
use crate::Error;
use crate::error::refuse;

/// Every list of `length` multipliers, each one of `first`, `first + spacing`, ….
#[derive(Debug)]
pub(super) struct Candidates {
    first: u64,
    spacing: u128,
    choices: u64,
    length: usize,
    seed: u64,
}

impl Candidates {
    pub(super) fn new(
        family: &Family,
        range: &RangeInclusive<u64>,
        seed: u64,
    ) -> Result<Self, Error> {
        let (low, high) = (
            *range.start().max(&1),
            family.largest_multiplier().min(*range.end()),
        );
        if low > high {
            refuse!(
                "the range of multipliers holds none from 1 to {}; choose a range below the modulus",
                family.largest_multiplier()
            );
        }
        let spacing = family.spacing();
        let first = u128::from(low - 1).next_multiple_of(spacing) + 1;
        let Some(room) = u128::from(high).checked_sub(first) else {
            refuse!(
                "a full period needs a multiplier that is 1 modulo {spacing}, and there is none \
                 from {low} to {high}; choose a wider range"
            );
        };
        Ok(Self {
            first: first as u64,
            spacing,
            choices: (room / spacing) as u64 + 1,
            length: family.multiplier_count(),
            seed,
        })
    }

    pub(super) fn count(&self) -> BigUint {
        BigUint::from(self.choices).pow(self.length as u32)
    }

    /// Each index below [`Self::count`] gives a different candidate: its digits are permuted one
    /// by one, each under a key made from those before.
    pub(super) fn get(&self, mut index: u64) -> Vec<u64> {
        let mut key = scramble(self.seed, 0, u64::BITS);
        let next_multiplier = |_| {
            let choice = self.permute(index % self.choices, key);
            index /= self.choices;
            key = scramble(choice, key, u64::BITS);
            self.first + (u128::from(choice) * self.spacing) as u64
        };
        (0..self.length).map(next_multiplier).collect()
    }

    /// Follows the cycle of a permutation of slightly more numbers until it is back in range.
    fn permute(&self, mut digit: u64, key: u64) -> u64 {
        loop {
            digit = scramble(digit, key, self.choices.ilog2() + 1);
            if digit < self.choices {
                return digit;
            }
        }
    }
}

/// A permutation of the numbers of `bits` bits: each operation can be undone.
fn scramble(mut x: u64, key: u64, bits: u32) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15; // 2⁶⁴ over the golden ratio.
    for round in 0..4 {
        x = x
            .wrapping_add(key.rotate_left(16 * round))
            .wrapping_mul(ODD);
        x &= u64::MAX >> (u64::BITS - bits);
        x ^= x >> bits.div_ceil(2);
    }
    x
}
