//! Bytes to numbered lines of text.

use std::io::{Chain, Cursor, ErrorKind, Read};
use std::ops::Range;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Error;

/// Room for a million numbers at full precision on one line.
pub const LONGEST_LINE: usize = 32 << 20;
const BLOCK: usize = 1 << 14;
/// The encoding is judged from this many bytes.
const OPENING: u64 = 256;

#[derive(Default)]
pub struct Line {
    /// Counted from 1.
    pub number: u64,
    pub text: String,
    row: Range<usize>,
}

impl Line {
    /// The text without the brackets of a printed list or array, or R's leading `[7]`.
    pub fn row(&self) -> &str {
        &self.text[self.row.clone()]
    }

    /// Whether it has no content. Spreadsheets write an empty row as bare separators.
    pub fn is_blank(&self) -> bool {
        let filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
        self.row().chars().all(filler) || self.text.starts_with("```")
    }

    /// What follows the `#`, if this is a comment and not a spreadsheet's `#DIV/0!`.
    pub fn comment(&self) -> Option<&str> {
        let text = self.text.trim_start();
        let comment = text.strip_prefix('#')?;
        (!super::number::is_spreadsheet_error(text)).then_some(comment)
    }

    fn find_row(&mut self) {
        let mut rest = self.text.trim_start_matches(' ');
        if let Some((index, values)) = rest.strip_prefix('[').and_then(|r| r.split_once("] "))
            && index.bytes().all(|b| b.is_ascii_digit())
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

/// Lines ended by LF, CRLF or CR, from UTF-8 or UTF-16. Bytes that are neither become U+FFFD: that
/// is harmless in a heading from a legacy code page, and is refused in a number.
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
        read.map_err(|error| Error(error.to_string()))?;
        Ok(Self {
            decoder: Some(encoding(&opening)?.new_decoder()),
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
                let cause = format!("longer than the limit of {} MiB", LONGEST_LINE >> 20);
                return Err(Error::at(line.number, cause));
            }
            line.text.push_str(&rest[..length]);
            self.done += length;
            match rest.as_bytes().get(length) {
                None => {}
                Some(0) => return Err(Error::at(line.number, "a NUL byte: this is not text")),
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
            read => read.map_err(|error| Error(error.to_string()))?,
        };
        self.decoded.clear();
        self.done = 0;
        let room = decoder.max_utf8_buffer_length(length);
        self.decoded.reserve(room.expect("a block is small"));
        // With that much room the decoder takes the whole block.
        let _ = decoder.decode_to_string(&block[..length], &mut self.decoded, length == 0);
        if length == 0 {
            self.decoder = None;
        }
        Ok(true)
    }
}

/// The encoding to assume if there is no byte-order mark, which the decoder looks for itself.
fn encoding(opening: &[u8]) -> Result<&'static Encoding, Error> {
    let unreadable = match opening {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Some("a workbook or an archive"),
        [0x1f, 0x8b, ..] => Some("compressed with gzip"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("UTF-32"),
        _ => None,
    };
    if let Some(kind) = unreadable {
        return Err(Error(format!(
            "this is {kind}; save it as plain text or CSV"
        )));
    }
    // In UTF-16, every other byte of a digit is zero.
    let mostly_zero = |first: usize| {
        let zeros = opening.iter().skip(first).step_by(2).filter(|&&b| b == 0);
        zeros.count() > opening.len() / 4
    };
    Ok(match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    })
}
