//! Drawing the numbers that a picture shows.

use std::collections::HashSet;
use std::ops::Range;

use simrng::generators::Generator;

use crate::Result;
use crate::output::progress;

/// Draws at a time: enough for the bulk kernels, and not so many as to keep a slow generator long.
const BLOCK: u64 = 4096;

/// The first `count` overlapping tuples that lie within `ranges`, among `max_draws` numbers.
pub struct Request {
    pub ranges: Vec<Range<f64>>,
    pub count: u64,
    pub max_draws: u64,
}

impl Request {
    /// The distinct tuples, and how many there were with repeats.
    pub fn points<const N: usize>(&self, generator: Generator) -> Result<(Vec<[f64; N]>, u64)> {
        let (mut points, mut seen) = (Vec::new(), HashSet::new());
        let found = self.visit(generator, |point: [f64; N]| {
            if seen.insert(point.map(f64::to_bits)) {
                points.push(point);
            }
        })?;
        Ok((points, found))
    }

    /// How many numbers fall in each of `bins` equal parts of the one range.
    pub fn counts(&self, generator: Generator, bins: usize) -> Result<Vec<u64>> {
        let mut counts = vec![0; bins];
        self.visit(generator, |[u]| {
            let bin = (share(&self.ranges[0], u) * bins as f64) as usize;
            counts[bin.min(bins - 1)] += 1;
        })?;
        Ok(counts)
    }

    fn visit<const N: usize>(
        &self,
        mut generator: Generator,
        mut keep: impl FnMut([f64; N]),
    ) -> Result<u64> {
        let bar = progress::bar("Drawing", self.max_draws);
        let (mut numbers, mut drawn, mut found) = (Vec::new(), 0, 0);
        while drawn < self.max_draws && found < self.count {
            // The last tuples of one block run on into the next.
            numbers.drain(..numbers.len().saturating_sub(N - 1));
            let (carried, fresh) = (numbers.len(), BLOCK.min(self.max_draws - drawn));
            numbers.resize(carried + fresh as usize, 0.0);
            generator.fill(&mut numbers[carried..]);
            drawn += fresh;
            for tuple in numbers.windows(N) {
                // Not `&&`, whose first branch would be a coin toss.
                let within =
                    |(u, range): (&f64, &Range<f64>)| (range.start <= *u) & (*u < range.end);
                if tuple.iter().zip(&self.ranges).all(within) && found < self.count {
                    keep(std::array::from_fn(|i| tuple[i]));
                    found += 1;
                }
            }
            // The work ends at whichever limit comes first.
            let by_points = found as f64 / self.count as f64 * self.max_draws as f64;
            bar.set_position(drawn.max(by_points as u64));
        }
        if found == 0 {
            let advice = "widen --zoom or raise --max-draws";
            return Err(format!("nothing fell in range in {drawn} draws; {advice}").into());
        }
        Ok(found)
    }
}

/// How far along `range` a value lies, from 0 to 1.
pub fn share(range: &Range<f64>, value: f64) -> f64 {
    (value - range.start) / (range.end - range.start)
}
