//! Tausworthe's shift-register generators (1965): bᵢ = bᵢ₋ᵣ ⊕ bᵢ₋q, or the xor of any set of taps.
//!
//! The q seed bits, by default all 1, open the sequence. Z is the next `bits` bits, first bit
//! highest, and U = Z/2^bits. The bits have period 2^q − 1 when the characteristic polynomial is
//! primitive. With r = 3, q = 5 and 4 bits the integers are 15, 8, 13, 13, …
//!
//! Over GF(2), f(x)² = f(x²), so the bits also obey the recurrence with every tap doubled. Doubled
//! six times it relates whole words, however small r is, and that is how they are made here.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::Error;
use crate::error::refuse;
use crate::generators::engine::checks::check_moves;
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::scale::Scale;
use crate::generators::engine::spacing::Period;
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Cost, Engine};
use crate::generators::spec::Arguments;
use crate::generators::spec::limits;
use crate::math::gf2::Gf2Polynomial;
use crate::math::order::gf2_cycle;

/// The fewest new words to make at once.
const LEAST_BATCH: usize = 32;

/// A Tausworthe generator: each bit is the xor of some earlier ones.
///
/// ```
/// let mut generator = simrng::generators::Tausworthe::new(&[3, 5], 4, &[true; 5])?;
/// assert_eq!([generator.raw(), generator.raw(), generator.raw()], [15, 8, 13]);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tausworthe {
    /// A batch of the sequence and the q words after it, first bit highest.
    words: Vec<u64>,
    /// The next bit, which is inside the batch.
    cursor: usize,
    batch: usize,
    /// Rising, and ending in q.
    taps: Vec<usize>,
    bits: u32,
    scale: Scale,
}

impl Tausworthe {
    /// Bit i is the xor of the bits i − t for t in `taps`, the largest of which is q. `seed` is the
    /// first q bits, and each output is `bits` bits, from 1 to 64.
    pub fn new(taps: &[u32], bits: u32, seed: &[bool]) -> Result<Self, Error> {
        let q = check_taps(taps)?;
        if !(1..=64).contains(&bits) {
            refuse!("bits must be from 1 to 64, not {bits}");
        }
        if seed.len() != q {
            refuse!("seed must have {q} bits, not {}", seed.len());
        }
        let mut taps: Vec<_> = taps.iter().map(|&tap| tap as usize).collect();
        taps.sort_unstable();
        let batch = q.max(LEAST_BATCH);
        let scale = Scale::new(1 << bits);
        let mut generator = Self {
            words: vec![0; batch + q],
            cursor: 0,
            batch,
            taps,
            bits,
            scale,
        };
        generator.check_moves("seed", seed)?;
        generator.start(seed);
        Ok(generator)
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        spec.exclusive("taps", "r")?;
        spec.exclusive("taps", "q")?;
        let taps = match spec.optional("taps")? {
            Some(taps) => taps,
            None => trinomial(spec.required("r")?, spec.required("q")?)?,
        };
        let q = check_taps(&taps)?;
        let seed = if spec.is_list("seed") {
            spec.required("seed")?
        } else if let Some(seed) = spec.optional::<BigUint>("seed")? {
            if seed.bits() > q as u64 {
                refuse!("seed is out of range: it must be below 2^{q}");
            }
            (0..q as u64).rev().map(|i| seed.bit(i)).collect()
        } else {
            vec![true; q]
        };
        Self::new(&taps, spec.or("bits", q.min(32) as u32)?, &seed)
    }

    fn q(&self) -> usize {
        self.words.len() - self.batch
    }

    fn check_moves(&self, key: &str, bits: &[bool]) -> Result<(), Error> {
        let stuck =
            bits.iter().all(|&bit| bit == bits[0]) && (!bits[0] || self.taps.len() % 2 == 1);
        check_moves(key, &[bits[0].into(); 2], stuck)
    }

    /// Rebuilds the words from the q bits that open them, in runs that double in length.
    fn start(&mut self, opening: &[bool]) {
        let q = self.q();
        self.words.fill(0);
        self.cursor = 0;
        for (i, &bit) in opening.iter().enumerate() {
            self.write(i, 1, bit.into());
        }
        for length in [1, 2, 4, 8, 16, 32] {
            for at in (q * length..2 * q * length).step_by(length) {
                let earlier = self
                    .taps
                    .iter()
                    .map(|tap| self.read(at - tap * length, length));
                self.write(at, length, earlier.fold(0, |sum, run| sum ^ run));
            }
        }
        self.extend();
    }

    /// Makes the rest of the words from the first q.
    fn extend(&mut self) {
        for i in self.q()..self.words.len() {
            self.words[i] = self
                .taps
                .iter()
                .fold(0, |sum, tap| sum ^ self.words[i - tap]);
        }
    }

    #[inline]
    fn read(&self, at: usize, length: usize) -> u64 {
        let pair = u128::from(self.words[at / 64]) << 64 | u128::from(self.words[at / 64 + 1]);
        ((pair << (at % 64)) >> 64) as u64 >> (64 - length)
    }

    /// Sets a run of clear bits that lies within one word.
    fn write(&mut self, at: usize, length: usize, run: u64) {
        self.words[at / 64] |= run << (64 - length - at % 64);
    }

    /// The q bits from `offset` on, for an offset below q, packed first bit highest.
    fn window(&self, offset: usize) -> impl Iterator<Item = u64> + '_ {
        let starts = (0..self.q()).step_by(64);
        starts.map(move |i| self.read(self.cursor + offset + i, 64.min(self.q() - i)))
    }

    fn unpack(&self, window: &[u64]) -> Vec<bool> {
        let runs = (0..self.q()).step_by(64).map(|i| 64.min(self.q() - i));
        let bits =
            |(length, &word): (usize, &u64)| (0..length).rev().map(move |i| word >> i & 1 == 1);
        runs.zip(window).flat_map(bits).collect()
    }

    fn polynomial(&self) -> Gf2Polynomial {
        let q = self.q();
        Gf2Polynomial::from_exponents(self.taps.iter().map(|tap| q - tap).chain([q]))
    }
}

fn trinomial(r: u32, q: u32) -> Result<Vec<u32>, Error> {
    if !(1..q).contains(&r) {
        refuse!("r must be above 0 and below q, not {r}");
    }
    Ok(vec![r, q])
}

/// Returns q.
fn check_taps(taps: &[u32]) -> Result<usize, Error> {
    let (most_taps, highest) = (limits::TAUSWORTHE_TAPS, limits::TAUSWORTHE_DEGREE);
    if !(2..=most_taps).contains(&taps.len()) {
        refuse!(
            "taps must number from 2 to the limit of {most_taps}, not {}",
            taps.len()
        );
    }
    if (0..taps.len()).any(|i| taps[i] == 0 || taps[..i].contains(&taps[i])) {
        refuse!("taps must be above 0, and all different");
    }
    match taps.iter().fold(0, |q, &tap| q.max(tap)) {
        q if q > highest => refuse!("q is {q}; the limit is {highest}"),
        q => Ok(q as usize),
    }
}

public_methods!(Tausworthe, jump);
equality!(Tausworthe);

impl Engine for Tausworthe {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let z = self.read(self.cursor, self.bits as usize);
        self.cursor += self.bits as usize;
        if self.cursor >= 64 * self.batch {
            self.words.copy_within(self.batch.., 0);
            self.extend();
            self.cursor -= 64 * self.batch;
        }
        (z, self.scale.uniform(z))
    }

    fn modulus(&self) -> u128 {
        1 << self.bits
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        let power = self.polynomial().x_pow(&(distance * self.bits));
        let mut sum = vec![0; self.q().div_ceil(64)];
        for i in power.expect("q is a tap, so x has an inverse").exponents() {
            sum.iter_mut()
                .zip(self.window(i))
                .for_each(|(sum, word)| *sum ^= word);
        }
        self.start(&self.unpack(&sum));
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        let bits = (0..2 * self.q()).map(|i| self.read(self.cursor + i, 1) == 1);
        let mut period = Period::from(gf2_cycle(&Gf2Polynomial::minimal(
            &bits.collect::<Vec<_>>(),
        )));
        period.divisor /= period.divisor.gcd(&self.bits.into());
        Ok(period)
    }

    fn state(&self) -> Vec<u64> {
        self.window(0).collect()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let bits = self.unpack(words);
        self.check_moves("state", &bits)?;
        self.start(&bits);
        if self.state() != words {
            refuse!("state holds more than q = {} bits", self.q());
        }
        Ok(())
    }

    fn structure(&self) -> Structure {
        Structure::Tausworthe {
            taps: self.taps.clone(),
            bits: self.bits,
            state: self.unpack(&self.state()),
        }
    }

    fn cost(&self) -> Cost {
        let (q, taps) = (self.q() as u64, self.taps.len() as u64);
        // A jump ends with a sum of up to q windows and a rebuild; count them as if over 64 bits.
        let finish = q * (q / 64 + 8 * taps) / 64;
        Cost::linear(4 + taps, self.polynomial().cost_per_bit() + finish, q)
    }
}
