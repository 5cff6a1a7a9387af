//! Gives MRG32k3a's uniforms the form of `lcgrand`'s, which are odd multiples of 2⁻²⁴.

use super::uniform;
use crate::generators::Mrg32k3a;
use crate::generators::families::mrg32k3a::{NORM, fill::SHORTEST_FILL};
use crate::simd::{self, Kernel, Lanes};

/// Each result is the middle of one of this many equal parts of (0, 1).
const CELLS: f64 = (1 << 23) as f64;

#[inline]
fn next(generator: &mut Mrg32k3a) -> f32 {
    narrow(generator.uniform() * CELLS)
}

#[inline]
pub(crate) fn fill(generator: &mut Mrg32k3a, out: &mut [f32]) {
    if out.len() < SHORTEST_FILL {
        out.fill_with(|| next(generator));
    } else {
        fill_in_pieces(generator, out);
    }
}

#[inline(never)]
fn fill_in_pieces(generator: &mut Mrg32k3a, out: &mut [f32]) {
    /// The longest block of MRG32k3a's kernel that still fits the cache beside its results.
    const PIECE: usize = 2048;
    simd::with_scratch(|wide: &mut [f64; PIECE]| {
        for piece in out.chunks_mut(PIECE) {
            let wide = &mut wide[..piece.len()];
            generator.fill_scaled::<{ (NORM * CELLS).to_bits() }>(wide);
            simd::run(Narrow(wide, piece));
        }
    });
}

#[inline(always)]
fn narrow(cells: f64) -> f32 {
    uniform((cells as u32) << 8)
}

/// Takes each uniform times [`CELLS`].
struct Narrow<'a>(&'a [f64], &'a mut [f32]);

impl Kernel for Narrow<'_> {
    type Output = ();

    #[inline(always)]
    fn portable(self) {
        self.1
            .iter_mut()
            .zip(self.0)
            .for_each(|(out, &u)| *out = narrow(u));
    }

    /// A cast to an integer has no vector form, because it must saturate. `floor` has one.
    #[inline(always)]
    fn vector<L: Lanes>(self, _: L) {
        for (out, &u) in self.1.iter_mut().zip(self.0) {
            *out = (u.floor() as f32).mul_add(1.0 / CELLS as f32, 0.5 / CELLS as f32);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_backend_keeps_the_top_bits_of_each_uniform() {
        simd::on_every_backend(|| {
            for length in [1, 11, 12, 512, 513, 2048, 5000] {
                let (mut bulk, mut single) = (Mrg32k3a::DEFAULT, Mrg32k3a::DEFAULT);
                let mut out = vec![0.0; length];
                fill(&mut bulk, &mut out);
                for u in out {
                    assert_eq!(
                        u,
                        ((single.uniform() * 16_777_216.0) as u32 | 1) as f32 / 16_777_216.0
                    );
                }
                assert_eq!(bulk, single);
            }
        });
    }
}
