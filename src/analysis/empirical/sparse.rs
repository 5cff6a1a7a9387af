//! Birthday spacings and collisions: the tests that have far more cells than points.
//!
//! Both follow L'Ecuyer and Simard's TestU01. From `minstd`'s default seed, 8192 pairs in
//! (2¹⁸)² cells repeat 18 spacings where 2 are expected.

use super::cells::scale;
use super::tails::Law;
use super::tally::{Allowance, Measure, Tally};
use crate::Error;
use crate::error::refuse;

/// With fewer points than this, the count is too far from Poisson's law.
const LEAST_POINTS: u64 = 100;

/// What a test counts. Each event is rare, so the count follows Poisson's law.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// Two spacings between neighbouring points are equal.
    RepeatedSpacing,
    /// A point falls in a cell that is already taken.
    Collision,
}

impl Event {
    /// The expected count for this many points in this many cells.
    pub fn mean(self, points: u64, cells: f64) -> f64 {
        let n = points as f64;
        match self {
            Self::RepeatedSpacing => n.powi(3) / (4.0 * cells),
            // The exact formula below would lose its digits here, and two terms of its series do not.
            Self::Collision if n < 1e-5 * cells => {
                n * (n - 1.0) / (2.0 * cells) * (1.0 - (n - 2.0) / (3.0 * cells))
            }
            Self::Collision => n + cells * (n * (-1.0 / cells).ln_1p()).exp_m1(),
        }
    }

    /// The most points for which the count in this many cells is still close to Poisson's law.
    pub fn most_points(self, cells: f64) -> u64 {
        match self {
            // The true mean is below n³/4k by a share of about 2n²/9k. Here that comes to a fifth
            // of a standard deviation.
            Self::RepeatedSpacing => (3.24 * cells.powi(3)).powf(1.0 / 7.0) as u64,
            // The true variance is below the mean by a share of about 4n/3k.
            Self::Collision => (cells / 16.0) as u64,
        }
    }
}

pub(super) struct Sparse {
    event: Event,
    points: u64,
    dimensions: u32,
    per_axis: u32,
    cells: u128,
    /// The cell of each point, as a number whose digits are the cells along each axis.
    taken: Vec<u64>,
    /// The first digits of the next point's cell, and how many there are.
    unfinished: (u64, u32),
}

impl Sparse {
    pub fn new(
        event: Event,
        points: u64,
        dimensions: u32,
        per_axis: u32,
        allowance: &mut Allowance,
    ) -> Result<Self, Error> {
        if dimensions == 0 || per_axis < 2 {
            refuse!("it needs at least 1 dimension and 2 cells");
        }
        let cells = u128::from(per_axis).saturating_pow(dimensions);
        if cells > 1 << 64 {
            refuse!("too many cells: this test may have 2^64 in all");
        }
        allowance.take(points, "points")?;
        Ok(Self {
            event,
            points,
            dimensions,
            per_axis,
            cells,
            taken: Vec::with_capacity(points as usize),
            unfinished: (0, 0),
        })
    }

    fn count(&self) -> usize {
        let mut values = self.taken.clone();
        values.sort_unstable();
        if let (Event::RepeatedSpacing, Some(&last)) = (self.event, values.last()) {
            // The cells form a circle, so the first spacing starts at the last point.
            let mut previous = last.wrapping_sub(self.cells as u64);
            for value in &mut values {
                (*value, previous) = (value.wrapping_sub(previous), *value);
            }
            values.sort_unstable();
        }
        values.windows(2).filter(|pair| pair[0] == pair[1]).count()
    }
}

impl Tally for Sparse {
    fn feed(&mut self, uniforms: &[f64]) {
        let (mut cell, mut digits) = self.unfinished;
        let missing = (self.points - self.taken.len() as u64) * u64::from(self.dimensions);
        let scale = scale(self.per_axis);
        for u in uniforms.iter().take((missing - u64::from(digits)) as usize) {
            let digit = ((u * scale) as u32).min(self.per_axis - 1);
            cell = cell * u64::from(self.per_axis) + u64::from(digit);
            digits += 1;
            if digits == self.dimensions {
                self.taken.push(cell);
                (cell, digits) = (0, 0);
            }
        }
        self.unfinished = (cell, digits);
    }

    fn measure(&self, n: u64) -> Measure {
        let cells = self.cells as f64;
        let mean = self.event.mean(self.points.max(2), cells);
        let needed = self.points.max(LEAST_POINTS) * u64::from(self.dimensions);
        let mut measure = Measure::new("Y", self.count() as f64, Law::Poisson { mean }, n, needed);
        let most = self.event.most_points(cells);
        if most < LEAST_POINTS {
            measure.withhold("needs more cells".into());
        } else if self.points > most {
            measure.withhold(format!("needs more cells, or at most {most} points"));
        } else if self.points < LEAST_POINTS {
            measure.withhold(format!("needs {LEAST_POINTS} points"));
        }
        measure
    }
}
