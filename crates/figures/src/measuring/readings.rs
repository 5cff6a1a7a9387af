//! One cell of a row in every replication. Seen together, its numbers show what a comma, a dash or a
//! dot means where one number alone could be read in two ways.

use std::collections::BTreeSet;

use crate::reading::cells::Form;
use crate::reading::source::Source;

pub struct Readings {
    /// NaN where the replication has no number.
    pub values: Vec<f64>,
    /// Whether it is the upper end of a range, whose dash looks like a minus sign.
    pub is_range: bool,
    /// Whether a comma could have been read in another way.
    pub has_doubtful_comma: bool,
    /// How its digits were read, if they all follow a row of dots and so could be read in two ways.
    pub last_dot: Option<LastDot>,
    /// Whether it touches another number in some replications, and the rest do not confirm the cut.
    pub doubtful_cut: Option<Cut>,
    /// Whether spaces alone move it into columns that are clear of those it has elsewhere.
    pub changes_column: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LastDot {
    Point,
    Filler,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cut {
    /// They touch in every replication.
    Guessed,
    /// It is not where a field ends in the other replications, so those numbers have no value.
    Wrong,
}

/// One number, as it was written.
struct Written {
    run: usize,
    value: f64,
    form: Form,
    edges: [u8; 2],
    /// The number before it on its line, and the column at which that ends.
    previous: (f64, u8),
    /// Whether a guess cut it from the number before it, and from the number after it.
    is_cut: [bool; 2],
}

impl Readings {
    /// `cells` has each line that has the cell, with the place of the cell in it.
    pub fn read(
        source: &Source,
        cells: impl Iterator<Item = (usize, usize)>,
        run_count: usize,
    ) -> Self {
        let written = |(line, cell): (usize, usize)| {
            let (values, styles) = (source.values(line), source.styles(line));
            Written {
                run: source.lines[line].run as usize,
                value: values[cell],
                form: styles[cell].form,
                edges: styles[cell].edges,
                previous: (cell.checked_sub(1))
                    .map_or((f64::NAN, 0), |cell| (values[cell], styles[cell].edges[1])),
                is_cut: [cell.checked_sub(1), Some(cell)]
                    .map(|cell| cell.is_some_and(|cell| styles[cell].form == Form::RunsOn)),
            }
        };
        let numbers = Vec::from_iter(cells.map(written).filter(|it| !it.value.is_nan()));
        let has = |form| numbers.iter().any(|it| it.form == form);
        // Beside numbers with no comma, such as 998, it marks thousands.
        let has_decimal_comma =
            has(Form::DecimalComma) || source.has_decimal_comma && !has(Form::Plain);
        let is_range = has(Form::Touching) && !has(Form::Plain) && is_range(&numbers);
        let has_hidden_point = has(Form::AfterDots) && has_hidden_point(&numbers);

        let cuts = [0, 1].map(|side| doubtful_cut(&numbers, side));
        let is_cut_wrongly =
            |it: &Written| (0..2).any(|side| it.is_cut[side] && cuts[side] == Some(Cut::Wrong));

        let mut values = vec![f64::NAN; run_count];
        for number in &numbers {
            values[number.run] = match number.form {
                _ if is_cut_wrongly(number) => f64::NAN,
                Form::EitherComma if !has_decimal_comma => (number.value * 1000.0).round(),
                Form::Touching if is_range => number.value.abs(),
                Form::Touching => 0.0 - number.value.abs(),
                Form::AfterDots if has_hidden_point => number.value / number.scale(),
                _ => number.value,
            };
        }
        Self {
            values,
            is_range,
            has_doubtful_comma: match has_decimal_comma {
                true => has(Form::Thousands),
                false => has(Form::EitherComma) && !has(Form::Plain) && !has(Form::Thousands),
            },
            last_dot: is_one_width_after_dots(&numbers).then_some(match has_hidden_point {
                true => LastDot::Point,
                false => LastDot::Filler,
            }),
            doubtful_cut: cuts[0].or(cuts[1]),
            changes_column: changes_column(&numbers),
        }
    }
}

impl Written {
    /// Ten to the number of its digits.
    fn scale(&self) -> f64 {
        10f64.powi((self.edges[1] - self.edges[0]).into())
    }
}

/// For numbers that all have a dash. Decimals make a range if they go up from other decimals or
/// from 0. After a whole number, such as that of a row, they have only filled their field.
fn is_range(numbers: &[Written]) -> bool {
    let lower_ends = || numbers.iter().map(|it| it.previous.0);
    numbers.iter().all(|it| it.value >= 0.0)
        || numbers.iter().all(|it| it.value.abs() >= it.previous.0)
            && (lower_ends().any(|it| it.fract() != 0.0) || lower_ends().all(|it| it == 0.0))
}

/// Checks the cuts on one side of the numbers against the replications in which there is a space.
fn doubtful_cut(numbers: &[Written], side: usize) -> Option<Cut> {
    if !numbers.iter().any(|it| it.is_cut[side]) {
        return None;
    }
    let columns = |is_cut: bool| -> BTreeSet<u8> {
        let chosen = numbers.iter().filter(|it| it.is_cut[side] == is_cut);
        chosen
            .map(|it| [it.previous.1, it.edges[1]][side])
            .collect()
    };
    let (guessed, seen) = (columns(true), columns(false));
    match guessed.is_subset(&seen) {
        true => None,
        false if seen.is_empty() => Some(Cut::Guessed),
        false => Some(Cut::Wrong),
    }
}

/// A program prints the same number of decimals each time, so any other widths settle the matter.
fn is_one_width_after_dots(numbers: &[Written]) -> bool {
    (numbers.iter()).all(|it| it.form == Form::AfterDots && it.scale() == numbers[0].scale())
}

/// Digits after dots are decimals if any start with 0, or if all dwarf the numbers that show a point.
fn has_hidden_point(numbers: &[Written]) -> bool {
    let (digits, others): (Vec<_>, Vec<_>) =
        numbers.iter().partition(|it| it.form == Form::AfterDots);
    let largest = others.iter().map(|it| it.value.abs()).reduce(f64::max);
    (digits.iter()).any(|it| it.scale() > 10.0 && it.value * 10.0 < it.scale())
        || largest.is_some_and(|largest| digits.iter().all(|it| it.value > 10.0 * largest))
}

fn changes_column(numbers: &[Written]) -> bool {
    let leftmost = numbers.iter().min_by_key(|it| it.edges[1]);
    let rightmost = numbers.iter().max_by_key(|it| it.edges[0]);
    leftmost.zip(rightmost).is_some_and(|(left, right)| {
        left.edges[1] < right.edges[0] && left.previous.1 == right.previous.1
    })
}
