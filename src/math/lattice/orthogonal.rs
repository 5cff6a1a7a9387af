//! Gram–Schmidt orthogonalisation in integers, rounded only at the end.

use num_bigint::BigInt;

use super::{dot, to_f64};

/// The Gram–Schmidt figures of a basis b₀, b₁, …, whose orthogonal parts are b₀*, b₁*, ….
/// Each is within three roundings of its true value, however ill-conditioned the basis is.
pub(super) struct Orthogonal {
    /// `mu[j][i]`, for i > j, is the coefficient of bⱼ* in bᵢ.
    pub(super) mu: Vec<Vec<f64>>,
    /// The squared length of each bᵢ*.
    pub(super) heights: Vec<f64>,
    /// `minors[i]` is the Gram determinant of the first i vectors.
    minors: Vec<BigInt>,
    /// `scaled_mu[i][j]` is `mu[j][i]` times `minors[j + 1]`, which is an integer.
    scaled_mu: Vec<Vec<BigInt>>,
}

impl Orthogonal {
    pub(super) fn new(basis: &[Vec<BigInt>]) -> Self {
        let n = basis.len();
        let mut this = Self {
            mu: vec![vec![0.0; n]; n],
            heights: Vec::new(),
            minors: vec![1.into()],
            scaled_mu: Vec::new(),
        };
        for (i, vector) in basis.iter().enumerate() {
            this.scaled_mu.push(Vec::new());
            for (j, earlier) in basis[..i].iter().enumerate() {
                let scaled = this.project(dot(vector, earlier), j, &this.scaled_mu[i]);
                this.mu[j][i] = ratio(&scaled, &this.minors[j + 1]);
                this.scaled_mu[i].push(scaled);
            }
            let minor = this.project(dot(vector, vector), i, &this.scaled_mu[i]);
            this.heights.push(ratio(&minor, &this.minors[i]));
            this.minors.push(minor);
        }
        this
    }

    /// The vectors bᵢ* themselves.
    pub(super) fn parts(&self, basis: &[Vec<BigInt>]) -> Vec<Vec<f64>> {
        let mut parts = vec![Vec::new(); basis.len()];
        for axis in 0..basis.len() {
            let mut scaled = Vec::new();
            for (i, vector) in basis.iter().enumerate() {
                scaled.push(self.project(vector[axis].clone(), i, &scaled));
                parts[i].push(ratio(&scaled[i], &self.minors[i]));
            }
        }
        parts
    }

    /// Turns v · bᵢ into `minors[i]` v · bᵢ*, given the same for every index before i.
    /// Each division is exact (Bareiss).
    fn project(&self, mut product: BigInt, i: usize, earlier: &[BigInt]) -> BigInt {
        for (j, (mu, earlier)) in self.scaled_mu[i].iter().zip(earlier).enumerate() {
            product *= &self.minors[j + 1];
            product -= mu * earlier;
            product /= &self.minors[j];
        }
        product
    }
}

/// The quotient of two integers that may each be too large for an `f64`.
fn ratio(numerator: &BigInt, denominator: &BigInt) -> f64 {
    match numerator
        .bits()
        .max(denominator.bits())
        .saturating_sub(1000)
    {
        0 => to_f64(numerator) / to_f64(denominator),
        excess => to_f64(&(numerator >> excess)) / to_f64(&(denominator >> excess)),
    }
}
