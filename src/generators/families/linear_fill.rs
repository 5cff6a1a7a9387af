//! Fills of linear recurrences modulo 2³¹ − 1 and 2ᵏ.
//!
//! Every number of a block is a fixed linear function of the state before the block, so with
//! those functions in a table no lane waits for another.

use crate::math::mersenne31::{self, P};
use crate::simd::Kernel;

/// Long enough to hide the wait for the next state, and short enough to set up quickly.
pub(crate) const BLOCK: usize = 128;

/// Shorter fills are quicker one number at a time.
pub(crate) const SHORTEST_FILL: usize = 16;

/// A number costs a product for each word of the state, so longer recurrences gain nothing.
pub(crate) const HIGHEST_ORDER: usize = 32;

/// `u`, or the largest double below 1 if `u` has rounded to 1.
#[inline(always)]
pub(crate) fn below_one(u: f64) -> f64 {
    const LARGEST: f64 = 1f64.next_down();
    if u < LARGEST { u } else { LARGEST }
}

/// A constant held as the sum of two doubles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor(pub f64, pub f64);

impl Factor {
    /// Gives the double nearest z/(2³¹ − 1). In binary that is z's 31 bits repeated, which never
    /// comes close enough to a rounding boundary for three repeats to round otherwise.
    pub(crate) const MERSENNE31: Self = {
        let repeat = 1.0 / (1u64 << 31) as f64;
        Self(repeat, repeat * repeat * (1.0 + repeat))
    };

    #[inline(always)]
    pub(crate) fn times(self, z: f64) -> f64 {
        z * self.0 + z * self.1
    }
}

/// One coefficient for each number of a block. Words are widened to save doing so in the loop.
#[derive(Clone, Debug)]
#[repr(align(64))]
struct Row([u64; BLOCK]);

impl Row {
    fn new(mut next: impl FnMut() -> u64) -> Self {
        Self(std::array::from_fn(|_| next()))
    }
}

/// The table of a recurrence modulo 2³¹ − 1.
#[derive(Clone, Debug)]
pub(crate) struct Mersenne31Table {
    constants: Row,
    /// A row for each word of the state.
    coefficients: Vec<Row>,
    factor: Factor,
}

impl Mersenne31Table {
    /// `sequence` gives the numbers that follow a state of `order` words. U is Z times `factor`.
    pub(crate) fn new<Next: FnMut() -> u64>(
        order: usize,
        factor: Factor,
        sequence: impl Fn(Vec<u64>) -> Next,
    ) -> Self {
        let constants = Row::new(sequence(vec![0; order]));
        let row = |word| {
            let mut next = sequence((0..order).map(|i| u64::from(i == word)).collect());
            Row(constants
                .0
                .map(|c| (next() + u64::from(P) - c) % u64::from(P)))
        };
        let coefficients = (0..order).map(row).collect();
        Self {
            constants,
            coefficients,
            factor,
        }
    }

    /// Writes the uniforms that follow `state`, oldest word first, and moves it past them.
    pub(crate) fn fill(&self, state: &mut [u64], out: &mut [f64]) {
        crate::simd::run(Mersenne31Fill(self, state, out));
    }
}

struct Mersenne31Fill<'a>(&'a Mersenne31Table, &'a mut [u64], &'a mut [f64]);

impl Kernel for Mersenne31Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn portable(self) {
        let Self(table, state, out) = self;
        let mut sums = Row([0; BLOCK]);
        let (blocks, rest) = out.as_chunks_mut::<BLOCK>();
        for block in blocks {
            table.fill_block(state, &mut sums, block);
        }
        table.fill_block(state, &mut sums, rest);
    }
}

impl Mersenne31Table {
    #[inline(always)]
    fn fill_block(&self, state: &mut [u64], sums: &mut Row, out: &mut [f64]) {
        // Each sum stays below 2 P. The casts let the compiler use 32-bit multiplications.
        let add = |sum: u64, a: u64, z: u64| {
            mersenne31::fold(sum + u64::from(a as u32) * u64::from(z as u32))
        };
        let residue = |sum: u64| (sum + ((sum + 1) >> 31)) & u64::from(P);
        let (sums, factor) = (&mut sums.0[..out.len()], self.factor);

        let first = self.constants.0.iter().zip(&self.coefficients[0].0);
        let oldest = state[0];
        for (sum, (&c, &a)) in sums.iter_mut().zip(first) {
            *sum = add(c, a, oldest);
        }
        for (row, &z) in self.coefficients.iter().zip(&*state).skip(1) {
            for (sum, &a) in sums.iter_mut().zip(&row.0) {
                *sum = add(*sum, a, z);
            }
        }
        for i in 0..state.len() {
            let word = i + sums.len();
            state[i] = match word.checked_sub(state.len()) {
                Some(new) => residue(sums[new]),
                None => state[word],
            };
        }
        for (u, &sum) in out.iter_mut().zip(&*sums) {
            *u = factor.times(small_to_double(residue(sum)));
        }
    }
}

/// Converts z < 2⁵² by operations that every instruction set has in vector form.
#[inline(always)]
fn small_to_double(z: u64) -> f64 {
    const OFFSET: f64 = (1u64 << 52) as f64;
    f64::from_bits(OFFSET.to_bits() | z) - OFFSET
}

/// The table of Z ← (aZ + c) mod 2ᵏ, shifted to the top of 32 or 64 bits so that wrapping reduces it.
#[derive(Clone, Debug)]
pub(crate) struct PowerOfTwoTable {
    multipliers: Row,
    increments: Row,
    shift: u32,
    /// 32 bits are enough, and before AVX-512 they multiply and convert much faster.
    is_narrow: bool,
}

impl PowerOfTwoTable {
    pub(crate) fn new(k: u32, a: u64, c: u64) -> Self {
        let (shift, is_narrow) = (k.next_multiple_of(32) - k, k <= 32);
        let row = |mut z: u64, c: u64| {
            Row::new(move || {
                z = z.wrapping_mul(a).wrapping_add(c);
                z << shift
            })
        };
        Self {
            multipliers: row(1, 0),
            increments: row(0, c),
            shift,
            is_narrow,
        }
    }

    /// Writes the uniforms that follow `z`, and returns the state after them.
    pub(crate) fn fill(&self, z: u64, out: &mut [f64]) -> u64 {
        crate::simd::run(PowerOfTwoFill(self, z, out))
    }

    #[inline(always)]
    fn fill_block(&self, z: u64, out: &mut [f64]) -> u64 {
        let rows = self.multipliers.0.iter().zip(&self.increments.0);
        let narrow = |a: u64, c: u64| {
            (u64::from(a as u32) * u64::from(z as u32)).wrapping_add(c) & u64::from(u32::MAX)
        };
        let wide = |a: u64, c: u64| a.wrapping_mul(z).wrapping_add(c);
        let Some(last) = out.len().checked_sub(1) else {
            return z;
        };
        let (a, c) = (self.multipliers.0[last], self.increments.0[last]);
        if self.is_narrow {
            for (u, (&a, &c)) in out.iter_mut().zip(rows) {
                *u = small_to_double(narrow(a, c)) * (1.0 / (1u64 << 32) as f64);
            }
            return narrow(a, c) >> self.shift;
        }
        for (u, (&a, &c)) in out.iter_mut().zip(rows) {
            *u = below_one(wide(a, c) as f64 * (1.0 / (1u128 << 64) as f64));
        }
        wide(a, c) >> self.shift
    }
}

struct PowerOfTwoFill<'a>(&'a PowerOfTwoTable, u64, &'a mut [f64]);

impl Kernel for PowerOfTwoFill<'_> {
    type Output = u64;

    #[inline(always)]
    fn portable(self) -> u64 {
        let Self(table, mut z, out) = self;
        let (blocks, rest) = out.as_chunks_mut::<BLOCK>();
        for block in blocks {
            z = table.fill_block(z, block);
        }
        table.fill_block(z, rest)
    }
}
