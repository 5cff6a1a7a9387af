//! Von Neumann and Metropolis's midsquare method: Z ← the middle d digits of Z², padded to 2d
//! digits, and U = Z/10ᵈ.
//!
//! It is bad: most seeds soon reach zero or a short cycle. The default seed is the first d decimals
//! of e; from 7182 the integers are 5811, 7677, 9363, …, and the fourteenth is 0.

use crate::Error;
use crate::error::refuse;
use crate::generators::engine::Engine;
use crate::generators::engine::checks::check_words;
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::scale::Scale;
use crate::generators::spec::Arguments;
use crate::math::modular::Modulus;

const MOST_DIGITS: u32 = 18;
const DECIMALS_OF_E: u64 = 718_281_828_459_045_235;

/// The midsquare method. It is bad, and is here for old results and for teaching.
///
/// ```
/// let mut generator = simrng::generators::Midsquare::new(4, 7182)?;
/// assert_eq!(generator.uniform(), 0.5811);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Midsquare {
    z: u64,
    m: Modulus,
    /// 10^(d/2), and its inverse modulo 2⁶⁴ once its factors of two are taken out.
    half: Modulus,
    odd_inverse: u64,
    scale: Scale,
}

impl Midsquare {
    /// Fails unless `digits` is even and at most 18, and `seed` fits them. A seed at which the method
    /// sticks is allowed, since that is what the textbooks show with it.
    pub fn new(digits: u32, seed: u64) -> Result<Self, Error> {
        if !(2..=MOST_DIGITS).contains(&digits) || digits % 2 == 1 {
            refuse!("digits must be even and from 2 to {MOST_DIGITS}, not {digits}");
        }
        let m = 10u128.pow(digits);
        check_words("seed", &[seed], 1, m)?;
        let odd_inverse = Modulus::new(Modulus::MAX).inverse(5u64.pow(digits / 2));
        Ok(Self {
            z: seed,
            m: Modulus::new(m),
            half: Modulus::new(m.isqrt()),
            odd_inverse: odd_inverse.expect("a power of five is odd"),
            scale: Scale::new(m),
        })
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        let digits = spec.or("digits", 4)?;
        let default = DECIMALS_OF_E / 10u64.pow(MOST_DIGITS.saturating_sub(digits));
        Self::new(digits, spec.or("seed", default)?)
    }

    /// The quotient and remainder by 10^(d/2). An exact division is a shift and a product.
    #[inline]
    fn split(&self, z: u64) -> (u64, u64) {
        let low = self.half.reduce(z);
        let odd_multiple = (z - low) >> self.half.get().trailing_zeros();
        (odd_multiple.wrapping_mul(self.odd_inverse), low)
    }
}

public_methods!(Midsquare);
equality!(Midsquare);

impl Engine for Midsquare {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        // With h = 10^(d/2) and Z = high·h + low, ⌊Z²/h⌋ = high·(Z + low) + ⌊low²/h⌋.
        let (m, z) = (self.m, self.z);
        let (high, low) = self.split(z);
        self.z = m.mul_add(high, m.add(z, low), self.split(low * low).0);
        (self.z, self.scale.uniform(self.z))
    }

    fn modulus(&self) -> u128 {
        self.m.get()
    }

    fn state(&self) -> Vec<u64> {
        vec![self.z]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        self.z = words[0];
        check_words("state", words, 1, self.modulus())
    }

    fn warnings(&self) -> Vec<String> {
        let z = self.z;
        let is_stuck = self.clone().raw() == z;
        Vec::from_iter(
            is_stuck
                .then(|| format!("seed {z} is a fixed point: the generator returns it for ever")),
        )
    }
}
