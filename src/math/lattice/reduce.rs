//! Basis reduction: Lenstra, Lenstra and Lovász's, with Schnorr and Euchner's deep insertions.

use num_bigint::BigInt;

use super::Vector;

/// A row moves ahead of another when it shortens that orthogonal part to this share of its square.
const IMPROVEMENT: f64 = 0.99;

/// A little over ½, so that rounding cannot flip a coefficient between ½ and −½ for ever.
const SIZE_REDUCED: f64 = 0.51;

/// Up to this dimension, enumeration costs less than the deep insertions that would shorten it.
const SHALLOW_DIMENSIONS: usize = 12;

/// Stops a reduction that rounding has sent in circles. Sound ones take under a tenth of this.
const MAX_STEPS: u32 = 1_000_000;

/// A reduced basis of a full-rank lattice, at first of no dimensions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis {
    rows: Vec<Row>,
}

/// A basis vector with estimates of its Gram–Schmidt figures.
#[derive(Clone, Debug)]
struct Row {
    vector: Vector,
    /// The coefficients on the orthogonal parts of the rows before it.
    mu: Vec<f64>,
    /// The squared length of its own orthogonal part.
    height: f64,
}

#[derive(Clone, Copy)]
enum Insertion {
    /// A row passes its neighbours for as long as each pass is an improvement.
    Adjacent,
    /// A row jumps to the first place that it improves.
    Deep,
}

impl Basis {
    /// Adds a dimension, in which the old vectors are 0 and `vector` is not.
    pub(crate) fn push(&mut self, vector: Vector) {
        for row in &mut self.rows {
            row.vector.push_zero();
        }
        self.append(vector, self.rows.len());
    }

    /// Adds a dimension, in which each old vector gets the coordinate that `lift` gives it, and
    /// the vector (0, …, 0, `step`).
    pub(super) fn lift(&mut self, lift: impl Fn(&[BigInt]) -> BigInt, step: BigInt) {
        for row in &mut self.rows {
            let mut entries = row.vector.exact();
            entries.push(lift(&entries));
            row.vector = entries.into();
        }
        let mut entries = vec![BigInt::ZERO; self.rows.len()];
        entries.push(step);
        self.append(entries.into(), 0);
    }

    /// About the squared length of one short vector: a quick upper bound on the minimum.
    pub(crate) fn short_length_squared(&self) -> f64 {
        self.rows[0].height
    }

    pub(super) fn exact(&self) -> Vec<Vec<BigInt>> {
        self.rows.iter().map(|row| row.vector.exact()).collect()
    }

    /// Adds a row and reduces the basis, whose first `reduced` rows are reduced already.
    fn append(&mut self, vector: Vector, reduced: usize) {
        self.rows.push(Row {
            vector,
            mu: Vec::new(),
            height: 0.0,
        });
        self.reduce(reduced, Insertion::Adjacent);
        if self.rows.len() > SHALLOW_DIMENSIONS {
            self.reduce(1, Insertion::Deep);
        }
    }

    fn reduce(&mut self, mut k: usize, insertion: Insertion) {
        let mut projected = [0.0; super::MAX_DIMENSION];
        for _ in 0..MAX_STEPS {
            let Some((row, before)) = self.rows.get_mut(..=k).and_then(<[_]>::split_last_mut)
            else {
                return;
            };
            if row.shorten(before) {
                continue;
            }
            // What the row's height would be in each place up to its own.
            projected[0] = row.vector.rounded_dot(&row.vector);
            for (j, (mu, earlier)) in row.mu.iter().zip(&*before).enumerate() {
                projected[j + 1] = projected[j] - mu * mu * earlier.height;
            }
            let improves = |&j: &usize| projected[j] < IMPROVEMENT * before[j].height;
            let place = match insertion {
                Insertion::Adjacent => (0..k).rev().take_while(improves).last(),
                Insertion::Deep => (0..k).find(improves),
            }
            .unwrap_or(k);
            row.height = projected[place];
            self.rows[place..=k].rotate_right(1);
            k = place + 1;
        }
    }
}

impl Row {
    /// Computes `mu`, and subtracts the multiples of earlier rows that bring it near zero.
    /// Returns whether that took multiples so large that `mu` must be computed again.
    fn shorten(&mut self, before: &[Row]) -> bool {
        let mut products = [0.0; super::MAX_DIMENSION];
        self.mu.clear();
        for (j, earlier) in before.iter().enumerate() {
            let known: f64 = earlier
                .mu
                .iter()
                .zip(&products[..j])
                .map(|(a, b)| a * b)
                .sum();
            products[j] = self.vector.rounded_dot(&earlier.vector) - known;
            self.mu.push(products[j] / earlier.height);
        }
        let mut stale = false;
        for (j, earlier) in before.iter().enumerate().rev() {
            if self.mu[j].abs() > SIZE_REDUCED {
                let factor = self.mu[j].round();
                self.vector.subtract(factor, &earlier.vector);
                for (mine, theirs) in self.mu[..j].iter_mut().zip(&earlier.mu) {
                    *mine -= factor * theirs;
                }
                self.mu[j] -= factor;
                stale |= factor.abs() > 16.0;
            }
        }
        stale
    }
}
