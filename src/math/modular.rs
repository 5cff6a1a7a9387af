//! Arithmetic modulo a number chosen at run time, with no division after set-up.

use num_integer::Integer;

/// A modulus m with 2 ≤ m ≤ 2⁶⁴.
///
/// Operands are residues, below m, unless a method says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    /// m mod 2⁶⁴.
    low: u64,
    reduction: Reduction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reduction {
    /// m is a power of two.
    Mask,
    /// m = 2³¹ − 1, where 2³¹ ≡ 1 lets the high bits be added to the low.
    Fold,
    /// m < 2³², so products fit a word: Barrett's method, with ⌊2⁶⁴/m⌋.
    Narrow { reciprocal: u64 },
    /// Möller and Granlund's division by d = m·2^shift ≥ 2⁶³, with ⌊(2¹²⁸ − 1)/d⌋ − 2⁶⁴.
    Wide { reciprocal: u64, shift: u32 },
}

const MERSENNE31: u64 = (1 << 31) - 1;

impl Modulus {
    /// The largest modulus.
    pub(crate) const MAX: u128 = 1 << 64;

    /// Panics unless 2 ≤ m ≤ 2⁶⁴: check a user's number first.
    pub(crate) const fn new(m: u128) -> Self {
        assert!(2 <= m && m <= Self::MAX, "a modulus lies in 2..=2^64");
        let low = m as u64;
        let reduction = if m.is_power_of_two() {
            Reduction::Mask
        } else if low == MERSENNE31 {
            Reduction::Fold
        } else if low < 1 << 32 {
            let reciprocal = u64::MAX / low;
            Reduction::Narrow { reciprocal }
        } else {
            let shift = low.leading_zeros();
            let reciprocal = (u128::MAX / (m << shift)) as u64;
            Reduction::Wide { reciprocal, shift }
        };
        Self { low, reduction }
    }

    /// m itself.
    #[inline]
    pub(crate) const fn get(self) -> u128 {
        self.largest() as u128 + 1
    }

    /// m − 1, the largest residue.
    #[inline]
    pub(crate) const fn largest(self) -> u64 {
        self.low.wrapping_sub(1)
    }

    /// The residue of any word.
    #[inline]
    pub(crate) fn reduce(self, x: u64) -> u64 {
        match self.reduction {
            Reduction::Fold => self.reduce_product(((x & MERSENNE31) + (x >> 31)).into()),
            _ => self.reduce_product(x.into()),
        }
    }

    /// The residue of any signed number. This divides, so it is for set-up.
    pub(crate) fn reduce_signed(self, x: i128) -> u64 {
        x.rem_euclid(self.get() as i128) as u64
    }

    /// The residue of x < m². All but the fold also take any x < 2⁶⁴.
    #[inline]
    fn reduce_product(self, x: u128) -> u64 {
        // Subtracts m if that does not wrap, with no branch to mispredict.
        let trim = |r: u64| r.min(r.wrapping_sub(self.low));
        let word = x as u64;
        match self.reduction {
            Reduction::Mask => word & self.largest(),
            Reduction::Fold => trim((word & MERSENNE31) + (word >> 31)),
            Reduction::Narrow { reciprocal } => {
                let quotient = ((u128::from(word) * u128::from(reciprocal)) >> 64) as u64;
                trim(word - quotient * self.low)
            }
            Reduction::Wide { reciprocal, shift } => {
                let shift = shift % 64; // Tells the compiler that no shift crosses a whole word.
                let (x, d) = (x << shift, self.low << shift);
                let estimate = ((x >> 64) * u128::from(reciprocal)).wrapping_add(x);
                let quotient = ((estimate >> 64) as u64).wrapping_add(1);
                let r = (x as u64).wrapping_sub(quotient.wrapping_mul(d));
                let r = std::hint::select_unpredictable(r > estimate as u64, r.wrapping_add(d), r);
                r.min(r.wrapping_sub(d)) >> shift
            }
        }
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        // a − (m − b), which unlike a + b cannot overflow unnoticed.
        let room = self.largest() - b;
        let sum = a.wrapping_add(b);
        std::hint::select_unpredictable(a > room, sum.wrapping_sub(self.low), sum)
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        std::hint::select_unpredictable(a < b, difference.wrapping_add(self.low), difference)
    }

    #[inline]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    /// a·b + c.
    #[inline]
    pub(crate) fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        debug_assert!(a.max(b).max(c) <= self.largest());
        self.reduce_product(u128::from(a) * u128::from(b) + u128::from(c))
    }

    /// The sum of the products of the pairs.
    #[inline]
    pub(crate) fn dot<'a>(
        self,
        a: impl IntoIterator<Item = &'a u64>,
        b: impl IntoIterator<Item = &'a u64>,
    ) -> u64 {
        let pairs = a.into_iter().zip(b);
        pairs.fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }

    pub(crate) fn pow(self, mut base: u64, mut exponent: u128) -> u64 {
        let mut power = 1;
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// 1/a, if a is coprime to m.
    pub(crate) fn inverse(self, a: u64) -> Option<u64> {
        let bezout = i128::from(a).extended_gcd(&(self.get() as i128));
        (bezout.gcd == 1).then(|| self.reduce_signed(bezout.x))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Moduli of every size, crowded around the powers of two where the method changes.
    pub(crate) fn any_modulus() -> impl Strategy<Value = Modulus> {
        prop_oneof![
            (2..=64u32, -3..=3i128).prop_map(|(bits, offset)| ((1 << bits) + offset) as u128),
            (any::<u64>(), 0..63u32).prop_map(|(m, shift)| u128::from(m >> shift)),
            Just(MERSENNE31.into()),
        ]
        .prop_map(|m| Modulus::new(m.clamp(2, Modulus::MAX)))
    }

    /// A fixed seed, so that a failure repeats.
    pub(crate) fn seeded(cases: u32) -> ProptestConfig {
        ProptestConfig {
            cases,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        }
    }

    fn check(modulus: Modulus, a: u64, b: u64, c: u64) {
        let m = modulus.get();
        let [x, y, z] = [a, b, c].map(u128::from);
        let expect = |got: u64, exact: u128| assert_eq!(u128::from(got), exact % m, "{m} {a} {b}");
        expect(modulus.add(a, b), x + y);
        expect(modulus.sub(a, b), x + m - y);
        expect(modulus.mul_add(a, b, c), x * y + z);
        match modulus.inverse(a) {
            Some(inverse) => assert_eq!(x * u128::from(inverse) % m, 1),
            None => assert_ne!(x.gcd(&m), 1),
        }
    }

    #[test]
    fn extreme_operands_agree_with_division() {
        let near_powers =
            (1..=64).flat_map(|bits| [-1, 0, 1].map(|d| ((1i128 << bits) + d) as u128));
        for m in near_powers.filter(|m| (2..=Modulus::MAX).contains(m)) {
            let modulus = Modulus::new(m);
            let top = modulus.largest();
            let edges = [0, 1, top / 2, top - 1, top];
            for a in edges {
                for b in edges {
                    edges.iter().for_each(|&c| check(modulus, a, b, c));
                }
            }
            assert_eq!(
                u128::from(modulus.reduce(u64::MAX)),
                u128::from(u64::MAX) % m
            );
        }
    }

    proptest! {
        #![proptest_config(seeded(20_000))]

        #[test]
        fn operations_agree_with_division(modulus in any_modulus(), words: [u64; 3]) {
            let [a, b, c] = words.map(|word| (u128::from(word) % modulus.get()) as u64);
            prop_assert_eq!(modulus.reduce(words[0]), a);
            check(modulus, a, b, c);
            let stepped = (0..c % 20).fold(1, |power, _| modulus.mul(power, a));
            prop_assert_eq!(modulus.pow(a, (c % 20).into()), stepped);
        }
    }
}
