//! AVX-512: eight doubles a vector.
//!
//! Every `unsafe` block here needs AVX-512, which `self` proves: only [`run`] makes an [`Avx512`].

use std::arch::asm;
use std::arch::x86_64::*;

use super::lanes::NEARLY_ONE;
use super::{Kernel, Lanes};

/// Shuffles that take the even or the odd quarters of two vectors.
const EVEN: i32 = 0b10_00_10_00;
const ODD: i32 = 0b11_01_11_01;

#[derive(Clone, Copy)]
struct Avx512(());

pub(super) fn is_supported() -> bool {
    super::avx2::is_supported()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.vector(Avx512(()))
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    type Doubles = __m512d;

    #[inline(always)]
    fn splat(self, value: f64) -> __m512d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_set1_pd(value) }
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m512d {
        // SAFETY: `self` proves the instructions, and the slicing the length.
        unsafe { _mm512_loadu_pd(from[..8].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, v: __m512d, to: &mut [f64]) {
        // SAFETY: `self` proves the instructions, and the slicing the length.
        unsafe { _mm512_storeu_pd(to[..8].as_mut_ptr(), v) }
    }

    #[inline(always)]
    fn add(self, a: __m512d, b: __m512d) -> __m512d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_add_pd(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: __m512d, b: __m512d) -> __m512d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mul_pd(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m512d, b: __m512d) -> __m512d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_sub_pd(a, b) }
    }

    #[inline(always)]
    fn mul_add(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_fmadd_pd(a, b, c) }
    }

    #[inline(always)]
    fn lift_negatives(self, v: __m512d, m: __m512d) -> __m512d {
        // SAFETY: `self` proves the instructions.
        unsafe {
            // As unsigned bits, a negative is larger than any positive.
            let lifted = _mm512_castpd_si512(_mm512_add_pd(v, m));
            _mm512_castsi512_pd(_mm512_min_epu64(_mm512_castpd_si512(v), lifted))
        }
    }

    #[inline(always)]
    fn pin(self, v: __m512d) -> __m512d {
        #[target_feature(enable = "avx512f")]
        #[inline]
        fn pin(mut v: __m512d) -> __m512d {
            // SAFETY: it is only a comment.
            unsafe {
                asm!("/* {0} */", inout(zmm_reg) v, options(nomem, nostack, preserves_flags))
            };
            v
        }
        // SAFETY: `self` proves the instructions.
        unsafe { pin(v) }
    }

    #[inline(always)]
    fn load_transposed(self, rows: &[&[f64; 8]; 8]) -> [__m512d; 8] {
        let mut columns = [self.splat(0.0); 8];
        for half in [0, 4] {
            let mut joined = [self.splat(0.0); 4];
            // SAFETY: `self` proves the instructions, and each row has four doubles from `half` on.
            unsafe {
                for (i, j) in [(0, 0), (1, 1), (2, 4), (3, 5)] {
                    let low = _mm512_castpd256_pd512(_mm256_loadu_pd(rows[j][half..].as_ptr()));
                    let high = _mm256_loadu_pd(rows[j + 2][half..].as_ptr());
                    joined[i] = _mm512_insertf64x4::<1>(low, high);
                }
                let [a, b, c, d] = joined;
                let even = (_mm512_unpacklo_pd(a, b), _mm512_unpacklo_pd(c, d));
                let odd = (_mm512_unpackhi_pd(a, b), _mm512_unpackhi_pd(c, d));
                for (i, (front, back)) in [(half, even), (half + 1, odd)] {
                    columns[i] = _mm512_shuffle_f64x2::<EVEN>(front, back);
                    columns[i + 2] = _mm512_shuffle_f64x2::<ODD>(front, back);
                }
            }
        }
        columns
    }

    #[inline(always)]
    fn store_transposed(self, rows: &[__m512d; 8], to: &mut [f64], stride: usize) {
        let to = &mut to[..7 * stride + 8];
        let (mut pairs, mut fours) = (*rows, *rows);
        // SAFETY: `self` proves the instructions.
        unsafe {
            for i in [0, 2, 4, 6] {
                pairs[i] = _mm512_unpacklo_pd(rows[i], rows[i + 1]);
                pairs[i + 1] = _mm512_unpackhi_pd(rows[i], rows[i + 1]);
            }
            for i in [0, 1, 4, 5] {
                fours[i] = _mm512_shuffle_f64x2::<EVEN>(pairs[i], pairs[i + 2]);
                fours[i + 2] = _mm512_shuffle_f64x2::<ODD>(pairs[i], pairs[i + 2]);
            }
            for j in 0..4 {
                let (low, high) = (fours[j], fours[j + 4]);
                self.store(
                    _mm512_shuffle_f64x2::<EVEN>(low, high),
                    &mut to[j * stride..],
                );
                self.store(
                    _mm512_shuffle_f64x2::<ODD>(low, high),
                    &mut to[(j + 4) * stride..],
                );
            }
        }
    }

    #[inline(always)]
    fn store_lcgrand(self, z: u32, low: &[u32], high: &[u32], to: &mut [f32]) {
        // SAFETY: `self` proves the instructions, and the slicing the lengths.
        unsafe {
            let z = _mm512_set1_epi32(z as i32);
            let even = _mm512_mul_epu32(z, _mm512_loadu_si512(low[..16].as_ptr().cast()));
            let odd = _mm512_mul_epu32(z, _mm512_loadu_si512(low[1..17].as_ptr().cast()));
            let carried = _mm512_mask_shuffle_epi32::<0xf5>(odd, 0x5555, even);
            let high = _mm512_mullo_epi32(z, _mm512_loadu_si512(high[..16].as_ptr().cast()));
            let top = _mm512_add_epi32(high, carried);
            let mantissa =
                _mm512_srli_epi32::<9>(_mm512_add_epi32(top, _mm512_srai_epi32::<31>(top)));
            let one_to_two = _mm512_or_ps(_mm512_castsi512_ps(mantissa), _mm512_set1_ps(1.0));
            let uniforms = _mm512_sub_ps(one_to_two, _mm512_set1_ps(NEARLY_ONE));
            _mm512_storeu_ps(to[..16].as_mut_ptr(), uniforms);
        }
    }
}
