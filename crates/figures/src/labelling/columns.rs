//! Reads the heading of each column of a table, from the lines above a row.

use std::collections::HashSet;
use std::ops::Range;

use crate::reading::cells::{Cell, Form};
use crate::reading::delimited::{self, delimiter, field_at};
use crate::reading::example::Example;

use crate::reading::shapes::LONGEST_LINE;
use crate::reading::source::LONGEST_TABLE;
use crate::reading::words::{has_letters, is_blank, starts_with_unit, tidy, width};

const MOST_HEADING_LINES: usize = 4;

pub struct Columns {
    /// The line on which the table starts.
    pub top: u32,
    /// The heading above the row's name.
    pub of_name: String,
    /// The heading above each cell after the name.
    pub of_cells: Vec<String>,
}

/// Some words, and the columns that they take up.
#[derive(Clone)]
struct Field<'a> {
    text: &'a str,
    at: Range<usize>,
}

/// A row of the table, cut into fields.
struct RowFields<'a> {
    fields: Vec<Field<'a>>,
    /// Which of the fields are the cells after the name.
    cells: Vec<usize>,
    /// Whether no row above has more cells. If one has, a heading cannot be found by counting.
    is_full: bool,
}

/// The headings for line `number`, whose name ends before the `wanted` cells. `is_row` says whether a
/// line has figures.
pub fn read(
    example: &Example,
    number: u32,
    wanted: Range<usize>,
    is_row: &dyn Fn(u32) -> bool,
) -> Option<Columns> {
    // Stars at the end of a row are more often the bar of a histogram than an overflow.
    let count = |cells: &[Cell]| {
        cells
            .iter()
            .rposition(|cell| !cell.value.is_nan())
            .map_or(0, |last| last + 1)
    };
    let (line, mut cells) = example.line(number);
    let bars = cells
        .iter()
        .rev()
        .take_while(|cell| line[cell.span.clone()].starts_with('*'))
        .count();
    cells.truncate(wanted.end.max(cells.len() - bars));
    let first = wanted.start;
    let text = |number: u32| example.lines[number as usize].as_str();
    let mut most_cells = cells.len();
    let bottom = (0..number)
        .rev()
        .filter(|&above| !is_blank(text(above)))
        .take(LONGEST_TABLE)
        .take_while(|&above| text(above).len() <= LONGEST_LINE)
        .find(|&above| {
            let (line, cells) = example.line(above);
            let is_row = is_row(above) || is_constant_row(line, &cells);
            most_cells = most_cells.max(if is_row { count(&cells) } else { 0 });
            !is_row
        })?;
    let by_fields = |delimiter| by_fields(text(bottom), delimiter, line, &cells[first..], bottom);
    if let Some(columns) = delimiter(line).and_then(by_fields) {
        return Some(columns);
    }
    let layout = RowFields::new(line, &cells[first..], most_cells == cells.len());
    let above = (0..bottom).rev().take_while(|&above| {
        (1..=LONGEST_LINE).contains(&text(above).trim().len()) && !is_row(above)
    });
    let mut headings =
        layout.bottom_headings(text(bottom), above.clone().next().map_or("", text))?;
    let mut top = bottom;
    for number in above
        .filter(|&above| !is_blank(text(above)))
        .take(MOST_HEADING_LINES - 1)
    {
        let Some(upper) = layout.upper_headings(text(number), &headings) else {
            break;
        };
        for (heading, upper) in headings.iter_mut().zip(upper) {
            *heading = format!("{upper} {heading}");
        }
        top = number;
    }
    Some(Columns {
        top,
        of_name: tidy(&headings[..layout.cells[0]].join(" ")),
        of_cells: layout
            .cells
            .iter()
            .map(|&field| tidy(&headings[field]))
            .collect(),
    })
}

/// A row whose numbers never vary. Numbers that only rise, or ranges such as `0-1  1-2`, are the
/// headings of columns.
pub fn is_constant_row(line: &str, cells: &[Cell]) -> bool {
    let are_neighbours = |two: &[Cell]| is_blank(&line[two[0].span.end..two[1].span.start]);
    let has_ranges = cells.iter().filter(|it| it.form == Form::Touching).count() > 1;
    let rises = cells.is_sorted_by(|a, b| a.value < b.value || has_ranges && a.value == b.value);
    let ends_in_a_number = cells
        .last()
        .is_some_and(|cell| is_blank(&line[cell.span.end..]));
    cells.windows(2).any(are_neighbours) && ends_in_a_number && !rises
}

fn by_fields(
    heading: &str,
    delimiter: char,
    line: &str,
    cells: &[Cell],
    top: u32,
) -> Option<Columns> {
    let headings: Vec<_> = delimited::fields(heading, delimiter)
        .into_iter()
        .map(tidy)
        .collect();
    let field = |cell: &Cell| field_at(line, delimiter, cell.span.start);
    (headings.len() == delimited::fields(line, delimiter).len()).then(|| Columns {
        top,
        of_name: headings[..field(&cells[0])].join(", "),
        of_cells: cells
            .iter()
            .map(|cell| headings[field(cell)].clone())
            .collect(),
    })
}

/// The stretches of `line[within]` that are set apart by bars, tabs or at least `gap` spaces.
fn fields(line: &str, within: Range<usize>, gap: usize) -> Vec<Field<'_>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let letters = line[within.clone()]
        .char_indices()
        .filter(|(_, c)| !c.is_whitespace() && !"|│║".contains(*c));
    for (at, c) in letters.map(|(at, c)| (within.start + at, c)) {
        match spans.last_mut() {
            Some(span)
                if at - span.end < gap && line[span.end..at].bytes().all(|byte| byte == b' ') =>
            {
                span.end = at + c.len_utf8();
            }
            _ => spans.push(at..at + c.len_utf8()),
        }
    }
    spans
        .into_iter()
        .map(|span| Field::new(line, span))
        .collect()
}

impl<'a> Field<'a> {
    fn new(line: &'a str, span: Range<usize>) -> Self {
        Self {
            at: width(&line[..span.start])..width(&line[..span.end]),
            text: &line[span],
        }
    }

    /// The columns between the two, which is negative if they overlap.
    fn distance(&self, other: &Field) -> isize {
        self.at.start.max(other.at.start) as isize - self.at.end.min(other.at.end) as isize
    }

    fn overlaps(&self, other: &Field) -> bool {
        self.distance(other) < 0
    }

    fn lines_up_with(&self, other: &Field) -> bool {
        self.at.end == other.at.end || self.at.start == other.at.start
    }
}

impl<'a> RowFields<'a> {
    fn new(line: &'a str, cells: &[Cell], is_full: bool) -> Self {
        let mut layout = Self {
            fields: Vec::new(),
            cells: Vec::new(),
            is_full,
        };
        let add_words = |layout: &mut Self, span: Range<usize>| {
            let is_name = span.start == 0;
            let words = fields(line, span, 2).into_iter();
            let is_column = |field: &Field| {
                field.text.starts_with(char::is_alphanumeric) && !starts_with_unit(field.text)
            };
            (layout.fields).extend(words.filter(|field| {
                if is_name {
                    !is_blank(field.text)
                } else {
                    is_column(field)
                }
            }));
        };
        let mut at = 0;
        for cell in cells {
            add_words(&mut layout, at..cell.span.start);
            layout.cells.push(layout.fields.len());
            layout.fields.push(Field::new(line, cell.span.clone()));
            at = cell.span.end;
        }
        add_words(&mut layout, at..line.len());
        layout
    }

    fn cell_fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.cells.iter().map(|&field| &self.fields[field])
    }

    /// One heading for each field, if there are exactly so many.
    fn by_count(&self, headings: &[Field]) -> Option<Vec<String>> {
        let texts = headings.iter().map(|heading| heading.text.to_owned());
        let counts_out = self.is_full && headings.len() == self.fields.len();
        (counts_out && !self.has_blank_column(headings)).then(|| texts.collect())
    }

    /// Whether each cell has a heading of its own above it, and one more stands between those. Such
    /// a column may be blank in every row, and counting would then move the headings after it.
    fn has_blank_column(&self, headings: &[Field]) -> bool {
        let under = |heading: &Field| {
            let fields = self.fields.iter();
            fields.filter(|field| heading.overlaps(field)).count()
        };
        let above = |field: &Field| headings.iter().position(|it| it.overlaps(field));
        let is_moved = |&cell: &usize| above(&self.fields[cell]) != Some(cell);
        let last = self.fields.last().and_then(above);
        self.cell_fields().all(|cell| above(cell).is_some())
            && headings.iter().all(|heading| under(heading) <= 1)
            && last == Some(headings.len() - 1)
            && self.cells.iter().any(is_moved)
    }

    /// Gives each heading to the nearest field. One that stands over no field belongs to a blank cell,
    /// if the row has fewer cells than others, or if it is set apart from that field's own heading.
    fn by_place(&self, headings: &[Field]) -> Vec<String> {
        let mut found = vec![String::new(); self.fields.len()];
        for heading in headings {
            let nearest = (0..found.len())
                .rev()
                .min_by_key(|&field| heading.distance(&self.fields[field]));
            let belongs = |&field: &usize| {
                let is_over = |heading: &Field| heading.overlaps(&self.fields[field]);
                let is_in_a_phrase = headings.iter().any(|it| it.distance(heading) == 1);
                is_over(heading)
                    || self.is_full && (is_in_a_phrase || !headings.iter().any(is_over))
            };
            if let Some(field) = nearest.filter(belongs) {
                found[field].extend([" ", heading.text]);
            }
        }
        found
    }

    /// Cuts into words the headings that have run together over several cells.
    fn separated<'h>(&self, line: &'h str) -> Vec<Field<'h>> {
        let words = fields(line, 0..line.len(), 1);
        let separate = |heading: Field<'h>| match self
            .fields
            .iter()
            .filter(|field| heading.overlaps(field))
            .count()
        {
            0 | 1 => vec![heading],
            _ => words
                .iter()
                .filter(|word| word.overlaps(&heading))
                .cloned()
                .collect(),
        };
        fields(line, 0..line.len(), 2)
            .into_iter()
            .flat_map(separate)
            .collect()
    }

    fn words_line_up(&self, line: &str) -> bool {
        let words = fields(line, 0..line.len(), 1);
        self.cell_fields()
            .all(|cell| words.iter().any(|word| word.lines_up_with(cell)))
    }

    /// `upper` is the line above, where a column may have the whole of its heading.
    fn bottom_headings(&self, line: &str, upper: &str) -> Option<Vec<String>> {
        let groups = fields(line, 0..line.len(), 2);
        let numbers = groups.iter().filter(|group| {
            group
                .text
                .split(' ')
                .next()
                .is_some_and(|word| word.parse::<f64>().is_ok())
        });
        // "Customers    1000" is an input, and "Results:" a title.
        if numbers.count() == 1 || line.trim_end().ends_with(':') || line.contains(" = ") {
            return None;
        }
        let words = fields(line, 0..line.len(), 1);
        let stands_over = |cell: &Field| groups.iter().any(|group| group.overlaps(cell));
        let is_clear = self.cell_fields().all(stands_over) && !line.contains('\t');
        let upper = fields(upper, 0..upper.len(), 2);
        let is_clear_with_upper = upper.len() > groups.len()
            && !line.contains('\t')
            && (self.cell_fields())
                .all(|cell| (groups.iter().chain(&upper)).any(|group| group.overlaps(cell)));
        if let Some(headings) = self.by_count(&groups) {
            Some(headings)
        } else if self.words_line_up(line) || is_clear && groups.len() > 1 {
            Some(self.by_place(&self.separated(line)))
        } else if is_clear_with_upper && groups.len() > 1 {
            let mut headings = self.separated(line);
            headings.retain(|heading| self.fields.iter().any(|field| heading.overlaps(field)));
            Some(self.by_place(&headings))
        } else if self.is_full
            && groups.len() == self.cells.len()
            && groups.len() > 1
            && line.starts_with([' ', '\t'])
        {
            let mut headings = vec![String::new(); self.fields.len()];
            (self.cells.iter().zip(&groups))
                .for_each(|(&field, group)| headings[field] = group.text.to_owned());
            Some(headings)
        } else {
            // Headings that neither count out nor line up could be given to the wrong columns.
            let is_prose = words.iter().any(|word| {
                ["of", "the", "for", "and", "in", "by", "per"].contains(&&*word.text.to_lowercase())
            });
            self.by_count(&words)
                .filter(|_| has_letters(line) && !is_prose)
        }
    }

    /// What a line adds to the headings `below`, or `None` if it is a title or other text.
    fn upper_headings(&self, line: &str, below: &[String]) -> Option<Vec<String>> {
        let groups = fields(line, 0..line.len(), 2);
        let cells_under = |group: &Field| {
            self.cell_fields()
                .filter(|cell| group.overlaps(cell))
                .count()
        };
        let is_title = groups.len() == 1
            && (cells_under(&groups[0]) != 1 || groups[0].at.start < self.fields[0].at.end)
            && !self.words_line_up(line);
        if is_title || line.contains([':', '=']) {
            return None;
        }
        let different: HashSet<_> = self
            .cells
            .iter()
            .map(|&field| below[field].trim())
            .collect();
        let over_cells: Vec<_> = groups
            .iter()
            .filter(|group| {
                self.cells[0] == 0 || group.at.start >= self.fields[self.cells[0] - 1].at.end
            })
            .collect();
        if let Some(headings) = self.by_count(&groups) {
            Some(headings)
        } else if self.words_line_up(line) {
            Some(self.by_place(&self.separated(line)))
        } else if different.len() < self.cells.len()
            && over_cells.len() < self.cells.len()
            && over_cells.len() > 1
        {
            // Each heading spans several columns, such as "Mean" and "Max".
            let mut headings = vec![String::new(); self.fields.len()];
            let each = self.cells.len() / over_cells.len();
            for (index, &field) in self.cells.iter().enumerate() {
                let nearest = over_cells
                    .iter()
                    .min_by_key(|group| group.distance(&self.fields[field]));
                let is_even =
                    each == different.len() && each * over_cells.len() == self.cells.len();
                headings[field] = if is_even {
                    over_cells[index / each]
                } else {
                    nearest?
                }
                .text
                .to_owned();
            }
            Some(headings)
        } else {
            Some(self.by_place(&groups))
        }
    }
}
