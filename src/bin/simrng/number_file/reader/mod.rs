//! Reads numbers from text as people and their programs save it, a line at a time.
//!
//! `lines` decodes the bytes, `layout` works out the table's form from the top of the file, `cells`
//! splits a line and `number` reads a cell. Nothing here uses the rest of the command, so a fuzz
//! target can include this module by its path.

mod cells;
mod layout;
mod lines;
mod number;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;

pub use cells::Separator;
use layout::Layout;
use lines::{Line, Lines};
pub use number::Number;

/// The layout is judged from this many lines that are not blank, or from as many as first fill
/// `HEAD_BYTES`.
const HEAD_LINES: usize = 1000;
const HEAD_BYTES: usize = 1 << 20;

/// What the user may say about a file. Whatever is left out is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// A column's name, its number from 1, or "all".
    pub column: Option<String>,
    pub separator: Option<Separator>,
    /// Lines to pass over at the top.
    pub skip: u64,
}

/// Why a file cannot be read, with the line if one is to blame.
#[derive(Debug)]
pub struct Error(String);

impl Error {
    fn at(line: u64, cause: impl fmt::Display) -> Self {
        Self(format!("line {line}: {cause}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// The numbers in a file, in order. Iteration ends after the first error.
pub struct Reader<R> {
    lines: Lines<R>,
    /// Lines already taken from `lines` to judge the layout.
    head: VecDeque<Line>,
    layout: Layout,
    line: Line,
    /// When every cell is read: how many bytes of `line` are done.
    done: usize,
    /// When one column is read: the first line where it was empty. A column may end before its
    /// neighbours do, but may not have a hole.
    gap: Option<u64>,
    failed: bool,
}

impl<R: Read> Reader<R> {
    /// Reads the top of `source` and works out its layout.
    pub fn new(source: R, options: &Options) -> Result<Self, Error> {
        let mut lines = Lines::new(source)?;
        let mut head = Vec::new();
        let mut bytes = 0;
        let mut line = Line::default();
        while head.len() < HEAD_LINES && bytes < HEAD_BYTES && lines.read(&mut line)? {
            if line.number > options.skip && !line.is_blank() {
                bytes += line.text.len();
                head.push(std::mem::take(&mut line));
            }
        }
        let layout = Layout::of(&head, options)?;
        head.retain(|line| line.number >= layout.first_line);
        Ok(Self {
            lines,
            head: head.into(),
            layout,
            line: Line::default(),
            done: 0,
            gap: None,
            failed: false,
        })
    }

    /// The line on which the numbers start, counted from 1.
    pub fn first_line(&self) -> u64 {
        self.layout.first_line
    }

    /// Moves to the next line that is neither blank nor a comment.
    fn advance(&mut self) -> Result<bool, Error> {
        self.done = 0;
        loop {
            if let Some(line) = self.head.pop_front() {
                self.line = line;
            } else if !self.lines.read(&mut self.line)? {
                return Ok(false);
            }
            if !self.line.is_blank() && self.line.comment().is_none() {
                return Ok(true);
            }
        }
    }

    fn next_in_any_column(&mut self) -> Result<Option<Number>, Error> {
        let separator = self.layout.separator;
        loop {
            let row = self.line.row();
            let mut cells = separator.split(&row[self.done..]);
            let mut hole = false;
            while let Some(cell) = cells.next() {
                if cell.is_empty() {
                    // Margins are no holes, and tabs also serve to line numbers up.
                    hole = self.done > 0 && separator != Separator::Tab;
                } else if hole {
                    return Err(Error::at(self.line.number, "a cell is empty"));
                } else {
                    self.done = row.len() - cells.unread();
                    return self.number(cell).map(Some);
                }
            }
            if !self.advance()? {
                return Ok(None);
            }
        }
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
                self.gap.get_or_insert(self.line.number);
            } else if let Some(gap) = self.gap {
                return Err(Error::at(gap, format!("column {} is empty", column + 1)));
            } else {
                self.layout.check_width(&self.line)?;
                return self.number(cell).map(Some);
            }
        }
        Ok(None)
    }

    fn number(&self, cell: &str) -> Result<Number, Error> {
        let line = self.line.number;
        Number::parse(cell, line).ok_or_else(|| {
            let advice = if line == self.layout.first_line {
                format!("; if this line is a heading, pass --skip {line}")
            } else {
                String::new()
            };
            Error::at(line, format!("{} is not a number{advice}", quoted(cell)))
        })
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Number, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let next = match self.layout.column {
            Some(column) => self.next_in_column(column),
            None => self.next_in_any_column(),
        };
        self.failed = next.is_err();
        next.transpose()
    }
}

/// A file's text made fit for a message: short, and with control characters escaped.
fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
