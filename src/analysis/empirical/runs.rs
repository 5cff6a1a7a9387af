//! The three runs tests. A tie ends an ascending run, and ½ counts as above ½.

use super::tails::Law;
use super::tally::{Class, Measure, Tally};
use crate::simd::vectorised;

/// Knuth's least sample for runs up (The Art of Computer Programming, volume 2, section 3.3.2).
const LEAST_FOR_LENGTHS: u64 = 4000;
/// Enough for a number of runs to be close to normal.
const LEAST_FOR_COUNT: u64 = 40;
const LEAST_ON_EACH_SIDE: u64 = 10;

/// Knuth's b: the expected runs of length 1 to 5, and of 6 or more, for each number drawn.
const EXPECTED: [f64; 6] = [
    1.0 / 6.0,
    5.0 / 24.0,
    11.0 / 120.0,
    19.0 / 720.0,
    29.0 / 5040.0,
    1.0 / 840.0,
];

/// The upper triangle of Knuth's A, the inverse of the counts' covariances.
const WEIGHTS: [&[f64]; 6] = [
    &[
        4529.35365, 9044.90208, 13567.9452, 18091.2672, 22614.7139, 27892.1588,
    ],
    &[18097.0254, 27139.4552, 36186.6493, 45233.8198, 55788.8311],
    &[40721.3320, 54281.2656, 67852.0446, 83684.5705],
    &[72413.6082, 90470.0789, 111580.110],
    &[113261.815, 139475.555],
    &[172860.170],
];

/// A sequence of yes-or-no answers, one about each number. They are packed into words and counted as
/// bits, because the processor would mispredict a branch on random data half the time.
#[derive(Default)]
struct Answers {
    last_number: Option<f64>,
    /// The newest is in the lowest bit. Answers from before the first number are all no.
    bits: u64,
}

impl Answers {
    /// Asks `question(previous, number)` of each number, with NaN before the first. `tally` gets
    /// the answers so far, and a mask of those that are new.
    fn ask(
        &mut self,
        uniforms: &[f64],
        question: impl Fn(f64, f64) -> bool,
        mut tally: impl FnMut(u64, u64),
    ) {
        /// Leaves 8 older answers in the word.
        const BATCH: usize = 56;
        self.bits =
            self.bits << 1 | u64::from(question(self.last_number.unwrap_or(f64::NAN), uniforms[0]));
        tally(self.bits, 1);
        let batches = uniforms.chunks(BATCH).zip(uniforms[1..].chunks(BATCH));
        vectorised(
            #[inline(always)]
            || {
                for (previous, numbers) in batches {
                    let count = numbers.len();
                    // Each answer goes straight to its place, so that none waits for the one before.
                    let answers = previous.iter().zip(numbers).enumerate();
                    let word = answers.fold(0, |word, (i, (&previous, &number))| {
                        word | u64::from(question(previous, number)) << (count - 1 - i)
                    });
                    self.bits = self.bits << count | word;
                    tally(self.bits, (1 << count) - 1);
                }
            },
        );
        self.last_number = uniforms.last().copied();
    }
}

pub(super) fn rises(previous: f64, number: f64) -> bool {
    number > previous
}

pub(super) fn is_above(number: f64) -> bool {
    number >= 0.5
}

fn ones(bits: u64) -> u64 {
    bits.count_ones().into()
}

#[derive(Default)]
pub(super) struct Up {
    rises: Answers,
    /// How many runs have reached each length from 1 to 6.
    reached: [u64; 6],
}

impl Tally for Up {
    fn feed(&mut self, uniforms: &[f64]) {
        self.rises.ask(uniforms, rises, |bits, new| {
            // A run reaches length j + 1 where j rises follow its start, which is no rise.
            let mut rising = new;
            for (j, reached) in self.reached.iter_mut().enumerate() {
                *reached += ones(rising & !(bits >> j));
                rising &= bits >> j;
            }
        });
    }

    fn measure(&self, n: u64) -> Measure {
        let classes = self.classes(n);
        let miss = |i: usize| classes[i].observed as f64 - classes[i].expected;
        let term = |i: usize, j: usize| WEIGHTS[i.min(j)][i.abs_diff(j)] * miss(i) * miss(j);
        let sum: f64 = (0..6).flat_map(|i| (0..6).map(move |j| term(i, j))).sum();
        let law = Law::ChiSquare {
            degrees_of_freedom: 6,
            step: 0.0,
        };
        Measure {
            runs: classes.iter().map(|class| class.observed).collect(),
            ..Measure::new("R", sum / n as f64, law, n, LEAST_FOR_LENGTHS)
        }
    }

    fn classes(&self, n: u64) -> Vec<Class> {
        let class = |i: usize| Class {
            name: format!("length {}{}", i + 1, if i == 5 { " or more" } else { "" }),
            observed: self.reached[i] - self.reached.get(i + 1).unwrap_or(&0),
            expected: n as f64 * EXPECTED[i],
        };
        (0..6).map(class).collect()
    }
}

/// The mean and the variance of the number of runs up and down among `n` numbers.
pub(super) fn up_down_moments(n: u64) -> (f64, f64) {
    let n = n as f64;
    ((2.0 * n - 1.0) / 3.0, (16.0 * n - 29.0) / 90.0)
}

/// The mean and the variance of the number of runs, given how many numbers lie on each side of ½.
pub(super) fn above_below_moments(above: u64, below: u64) -> (f64, f64) {
    let (pairs, n) = (2.0 * above as f64 * below as f64, (above + below) as f64);
    (pairs / n + 1.0, pairs * (pairs - n) / (n * n * (n - 1.0)))
}

/// Counts runs of like answers.
#[derive(Default)]
struct Streaks {
    answers: Answers,
    yeses: u64,
    /// How often the answer changed. A first answer of yes counts as a change.
    changes: u64,
}

impl Streaks {
    fn feed(&mut self, uniforms: &[f64], question: impl Fn(f64, f64) -> bool) {
        self.answers.ask(uniforms, question, |bits, new| {
            self.yeses += ones(bits & new);
            self.changes += ones((bits ^ bits >> 1) & new);
        });
    }

    /// The number of runs, if there were any answers, given the first of them.
    fn runs(&self, first: Option<bool>) -> u64 {
        first.map_or(0, |yes| self.changes + u64::from(!yes))
    }
}

#[derive(Default)]
pub(super) struct UpDown {
    streaks: Streaks,
    first_two: Vec<f64>,
}

impl Tally for UpDown {
    fn feed(&mut self, uniforms: &[f64]) {
        self.first_two
            .extend(uniforms.iter().take(2 - self.first_two.len()));
        self.streaks.feed(uniforms, rises);
    }

    fn measure(&self, n: u64) -> Measure {
        let first = self
            .first_two
            .get(1)
            .map(|&second| rises(self.first_two[0], second));
        let (runs, (mean, variance)) = (self.streaks.runs(first), up_down_moments(n));
        let z = (runs as f64 - mean) / variance.sqrt();
        Measure {
            runs: vec![runs],
            ..Measure::new("z", z, Law::Normal, n, LEAST_FOR_COUNT)
        }
    }
}

#[derive(Default)]
pub(super) struct AboveBelow {
    streaks: Streaks,
    first: Option<bool>,
}

impl Tally for AboveBelow {
    fn feed(&mut self, uniforms: &[f64]) {
        self.first.get_or_insert(is_above(uniforms[0]));
        self.streaks.feed(uniforms, |_, u| is_above(u));
    }

    fn measure(&self, n: u64) -> Measure {
        let (above, below) = (self.streaks.yeses, n - self.streaks.yeses);
        let runs = self.streaks.runs(self.first);
        let (mean, variance) = above_below_moments(above, below);
        let z = (runs as f64 - mean) / variance.sqrt();
        let mut measure = Measure::new("z", z, Law::Normal, n, LEAST_FOR_COUNT);
        measure.runs = vec![runs];
        if above.min(below) < LEAST_ON_EACH_SIDE {
            measure.withhold(format!(
                "needs {LEAST_ON_EACH_SIDE} numbers on each side of 1/2"
            ));
        }
        measure
    }
}
