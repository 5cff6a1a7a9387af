//! Quadratic congruential generators: Z ← (a₂Z² + a₁Z + c) mod m, and U = Z/m.
//!
//! The seed is Z₀, by default 1. For m = 2ᵏ the period is m when c is odd, a₂ is even and
//! a₁ ≡ a₂ + 1 mod 4 (Knuth, volume 2, section 3.2.2). With m = 16, a₂ = 2, a₁ = 3, c = 1 the
//! integers are 6, 11, 4, …

use crate::Error;
use crate::generators::engine::Engine;
use crate::generators::engine::checks::{check_moves, check_words};
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::scale::{Scale, checked_modulus};
use crate::generators::engine::structure::Structure;
use crate::generators::spec::Arguments;
use crate::math::modular::Modulus;

/// A quadratic congruential generator, Z ← (a₂Z² + a₁Z + c) mod m.
///
/// ```
/// let mut generator = simrng::generators::Quadratic::new(16, 2, 3, 1, 1)?;
/// assert_eq!([generator.raw(), generator.raw()], [6, 11]);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Quadratic {
    z: u64,
    m: Modulus,
    a2: u64,
    a1: u64,
    c: u64,
    scale: Scale,
}

impl Quadratic {
    /// Fails if a parameter is not below `m`, or the generator would never leave `seed`.
    pub fn new(m: u128, a2: u64, a1: u64, c: u64, seed: u64) -> Result<Self, Error> {
        let modulus = checked_modulus(m)?;
        for (key, word) in [("a2", a2), ("a1", a1), ("c", c), ("seed", seed)] {
            check_words(key, &[word], 1, m)?;
        }
        let generator = Self {
            z: seed,
            m: modulus,
            a2,
            a1,
            c,
            scale: Scale::new(m),
        };
        check_moves("seed", &[seed], generator.clone().raw() == seed)?;
        Ok(generator)
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        let (m, a2) = (spec.required("m")?, spec.required("a2")?);
        Self::new(
            m,
            a2,
            spec.or("a1", 0)?,
            spec.or("c", 0)?,
            spec.or("seed", 1)?,
        )
    }
}

public_methods!(Quadratic);
equality!(Quadratic);

impl Engine for Quadratic {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let Self { m, z, .. } = *self;
        self.z = m.mul_add(m.mul_add(self.a2, z, self.a1), z, self.c);
        (self.z, self.scale.uniform(self.z))
    }

    fn modulus(&self) -> u128 {
        self.m.get()
    }

    fn structure(&self) -> Structure {
        let Self {
            a2,
            a1,
            c,
            z: state,
            ..
        } = *self;
        Structure::Quadratic {
            m: self.modulus(),
            a2,
            a1,
            c,
            state,
        }
    }

    fn state(&self) -> Vec<u64> {
        vec![self.z]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        self.z = words[0];
        check_words("state", words, 1, self.modulus())
    }
}
