//! Splits a line into cells.

/// Only this many cells of a line are looked at to judge the layout.
pub const WIDEST: usize = 1000;

/// What stands between the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Comma,
    Semicolon,
    Tab,
    /// Any run of spaces and tabs.
    Space,
}

impl Separator {
    /// The cells of `row`, without their quotes or the space around them.
    pub(super) fn split(self, row: &str) -> Cells<'_> {
        Cells {
            separator: self,
            rest: row,
        }
    }

    /// The number of cells in `row`, up to the last that is not empty.
    pub(super) fn width(self, row: &str) -> usize {
        let filled = self.split(row).zip(1..).filter(|(c, _)| !c.is_empty());
        filled.last().map_or(0, |(_, width)| width)
    }

    pub(super) fn leaves_quote_open(self, row: &str) -> bool {
        let is_open = |cell: &str| cell.starts_with('"') && cell.matches('"').count() % 2 == 1;
        row.contains('"') && self.split(row).last().is_some_and(is_open)
    }

    pub(super) fn is(self, byte: u8) -> bool {
        match self {
            Self::Comma => byte == b',',
            Self::Semicolon => byte == b';',
            Self::Tab => byte == b'\t',
            Self::Space => byte.is_ascii_whitespace(),
        }
    }
}

pub struct Cells<'a> {
    separator: Separator,
    rest: &'a str,
}

impl Cells<'_> {
    /// How many bytes of the row are left.
    pub fn unread(&self) -> usize {
        self.rest.len()
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let spaced = self.separator == Separator::Space;
        if spaced {
            self.rest = self.rest.trim_start();
        }
        if self.rest.is_empty() {
            return None;
        }
        // Only a quote that opens the cell hides separators; the one in 5" is a character.
        let opens_quoted = self.rest.trim_start_matches(' ').starts_with('"');
        let mut in_quotes = false;
        let end = self.rest.bytes().position(|byte| {
            in_quotes ^= opens_quoted && byte == b'"';
            !in_quotes && self.separator.is(byte)
        });
        let (mut cell, rest) = match end {
            Some(end) => (&self.rest[..end], &self.rest[end + 1..]),
            None => (self.rest, ""),
        };
        self.rest = rest;
        if spaced {
            // As in "0,25, 0,75".
            cell = cell.trim_end_matches([',', ';']);
        }
        cell = cell.trim();
        let unquoted = cell.strip_prefix('"').and_then(|c| c.strip_suffix('"'));
        Some(unquoted.map_or(cell, str::trim))
    }
}
