//! The tests, with their names and parameters.

use std::fmt;

use super::cells::Cells;
use super::correlation::Correlation;
use super::gaps::{self, Gaps};
use super::maximum::Maximum;
use super::runs;
use super::sorted::Sorted;
use super::sparse::{Event, Sparse};
use super::tally::{Allowance, Tally};
use crate::Error;
use crate::error::refuse;

/// A test and its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Test {
    /// Chi-square on the counts in equal cells.
    ChiSquare {
        /// At least 2.
        cells: u32,
    },
    /// Chi-square on tuples that do not overlap.
    Serial {
        /// The numbers in a tuple: at least 2.
        dimensions: u32,
        /// The cells along each axis: at least 2.
        cells: u32,
    },
    /// The largest gap D between the sample's distribution function and the uniform one.
    KolmogorovSmirnov,
    /// A², which weights that gap towards 0 and 1.
    AndersonDarling,
    /// Knuth's test on the lengths of ascending runs.
    RunsUp,
    /// The number of ascending and descending runs.
    RunsUpDown,
    /// The number of runs above and below ½.
    RunsAboveBelow,
    /// The correlation of U₁, U₁₊ⱼ, U₁₊₂ⱼ, … with their successors.
    Correlation {
        /// The lag j: at least 1.
        lag: u32,
    },
    /// Marsaglia's birthday spacings. It sorts the cells in which the points fall, and counts the
    /// spacings between them that are repeated. Points on a lattice repeat too many.
    BirthdaySpacings {
        /// How many points to take from the start of the sample.
        points: u64,
        /// The numbers in a point: at least 1.
        dimensions: u32,
        /// The cells along each axis: at least 2, and at most 2⁶⁴ in all.
        cells: u32,
    },
    /// The number of points that fall in a cell where an earlier point fell.
    Collisions {
        /// How many points to take from the start of the sample.
        points: u64,
        /// The numbers in a point: at least 1.
        dimensions: u32,
        /// The cells along each axis: at least 2, and at most 2⁶⁴ in all.
        cells: u32,
    },
    /// Chi-square on the largest number of each group of t, raised to the power t.
    MaximumOfT {
        /// How many groups to take from the start of the sample.
        groups: u64,
        /// t, the numbers in a group: from 2 to 1000.
        size: u32,
        /// At least 2.
        cells: u32,
    },
    /// Chi-square on how many numbers come between one visit to an interval and the next.
    Gaps {
        /// How many gaps to take from the start of the sample, or `None` for all that it holds.
        gaps: Option<u64>,
        /// The start of the interval, which is included.
        low: f64,
        /// The end of the interval, which is not included. It is at least 0.0001 above `low`.
        high: f64,
    },
}

// Only an interval that ends in NaN differs from itself, and no battery accepts such a test.
impl Eq for Test {}

impl Test {
    /// The default battery, with cells to suit a sample of `n` numbers.
    pub fn standard(n: u64) -> Vec<Self> {
        let cells = |dimensions| Self::suitable_cells(n, dimensions);
        let mut tests = vec![Self::ChiSquare { cells: cells(1) }];
        tests.extend((2..=4).map(|dimensions| Self::Serial {
            dimensions,
            cells: cells(dimensions),
        }));
        tests.extend([
            Self::KolmogorovSmirnov,
            Self::AndersonDarling,
            Self::RunsUp,
            Self::RunsUpDown,
            Self::RunsAboveBelow,
        ]);
        tests.extend((1..=3).map(|lag| Self::Correlation { lag }));
        tests
    }

    /// How many cells to put along each axis for a sample of `n` numbers. It is as many as possible,
    /// as long as each cell expects 8 tuples and there are at most 4096 in all. It is at least 2.
    pub fn suitable_cells(n: u64, dimensions: u32) -> u32 {
        let dimensions = dimensions.max(1);
        let most = (n / u64::from(dimensions) / 8).min(4096) as u32;
        let fits = |cells: &u32| cells.checked_pow(dimensions).is_some_and(|all| all <= most);
        (2..).take_while(fits).last().unwrap_or(2)
    }

    /// The test's name without its parameters, such as `runs-up`.
    pub fn name(self) -> &'static str {
        match self {
            Self::ChiSquare { .. } => "chi-square",
            Self::Serial { .. } => "serial",
            Self::KolmogorovSmirnov => "kolmogorov-smirnov",
            Self::AndersonDarling => "anderson-darling",
            Self::RunsUp => "runs-up",
            Self::RunsUpDown => "runs-up-down",
            Self::RunsAboveBelow => "runs-above-below",
            Self::Correlation { .. } => "correlation",
            Self::BirthdaySpacings { .. } => "birthday-spacings",
            Self::Collisions { .. } => "collisions",
            Self::MaximumOfT { .. } => "maximum-of-t",
            Self::Gaps { .. } => "gaps",
        }
    }

    /// Whether sound numbers could fail this test only because they are multiples of `step`. That
    /// is taken to be so if, in a sample of `n`, the statistic could move by more than a tenth of
    /// its standard deviation.
    pub fn is_swayed(self, step: f64, n: u64) -> bool {
        // A cell of width 1/k holds up to one value too many or too few. This is the most that
        // the variance of the cells' chances can then be, as a share of their squared mean.
        let unevenness = |k: f64| (k * step).powi(2) / 4.0;
        // X² grows by that for each number counted, against a standard deviation of √(2k).
        let chi_square = |n: u64, k: f64, finest| n as f64 * unevenness(finest) / (2.0 * k).sqrt();
        // The tests that have no cells are about as sensitive as 10 cells.
        let with_cells = |k: f64| chi_square(n, k.max(10.0), k.max(10.0));
        // A Poisson mean grows by that share for each axis.
        let poisson = |event: Event, points, dimensions: u32, cells: u32| {
            let mean = event.mean(points, f64::from(cells).powf(dimensions.into()));
            mean.sqrt() * f64::from(dimensions) * unevenness(cells.into())
        };
        let deviations = match self {
            Self::ChiSquare { cells } | Self::Serial { cells, .. } => with_cells(cells.into()),
            Self::BirthdaySpacings {
                points,
                dimensions,
                cells,
            } => poisson(Event::RepeatedSpacing, points, dimensions, cells),
            Self::Collisions {
                points,
                dimensions,
                cells,
            } => poisson(Event::Collision, points, dimensions, cells),
            // Near 1, the power makes the cells t times as narrow.
            Self::MaximumOfT {
                groups,
                size,
                cells,
            } => chi_square(groups, cells.into(), f64::from(cells) * f64::from(size)),
            Self::Gaps { low, high, .. } => with_cells(1.0 / (high - low)),
            _ => with_cells(0.0),
        };
        deviations > 0.1
    }

    /// How many numbers give this test all the points, groups or gaps that it asks for. It is
    /// `None` for a test that takes a sample of any size.
    pub fn numbers_wanted(self) -> Option<u64> {
        match self {
            Self::BirthdaySpacings {
                points, dimensions, ..
            }
            | Self::Collisions {
                points, dimensions, ..
            } => Some(points.saturating_mul(dimensions.into())),
            Self::MaximumOfT { groups, size, .. } => Some(groups.saturating_mul(size.into())),
            Self::Gaps { gaps, low, high } => Some(gaps::numbers_for(gaps?, high - low)),
            _ => None,
        }
    }

    /// Empty totals for this test. An error names the test.
    pub(super) fn tally(self, allowance: &mut Allowance) -> Result<Box<dyn Tally>, Error> {
        let tally = self.unnamed_tally(allowance);
        tally.map_err(|cause| Error::new(format!("{self}: {cause}")))
    }

    fn unnamed_tally(self, allowance: &mut Allowance) -> Result<Box<dyn Tally>, Error> {
        Ok(match self {
            Self::ChiSquare { cells } => Box::new(Cells::new(1, cells, allowance)?),
            Self::Serial {
                dimensions: ..2, ..
            } => refuse!("it needs at least 2 dimensions"),
            Self::Serial { dimensions, cells } => {
                Box::new(Cells::new(dimensions, cells, allowance)?)
            }
            Self::KolmogorovSmirnov => Box::new(Sorted::kolmogorov_smirnov()),
            Self::AndersonDarling => Box::new(Sorted::anderson_darling()),
            Self::RunsUp => Box::<runs::Up>::default(),
            Self::RunsUpDown => Box::<runs::UpDown>::default(),
            Self::RunsAboveBelow => Box::<runs::AboveBelow>::default(),
            Self::Correlation { lag: 0 } => refuse!("the lag must be at least 1"),
            Self::Correlation { lag } => Box::new(Correlation::new(lag)),
            Self::BirthdaySpacings {
                points,
                dimensions,
                cells,
            } => Box::new(Sparse::new(
                Event::RepeatedSpacing,
                points,
                dimensions,
                cells,
                allowance,
            )?),
            Self::Collisions {
                points,
                dimensions,
                cells,
            } => Box::new(Sparse::new(
                Event::Collision,
                points,
                dimensions,
                cells,
                allowance,
            )?),
            Self::MaximumOfT {
                groups,
                size,
                cells,
            } => Box::new(Maximum::new(groups, size, cells, allowance)?),
            Self::Gaps { gaps, low, high } => Box::new(Gaps::new(gaps, low..high, allowance)?),
        })
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        match self {
            Self::ChiSquare { cells } => write!(f, ", {cells} cells"),
            Self::Serial { dimensions, cells } => write!(f, ", {cells}^{dimensions} cells"),
            Self::Correlation { lag } => write!(f, ", lag {lag}"),
            Self::BirthdaySpacings {
                points,
                dimensions,
                cells,
            }
            | Self::Collisions {
                points,
                dimensions,
                cells,
            } => write!(f, ", {points} points, {cells}^{dimensions} cells"),
            Self::MaximumOfT {
                groups,
                size,
                cells,
            } => write!(f, ", {groups} groups of {size}, {cells} cells"),
            Self::Gaps { gaps, low, high } => {
                let count = gaps.map_or(String::new(), |gaps| format!(" {gaps}"));
                write!(f, ",{count} between visits to [{low}, {high})")
            }
            _ => Ok(()),
        }
    }
}
