//! Polynomials over GF(2), 64 coefficients to a word.

use num_bigint::{BigInt, Sign};

/// A polynomial over GF(2). Bit i of the words is the coefficient of xⁱ; the last word is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Gf2Polynomial(Vec<u64>);

impl Gf2Polynomial {
    fn from_words(mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words)
    }

    /// The sum of these powers of x. The recurrence bᵢ = bᵢ₋ᵣ ⊕ bᵢ₋q has q, q − r and 0.
    pub(crate) fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut words = Vec::new();
        for exponent in exponents {
            words.resize(words.len().max(exponent / 64 + 1), 0);
            words[exponent / 64] ^= 1 << (exponent % 64);
        }
        Self::from_words(words)
    }

    /// The characteristic polynomial of the shortest recurrence that yields `bits`, by Berlekamp
    /// and Massey's method. 2k bits settle a recurrence of order k.
    pub(crate) fn minimal(bits: &[bool]) -> Self {
        let n = bits.len();
        // Reversed, so that the bits before any one line up with the lags that multiply them.
        let history = Self::from_exponents((0..n).filter(|&i| bits[n - 1 - i])).0;
        let (mut lags, mut order) = (vec![0; n / 64 + 3], 0);
        lags[0] = 1;
        let (mut previous, mut previous_age) = (vec![1], 1);
        for i in 0..n {
            let used = order / 64 + 1;
            let products = (0..used).map(|w| lags[w] & word_at(&history, n - 1 - i + 64 * w));
            if products.fold(0, |sum, word| sum ^ word).count_ones() % 2 == 1 {
                let outgrown = (2 * order <= i).then(|| lags[..used].to_vec());
                add_shifted(&mut lags, &previous, previous_age);
                if let Some(outgrown) = outgrown {
                    (previous, previous_age, order) = (outgrown, 0, i + 1 - order);
                }
            }
            previous_age += 1;
        }
        Self::from_exponents(Self::from_words(lags).exponents().map(|lag| order - lag))
    }

    /// The degree, taken to be 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        let top = |word: &u64| 64 * (self.0.len() - 1) + word.ilog2() as usize;
        self.0.last().map_or(0, top)
    }

    /// The coefficient of xⁱ.
    pub(crate) fn coefficient(&self, i: usize) -> bool {
        word_at(&self.0, i) & 1 == 1
    }

    /// The powers of x that are present, rising.
    pub(crate) fn exponents(&self) -> impl Iterator<Item = usize> + '_ {
        (0..=self.degree()).filter(|&i| self.coefficient(i))
    }

    /// The remainder of xⁿ modulo this polynomial, which must not be zero. `None` if n < 0 and
    /// the constant term is 0, for then x has no inverse.
    ///
    /// If the remainder is Σ xⁱ, the state n steps on is the sum of the states i steps on.
    pub(crate) fn x_pow(&self, n: &BigInt) -> Option<Self> {
        let backward = n.sign() == Sign::Minus;
        if backward && !self.coefficient(0) {
            return None;
        }
        let divisor = Divisor::new(self);
        let mut power = divisor.remainder(vec![1]);
        for bit in (0..n.bits()).rev() {
            let mut words = power.square();
            if n.magnitude().bit(bit) {
                words = if backward {
                    self.over_x(words)
                } else {
                    times_x(&words)
                };
            }
            power = divisor.remainder(words);
        }
        Some(power)
    }

    /// About how many word operations each bit of n costs [`Self::x_pow`].
    pub(crate) fn cost_per_bit(&self) -> u64 {
        self.0.len() as u64 * (self.exponents().count() as u64 + 16)
    }

    /// For d = 1, 2, …, the degree of the gcd with x^(2^d) − x, which is the product of the
    /// irreducible polynomials whose degrees divide d.
    pub(super) fn frobenius_gcd_degrees(&self) -> impl Iterator<Item = usize> + '_ {
        let divisor = Divisor::new(self);
        let mut power = Self::from_exponents([1]);
        std::iter::repeat_with(move || {
            power = divisor.remainder(power.square());
            let (mut a, mut b) = (self.clone(), power.clone().plus(&Self(vec![1]), 1));
            while !b.0.is_empty() {
                while !a.0.is_empty()
                    && let Some(shift) = a.degree().checked_sub(b.degree())
                {
                    a = a.plus(&b, shift);
                }
                (a, b) = (b, a);
            }
            a.degree()
        })
    }

    /// Adds `other` times x^shift.
    fn plus(mut self, other: &Self, shift: usize) -> Self {
        self.0
            .resize(self.0.len().max(shift / 64 + other.0.len() + 1), 0);
        add_shifted(&mut self.0, &other.0, shift);
        Self::from_words(self.0)
    }

    fn square(&self) -> Vec<u64> {
        let halves = self.0.iter().flat_map(|&word| [word, word >> 32]);
        halves.map(spread).collect()
    }

    /// Clears the constant term of `words` by adding this polynomial, then shifts down.
    fn over_x(&self, mut words: Vec<u64>) -> Vec<u64> {
        words.resize(words.len().max(self.0.len() + 1), 0);
        if words[0] & 1 == 1 {
            add_shifted(&mut words, &self.0, 0);
        }
        (0..words.len())
            .map(|w| word_at(&words, 64 * w + 1))
            .collect()
    }
}

/// A polynomial prepared for long division, at a cost proportional to its number of terms.
struct Divisor {
    degree: usize,
    exponents: Vec<usize>,
    /// The 63 coefficients after the leading one, which would be the top bit.
    runners_up: u64,
    /// How many words of the quotient can be read off at once: those that fit between the two
    /// highest terms.
    block: usize,
}

impl Divisor {
    fn new(f: &Gf2Polynomial) -> Self {
        let degree = f.degree();
        let exponents: Vec<usize> = f.exponents().collect();
        let gaps = exponents
            .iter()
            .rev()
            .skip(1)
            .map(|exponent| degree - exponent);
        let near = gaps.clone().take_while(|&gap| gap < 64);
        Self {
            degree,
            runners_up: near.fold(0, |word, gap| word | 1 << (63 - gap)),
            block: gaps.min().map_or(1, |gap| (gap / 64).max(1)),
            exponents,
        }
    }

    fn remainder(&self, mut words: Vec<u64>) -> Gf2Polynomial {
        let mut end = (64 * words.len()).saturating_sub(self.degree).div_ceil(64);
        words.resize(words.len() + 2, 0);
        let mut quotient = Vec::with_capacity(self.block);
        while end > 0 {
            let start = end.saturating_sub(self.block);
            quotient.clear();
            let leading = (start..end).map(|w| word_at(&words, self.degree + 64 * w));
            quotient.extend(leading.map(|word| self.quotient_word(word)));
            for exponent in &self.exponents {
                add_shifted(&mut words, &quotient, 64 * start + exponent);
            }
            end = start;
        }
        Gf2Polynomial::from_words(words)
    }

    /// The 64 bits of the quotient that cancel these leading 64 bits of the dividend.
    fn quotient_word(&self, leading: u64) -> u64 {
        if self.runners_up == 0 {
            return leading;
        }
        (0..64).fold(leading, |word, i| {
            word ^ ((word >> (63 - i) & 1) * (self.runners_up >> i))
        })
    }
}

/// The 64 bits from bit `start` up, with zeros past the end.
#[inline]
fn word_at(words: &[u64], start: usize) -> u64 {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
}

/// Adds `addend` times x^shift to `sum`, which must reach one word past it.
#[inline]
fn add_shifted(sum: &mut [u64], addend: &[u64], shift: usize) {
    let sum = &mut sum[shift / 64..][..=addend.len()];
    let mut carry = 0;
    for (sum, &word) in sum.iter_mut().zip(addend) {
        let shifted = u128::from(word) << (shift % 64);
        *sum ^= shifted as u64 | carry;
        carry = (shifted >> 64) as u64;
    }
    sum[addend.len()] ^= carry;
}

fn times_x(words: &[u64]) -> Vec<u64> {
    let mut product = vec![0; words.len() + 1];
    add_shifted(&mut product, words, 1);
    product
}

/// Squares the low half of a word: over GF(2) that moves bit i to bit 2i.
fn spread(word: u64) -> u64 {
    let word = word & 0xffff_ffff;
    let word = (word | word << 16) & 0x0000_ffff_0000_ffff;
    let word = (word | word << 8) & 0x00ff_00ff_00ff_00ff;
    let word = (word | word << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    let word = (word | word << 2) & 0x3333_3333_3333_3333;
    (word | word << 1) & 0x5555_5555_5555_5555
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::modular::tests::seeded;
    use proptest::prelude::*;

    /// The sum of the bits that the terms of `f` pick out.
    fn pick(f: &Gf2Polynomial, bits: &[bool]) -> bool {
        f.exponents().fold(false, |sum, i| sum ^ bits[i])
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn powers_and_minimal_polynomials_agree_with_the_recurrence(
            seed in prop::collection::vec(any::<bool>(), 1..400),
            taps in prop_oneof![1..3usize, 1..100usize]
                .prop_flat_map(|count| prop::collection::vec(0..400usize, count)),
            invertible: bool,
            n in 1..1500usize,
        ) {
            let k = seed.len();
            let low = taps.iter().map(|tap| tap % k).chain(invertible.then_some(0));
            let feedback = Gf2Polynomial::from_exponents(low.clone());
            let f = Gf2Polynomial::from_exponents(low.chain([k]));
            let mut bits = seed;
            for i in 0..n + 2 * k {
                bits.push(pick(&feedback, &bits[i..]));
            }

            let forward = f.x_pow(&n.into()).unwrap();
            let back = f.x_pow(&-BigInt::from(n));
            prop_assert!(forward.degree() < k);
            prop_assert_eq!(back.is_some(), f.coefficient(0));
            for i in 0..k {
                prop_assert_eq!(pick(&forward, &bits[i..]), bits[n + i]);
                if let Some(back) = &back {
                    prop_assert_eq!(pick(back, &bits[n + i..]), bits[i]);
                }
            }

            let minimal = Gf2Polynomial::minimal(&bits[..2 * k]);
            prop_assert!(minimal.degree() <= k);
            prop_assert!((0..n + k).all(|i| !pick(&minimal, &bits[i..])));
        }
    }

    #[test]
    fn a_primitive_trinomial_is_recovered_and_has_its_published_period() {
        let mut bits = vec![true; 521];
        for i in 0..521 {
            bits.push(bits[i] ^ bits[i + 32]);
        }
        let f = Gf2Polynomial::minimal(&bits);
        assert_eq!(f.exponents().collect::<Vec<_>>(), [0, 32, 521]);
        let x = Gf2Polynomial::from_exponents([1]);
        assert_eq!(f.x_pow(&(BigInt::from(1) << 521)), Some(x));
    }
}
