//! Which tests to run, and their parameters.

use std::ops::RangeInclusive;

use clap::ValueEnum;
use simrng::analysis::empirical::Test;

use crate::{Result, parse};

/// The most values that `--dims` or `--lags` may list.
const LONGEST_LIST: usize = 1000;

#[derive(clap::Args)]
#[command(next_help_heading = "Tests")]
pub struct Choice {
    /// The tests to run, separated by commas [default: all]
    #[arg(
        short,
        long = "test",
        value_name = "NAMES",
        value_delimiter = ',',
        ignore_case = true
    )]
    tests: Vec<Name>,
    /// Cells for chi-square, and along each axis for serial [default: to suit the sample]
    #[arg(long, value_name = "K", value_parser = parse::integer::<u32>)]
    cells: Option<u32>,
    /// Dimensions for serial, such as 3, 2,4 or 2..5 [default: 2..4]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::range::<u32>)]
    dims: Vec<RangeInclusive<u32>>,
    /// Lags for correlation, listed likewise [default: 1..3]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::range::<u32>)]
    lags: Vec<RangeInclusive<u32>>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Name {
    ChiSquare,
    Serial,
    #[value(alias = "ks")]
    KolmogorovSmirnov,
    #[value(alias = "ad")]
    AndersonDarling,
    RunsUp,
    RunsUpDown,
    RunsAboveBelow,
    Correlation,
}

impl Choice {
    /// The standard battery for `n` numbers, narrowed and adjusted by the options.
    pub fn tests(&self, n: u64) -> Result<Vec<Test>> {
        self.check_that_options_apply()?;
        let (dims, lags) = (expand("--dims", &self.dims)?, expand("--lags", &self.lags)?);
        let serial = |dimensions| Test::Serial {
            dimensions,
            cells: self
                .cells
                .unwrap_or_else(|| Test::suitable_cells(n, dimensions)),
        };
        // Each standard serial or correlation test gives way to the whole list asked for, and the
        // battery drops the repeats.
        let adjusted = |test| match test {
            Test::ChiSquare { cells } => vec![Test::ChiSquare {
                cells: self.cells.unwrap_or(cells),
            }],
            Test::Serial { dimensions, .. } if dims.is_empty() => vec![serial(dimensions)],
            Test::Serial { .. } => dims.iter().copied().map(serial).collect(),
            Test::Correlation { .. } if !lags.is_empty() => {
                lags.iter().map(|&lag| Test::Correlation { lag }).collect()
            }
            _ => vec![test],
        };
        let wanted =
            |test: &Test| Name::from_str(test.name(), false).is_ok_and(|name| self.wants(name));
        Ok(Test::standard(n)
            .into_iter()
            .filter(wanted)
            .flat_map(adjusted)
            .collect())
    }

    fn wants(&self, name: Name) -> bool {
        self.tests.is_empty() || self.tests.contains(&name)
    }

    fn check_that_options_apply(&self) -> Result<()> {
        let serial = self.wants(Name::Serial);
        let unused = if self.cells.is_some() && !serial && !self.wants(Name::ChiSquare) {
            "--cells is for chi-square and serial"
        } else if !self.dims.is_empty() && !serial {
            "--dims is for serial"
        } else if !self.lags.is_empty() && !self.wants(Name::Correlation) {
            "--lags is for correlation"
        } else {
            return Ok(());
        };
        Err(format!("{unused}, which --test does not name").into())
    }
}

fn expand(option: &str, ranges: &[RangeInclusive<u32>]) -> Result<Vec<u32>> {
    let values: Vec<_> = ranges
        .iter()
        .cloned()
        .flatten()
        .take(LONGEST_LIST + 1)
        .collect();
    if values.len() > LONGEST_LIST {
        return Err(format!("{option} may list at most {LONGEST_LIST} values").into());
    }
    Ok(values)
}
