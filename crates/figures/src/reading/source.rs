//! One source of figures, such as `mm1.out`, in all the replications.
//!
//! Each line is kept as its numbers and its *shape*, which is the text around them. Long traces
//! are dropped as they are read, so they cost no memory.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::cells::{self, Form};
use super::delimited::{delimiter, field_at};
use super::words;

/// More lines of one shape than this, in one replication, are a trace.
pub const LONGEST_TABLE: usize = 500;

/// The same, if the number of lines differs between replications.
pub const LONGEST_RAGGED_TABLE: usize = 50;

/// A line with more numbers than this is a trace.
const WIDEST_ROW: usize = 200;

/// So is a line with more bytes than this.
pub const LONGEST_LINE: usize = 10_000;

/// If more lines than twice this are left, only so many are read at the start and at the end.
const MOST_AT_EACH_END: usize = 5000;

/// Stands for a cell in a shape.
const CELL: char = '\0';

#[derive(Clone, Copy)]
pub struct Line {
    /// The replication, counted from 0 among those that were read.
    pub run: u32,
    /// Its place in the replication's text, from 0.
    pub number: u32,
    pub shape: u32,
    first_cell: u32,
}

/// How a cell was written.
#[derive(Clone, Copy)]
pub struct Style {
    pub form: Form,
    /// The columns of its two ends. In a row of CSV, both are the number of its field.
    pub edges: [u8; 2],
}

#[derive(Default)]
pub struct Source {
    /// The lines of all the replications, in order, except blank lines and traces.
    pub lines: Vec<Line>,
    /// The replications that have this source, and their lines.
    pub runs: Vec<(u32, Range<usize>)>,
    /// For each shape, the text before each cell, and then the text after the last.
    pub shapes: Vec<Vec<String>>,
    /// The shapes of which lines were dropped, each with one of those lines.
    pub traces: BTreeMap<u32, Line>,
    /// A line from the middle of a text that was too long to read whole.
    pub unread: Option<Line>,
    /// Whether some number shows that a comma is the decimal mark.
    pub has_decimal_comma: bool,
    shape_numbers: HashMap<String, u32>,
    values: Vec<f64>,
    styles: Vec<Style>,
}

impl Source {
    pub fn add(&mut self, run: u32, text: &str) {
        let known_shapes = self.shapes.len();
        let all = self.shape_lines(run, text);
        let kept = self.drop_traces(all, known_shapes);
        let has_points = cells::has_points(text);
        let start = self.lines.len();
        for (mut line, text) in kept {
            line.first_cell = self.values.len() as u32;
            self.lines.push(line);
            let delimiter = delimiter(text);
            for cell in cells::cells(text, has_points) {
                let edge = |at| match delimiter {
                    Some(delimiter) => field_at(text, delimiter, cell.span.start),
                    None => words::width(&text[..at]),
                };
                self.has_decimal_comma |= cell.form == Form::DecimalComma;
                self.values.push(cell.value);
                self.styles.push(Style {
                    form: cell.form,
                    edges: [cell.span.start, cell.span.end].map(|at| edge(at).min(255) as u8),
                });
            }
        }
        self.runs.push((run, start..self.lines.len()));
    }

    pub fn values(&self, line: usize) -> &[f64] {
        &self.values[self.cells(line)]
    }

    pub fn styles(&self, line: usize) -> &[Style] {
        &self.styles[self.cells(line)]
    }

    pub fn pieces(&self, line: usize) -> &[String] {
        &self.shapes[self.lines[line].shape as usize]
    }

    /// The lines before `line` in its replication, nearest first.
    pub fn above(&self, line: usize) -> impl Iterator<Item = usize> {
        let run = self.lines[line].run;
        (0..line)
            .rev()
            .take_while(move |&above| self.lines[above].run == run)
    }

    /// Whether each replication has a whole report, which is one with more than half
    /// as many kinds of line as is usual.
    pub fn whole_runs(&self) -> Vec<bool> {
        let mut last_seen = vec![u32::MAX; self.shapes.len()];
        let mut kinds = vec![0; self.runs.last().map_or(0, |run| run.0 as usize + 1)];
        for line in &self.lines {
            if std::mem::replace(&mut last_seen[line.shape as usize], line.run) != line.run {
                kinds[line.run as usize] += 1;
            }
        }
        let mut sorted: Vec<_> = kinds.iter().copied().filter(|&kinds| kinds > 0).collect();
        sorted.sort();
        let usual = sorted.get(sorted.len() / 2).copied().unwrap_or(1);
        kinds.iter().map(|&kinds| 2 * kinds > usual).collect()
    }

    fn cells(&self, line: usize) -> Range<usize> {
        let start = self.lines[line].first_cell as usize;
        start..start + self.pieces(line).len() - 1
    }

    fn shape_lines<'t>(&mut self, run: u32, text: &'t str) -> Vec<(Line, &'t str)> {
        let has_points = cells::has_points(text);
        let mut lines = Vec::new();
        let mut key = String::new();
        for (number, text) in (0..)
            .zip(text.lines())
            .filter(|line| !words::is_blank(line.1))
        {
            let is_too_wide = !write_shape(text, has_points, &mut key);
            let shape = self
                .shape_numbers
                .get(&key)
                .copied()
                .unwrap_or_else(|| self.new_shape(&key));
            let line = Line {
                run,
                number,
                shape,
                first_cell: 0,
            };
            if is_too_wide {
                self.traces.entry(shape).or_insert(line);
            } else {
                lines.push((line, text));
            }
        }
        lines
    }

    fn new_shape(&mut self, key: &str) -> u32 {
        let shape = self.shapes.len() as u32;
        self.shapes
            .push(key.split(CELL).map(String::from).collect());
        self.shape_numbers.insert(key.to_owned(), shape);
        shape
    }

    /// A summary may have the same shape as the trace before it. So only long stretches are
    /// dropped, and a line that stands alone, such as a heading, ends a stretch.
    fn drop_traces<'t>(
        &mut self,
        mut lines: Vec<(Line, &'t str)>,
        known_shapes: usize,
    ) -> Vec<(Line, &'t str)> {
        if lines.len() <= LONGEST_TABLE {
            return lines;
        }
        let mut counts = vec![0; self.shapes.len()];
        for (line, _) in &lines {
            counts[line.shape as usize] += 1;
        }
        let mut kept = Vec::new();
        let mut in_stretch = vec![0; self.shapes.len()];
        for stretch in lines.split_inclusive(|(line, _)| counts[line.shape as usize] == 1) {
            stretch
                .iter()
                .for_each(|(line, _)| in_stretch[line.shape as usize] += 1);
            for &(line, text) in stretch {
                let shape = line.shape as usize;
                if counts[shape] > LONGEST_TABLE {
                    self.traces.entry(line.shape).or_insert(line);
                }
                if counts[shape] <= LONGEST_TABLE || in_stretch[shape] <= LONGEST_RAGGED_TABLE {
                    kept.push((line, text));
                }
            }
            stretch
                .iter()
                .for_each(|(line, _)| in_stretch[line.shape as usize] = 0);
        }
        lines = kept;
        if lines.len() > 2 * MOST_AT_EACH_END {
            self.cut_middle(&mut lines, &counts, known_shapes);
        }
        lines
    }

    /// For a trace whose lines all differ in their words.
    fn cut_middle(&mut self, lines: &mut Vec<(Line, &str)>, counts: &[usize], known_shapes: usize) {
        let middle = MOST_AT_EACH_END..lines.len() - MOST_AT_EACH_END;
        self.unread.get_or_insert(lines[middle.start].0);
        for (line, _) in lines.drain(middle) {
            let shape = line.shape as usize;
            if counts[shape] > 1 {
                self.traces.entry(line.shape).or_insert(line);
            } else if shape >= known_shapes {
                let pieces = std::mem::take(&mut self.shapes[shape]);
                self.shape_numbers.remove(&pieces.join("\0"));
            }
        }
    }
}

/// Puts the line's shape in `key`, and says whether the line is narrow enough to be kept.
fn write_shape(line: &str, has_points: bool, key: &mut String) -> bool {
    key.clear();
    if line.len() > LONGEST_LINE {
        key.push('\n');
        return false;
    }
    let mut at = 0;
    for (count, cell) in cells::cells(line, has_points).enumerate() {
        if count == WIDEST_ROW {
            return false;
        }
        write_piece(&line[at..cell.span.start], key);
        key.push(CELL);
        at = cell.span.end;
    }
    write_piece(&line[at..], key);
    true
}

/// Writes text without what may change with the numbers beside it: spacing, the length of a row
/// of dots, a star that marks a row, a currency sign, and the s of a plural.
fn write_piece(piece: &str, key: &mut String) {
    let start = key.len();
    let (mut letters, mut is_after_word) = (0, false);
    for c in piece.chars().chain([' ']) {
        if c.is_alphabetic() {
            if letters == 0 && is_after_word {
                key.push(' ');
            }
            key.push(c);
            (letters, is_after_word) = (letters + 1, true);
            continue;
        }
        if letters > 3 && key.ends_with(['s', 'S']) {
            key.pop();
        }
        letters = 0;
        let is_repeat = key[start..].ends_with(c) && !",;|".contains(c);
        if !c.is_whitespace() && !"*$€£".contains(c) && !is_repeat {
            key.push(c);
            is_after_word = false;
        }
    }
}
