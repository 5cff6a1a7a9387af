//! `--precision`: the rule that decides how many replications are enough.
//!
//! It stops at the first n for which replications 1 to n give narrow enough intervals. Stopping on
//! whichever finish first would favour short runs. Replications are run in batches whose sizes
//! depend only on the figures, so the answer is the same for any number of jobs.

use crate::statistics::{Sample, student};
use figures::Figure;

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

    /// How many times more values the sample needs. A half-width shrinks with the root of the count.
    fn growth(self, sample: &Sample) -> f64 {
        (sample.half_width(self.confidence) / (self.precision * sample.mean())).powi(2)
    }

    /// Whether a figure that had this sample after `count` replications needs far more than `most`.
    pub fn is_out_of_reach(self, sample: &Sample, count: u32, most: u32) -> bool {
        /// An estimate from a few replications is rough.
        const MARGIN: f64 = 2.0;
        f64::from(count) * self.growth(sample) > MARGIN * f64::from(most)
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
        // Batches grow by at least a tenth, so that reading all the output again for each stays cheap.
        let growth = |sample| self.growth(sample);
        let growth = samples.iter().map(growth).fold(1.1, f64::max).min(3.0);
        Decision::GoOnTo((f64::from(last) * growth).ceil() as u32)
    }
}

#[cfg(test)]
mod tests {
    use simrng::generators::Generator;

    use super::*;

    type Model = fn(&mut Generator) -> f64;

    const TRIALS: u32 = 4000;

    /// Two figures whose true mean is 1: one nearly normal, and one exponential, which is skewed.
    const MODELS: [(&str, Model); 2] = [
        ("bell-shaped", |generator| {
            (0..6).map(|_| generator.uniform()).sum::<f64>() / 3.0
        }),
        ("exponential", |generator| -generator.uniform().ln()),
    ];

    fn sample_to_precision(precision: f64, mut draw: impl FnMut() -> f64) -> Sample {
        let target = Target {
            precision,
            confidence: 0.95,
        };
        let mut figures = [Figure {
            label: String::new(),
            source: String::new(),
            unit: String::new(),
            values: Vec::new(),
        }];
        let (mut ruled_out, mut last) = (FEWEST - 1, FEWEST);
        loop {
            figures[0].values.resize_with(last as usize, &mut draw);
            match target.decide(&figures, &Vec::from_iter(1..=last), ruled_out, last) {
                Decision::StopAt(count) => {
                    return Sample::of(figures[0].values[..count as usize].iter().copied());
                }
                Decision::GoOnTo(next) => (ruled_out, last) = (last, next),
            }
        }
    }

    /// With `--nocapture`, this prints the table in `docs/experiments.md`.
    #[test]
    fn coverage_is_near_the_confidence() {
        let mut generator: Generator = "mrg32k3a".parse().unwrap();
        // Each rule is a count or a precision, with the least coverage for each model.
        for (rule, least) in [
            (10.0, [0.94, 0.885]),
            (30.0, [0.94, 0.91]),
            (0.1, [0.92, 0.935]),
            (0.05, [0.92, 0.935]),
        ] {
            for ((name, model), least) in MODELS.into_iter().zip(least) {
                let (mut held, mut replications) = (0, 0);
                for _ in 0..TRIALS {
                    let sample = match rule < 1.0 {
                        true => sample_to_precision(rule, || model(&mut generator)),
                        false => Sample::of((0..rule as u32).map(|_| model(&mut generator))),
                    };
                    held += u32::from((sample.mean() - 1.0).abs() <= sample.half_width(0.95));
                    replications += sample.count;
                }
                let coverage = f64::from(held) / f64::from(TRIALS);
                println!(
                    "{rule} {name}: {coverage}, in {} replications",
                    replications / TRIALS as usize
                );
                assert!(
                    (least..0.96).contains(&coverage),
                    "{rule} {name}: {coverage}"
                );
            }
        }
    }
}
