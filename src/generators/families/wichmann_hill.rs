//! Wichmann and Hill's algorithm AS 183 (1982).
//!
//! Three LCGs, 171 mod 30269, 172 mod 30307 and 170 mod 30323, step together. U is the fractional
//! part of the sum of their quotients, added in doubles from left to right. Z is the state of the
//! equivalent LCG, with m = 27817185604309 and a = 16555425264690, so U is Z/m but for rounding.
//! The period is about 7.0 × 10¹². From the default seed, (1, 2, 3), U is 0.033818773630473781.

use num_bigint::BigInt;

use super::lcg::Step;
use super::lcg_group::LcgGroup;
use crate::Error;
use crate::generators::engine::Engine;
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::spacing::Period;
use crate::generators::engine::structure::Structure;
use crate::generators::spec::Arguments;

const MODULI: [u64; 3] = [30269, 30307, 30323];
const LCGS: LcgGroup<3> = LcgGroup([
    Step::multiplicative(MODULI[0], 171),
    Step::multiplicative(MODULI[1], 172),
    Step::multiplicative(MODULI[2], 170),
]);

const M: u64 = MODULI[0] * MODULI[1] * MODULI[2];
const EQUIVALENT: Step = Step::multiplicative(M, 16_555_425_264_690);

/// Wichmann and Hill's 1982 sum of three small LCGs.
///
/// ```
/// let mut generator = simrng::generators::WichmannHill::new([1, 2, 3])?;
/// assert_eq!(generator.uniform(), 0.033818773630473781);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WichmannHill([u64; 3]);

impl WichmannHill {
    /// Fails if a word is 0 or is not below its modulus: 30269, 30307, then 30323.
    pub fn new(seed: [u64; 3]) -> Result<Self, Error> {
        LCGS.check("seed", &seed).map(Self)
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        LCGS.check("seed", &spec.seed_words(Self::default().0.to_vec())?)
            .map(Self)
    }

    #[inline]
    fn z(&self) -> u64 {
        (0..3).map(|i| self.0[i] * (M / MODULI[i])).sum::<u64>() % M
    }
}

impl Default for WichmannHill {
    /// Starts from the seed [1, 2, 3].
    fn default() -> Self {
        Self([1, 2, 3])
    }
}

#[cfg(feature = "rand_core")]
impl rand_core::SeedableRng for WichmannHill {
    type Seed = [u8; 12];

    /// Reads 3 little-endian words. Each is reduced by its modulus, and 0 becomes 1.
    fn from_seed(seed: Self::Seed) -> Self {
        Self(LCGS.state_from_bytes(&seed))
    }
}

public_methods!(WichmannHill, jump);
equality!(WichmannHill);

impl Engine for WichmannHill {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        self.0 = LCGS.next(self.0);
        let quotient = |i: usize| self.0[i] as i64 as f64 / MODULI[i] as f64;
        let sum = quotient(0) + quotient(1) + quotient(2);
        (self.z(), sum - f64::from(sum as i32))
    }

    fn modulus(&self) -> u128 {
        M.into()
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        self.0 = LCGS.jumped(self.0, distance)?;
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        Ok(LCGS.period(self.0))
    }

    fn state(&self) -> Vec<u64> {
        self.0.to_vec()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        self.0 = LCGS.check("state", words)?;
        Ok(())
    }

    fn structure(&self) -> Structure {
        EQUIVALENT.structure(self.z())
    }
}
