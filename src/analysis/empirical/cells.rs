//! The chi-square and serial tests: Σ(O − E)²/E over equal cells of the unit cube.

use super::tails::Tails;
use super::{MAX_CELLS, Measure, Tally};
use crate::Error;
use crate::error::refuse;
use crate::simd::vectorised;

/// The usual least expected count for the chi-square distribution to apply.
const LEAST_EXPECTED: u64 = 5;
/// With very few cells, that rule alone leaves the statistic too coarse in its tails.
const LEAST_TUPLES: u64 = 30;

pub(super) struct Cells {
    dimensions: usize,
    per_axis: u32,
    counts: Vec<u64>,
    /// The start of a tuple that the next piece completes.
    unfinished: Vec<f64>,
}

impl Cells {
    pub fn new(dimensions: u32, per_axis: u32, spare_cells: &mut u64) -> Result<Self, Error> {
        if per_axis < 2 {
            refuse!("it needs at least 2 cells");
        }
        let cells = u64::from(per_axis).checked_pow(dimensions);
        let Some(cells) = cells.filter(|cells| cells <= spare_cells) else {
            refuse!("too many cells: the tests may have {MAX_CELLS} in all");
        };
        *spare_cells -= cells;
        Ok(Self {
            dimensions: dimensions as usize,
            per_axis,
            counts: vec![0; cells as usize],
            unfinished: Vec::new(),
        })
    }
}

/// Counts the whole tuples in `uniforms`. Inlined so that a constant `dimensions` unrolls it.
#[inline(always)]
fn count(counts: &mut [u64], per_axis: u32, dimensions: usize, uniforms: &[f64]) {
    // Adding 2⁵² rounds to a whole number and leaves it in the low bits. Unlike `as`, which
    // saturates, that is cheap enough to run in vectors.
    const SHIFT: f64 = (1u64 << 52) as f64;
    const TUPLES: usize = 64;
    let scale = f64::from(per_axis);
    let cell = |u: &f64| {
        // A number printed as 1 belongs in the last cell.
        let x = if u * scale < scale - 1.0 {
            u * scale
        } else {
            scale - 1.0
        };
        let nearest = x + SHIFT;
        (nearest.to_bits() - u64::from(nearest - SHIFT > x)) as u32
    };
    let mut cells = [0; TUPLES * MAX_CELLS.ilog2() as usize];
    for block in uniforms.chunks(TUPLES * dimensions) {
        let cells = &mut cells[..block.len()];
        cells
            .iter_mut()
            .zip(block)
            .for_each(|(slot, u)| *slot = cell(u));
        for tuple in cells.chunks_exact(dimensions) {
            counts[tuple.iter().fold(0, |index, cell| index * per_axis + cell) as usize] += 1;
        }
    }
}

impl Tally for Cells {
    fn feed(&mut self, mut uniforms: &[f64]) {
        let (counts, per_axis, dimensions) = (&mut self.counts, self.per_axis, self.dimensions);
        if !self.unfinished.is_empty() {
            let missing = (dimensions - self.unfinished.len()).min(uniforms.len());
            self.unfinished.extend(&uniforms[..missing]);
            uniforms = &uniforms[missing..];
            if self.unfinished.len() == dimensions {
                count(counts, per_axis, dimensions, &self.unfinished);
                self.unfinished.clear();
            }
        }
        vectorised(
            #[inline(always)]
            || match dimensions {
                1 => count(counts, per_axis, 1, uniforms),
                2 => count(counts, per_axis, 2, uniforms),
                3 => count(counts, per_axis, 3, uniforms),
                4 => count(counts, per_axis, 4, uniforms),
                _ => count(counts, per_axis, dimensions, uniforms),
            },
        );
        self.unfinished
            .extend(uniforms.chunks_exact(dimensions).remainder());
    }

    fn measure(&self, n: u64) -> Measure {
        let (cells, dimensions) = (self.counts.len() as u64, self.dimensions as u64);
        let expected = (n / dimensions) as f64 / cells as f64;
        let misses = self.counts.iter().map(|&count| count as f64 - expected);
        let statistic = misses.map(|miss| miss * miss).sum::<f64>() / expected;
        let needed = (LEAST_EXPECTED * cells).max(LEAST_TUPLES) * dimensions;
        // Moving a tuple to another cell changes Σ O² by a multiple of 2.
        let tails = |x| Tails::chi_square(x, cells - 1, 2.0 / expected);
        Measure {
            degrees_of_freedom: Some(cells - 1),
            ..Measure::new("X²", statistic, n, needed, tails)
        }
    }
}
