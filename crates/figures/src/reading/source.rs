//! One source of figures, such as `mm1.out`, in all the replications.
//!
//! Each line is kept as its numbers and its shape. Long traces are dropped as they are read, so they
//! cost no memory.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use text::Notation;

use super::cells::{self, Form, Tail};
use super::delimited::{delimiter, field_at};
use super::shapes::{CELL, LONGEST_LINE, has_many_names, without_names, write_shape};
use super::words;

/// More lines of one shape than this, in one replication, are a trace.
pub const LONGEST_TABLE: usize = 500;

/// The same, if the number of lines differs between replications.
pub const LONGEST_RAGGED_TABLE: usize = 50;

/// If more lines than twice this are left, only so many are read at the start and at the end.
const MOST_AT_EACH_END: usize = 5000;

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
    pub notation: Notation,
    pub tail: Option<Tail>,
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
    /// The lines that seem to have been broken at the 80th column, in order.
    pub wrapped: Vec<usize>,
    shape_numbers: HashMap<String, u32>,
    values: Vec<f64>,
    styles: Vec<Style>,
}

impl Source {
    pub fn add(&mut self, run: u32, text: &str) {
        let known_shapes = self.shapes.len();
        let hides_names = has_many_names(text);
        let all = self.shape_lines(run, text, hides_names);
        let kept = self.drop_traces(all, known_shapes);
        let (start, mut key) = (self.lines.len(), String::new());
        for (index, &(mut line, text)) in kept.iter().enumerate() {
            if hides_names {
                match write_shape(text, &mut key) {
                    true => line.shape = self.shape(&key),
                    false => continue,
                }
            }
            let next = kept
                .get(index + 1)
                .filter(|it| it.0.number == line.number + 1);
            if next.is_some_and(|next| is_wrapped(text, next.1)) {
                self.wrapped.push(self.lines.len());
            }
            line.first_cell = self.values.len() as u32;
            self.lines.push(line);
            let delimiter = delimiter(text);
            for cell in cells::cells(text) {
                let edge = |at| match delimiter {
                    Some(delimiter) => field_at(text, delimiter, cell.span.start),
                    None => words::width(&text[..at]),
                };
                self.values.push(cell.value);
                self.styles.push(Style {
                    form: cell.form,
                    notation: cell.notation,
                    tail: cell.tail(text),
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

    /// Whether each replication has a whole report, which is one with the usual number of lines, or
    /// with more than half as many shapes as is usual.
    pub fn whole_runs(&self) -> Vec<bool> {
        let mut last_seen = vec![u32::MAX; self.shapes.len()];
        let mut counts = vec![[0; 2]; self.runs.last().map_or(0, |run| run.0 as usize + 1)];
        for line in &self.lines {
            let [lines, shapes] = &mut counts[line.run as usize];
            let seen = std::mem::replace(&mut last_seen[line.shape as usize], line.run);
            (*lines, *shapes) = (*lines + 1, *shapes + usize::from(seen != line.run));
        }
        let usual = [0, 1].map(|side| {
            let mut sorted = Vec::from_iter(counts.iter().map(|it| it[side]).filter(|&it| it > 0));
            sorted.sort();
            sorted.get(sorted.len() / 2).copied().unwrap_or(1)
        });
        (counts.iter())
            .map(|&[lines, shapes]| lines == usual[0] || 2 * shapes > usual[1])
            .collect()
    }

    fn cells(&self, line: usize) -> Range<usize> {
        let start = self.lines[line].first_cell as usize;
        start..start + self.pieces(line).len() - 1
    }

    fn shape_lines<'t>(
        &mut self,
        run: u32,
        text: &'t str,
        hides_names: bool,
    ) -> Vec<(Line, &'t str)> {
        let mut lines = Vec::new();
        let mut key = String::new();
        for (number, text) in (0..)
            .zip(text.lines())
            .filter(|line| !words::is_blank(line.1))
        {
            let is_too_wide = !match hides_names && text.len() <= LONGEST_LINE {
                true => write_shape(&without_names(text), &mut key),
                false => write_shape(text, &mut key),
            };
            let shape = self.shape(&key);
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

    fn shape(&mut self, key: &str) -> u32 {
        if let Some(&shape) = self.shape_numbers.get(key) {
            return shape;
        }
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

/// flang goes on to a new line where the next number would pass the 80th column, and it breaks words there.
fn is_wrapped(line: &str, next: &str) -> bool {
    let item = next.split_whitespace().next().unwrap_or_default();
    let is_number = text::Numeral::read(item).is_some();
    let needed = line.len() + if is_number { 1 + item.len() } else { 1 };
    let is_padded = |three: &[u8]| three[0].is_ascii_digit() && three[1..] == *b"  ";
    line.len() <= 80
        && needed >= 80
        && line.starts_with(' ')
        && next.starts_with(' ')
        && !line.as_bytes().windows(3).any(is_padded)
}
