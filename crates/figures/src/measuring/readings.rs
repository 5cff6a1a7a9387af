//! One cell of a row in every replication. Seen together, its numbers show what a comma, a dash or a
//! dot means where one number alone could be read in two ways.

use std::collections::BTreeSet;

use text::Notation;

use super::decimal_mark::{DecimalMark, Evidence, Rival, decimal_mark};
use crate::reading::cells::{Form, Tail};
use crate::reading::source::{Source, Style};

pub struct Readings {
    /// NaN where the replication has no number.
    pub values: Vec<f64>,
    pub evidence: Evidence,
    /// The ways in which its digits could be read otherwise, the gravest first.
    pub ambiguities: Vec<Ambiguity>,
    /// Two of its numbers that show them best, each as a line and a cell.
    pub witnesses: [(usize, usize); 2],
    /// What it is, if it is not a result.
    pub not_result: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ambiguity {
    /// It touches another number in every replication, so the cut is a guess.
    GuessedCut,
    /// The cut is not where a field ends in the other replications, so those numbers have no value.
    WrongCut,
    /// The mark that was taken for the decimal one, and its rival.
    Notation(DecimalMark, Rival),
    /// It may be the rest of the number before it.
    Tail(Tail),
    /// It was taken for the upper end of a range, whose dash looks like a minus sign.
    Range,
    /// Its dash always touches the label, and was taken for a minus sign.
    SignOnLabel,
    BareExponent,
    /// Its digits always follow dots, the last of which may be a point.
    LastDot {
        is_point: bool,
    },
    /// Spaces alone move it into columns that are clear of those it has elsewhere.
    ChangesColumn,
}

/// One number, as it was written.
struct Written {
    /// Its line and its cell.
    place: (usize, usize),
    value: f64,
    form: Form,
    notation: Notation,
    tail: Option<Tail>,
    edges: [u8; 2],
    /// The number before it on its line, and the column at which that ends.
    previous: (f64, u8),
    /// Whether a guess cut it from the number before it, and from the number after it.
    is_cut: [bool; 2],
}

impl Readings {
    /// `cells` has each line that has the cell, with the place of the cell in it. `all` is the
    /// evidence of the figures that vary.
    pub fn read(
        source: &Source,
        cells: impl Iterator<Item = (usize, usize)>,
        run_count: usize,
        all: Evidence,
    ) -> Self {
        let written = |(line, cell): (usize, usize)| {
            let (values, styles) = (source.values(line), source.styles(line));
            let Style {
                form,
                notation,
                tail,
                edges,
            } = styles[cell];
            Written {
                place: (line, cell),
                value: values[cell],
                form,
                notation,
                tail,
                edges,
                previous: (cell.checked_sub(1))
                    .map_or((f64::NAN, 0), |cell| (values[cell], styles[cell].edges[1])),
                is_cut: [cell.checked_sub(1), Some(cell)]
                    .map(|cell| cell.is_some_and(|cell| styles[cell].form == Form::RunsOn)),
            }
        };
        let numbers = Vec::from_iter(cells.map(written).filter(|it| !it.value.is_nan()));
        let has = |form| numbers.iter().any(|it| it.form == form);
        let are_all = |form| has(form) && numbers.iter().all(|it| it.form == form);
        let is_point = has(Form::AfterDots) && has_hidden_point(&numbers);
        let shown = numbers
            .iter()
            .filter(|it| !(is_point && it.form == Form::AfterDots));
        let notations = Vec::from_iter(shown.map(|it| (it.value, it.notation)));
        let (mark, rival) = decimal_mark(&notations, all);
        let is_range = has(Form::Touching) && !has(Form::Plain) && is_range(&numbers);
        let cuts = [0, 1].map(|side| doubtful_cut(&numbers, side));
        let is_cut_wrongly = |it: &Written| {
            (0..2).any(|side| it.is_cut[side] && cuts[side] == Some(Ambiguity::WrongCut))
        };

        let mut values = vec![f64::NAN; run_count];
        for number in &numbers {
            let value = mark.apply(number.value, number.notation);
            values[source.lines[number.place.0].run as usize] = match number.form {
                _ if is_cut_wrongly(number) => f64::NAN,
                Form::Touching if is_range => value.abs(),
                Form::Touching | Form::OnLabel => 0.0 - value.abs(),
                Form::AfterDots if is_point => value / number.scale(),
                _ => value,
            };
        }
        // A program prints the same number of decimals each time, so other widths settle the matter.
        let has_one_width = || numbers.iter().all(|it| it.scale() == numbers[0].scale());
        // An exponent moves little, unlike a whole number that has filled its field.
        let moves_far =
            || (numbers.iter()).any(|it| (it.value / numbers[0].value).abs().log10().abs() > 4.0);
        let ambiguities = [
            cuts[0].or(cuts[1]),
            tail(&numbers, all).map(Ambiguity::Tail),
            rival.map(|rival| Ambiguity::Notation(mark, rival)),
            is_range.then_some(Ambiguity::Range),
            are_all(Form::OnLabel).then_some(Ambiguity::SignOnLabel),
            (are_all(Form::BareExponent) && moves_far()).then_some(Ambiguity::BareExponent),
            (are_all(Form::AfterDots) && has_one_width())
                .then_some(Ambiguity::LastDot { is_point }),
            changes_column(&numbers).then_some(Ambiguity::ChangesColumn),
        ];
        Self {
            values,
            evidence: Evidence::of(&notations),
            ambiguities: ambiguities.into_iter().flatten().collect(),
            witnesses: witnesses(&numbers).unwrap_or_default(),
            not_result: are_all(Form::Suffix).then_some("part of a name"),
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
fn doubtful_cut(numbers: &[Written], side: usize) -> Option<Ambiguity> {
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
        false if seen.is_empty() => Some(Ambiguity::GuessedCut),
        false => Some(Ambiguity::WrongCut),
    }
}

/// How the numbers could all be the rest of those before them.
fn tail(numbers: &[Written], all: Evidence) -> Option<Tail> {
    // A line that lacks the earlier cell says nothing against it.
    let last_cell = numbers.iter().map(|it| it.place.1).max()?;
    let numbers = Vec::from_iter(numbers.iter().filter(|it| it.place.1 == last_cell));
    let tails = numbers
        .iter()
        .map(|it| it.tail)
        .collect::<Option<Vec<_>>>()?;
    let values = || numbers.iter().map(|it| it.value);
    let spread = values().fold(0.0, f64::max) - values().fold(f64::INFINITY, f64::min);
    // If the thousands of a number change, its last digits spread widely.
    let keeps_thousands = numbers
        .iter()
        .all(|it| it.previous.0 == numbers[0].previous.0);
    if tails.contains(&Tail::Padded) {
        Some(Tail::Padded)
    } else if tails.contains(&Tail::Decimals) {
        (!all.shows_only_points()).then_some(Tail::Decimals)
    } else {
        // Two counts of three digits each are far more common than a number that never shows a 0 there.
        let are_counts = numbers.len() >= 20 && numbers.iter().all(|it| it.previous.0 >= 100.0);
        (keeps_thousands || spread > 300.0 && !are_counts || numbers.len() < 5)
            .then_some(Tail::Triple)
    }
}

/// The number that is written most oddly, and the one that differs from it most in how it is written.
fn witnesses(numbers: &[Written]) -> Option<[(usize, usize); 2]> {
    let oddness = |it: &&Written| {
        (
            it.is_cut,
            it.form != Form::Plain,
            it.tail.is_some(),
            it.notation != Notation::Whole,
        )
    };
    let first = numbers.iter().rev().max_by_key(oddness)?;
    let contrast = |it: &&Written| {
        let is_clear = it.edges[0] > first.edges[1] || it.edges[1] < first.edges[0];
        (
            (it.form, it.notation) != (first.form, first.notation),
            is_clear,
            it.value != first.value,
            it.place != first.place,
        )
    };
    Some([
        first.place,
        numbers.iter().rev().max_by_key(contrast)?.place,
    ])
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
