//! Fills of `lcgrand`. Each number of a block is the block's first Z times a power of the
//! multiplier from a table, so no lane waits for another and there is nothing to set up.

use super::{Kernel, Lanes};
use crate::math::mersenne31;

/// `lcgrand` keeps the top 24 of Z's 31 bits and sets the lowest of those.
pub(super) const KEPT_BITS: i32 = !0x7f;
pub(super) const SET_BIT: i32 = 0x80;
pub(super) const SCALE: f32 = 1.0 / (1u32 << 31) as f32;

const BLOCK: usize = 128;

/// The words in the widest vector.
const WIDEST: usize = 16;

#[inline(always)]
pub(crate) fn uniform(z: u32) -> f32 {
    (z as i32 & KEPT_BITS | SET_BIT) as f32 * SCALE
}

/// 2a, 2a², … modulo 2³¹ − 1, far enough that the last block can take in a leftover part-vector.
#[repr(align(64))]
pub(crate) struct Multipliers([u32; BLOCK + WIDEST]);

impl Multipliers {
    pub(crate) const fn new(a: u32) -> Self {
        let mut doubled = [0; BLOCK + WIDEST];
        let mut i = 0;
        while i < doubled.len() {
            doubled[i] = 2 * mersenne31::pow(a, i as u64 + 1);
            i += 1;
        }
        Self(doubled)
    }

    /// Writes the results that follow the state `z`, and returns the state after them.
    #[inline(always)]
    pub(crate) fn fill(&self, z: u32, out: &mut [f32]) -> u32 {
        if out.len() < WIDEST {
            return self.fill_block(z, out);
        }
        super::run(Fill(self, z, out))
    }

    /// The state `i` + 1 steps after `z`.
    #[inline(always)]
    fn after(&self, z: u32, i: usize) -> u32 {
        mersenne31::mul(z, self.0[i] / 2)
    }

    #[inline(always)]
    fn fill_block(&self, z: u32, out: &mut [f32]) -> u32 {
        let mut last = z;
        for (i, u) in out.iter_mut().enumerate() {
            last = self.after(z, i);
            *u = uniform(last);
        }
        last
    }

    /// `out` holds at least a vector. The last vector ends with it, and may overlap the one before.
    #[inline(always)]
    fn fill_vectors<L: Lanes>(&self, lanes: L, z: u32, out: &mut [f32]) -> u32 {
        let width = 2 * L::WIDTH;
        let last = out.len() - width;
        for (to, from) in out[..last.next_multiple_of(width)]
            .chunks_exact_mut(width)
            .zip(self.0.chunks_exact(width))
        {
            lanes.store_lcgrand(lanes.mersenne_products(z, from), to);
        }
        lanes.store_lcgrand(
            lanes.mersenne_products(z, &self.0[last..]),
            &mut out[last..],
        );
        self.after(z, out.len() - 1)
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
