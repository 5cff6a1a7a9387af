//! Warns of a figure whose number could have been read in another way.

use super::cells::Cell;
use super::delimited::delimiter;
use super::series::Series;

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
    pub fn doubt(&self, series: &Series, option: impl Fn() -> String) -> Option<String> {
        let span = &self.cells[self.cell].span;
        let (digits, after) = (&self.line[span.clone()], &self.line[span.end..]);
        let join = (!self.follows_name)
            .then(|| &self.line[self.cells[self.cell - 1].span.end..span.start]);
        let is_unit_of_time = |text: &str| {
            const UNITS: &str =
                "d day days h hr hrs hour hours m min mins minutes s sec secs seconds";
            UNITS.split(' ').any(|unit| unit == text.trim())
        };
        let is_list = delimiter(self.line).is_some() && !self.line.contains(": ")
            || after.starts_with([',', ')', ']']);

        Some(if series.has_doubtful_comma {
            "a comma was taken to mark thousands. If it is a decimal comma, run the program with LC_ALL=C".into()
        } else if join == Some(",") && !is_list && !digits.contains('.') {
            "a comma was taken to separate two figures. If it is a decimal comma, run the program with LC_ALL=C".into()
        } else if join == Some(":") && digits.split('.').next().is_some_and(|it| it.len() == 2) {
            format!(
                "a colon was taken to separate two figures. If they are one duration, use {}",
                option()
            )
        } else if join.is_some_and(is_unit_of_time) && is_unit_of_time(after) {
            "each unit of time was taken as a figure of its own, so neither interval is for the whole duration. Make the program print it in one unit".into()
        } else if series.is_range && !self.speaks_of_a_range() {
            format!(
                "a dash was taken for that of a range. If it is a minus sign, use {}",
                option()
            )
        } else if series.changes_column
            && self.is_in_table
            && self.line[..span.start].ends_with("  ")
        {
            "a number stands in different columns in different replications, so one figure may be a mix of two. Make the program print a dash or 0 in each blank cell".into()
        } else {
            return None;
        })
    }

    fn speaks_of_a_range(&self) -> bool {
        const WORDS: &str = "between bounds ci confidence from interval limits max min range";
        let line = self.line.to_lowercase();
        let mut words = line.split(|c: char| !c.is_alphabetic());
        words.any(|word| WORDS.split(' ').any(|known| known == word))
    }
}
