//! Collecting the points that a picture shows.

use std::collections::HashSet;
use std::ops::Range;

use crate::Result;
use crate::output::progress::Work;
use crate::sample::Sample;

/// Numbers are read this many at a time. That is enough for the bulk kernels, and few enough that a
/// slow generator does little needless work.
const BLOCK: u64 = 4096;

/// The first `count` tuples that lie within `ranges`, among `max_draws` numbers.
pub struct Request {
    pub ranges: Vec<Range<f64>>,
    pub count: u64,
    pub max_draws: u64,
    /// How far apart the tuples start: 1 if they overlap, or the number of streams.
    pub stride: usize,
    /// What to do if the work would take too long.
    pub remedy: &'static str,
}

/// How a search for points ended.
#[derive(Clone, Copy)]
pub struct Found {
    /// How many tuples were in range, counting repeats.
    pub count: u64,
    /// Whether a file ended first.
    pub is_whole_file: bool,
}

impl Request {
    /// The distinct tuples.
    pub fn points<const N: usize>(&self, sample: &mut Sample) -> Result<(Vec<[f64; N]>, Found)> {
        let (mut points, mut seen) = (Vec::new(), HashSet::new());
        let found = self.visit(sample, |point: [f64; N]| {
            if seen.insert(point.map(f64::to_bits)) {
                points.push(point);
            }
        })?;
        Ok((points, found))
    }

    /// How many numbers fall in each of `bins` equal parts of the one range.
    pub fn counts(&self, sample: &mut Sample, bins: usize) -> Result<(Vec<u64>, Found)> {
        let mut counts = vec![0; bins];
        let found = self.visit(sample, |[u]| {
            // A number on an edge, such as 0.29, belongs above it even if its double is just below.
            let place = share(&self.ranges[0], u * (1.0 + 4.0 * f64::EPSILON));
            counts[((place * bins as f64) as usize).min(bins - 1)] += 1;
        })?;
        Ok((counts, found))
    }

    /// Gives each tuple to `keep`.
    pub fn visit<const N: usize>(
        &self,
        sample: &mut Sample,
        mut keep: impl FnMut([f64; N]),
    ) -> Result<Found> {
        let work = Work::new(
            "Plotting",
            (!sample.has_end()).then_some(self.max_draws),
            self.remedy,
        );
        // A number that was printed as 1 belongs in a range that ends at 1.
        let closed =
            |range: &Range<f64>| range.start..if range.end == 1.0 { 2.0 } else { range.end };
        let ranges: Vec<_> = self.ranges.iter().map(closed).collect();
        let (mut numbers, mut read, mut count, mut done) = (Vec::new(), 0, 0, 0);
        let mut is_whole_file = false;
        while read < self.max_draws && count < self.count && !is_whole_file {
            let (carried, wanted) = (numbers.len(), BLOCK.min(self.max_draws - read) as usize);
            sample.read(&mut numbers, wanted)?;
            read += (numbers.len() - carried) as u64;
            is_whole_file = numbers.len() < carried + wanted;
            let tuples = numbers.windows(N).step_by(self.stride);
            let used = tuples.len() * self.stride;
            for tuple in tuples {
                // `&&` would add a branch that the processor cannot predict.
                let within =
                    |(u, range): (&f64, &Range<f64>)| (range.start <= *u) & (*u < range.end);
                if tuple.iter().zip(&ranges).all(within) && count < self.count {
                    keep(std::array::from_fn(|i| tuple[i]));
                    count += 1;
                }
            }
            // What is left starts the first tuple of the next block.
            numbers.drain(..used);
            // The work ends at whichever limit comes first.
            let reached =
                read.max((count as f64 / self.count as f64 * self.max_draws as f64) as u64);
            work.advance(reached - std::mem::replace(&mut done, reached))?;
        }
        match count {
            0 if read < N as u64 => {
                Err(format!("a point takes {N} numbers, and there were only {read}").into())
            }
            0 if is_whole_file => Err(format!(
                "nothing fell in range in the file's {read} numbers; widen --zoom"
            )
            .into()),
            0 => Err(format!(
                "nothing fell in range in {read} draws; widen --zoom or raise --max-draws"
            )
            .into()),
            _ => Ok(Found {
                count,
                is_whole_file,
            }),
        }
    }
}

/// How far along `range` a value lies, from 0 to 1.
pub fn share(range: &Range<f64>, value: f64) -> f64 {
    (value - range.start) / (range.end - range.start)
}
