//! Warns of a figure whose number could have been read in another way.

use super::readings::{Cut, LastDot, Readings};
use crate::patterns::{HOW_TO_CUT, Pick};
use crate::reading::cells::Cell;
use crate::reading::delimited::delimiter;
use crate::reading::words::{is_one_of, is_unit_of_time};

const WORDS_FOR_RANGES: &str = "between bound ci confidence from interval limit max min range";
const WORDS_FOR_FRACTIONS: &str =
    "fraction occupancy prob probability proportion ratio rho util utilisation utilization";

/// A figure in one replication's line.
pub struct Number<'a> {
    pub line: &'a str,
    pub cells: &'a [Cell],
    pub cell: usize,
    pub is_in_table: bool,
    /// Whether no number comes before it, other than one that names the row.
    pub follows_name: bool,
}

impl Number<'_> {
    /// `option` gives the `--figure` that picks it.
    pub fn doubt(&self, readings: &Readings, option: impl Fn(Pick) -> String) -> Option<String> {
        let span = &self.cells[self.cell].span;
        let (digits, after) = (&self.line[span.clone()], &self.line[span.end..]);
        let join = (!self.follows_name)
            .then(|| &self.line[self.cells[self.cell - 1].span.end..span.start]);
        let is_list = delimiter(self.line).is_some() && !self.line.contains(": ")
            || after.starts_with([',', ')', ']']);

        Some(if readings.doubtful_cut == Some(Cut::Guessed) {
            format!(
                "numbers touch, and all were taken to have as many decimals as the last of them. If that is wrong, change the counts of decimals in {}",
                option(Pick::Last)
            )
        } else if readings.doubtful_cut == Some(Cut::Wrong) {
            format!("numbers touch in some replications, and were left out there. {HOW_TO_CUT}")
        } else if readings.has_doubtful_comma {
            "a comma was taken to mark thousands. If it is a decimal comma, run the program with LC_ALL=C".into()
        } else if join == Some(",") && !is_list && !digits.contains('.') {
            "a comma was taken to separate two figures. If it is a decimal comma, run the program with LC_ALL=C".into()
        } else if join == Some(":") && digits.split('.').next().is_some_and(|it| it.len() == 2) {
            format!(
                "a colon was taken to separate two figures. If they are one duration, use {}",
                option(Pick::Last)
            )
        } else if join.is_some_and(|it| is_unit_of_time(it.trim())) && is_unit_of_time(after.trim())
        {
            "each unit of time was taken as a figure of its own, so neither interval is for the whole duration. Make the program print it in one unit".into()
        } else if readings.is_range && !self.speaks_of(WORDS_FOR_RANGES) {
            format!(
                "a dash was taken for that of a range. If it is a minus sign, use {}",
                option(Pick::Last)
            )
        } else if readings.last_dot == Some(LastDot::Point) && !self.speaks_of(WORDS_FOR_FRACTIONS)
        {
            format!(
                "the last dot was taken for a decimal point. If the number is whole, use {}",
                option(Pick::Last)
            )
        } else if readings.last_dot == Some(LastDot::Filler)
            && self.speaks_of(WORDS_FOR_FRACTIONS)
            && !self.line.contains('%')
        {
            format!(
                "the number after the dots was taken as whole. If the last dot is its decimal point, use {}",
                option(Pick::WithLastDot)
            )
        } else if readings.changes_column
            && self.is_in_table
            && self.line[..span.start].ends_with("  ")
        {
            "a number stands in different columns in different replications, so one figure may be a mix of two. Make the program print a dash or 0 in each blank cell".into()
        } else {
            return None;
        })
    }

    fn speaks_of(&self, words: &str) -> bool {
        let mut own = self.line.split(|c: char| !c.is_alphabetic());
        own.any(|word| is_one_of(word, words))
    }
}
