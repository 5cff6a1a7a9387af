//! Numbers that are not data: those that programs put above columns and beside rows.

use super::cells::{Separator, WIDEST};
use super::error::{Error, quoted};
use super::kinds::Kind;
use super::lines::Line;
use super::number::Number;

/// Row numbers are recognised from this many rows.
const ROWS: usize = 20;

/// What a first row such as `0,1,2` turns out to be.
pub enum Heading {
    Certain,
    Doubtful(Doubt),
}

/// A first row that could be data, or the numbers that pandas gives to columns with no names.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub line: u64,
    /// Whether the rest of the file says that the row is a heading, or `None` if it does not say.
    pub is_heading: Option<bool>,
    text: String,
}

impl Doubt {
    /// Tells the user which way the row was read, and how to choose the other.
    pub fn note(&self, is_heading: bool) -> String {
        let Self { line, text, .. } = self;
        match is_heading {
            true => format!(
                "Line {line}, {text}, was passed over as a heading, like those that pandas writes. \
                 If it is data, add --skip {}.",
                line - 1
            ),
            false => format!(
                "Line {line}, {text}, was read as data. If it is a heading, add --skip {line}."
            ),
        }
    }

    pub fn refusal(&self) -> Error {
        let Self { line, text, .. } = self;
        let cause = format!(
            "{text} may be data, or a heading like those that pandas writes; add --skip {} to read \
             it, or --skip {line} to pass over it",
            line - 1
        );
        Error::at(*line, cause)
    }
}

fn numbers(line: &Line, separator: Separator) -> impl Iterator<Item = Option<Number>> {
    let cells = separator.split(line.row()).take(WIDEST);
    cells.map(|cell| Number::parse(cell, 0))
}

fn integer(line: &Line, separator: Separator, column: usize) -> Option<u128> {
    numbers(line, separator).nth(column)??.integer
}

/// Whether `head[start]`, which looks like data, numbers the `width` columns below it.
pub fn heading(head: &[Line], start: usize, separator: Separator, width: usize) -> Option<Heading> {
    let (line, below) = head[start..].split_first()?;
    let next = below.iter().find(|line| line.comment().is_none())?;
    let cells: Vec<_> = separator.split(line.row()).collect();
    // The column of row labels, if there is one, has a name or nothing above it.
    let has_label = cells.len() > 1 && Number::parse(cells[0], 0).is_none();
    let names = &cells[usize::from(has_label)..];
    let counts_from = |first: usize| {
        names
            .iter()
            .zip(first..)
            .all(|(name, i)| *name == i.to_string())
    };
    if names.is_empty() || !(counts_from(0) || counts_from(1)) {
        return None;
    }
    let next_label = Kind::of(separator.split(next.row()).next().unwrap_or(""));
    if cells.len() + 1 == width && separator == Separator::Space && !has_label {
        // pandas prints nothing above its row numbers. But a row that has lost its value looks the same.
        let labels = |rows: &[Line]| {
            Vec::from_iter(
                rows.iter()
                    .take(ROWS)
                    .map_while(|row| integer(row, separator, 0)),
            )
        };
        let is_heading = is_consecutive(&labels(below)) && !is_consecutive(&labels(&head[start..]));
        return is_heading.then_some(Heading::Certain);
    } else if cells.len() != width {
        return None;
    }
    match (Kind::of(cells[0]), next_label) {
        (Kind::Empty, Kind::Word | Kind::Plain) | (Kind::Word, Kind::Plain) => {
            return Some(Heading::Certain);
        }
        (Kind::Value, _) => return None,
        _ => {}
    }

    let values = below
        .iter()
        .flat_map(|row| numbers(row, separator).flatten());
    let is_out_of_place = is_out_of_place(names, &values.collect::<Vec<_>>())?;
    let is_title = |line: &&Line| {
        line.comment().is_none() && !line.is_missing_value() && !line.text.starts_with("sep=")
    };
    let is_heading = match head[..start].iter().rfind(is_title) {
        None => is_out_of_place.then_some(true),
        Some(above) if !is_out_of_place || above.text.starts_with("numbit:") => return None,
        // If the columns have names already, this row is unlikely to be a second heading.
        Some(above) => Some(separator.width(above.row()) != width),
    };
    Some(Heading::Doubtful(Doubt {
        line: line.number,
        is_heading,
        text: quoted(line.row()),
    }))
}

/// Whether `names` are very unlikely to be data among `values`. It is `None` if they are plainly data.
fn is_out_of_place(names: &[&str], values: &[Number]) -> Option<bool> {
    let fractions: Vec<_> = values
        .iter()
        .filter(|number| number.value.fract() != 0.0)
        .collect();
    if fractions.is_empty() {
        let are_large = values
            .iter()
            .any(|number| number.value.powi(names.len() as i32) >= 1e5);
        // A list of a generator's integers often starts with its seed, 1.
        return (names != ["1"]).then_some(are_large);
    } else if names.len() > 1 {
        return Some(true);
    }
    let is_coarse =
        |number: &&Number| number.decimals < 4 || (number.value * 4096.0).fract() == 0.0;
    // Among fractions, pandas writes zero as 0.0, while other programs write 0.
    match values
        .iter()
        .find(|number| number.value == 0.0 || number.value == 1.0)
    {
        Some(whole) if whole.decimals == 0 => None,
        Some(_) => Some(true),
        None => Some(!fractions.iter().all(is_coarse)),
    }
}

fn is_consecutive(labels: &[u128]) -> bool {
    labels.len() >= 2
        && labels
            .windows(2)
            .all(|pair| pair[1].checked_sub(pair[0]) == Some(1))
}

/// The columns that number the rows. There is always another column of numbers beside them.
pub fn counters(
    rows: &[&Line],
    header: Option<&Line>,
    separator: Separator,
    kinds: &[Kind],
) -> Vec<usize> {
    let has_fractions = kinds.contains(&Kind::Value);
    let is_unnamed = header.is_some_and(|line| separator.split(line.row()).next() == Some(""));
    let is_counter = |&column: &usize| {
        let labels = rows
            .iter()
            .take(ROWS)
            .map_while(|row| integer(row, separator, column));
        let labels: Vec<_> = labels.collect();
        let are_whole = labels.len() >= rows.len().min(3);
        let rises = labels.len() >= 3 && labels.is_sorted_by(|a, b| a < b);
        let is_numbered = is_consecutive(&labels) && (has_fractions || labels.len() >= 3);
        // Rows that were filtered or shuffled keep their old numbers.
        are_whole && (is_numbered || column == 0 && (is_unnamed || rises && has_fractions))
    };
    let numeric: Vec<_> = (0..kinds.len())
        .filter(|&i| kinds[i].is_numeric())
        .collect();
    let counters: Vec<_> = numeric.iter().copied().filter(is_counter).collect();
    if counters.len() < numeric.len() {
        counters
    } else {
        Vec::new()
    }
}

/// Whether `line`, which looks like a heading, has the row number that comes before that of `first`.
/// It is then a row of data with a fault in it.
pub fn is_row_before(line: &Line, first: &Line, separator: Separator, counters: &[usize]) -> bool {
    let label = |line| integer(line, separator, *counters.first()?);
    let labels = label(line).zip(label(first));
    let is_as_wide = separator.width(line.row()) == separator.width(first.row());
    is_as_wide && labels.is_some_and(|(before, first)| is_consecutive(&[before, first]))
}

/// Whether these are the names that pandas, R or MATLAB make up for the columns of a matrix, such as
/// `V1`, `V2`. Such columns all hold the same kind of number.
pub fn are_automatic<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    let number = |name: &str| {
        let digits = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        let prefix = &name[..name.len() - digits.len()];
        ["", "V", "X", "Var"]
            .contains(&prefix)
            .then(|| digits.parse().ok())?
    };
    names
        .map(number)
        .collect::<Option<Vec<u128>>>()
        .is_some_and(|all| is_consecutive(&all))
}
