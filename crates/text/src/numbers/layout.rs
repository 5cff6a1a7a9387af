//! Works out a file's form from its top: where the numbers start, and which columns hold them.

use super::cells::{Separator, WIDEST};
use super::error::{Error, quoted};
use super::kinds::{Kind, body, column_kinds, is_heading, median};
use super::lines::Line;
use super::number::{Number, refusal};
use super::numbering::{self, Doubt, Heading};
use super::separator;

/// What the user may say about a file. Whatever is left out is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// A column's name, its number from 1, or "all".
    pub column: Option<String>,
    pub separator: Option<Separator>,
    /// Lines to pass over at the top. If it is given, a row of bare numbers is never a heading.
    pub skip: Option<u64>,
}

/// Columns are counted from 0.
pub enum Columns {
    One(usize),
    /// Every cell is read, row by row, except in these columns.
    AllBut(Vec<usize>),
}

pub struct Layout {
    pub separator: Separator,
    pub columns: Columns,
    /// The first line of numbers.
    pub first_line: u64,
    /// Set if that line may instead be a heading.
    pub doubt: Option<Doubt>,
    /// The columns that are passed over because they number the rows.
    pub counters: Vec<usize>,
    /// How many columns the table has.
    width: usize,
    /// Whether a program wrote this as a full table, so that an empty cell is a missing value.
    is_full: bool,
}

impl Layout {
    /// `head` is the top of the file, without its blank lines.
    pub fn of(head: &[Line], options: &Options) -> Result<Self, Error> {
        let body = body(head);
        if body.is_empty() {
            return Err(no_numbers(head));
        }
        let separator = match options.separator {
            Some(separator) => separator,
            None => separator::detect(head, options.column.is_some())?,
        };
        let kinds = column_kinds(&body, separator);
        let width = median(
            body.iter()
                .map(|line| separator.width(line.row()))
                .collect(),
        );
        let is_data =
            |line: &Line| line.comment().is_none() && !is_heading(line, separator, &kinds);
        let mut start = head
            .iter()
            .position(is_data)
            .ok_or_else(|| no_numbers(head))?;

        let mut doubt = None;
        match numbering::heading(head, start, separator, width) {
            Some(Heading::Certain) => start += 1,
            Some(Heading::Doubtful(found)) if options.skip.is_none() => doubt = Some(found),
            _ => {}
        }
        let rows = head[start + usize::from(doubt.is_some())..].iter();
        let rows: Vec<_> = rows.filter(|line| line.comment().is_none()).collect();
        let counters = numbering::counters(&rows, head[..start].last(), separator, &kinds);
        let is_faulty_row = |line: &Line| {
            line.is_missing_value() || numbering::is_row_before(line, rows[0], separator, &counters)
        };
        if doubt.is_none() && head[..start].last().is_some_and(is_faulty_row) {
            start -= 1;
        }

        // A word in one row alone is a fault, and not a column of names or remarks.
        let is_label = |&i: &usize| {
            let has_number = |line: &&Line| {
                separator
                    .split(line.row())
                    .nth(i)
                    .is_some_and(|cell| Kind::of(cell).is_numeric())
            };
            kinds[i] == Kind::Word && rows.len() >= 2 && !rows[..2].iter().any(has_number)
        };
        let words: Vec<_> = (0..kinds.len()).filter(is_label).collect();

        let headings = &head[..start];
        let mut layout = Self {
            separator,
            columns: Columns::AllBut(Vec::new()),
            first_line: head[start].number,
            is_full: doubt
                .as_ref()
                .is_some_and(|doubt| doubt.is_heading == Some(true)),
            doubt,
            counters,
            width,
        };
        if separator != Separator::Space {
            // Columns such as remarks are filled only here and there.
            let named = headings
                .last()
                .map_or(0, |line| separator.width(line.row()));
            layout.width = width.max(named);
        }
        match options.column.as_deref().map(str::trim) {
            None => layout.choose_obvious_columns(&kinds, words, headings.last())?,
            Some("all") => {
                // Among integers, a column that counts up may be data after all.
                if !kinds.contains(&Kind::Value) && headings.is_empty() {
                    layout.counters.clear();
                }
                layout.columns = Columns::AllBut([words, layout.counters.clone()].concat());
            }
            Some(choice) => {
                layout.columns = Columns::One(layout.chosen_column(choice, headings)?);
                layout.counters.clear();
            }
        }
        Ok(layout)
    }

    /// Refuses a row whose cells may have slipped out of their columns.
    pub fn check_width(&self, line: &Line) -> Result<(), Error> {
        let (found, width) = (self.separator.width(line.row()), self.width);
        if found > width || (found < width && self.separator == Separator::Space) {
            let cause = format!(
                "the table has {width} columns, but this row has {found}; correct the row, or check --separator"
            );
            return Err(Error::at(line.number, cause));
        }
        Ok(())
    }

    /// Refuses a row that has no row number where the others do, such as a last row of totals.
    pub fn check_counters(&self, line: &Line) -> Result<(), Error> {
        let is_doubtful = self.doubt.is_some() && line.number == self.first_line;
        for &column in self.counters.iter().filter(|_| !is_doubtful) {
            let cell = self.separator.split(line.row()).nth(column).unwrap_or("");
            let cause = match Number::parse(cell, line.number) {
                Some(Number {
                    integer: Some(_), ..
                }) => continue,
                None if cell.starts_with("..") => return Err(refusal(cell, line.number, false)),
                _ => format!(
                    "column {} numbers the rows, but here it holds {}; remove this row, or say \
                     what to read with --column",
                    column + 1,
                    quoted(cell)
                ),
            };
            return Err(Error::at(line.number, cause));
        }
        Ok(())
    }

    /// The column of a value that this row lacks, if the table should be full.
    pub fn missing_in(&self, line: &Line) -> Option<usize> {
        let cells = self.separator.split(line.row()).chain([""]);
        let is_checked = self.is_full && matches!(self.columns, Columns::AllBut(_));
        match line.is_missing_value() {
            true => Some(0),
            false if is_checked => cells.take(self.width).position(str::is_empty),
            false => None,
        }
    }

    fn names<'a>(&self, heading: &'a Line) -> Vec<&'a str> {
        let row = heading.comment().unwrap_or(heading.row());
        self.separator.split(row).take(WIDEST).collect()
    }

    /// A name for each column. R and pandas print none above the row numbers.
    fn column_names<'a>(&self, heading: &'a Line) -> Vec<&'a str> {
        let mut names = self.names(heading);
        if names.len() + 1 == self.width
            && self.counters.contains(&0)
            && self.separator != Separator::Comma
        {
            names.insert(0, "");
        }
        names
    }

    fn chosen_column(&self, choice: &str, headings: &[Line]) -> Result<usize, Error> {
        let width = self.width;
        if let Ok(number) = choice.parse::<usize>() {
            if !(1..=width).contains(&number) {
                let cause = format!("no column {number}; they are numbered from 1 to {width}");
                return Err(Error::at(self.first_line, cause));
            }
            return Ok(number - 1);
        }
        let (wanted, choice) = (name_key(choice), quoted(choice));
        for heading in headings.iter().rev() {
            let names = self.column_names(heading);
            let mut matches = (0..names.len()).filter(|&i| name_key(names[i]) == wanted);
            let Some(column) = matches.next() else {
                continue;
            };
            let cause = if matches.next().is_some() {
                format!("two columns are named {choice}")
            } else if names.len() < width
                || (names.len() > width && self.separator == Separator::Space)
            {
                format!(
                    "the rows have {width} cells but the header has {}",
                    names.len()
                )
            } else {
                return Ok(column);
            };
            let cause = format!("{cause}; give --column a number");
            return Err(Error::at(heading.number, cause));
        }
        Err(match headings.last() {
            Some(heading) if has_name_between_any_separator(heading, &wanted) => {
                let cause = format!(
                    "the header names a column {choice}, but the rows do not have its columns; \
                     fill in any column that is empty, or check --separator"
                );
                Error::at(heading.number, cause)
            }
            Some(heading) => {
                let cause = format!("no column is named {choice} among {}", self.listed(heading));
                Error::at(heading.number, cause)
            }
            None => Error::new(format!(
                "no header names a column {choice}; give --column a number"
            )),
        })
    }

    /// Decides what to read when the user has not said. `words` are the columns of names or remarks.
    fn choose_obvious_columns(
        &mut self,
        kinds: &[Kind],
        words: Vec<usize>,
        header: Option<&Line>,
    ) -> Result<(), Error> {
        let is_value = |&i: &usize| kinds[i].is_numeric() && !self.counters.contains(&i);
        let values: Vec<_> = (0..kinds.len()).filter(is_value).collect();
        if let [only] = values[..] {
            if kinds.contains(&Kind::Word) || !self.counters.is_empty() {
                self.columns = Columns::One(only);
            }
            return Ok(());
        }
        let labels = [words, self.counters.clone()].concat();
        if let Some(header) = header.filter(|line| line.comment().is_none())
            && let names = self.column_names(header)
            && names.iter().rposition(|name| !name.is_empty()) == Some(self.width.saturating_sub(1))
            && values.len() > 1
        {
            if numbering::are_automatic(values.iter().filter_map(|&i| names.get(i).copied())) {
                self.is_full = true;
            } else if self.separator != Separator::Space || !labels.is_empty() {
                // Between spaces, a title cannot be told from the names of columns.
                let cause = format!(
                    "there are several columns ({}); choose one with --column, or read row by row \
                     with --column all",
                    self.listed(header)
                );
                return Err(Error::at(header.number, cause));
            }
        }
        self.columns = Columns::AllBut(labels);
        Ok(())
    }

    fn listed(&self, heading: &Line) -> String {
        const SHOWN: usize = 12;
        let names = self.names(heading);
        let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name)).collect();
        shown.join(", ") + if names.len() > SHOWN { ", ..." } else { "" }
    }
}

fn no_numbers(head: &[Line]) -> Error {
    match head.last() {
        None => Error::new("there are no numbers in it"),
        Some(last) => {
            let is_grouped = last
                .text
                .chars()
                .all(|c| c.is_ascii_digit() || ",.\"".contains(c));
            let advice = match is_grouped {
                true => "save the numbers without the marks that group thousands",
                false => "if the numbers start later, pass over the text with --skip",
            };
            let cause = format!(
                "no row of numbers up to here, only text like {}; {advice}",
                quoted(&last.text)
            );
            Error::at(last.number, cause)
        }
    }
}

/// The separator is worked out from the rows, so it may not be the one that the header uses.
fn has_name_between_any_separator(heading: &Line, key: &str) -> bool {
    [Separator::Comma, Separator::Semicolon, Separator::Tab]
        .into_iter()
        .flat_map(|separator| separator.split(heading.row()))
        .any(|name| name_key(name) == key)
}

/// A column's name without the letter case, spaces and underscores that people vary.
fn name_key(name: &str) -> String {
    name.to_lowercase().replace([' ', '_'], "")
}
