//! Tells numbers from words, and so rows of data from the headings above them.

use super::cells::{Separator, WIDEST};
use super::lines::Line;
use super::number::{Number, is_spoilt};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Empty,
    Word,
    /// A number that a title might hold: an integer, or anything above 1.
    Plain,
    /// A number that looks like a uniform, or a cell such as `NaN` that stands in place of one.
    Value,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        match Number::parse(cell, 0) {
            Some(number) if number.decimals == 0 || number.value > 1.0 => Self::Plain,
            Some(_) => Self::Value,
            None if cell.is_empty() => Self::Empty,
            None if is_spoilt(cell) => Self::Value,

            // As in "about 0.5".
            None => match cell
                .split_once(' ')
                .and_then(|(_, last)| Number::parse(last, 0))
            {
                Some(number) if number.decimals > 0 && number.value < 1.0 => Self::Value,
                _ => Self::Word,
            },
        }
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Plain | Self::Value)
    }
}

/// Lines that can be trusted to be data: the later half of those with a number in them.
pub fn body<'a>(head: impl IntoIterator<Item = &'a Line>) -> Vec<&'a Line> {
    let has_number = |line: &&Line| {
        let is_gap = |c: char| c.is_whitespace() || ",;\"".contains(c);
        let mut pieces = line.row().split(is_gap).take(WIDEST);
        line.comment().is_none() && pieces.any(|piece| Kind::of(piece).is_numeric())
    };
    let mut lines: Vec<_> = head.into_iter().filter(has_number).collect();
    lines.split_off(lines.len() / 2)
}

fn kinds(line: &Line, separator: Separator) -> Vec<Kind> {
    separator
        .split(line.row())
        .take(WIDEST)
        .map(Kind::of)
        .collect()
}

/// What each column mostly holds, where it holds anything.
pub fn column_kinds(body: &[&Line], separator: Separator) -> Vec<Kind> {
    let rows: Vec<_> = body.iter().map(|line| kinds(line, separator)).collect();
    let mut width = rows.iter().map(Vec::len).max().unwrap_or(0);
    if separator == Separator::Space {
        // Here one stray word makes a row wider, but makes no column.
        width = median(rows.iter().map(Vec::len).collect());
    }
    let commonest = |column: usize| {
        let count = |kind| {
            rows.iter()
                .filter(|row| row.get(column) == Some(&kind))
                .count()
        };
        let present = [Kind::Word, Kind::Plain, Kind::Value]
            .into_iter()
            .filter(|&k| count(k) > 0);
        present
            .max_by_key(|&kind| count(kind))
            .unwrap_or(Kind::Empty)
    };
    (0..width).map(commonest).collect()
}

/// Whether a line above the data is a title or a header. A doubtful line counts as data, because
/// an error there is better than a number silently lost.
pub fn is_heading(line: &Line, separator: Separator, columns: &[Kind]) -> bool {
    if line.is_scale() {
        return false;
    }
    let mut kinds = kinds(line, separator);
    for (kind, column) in kinds.iter_mut().zip(columns) {
        if *column == Kind::Word {
            *kind = Kind::Empty;
        }
    }
    let count = |wanted| kinds.iter().filter(|&&kind| kind == wanted).count();
    let (words, plains, values) = (count(Kind::Word), count(Kind::Plain), count(Kind::Value));
    // "Seed 12345" is a title, but "about 0.5" is a fault.
    plains + values == 0 || (words > values && words >= plains + values)
}

pub fn median(mut values: Vec<usize>) -> usize {
    values.sort_unstable();
    values[values.len() / 2]
}
