//! The draws of RngStreams (L'Ecuyer, Simard, Chen and Kelton, 2002): MRG32k3a with antithetic
//! variates, increased precision and integers, and with its state kept in doubles.

use super::fill::SHORTEST_FILL;
use super::{A1, A2, M1, M2, Mrg32k3a, NORM};
use crate::generators::engine::unlikely;
use crate::simd::{self, Kernel};

const TWO_TO_MINUS_24: f64 = 1.0 / (1 << 24) as f64;

/// How a stream turns the generator's results into uniforms.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Mode {
    pub antithetic: bool,
    pub increased_precision: bool,
}

impl Mode {
    /// One uniform from the results that `next` returns.
    #[inline(always)]
    pub(crate) fn uniform(self, mut next: impl FnMut() -> f64) -> f64 {
        match (self.increased_precision, self.antithetic) {
            (false, false) => next(),
            (false, true) => 1.0 - next(),
            (true, false) => {
                let u = next() + next() * TWO_TO_MINUS_24;
                if u < 1.0 { u } else { u - 1.0 }
            }
            (true, true) => {
                let u = (1.0 - next()) + ((1.0 - next()) - 1.0) * TWO_TO_MINUS_24;
                if u < 0.0 { u + 1.0 } else { u }
            }
        }
    }

    #[inline]
    pub(crate) fn fill(self, generator: &mut Mrg32k3a, out: &mut [f64]) {
        if self == Self::default() {
            generator.fill(out);
        } else if out.len() < SHORTEST_FILL {
            out.fill_with(|| self.uniform(|| generator.uniform()));
        } else if self.increased_precision {
            self.fill_from_pairs(generator, out);
        } else {
            // A piece at a time, so that the second pass finds it in the cache.
            for piece in out.chunks_mut(4096) {
                generator.fill(piece);
                simd::run(Reflect(piece));
            }
        }
    }

    #[inline(never)]
    fn fill_from_pairs(self, generator: &mut Mrg32k3a, out: &mut [f64]) {
        let mut pairs = [[0.0; 2]; 256];
        for piece in out.chunks_mut(pairs.len()) {
            let pairs = &mut pairs[..piece.len()];
            generator.fill(pairs.as_flattened_mut());
            simd::run(Join(self, pairs, piece));
        }
    }
}

/// Turns uniforms into their antithetic partners.
struct Reflect<'a>(&'a mut [f64]);

impl Kernel for Reflect<'_> {
    type Output = ();

    #[inline(always)]
    fn portable(self) {
        self.0.iter_mut().for_each(|u| *u = 1.0 - *u);
    }
}

/// Joins pairs of results into uniforms of increased precision.
struct Join<'a>(Mode, &'a [[f64; 2]], &'a mut [f64]);

impl Kernel for Join<'_> {
    type Output = ();

    #[inline(always)]
    fn portable(self) {
        let mode = Mode {
            increased_precision: true,
            ..self.0
        };
        for (u, pair) in self.2.iter_mut().zip(self.1) {
            let mut pair = pair.iter();
            *u = mode.uniform(|| pair.next().copied().unwrap_or_default());
        }
    }
}

/// `RandInt`: the integer from `i` to `j` that the uniform `u` selects.
#[inline(always)]
pub(crate) fn integer(u: f64, i: i32, j: i32) -> i32 {
    let (i, j) = (i64::from(i), i64::from(j));
    let picked = i + ((j - i + 1) as f64 * u) as i64;
    // With increased precision, `u` can round up to 1.
    picked.min(i.max(j)) as i32
}

/// Whether a word's bits are those of a double from 0 to below both moduli. Comparing bits also
/// rejects negatives and NaNs.
#[inline(always)]
pub(crate) fn is_in_range(bits: u64) -> bool {
    bits < (M2 as f64).to_bits()
}

/// One step on a state in doubles, which is quicker than converting to integers and back.
///
/// Returns `None`, and changes nothing, unless the state is plainly sound. The caller then takes the
/// exact route through [`Mrg32k3a::from_doubles`], as it must about once in 50,000 steps anyway.
/// `bits` is the same state, and each of its words must be [in range](is_in_range). Loading the
/// state twice is quicker than moving it between kinds of register.
/// `FUSED` says that the processor has a fused multiply-add and a floor instruction.
#[inline(always)]
pub(crate) fn step_doubles<const FUSED: bool>(state: &mut [f64; 6], bits: [u64; 6]) -> Option<f64> {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let mul_add = |a: f64, b: f64, c: f64| if FUSED { a.mul_add(b, c) } else { a * b + c };
    // Whole products below 2⁵³ are exact. The quotient comes straight from the words, so that it
    // need not wait for their sum; if it is one out, the remainder is out of range.
    let remainder = |a: i64, oldest: f64, b: i64, newer: f64, m: u64| {
        let (a, b, m) = (a as f64, b as f64, m as f64);
        let quotient = if FUSED {
            mul_add(newer, b / m, oldest * (a / m)).floor()
        } else {
            mul_add(newer, b / m, oldest * (a / m) - 0.5) + ROUNDER - ROUNDER
        };
        mul_add(quotient, -m, mul_add(newer, b, oldest * a))
    };
    let [x0, x1, x2, y0, y1, y2] = *state;
    let x = remainder(A1[0], x0, A1[1], x1, M1);
    let y = remainder(A2[0], y0, A2[2], y2, M2);
    // One look at the sum finds a fraction.
    let sum = (x0 + x1) + (x2 + y0) + (y1 + y2);
    let whole = if FUSED {
        sum.floor()
    } else {
        sum + ROUNDER - ROUNDER
    };
    // A new word of 0 may be the sign of a state that is stuck there.
    let is_sound = |word: f64| (1..(M2 as f64).to_bits()).contains(&word.to_bits());
    if whole < sum || !FUSED && whole > sum || !is_sound(x) || !is_sound(y) {
        unlikely();
        return None;
    }
    let [_, x1, x2, _, y1, y2] = bits.map(f64::from_bits);
    *state = [x1, x2, x, y1, y2, y];
    // The comparison need not wait for the difference.
    Some((x - y + std::hint::select_unpredictable(x <= y, M1 as f64, 0.0)) * NORM)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generators::families::mrg32k3a::tests::extreme_seeds;

    #[test]
    fn doubles_step_as_integers_do_or_decline() {
        for step in [step_doubles::<false>, step_doubles::<true>] {
            let mut declined = 0;
            for seed in extreme_seeds() {
                let mut generator = seed.jumped(-5, 0);
                for _ in 0..1000 {
                    let before = generator.doubles();
                    let mut doubles = before;
                    let expected = generator.uniform();
                    let bits = Some(before.map(f64::to_bits))
                        .filter(|bits| bits.iter().all(|&word| is_in_range(word)));
                    match bits.and_then(|bits| step(&mut doubles, bits)) {
                        Some(u) => assert_eq!((u, doubles), (expected, generator.doubles())),
                        None => {
                            assert_eq!(doubles, before);
                            declined += 1;
                        }
                    }
                }
            }
            // Two of the seeds are all zero, and are always declined.
            assert!((2000..2200).contains(&declined), "{declined}");
        }
    }

    #[test]
    fn every_backend_fills_in_every_mode_as_single_draws_do() {
        simd::on_every_backend(|| {
            for (antithetic, increased_precision) in [(true, false), (false, true), (true, true)] {
                let mode = Mode {
                    antithetic,
                    increased_precision,
                };
                for seed in extreme_seeds() {
                    for length in (0..20).chain(255..=260).chain(4095..=4097) {
                        let (mut bulk, mut single) = (seed, seed);
                        let mut out = vec![0.0; length];
                        mode.fill(&mut bulk, &mut out);
                        assert!(out.iter().all(|&u| u == mode.uniform(|| single.uniform())));
                        assert_eq!(bulk, single);
                    }
                }
            }
        });
    }

    #[test]
    fn integers_stay_in_range() {
        assert_eq!(integer(0.0, i32::MIN, i32::MAX), i32::MIN);
        assert_eq!(integer(0.5, i32::MIN, i32::MAX), 0);
        assert_eq!(integer(1.0, i32::MIN, i32::MAX), i32::MAX);
        assert_eq!(integer(1.0, 1, 6), 6);
        assert_eq!(integer(0.99, 6, 1), 3);
    }
}
