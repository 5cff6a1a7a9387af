//! The chi-square and serial tests: Σ(O − E)²/E over equal cells of the unit cube.

use super::tails::Law;
use super::tally::{Allowance, Class, MAX_CELLS, Measure, Tally, decimal};
use crate::Error;
use crate::error::refuse;
use crate::simd::vectorised;

/// The usual least expected count for the chi-square distribution to apply.
const LEAST_EXPECTED: u64 = 5;
/// With very few cells, that rule alone leaves the statistic too coarse in its tails.
const LEAST_TUPLES: u64 = 30;

/// What to multiply a number by, so that the whole part of the product is the number's cell.
///
/// It is a little more than `cells`. The double nearest 0.29 is below 0.29, so that 0.29 × 100
/// comes to 28.999…, but a number on an edge belongs in the cell that starts there.
pub(super) fn scale(cells: u32) -> f64 {
    f64::from(cells) * (1.0 + 2.0 * f64::EPSILON)
}

pub(super) struct Cells {
    dimensions: usize,
    per_axis: u32,
    counts: Vec<u64>,
    /// The start of a tuple that the next piece completes.
    unfinished: Vec<f64>,
}

impl Cells {
    pub fn new(dimensions: u32, per_axis: u32, allowance: &mut Allowance) -> Result<Self, Error> {
        if per_axis < 2 {
            refuse!("it needs at least 2 cells");
        }
        let cells = u64::from(per_axis).saturating_pow(dimensions);
        allowance.take(cells, "cells")?;
        Ok(Self {
            dimensions: dimensions as usize,
            per_axis,
            counts: vec![0; cells as usize],
            unfinished: Vec::new(),
        })
    }

    /// The fewest tuples that can be scored.
    pub fn least_tuples(&self) -> u64 {
        (LEAST_EXPECTED * self.counts.len() as u64).max(LEAST_TUPLES)
    }
}

/// Counts the whole tuples in `uniforms`. Inlined so that a constant `dimensions` unrolls it.
#[inline(always)]
fn count(counts: &mut [u64], per_axis: u32, dimensions: usize, uniforms: &[f64]) {
    // Adding 2⁵² rounds to a whole number and leaves it in the low bits. Unlike `as`, which
    // saturates, that is cheap enough to run in vectors.
    const SHIFT: f64 = (1u64 << 52) as f64;
    const TUPLES: usize = 64;
    let (scale, last) = (scale(per_axis), f64::from(per_axis - 1));
    let cell = |u: &f64| {
        // A number printed as 1 belongs in the last cell.
        let x = if u * scale < last { u * scale } else { last };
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
        let needed = self.least_tuples() * dimensions;
        let law = Law::ChiSquare {
            degrees_of_freedom: cells - 1,
            // Moving a tuple to another cell changes Σ O² by a multiple of 2.
            step: 2.0 / expected,
        };
        Measure::new("X²", statistic, law, n, needed)
    }

    fn classes(&self, n: u64) -> Vec<Class> {
        let per_axis = self.per_axis as usize;
        let edge = |i: usize| decimal(i as f64 / per_axis as f64);
        let class = |(cell, &observed): (usize, &u64)| {
            let axes = (0..self.dimensions as u32).rev();
            let places = axes.map(|axis| cell / per_axis.pow(axis) % per_axis);
            let sides: Vec<_> = places
                .map(|i| format!("[{}, {})", edge(i), edge(i + 1)))
                .collect();
            Class {
                name: sides.join(" × "),
                observed,
                expected: (n / self.dimensions as u64) as f64 / self.counts.len() as f64,
            }
        };
        self.counts.iter().enumerate().map(class).collect()
    }
}
