//! The Mersenne Twister's block step and fills, as loops that the compiler vectorises.

use crate::simd::Kernel;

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

/// The words in the widest vector. It divides N.
const RUN: usize = 16;

/// N consecutive words of the sequence, before tempering.
///
/// A spare run at the end takes a copy of the first new one, so that no run has to wrap round.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(crate) struct Block([u32; N + RUN]);

impl Block {
    pub(crate) fn new(words: [u32; N]) -> Self {
        Self(std::array::from_fn(|i| words[i % N]))
    }

    #[inline(always)]
    pub(crate) fn words(&self) -> &[u32] {
        &self.0[..N]
    }

    /// Renews the words from `start` to `end`. Their middle words must lie outside that range.
    #[inline(always)]
    fn twist(&mut self, start: usize, end: usize) {
        let (words, middle) = (&mut self.0, (start + M) % N);
        for i in 0..end - start {
            words[start + i] = twist(words[start + i], words[start + i + 1], words[middle + i]);
        }
    }

    /// Replaces the words with the next N.
    #[inline(never)]
    pub(crate) fn advance(&mut self) {
        crate::simd::run(Advance(self));
    }

    /// Writes the uniforms from word `next` on, and returns where in its block the one after is.
    pub(crate) fn fill(&mut self, next: usize, out: &mut [f64]) -> usize {
        crate::simd::run(Fill(self, next, out))
    }
}

struct Advance<'a>(&'a mut Block);

impl Kernel for Advance<'_> {
    type Output = ();

    #[inline(always)]
    fn portable(self) {
        // Whole runs, fewer than N − M words at a time, so that no loop reads what it writes.
        let block = self.0;
        block.twist(0, RUN);
        block.0.copy_within(..RUN, N);
        block.twist(RUN, 15 * RUN);
        block.twist(15 * RUN, 27 * RUN);
        block.twist(27 * RUN, N);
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
            let (runs, rest) = now.as_chunks_mut::<{ 2 * RUN }>();
            let (words, last_words) = block.0[next..].split_at(runs.len() * 2 * RUN);
            for (run, words) in runs.iter_mut().zip(words.as_chunks::<{ 2 * RUN }>().0) {
                // In one loop with the doubles, the words would fill only half of each vector.
                let mut tempered = *words;
                tempered.iter_mut().for_each(|word| *word = temper(*word));
                run.iter_mut()
                    .zip(&tempered)
                    .for_each(|(u, &z)| *u = uniform(z));
            }
            for (u, &word) in rest.iter_mut().zip(last_words) {
                *u = uniform(temper(word));
            }
            next += now.len();
            out = later;
        }
        next
    }
}
