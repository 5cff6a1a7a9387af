//! Unbiased integers and bits from a generator of any modulus.

/// A fair generator is rejected less than half the time, so only a degenerate one gets this far.
/// It then gives a biased answer instead of hanging.
const MOST_REJECTIONS: u32 = 128;

/// A generator's range as equally likely cells: cell i, from 0 to `last`, is the `step` values
/// from low + step·i. There are at least two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawRange {
    pub low: u64,
    pub step: u64,
    pub last: u64,
}

impl RawRange {
    /// 0 to m − 1.
    pub(crate) fn below(m: u128) -> Self {
        Self {
            low: 0,
            step: 1,
            last: (m - 1) as u64,
        }
    }

    /// 1 to m − 1.
    pub(crate) fn nonzero_below(m: u128) -> Self {
        Self {
            low: 1,
            ..Self::below(m - 1)
        }
    }

    /// 32 bits, in equal shares from the top of each draw: an LCG's low bits are its weakest.
    #[inline]
    pub(crate) fn bits32(self, mut raw: impl FnMut() -> u64) -> u32 {
        let available = (u128::from(self.last) + 1).ilog2();
        let (draws, share) = match available {
            32.. => (1, 32),
            16.. => (2, 16),
            _ => (32u32.div_ceil(available), available),
        };
        let buckets = self.buckets((1 << share) - 1);
        let bits = (0..draws).fold(0, |bits, _| bits << share | buckets.draw(&mut raw));
        (bits >> (draws * share - 32)) as u32
    }

    /// An integer from 0 to `largest`.
    #[inline]
    pub(crate) fn up_to(self, largest: u64, mut raw: impl FnMut() -> u64) -> u64 {
        if largest <= self.last {
            return self.buckets(largest).draw(raw);
        }
        let word = || u64::from(self.bits32(&mut raw)) << 32 | u64::from(self.bits32(&mut raw));
        Self::below(1 << 64).buckets(largest).draw(word)
    }

    #[inline]
    fn buckets(self, largest: u64) -> Buckets {
        let width = match largest {
            0 => u64::MAX,
            u64::MAX => 1,
            _ => (divide(self.last - largest, largest + 1) + 1) * self.step,
        };
        Buckets {
            low: self.low,
            width,
            largest,
        }
    }
}

/// A range cut into equal parts, numbered 0 to `largest`, with some values left over at the top.
struct Buckets {
    low: u64,
    width: u64,
    largest: u64,
}

impl Buckets {
    /// Draws until a value lands in a bucket. The result rises with the value, which common random
    /// numbers rely on.
    #[inline]
    fn draw(&self, mut raw: impl FnMut() -> u64) -> u64 {
        for _ in 0..MOST_REJECTIONS {
            let bucket = divide(raw().wrapping_sub(self.low), self.width);
            if bucket <= self.largest {
                return bucket;
            }
        }
        self.largest
    }
}

#[inline]
fn divide(n: u64, divisor: u64) -> u64 {
    if divisor.is_power_of_two() {
        n >> divisor.trailing_zeros()
    } else {
        n / divisor
    }
}
