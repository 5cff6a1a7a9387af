//! The vector operations that kernels are written in.

/// One instruction set. Holding a value proves that the processor has it, so the methods are safe.
///
/// Loads and stores use the start of their slice, at any alignment, and panic if it is too short.
pub(crate) trait Lanes: Copy {
    /// The doubles in a vector: 4 or 8. A vector holds twice as many words.
    const WIDTH: usize;

    type Doubles: Copy;
    type Words: Copy;

    fn splat(self, value: f64) -> Self::Doubles;
    fn load(self, from: &[f64]) -> Self::Doubles;
    fn store(self, v: Self::Doubles, to: &mut [f64]);
    fn sub(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn mul(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;

    /// a · b + c, rounded once.
    fn mul_add(self, a: Self::Doubles, b: Self::Doubles, c: Self::Doubles) -> Self::Doubles;

    /// `v`, plus `m` in the lanes where `v` ≤ 0.
    fn lift_to_positive(self, v: Self::Doubles, m: Self::Doubles) -> Self::Doubles;

    /// Writes lane j of `rows[i]` to `to[j * stride + i]`.
    fn store_transposed(self, rows: &[Self::Doubles; 8], to: &mut [f64], stride: usize);

    /// z · a mod 2³¹ − 1 in each lane, given 2a. Both z and a are below the modulus.
    fn mersenne_products(self, z: u32, doubled: &[u32]) -> Self::Words;

    /// Writes [`lcgrand::uniform`](super::lcgrand::uniform) of each word.
    fn store_lcgrand(self, z: Self::Words, to: &mut [f32]);
}
