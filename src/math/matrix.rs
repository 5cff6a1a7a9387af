//! Square matrices over ℤₘ. Nothing here divides by an entry, so m need not be prime.

use super::modular::Modulus;
use super::polynomial::Polynomial;

/// A k × k matrix B of residues, k ≥ 1.
///
/// By the Cayley–Hamilton theorem Bⁿ = r(B), where r is the remainder of xⁿ modulo B's
/// characteristic polynomial. So a power, the inverse (n = −1) included, is
/// `b.characteristic_polynomial().x_pow(n)` handed to [`Self::apply`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    modulus: Modulus,
    rows: Vec<Vec<u64>>,
}

impl Matrix {
    /// Panics unless the rows make a square: check a user's matrix first.
    pub(crate) fn new(modulus: Modulus, rows: Vec<Vec<u64>>) -> Self {
        let square = !rows.is_empty() && rows.iter().all(|row| row.len() == rows.len());
        assert!(square, "a matrix is square");
        Self { modulus, rows }
    }

    pub(crate) fn rows(&self) -> &[Vec<u64>] {
        &self.rows
    }

    /// Bv. A shorter v is multiplied by the top left corner of its own size.
    pub(crate) fn times(&self, v: &[u64]) -> Vec<u64> {
        let rows = self.rows[..v.len()].iter();
        rows.map(|row| self.modulus.dot(row, v)).collect()
    }

    /// r(B)v, for the polynomial r with these coefficients, lowest power first.
    pub(crate) fn apply(&self, r: &[u64], v: &[u64]) -> Vec<u64> {
        r.iter().rev().fold(vec![0; v.len()], |sum, &coefficient| {
            let terms = self.times(&sum).into_iter().zip(v);
            terms
                .map(|(sum, &v)| self.modulus.mul_add(coefficient, v, sum))
                .collect()
        })
    }

    /// det(xI − B), by Berkowitz's method, which grows the top left corner a row at a time.
    pub(crate) fn characteristic_polynomial(&self) -> Polynomial {
        let m = self.modulus;
        let mut corner = vec![1]; // Highest power first.
        for (size, row) in self.rows.iter().enumerate() {
            let mut column: Vec<u64> = self.rows[..size].iter().map(|row| row[size]).collect();
            let mut factor = vec![1, m.neg(row[size])];
            for _ in 0..size {
                factor.push(m.neg(m.dot(row, &column)));
                column = self.times(&column);
            }
            corner = (0..factor.len())
                .map(|i| m.dot(&corner, factor[..=i].iter().rev()))
                .collect();
        }
        let recurrence: Vec<u64> = corner[1..].iter().map(|&c| m.neg(c)).collect();
        Polynomial::from_recurrence(m, &recurrence)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::modular::tests::{any_modulus, seeded};
    use num_bigint::BigInt;
    use proptest::prelude::*;

    #[test]
    fn characteristic_polynomial_matches_a_worked_case() {
        // Trace 16, principal minors summing to −12, determinant −3.
        let m = Modulus::new(1000);
        let b = Matrix::new(m, vec![vec![1, 2, 3], vec![4, 5, 6], vec![7, 8, 10]]);
        assert_eq!(b.characteristic_polynomial().recurrence(), [16, 12, 997]);
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn powers_equal_steps_and_go_back(
            m in any_modulus(), words: [[u64; 6]; 7], k in 1..=6usize, n in 1..100u32,
        ) {
            let row = |words: &[u64; 6]| words[..k].iter().map(|&w| m.reduce(w)).collect();
            let b = Matrix::new(m, words[..k].iter().map(row).collect());
            let start: Vec<u64> = row(&words[6]);
            let end = (0..n).fold(start.clone(), |v, _| b.times(&v));
            let f = b.characteristic_polynomial();
            prop_assert_eq!(&b.apply(&f.x_pow(&n.into()).unwrap(), &start), &end);
            if let Some(back) = f.x_pow(&-BigInt::from(n)) {
                prop_assert_eq!(b.apply(&back, &end), start);
            }
        }
    }
}
