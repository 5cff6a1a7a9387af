//! MRG32k3a, from L'Ecuyer, "Good parameters and implementations for combined multiple recursive
//! random number generators" (1999).
//!
//! ```text
//! xₙ = (1403580 xₙ₋₂ − 810728 xₙ₋₃) mod m₁      m₁ = 4294967087
//! yₙ = (527612 yₙ₋₁ − 1370589 yₙ₋₃) mod m₂      m₂ = 4294944443
//! zₙ = (xₙ − yₙ) mod m₁, with m₁ in place of 0
//! ```
//!
//! The period is (m₁³ − 1)(m₂³ − 1)/2, about 2¹⁹¹. From the default seed, 12345 six times, the
//! first uniform is 0.12701112204657714.

pub(crate) mod engine;
pub(crate) mod fill;
pub(crate) mod rngstream;
mod short_jumps;

use self::fill::{SHORTEST_FILL, Tables};
use crate::error::{Error, refuse};
use crate::math::matrix3::{Matrix3, Powers};
use crate::simd::{self, Kernel, Lanes};

pub(crate) const M1: u64 = 4_294_967_087;
pub(crate) const M2: u64 = 4_294_944_443;

/// The coefficients of x and of y, oldest first.
pub(crate) const A1: [i64; 3] = [-810_728, 1_403_580, 0];
pub(crate) const A2: [i64; 3] = [-1_370_589, 0, 527_612];

/// The originals multiply by this; dividing by m₁ + 1 instead changes two results in three.
pub(crate) const NORM: f64 = 1.0 / (M1 + 1) as f64;

/// RngStreams' streams and substreams are these powers of two long.
pub(crate) const STREAM_LOG2: u64 = 127;
pub(crate) const SUBSTREAM_LOG2: u64 = 76;

/// Law and Kelton's `mrand` has streams 0 to this, [`MRAND_SPACING`] apart.
pub(crate) const LAST_MRAND_STREAM: usize = 10_000;
pub(crate) const MRAND_SPACING: u64 = 10_000_000_000_000_000;

const STEP1: Matrix3<M1> = Matrix3::companion(A1);
const STEP2: Matrix3<M2> = Matrix3::companion(A2);
static POWERS1: Powers<M1> = Powers::new(STEP1);
static POWERS2: Powers<M2> = Powers::new(STEP2);
static TABLES: Tables = Tables::new::<M1, M2>(A1, A2);

/// L'Ecuyer's MRG32k3a, the generator behind RngStreams and `mrand`.
///
/// ```
/// use simrng::generators::Mrg32k3a;
///
/// let mut generator = Mrg32k3a::new([12345; 6])?;
/// assert_eq!(generator.uniform(), 0.12701112204657714);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mrg32k3a {
    x: [u32; 3],
    y: [u32; 3],
}

impl Default for Mrg32k3a {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Mrg32k3a {
    pub(crate) const DEFAULT: Self = Self::from_words([12345; 6]);

    /// Starts from three words of x and three of y, each oldest first.
    ///
    /// # Errors
    /// If a word is not below its modulus, or either three are all zero.
    pub fn new(seed: [u64; 6]) -> Result<Self, Error> {
        check_seed("seed", seed)?;
        Ok(Self::from_words(seed.map(|word| word as u32)))
    }

    /// Whether [`new`](Self::new) would accept this state.
    #[inline]
    pub(crate) fn is_sound(&self) -> bool {
        let sound =
            |[a, b, c]: [u32; 3], modulus| (1..modulus).contains(&u64::from(a.max(b).max(c)));
        sound(self.x, M1) && sound(self.y, M2)
    }

    /// Says why this state, called `name`, is not sound.
    pub(crate) fn check(&self, name: &str) -> Result<(), Error> {
        check_seed(name, self.state())
    }

    /// Takes any words, as the classic calls do; one past its modulus acts as its remainder.
    #[inline]
    pub(crate) const fn from_words([x0, x1, x2, y0, y1, y2]: [u32; 6]) -> Self {
        Self {
            x: [x0, x1, x2],
            y: [y0, y1, y2],
        }
    }

    /// Reads a state, called `name`, that the classic calls hold in doubles.
    #[inline]
    pub(crate) fn from_doubles(name: &str, doubles: &[f64; 6]) -> Result<Self, Error> {
        #[cold]
        fn bad_word(name: &str, i: usize, value: f64) -> Error {
            Error::new(format!(
                "{name}[{i}] = {value:?} is not a whole number from 0 to {}",
                u32::MAX
            ))
        }
        let mut words = [0; 6];
        for (i, &value) in doubles.iter().enumerate() {
            words[i] = whole_word(value).ok_or_else(|| bad_word(name, i, value))?;
        }
        Ok(Self::from_words(words))
    }

    /// Where Law and Kelton's `mrand` starts a stream.
    pub(crate) fn mrand_seed(stream: usize) -> Self {
        Self::from_words([0, 0, 1, 0, 0, 1]).jumped(stream as i128 * i128::from(MRAND_SPACING), 0)
    }

    #[inline]
    pub(crate) const fn words(&self) -> [u32; 6] {
        let Self { x, y } = self;
        [x[0], x[1], x[2], y[0], y[1], y[2]]
    }

    #[inline]
    pub(crate) fn doubles(&self) -> [f64; 6] {
        self.words().map(f64::from)
    }

    /// The seed that resumes the generator from here.
    pub fn state(&self) -> [u64; 6] {
        self.words().map(u64::from)
    }

    /// The next z, from 1 to 4294967087.
    #[inline]
    pub fn raw(&mut self) -> u64 {
        let [x0, x1, _] = self.x.map(u64::from);
        let [y0, _, y2] = self.y.map(u64::from);
        // Twice the modulus exceeds any word, so the negative terms stay unsigned.
        let x = (A1[1] as u64 * x1 + A1[0].unsigned_abs() * (2 * M1 - x0)) % M1;
        let y = (A2[2] as u64 * y2 + A2[0].unsigned_abs() * (2 * M2 - y0)) % M2;
        self.x = [self.x[1], self.x[2], x as u32];
        self.y = [self.y[1], self.y[2], y as u32];
        std::hint::select_unpredictable(x > y, x, x + M1) - y
    }

    /// The next uniform, which is never 0 or 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.raw() as i64 as f64 * NORM
    }

    /// Writes the numbers that calls of [`uniform`](Self::uniform) would return.
    #[inline]
    pub fn fill(&mut self, out: &mut [f64]) {
        self.fill_scaled::<{ NORM.to_bits() }>(out);
    }

    /// Writes the numbers that calls of [`raw`](Self::raw) would return, each times `SCALE`.
    #[inline]
    pub(crate) fn fill_scaled<const SCALE: u64>(&mut self, out: &mut [f64]) {
        if out.len() >= SHORTEST_FILL && fill::rounds_to_nearest() {
            simd::run(Fill::<SCALE>(self, out));
        } else {
            Fill::<SCALE>(self, out).portable();
        }
    }

    /// The generator `count` · 2^`shift` steps on, or back if `count` is negative.
    pub(crate) fn jumped(self, count: i128, shift: u64) -> Self {
        Self {
            x: POWERS1.apply(count, shift, self.x),
            y: POWERS2.apply(count, shift, self.y),
        }
    }

    /// The start of a stream and substream in RngStreams' layout, counted from here.
    pub fn stream(self, stream: u64, substream: u64) -> Self {
        let streams = i128::from(stream) << (STREAM_LOG2 - SUBSTREAM_LOG2);
        self.jumped(streams + i128::from(substream), SUBSTREAM_LOG2)
    }

    /// The generator 2^`LOG2` steps on, by matrices worked out at compile time.
    #[inline]
    pub(crate) fn leapt<const LOG2: u64>(self) -> Self {
        Self {
            x: const { STEP1.pow(1 << LOG2) }.apply(self.x),
            y: const { STEP2.pow(1 << LOG2) }.apply(self.y),
        }
    }
}

fn check_seed(name: &str, seed: [u64; 6]) -> Result<(), Error> {
    for (first, modulus) in [(0, M1), (3, M2)] {
        let triple = &seed[first..first + 3];
        if let Some(i) = triple.iter().position(|&word| word >= modulus) {
            let (place, word) = (first + i, triple[i]);
            refuse!("{name}[{place}] = {word} is not below its modulus, {modulus}");
        }
        if triple == [0; 3] {
            let last = first + 2;
            refuse!("{name}[{first}] to {name}[{last}] are all zero, and stay zero for ever");
        }
    }
    Ok(())
}

/// `value`, if it is a whole number that fits in 32 bits.
#[inline]
fn whole_word(value: f64) -> Option<u32> {
    // Adding 2⁵² leaves the nearest integer in the low bits, sooner than a saturating cast.
    let word = (value + (1u64 << 52) as f64).to_bits() as u32;
    (f64::from(word) == value).then_some(word)
}

/// Writes each z times a scale.
/// `SCALE` is the bits of a double. As a variable it would take a register that the kernel needs.
struct Fill<'a, const SCALE: u64>(&'a mut Mrg32k3a, &'a mut [f64]);

impl<const SCALE: u64> Kernel for Fill<'_, SCALE> {
    type Output = ();

    #[inline(always)]
    fn portable(self) {
        let mut generator = *self.0;
        self.1
            .iter_mut()
            .for_each(|u| *u = generator.raw() as i64 as f64 * f64::from_bits(SCALE));
        *self.0 = generator;
    }

    #[inline(always)]
    fn vector<L: Lanes>(self, lanes: L) {
        *self.0 =
            Mrg32k3a::from_words(TABLES.fill(lanes, self.0.words(), f64::from_bits(SCALE), self.1));
    }
}

#[cfg(test)]
pub(crate) mod tests;
