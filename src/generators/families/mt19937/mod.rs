//! The Mersenne Twister of Matsumoto and Nishimura (1998), with their 2002 seeding.
//!
//! Words of 32 bits follow xₖ₊₆₂₄ = xₖ₊₃₉₇ ⊕ twist(xₖ, xₖ₊₁); Z is the word tempered, and U = Z/2³².
//! The period is 2¹⁹⁹³⁷ − 1. From the default seed, 5489, the first Z is 3499211612. Jumps follow
//! Haramoto, Matsumoto, Nishimura, Panneton and L'Ecuyer (2008).

pub(crate) mod fill;

use std::sync::LazyLock;

use num_bigint::{BigInt, BigUint};

use self::fill::{A, Block, M, N, TOP_BIT, temper, twist, uniform};
use crate::Error;
use crate::error::refuse;
use crate::generators::engine::checks::{check_moves, check_words};
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::spacing::Period;
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Cost, Engine, unlikely};
use crate::generators::spec::Arguments;
use crate::math::gf2::Gf2Polynomial;

const DEFAULT_SEED: u32 = 5489;
const DEGREE: usize = 19937;

/// The characteristic polynomial, from the closed form in the 1998 paper: by Horner's rule over the
/// bits of A, with the factor x⁶²³ + x³⁹⁶ for the low 31 and x⁶²⁴ + x³⁹⁷ for the top one.
static POLYNOMIAL: LazyLock<Gf2Polynomial> = LazyLock::new(|| {
    (0..32).fold(Gf2Polynomial::from_exponents([0]), |sum, bit| {
        let lower = usize::from(bit < 31);
        let product = sum.exponents().flat_map(|e| [e + N - lower, e + M - lower]);
        Gf2Polynomial::from_exponents(product.chain((A >> bit & 1 == 1).then_some(0)))
    })
});

/// The Mersenne Twister, MT19937.
///
/// ```
/// let mut generator = simrng::generators::Mt19937::new(5489);
/// generator.jump(9999)?;
/// assert_eq!(generator.raw(), 4123659995);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mt19937 {
    block: Block,
    /// The next word to draw, or N if the block is used up.
    next: usize,
}

impl Mt19937 {
    /// Seeds as `init_genrand` and C++'s `std::mt19937` do.
    pub fn new(seed: u32) -> Self {
        Self::after(seed_words(seed))
    }

    /// The generator whose first draw comes after these words.
    fn after(words: [u32; N]) -> Self {
        Self {
            block: Block::new(words),
            next: N,
        }
    }

    /// Seeds as `init_by_array` and Python's `random.seed` do. Fails if `key` is empty.
    pub fn from_key(key: &[u32]) -> Result<Self, Error> {
        if key.is_empty() {
            refuse!("seed must have at least one value");
        }
        let mut words = seed_words(19_650_218);
        let keyed = N.max(key.len());
        for (step, i) in (1..N).cycle().take(keyed + N - 1).enumerate() {
            words[i] = if step < keyed {
                let j = step % key.len();
                (words[i] ^ spread(words[i - 1], 1_664_525))
                    .wrapping_add(key[j])
                    .wrapping_add(j as u32)
            } else {
                (words[i] ^ spread(words[i - 1], 1_566_083_941)).wrapping_sub(i as u32)
            };
            if i == N - 1 {
                words[0] = words[i];
            }
        }
        words[0] = TOP_BIT;
        Ok(Self::after(words))
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        if spec.is_list("seed") {
            return Self::from_key(&spec.required::<Vec<u32>>("seed")?);
        }
        spec.or("seed", DEFAULT_SEED).map(Self::new)
    }

    /// The next `count` words, before tempering.
    fn upcoming(&self, count: usize) -> Vec<u32> {
        let mut block = self.block.clone();
        let mut words = block.words()[self.next..].to_vec();
        while words.len() < count {
            block.advance();
            words.extend(block.words());
        }
        words.truncate(count);
        words
    }
}

impl Default for Mt19937 {
    /// Starts from the seed 5489, as C++'s `std::mt19937` does.
    fn default() -> Self {
        Self::new(DEFAULT_SEED)
    }
}

#[cfg(feature = "rand_core")]
impl rand_core::SeedableRng for Mt19937 {
    type Seed = [u8; 32];

    /// Gives eight little-endian words to [`Mt19937::from_key`].
    fn from_seed(seed: Self::Seed) -> Self {
        let key: [u32; 8] = crate::generators::engine::public_api::seed_words(&seed);
        Self::from_key(&key).expect("the key is not empty")
    }
}

fn seed_words(seed: u32) -> [u32; N] {
    let mut words = [seed; N];
    for i in 1..N {
        words[i] = spread(words[i - 1], 1_812_433_253).wrapping_add(i as u32);
    }
    words
}

fn spread(word: u32, multiplier: u32) -> u32 {
    (word ^ word >> 30).wrapping_mul(multiplier)
}

public_methods!(Mt19937, jump);
equality!(Mt19937);

impl Engine for Mt19937 {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        if self.next >= N {
            unlikely();
            self.block.advance();
            self.next = 0;
        }
        let z = temper(self.block.words()[self.next]);
        self.next += 1;
        (z.into(), uniform(z))
    }

    fn fill(&mut self, out: &mut [f64]) {
        self.next = self.block.fill(self.next, out);
    }

    fn modulus(&self) -> u128 {
        1 << 32
    }

    fn bits32(&mut self) -> u32 {
        self.raw() as u32
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        let power = POLYNOMIAL
            .x_pow(distance)
            .expect("the polynomial is primitive");
        let words = self.upcoming(power.degree() + N);
        let mut sum = [0; N];
        for i in power.exponents() {
            sum.iter_mut()
                .zip(&words[i..])
                .for_each(|(sum, word)| *sum ^= word);
        }
        (self.block, self.next) = (Block::new(sum), 0);
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        let divisor = (BigUint::from(1u8) << DEGREE) - 1u8;
        Ok(Period {
            divisor,
            is_exact: true,
        })
    }

    fn state(&self) -> Vec<u64> {
        self.upcoming(N).into_iter().map(u64::from).collect()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        check_words("state", words, N, self.modulus())?;
        check_moves("state", words, words.iter().all(|&word| word == 0))?;
        let x: [u32; N] = std::array::from_fn(|i| words[i] as u32);
        // N words are 31 bits more than the state: the last one was made from the first.
        let follows = |oldest| twist(oldest, x[0], x[M - 1]) == x[N - 1];
        if !follows(0) && !follows(TOP_BIT) {
            refuse!("state is not {N} consecutive words of the Mersenne Twister");
        }
        (self.block, self.next) = (Block::new(x), 0);
        Ok(())
    }

    fn structure(&self) -> Structure {
        Structure::Mt19937
    }

    fn cost(&self) -> Cost {
        Cost {
            jump: POLYNOMIAL.cost_per_bit(),
            ..Cost::SMALL
        }
    }
}
