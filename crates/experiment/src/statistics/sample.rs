//! Means and Student intervals.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

use super::exact::Share;

/// The count, mean and spread of some values, kept by Welford's method, which loses no digits
/// when the values are large and close together.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    pub count: usize,
    mean: f64,
    /// The sum of the squared distances from the mean.
    squares: f64,
    /// Whether the figure takes values other than 0 and 1.
    is_measure: bool,
}

impl Sample {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut sample = Self::default();
        values.into_iter().for_each(|value| sample.add(value));
        sample
    }

    /// NaN stands for a missing value, and is not counted.
    pub fn add(&mut self, value: f64) {
        if !value.is_nan() {
            self.count += 1;
            self.is_measure |= value != 0.0 && value != 1.0;
            let step = value - self.mean;
            self.mean += step / self.count as f64;
            self.squares += step * (value - self.mean);
        }
    }

    /// NaN if there are no values.
    pub fn mean(&self) -> f64 {
        if self.count == 0 { f64::NAN } else { self.mean }
    }

    /// NaN if there are fewer than two values, and so are the measures below.
    pub fn variance(&self) -> f64 {
        if self.count < 2 {
            f64::NAN
        } else {
            self.squares / (self.count - 1) as f64
        }
    }

    /// Whether there are values, and they are all the same.
    pub fn is_constant(&self) -> bool {
        self.count > 0 && self.squares == 0.0
    }

    pub fn standard_deviation(&self) -> f64 {
        self.variance().sqrt()
    }

    pub fn standard_error(&self) -> f64 {
        (self.variance() / self.count as f64).sqrt()
    }

    pub fn half_width(&self, confidence: f64) -> f64 {
        student(confidence, self.count) * self.standard_error()
    }

    /// Whether the values only say if something happened, so that their mean estimates its chance.
    pub fn is_share(&self) -> bool {
        self.count > 0 && !self.is_measure
    }

    /// Takes the sample for a measure, unless its figure is a share elsewhere too.
    pub fn share_if(mut self, is_share: bool) -> Self {
        self.is_measure |= !is_share;
        self
    }

    /// The two ends. They are exact for a share, and otherwise Student's.
    pub fn interval(&self, confidence: f64) -> [f64; 2] {
        if self.is_share() && self.count > 1 {
            let ones = (self.mean * self.count as f64).round() as usize;
            let Share { low, high, .. } = Share::new(ones, self.count, confidence);
            return [low, high];
        }
        let half_width = self.half_width(confidence);
        [self.mean() - half_width, self.mean() + half_width]
    }
}

/// The number of standard errors on each side of the mean of `count` values, in an interval with
/// this confidence.
pub fn student(confidence: f64, count: usize) -> f64 {
    let tail = (1.0 - confidence) / 2.0;
    let freedom = count as f64 - 1.0;
    // The library's inverse loses digits at both ends.
    if count == 2 {
        return 1.0 / (std::f64::consts::PI * tail).tan();
    } else if count > 5000 {
        // Abramowitz and Stegun, 26.7.5.
        let z = -Normal::standard().inverse_cdf(tail);
        let terms = [
            (z.powi(3) + z) / 4.0,
            (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / 96.0,
            (3.0 * z.powi(7) + 19.0 * z.powi(5) + 17.0 * z.powi(3) - 15.0 * z) / 384.0,
        ];
        return z + terms
            .iter()
            .rev()
            .fold(0.0, |sum, term| (sum + term) / freedom);
    }
    StudentsT::new(0.0, 1.0, freedom).map_or(f64::NAN, |student| -student.inverse_cdf(tail))
}

#[cfg(test)]
mod tests {
    use super::*;

    const VALUES: [f64; 10] = [1.53, 1.66, 1.24, 2.34, 2.00, 1.69, 2.69, 2.86, 1.70, 2.60];

    #[test]
    fn an_interval_is_scipys_even_far_from_zero() {
        for offset in [0.0, 1e9] {
            let sample = Sample::of(
                VALUES
                    .map(|value| value + offset)
                    .into_iter()
                    .chain([f64::NAN]),
            );
            assert_eq!(sample.count, 10);
            assert!((sample.mean() - offset - 2.031).abs() < 1e-6);
            assert!((sample.standard_deviation() - 0.55597).abs() < 1e-5);
            assert!((sample.half_width(0.95) - 0.39771).abs() < 1e-5);
        }
        assert!(Sample::of([1.0]).half_width(0.95).is_nan());
    }

    #[test]
    fn quantiles_are_scipys() {
        // scipy.stats.t.isf((1 - confidence) / 2, count - 1)
        for (confidence, count, expected) in [
            (0.95, 2, 12.706204736174694),
            (0.95, 3, 4.302652729749462),
            (0.5, 10, 0.7027221467513264),
            (0.99, 30, 2.756385903670605),
            (0.999999, 4, 130.1545895571102),
            (0.9, 1_000, 1.6463803454275356),
            (0.95, 5_000, 1.9604386466615247),
            (0.95, 5_001, 1.9604385517065073),
            (0.99999999, 2, 63661976.916872025),
            (0.99999999, 100, 6.258566818594938),
            (0.99999999, 6_000, 5.7388206719531265),
            (0.95, 1_000_000, 1.9599663568164791),
        ] {
            let found = student(confidence, count);
            assert!(
                (found / expected - 1.0).abs() < 1e-8,
                "{confidence}, {count}: {found}"
            );
        }
    }
}
