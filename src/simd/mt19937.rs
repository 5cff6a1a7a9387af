//! The Mersenne Twister's block step and fills, as loops that the compiler vectorises.

use super::Kernel;

/// The words of the state, and the offset of the middle one.
pub(crate) const N: usize = 624;
pub(crate) const M: usize = 397;

/// The last row of the twisting matrix.
pub(crate) const A: u32 = 0x9908_b0df;

/// A step takes this bit from the oldest word and the rest from the next.
pub(crate) const TOP_BIT: u32 = 1 << 31;

/// The word N places after `oldest`.
#[inline(always)]
pub(crate) fn twist(oldest: u32, next: u32, middle: u32) -> u32 {
    let joined = oldest & TOP_BIT | next & !TOP_BIT;
    middle ^ joined >> 1 ^ (next & 1).wrapping_neg() & A
}

#[inline(always)]
pub(crate) fn temper(mut y: u32) -> u32 {
    y ^= y >> 11;
    y ^= y << 7 & 0x9d2c_5680;
    y ^= y << 15 & 0xefc6_0000;
    y ^ y >> 18
}

#[inline(always)]
pub(crate) fn uniform(z: u32) -> f64 {
    f64::from(z) * (1.0 / (1u64 << 32) as f64)
}

/// N consecutive words of the sequence, before tempering.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(crate) struct Block(pub [u32; N]);

impl Block {
    /// Replaces the words with the next N.
    #[inline(never)]
    pub(crate) fn advance(&mut self) {
        super::run(Advance(self));
    }

    /// Writes the uniforms from word `next` on, and returns where in its block the one after is.
    pub(crate) fn fill(&mut self, next: usize, out: &mut [f64]) -> usize {
        super::run(Fill(self, next, out))
    }
}

struct Advance<'a>(&'a mut Block);

impl Kernel for Advance<'_> {
    type Output = ();

    #[inline(always)]
    fn portable(self) {
        let words = &mut self.0.0;
        for i in 0..N - M {
            words[i] = twist(words[i], words[i + 1], words[i + M]);
        }
        for i in N - M..N - 1 {
            words[i] = twist(words[i], words[i + 1], words[i - (N - M)]);
        }
        words[N - 1] = twist(words[N - 1], words[0], words[M - 1]);
    }
}

struct Fill<'a>(&'a mut Block, usize, &'a mut [f64]);

impl Kernel for Fill<'_> {
    type Output = usize;

    #[inline(always)]
    fn portable(self) -> usize {
        let Self(block, mut next, mut out) = self;
        while !out.is_empty() {
            if next == N {
                Advance(block).portable();
                next = 0;
            }
            let (now, later) = out.split_at_mut(out.len().min(N - next));
            for (u, &word) in now.iter_mut().zip(&block.0[next..]) {
                *u = uniform(temper(word));
            }
            next += now.len();
            out = later;
        }
        next
    }
}
