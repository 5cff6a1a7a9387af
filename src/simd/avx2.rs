//! AVX2 with FMA: four doubles a vector.
//!
//! Every `unsafe` block here needs both, which `self` proves: only [`run`] makes an [`Avx2`].

use std::arch::asm;
use std::arch::x86_64::*;

use super::lanes::NEARLY_ONE;
use super::{Kernel, Lanes};

#[derive(Clone, Copy)]
struct Avx2(());

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.vector(Avx2(()))
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Doubles = __m256d;

    #[inline(always)]
    fn splat(self, value: f64) -> __m256d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_set1_pd(value) }
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m256d {
        // SAFETY: `self` proves the instructions, and the slicing the length.
        unsafe { _mm256_loadu_pd(from[..4].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, v: __m256d, to: &mut [f64]) {
        // SAFETY: `self` proves the instructions, and the slicing the length.
        unsafe { _mm256_storeu_pd(to[..4].as_mut_ptr(), v) }
    }

    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_add_pd(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_mul_pd(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_sub_pd(a, b) }
    }

    #[inline(always)]
    fn mul_add(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_fmadd_pd(a, b, c) }
    }

    #[inline(always)]
    fn lift_negatives(self, v: __m256d, m: __m256d) -> __m256d {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_blendv_pd(v, _mm256_add_pd(v, m), v) }
    }

    #[inline(always)]
    fn pin(self, v: __m256d) -> __m256d {
        #[target_feature(enable = "avx")]
        #[inline]
        fn pin(mut v: __m256d) -> __m256d {
            // SAFETY: it is only a comment.
            unsafe {
                asm!("/* {0} */", inout(ymm_reg) v, options(nomem, nostack, preserves_flags))
            };
            v
        }
        // SAFETY: `self` proves the instructions.
        unsafe { pin(v) }
    }

    #[inline(always)]
    fn load_transposed(self, rows: &[&[f64; 8]; 8]) -> [__m256d; 8] {
        let mut columns = [self.splat(0.0); 8];
        for i in [0, 2, 4, 6] {
            // SAFETY: `self` proves the instructions, and each row has two doubles from `i` on.
            unsafe {
                let even = _mm256_loadu2_m128d(rows[2][i..].as_ptr(), rows[0][i..].as_ptr());
                let odd = _mm256_loadu2_m128d(rows[3][i..].as_ptr(), rows[1][i..].as_ptr());
                columns[i] = _mm256_unpacklo_pd(even, odd);
                columns[i + 1] = _mm256_unpackhi_pd(even, odd);
            }
        }
        columns
    }

    #[inline(always)]
    fn store_transposed(self, rows: &[__m256d; 8], to: &mut [f64], stride: usize) {
        let to = &mut to[..3 * stride + 8];
        for i in [0, 4] {
            let (a, b, c, d) = (rows[i], rows[i + 1], rows[i + 2], rows[i + 3]);
            // SAFETY: `self` proves the instructions.
            unsafe {
                let even = (_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d));
                let odd = (_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d));
                for (j, (ab, cd)) in [(0, even), (1, odd)] {
                    self.store(
                        _mm256_permute2f128_pd::<0x20>(ab, cd),
                        &mut to[j * stride + i..],
                    );
                    self.store(
                        _mm256_permute2f128_pd::<0x31>(ab, cd),
                        &mut to[(j + 2) * stride + i..],
                    );
                }
            }
        }
    }

    #[inline(always)]
    fn store_lcgrand(self, z: u32, low: &[u32], high: &[u32], to: &mut [f32]) {
        // SAFETY: `self` proves the instructions, and the slicing the lengths.
        unsafe {
            let z = _mm256_set1_epi32(z as i32);
            let even = _mm256_mul_epu32(z, _mm256_loadu_si256(low[..8].as_ptr().cast()));
            let odd = _mm256_mul_epu32(z, _mm256_loadu_si256(low[1..9].as_ptr().cast()));
            let carried = _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(even), odd);
            let high = _mm256_mullo_epi32(z, _mm256_loadu_si256(high[..8].as_ptr().cast()));
            let top = _mm256_add_epi32(high, carried);
            let mantissa =
                _mm256_srli_epi32::<9>(_mm256_add_epi32(top, _mm256_srai_epi32::<31>(top)));
            let one_to_two = _mm256_or_ps(_mm256_castsi256_ps(mantissa), _mm256_set1_ps(1.0));
            let uniforms = _mm256_sub_ps(one_to_two, _mm256_set1_ps(NEARLY_ONE));
            _mm256_storeu_ps(to[..8].as_mut_ptr(), uniforms);
        }
    }
}
