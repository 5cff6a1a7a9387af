//! Empirical tests: do these numbers look like independent uniforms?
//!
//! A [`Battery`] takes numbers in pieces of any size, so a sample need not fit in memory.
//!
//! ```
//! use simrng::analysis::empirical::{Battery, DEFAULT_ALPHA, Test, Verdict};
//!
//! let n = 100_000;
//! for (spec, verdict) in [("mrg32k3a", Verdict::Pass), ("randu", Verdict::Fail)] {
//!     let mut battery = Battery::new(&Test::standard(n), DEFAULT_ALPHA)?;
//!     battery.draw(&mut spec.parse()?, n);
//!     assert_eq!(battery.report().verdict, verdict);
//! }
//! # Ok::<(), simrng::Error>(())
//! ```

mod cells;
mod correlation;
mod report;
mod runs;
mod sorted;
mod tails;

use std::fmt;

use report::Measure;
pub use report::{Outcome, Report, Verdict};

use crate::Error;
use crate::error::refuse;
use crate::generators::Generator;

/// The usual chance of failing a sound generator.
pub const DEFAULT_ALPHA: f64 = 0.001;
/// Tests that sort use only the first this many numbers.
pub const SORT_CAP: usize = 1_000_000;
/// The most cells in one battery, over all its tests. Each takes 8 bytes.
pub const MAX_CELLS: u64 = 1 << 25;

/// Numbers go to the tests in pieces that stay in the first-level cache.
const PIECE: usize = 2048;

/// A test and its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}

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

    /// The most cells along each axis, from 2, that make at most 4096 in all and leave each
    /// expecting 8 of the tuples from `n` numbers.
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
        }
    }

    /// `spare_cells` is what is left of the battery's allowance.
    fn tally(self, spare_cells: &mut u64) -> Result<Box<dyn Tally>, Error> {
        Ok(match self {
            Self::ChiSquare { cells } => Box::new(cells::Cells::new(1, cells, spare_cells)?),
            Self::Serial {
                dimensions: ..2, ..
            } => refuse!("it needs at least 2 dimensions"),
            Self::Serial { dimensions, cells } => {
                Box::new(cells::Cells::new(dimensions, cells, spare_cells)?)
            }
            Self::KolmogorovSmirnov => Box::new(sorted::Sorted::kolmogorov_smirnov()),
            Self::AndersonDarling => Box::new(sorted::Sorted::anderson_darling()),
            Self::RunsUp => Box::<runs::Up>::default(),
            Self::RunsUpDown => Box::<runs::UpDown>::default(),
            Self::RunsAboveBelow => Box::<runs::AboveBelow>::default(),
            Self::Correlation { lag: 0 } => refuse!("the lag must be at least 1"),
            Self::Correlation { lag } => Box::new(correlation::Correlation::new(lag)),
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
            _ => Ok(()),
        }
    }
}

/// One test's running totals. They do not depend on how the numbers were cut into pieces.
trait Tally: Send + Sync {
    /// Takes at least one number, each in [0, 1].
    fn feed(&mut self, uniforms: &[f64]);

    /// The result, after `n` numbers in all.
    fn measure(&self, n: u64) -> Measure;
}

/// Tests that share one pass over a sample, and one verdict.
pub struct Battery {
    tallies: Vec<(Test, Box<dyn Tally>)>,
    alpha: f64,
    n: u64,
}

impl Battery {
    /// A battery that fails sound numbers with a chance of about `alpha` at most, however many
    /// tests it has. A test that is listed twice runs once.
    ///
    /// Fails if `alpha` is not between 0 and 1, or a test's parameter is out of range.
    pub fn new(tests: &[Test], alpha: f64) -> Result<Self, Error> {
        if !(alpha > 0.0 && alpha < 1.0) {
            refuse!("alpha must lie between 0 and 1, not {alpha}");
        }
        let mut spare_cells = MAX_CELLS;
        let mut tallies = Vec::new();
        for (i, &test) in tests.iter().enumerate() {
            if !tests[..i].contains(&test) {
                match test.tally(&mut spare_cells) {
                    Ok(tally) => tallies.push((test, tally)),
                    Err(cause) => refuse!("{test}: {cause}"),
                }
            }
        }
        Ok(Self {
            tallies,
            alpha,
            n: 0,
        })
    }

    /// Adds numbers to the sample. Fails, and adds none, if one lies outside [0, 1].
    pub fn feed(&mut self, uniforms: &[f64]) -> Result<(), Error> {
        if let Some(i) = uniforms.iter().position(|u| !(0.0..=1.0).contains(u)) {
            refuse!(
                "number {} is {:?}, which lies outside [0, 1]",
                self.n + i as u64 + 1,
                uniforms[i]
            );
        }
        uniforms.chunks(PIECE).for_each(|piece| self.count(piece));
        Ok(())
    }

    /// Adds the generator's next `n` uniforms to the sample.
    pub fn draw(&mut self, generator: &mut Generator, mut n: u64) {
        // Bulk kernels need long runs to repay setting up their lanes.
        const BLOCK: u64 = 1 << 15;
        let mut buffer = vec![0.0; n.min(BLOCK) as usize];
        while n > 0 {
            let block = &mut buffer[..n.min(BLOCK) as usize];
            generator.fill(block);
            block.chunks(PIECE).for_each(|piece| self.count(piece));
            n -= block.len() as u64;
        }
    }

    /// Scores the sample so far.
    pub fn report(&self) -> Report {
        let measures = self
            .tallies
            .iter()
            .map(|(test, tally)| (*test, tally.measure(self.n)));
        Report::new(self.n, self.alpha, measures.collect())
    }

    fn count(&mut self, piece: &[f64]) {
        for (_, tally) in &mut self.tallies {
            tally.feed(piece);
        }
        self.n += piece.len() as u64;
    }
}

impl fmt::Debug for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tests: Vec<_> = self.tallies.iter().map(|(test, _)| test).collect();
        f.debug_struct("Battery")
            .field("tests", &tests)
            .field("n", &self.n)
            .finish_non_exhaustive()
    }
}
