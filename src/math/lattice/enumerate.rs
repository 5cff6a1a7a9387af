//! Proving a minimum by visiting every lattice vector that could beat it.
//!
//! The walk fixes a vector's coefficients from the last to the first, and leaves a branch when
//! the part already fixed is too long (Fincke and Pohst; Schnorr and Euchner). It runs in `f64`
//! on lower bounds, so it may visit too much but never too little, and what it finds is measured
//! in integers.
//!
//! Why they are lower bounds: a centre is a sum of under 32 products of a coefficient, at most
//! [`MAX_COEFFICIENT`], and a μ, at most 1 and within three roundings of the truth. Its error is
//! below 36 · 2⁻⁵³ · 2¹⁷ < 2⁻³⁰, and [`SLACK`] is taken off every distance from a centre. What
//! remains is sums of positive terms, with a relative error below 2⁻⁴⁶, and each limit is raised
//! by the share [`SLACK`]. A walk that breaks one of these premises proves nothing and says so.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::orthogonal::Orthogonal;
use super::{Basis, MAX_DIMENSION, dot, to_f64};

const SLACK: f64 = 1.0 / (1 << 24) as f64;
const MAX_COEFFICIENT: f64 = 4096.0;

/// Before a taxicab walk that may not finish, the vectors up to this multiple of the least
/// squared length are tried, since the best is usually among them.
const LIKELY_REACH: f64 = 1.3;

/// The best vector found, with its first non-zero entry positive.
#[derive(Clone, Debug)]
pub(crate) struct Minimum {
    pub(crate) vector: Vec<BigInt>,
    pub(crate) value: BigInt,
    /// False if the work ran out first, which leaves `value` an upper bound.
    pub(crate) proved: bool,
}

impl Minimum {
    fn among(vectors: impl Iterator<Item = Vec<BigInt>>, cost: Cost) -> Self {
        let costed = vectors.map(|vector| Self::unproved(vector, cost));
        costed
            .min_by(|a, b| a.value.cmp(&b.value))
            .expect("a lattice has a dimension")
    }

    fn unproved(mut vector: Vec<BigInt>, cost: Cost) -> Self {
        if vector
            .iter()
            .find(|x| !x.is_zero())
            .is_some_and(Signed::is_negative)
        {
            vector = vector.into_iter().map(|x| -x).collect();
        }
        Self {
            value: cost(&vector),
            vector,
            proved: false,
        }
    }
}

type Cost<'a> = &'a dyn Fn(&[BigInt]) -> BigInt;

/// Finds minima over the non-zero vectors of one lattice.
pub(crate) struct Minimiser {
    basis: Vec<Vec<BigInt>>,
    orthogonal: Orthogonal,
}

impl Minimiser {
    pub(crate) fn new(basis: &Basis) -> Self {
        Self::from_rows(basis.exact())
    }

    pub(super) fn from_rows(basis: Vec<Vec<BigInt>>) -> Self {
        let orthogonal = Orthogonal::new(&basis);
        Self { basis, orthogonal }
    }

    /// The least squared Euclidean length, in at most `steps` steps.
    pub(crate) fn shortest(&self, steps: u64) -> Minimum {
        let cost = |vector: &[BigInt]| dot(vector, vector);
        let start = Minimum::among(self.basis.iter().cloned(), &cost);
        self.walk(start, &cost, Norm::Euclidean, steps)
    }

    /// The least `cost`, in at most twice `steps` steps. The cost of a vector must be that of its
    /// negative, and at least the sum of its absolute entries less one. `hints` are non-zero
    /// lattice vectors to start from.
    pub(crate) fn least_taxicab(&self, cost: Cost, hints: &[Vec<BigInt>], steps: u64) -> Minimum {
        let start = Minimum::among(hints.iter().chain(&self.basis).cloned(), cost);
        let parts = &self.orthogonal.parts(&self.basis);
        let lengths = hints.iter().chain(&self.basis).map(|v| to_f64(&dot(v, v)));
        let likely = LIKELY_REACH * lengths.fold(f64::INFINITY, f64::min);
        [likely, f64::INFINITY]
            .into_iter()
            .fold(start, |best, reach| {
                self.walk(best, cost, Norm::Taxicab { parts, reach }, steps)
            })
    }

    fn walk(&self, best: Minimum, cost: Cost, norm: Norm, steps: u64) -> Minimum {
        let Orthogonal { mu, heights, .. } = &self.orthogonal;
        let mut walk = Walk {
            lattice: self,
            cost,
            norm,
            limit: 0.0,
            taxicab_limit: 0.0,
            best,
            steps,
            coefficients: [0.0; MAX_DIMENSION],
            projections: vec![[0.0; MAX_DIMENSION]; heights.len() + 1],
            projection_error: 0.0,
        };
        walk.set_limits();
        // A vector is at least as long as the orthogonal part of the last row that it uses.
        let rows = heights
            .iter()
            .rposition(|&h| h <= walk.limit)
            .map_or(0, |last| last + 1);
        walk.projection_error = SLACK * heights[..rows].iter().map(|h| h.sqrt()).sum::<f64>();
        let finished = (0..rows)
            .try_for_each(|last| walk.ending_at(last))
            .is_some();
        Minimum {
            proved: finished && mu.iter().flatten().all(|mu| mu.abs() <= 1.0),
            ..walk.best
        }
    }
}

#[derive(Clone, Copy)]
enum Norm<'a> {
    Euclidean,
    /// With the basis's orthogonal parts, and a squared Euclidean length not to look beyond.
    Taxicab {
        parts: &'a [Vec<f64>],
        reach: f64,
    },
}

/// One walk. Its methods return `None` when it has to give up.
struct Walk<'a> {
    lattice: &'a Minimiser,
    cost: Cost<'a>,
    norm: Norm<'a>,
    best: Minimum,
    /// No better vector has a greater squared length than this,
    limit: f64,
    /// nor, in a taxicab walk, a greater sum of absolute entries than this.
    taxicab_limit: f64,
    steps: u64,
    coefficients: [f64; MAX_DIMENSION],
    /// `projections[i]` is the part of the vector that is orthogonal to the rows before i.
    projections: Vec<[f64; MAX_DIMENSION]>,
    /// A bound on the error in each coordinate of a projection.
    projection_error: f64,
}

impl Walk<'_> {
    fn set_limits(&mut self) {
        let value = to_f64(&self.best.value) * (1.0 + SLACK);
        self.taxicab_limit = value;
        self.limit = match self.norm {
            Norm::Euclidean => value,
            Norm::Taxicab { reach, .. } => reach.min(value * value),
        };
    }

    /// Visits the vectors whose last non-zero coefficient is that of row `last`, and is positive.
    fn ending_at(&mut self, last: usize) -> Option<()> {
        let mut coefficient = 1.0;
        while self.try_coefficient(last, last, coefficient, 0.0, 0.0)? {
            coefficient += 1.0;
        }
        Some(())
    }

    /// Tries each coefficient for `row`, outwards from the one that adds least to `length`.
    fn branch(&mut self, row: usize, last: usize, length: f64) -> Option<()> {
        let mu = &self.lattice.orthogonal.mu[row][row + 1..=last];
        let later = mu.iter().zip(&self.coefficients[row + 1..]);
        let centre = -later.map(|(mu, x)| mu * x).sum::<f64>();
        let nearest = (centre + 0.5f64.copysign(centre)) as i32 as f64;
        let side = 1.0f64.copysign(centre - nearest);
        for (mut coefficient, step) in [(nearest, -side), (nearest + side, side)] {
            while self.try_coefficient(row, last, coefficient, centre, length)? {
                coefficient += step;
            }
        }
        Some(())
    }

    /// Explores one coefficient, and returns whether it was within the Euclidean limit.
    #[inline]
    fn try_coefficient(
        &mut self,
        row: usize,
        last: usize,
        coefficient: f64,
        centre: f64,
        length: f64,
    ) -> Option<bool> {
        let offset = coefficient - centre;
        let least = (offset.abs() - SLACK).max(0.0);
        let length = length + least * least * self.lattice.orthogonal.heights[row];
        if length > self.limit {
            return Some(false);
        }
        if coefficient.abs() > MAX_COEFFICIENT {
            return None;
        }
        self.steps = self.steps.checked_sub(1)?;
        self.coefficients[row] = coefficient;
        if self.within_taxicab_limit(row, offset, length) {
            match row {
                0 => self.measure(last),
                _ => self.branch(row - 1, last, length)?,
            }
        }
        Some(true)
    }

    /// For w a projection of v, |w|² = v · w ≤ |v|₁ |w|∞ (Hölder), which bounds |v|₁ from below.
    fn within_taxicab_limit(&mut self, row: usize, offset: f64, length: f64) -> bool {
        let Norm::Taxicab { parts, .. } = self.norm else {
            return true;
        };
        let (own, later) = self.projections.split_at_mut(row + 1);
        let own = &mut own[row][..parts.len()];
        for ((own, later), part) in own.iter_mut().zip(&later[0]).zip(&parts[row]) {
            *own = later + offset * part;
        }
        if row == 0 {
            let sum: f64 = own.iter().map(|x| x.abs() - self.projection_error).sum();
            return sum <= self.taxicab_limit;
        }
        let needed = length / self.taxicab_limit - self.projection_error;
        own.iter().fold(false, |any, x| any | (x.abs() >= needed))
    }

    fn measure(&mut self, last: usize) {
        let basis = &self.lattice.basis;
        let mut vector = vec![BigInt::ZERO; basis.len()];
        for (row, &coefficient) in basis.iter().zip(&self.coefficients[..=last]) {
            if coefficient != 0.0 {
                for (sum, entry) in vector.iter_mut().zip(row) {
                    *sum += entry * coefficient as i32;
                }
            }
        }
        let found = Minimum::unproved(vector, self.cost);
        if found.value < self.best.value {
            self.best = found;
            self.set_limits();
        }
    }
}
