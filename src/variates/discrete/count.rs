//! The laws of counts, as tables.

use super::steps::Steps;
use crate::variates::elementary::{exp, ln_1p, power_of_two};

/// A table ends where the probabilities fall to this part of the largest.
const NEGLIGIBLE: f64 = power_of_two(-70);

/// Enough for any Poisson or binomial distribution that is accepted.
const MOST_STEPS: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(crate) enum Count {
    Poisson { mean: f64 },
    Binomial { n: f64, p: f64 },
    NegativeBinomial { r: f64, p: f64 },
}

/// x (1 − p). Rounding 1 − p would err the same way at every step of a long table.
fn times_complement(x: f64, p: f64) -> f64 {
    if p < 0.5 { x - x * p } else { x * (1.0 - p) }
}

impl Count {
    /// The least and the greatest count that can occur.
    pub fn ends(self) -> (f64, f64) {
        match self {
            Self::Poisson { mean: 0.0 }
            | Self::Binomial { p: 0.0, .. }
            | Self::NegativeBinomial { p: 1.0, .. } => (0.0, 0.0),
            Self::Binomial { n, p: 1.0 } => (n, n),
            Self::Binomial { n, .. } => (0.0, n),
            _ => (0.0, f64::INFINITY),
        }
    }

    fn mode(self) -> f64 {
        match self {
            Self::Poisson { mean } => mean,
            Self::Binomial { n, p } => (n + 1.0) * p,
            Self::NegativeBinomial { r, p } => (r - 1.0) * (1.0 - p) / p,
        }
        .floor()
    }

    /// P(k + 1) / P(k), as a numerator and a denominator.
    #[inline(always)]
    fn ratio(self, k: f64) -> (f64, f64) {
        match self {
            Self::Poisson { mean } => (mean, k + 1.0),
            Self::Binomial { n, p } => ((n - k) * p, times_complement(k + 1.0, p)),
            Self::NegativeBinomial { r, p } => (times_complement(k + r, p), k + 1.0),
        }
    }

    /// The table of the counts from `first` to `last`, each plus `shift`, unless it is too long.
    ///
    /// It works outwards from the likeliest count, so no truncation is too far in a tail.
    pub fn steps(self, first: f64, last: f64, shift: f64) -> Option<Steps> {
        let peak = self.mode().clamp(first, last);
        let walk = |end: f64, direction: f64| {
            std::iter::successors(Some((peak, 1.0)), move |&(k, weight): &(f64, f64)| {
                let (above, below) = self.ratio(k.min(k + direction));
                let weight = weight
                    * if direction > 0.0 {
                        above / below
                    } else {
                        below / above
                    };
                (k != end && weight > NEGLIGIBLE).then_some((k + direction, weight))
            })
        };
        let mut weights: Vec<_> = walk(first, -1.0).skip(1).take(MOST_STEPS).collect();
        weights.reverse();
        weights.extend(walk(last, 1.0).take(MOST_STEPS - weights.len()));
        if weights.len() == MOST_STEPS {
            return None;
        }
        Steps::weighted(
            weights
                .into_iter()
                .map(|(k, weight)| (k + shift + 0.0, weight)),
        )
    }

    /// The variate, by adding up the probabilities from one end, which suits a small variance.
    /// `None` if `u` is so near a step that the table might say otherwise.
    pub fn count_up(self, u: f64) -> Option<f64> {
        const MARGIN: f64 = 1e-10;
        let mut probability = match self {
            Self::Poisson { mean } => exp(-mean),
            Self::Binomial { n, p } if p > 0.5 => {
                return Some(n - Self::Binomial { n, p: 1.0 - p }.count_up(1.0 - u)?);
            }
            Self::Binomial { n, p } => exp(n * ln_1p(-p)),
            Self::NegativeBinomial { .. } => return None,
        };
        let (mut k, mut left) = (0.0, u);
        while left > probability + MARGIN {
            left -= probability;
            let (above, below) = self.ratio(k);
            probability *= above / below;
            k += 1.0;
        }
        (MARGIN < left && left < probability - MARGIN).then_some(k)
    }
}
