//! The combined LCG of L'Ecuyer, "Efficient and portable combined random number generators" (1988).
//!
//! X ← 40014 X mod 2147483563 and Y ← 40692 Y mod 2147483399. Z is X − Y, plus 2147483562 if that
//! is below 1, and U = Z/2147483563. The period is about 2.3 × 10¹⁸. From the default seed,
//! (12345, 67890), the first Z is 2026359911.

use num_bigint::BigInt;

use super::lcg::Step;
use super::lcg_group::LcgGroup;
use crate::Error;
use crate::generators::engine::Engine;
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::raw_range::RawRange;
use crate::generators::engine::spacing::Period;
use crate::generators::engine::structure::Structure;
use crate::generators::spec::Arguments;

const M: u64 = 2_147_483_563;
const LCGS: LcgGroup<2> = LcgGroup([
    Step::multiplicative(M, 40014),
    Step::multiplicative(2_147_483_399, 40692),
]);

/// L'Ecuyer's 1988 difference of two LCGs.
///
/// ```
/// let mut generator = simrng::generators::Lecuyer88::new([12345, 67890])?;
/// assert_eq!(generator.raw(), 2026359911);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lecuyer88([u64; 2]);

impl Lecuyer88 {
    /// Fails if a word is 0 or is not below its modulus: 2147483563, then 2147483399.
    pub fn new(seed: [u64; 2]) -> Result<Self, Error> {
        LCGS.check("seed", &seed).map(Self)
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        LCGS.check("seed", &spec.seed_words(Self::default().0.to_vec())?)
            .map(Self)
    }
}

impl Default for Lecuyer88 {
    /// Starts from the seed [12345, 67890].
    fn default() -> Self {
        Self([12345, 67890])
    }
}

#[cfg(feature = "rand_core")]
impl rand_core::SeedableRng for Lecuyer88 {
    type Seed = [u8; 8];

    /// Reads 2 little-endian words. Each is reduced by its modulus, and 0 becomes 1.
    fn from_seed(seed: Self::Seed) -> Self {
        Self(LCGS.state_from_bytes(&seed))
    }
}

public_methods!(Lecuyer88, jump);
equality!(Lecuyer88);

impl Engine for Lecuyer88 {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        self.0 = LCGS.next(self.0);
        let [x, y] = self.0;
        let z = std::hint::select_unpredictable(x > y, x, x + M - 1) - y;
        (z, z as i64 as f64 / M as f64)
    }

    fn modulus(&self) -> u128 {
        M.into()
    }

    fn raw_range(&self) -> RawRange {
        RawRange::nonzero_below(M.into())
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
        let components = LCGS.0.iter().zip(self.0).map(|(step, z)| step.structure(z));
        Structure::Combined {
            m: (M - 1).into(),
            weights: vec![1, -1],
            components: components.collect(),
        }
    }
}
