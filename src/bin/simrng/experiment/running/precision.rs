//! `--precision`: the rule that decides how many replications are enough.
//!
//! It stops at the first n for which replications 1 to n give narrow enough intervals. Stopping on
//! whichever finish first would favour short runs. Replications are run in batches whose sizes
//! depend only on the figures, so the answer is the same for any number of jobs.

use crate::experiment::figures::findings::Figure;
use crate::experiment::statistics::{Sample, student};

/// Fewer values than this say too little about their own spread.
pub const FEWEST: u32 = 10;

#[derive(Clone, Copy)]
pub struct Target {
    /// The largest half-width, as a part of the mean.
    pub precision: f64,
    pub confidence: f64,
}

#[derive(Debug, PartialEq)]
pub enum Decision {
    StopAt(u32),
    GoOnTo(u32),
}

impl Target {
    pub fn is_met_by(self, sample: &Sample) -> bool {
        let allowed = self.precision * sample.mean().abs();
        // The first test saves most of the time, since Student's quantile is above the normal one.
        sample.count >= FEWEST as usize
            && student(self.confidence, usize::MAX) * sample.standard_error() <= allowed
            && sample.half_width(self.confidence) <= allowed
    }

    /// `figures` come from the replications `numbers`, which are those of 1 to `last` that
    /// succeeded. An earlier call has found that `ruled_out` are too few.
    pub fn decide(
        self,
        figures: &[Figure],
        numbers: &[u32],
        ruled_out: u32,
        last: u32,
    ) -> Decision {
        if figures.is_empty() {
            return Decision::StopAt(last);
        }
        let mut samples = vec![Sample::default(); figures.len()];
        for (run, &number) in numbers.iter().enumerate() {
            (samples.iter_mut().zip(figures))
                .for_each(|(sample, figure)| sample.add(figure.values[run]));
            if number > ruled_out && samples.iter().all(|sample| self.is_met_by(sample)) {
                return Decision::StopAt(number);
            }
        }
        // A half-width shrinks with the root of the count. Batches grow by at least a tenth, so
        // that reading all the output again for each stays cheap.
        let growth = |sample: &Sample| {
            (sample.half_width(self.confidence) / (self.precision * sample.mean())).powi(2)
        };
        let growth = samples.iter().map(growth).fold(1.1, f64::max).min(3.0);
        Decision::GoOnTo((f64::from(last) * growth).ceil() as u32)
    }
}
