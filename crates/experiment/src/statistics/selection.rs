//! The subset selection of Nelson, Swann, Goldsman and Song, "Simple procedures for selecting the
//! best simulated system when the number of alternatives is large", Operations Research 49 (2001).
//!
//! It allows common random numbers. Testing the design with the best mean against the others would
//! be biased, since that design was chosen for looking good.

use super::sample::{Sample, student};

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Lowest,
    Highest,
}

pub struct Ranked {
    pub name: String,
    pub sample: Sample,
    /// How much worse its mean is than the leader's.
    pub gap: f64,
    /// The largest gap that chance can explain.
    pub margin: f64,
    /// Whether no design is shown to be better.
    pub is_contender: bool,
    /// About how many replications would part a contender from the leader, if its gap is real. It is
    /// infinite if there is no gap.
    pub needed: Option<f64>,
}

/// Student's quantile that makes one design's comparisons with all the others hold together.
pub fn quantile(designs: usize, count: usize, confidence: f64) -> f64 {
    student(1.0 - 2.0 * (1.0 - confidence) / (designs - 1) as f64, count)
}

/// Takes two or more designs, each with its values in the same replications. The leader comes first.
pub fn select(designs: Vec<(String, Vec<f64>)>, aim: Aim, confidence: f64) -> Vec<Ranked> {
    let sign = if aim == Aim::Lowest { 1.0 } else { -1.0 };
    let (size, count) = (designs.len(), designs[0].1.len());
    let t = quantile(size, count, confidence);
    let with_sample =
        |(name, values): (String, Vec<f64>)| (name, Sample::of(values.iter().copied()), values);
    let mut designs = Vec::from_iter(designs.into_iter().map(with_sample));
    designs.sort_by(|a, b| (sign * a.1.mean()).total_cmp(&(sign * b.1.mean())));
    let are_shares = designs.iter().all(|it| it.1.is_share());
    let gap = |own: usize, other: usize| {
        let pairs = designs[own].2.iter().zip(&designs[other].2);
        Sample::of(pairs.map(|(own, other)| sign * (own - other)))
    };
    let is_shown = |gap: Sample| gap.mean() > t * gap.standard_error();
    let rank = |own: usize| {
        let (name, sample, _) = &designs[own];
        let to_leader = gap(own, 0);
        let is_contender = !(0..own).any(|other| is_shown(gap(own, other)));
        let needed = || {
            let spread = to_leader.standard_deviation() / to_leader.mean();
            let needed = |count: f64| (quantile(size, count as usize, confidence) * spread).powi(2);
            // The quantile falls a little as the count grows.
            let rough = needed(count as f64);
            match to_leader.mean() > 0.0 {
                true => needed(rough.max(count as f64))
                    .ceil()
                    .max(count as f64 + 1.0),
                false => f64::INFINITY,
            }
        };
        Ranked {
            name: name.clone(),
            sample: sample.share_if(are_shares),
            gap: to_leader.mean().max(0.0),
            margin: t * to_leader.standard_error(),
            is_contender,
            needed: (is_contender && own > 0).then(needed),
        }
    };
    (0..size).map(rank).collect()
}

#[cfg(test)]
mod tests {
    use simrng::generators::Generator;

    use super::*;

    #[test]
    fn the_quantile_is_the_published_one() {
        assert!((quantile(16, 30, 0.95) - 2.922458).abs() < 1e-6);
    }

    #[test]
    fn a_design_is_dropped_if_any_other_beats_it() {
        // The leader is too noisy to beat anything, but b beats c in every replication.
        let designs = [
            ("c", [6.0, 7.1, 8.0]),
            ("a", [-9.0, 4.0, 17.0]),
            ("b", [5.0, 6.0, 7.0]),
        ];
        for (aim, sign) in [(Aim::Lowest, 1.0), (Aim::Highest, -1.0)] {
            let designs =
                designs.map(|(name, values)| (name.into(), values.map(|it| sign * it).into()));
            let ranked = select(designs.into(), aim, 0.95);
            let fates = Vec::from_iter(ranked.iter().map(|it| (it.name.as_str(), it.is_contender)));
            assert_eq!(fates, [("a", true), ("b", true), ("c", false)]);
            // 4.302653 · 12 / √3, and (1.96 · 12 / 2)² is 138.
            assert!(ranked[1].gap == 2.0 && (ranked[1].margin - 29.80965).abs() < 1e-4);
            assert!((138.0..143.0).contains(&ranked[1].needed.unwrap()));
        }
    }

    /// The hardest case is that all the others are as good as the best.
    #[test]
    fn the_best_of_16_designs_is_kept_as_often_as_is_said() {
        const TRIALS: usize = 1000;
        let mut generator: Generator = "mrg32k3a".parse().unwrap();
        let mut normal = || {
            (-2.0 * generator.uniform().ln()).sqrt()
                * (std::f64::consts::TAU * generator.uniform()).cos()
        };
        for (step, shared, most_kept) in [(0.0, 0.0, 16.0), (0.0, 5.0, 16.0), (0.5, 5.0, 4.0)] {
            let (mut held, mut kept) = (0, 0);
            for _ in 0..TRIALS {
                let common = Vec::from_iter((0..30).map(|_| shared * normal()));
                let designs = (0..16).map(|design| {
                    let noise = 1.0 + f64::from(design % 3) / 4.0;
                    let values = common
                        .iter()
                        .map(|it| it + step * f64::from(design) + noise * normal());
                    (design.to_string(), values.collect())
                });
                let mut ranked = select(designs.collect(), Aim::Lowest, 0.95);
                ranked.retain(|it| it.is_contender);
                held += usize::from(ranked.iter().any(|it| it.name == "0"));
                kept += ranked.len();
            }
            let kept = kept as f64 / TRIALS as f64;
            println!("step {step}, shared {shared}: held {held} of {TRIALS}, and kept {kept}");
            assert!(held >= 950 && kept <= most_kept, "{held} {kept}");
        }
    }
}
