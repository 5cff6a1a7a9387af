//! NEON: four doubles a vector, in a pair of registers.
//!
//! Every `unsafe` block here needs NEON, which every aarch64 processor has.

use std::arch::aarch64::*;

use super::lanes::NEARLY_ONE;
use super::{Kernel, Lanes};

#[derive(Clone, Copy)]
struct Neon;

type Pair = [float64x2_t; 2];

#[inline(never)]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.vector(Neon)
}

impl Lanes for Neon {
    const WIDTH: usize = 4;
    type Doubles = Pair;

    #[inline(always)]
    fn splat(self, value: f64) -> Pair {
        // SAFETY: NEON is always present.
        unsafe { [vdupq_n_f64(value); 2] }
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> Pair {
        // SAFETY: NEON is always present, and the slicing proves the length.
        unsafe {
            [
                vld1q_f64(from[..2].as_ptr()),
                vld1q_f64(from[2..4].as_ptr()),
            ]
        }
    }

    #[inline(always)]
    fn store(self, v: Pair, to: &mut [f64]) {
        // SAFETY: NEON is always present, and the slicing proves the length.
        unsafe { vst1q_f64_x2(to[..4].as_mut_ptr(), float64x2x2_t(v[0], v[1])) }
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: NEON is always present.
        unsafe { [vaddq_f64(a[0], b[0]), vaddq_f64(a[1], b[1])] }
    }

    #[inline(always)]
    fn mul(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: NEON is always present.
        unsafe { [vmulq_f64(a[0], b[0]), vmulq_f64(a[1], b[1])] }
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: NEON is always present.
        unsafe { [vsubq_f64(a[0], b[0]), vsubq_f64(a[1], b[1])] }
    }

    #[inline(always)]
    fn mul_add(self, a: Pair, b: Pair, c: Pair) -> Pair {
        // SAFETY: NEON is always present.
        unsafe { [vfmaq_f64(c[0], a[0], b[0]), vfmaq_f64(c[1], a[1], b[1])] }
    }

    #[inline(always)]
    fn lift_negatives(self, v: Pair, m: Pair) -> Pair {
        // SAFETY: NEON is always present.
        [0, 1].map(|i| unsafe { vbslq_f64(vcltzq_f64(v[i]), vaddq_f64(v[i], m[i]), v[i]) })
    }

    /// A pair is two chains already.
    #[inline(always)]
    fn pin(self, v: Pair) -> Pair {
        v
    }

    #[inline(always)]
    fn load_transposed(self, rows: &[&[f64; 8]; 8]) -> [Pair; 8] {
        let mut columns = [self.splat(0.0); 8];
        for i in [0, 2, 4, 6] {
            // SAFETY: NEON is always present, and each row has two doubles from `i` on.
            unsafe {
                let [a, b, c, d] = [0, 1, 2, 3].map(|j| vld1q_f64(rows[j][i..].as_ptr()));
                columns[i] = [vzip1q_f64(a, b), vzip1q_f64(c, d)];
                columns[i + 1] = [vzip2q_f64(a, b), vzip2q_f64(c, d)];
            }
        }
        columns
    }

    #[inline(always)]
    fn store_transposed(self, rows: &[Pair; 8], to: &mut [f64], stride: usize) {
        for (i, half) in [(0, 0), (4, 0), (0, 1), (4, 1)] {
            let [a, b, c, d] = [0, 1, 2, 3].map(|k| rows[i + k][half]);
            // SAFETY: NEON is always present.
            let (even, odd) = unsafe {
                (
                    [vzip1q_f64(a, b), vzip1q_f64(c, d)],
                    [vzip2q_f64(a, b), vzip2q_f64(c, d)],
                )
            };
            self.store(even, &mut to[2 * half * stride + i..]);
            self.store(odd, &mut to[(2 * half + 1) * stride + i..]);
        }
    }

    #[inline(always)]
    fn store_lcgrand(self, z: u32, low: &[u32], high: &[u32], to: &mut [f32]) {
        for i in [0, 4] {
            // SAFETY: NEON is always present, and the slicing proves the lengths.
            unsafe {
                let low = vld1q_u32(low[i..i + 4].as_ptr());
                let first = vreinterpretq_u32_u64(vmull_n_u32(vget_low_u32(low), z));
                let second = vreinterpretq_u32_u64(vmull_high_n_u32(low, z));
                let top = vmlaq_n_u32(
                    vuzp2q_u32(first, second),
                    vld1q_u32(high[i..i + 4].as_ptr()),
                    z,
                );
                let doubled = vsubq_u32(top, vshrq_n_u32::<31>(top));
                let one_to_two = vsriq_n_u32::<9>(vdupq_n_u32(1f32.to_bits()), doubled);
                let uniforms =
                    vsubq_f32(vreinterpretq_f32_u32(one_to_two), vdupq_n_f32(NEARLY_ONE));
                vst1q_f32(to[i..i + 4].as_mut_ptr(), uniforms);
            }
        }
    }
}
