//! The vector operations that kernels are written in.

/// 1 − 2⁻²⁴
pub(super) const NEARLY_ONE: f32 = 1.0 - 1.0 / (1 << 24) as f32;

/// One instruction set. Holding a value proves that the processor has it, so the methods are safe.
///
/// Loads and stores use the start of their slice, at any alignment, and panic if it is too short.
pub(crate) trait Lanes: Copy {
    /// The doubles in a vector: 4 or 8. A vector holds twice as many words.
    const WIDTH: usize;

    type Doubles: Copy;

    fn splat(self, value: f64) -> Self::Doubles;
    fn load(self, from: &[f64]) -> Self::Doubles;
    fn store(self, v: Self::Doubles, to: &mut [f64]);
    fn add(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn mul(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;
    fn sub(self, a: Self::Doubles, b: Self::Doubles) -> Self::Doubles;

    /// a · b + c, rounded once.
    fn mul_add(self, a: Self::Doubles, b: Self::Doubles, c: Self::Doubles) -> Self::Doubles;

    /// `v`, plus `m` in the lanes where `v` is negative. No lane is −0, or below −`m`.
    fn lift_negatives(self, v: Self::Doubles, m: Self::Doubles) -> Self::Doubles;

    /// `v`, computed by this point. Left alone, the compiler saves registers by running independent
    /// chains of steps one after the other, and then each step waits for the last.
    fn pin(self, v: Self::Doubles) -> Self::Doubles;

    /// Eight vectors, in which lane j of vector i is `rows[j][i]`. It reads [`Self::WIDTH`] rows.
    fn load_transposed(self, rows: &[&[f64; 8]; 8]) -> [Self::Doubles; 8];

    /// Writes lane j of `rows[i]` to `to[j * stride + i]`.
    fn store_transposed(self, rows: &[Self::Doubles; 8], to: &mut [f64], stride: usize);

    /// Writes `lcgrand`'s results for the states z · a, one for each word of a vector, given the
    /// halves of each a as a binary fraction. `lcgrand/fill.rs` explains the method.
    /// `low` needs one word more than a vector.
    fn store_lcgrand(self, z: u32, low: &[u32], high: &[u32], to: &mut [f32]);
}
