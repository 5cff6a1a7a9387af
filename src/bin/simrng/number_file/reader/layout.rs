//! Works out a file's form from its top: the separator, the headings and the column to read.

use super::lines::Line;
use super::number::is_spoilt;
use super::{Error, Number, Options, Separator, quoted};

/// Only this many cells of a line are looked at to judge the layout.
const WIDEST: usize = 1000;

pub struct Layout {
    pub separator: Separator,
    /// The one column to read, from 0, or `None` to read every cell row by row.
    pub column: Option<usize>,
    /// The first line of numbers.
    pub first_line: u64,
    /// How many columns the table has.
    width: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Empty,
    Word,
    /// A number that a title might hold: an integer, or anything above 1.
    Plain,
    /// A number that looks like a uniform, or a spoilt one.
    Value,
}

impl Kind {
    fn of(cell: &str) -> Self {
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

    fn is_numeric(self) -> bool {
        matches!(self, Self::Plain | Self::Value)
    }
}

impl Layout {
    /// `head` is the top of the file, without its blank lines.
    pub fn of(head: &[Line], options: &Options) -> Result<Self, Error> {
        let body = body(head);
        if body.is_empty() {
            return Err(no_numbers(head));
        }
        let separator = match options.separator.or_else(|| declared_separator(head)) {
            Some(separator) => separator,
            None => guess_separator(head, options)?,
        };
        let columns = column_kinds(&body, separator);
        let is_data =
            |line: &Line| line.comment().is_none() && !is_heading(line, separator, &columns);
        let start = head.iter().position(is_data);
        let (headings, rows) = head.split_at(start.ok_or_else(|| no_numbers(head))?);
        let widths = body.iter().map(|line| separator.width(line.row()));
        let mut layout = Self {
            separator,
            column: None,
            first_line: rows[0].number,
            width: median(widths.collect()),
        };
        if separator != Separator::Space {
            // Columns such as remarks are filled only here and there.
            let named = headings
                .last()
                .map_or(0, |line| separator.width(line.row()));
            layout.width = layout.width.max(named);
        }
        layout.column = match options.column.as_deref().map(str::trim) {
            None => layout.obvious_column(&columns, headings.last(), rows)?,
            Some("all") => None,
            Some(choice) => Some(layout.chosen_column(choice, headings)?),
        };
        Ok(layout)
    }

    /// Refuses a row whose cells may have slipped out of their columns.
    pub fn check_width(&self, line: &Line) -> Result<(), Error> {
        let (found, width) = (self.separator.width(line.row()), self.width);
        if found > width || (found < width && self.separator == Separator::Space) {
            let cause = format!("the table has {width} columns, but this row has {found}");
            return Err(Error::at(line.number, cause));
        }
        Ok(())
    }

    fn names<'a>(&self, heading: &'a Line) -> Vec<&'a str> {
        let row = heading.comment().unwrap_or(heading.row());
        self.separator.split(row).take(WIDEST).collect()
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
            let names = self.names(heading);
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
            Some(heading) => {
                let cause = format!("no column is named {choice} among {}", self.listed(heading));
                Error::at(heading.number, cause)
            }
            None => Error(format!(
                "no header names a column {choice}; give --column a number"
            )),
        })
    }

    /// What to read when the user has not said.
    fn obvious_column(
        &self,
        columns: &[Kind],
        header: Option<&Line>,
        rows: &[Line],
    ) -> Result<Option<usize>, Error> {
        const ADVICE: &str = "choose one with --column, or read row by row with --column all";
        let numeric: Vec<_> = (0..columns.len())
            .filter(|&i| columns[i].is_numeric())
            .collect();
        if let [only] = numeric[..] {
            return Ok(columns.contains(&Kind::Word).then_some(only));
        }
        if let Some(header) = header.filter(|line| line.comment().is_none())
            && self.separator != Separator::Space
            && self.separator.width(header.row()) == self.width
            && numeric.len() > 1
        {
            let cause = format!(
                "there are several columns ({}); {ADVICE}",
                self.listed(header)
            );
            return Err(Error::at(header.number, cause));
        }
        if self.rows_are_numbered(rows) {
            let cause = format!("the first of the columns seems to number the rows; {ADVICE}");
            return Err(Error::at(self.first_line, cause));
        }
        Ok(None)
    }

    fn rows_are_numbered(&self, rows: &[Line]) -> bool {
        let label =
            |line: &Line| Number::parse(self.separator.split(line.row()).next()?, 0)?.integer;
        let labels: Vec<_> = rows.iter().take(4).map_while(label).collect();
        self.width > 1 && matches!(labels[..], [0, 1, 2, 3] | [1, 2, 3, 4])
    }

    fn listed(&self, heading: &Line) -> String {
        const SHOWN: usize = 12;
        let names = self.names(heading);
        let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name)).collect();
        shown.join(", ") + if names.len() > SHOWN { ", ..." } else { "" }
    }
}

/// Lines that can be trusted to be data: the later half of those with a number in them.
fn body<'a>(head: impl IntoIterator<Item = &'a Line>) -> Vec<&'a Line> {
    let has_number = |line: &&Line| {
        let is_gap = |c: char| c.is_whitespace() || ",;\"".contains(c);
        let mut pieces = line.row().split(is_gap).take(WIDEST);
        line.comment().is_none() && pieces.any(|piece| Kind::of(piece).is_numeric())
    };
    let mut lines: Vec<_> = head.into_iter().filter(has_number).collect();
    lines.split_off(lines.len() / 2)
}

fn no_numbers(head: &[Line]) -> Error {
    match head.last() {
        None => Error("there are no numbers in it".into()),
        Some(last) => {
            let cause = format!(
                "no row of numbers up to here, only text like {}",
                quoted(&last.text)
            );
            Error::at(last.number, cause)
        }
    }
}

/// Excel's opening line, `sep=;`.
fn declared_separator(head: &[Line]) -> Option<Separator> {
    match head.first()?.text.as_str() {
        "sep=," => Some(Separator::Comma),
        "sep=;" => Some(Separator::Semicolon),
        "sep=\t" => Some(Separator::Tab),
        _ => None,
    }
}

fn guess_separator(head: &[Line], options: &Options) -> Result<Separator, Error> {
    use Separator::*;
    let is_number = |cell: &str| Number::parse(cell, 0).is_some();
    let divides = |separator: Separator, row: &str| {
        let splits = separator.split(row).nth(1).is_some();
        (splits || row.bytes().last().is_some_and(|byte| separator.is(byte)))
            && separator.split(row).take(WIDEST).any(is_number)
    };
    let spaced_numbers = |cell: &str| Space.width(cell) > 1 && Space.split(cell).all(is_number);

    // A lone number, as on a short last line, says nothing about separators.
    let rows = body(head.iter().filter(|line| !is_number(line.row())));
    if mostly(&rows, |row| divides(Semicolon, row)) {
        return Ok(Semicolon);
    }
    if mostly(&rows, |row| {
        divides(Tab, row) && !Tab.split(row).any(spaced_numbers)
    }) {
        return Ok(Tab);
    }
    // Unless it has a comma, and so may be two.
    let rows = body(
        head.iter()
            .filter(|line| line.row().contains(',') || !is_number(line.row())),
    );
    if !mostly(&rows, |row| divides(Comma, row)) || mostly(&rows, has_decimal_commas) {
        return Ok(Space);
    }
    if options.column.is_none() && rows.iter().all(|line| may_be_grouped(line.row())) {
        let cause = format!(
            "{} may be one number or several; pass --separator comma if commas separate numbers, \
             and remove them if they group thousands",
            quoted(rows[0].row())
        );
        return Err(Error::at(rows[0].number, cause));
    }
    Ok(Comma)
}

/// Whether there are lines, and `test` holds for at least half of them.
fn mostly(lines: &[&Line], test: impl Fn(&str) -> bool) -> bool {
    !lines.is_empty() && 2 * lines.iter().filter(|line| test(line.row())).count() >= lines.len()
}

/// Whether a row's commas are those of uniforms, as in `0,25` or `2,5E-01`. Taken as separators
/// they would make every other number 0.
fn has_decimal_commas(row: &str) -> bool {
    let is_uniform = |cell: &str| {
        !cell.contains('.') && Number::parse(cell, 0).is_some_and(|n| n.value.abs() < 1.0)
    };
    let cells = Separator::Space.split(row).take(WIDEST);
    let votes: Vec<_> = cells.filter(|c| c.contains(',')).map(is_uniform).collect();
    2 * votes.iter().filter(|&&vote| vote).count() > votes.len()
}

/// Whether a row reads as one integer with commas between its thousands.
fn may_be_grouped(row: &str) -> bool {
    row.trim().split(',').enumerate().all(|(i, group)| {
        (group.len() == 3 || (i == 0 && group.len() < 3))
            && group.bytes().all(|b| b.is_ascii_digit())
    })
}

fn kinds(line: &Line, separator: Separator) -> Vec<Kind> {
    separator
        .split(line.row())
        .take(WIDEST)
        .map(Kind::of)
        .collect()
}

/// What each column mostly holds, where it holds anything.
fn column_kinds(body: &[&Line], separator: Separator) -> Vec<Kind> {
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
fn is_heading(line: &Line, separator: Separator, columns: &[Kind]) -> bool {
    let mut kinds = kinds(line, separator);
    // pandas heads unnamed columns with ",0,1,2".
    if kinds.starts_with(&[Kind::Empty, Kind::Plain])
        && columns.first() == Some(&Kind::Plain)
        && separator.split(line.row()).nth(1) == Some("0")
    {
        return true;
    }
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

/// A column's name without the letter case, spaces and underscores that people vary.
fn name_key(name: &str) -> String {
    name.to_lowercase().replace([' ', '_'], "")
}

fn median(mut values: Vec<usize>) -> usize {
    values.sort_unstable();
    values[values.len() / 2]
}
