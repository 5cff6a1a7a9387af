//! Names the figures of one line, from the words beside them and the headings above them.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{self, Columns};
use crate::findings::Figure;
use crate::reading::cells::Cell;
use crate::reading::delimited::delimiter;
use crate::reading::example::Example;
use crate::reading::source::LONGEST_TABLE;
use crate::reading::words::{has_letters, is_blank, starts_with_unit, tidy};

#[derive(Clone, Default)]
pub struct Label {
    pub text: String,
    /// The words after the number, such as "minutes".
    pub unit: String,
    /// Whether its column has a heading, and the column before it has another.
    pub is_headed_apart: bool,
}

pub struct Labels {
    /// One for each figure.
    pub labels: Vec<Label>,
    /// The line on which the table starts, if this is a row of one.
    pub table: Option<u32>,
}

/// The words around one figure.
struct Beside<'a> {
    before: &'a str,
    after: &'a str,
}

/// Labels the cells `figures` of line `number`, in which the cells `names` name the row.
pub fn label(
    example: &Example,
    number: u32,
    figures: &[usize],
    names: &[usize],
    is_row: &dyn Fn(u32) -> bool,
) -> Labels {
    let (line, cells) = example.line(number);
    let words = words_around(line, &cells, figures);
    let first = first_after_name(line, &cells, figures[0], names);
    let name = tidy(&line[..cells[first].span.start]);
    let is_bare = |cell: usize| {
        let between = &line[cells[cell - 1].span.end..cells[cell].span.start];
        (is_blank(between) || is_only_a_unit(between)) && !between.contains(['(', '±', '/'])
    };
    let is_table = (first + 1..cells.len()).any(is_bare)
        || delimiter(line).is_some() && figures.len() > 1
        || !has_letters(line)
        || !has_letters(&name)
            && !names.is_empty()
            && !is_named_after(words[0].after.split("  ").next().unwrap_or_default())
        || is_under_a_rule(example, number, is_row) && !line.contains(['=', ':']);
    let columns = is_table
        .then(|| {
            columns::read(
                example,
                number,
                first..figures[figures.len() - 1] + 1,
                is_row,
            )
        })
        .flatten();

    let subject = subject(words[0].before, &cells, names);
    let mut labels: Vec<Label> = Vec::new();
    for (index, (&cell, words)) in figures.iter().zip(&words).enumerate() {
        let (before, unit) = (tidy(words.before), unit(words.after));
        let heading = columns
            .as_ref()
            .map(|columns| (&columns.of_name, &columns.of_cells[cell - first]));
        let later_name = columns
            .as_ref()
            .and_then(|columns| later_name(columns, line, &cells[first..cell]))
            .unwrap_or_default();
        let stands_alone = cells.len() == first + 1;
        let text = match heading.filter(|heading| !heading.1.is_empty()) {
            Some((_, heading)) if !later_name.is_empty() => join(&later_name, heading),
            Some((of_name, heading)) if has_letters(&name) && !has_letters(heading) => {
                join(&name, format!("{of_name} {heading}").trim())
            }
            Some((of_name, heading))
                if has_letters(&name) || name.is_empty() || of_name.is_empty() =>
            {
                join(&name, heading)
            }
            Some((of_name, heading)) => format!("{of_name} {name}: {heading}"),
            None if is_table && !stands_alone && (index == 0 || !has_letters(&before)) => {
                join(&name, &format!("number {}", cell - first + 1))
            }
            None if index == 0
                && has_letters(&before)
                && (figures.len() == 1 || !is_named_after(&unit)) =>
            {
                before
            }
            None if index == 0 => join(&before, &unit),
            // A label that starts with a capital and has several words stands by itself.
            None if subject.ends_with("… ")
                && before.contains(' ')
                && before.starts_with(char::is_uppercase) =>
            {
                before
            }
            None if has_letters(&before) => subject.clone() + &before,
            None if is_named_after(&unit) => join(&name, &unit),
            None if unit == "%" => format!("{} (%)", labels[index - 1].text),
            None => join(&name, &format!("number {}", index + 1)),
        };
        // In a table, words after a number are usually the next column.
        let unit = if text.ends_with(&unit) || heading.is_some() && !starts_with_unit(&unit) {
            String::new()
        } else {
            unit
        };
        let is_headed_apart = columns.as_ref().is_some_and(|columns| {
            let before = (cell - first)
                .checked_sub(1)
                .map_or(&columns.of_name, |it| &columns.of_cells[it]);
            !before.is_empty() && !columns.of_cells[cell - first].is_empty()
        });
        labels.push(Label {
            text,
            unit,
            is_headed_apart,
        });
    }
    Labels {
        labels,
        table: columns.map(|columns| columns.top),
    }
}

/// Tables may stand side by side, each with its own column of names. This gives the last such name
/// among `cells`, which start after the row's first name.
fn later_name(columns: &Columns, line: &str, cells: &[Cell]) -> Option<String> {
    let first_word = columns.of_name.split(' ').next()?;
    let headed = cells.iter().zip(&columns.of_cells);
    headed.rev().find_map(|(cell, heading)| {
        let number: u32 = line[cell.span.clone()].parse().ok()?;
        let is_name = has_letters(heading) && [first_word, &columns.of_name].contains(&&**heading);
        is_name.then(|| format!("{heading} {number}"))
    })
}

pub fn join(outer: &str, inner: &str) -> String {
    match outer.is_empty() || inner.is_empty() {
        true => format!("{outer}{inner}"),
        false => format!("{outer}: {inner}"),
    }
}

/// The words that follow a figure, up to the next column.
fn unit(after: &str) -> String {
    let words = after.trim().split("  ").next().unwrap_or_default();
    let unit = tidy(if words.contains('(') {
        words
    } else {
        words.trim_end_matches(')')
    });
    if has_letters(&unit) && !unit.starts_with('<') || unit == "%" {
        unit
    } else {
        String::new()
    }
}

fn is_only_a_unit(text: &str) -> bool {
    starts_with_unit(text)
        && text
            .split_whitespace()
            .filter(|word| !is_blank(word))
            .count()
            <= 1
        && !text.contains(['=', ':'])
}

fn is_named_after(unit: &str) -> bool {
    has_letters(unit) && !is_only_a_unit(unit)
}

/// Whether the rows down to this one start right under a rule such as `-----`.
fn is_under_a_rule(example: &Example, number: u32, is_row: &dyn Fn(u32) -> bool) -> bool {
    let mut above = (0..number)
        .rev()
        .take(LONGEST_TABLE + 2)
        .skip_while(|&above| is_row(above))
        .map(|above| example.lines[above as usize].trim());
    above
        .next()
        .is_some_and(|line| !line.is_empty() && is_blank(line))
        && above
            .next()
            .is_some_and(|heading| heading.contains("  ") || heading.contains(['|', '\t']))
}

/// The first cell that is a column of its own. Constants may come before the first figure.
fn first_after_name(line: &str, cells: &[Cell], first_figure: usize, names: &[usize]) -> usize {
    let is_column = |&cell: &usize| {
        let before = &line[..cells[cell].span.start];
        let is_apart = before.ends_with("  ")
            || before.trim_end_matches(' ').ends_with(['\t', '|', ';'])
            || delimiter(line).is_some()
                && before.trim_end_matches([' ', '"']).ends_with([',', ';']);
        let after = &line[cells[cell].span.end..cells[first_figure].span.start];
        is_apart
            && !is_blank(before)
            && !has_letters(after)
            && !after.contains([')', ']', ':', '='])
    };
    let after_names = names
        .iter()
        .filter(|&&name| name < first_figure)
        .max()
        .map_or(0, |last| last + 1);
    (after_names..first_figure)
        .find(is_column)
        .unwrap_or(first_figure)
}

/// What the later figures of a line put before their own words. In "Server 1: busy 0.5, idle 0.3"
/// it is "Server 1: ".
fn subject(before: &str, cells: &[Cell], names: &[usize]) -> String {
    let words = before.trim_end_matches(|c: char| !c.is_alphanumeric());
    let name_end = names
        .iter()
        .map(|&name| cells[name].span.end)
        .filter(|&end| end < words.len())
        .max();
    let indent = words.len() - words.trim_start().len();
    let end =
        (words.rfind(':').or(name_end)).or_else(|| words.rfind("  ").filter(|&gap| gap > indent));
    match end {
        _ if !has_letters(words) && names.is_empty() => String::new(),
        Some(end) => tidy(&words[..end]) + ": ",
        None if tidy(words).contains(' ') => tidy(words) + " … ",
        None => String::new(),
    }
}

/// Shares out the text between the figures. Most labels come before their numbers, but in
/// "12 served 3 lost" they come after.
fn words_around<'a>(line: &'a str, cells: &[Cell], figures: &[usize]) -> Vec<Beside<'a>> {
    let starts = [0]
        .into_iter()
        .chain(figures.iter().map(|&cell| cells[cell].span.end));
    let ends = figures
        .iter()
        .map(|&cell| cells[cell].span.start)
        .chain([line.len()]);
    let pieces: Vec<_> = starts
        .zip(ends)
        .map(|(start, end)| &line[start..end])
        .collect();
    let (first, last) = (pieces[0], pieces[figures.len()]);
    let labels_follow = (!has_letters(first) || first.trim_end().ends_with(':'))
        && is_named_after(last)
        && !pieces[1..].iter().any(|piece| piece.contains([':', '=']));

    let mut words = vec![Beside {
        before: first,
        after: last,
    }];
    for piece in &pieces[1..figures.len()] {
        let indent = piece.len() - piece.trim_start().len();
        let gap = piece.trim_end().find("  ").filter(|&gap| gap > indent);
        let cut = match piece.find([',', ';', '(', '|']).or(gap) {
            _ if labels_follow => piece.find([',', ';', '(']).unwrap_or(piece.len()),
            Some(cut) => cut,
            None => unit_length(piece),
        };
        words.last_mut().expect("there is a first").after = &piece[..cut];
        words.push(Beside {
            before: &piece[cut..],
            after: last,
        });
    }
    words
}

/// The length of the unit with which " minutes and queue" starts. In " min = " the word is a label.
fn unit_length(piece: &str) -> usize {
    let indent = piece.len() - piece.trim_start().len();
    let (word, rest) = piece[indent..]
        .split_once(' ')
        .unwrap_or((&piece[indent..], ""));
    let is_label = word.contains([':', '=']) || !has_letters(rest) && word != "%";
    if starts_with_unit(word) && !is_label {
        indent + word.len()
    } else {
        0
    }
}

/// Makes labels differ, by their units if these differ, and else by their order.
pub fn number_repeats(figures: &mut [Figure]) {
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for (index, figure) in figures.iter().enumerate() {
        alike.entry(figure.label.clone()).or_default().push(index);
    }
    for indices in alike.into_values().filter(|indices| indices.len() > 1) {
        let units: BTreeSet<_> = indices
            .iter()
            .map(|&index| figures[index].unit.clone())
            .collect();
        for (place, &index) in (1..).zip(&indices) {
            let Figure { label, unit, .. } = &mut figures[index];
            *label = match units.len() == indices.len() {
                true if unit.is_empty() => continue,
                true => format!("{label} ({unit})"),
                false if label.is_empty() => format!("line {place}"),
                false => format!("{label} ({place} of {})", indices.len()),
            };
        }
    }
    figures
        .iter_mut()
        .filter(|figure| figure.label.is_empty())
        .for_each(|figure| figure.label = "value".into());
}
