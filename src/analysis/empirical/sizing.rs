//! The full battery, and how its tests are fitted to the size and the resolution of a sample.

use super::sparse::Event;
use super::test::Test;

/// How many numbers the full battery needs to have its whole power.
pub const FULL_SAMPLE: u64 = 12_000_000;

/// By default, a test that stores and sorts its points takes at most this many.
const MOST_POINTS: u64 = 5_000_000;

/// Chooses the parameters of the full battery's tests, so that each is as strong as the sample
/// allows and no cell is finer than the numbers.
///
/// ```
/// use simrng::analysis::empirical::{Battery, DEFAULT_ALPHA, Sizing, Verdict, resolution};
/// use simrng::generators::Generator;
///
/// let mut sample = vec![0.0; 100_000];
/// "lcgrand".parse::<Generator>()?.fill(&mut sample);
/// let step = resolution(&sample);
/// assert_eq!(step, 1.0 / 8_388_608.0); // lcgrand has 23 random bits.
///
/// let mut battery = Battery::new(&Sizing::new(100_000, step).full(), DEFAULT_ALPHA)?;
/// battery.feed(&sample)?;
/// assert_eq!(battery.report().verdict, Verdict::Fail);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sizing {
    /// The size of the sample.
    pub n: u64,
    /// The distance between neighbouring values that the numbers can take, as [`resolution`] finds
    /// it. It is 0 if the distance is too small to matter.
    pub step: f64,
    /// The cells along each axis, if the caller wants to choose them.
    pub cells: Option<u32>,
    /// The number of points or groups, if the caller wants to choose it.
    pub points: Option<u64>,
}

impl Sizing {
    /// Leaves both the cells and the points to be chosen.
    pub fn new(n: u64, step: f64) -> Self {
        Self {
            n,
            step,
            cells: None,
            points: None,
        }
    }

    /// The full battery: the standard tests, then birthday spacings, collisions, maximum of t and gaps.
    pub fn full(self) -> Vec<Test> {
        let mut tests = Test::standard(self.n);
        for test in &mut tests {
            if let Test::ChiSquare { cells } | Test::Serial { cells, .. } = test {
                *cells = self.finest(1.0).min(*cells);
            }
        }
        // Coarse numbers need more than two to a point, or there would be too few cells.
        let dimensions =
            |finest: u32, bits: f64| ((bits / f64::from(finest).log2()).ceil() as u32).max(2);
        let spaced = dimensions(self.finest(VALUES_FOR_SPACINGS), 32.0);
        let gaps = |high| Test::Gaps {
            gaps: None,
            low: 0.0,
            high,
        };
        tests.extend([
            self.birthday_spacings(spaced),
            self.birthday_spacings(spaced + 1),
            self.collisions(dimensions(self.finest(VALUES_FOR_COLLISIONS), 24.0)),
            self.maximum_of_t(6),
            gaps(1.0 / 8.0),
            // Longer gaps reach back to the lags of a lagged Fibonacci generator, such as 24 and 55.
            gaps(1.0 / 32.0),
        ]);
        tests
    }

    /// Birthday spacings on points of `dimensions` numbers.
    pub fn birthday_spacings(self, dimensions: u32) -> Test {
        // A small mean shows a fault in a small sample. A large mean gives finer p-values.
        let ideal = |n: f64| n.powi(3) / 4.0 / (n / 32768.0).clamp(2.0, 128.0);
        let (points, cells) = self.sparse(
            Event::RepeatedSpacing,
            dimensions,
            VALUES_FOR_SPACINGS,
            ideal,
        );
        Test::BirthdaySpacings {
            points,
            dimensions,
            cells,
        }
    }

    /// Collisions among points of `dimensions` numbers.
    pub fn collisions(self, dimensions: u32) -> Test {
        // This expects about 500 collisions, if there are enough points.
        let ideal = |n: f64| n * (n / 1000.0).clamp(32.0, 1024.0);
        let (points, cells) =
            self.sparse(Event::Collision, dimensions, VALUES_FOR_COLLISIONS, ideal);
        Test::Collisions {
            points,
            dimensions,
            cells,
        }
    }

    /// Maximum of t on groups of `size` numbers.
    pub fn maximum_of_t(self, size: u32) -> Test {
        let groups = self.points.unwrap_or(self.n / u64::from(size.max(1)));
        let with = |cells| Test::MaximumOfT {
            groups,
            size,
            cells,
        };
        let mut cells = (groups / 20).clamp(2, 100_000) as u32;
        while cells >= 4 && with(cells).is_swayed(self.step, self.n) {
            cells /= 2;
        }
        with(self.cells.unwrap_or(cells))
    }

    /// The points and the cells along each axis. `ideal` gives the best total of cells for a number
    /// of points, and each cell must be `values` steps wide.
    fn sparse(
        self,
        event: Event,
        dimensions: u32,
        values: f64,
        ideal: fn(f64) -> f64,
    ) -> (u64, u32) {
        let t = f64::from(dimensions.max(1));
        let available = (self.n / t as u64).min(MOST_POINTS);
        let cells = self.cells.unwrap_or_else(|| {
            let ideal = ideal(self.points.unwrap_or(available) as f64)
                .powf(1.0 / t)
                .ceil();
            let within_64_bits = (63.9 / t).exp2();
            (ideal.min(within_64_bits) as u32).clamp(2, self.finest(values))
        });
        // Half of the limit keeps the count very close to Poisson's law.
        let most = event.most_points(f64::from(cells).powf(t)) / 2;
        (self.points.unwrap_or(available.min(most)), cells)
    }

    /// The most cells along an axis that leave each cell this many values, but at least 2.
    fn finest(self, values: f64) -> u32 {
        ((1.0 / (values * self.step)).round() as u32).max(2)
    }
}

/// A cell may hold one value more than its neighbour. With this many values in each cell, that
/// makes no difference that the test can see.
const VALUES_FOR_SPACINGS: f64 = 16.0;
const VALUES_FOR_COLLISIONS: f64 = 32.0;

/// The distance between neighbouring values that these numbers can take, such as 10⁻⁶ for six
/// decimals or 2⁻²³ for `lcgrand`. It is 0 if the sample is too small to show any such distance.
///
/// The sample is sorted, so a million numbers from its start are a good amount to give.
pub fn resolution(sample: &[f64]) -> f64 {
    let distances_from = |start: f64| {
        let mut values: Vec<f64> = sample.iter().copied().filter(|&u| u >= start).collect();
        values.sort_unstable_by(f64::total_cmp);
        let distances = values.windows(2).map(|pair| pair[1] - pair[0]);
        let distances: Vec<f64> = distances.filter(|&distance| distance > 0.0).collect();
        (values.len() as f64, distances)
    };
    // Floats, and numbers with a fixed count of significant digits, are coarsest from ½ up.
    let (count, distances) = match distances_from(0.5) {
        (_, few) if few.len() < 4 => distances_from(0.0),
        upper => upper,
    };
    // If s numbers can lie anywhere, the chance that no two are nearer than x is about exp(−s²x).
    let least = distances.iter().copied().reduce(f64::min);
    let Some(least) = least.filter(|least| count * count * least > 15.0) else {
        return 0.0;
    };
    // Printing may have moved each value a little, so the distances near the least are averaged.
    let near = distances.iter().filter(|&&distance| distance < 1.6 * least);
    near.clone().sum::<f64>() / near.count() as f64
}

#[cfg(test)]
mod tests {
    use super::super::battery::{Battery, DEFAULT_ALPHA};
    use super::*;
    use crate::generators::{Generator, catalogue};

    #[test]
    #[ignore = "slow: run by `make test-slow`"]
    fn the_manual_gives_both_verdicts_on_the_whole_catalogue() {
        let page = include_str!("../../../docs/results.md");
        let table = page.split_once("## The catalogue").unwrap().1;
        for entry in catalogue().iter().filter(|entry| entry.name != "bbs") {
            let name = format!("`{}`", entry.name);
            let rows = table.lines().filter(|line| line.starts_with("| "));
            let mut rows = rows.map(|row| row.split('|').map(str::trim).collect::<Vec<_>>());
            let row = rows.find(|row| row[1].contains(&name)).expect(&name);
            let generator: Generator = entry.example.parse().unwrap();
            let verdict = |tests: Vec<Test>, n| {
                let mut battery = Battery::new(&tests, DEFAULT_ALPHA).unwrap();
                battery.draw(&mut generator.clone(), n);
                battery.report().verdict.to_string()
            };
            let mut opening = vec![0.0; 1 << 20];
            generator.clone().fill(&mut opening);
            let found = [
                entry.verdict.to_string(),
                verdict(Test::standard(1_000_000), 1_000_000),
                verdict(
                    Sizing::new(FULL_SAMPLE, resolution(&opening)).full(),
                    FULL_SAMPLE,
                ),
            ];
            assert_eq!(found, [2, 3, 4].map(|i| row[i].to_lowercase()), "{name}");
        }
    }
}
