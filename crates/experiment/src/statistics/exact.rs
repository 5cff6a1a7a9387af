//! Exact intervals for shares and percentiles. They rest on the binomial distribution alone.

use statrs::function::factorial::ln_binomial;

/// How often something happened, with Clopper and Pearson's interval for its chance.
pub struct Share {
    pub count: usize,
    pub share: f64,
    pub low: f64,
    pub high: f64,
}

impl Share {
    pub fn new(count: usize, total: usize, confidence: f64) -> Self {
        let tail = (1.0 - confidence) / 2.0;
        // The chance at which so few successes as `count` become as rare as the tail.
        let highest = |count: usize| {
            let (mut low, mut high) = (count as f64 / total as f64, 1.0);
            while high - low > 1e-15 {
                let middle = (low + high) / 2.0;
                *(if at_most(count, total, middle) > tail {
                    &mut low
                } else {
                    &mut high
                }) = middle;
            }
            high
        };
        Self {
            count,
            share: count as f64 / total as f64,
            low: 1.0 - highest(total - count),
            high: highest(count),
        }
    }

    /// The share of the values that exceed `limit`. NaN stands for a missing value.
    pub fn above(values: &[f64], limit: f64, confidence: f64) -> Self {
        let known = values.iter().filter(|it| !it.is_nan());
        Self::new(
            known.clone().filter(|&&it| it > limit).count(),
            known.count(),
            confidence,
        )
    }
}

/// A percentile of some values, between two others. An end is NaN if there are too few values for it.
pub struct Percentile {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Percentile {
    /// `percent` lies between 0 and 100. NaN stands for a missing value.
    pub fn of(values: &[f64], percent: f64, confidence: f64) -> Self {
        let mut sorted = Vec::from_iter(values.iter().copied().filter(|it| !it.is_nan()));
        sorted.sort_by(f64::total_cmp);
        let (total, tail) = (sorted.len(), (1.0 - confidence) / 2.0);
        let ranks = Vec::from_iter(0..total);
        // The rank, from 1, of the last value that is so seldom above the percentile.
        let lowest = |part| ranks.partition_point(|&below| at_most(below, total, part) <= tail);
        let ranked = |rank: usize| {
            sorted
                .get(rank.wrapping_sub(1))
                .copied()
                .unwrap_or(f64::NAN)
        };
        let part = percent / 100.0;
        Self {
            value: ranked((part * total as f64 - 1e-9).ceil().max(1.0) as usize),
            low: ranked(lowest(part)),
            high: ranked(total + 1 - lowest(1.0 - part)),
        }
    }

    /// The fewest values that give both ends.
    pub fn needed(percent: f64, confidence: f64) -> f64 {
        let part = percent.max(100.0 - percent) / 100.0;
        (((1.0 - confidence) / 2.0).ln() / part.ln()).ceil()
    }
}

/// The chance of at most `count` successes in `total` trials.
fn at_most(count: usize, total: usize, chance: f64) -> f64 {
    if count >= total {
        return 1.0;
    }
    // The terms of the tail that is summed fall from the first, so few are needed.
    let tail = |count: usize, chance: f64, other: f64| {
        let first = ln_binomial(total as u64, count as u64)
            + if count > 0 {
                count as f64 * chance.ln()
            } else {
                0.0
            }
            + (total - count) as f64 * other.ln();
        let (mut term, mut sum) = (first.exp(), 0.0);
        for successes in (0..=count).rev() {
            sum += term;
            term *= successes as f64 * other / ((total - successes + 1) as f64 * chance);
            if term <= 1e-17 * sum {
                break;
            }
        }
        sum
    };
    match count as f64 <= total as f64 * chance {
        true => tail(count, chance, 1.0 - chance),
        false => 1.0 - tail(total - count - 1, 1.0 - chance, chance),
    }
}

#[cfg(test)]
mod tests {
    use simrng::generators::Generator;

    use super::*;

    #[test]
    fn the_interval_of_a_share_is_scipys() {
        // scipy.stats.binomtest(count, total).proportion_ci(confidence)
        for (count, total, confidence, low, high) in [
            (0, 10, 0.95, 0.0, 0.30849710781876294),
            (3, 100, 0.95, 0.006229971538306227, 0.08517605297428028),
            (10, 10, 0.95, 0.6915028921812371, 1.0),
            (1, 2, 0.5, 0.13397459621556138, 0.8660254037844386),
            (17, 40, 0.999, 0.18887177405793304, 0.6886248265541599),
            (
                400000,
                1000000,
                0.99,
                0.39873808479035083,
                0.4012628670525822,
            ),
        ] {
            let share = Share::new(count, total, confidence);
            for (found, expected) in [(share.low, low), (share.high, high)] {
                let error: f64 = found - expected;
                assert!(
                    error.abs() <= 1e-7 * expected,
                    "{count} of {total}: {found}"
                );
            }
        }
    }

    #[test]
    fn a_percentile_lies_between_the_published_ranks() {
        let of = |total: u32, percent| {
            let values = Vec::from_iter((1..=total).rev().map(f64::from).chain([f64::NAN]));
            let Percentile { value, low, high } = Percentile::of(&values, percent, 0.95);
            format!("{low} {value} {high}")
        };
        assert_eq!(of(100, 95.0), "90 95 100");
        assert_eq!(of(100, 50.0), "40 50 61");
        assert_eq!(of(100, 7.0), "2 7 13");
        assert_eq!(of(0, 50.0), "NaN NaN NaN");
        assert_eq!(Percentile::needed(95.0, 0.95), 72.0);
        assert!(of(71, 95.0).ends_with("NaN") && of(72, 95.0).ends_with("72"));
        assert!(of(71, 5.0).starts_with("NaN") && of(72, 5.0).starts_with("1 "));
    }

    #[test]
    fn both_intervals_cover_as_often_as_they_say() {
        const TRIALS: usize = 2000;
        let mut generator: Generator = "mrg32k3a".parse().unwrap();
        for (total, chance) in [(30, 0.03), (30, 0.5), (100, 0.05), (200, 0.9)] {
            let (mut shares, mut percentiles) = (0, 0);
            for _ in 0..TRIALS {
                // An exponential value exceeds this with just that chance.
                let limit = -f64::ln(chance);
                let values = Vec::from_iter((0..total).map(|_| -generator.uniform().ln()));
                let share = Share::above(&values, limit, 0.95);
                shares += usize::from((share.low..=share.high).contains(&chance));
                let found = Percentile::of(&values, 100.0 * (1.0 - chance), 0.95);
                percentiles += usize::from(!(found.low > limit || found.high < limit));
            }
            println!("{chance} in {total}: {shares} and {percentiles} of {TRIALS}");
            for held in [shares, percentiles] {
                assert!((1885..1995).contains(&held), "{chance} in {total}: {held}");
            }
        }
    }
}
