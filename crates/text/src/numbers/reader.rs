//! Reads numbers from text, a line at a time.

use std::collections::VecDeque;
use std::io::Read;

use super::blocks;
use super::cells::Separator;
use super::error::Error;
use super::layout::{Columns, Layout, Options};
use super::lines::{LONGEST_LINE, Line, Lines};
use super::literal::Literal;
use super::number::{self, Number};
use super::numbering::Doubt;

/// The layout is judged from this many lines that are not blank, or from as many as first fill
/// `HEAD_BYTES`.
const HEAD_LINES: usize = 1000;
const HEAD_BYTES: usize = 1 << 20;

/// The numbers in a file, in order. Iteration ends after the first error.
pub struct Reader<R> {
    lines: Lines<R>,
    /// Set if the numbers are written as a value in a programming language.
    literal: Option<Literal>,
    /// The lines above the numbers.
    headings: Vec<Line>,
    /// Lines already taken from `lines` to judge the layout.
    head: VecDeque<Line>,
    layout: Layout,
    line: Line,
    /// When rows are read cell by cell: how many bytes of `line` are done, and how many cells.
    done: (usize, usize),
    /// The line and the column of the first empty cell. A column may end before its neighbours do,
    /// but it may not have a hole.
    gap: Option<(u64, usize)>,
    failed: bool,
}

impl<R: Read> Reader<R> {
    /// Reads the top of `source` and works out its layout.
    pub fn new(source: R, options: &Options) -> Result<Self, Error> {
        let mut lines = Lines::new(source)?;
        let (mut head, skip) = (Vec::new(), options.skip.unwrap_or(0));
        let mut read_on = |head: &mut Vec<Line>, most_lines: usize, most_bytes: usize| {
            let (mut line, mut bytes) = (Line::default(), 0);
            while head.len() < most_lines && bytes < most_bytes {
                if !lines.read(&mut line)? {
                    return Ok(true);
                } else if line.number > skip && !line.is_blank() {
                    bytes += line.text.len();
                    head.push(std::mem::take(&mut line));
                }
            }
            Ok::<_, Error>(false)
        };
        read_on(&mut head, HEAD_LINES, HEAD_BYTES)?;

        let mut options = options.clone();
        let mut literal = None;
        if let Some(first) = head
            .iter()
            .find(|line| blocks::first_column(line) == Some(1))
        {
            let first = first.number;
            if !read_on(&mut head, usize::MAX, LONGEST_LINE)? {
                let most = LONGEST_LINE >> 20;
                let cause = format!("a printed matrix may take at most {most} MiB; save it as CSV");
                return Err(Error::at(first, cause));
            }
            head = blocks::join(head)?;
        } else if let Some(found) = Literal::find(&mut head) {
            head.retain(|line| !line.is_blank());
            // Such a value now has spaces between its numbers, and its first row is never a heading.
            (options.separator, options.skip) = (Some(Separator::Space), Some(skip));
            literal = Some(found);
        }

        let layout = Layout::of(&head[..head.len().min(HEAD_LINES)], &options)?;
        let rows = head.split_off(head.partition_point(|line| line.number < layout.first_line));
        Ok(Self {
            lines,
            literal,
            headings: head,
            head: rows.into(),
            layout,
            line: Line::default(),
            done: (0, 0),
            gap: None,
            failed: false,
        })
    }

    /// The line on which the numbers start, counted from 1.
    pub fn first_line(&self) -> u64 {
        self.layout.first_line
    }

    /// Set if the first line of numbers may instead be a heading. The iterator still yields its
    /// numbers, so the caller must decide whether to use them.
    pub fn doubt(&self) -> Option<&Doubt> {
        self.layout.doubt.as_ref()
    }

    /// The columns, counted from 0, that are passed over because they number the rows.
    pub fn counters(&self) -> &[usize] {
        &self.layout.counters
    }

    /// What follows `key` and a colon in a heading, as in dieharder's `numbit: 32`.
    pub fn declared(&self, key: &str) -> Option<&str> {
        let mut headings = self.headings.iter();
        headings.find_map(|line| Some(line.text.strip_prefix(key)?.strip_prefix(':')?.trim()))
    }

    /// Moves to the next line that is neither blank nor a comment.
    fn advance(&mut self) -> Result<bool, Error> {
        self.done = (0, 0);
        loop {
            if let Some(line) = self.head.pop_front() {
                self.line = line;
            } else if !self.lines.read(&mut self.line)? {
                return Ok(false);
            } else if let Some(literal) = &mut self.literal {
                literal.rewrite(&mut self.line);
            }
            if !self.line.is_blank() && self.line.comment().is_none() {
                if !self.line.is_missing_value() {
                    self.layout.check_counters(&self.line)?;
                }
                if let Some(column) = self.layout.missing_in(&self.line) {
                    self.gap.get_or_insert((self.line.number, column));
                }
                return Ok(true);
            }
        }
    }

    fn next_in_rows(&mut self) -> Result<Option<Number>, Error> {
        let separator = self.layout.separator;
        loop {
            let (row, (bytes, mut column)) = (self.line.row(), self.done);
            let mut cells = separator.split(&row[bytes..]);
            let mut hole = false;
            while let Some(cell) = cells.next() {
                let is_label = matches!(&self.layout.columns, Columns::AllBut(labels) if labels.contains(&column));
                column += 1;
                if is_label && self.is_label(cell, column - 1) {
                    continue;
                } else if cell.is_empty() {
                    // Margins are not holes, and tabs also serve to line numbers up.
                    hole = bytes > 0 && separator != Separator::Tab;
                } else if hole {
                    return Err(Error::at(
                        self.line.number,
                        "a cell is empty; fill it in or remove it",
                    ));
                } else {
                    self.done = (row.len() - cells.unread(), column);
                    return self.number(cell, column - 1).map(Some);
                }
            }
            if !self.advance()? {
                return Ok(None);
            }
        }
    }

    /// A number in a column of words shows that the row is laid out differently, so it is not skipped.
    fn is_label(&self, cell: &str, column: usize) -> bool {
        self.layout.counters.contains(&column) || Number::parse(cell, 0).is_none()
    }

    fn next_in_column(&mut self, column: usize) -> Result<Option<Number>, Error> {
        while self.advance()? {
            let row = self.line.row();
            if self.layout.separator.leaves_quote_open(row) {
                let cause = "a quoted cell runs on to the next line; remove its line break";
                return Err(Error::at(self.line.number, cause));
            }
            let cell = self.layout.separator.split(row).nth(column).unwrap_or("");
            if cell.is_empty() {
                self.gap.get_or_insert((self.line.number, column));
            } else {
                self.check_gap(column)?;
                self.layout.check_width(&self.line)?;
                return self.number(cell, column).map(Some);
            }
        }
        Ok(None)
    }

    /// Refuses a value in this column if an empty cell came before it.
    fn check_gap(&self, column: usize) -> Result<(), Error> {
        match self.gap {
            Some(gap @ (line, empty)) if gap < (self.line.number, column) => {
                let cause = format!(
                    "column {} is empty; fill in the missing value or remove the row",
                    empty + 1
                );
                Err(Error::at(line, cause))
            }
            _ => Ok(()),
        }
    }

    fn number(&self, cell: &str, column: usize) -> Result<Number, Error> {
        self.check_gap(column)?;
        let line = self.line.number;
        let cell = if self.line.is_scale() { "*" } else { cell };
        let may_be_heading = line == self.layout.first_line && self.layout.counters.is_empty();
        Number::parse(cell, line).ok_or_else(|| number::refusal(cell, line, may_be_heading))
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Number, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let next = match self.layout.columns {
            Columns::One(column) => self.next_in_column(column),
            Columns::AllBut(_) => self.next_in_rows(),
        };
        self.failed = next.is_err();
        next.transpose()
    }
}
