//! Two kinds of jump that single calls need, each from tables that make it a few products.

use super::{M1, M2, Mrg32k3a, STEP1, STEP2, SUBSTREAM_LOG2};
use crate::math::matrix3::Matrix3;

/// The jumps by 0, 1, … times some distance.
struct Multiples<const N: usize> {
    x: [Matrix3<M1>; N],
    y: [Matrix3<M2>; N],
}

impl<const N: usize> Multiples<N> {
    const fn new(x: Matrix3<M1>, y: Matrix3<M2>) -> Self {
        Self {
            x: x.first_powers(),
            y: y.first_powers(),
        }
    }

    const fn of_substreams(count: u128) -> Self {
        Self::new(
            STEP1.pow(count << SUBSTREAM_LOG2),
            STEP2.pow(count << SUBSTREAM_LOG2),
        )
    }

    #[inline(always)] // Passing the state through memory would stall.
    fn apply(&self, times: usize, generator: Mrg32k3a) -> Mrg32k3a {
        // The jump by nothing would reduce the words of a seed, which the program must get back as it gave them.
        if times == 0 {
            return generator;
        }
        Mrg32k3a {
            x: self.x[times].apply(generator.x),
            y: self.y[times].apply(generator.y),
        }
    }
}

static BACKWARD: Multiples<513> = Multiples::new(STEP1.inverse(), STEP2.inverse());

/// One table for each byte of a count of substreams.
static SUBSTREAMS: [Multiples<256>; 3] = [
    Multiples::of_substreams(1),
    Multiples::of_substreams(1 << 8),
    Multiples::of_substreams(1 << 16),
];

impl Mrg32k3a {
    /// The generator up to 512 steps earlier.
    #[inline]
    pub(crate) fn rewound(self, steps: usize) -> Self {
        BACKWARD.apply(steps, self)
    }

    /// As [`Self::stream`] with stream 0 and a substream below 2²⁴, and sooner.
    pub(crate) fn near_substream(self, substream: u32) -> Self {
        let mut generator = self;
        for (table, byte) in SUBSTREAMS.iter().zip(substream.to_le_bytes()) {
            generator = table.apply(byte.into(), generator);
        }
        generator
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_stepping_and_with_the_general_jump() {
        let (start, mut stepped) = (Mrg32k3a::DEFAULT, Mrg32k3a::DEFAULT);
        for steps in 0..=512 {
            assert_eq!(stepped.rewound(steps), start);
            let substream = stepped.raw() as u32 >> 8;
            assert_eq!(
                start.near_substream(substream),
                start.stream(0, substream.into())
            );
        }
    }
}
