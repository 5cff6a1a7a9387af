//! Lattices that contain every multiple of a modulus, described by the congruences they satisfy.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::{Basis, dot};

/// A triangular basis of the dual lattice: the h with h · v ≡ 0 for every lattice vector v.
///
/// Row i has i + 1 entries, and the first t rows are a basis for the first t coordinates. The
/// product of their last entries is the number of lattice points in a cube as wide as the modulus.
#[derive(Clone, Debug)]
pub(crate) struct Congruences {
    pub(crate) modulus: BigInt,
    pub(crate) rows: Vec<Vec<BigInt>>,
}

impl Congruences {
    /// For the lattice spanned by `vectors`, each of `dimension` entries, modulo `modulus`.
    pub(crate) fn satisfied_by(vectors: &[Vec<BigInt>], modulus: BigInt, dimension: usize) -> Self {
        let basis = triangular_basis(vectors, &modulus, dimension);
        let rows = (0..dimension).map(|last| {
            let mut row = vec![BigInt::ZERO; last + 1];
            row[last] = &modulus / &basis[last][last];
            for i in (0..last).rev() {
                let rest = dot(&basis[i][i + 1..], &row[i + 1..]);
                row[i] = (-rest).mod_floor(&modulus) / &basis[i][i];
            }
            row
        });
        Self {
            rows: rows.collect(),
            modulus,
        }
    }
}

/// An upper triangular basis, by Euclid's algorithm on each column in turn.
fn triangular_basis(vectors: &[Vec<BigInt>], modulus: &BigInt, n: usize) -> Vec<Vec<BigInt>> {
    let mut basis = vec![vec![BigInt::ZERO; n]; n];
    for (i, row) in basis.iter_mut().enumerate() {
        row[i] = modulus.clone();
    }
    for vector in vectors {
        let mut vector: Vec<_> = vector.iter().map(|x| x.mod_floor(modulus)).collect();
        for (i, row) in basis.iter_mut().enumerate() {
            if vector[i].is_zero() {
                continue;
            }
            let bezout = row[i].extended_gcd(&vector[i]);
            let (p, q) = (&row[i] / &bezout.gcd, &vector[i] / &bezout.gcd);
            for (r, v) in row[i..].iter_mut().zip(&mut vector[i..]) {
                (*r, *v) = (
                    (&bezout.x * &*r + &bezout.y * &*v).mod_floor(modulus),
                    (&p * &*v - &q * &*r).mod_floor(modulus),
                );
            }
        }
    }
    basis
}

/// A reduced basis of the vectors that satisfy the first rows of some [`Congruences`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Solutions(pub(crate) Basis);

impl Solutions {
    /// Adds the dimension that the next row of the congruences governs.
    pub(crate) fn push(&mut self, row: &[BigInt], modulus: &BigInt) {
        let last = &row[row.len() - 1];
        let solve = |vector: &[BigInt]| (-dot(row, vector)).mod_floor(modulus) / last;
        self.0.lift(solve, modulus / last);
    }
}
