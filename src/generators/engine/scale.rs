//! U = Z/m, correctly rounded, without dividing.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Error;
use crate::error::refuse;
use crate::generators::families::linear_fill::{Factor, below_one};
use crate::math::modular::Modulus;

/// The prime 2³¹ − 1.
pub(crate) const P: u128 = crate::math::mersenne31::P as u128;

/// Checks a user's modulus.
pub(crate) fn checked_modulus(m: u128) -> Result<Modulus, Error> {
    if !(2..=Modulus::MAX).contains(&m) {
        refuse!("m must be from 2 to 2^64, not {m}");
    }
    Ok(Modulus::new(m))
}

/// How an integer Z < m becomes a uniform.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    /// m is a power of two up to 2⁵³, and this is 1/m.
    Times(f64),
    /// m = 2³¹ − 1.
    Mersenne31,
    /// Z times ⌈2^(128 + shift)/m⌉, which has 128 bits.
    Reciprocal { reciprocal: u128, shift: u32 },
}

impl Scale {
    /// The double nearest Z/m, or the one below if that is 1.
    pub(crate) fn new(m: u128) -> Self {
        if m == P {
            return Self::Mersenne31;
        }
        if m.is_power_of_two() && m <= 1 << 53 {
            return Self::Times(1.0 / m as f64);
        }
        let shift = (m - 1).ilog2();
        let reciprocal = ((BigUint::from(1u8) << (128 + shift)) + (m - 1)) / m;
        let reciprocal = reciprocal.to_u128().expect("m is above 2^shift");
        Self::Reciprocal { reciprocal, shift }
    }

    #[inline]
    pub(crate) fn uniform(&self, z: u64) -> f64 {
        // Signed conversions are one instruction, and these values fit.
        match *self {
            Self::Times(factor) => z as i64 as f64 * factor,
            Self::Mersenne31 => Factor::MERSENNE31.times(z as i64 as f64),
            Self::Reciprocal { reciprocal, shift } => quotient(z, reciprocal, shift),
        }
    }
}

#[inline]
fn quotient(z: u64, reciprocal: u128, shift: u32) -> f64 {
    let zeros = (z | 1).leading_zeros();
    let z = u128::from(z << zeros);
    let product = z * (reciprocal >> 64) + ((z * u128::from(reciprocal as u64)) >> 64);
    // The product is within 1 of the true value, which is either on a rounding boundary or at
    // least 2⁸ from it. So its top bits, with one more to say whether the rest are 0, round right.
    let top = (product >> 65) as i64 | i64::from(product << 63 != 0);
    let unit = f64::from_bits(u64::from(1023 + 1 - zeros - shift) << 52);
    below_one(top as f64 * unit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    /// Long division to 64 bits and a sticky one, which the conversion then rounds.
    fn nearest(z: u64, m: u128) -> f64 {
        let scaled = BigUint::from(z) << 130u32;
        let inexact = &scaled % m != BigUint::ZERO;
        let quotient = (scaled / m) | BigUint::from(inexact);
        (quotient.to_f64().unwrap() / 2f64.powi(130)).min(1f64.next_down())
    }

    #[test]
    fn small_moduli_agree_with_division() {
        for m in 2..600u64 {
            let scale = Scale::new(m.into());
            for z in 0..m {
                assert_eq!(scale.uniform(z), z as f64 / m as f64, "{z}/{m}");
            }
        }
    }

    #[test]
    fn mersenne31_agrees_with_division() {
        let p = P as u64;
        // Long runs of equal bits come closest to a rounding boundary.
        let sparse = (0..31 * 31 * 31).map(|i| 1 << (i % 31) | 1 << (i / 31 % 31) | 1 << (i / 961));
        for z in sparse.flat_map(|z| [z, p - z]).chain((0..p).step_by(1009)) {
            assert_eq!(Scale::Mersenne31.uniform(z), z as f64 / p as f64, "{z}");
        }
    }

    #[test]
    fn ties_round_to_even_and_one_is_never_reached() {
        for m in [
            3 << 60,
            5 << 58,
            1 << 64,
            (1 << 64) - 1,
            (1 << 63) + 1,
            1 << 54,
        ] {
            for z in (0..4000).chain((m - 20_000..m).map(|z| z as u64)) {
                assert_eq!(Scale::new(m).uniform(z), nearest(z, m), "{z}/{m}");
            }
        }
    }

    proptest! {
        #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

        #[test]
        fn any_quotient_is_correctly_rounded(m: u64, z: u64, cut_m in 0..64u32, cut_z in 0..64u32) {
            let m = (m >> cut_m).max(2);
            let z = (z >> cut_z) % m;
            prop_assert_eq!(Scale::new(m.into()).uniform(z), nearest(z, m.into()));
        }
    }
}
