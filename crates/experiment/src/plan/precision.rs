//! `--precision`: the rule that decides how many replications are enough.
//!
//! It stops at the first n for which replications 1 to n give narrow enough intervals. Stopping on
//! whichever finish first would favour short runs. Replications are run in batches whose sizes
//! depend only on the figures, so the answer is the same for any number of jobs.

use crate::Result;
use crate::event::{Event, Tell};
use crate::statistics::{Sample, student};

/// Fewer values than this say too little about their own spread.
pub const FEWEST_FOR_PRECISION: u32 = 10;

#[derive(Clone, Copy)]
pub struct Precision {
    /// The largest half-width, as a part of the mean.
    pub part_of_mean: f64,
    pub confidence: f64,
    /// The most replications that may be run.
    pub most: u32,
}

/// What the rule knows of the replications so far.
pub struct Values {
    /// Those that succeeded, in order.
    pub numbers: Vec<u32>,
    /// Each figure's label, and its value in each of them.
    pub figures: Vec<(String, Vec<f64>)>,
}

impl Precision {
    /// A figure that has not varied may count an event that is still to come, so it never meets it.
    pub fn is_met_by(self, sample: &Sample) -> bool {
        let allowed = self.part_of_mean * sample.mean().abs();
        // The first test saves most of the time, since Student's quantile is above the normal one.
        sample.count >= FEWEST_FOR_PRECISION as usize
            && !sample.is_constant()
            && student(self.confidence, usize::MAX) * sample.standard_error() <= allowed
            && sample.half_width(self.confidence) <= allowed
            && (sample.interval(self.confidence).iter())
                .all(|end| (end - sample.mean()).abs() <= allowed)
    }

    /// The number of replications that are needed, or else the most that are allowed.
    ///
    /// `observe(least, last)` gives the values of replications 1 to `last`, once it is known that
    /// `least` are needed.
    pub(crate) fn count(
        self,
        mut observe: impl FnMut(u32, u32) -> Result<Values>,
        tell: Tell,
    ) -> Result<u32> {
        let (mut least, mut last) = (FEWEST_FOR_PRECISION, FEWEST_FOR_PRECISION);
        let (mut has_told_far, mut has_told_constant) = (false, false);
        loop {
            let Values { numbers, figures } = observe(least, last)?;
            let mut samples = vec![Sample::default(); figures.len()];
            for (run, &number) in numbers.iter().enumerate() {
                (samples.iter_mut().zip(&figures))
                    .for_each(|(sample, (_, values))| sample.add(values[run]));
                let is_met = || !samples.is_empty() && samples.iter().all(|it| self.is_met_by(it));
                if number >= least && is_met() {
                    return Ok(number);
                }
            }
            if numbers.is_empty() || last >= self.most {
                return Ok(last);
            }
            // The user is saved a long wait for a figure that may not matter.
            let labels = |is_meant: &dyn Fn(&Sample) -> bool| {
                let meant = samples.iter().zip(&figures).filter(|it| is_meant(it.0));
                Vec::from_iter(meant.map(|(_, (label, _))| label.clone()))
            };
            let (far, constant) = (
                labels(&|it| self.is_out_of_reach(it, last)),
                labels(&Sample::is_constant),
            );
            let is_blind = figures.is_empty() || !constant.is_empty();
            if !far.is_empty() && !std::mem::replace(&mut has_told_far, true) {
                tell(Event::OutOfReach {
                    count: last,
                    labels: far,
                });
            }
            if is_blind && !std::mem::replace(&mut has_told_constant, true) {
                tell(Event::NotVaried {
                    count: last,
                    labels: constant,
                });
            }
            // Batches grow by at least a tenth, so that reading all the output again for each stays cheap.
            let growths = samples.iter().map(|sample| self.growth(sample));
            let least_growth = if is_blind { 2.0 } else { 1.1 };
            let next = f64::from(last) * growths.fold(least_growth, f64::max).min(3.0);
            (least, last) = (last + 1, self.most.min(next.ceil() as u32));
        }
    }

    /// How many times more values the sample needs. A half-width shrinks with the root of the count.
    fn growth(self, sample: &Sample) -> f64 {
        (sample.half_width(self.confidence) / (self.part_of_mean * sample.mean())).powi(2)
    }

    /// Whether a figure that had this sample after `count` replications needs far more than the most.
    fn is_out_of_reach(self, sample: &Sample, count: u32) -> bool {
        /// An estimate from a few replications is rough.
        const MARGIN: f64 = 2.0;
        f64::from(count) * self.growth(sample) > MARGIN * f64::from(self.most)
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

    fn sample_to_precision(part_of_mean: f64, mut draw: impl FnMut() -> f64) -> Sample {
        let precision = Precision {
            part_of_mean,
            confidence: 0.95,
            most: 10_000,
        };
        let mut values = Vec::new();
        let observe = |_, last| {
            values.resize_with(last as usize, &mut draw);
            Ok(Values {
                numbers: (1..=last).collect(),
                figures: vec![(String::new(), values.clone())],
            })
        };
        let count = precision.count(observe, &drop).unwrap();
        Sample::of(values[..count as usize].iter().copied())
    }

    #[test]
    fn it_never_stops_before_every_figure_has_varied() {
        let count = |value: fn(u32) -> f64| {
            let precision = Precision {
                part_of_mean: 0.1,
                confidence: 0.95,
                most: 500,
            };
            let observe = |_, last| {
                Ok(Values {
                    numbers: (1..=last).collect(),
                    figures: vec![
                        (
                            "steady".into(),
                            (1..=last).map(|it| f64::from(100 + it % 2)).collect(),
                        ),
                        ("rare".into(), (1..=last).map(value).collect()),
                    ],
                })
            };
            precision.count(observe, &drop).unwrap()
        };
        assert_eq!([count(|_| 0.0), count(|_| 1.0)], [500, 500]);
        assert_eq!(count(|number| if number == 37 { 1.0 } else { 2.0 }), 37);
        // By SciPy, the exact interval of this share is first narrow enough here.
        assert_eq!(count(|number| if number == 37 { 0.0 } else { 1.0 }), 44);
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
