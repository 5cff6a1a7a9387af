//! Which tests to run, and their parameters.

use std::ops::{Range, RangeInclusive};

use clap::ValueEnum;
use simrng::analysis::empirical::{FULL_SAMPLE, MAX_CELLS, Sizing, Test};

use crate::{Result, parse};

/// The sample size for the default battery.
const DEFAULT_COUNT: u64 = 1_000_000;
/// The most values that `--dims` or `--lags` may list.
const LONGEST_LIST: usize = 1000;

#[derive(clap::Args)]
#[command(next_help_heading = "Tests")]
pub struct Choice {
    /// Which set of tests to run
    #[arg(long, ignore_case = true)]
    battery: Option<Set>,
    /// Run only these tests, separated by commas
    #[arg(
        short,
        long = "test",
        value_name = "NAMES",
        value_delimiter = ',',
        ignore_case = true
    )]
    tests: Vec<Name>,
    /// The number of cells. A test on tuples has this many along each axis [default: to suit the sample]
    #[arg(long, value_name = "K", value_parser = parse::integer::<u32>)]
    cells: Option<u32>,
    /// The numbers in a tuple, such as 3, 2,4 or 2..5. This is the t of maximum-of-t [default for serial: 2..4]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::range::<u64>)]
    dims: Vec<RangeInclusive<u64>>,
    /// The lags for correlation, written like --dims [default: 1..3]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::range::<u64>)]
    lags: Vec<RangeInclusive<u64>>,
    /// How many points, groups or gaps birthday-spacings, collisions, maximum-of-t and gaps use
    /// [default: to suit the sample]
    #[arg(long, value_name = "N", value_parser = parse::within(1..=u64::MAX))]
    points: Option<u64>,
    /// The interval whose visits the gaps test looks at [default: both 0..1/8 and 0..1/32]
    #[arg(long, value_name = "LOW..HIGH", value_parser = parse::interval)]
    interval: Option<Range<f64>>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Set {
    /// Twelve classic tests, which find only gross faults
    Default,
    /// Those twelve, and the tests that most old generators fail
    Full,
}

#[derive(Clone, Copy, PartialEq, PartialOrd, ValueEnum)]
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
    // The rest are only in the full battery.
    #[value(alias = "birthday")]
    BirthdaySpacings,
    #[value(alias = "collision")]
    Collisions,
    #[value(alias = "max-of-t")]
    MaximumOfT,
    #[value(alias = "gap")]
    Gaps,
}

use Name::*;

impl Name {
    fn of(test: Test) -> Self {
        Self::from_str(test.name(), false).expect("every test has a name here")
    }

    fn is_classic(self) -> bool {
        self < BirthdaySpacings
    }
}

/// What the tests are fitted to.
#[derive(Clone, Copy)]
pub struct Shape {
    pub n: u64,
    /// The distance between the values that the numbers can take, or 0.
    pub step: f64,
    /// How many streams there are, if there are several.
    pub width: Option<usize>,
}

impl Choice {
    pub fn is_full(&self) -> bool {
        self.battery == Some(Set::Full)
    }

    /// The name of the battery, unless the user named the tests.
    pub fn battery(&self) -> Option<&'static str> {
        let name = if self.is_full() { "full" } else { "default" };
        self.tests.is_empty().then_some(name)
    }

    /// Whether some test has cells so fine that they must be fitted to the numbers' resolution.
    pub fn has_fine_cells(&self, width: Option<usize>) -> bool {
        self.is_full() || self.names_a_full_test() || (width.is_some() && self.tests.is_empty())
    }

    pub fn has_points(&self) -> bool {
        self.points.is_some()
    }

    fn names_a_full_test(&self) -> bool {
        self.tests.iter().any(|name| !name.is_classic())
    }

    /// How many numbers to take from a generator if the user does not say.
    pub fn default_count(&self, width: Option<usize>) -> Result<u64> {
        if self.points.is_none() {
            let is_large = self.is_full() || self.names_a_full_test();
            return Ok(if is_large { FULL_SAMPLE } else { DEFAULT_COUNT });
        }
        let shape = Shape {
            n: DEFAULT_COUNT,
            step: 0.0,
            width,
        };
        let tests = self.tests(shape, &mut Vec::new())?.into_iter();
        let counts = tests.map(|test| test.numbers_wanted().unwrap_or(DEFAULT_COUNT));
        Ok(counts.max().unwrap_or(DEFAULT_COUNT))
    }

    /// The battery, narrowed and adjusted by the options. Adds a note for any test that is left out.
    pub fn tests(&self, shape: Shape, notes: &mut Vec<String>) -> Result<Vec<Test>> {
        let sizing = Sizing::new(shape.n, shape.step);
        let mut tests = match self.is_full() || self.names_a_full_test() {
            true => sizing.full(),
            false => Test::standard(shape.n),
        };
        if let Some(width) = shape.width {
            self.add_tests_of_tuples(&mut tests, sizing, width as u32);
        }
        tests.retain(|&test| self.tests.is_empty() || self.tests.contains(&Name::of(test)));
        let cells = |dimensions| Test::suitable_cells(shape.n, dimensions);
        let tests = self.adjust(tests, sizing, cells)?;
        self.within_memory(tests, notes)
    }

    /// Makes sure that some tests take one number from each stream as a point.
    fn add_tests_of_tuples(&self, tests: &mut Vec<Test>, sizing: Sizing, dimensions: u32) {
        let cells = Test::suitable_cells(sizing.n, dimensions);
        if (5..=12).contains(&dimensions) {
            tests.insert(4, Test::Serial { dimensions, cells });
        }
        let has_spacings = tests.iter().any(|&test| Name::of(test) == BirthdaySpacings);
        tests.retain(|&test| ![BirthdaySpacings, Collisions].contains(&Name::of(test)));
        tests.extend(has_spacings.then(|| sizing.birthday_spacings(dimensions)));
        tests.push(sizing.collisions(dimensions));
    }

    /// The tests for `--textbook`. The cells are as many as leave 5 expected in each, up to 10.
    pub fn textbook_tests(&self, shape: Shape) -> Result<Vec<Test>> {
        let cells = |dimensions: u32| {
            let most = shape.n / u64::from(dimensions.max(1)) / 5;
            let fits = |cells: &u32| u64::from(*cells).saturating_pow(dimensions) <= most;
            (2..=10).rfind(fits).unwrap_or(2)
        };
        let (sizing, dimensions) = (Sizing::new(shape.n, 0.0), shape.width.unwrap_or(2) as u32);
        let mut tests = vec![
            Test::ChiSquare { cells: cells(1) },
            Test::Serial {
                dimensions,
                cells: cells(dimensions),
            },
        ];
        let is_new = |test: &Test| {
            Name::of(*test) > Serial && !matches!(test, Test::Correlation { lag: 2.. })
        };
        tests.extend(sizing.full().into_iter().filter(is_new));
        tests.dedup_by_key(|test| Name::of(*test));
        let mut names = self.tests.clone();
        if names.is_empty() {
            names.extend([
                ChiSquare,
                KolmogorovSmirnov,
                RunsUpDown,
                RunsAboveBelow,
                Correlation,
            ]);
            names.extend((shape.width.is_some() || !self.dims.is_empty()).then_some(Serial));
        }
        tests.retain(|&test| names.contains(&Name::of(test)));
        self.adjust(tests, sizing, cells)
    }

    /// Gives each test the parameters that the options set. The tests that only the full battery has
    /// take them only if `--test` names them.
    fn adjust(
        &self,
        tests: Vec<Test>,
        mut sizing: Sizing,
        suitable_cells: impl Fn(u32) -> u32,
    ) -> Result<Vec<Test>> {
        self.check_that_options_apply()?;
        let (dims, lags) = (list("--dims", &self.dims)?, list("--lags", &self.lags)?);
        (sizing.cells, sizing.points) = (self.cells, self.points);
        let each = |listed: &[u32], usual: u32, make: &dyn Fn(u32) -> Test| match listed {
            [] => vec![make(usual)],
            _ => listed.iter().copied().map(make).collect(),
        };
        let adjusted = |test| match test {
            Test::ChiSquare { cells } => vec![Test::ChiSquare {
                cells: self.cells.unwrap_or(cells),
            }],
            Test::Serial { .. } if dims.is_empty() && self.cells.is_none() => vec![test],
            Test::Serial { dimensions, .. } => {
                each(&dims, dimensions, &|dimensions| Test::Serial {
                    dimensions,
                    cells: self.cells.unwrap_or_else(|| suitable_cells(dimensions)),
                })
            }
            Test::Correlation { lag } => each(&lags, lag, &|lag| Test::Correlation { lag }),
            _ if self.tests.is_empty() => vec![test],
            Test::BirthdaySpacings { dimensions, .. } => {
                each(&dims, dimensions, &|t| sizing.birthday_spacings(t))
            }
            Test::Collisions { dimensions, .. } => {
                each(&dims, dimensions, &|t| sizing.collisions(t))
            }
            Test::MaximumOfT { size, .. } => each(&dims, size, &|t| sizing.maximum_of_t(t)),
            Test::Gaps { low, high, .. } => {
                let Range { start, end } = self.interval.clone().unwrap_or(low..high);
                vec![Test::Gaps {
                    gaps: self.points,
                    low: start,
                    high: end,
                }]
            }
            _ => vec![test],
        };
        // Each usual test of a kind became the whole list that was asked for, so there are repeats.
        let mut distinct = Vec::new();
        for test in tests.into_iter().flat_map(adjusted) {
            if !distinct.contains(&test) {
                distinct.push(test);
            }
        }
        Ok(distinct)
    }

    /// Leaves out a serial test that the user did not ask for, if `--cells` made it too large.
    fn within_memory(&self, tests: Vec<Test>, notes: &mut Vec<String>) -> Result<Vec<Test>> {
        let size = |test: &Test| match *test {
            Test::ChiSquare { cells } | Test::MaximumOfT { cells, .. } => cells.into(),
            Test::Serial { dimensions, cells } => u64::from(cells).saturating_pow(dimensions),
            Test::BirthdaySpacings { points, .. } | Test::Collisions { points, .. } => points,
            _ => 0,
        };
        let mut kept = tests;
        while kept.iter().map(size).fold(0, u64::saturating_add) > MAX_CELLS {
            let largest = (0..kept.len()).max_by_key(|&i| size(&kept[i]));
            let largest = kept.remove(largest.expect("some test has cells"));
            if Name::of(largest) != Serial || !self.dims.is_empty() || kept.is_empty() {
                return Err(format!(
                    "{largest}: too many cells or points: the tests may have {MAX_CELLS} in all; \
                     ask for fewer with --cells, --dims or --points"
                )
                .into());
            }
            notes.push(format!(
                "The test \"{largest}\" was left out, because the tests may have only {MAX_CELLS} \
                 cells in all. Use --dims to choose the dimensions."
            ));
        }
        Ok(kept)
    }

    /// Refuses cells that the user chose and that are narrower than the step between the numbers.
    pub fn check_resolution(&self, tests: &[Test], step: f64) -> Result<()> {
        for test in tests.iter().filter(|_| self.cells.is_some() && step > 0.0) {
            let (cells, narrowing) = match *test {
                Test::BirthdaySpacings { cells, .. } | Test::Collisions { cells, .. } => (cells, 1),
                Test::MaximumOfT { cells, size, .. } => (cells, size),
                _ => continue,
            };
            let values = (1.0 / step).round();
            let most = (values / f64::from(narrowing)).max(2.0) as u32;
            if cells > most && self.tests.contains(&Name::of(*test)) {
                return Err(format!(
                    "{test}: these cells are finer than the numbers, which can take only about \
                     {values} values; give --cells {most} or less, or leave --cells out"
                )
                .into());
            }
        }
        Ok(())
    }

    fn check_that_options_apply(&self) -> Result<()> {
        let tuples = "serial, birthday-spacings, collisions and maximum-of-t";
        let options: [(bool, &[Name], String); 5] = [
            (
                self.cells.is_some(),
                &[ChiSquare, Serial, BirthdaySpacings, Collisions, MaximumOfT],
                format!("--cells is for chi-square, {tuples}"),
            ),
            (
                !self.dims.is_empty(),
                &[Serial, BirthdaySpacings, Collisions, MaximumOfT],
                format!("--dims is for {tuples}"),
            ),
            (
                !self.lags.is_empty(),
                &[Correlation],
                "--lags is for correlation".into(),
            ),
            (
                self.points.is_some(),
                &[BirthdaySpacings, Collisions, MaximumOfT, Gaps],
                "--points is for birthday-spacings, collisions, maximum-of-t and gaps".into(),
            ),
            (
                self.interval.is_some(),
                &[Gaps],
                "--interval is for gaps".into(),
            ),
        ];
        let runs =
            |name: &Name| self.tests.contains(name) || (self.tests.is_empty() && name.is_classic());
        match options
            .iter()
            .find(|(is_given, names, _)| *is_given && !names.iter().any(runs))
        {
            Some((.., purpose)) => Err(format!("{purpose}; name the test with --test").into()),
            None => Ok(()),
        }
    }
}

fn list(option: &str, ranges: &[RangeInclusive<u64>]) -> Result<Vec<u32>> {
    let values = parse::expand(option, ranges, LONGEST_LIST)?.into_iter();
    let too_large = |_| format!("{option} may list values up to {}", u32::MAX).into();
    values
        .map(|value| value.try_into().map_err(too_large))
        .collect()
}
