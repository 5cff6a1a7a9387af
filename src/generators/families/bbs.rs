//! Blum, Blum and Shub's generator (1986): X ← X² mod pq, for primes p and q that are 3 mod 4.
//!
//! The seed is X₀, by default 3. Each step yields X's parity, its lowest bit. Z is the next `bits`
//! of those, first bit highest, and U = Z/2^bits. The period of X divides λ(λ(pq)). With p = 11,
//! q = 23 and seed 3, X is 9, 81, 236, 36, 31, 202, …

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use crate::Error;
use crate::error::refuse;
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::scale::Scale;
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Cost, Engine};
use crate::generators::spec::limits;
use crate::generators::spec::{self, Arguments};
use crate::math::primes::is_prime;

/// The Blum Blum Shub generator. It is slow, and is not offered for cryptography.
///
/// ```
/// let mut generator = simrng::generators::Bbs::new("11", "23", "3", 6)?;
/// assert_eq!(generator.raw(), 0b110010);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bbs {
    x: BigUint,
    p: BigUint,
    /// pq.
    n: BigUint,
    bits: u32,
    scale: Scale,
}

impl Bbs {
    /// The three numbers may be long, so they are text, written as in a spec. Each output is
    /// `bits` bits, from 1 to 64.
    ///
    /// Fails unless `p` and `q` are different primes that are 3 mod 4, and `seed` is below their
    /// product, coprime to it, and no square root of 1.
    pub fn new(p: &str, q: &str, seed: &str, bits: u32) -> Result<Self, Error> {
        let number = spec::parse_natural;
        Self::from_numbers(number(p)?, number(q)?, number(seed)?, bits)
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        let (p, q) = (spec.required("p")?, spec.required("q")?);
        Self::from_numbers(p, q, spec.or("seed", 3u8.into())?, spec.or("bits", 32)?)
    }

    fn from_numbers(p: BigUint, q: BigUint, seed: BigUint, bits: u32) -> Result<Self, Error> {
        if !(1..=64).contains(&bits) {
            refuse!("bits must be from 1 to 64, not {bits}");
        }
        for (key, prime) in [("p", &p), ("q", &q)] {
            if prime.bits() > limits::BBS_PRIME_BITS {
                refuse!(
                    "{key} has {} bits; the limit is {}",
                    prime.bits(),
                    limits::BBS_PRIME_BITS
                );
            }
            if !(prime.bit(0) && prime.bit(1) && is_prime(prime)) {
                refuse!("{key} must be a prime that is 3 mod 4");
            }
        }
        if p == q {
            refuse!("q must differ from p");
        }
        let generator = Self {
            x: seed,
            n: &p * q,
            p,
            bits,
            scale: Scale::new(1 << bits),
        };
        generator.check("seed")?;
        if generator.square().is_one() {
            let cause = "seed squared is 1 modulo pq, a fixed point: every bit would be 1";
            return Err(Error::new(cause).stuck(Some(u8::from(!generator.x.is_one()))));
        }
        Ok(generator)
    }

    fn check(&self, key: &str) -> Result<(), Error> {
        if self.x >= self.n {
            refuse!("{key} is out of range: it must be below pq");
        }
        if !self.x.gcd(&self.n).is_one() {
            refuse!("{key} must not be zero or a multiple of p or q");
        }
        Ok(())
    }

    fn square(&self) -> BigUint {
        &self.x * &self.x % &self.n
    }

    fn words(&self) -> u64 {
        self.n.bits().div_ceil(64)
    }
}

public_methods!(Bbs);
equality!(Bbs);

impl Engine for Bbs {
    fn draw(&mut self) -> (u64, f64) {
        let z = (0..self.bits).fold(0, |z, _| {
            self.x = self.square();
            z << 1 | u64::from(self.x.bit(0))
        });
        (z, self.scale.uniform(z))
    }

    fn modulus(&self) -> u128 {
        1 << self.bits
    }

    fn state(&self) -> Vec<u64> {
        let mut words = self.x.to_u64_digits();
        words.resize(self.words() as usize, 0);
        words
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        self.x = words
            .iter()
            .rev()
            .fold(BigUint::ZERO, |x, &word| (x << 64) + word);
        self.check("state")
    }

    fn structure(&self) -> Structure {
        Structure::Bbs {
            p: self.p.clone(),
            q: &self.n / &self.p,
            x: self.x.clone(),
        }
    }

    fn cost(&self) -> Cost {
        // The floor on the bits lets this stand for the primality tests too.
        let square = 100 + 2 * self.words().pow(2);
        Cost {
            draw: u64::from(self.bits.max(32)) * square,
            ..Cost::SMALL
        }
    }
}
