//! The logarithm and the exponential, within 2 units of the last place, and monotone.
//!
//! They have no branch and no table, so the compiler turns a loop over them into vector code. The
//! polynomials are Chebyshev fits. Each function is an exact term plus a small correction, whose
//! rounding errors are less than the step from one argument to the next. That makes it monotone
//! between the places where its range reduction steps, and a test tries all of those.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

use crate::simd::with_scratch;

const ONE: u64 = 1f64.to_bits();
const EXPONENT: u64 = 0x7ff << 52;

/// Adding this to a number below 2⁵¹ rounds it to a whole one, and leaves that in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The first part is so short that its products with an exponent are exact.
const LN_2_PARTS: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];

pub(super) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// Unlike `f64::max` and `f64::min`, these are one instruction each, and they define the sign of 0.
#[inline(always)]
pub(super) fn at_least(x: f64, low: f64) -> f64 {
    if x > low { x } else { low }
}

#[inline(always)]
pub(super) fn at_most(x: f64, high: f64) -> f64 {
    if x < high { x } else { high }
}

/// Runs a function of two stages over `values`, a stage at a time. A whole function is one long
/// chain of steps, and the processor overlaps short chains much better.
#[inline(always)]
pub(super) fn in_two_stages<const N: usize>(
    values: &mut [f64],
    first: impl Fn(f64) -> [f64; N],
    second: impl Fn([f64; N]) -> f64,
) {
    const CHUNK: usize = 128;
    with_scratch(
        #[inline(always)]
        |scratch: &mut [f64; 3 * CHUNK]| {
            for chunk in values.chunks_mut(CHUNK) {
                for (i, &value) in chunk.iter().enumerate().take(CHUNK) {
                    for (part, found) in first(value).into_iter().enumerate() {
                        scratch[part * CHUNK + i] = found;
                    }
                }
                for (i, value) in chunk.iter_mut().enumerate().take(CHUNK) {
                    *value = second(std::array::from_fn(|part| scratch[part * CHUNK + i]));
                }
            }
        },
    );
}

/// ln(a + b), where `a` is 0 or 1, without the error of rounding the sum.
#[inline(always)]
pub(super) fn ln_sum(a: f64, b: f64) -> f64 {
    finish_ln(start_ln(a, b))
}

/// k, f and f / (2 + f), where a + b = 2ᵏ (1 + f), and 1 + f is from √½ to √2.
#[inline(always)]
pub(super) fn start_ln(a: f64, b: f64) -> [f64; 3] {
    let exponent = (a + b)
        .to_bits()
        .wrapping_add(ONE - FRAC_1_SQRT_2.to_bits())
        & EXPONENT;
    let k = f64::from_bits(ROUNDER.to_bits() | exponent >> 52) - (ROUNDER + 1023.0);
    let unscale = f64::from_bits((2 * ONE).wrapping_sub(exponent));
    let f = (a * unscale - 1.0) + b * unscale;
    [k, f, f / (2.0 + f)]
}

#[inline(always)]
pub(super) fn finish_ln([k, f, s]: [f64; 3]) -> f64 {
    // ln(1 + f) = 2 atanh s = 2s + s · rest, and 2s = f − s · f.
    let z = s * s;
    let z2 = z * z;
    let low = (0.666666666666667 + z * 0.39999999999899444)
        + z2 * (0.2857142862600327 + z * 0.22222211130259878);
    let high = (0.18182889455674947 + z * 0.15331710618210773) + z2 * 0.14616585424888623;
    let rest = z * (low + z2 * z2 * high);
    k * LN_2_PARTS[0] + (f - (s * (f - rest) - k * LN_2_PARTS[1]))
}

/// `x` is from 2⁻¹⁰²² to 2¹⁰²².
#[inline(always)]
pub(super) fn ln(x: f64) -> f64 {
    ln_sum(0.0, x)
}

#[inline(always)]
pub(super) fn ln_1p(x: f64) -> f64 {
    ln_sum(1.0, x)
}

/// 2ᵏ and r, where y = k ln 2 + r. It holds `y` to the range in which eʸ is a normal double.
#[inline(always)]
pub(super) fn start_exp(y: f64) -> [f64; 2] {
    let y = at_most(at_least(y, -708.0), 709.0);
    let rounded = y * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let power = f64::from_bits((rounded.to_bits() << 52).wrapping_add(ONE));
    [power, (y - k * LN_2_PARTS[0]) - k * LN_2_PARTS[1]]
}

/// eʳ − 1, for r within ±½ ln 2.
#[inline(always)]
fn small_exp_m1(r: f64) -> f64 {
    let r2 = r * r;
    let r4 = r2 * r2;
    let low = (0.16666666666666669 + r * 0.04166666666662413)
        + r2 * (0.008333333333330062 + r * 0.0013888888917213717);
    let high = (0.00019841269863053618 + r * 2.4801521295954376e-5)
        + r2 * (2.7557268459997064e-6 + r * 2.7620088445409746e-7);
    let cubic = low + r4 * (high + r4 * 2.510038549551032e-8);
    r + r2 * (0.5000000000000001 + r * cubic)
}

#[inline(always)]
pub(super) fn finish_exp([power, r]: [f64; 2]) -> f64 {
    power * (1.0 + small_exp_m1(r))
}

#[inline(always)]
pub(super) fn exp(y: f64) -> f64 {
    finish_exp(start_exp(y))
}

#[inline(always)]
pub(super) fn exp_m1(y: f64) -> f64 {
    let [power, r] = start_exp(y);
    (power - 1.0) + power * small_exp_m1(r)
}

/// 1 / (1 + e⁻ʸ)
#[inline(always)]
pub(super) fn logistic(y: f64) -> f64 {
    1.0 / (1.0 + exp(-y))
}

#[inline(always)]
pub(super) fn sinh(y: f64) -> f64 {
    // The second term is m / (1 + m), written so that each step is monotone.
    let m = exp_m1(y.abs());
    (0.5 * (m + 1.0 / (1.0 + 1.0 / m))).copysign(y)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::LN_2;

    use super::*;

    fn assert_rises_around(x: f64, function: fn(f64) -> f64) {
        let first = (0..40).fold(x, |x, _| x.next_down());
        let neighbours = std::iter::successors(Some(first), |x| Some(x.next_up()));
        assert!(neighbours.take(80).map(function).is_sorted(), "at {x:e}");
    }

    #[test]
    fn they_are_monotone_where_the_range_reduction_steps() {
        for k in -1021..1022 {
            let y = (k as f64 + 0.5) * LN_2;
            assert_rises_around(y, exp);
            assert_rises_around(y, sinh);
            assert_rises_around(FRAC_1_SQRT_2 * power_of_two(k), ln);
        }
        for k in -46..=0 {
            assert_rises_around(FRAC_1_SQRT_2 * power_of_two(k) - 1.0, ln_1p);
        }
    }

    #[test]
    fn they_agree_with_the_systems_and_are_monotone() {
        let assert_near = |ours: f64, theirs: f64, units: u64| {
            assert!(
                ours.to_bits().abs_diff(theirs.to_bits()) <= units,
                "{ours:e} {theirs:e}"
            );
        };
        for i in 1..20_000 {
            let u = (f64::from(i) * FRAC_1_SQRT_2).fract();
            let y = (u - 0.5) * f64::from(1 << (i % 11));
            assert_near(ln(u), u.ln(), 2);
            assert_near(ln_1p(-u * u), (-u * u).ln_1p(), 2);
            assert_near(ln_1p(y * y), (y * y).ln_1p(), 2);
            assert_near(exp(y), y.exp(), 2);
            assert_near(exp_m1(y), y.exp_m1(), 3);
            assert_near(sinh(y), y.sinh(), 4);
            assert_rises_around(u, ln);
            assert_rises_around(-u, ln_1p);
            assert_rises_around(y, exp);
            assert_rises_around(y, sinh);
        }
    }
}
