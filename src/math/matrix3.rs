//! 3 × 3 matrices modulo a constant just below 2³², usable at compile time.

/// A matrix modulo `M`, where 2³² − 2¹⁶ < `M` < 2³².
#[derive(Clone, Copy)]
pub(crate) struct Matrix3<const M: u64>([[u32; 3]; 3]);

impl<const M: u64> Matrix3<M> {
    pub(crate) const IDENTITY: Self = Self([[1, 0, 0], [0, 1, 0], [0, 0, 1]]);

    /// The matrix that steps a recurrence with these coefficients; both are oldest first.
    pub(crate) const fn companion(a: [i64; 3]) -> Self {
        let mut last = [0; 3];
        let mut i = 0;
        while i < 3 {
            last[i] = a[i].rem_euclid(M as i64) as u32;
            i += 1;
        }
        Self([[0, 1, 0], [0, 0, 1], last])
    }

    pub(crate) const fn row(&self, i: usize) -> [u32; 3] {
        self.0[i]
    }

    /// The product with `v`, whose words need not be reduced.
    #[inline]
    pub(crate) const fn apply(&self, v: [u32; 3]) -> [u32; 3] {
        let [a, b, c] = self.0;
        [Self::dot(a, v), Self::dot(b, v), Self::dot(c, v)]
    }

    pub(crate) const fn mul(&self, other: &Self) -> Self {
        let [a, b, c] = other.0;
        let columns = Self([[a[0], b[0], c[0]], [a[1], b[1], c[1]], [a[2], b[2], c[2]]]);
        let [a, b, c] = self.0;
        Self([columns.apply(a), columns.apply(b), columns.apply(c)])
    }

    pub(crate) const fn pow(mut self, mut exponent: u128) -> Self {
        let mut power = Self::IDENTITY;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = power.mul(&self);
            }
            self = self.mul(&self);
            exponent >>= 1;
        }
        power
    }

    /// The first `N` powers, from the identity on.
    pub(crate) const fn first_powers<const N: usize>(self) -> [Self; N] {
        let mut powers = [Self::IDENTITY; N];
        let mut n = 1;
        while n < N {
            powers[n] = powers[n - 1].mul(&self);
            n += 1;
        }
        powers
    }

    /// The inverse of a matrix of order `M`³ − 1.
    pub(crate) const fn inverse(self) -> Self {
        self.pow((M as u128).pow(3) - 2)
    }

    #[inline]
    const fn dot(a: [u32; 3], b: [u32; 3]) -> u32 {
        let sum = (a[0] as u64 * b[0] as u64) as u128
            + (a[1] as u64 * b[1] as u64) as u128
            + (a[2] as u64 * b[2] as u64) as u128;
        // 2³² is congruent to a small number, which brings the sum within 64 bits.
        (((sum >> 32) as u64 * ((1 << 32) - M) + sum as u32 as u64) % M) as u32
    }
}

/// The hexadecimal places of an exponent that [`Powers`] holds. 24 would cover the order, but with
/// more, a small count of long streams takes few products.
const PLACES: usize = 48;

/// Every power of a matrix of order `M`³ − 1, held as one factor for each digit of the exponent.
pub(crate) struct Powers<const M: u64>([[Matrix3<M>; 15]; PLACES]);

impl<const M: u64> Powers<M> {
    const ORDER: u128 = (M as u128).pow(3) - 1;

    pub(crate) const fn new(mut unit: Matrix3<M>) -> Self {
        let mut table = [[unit; 15]; PLACES];
        let mut place = 0;
        while place < PLACES {
            let mut power = unit;
            let mut digit = 0;
            while digit < 15 {
                table[place][digit] = power;
                power = power.mul(&unit);
                digit += 1;
            }
            unit = power;
            place += 1;
        }
        Self(table)
    }

    /// Applies the power `count` · 2^`shift`, which is an inverse if `count` is negative.
    pub(crate) fn apply(&self, count: i128, shift: u64, mut v: [u32; 3]) -> [u32; 3] {
        let magnitude = count.unsigned_abs();
        let bits = u64::from(u128::BITS - magnitude.leading_zeros());
        let (mut digits, mut place) = if count < 0 {
            (Self::ORDER - Self::reduce(magnitude, shift), 0)
        } else if bits <= 124 && shift <= 4 * PLACES as u64 - bits {
            (magnitude << (shift % 4), shift as usize / 4)
        } else {
            (Self::reduce(magnitude, shift), 0)
        };
        while digits != 0 {
            if let Some(index) = (digits as usize % 16).checked_sub(1) {
                v = self.0[place][index].apply(v);
            }
            (digits, place) = (digits / 16, place + 1);
        }
        v
    }

    /// `count` · 2^`shift` modulo the order.
    fn reduce(count: u128, shift: u64) -> u128 {
        if shift <= count.leading_zeros().into() {
            return count.unbounded_shl(shift as u32) % Self::ORDER;
        }
        let high_bits = u64::BITS - (shift >> 7).leading_zeros();
        let start = (1 << (shift >> high_bits)) % Self::ORDER;
        let power = (0..high_bits).rev().fold(start, |power, bit| {
            (Self::product(power, power) << ((shift >> bit) & 1)) % Self::ORDER
        });
        Self::product(count % Self::ORDER, power)
    }

    /// Takes `b` 24 bits at a time, which keeps every step within 128 bits.
    fn product(a: u128, b: u128) -> u128 {
        [72, 48, 24, 0].iter().fold(0, |sum, place| {
            ((sum << 24) + a * ((b >> place) & 0xff_ffff)) % Self::ORDER
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_bigint::BigUint;

    #[test]
    fn exponents_reduce_as_big_integers_do() {
        type Table = Powers<4_294_967_087>;
        let order = BigUint::from(Table::ORDER);
        for count in [0, 1, 3, u64::MAX.into(), Table::ORDER, u128::MAX] {
            for shift in [0, 1, 63, 64, 76, 127, 128, 129, 255, 256, 1 << 63, u64::MAX] {
                let expected = BigUint::from(2u8).modpow(&shift.into(), &order) * count % &order;
                assert_eq!(BigUint::from(Table::reduce(count, shift)), expected);
            }
        }
    }
}
