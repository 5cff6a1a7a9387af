//! Bytes to numbered lines of text.

use std::io::{Chain, Cursor, ErrorKind, Read};
use std::ops::Range;

use super::error::Error;
use super::number::is_spreadsheet_error;
use crate::decoder::{BINARY, Decoder};

/// Room for a million numbers at full precision on one line.
pub const LONGEST_LINE: usize = 32 << 20;
const BLOCK: usize = 1 << 14;
/// The encoding is judged from this many bytes.
const OPENING: u64 = 256;

#[derive(Clone, Default)]
pub struct Line {
    /// Counted from 1.
    pub number: u64,
    pub text: String,
    row: Range<usize>,
}

impl Line {
    /// The text without the brackets of a printed list or array, or R's leading `[7]` or `[7,]`.
    pub fn row(&self) -> &str {
        &self.text[self.row.clone()]
    }

    /// Whether it has no content. Spreadsheets write an empty row as bare separators.
    pub fn is_blank(&self) -> bool {
        let filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
        (self.row().chars().all(filler) && !self.is_missing_value()) || self.is_decoration()
    }

    /// Whether this is how pandas writes a missing value in a file of one column.
    pub fn is_missing_value(&self) -> bool {
        self.text == "\"\""
    }

    /// Whether this is a factor such as `1.0e+09 *`, which MATLAB prints above the numbers that it
    /// applies to. It is neither a heading nor data.
    pub fn is_scale(&self) -> bool {
        self.text.ends_with('*') && self.row().starts_with("1.0")
    }

    /// Whether this is something that is copied along with printed numbers: a fence from Markdown, an
    /// empty prompt, or the last line of a table that pandas printed.
    fn is_decoration(&self) -> bool {
        let text = self.text.trim();
        match text.as_bytes().first() {
            Some(b'`') => text.starts_with("```"),
            Some(b'>') => text.bytes().all(|b| b == b'>'),
            Some(b'[') => text.contains(" rows x ") && text.ends_with(" columns]"),
            Some(b'd' | b'N' | b'L') => text.starts_with("dtype: ") || text.contains(", dtype: "),
            _ => false,
        }
    }

    pub fn set_text(&mut self, text: String) {
        self.text = text;
        self.find_row();
    }

    /// What follows the `#`, if this is a comment and not a spreadsheet's `#DIV/0!`.
    pub fn comment(&self) -> Option<&str> {
        let text = self.text.trim_start();
        let comment = text.strip_prefix('#')?;
        (!is_spreadsheet_error(text)).then_some(comment)
    }

    fn find_row(&mut self) {
        let mut rest = self.text.trim_start_matches(' ');
        if let Some((index, values)) = rest.strip_prefix('[').and_then(|r| r.split_once("] "))
            && index
                .trim_end_matches(',')
                .bytes()
                .all(|b| b.is_ascii_digit())
            && !values.trim().is_empty()
        {
            rest = values;
        }
        rest = rest.trim_start_matches(['[', ' ']);
        let start = self.text.len() - rest.len();
        let bare = rest.trim_end_matches([']', ',', ' ']);
        // A heading such as "u [-]" keeps its own bracket.
        self.row = start..start + if bare.contains('[') { rest } else { bare }.len();
    }
}

/// Lines ended by LF, CRLF or CR.
pub struct Lines<R> {
    source: Chain<Cursor<Vec<u8>>, R>,
    /// `None` once the source has ended.
    decoder: Option<Decoder>,
    decoded: String,
    done: usize,
    after_cr: bool,
    count: u64,
}

impl<R: Read> Lines<R> {
    pub fn new(mut source: R) -> Result<Self, Error> {
        let mut opening = Vec::new();
        let read = source.by_ref().take(OPENING).read_to_end(&mut opening);
        read.map_err(Error::new)?;
        Ok(Self {
            decoder: Some(Decoder::new(&opening).map_err(Error::new)?),
            source: Cursor::new(opening).chain(source),
            decoded: String::new(),
            done: 0,
            after_cr: false,
            count: 0,
        })
    }

    /// Overwrites `line` with the next one, or empties it and returns false at the end.
    pub fn read(&mut self, line: &mut Line) -> Result<bool, Error> {
        line.text.clear();
        line.row = 0..0;
        line.number = self.count + 1;
        loop {
            if self.done == self.decoded.len() {
                if self.decode_block()? {
                    continue;
                } else if line.text.is_empty() {
                    return Ok(false);
                }
                break;
            }
            let rest = &self.decoded[self.done..];
            if std::mem::take(&mut self.after_cr) && rest.starts_with('\n') {
                self.done += 1;
                continue;
            }
            let end = rest.bytes().position(|b| matches!(b, b'\n' | b'\r' | 0));
            let length = end.unwrap_or(rest.len());
            if line.text.len() + length > LONGEST_LINE {
                let cause = format!(
                    "longer than the limit of {} MiB; write fewer numbers on each line",
                    LONGEST_LINE >> 20
                );
                return Err(Error::at(line.number, cause));
            }
            line.text.push_str(&rest[..length]);
            self.done += length;
            match rest.as_bytes().get(length) {
                None => {}
                Some(0) => return Err(Error::at(line.number, format!("a NUL byte: {BINARY}"))),
                Some(&ending) => {
                    self.after_cr = ending == b'\r';
                    self.done += 1;
                    break;
                }
            }
        }
        self.count += 1;
        // Joined files keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        if line.text.starts_with(['\u{feff}', '\u{1a}']) {
            line.text.remove(0);
        }
        line.find_row();
        Ok(true)
    }

    fn decode_block(&mut self) -> Result<bool, Error> {
        let Some(decoder) = &mut self.decoder else {
            return Ok(false);
        };
        let mut block = [0; BLOCK];
        let length = match self.source.read(&mut block) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(true),
            read => read.map_err(Error::new)?,
        };
        self.decoded.clear();
        self.done = 0;
        decoder.decode(&block[..length], length == 0, &mut self.decoded);
        if length == 0 {
            self.decoder = None;
        }
        Ok(true)
    }
}
