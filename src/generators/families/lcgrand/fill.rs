//! Fills of `lcgrand`. Each number of a block is the block's first state times a power of the
//! multiplier from a table, so no lane waits for another and there is nothing to set up.
//!
//! The vector code needs no reduction. With p = 2³¹ − 1, the table holds each multiplier a as the
//! fraction a/p, rounded up to 64 bits. The low 64 bits of its product with z are then Z/p, where
//! Z = z · a mod p, too large by under 2⁻³³. Their top word is 2Z + ⌊2Z/p + e⌋ with 0 ≤ e < ½, and
//! taking its top bit from it leaves 2Z or 2Z + 1. The top 23 bits of that, as the mantissa of a
//! float from 1 to 2, less 1 − 2⁻²⁴, are the result.

use crate::math::mersenne31::{self, P};
use crate::simd::{Kernel, Lanes};

const BLOCK: usize = 128;

/// The words in the widest vector.
const WIDEST: usize = 16;

/// Far enough that the last block can take in a leftover part-vector.
const TABLE: usize = BLOCK + WIDEST;

/// The top 24 bits of `z`, with the lowest of them set, over 2²⁴.
///
/// It is built from bits. x86's instruction for a conversion keeps part of its register, and so
/// would wait for whatever the caller last computed there, such as a logarithm.
#[inline(always)]
pub(crate) fn uniform(z: u32) -> f32 {
    f32::from_bits(1f32.to_bits() | z >> 8) - 1f32.next_down()
}

/// 1, a, a², … modulo 2³¹ − 1, and the low and high words of each as a fraction.
#[repr(C, align(64))]
pub(crate) struct Multipliers {
    powers: [u32; TABLE],
    low: [u32; TABLE],
    high: [u32; TABLE],
}

impl Multipliers {
    pub(crate) const fn new(a: u32) -> Self {
        let mut table = Self {
            powers: [0; _],
            low: [0; _],
            high: [0; _],
        };
        let mut i = 0;
        while i < TABLE {
            let power = mersenne31::pow(a, i as u64);
            let fraction = ((power as u128) << 64).div_ceil(P as u128);
            (table.powers[i], table.low[i], table.high[i]) =
                (power, fraction as u32, (fraction >> 32) as u32);
            i += 1;
        }
        table
    }

    /// Writes the results from that of `z` on, and returns the Z of the one after them.
    #[inline(always)]
    pub(crate) fn fill(&self, z: u32, out: &mut [f32]) -> u32 {
        if out.len() < WIDEST {
            return self.fill_block(z, out);
        }
        crate::simd::run(Fill(self, z, out))
    }

    /// The state `i` steps after `z`.
    #[inline(always)]
    fn after(&self, z: u32, i: usize) -> u32 {
        mersenne31::mul(z, self.powers[i])
    }

    #[inline(always)]
    fn fill_block(&self, z: u32, out: &mut [f32]) -> u32 {
        for (i, u) in out.iter_mut().enumerate() {
            *u = uniform(self.after(z, i));
        }
        self.after(z, out.len())
    }

    /// `out` holds at least a vector. The last vector ends with it, and may overlap the one before.
    #[inline(always)]
    fn fill_vectors<L: Lanes>(&self, lanes: L, z: u32, out: &mut [f32]) -> u32 {
        let width = 2 * L::WIDTH;
        assert!((width..TABLE).contains(&out.len()));
        let last = out.len() - width;
        let mut at = 0;
        while at < last {
            lanes.store_lcgrand(z, &self.low[at..], &self.high[at..], &mut out[at..]);
            at += width;
        }
        lanes.store_lcgrand(z, &self.low[last..], &self.high[last..], &mut out[last..]);
        self.after(z, out.len())
    }
}

struct Fill<'a>(&'a Multipliers, u32, &'a mut [f32]);

impl Kernel for Fill<'_> {
    type Output = u32;

    #[inline(always)]
    fn portable(self) -> u32 {
        let Fill(table, z, out) = self;
        out.chunks_mut(BLOCK)
            .fold(z, |z, block| table.fill_block(z, block))
    }

    #[inline(always)]
    fn vector<L: Lanes>(self, lanes: L) -> u32 {
        let Fill(table, mut z, out) = self;
        let (blocks, last) = out.split_at_mut((out.len() - WIDEST) / BLOCK * BLOCK);
        for block in blocks.chunks_exact_mut(BLOCK) {
            z = table.fill_vectors(lanes, z, block);
        }
        table.fill_vectors(lanes, z, last)
    }
}
