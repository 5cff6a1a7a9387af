//! Opens a file of numbers, whether it is text or binary.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use super::binary::{Binary, Element, NPY_MAGIC};
use super::error::Error;
use super::layout::Options;
use super::number::Number;
use super::numbering::Doubt;
use super::reader::Reader;
use crate::Result;

/// How the numbers of a binary file with no header are stored. All are little-endian.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// 32-bit words.
    Raw,
    Float64,
    Float32,
}

/// What a file's format says about the size of its integers.
#[derive(Clone, Copy)]
pub enum Bits {
    Exactly(u32),
    /// dieharder writes `numbit: 32` even for a generator that has only 31 bits.
    AtMost(u32),
}

/// What an error in a number must say about the file.
#[derive(Clone)]
pub struct FileName {
    pub name: String,
    /// What a number's `line` counts.
    place: &'static str,
}

impl FileName {
    /// Adds the file's name to an error in one of its numbers.
    pub fn named<T>(&self, result: std::result::Result<T, Error>) -> Result<T> {
        result.map_err(|error| format!("{}: {}", self.name, error.counting(self.place)).into())
    }
}

/// An open file: an iterator over its numbers, whose errors name the file and the line.
pub struct Input {
    pub file: FileName,
    /// What the user should know of how the file was read.
    pub notes: Vec<String>,
    /// Set if the first line of numbers may be a heading. The iterator still yields its numbers.
    pub doubt: Option<Doubt>,
    pub bits: Option<Bits>,
    /// Whether this is binary output from a program, which often never stops.
    pub may_be_endless: bool,
    numbers: Box<dyn Iterator<Item = Result<Number>>>,
}

impl Input {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path, options: &Options, storage: Option<Storage>) -> Result<Self> {
        let (name, source): (_, Box<dyn Read>) = if path == Path::new("-") {
            ("standard input".to_owned(), Box::new(io::stdin().lock()))
        } else {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| format!("cannot open {name}: {error}"))?;
            (name, Box::new(file))
        };
        let mut input =
            Self::read(source, options, storage).map_err(|error| format!("{name}: {error}"))?;
        input.may_be_endless = storage.is_some() && !path.is_file();
        input.file.name = name;
        Ok(input)
    }

    fn read(
        mut source: Box<dyn Read>,
        options: &Options,
        storage: Option<Storage>,
    ) -> Result<Self> {
        let mut opening = Vec::new();
        source.by_ref().take(64).read_to_end(&mut opening)?;
        let is_npy = opening.starts_with(NPY_MAGIC);
        let is_text = opening.len() > 16
            && opening
                .iter()
                .all(|b| matches!(b, b' '..=b'~' | b'\t'..=b'\r'));
        let source = Cursor::new(opening).chain(source);
        let element = match storage {
            _ if is_npy && (options.column.is_some() || options.skip.is_some()) => {
                return Err(
                    "a .npy file is always read whole, so leave out --column and --skip".into(),
                );
            }
            _ if is_npy => return Ok(Self::new(Binary::npy(BufReader::new(source))?, "number")),
            None => return Self::read_text(source, options),
            Some(_) if is_text => return Err("this is text, so leave out --format".into()),
            Some(Storage::Raw) => Element::WORD,
            Some(Storage::Float64) => Element::Float64,
            Some(Storage::Float32) => Element::Float32,
        };
        Ok(Self {
            bits: (element == Element::WORD).then_some(Bits::Exactly(32)),
            ..Self::new(Binary::new(BufReader::new(source), element), "number")
        })
    }

    fn read_text(source: impl Read + 'static, options: &Options) -> Result<Self> {
        let reader = Reader::new(source, options)?;
        let (line, doubt) = (reader.first_line(), reader.doubt().cloned());
        let mut notes = Vec::new();
        if line > 1 && doubt.is_none() {
            notes.push(format!("The numbers start on line {line}."));
        }
        notes.extend(reader.counters().iter().map(|column| {
            format!(
                "Column {} numbers the rows, so it was passed over. To choose what is read, use --column.",
                column + 1
            )
        }));
        let numbit = reader
            .declared("numbit")
            .filter(|_| reader.declared("type") == Some("d"));
        let bits = numbit
            .and_then(|bits| bits.parse().ok())
            .filter(|bits| (1..=64).contains(bits));
        Ok(Self {
            notes,
            doubt,
            bits: bits.map(Bits::AtMost),
            ..Self::new(reader.map(|number| Ok(number?)), "line")
        })
    }

    fn new(numbers: impl Iterator<Item = Result<Number>> + 'static, place: &'static str) -> Self {
        Self {
            file: FileName {
                name: String::new(),
                place,
            },
            notes: Vec::new(),
            doubt: None,
            bits: None,
            may_be_endless: false,
            numbers: Box::new(numbers),
        }
    }

    /// Reads ahead, and leaves the numbers to be read again.
    pub fn peek(&mut self, count: usize) -> Result<Vec<Number>> {
        let opening: Vec<_> = self.by_ref().take(count).collect::<Result<_>>()?;
        self.wrap(|rest| opening.clone().into_iter().map(Ok).chain(rest));
        Ok(opening)
    }

    /// Decides whether the doubtful line is a heading, and adds a note that says so.
    pub fn settle(&mut self, is_heading: bool) {
        let Some(doubt) = self.doubt.take() else {
            return;
        };
        self.notes.insert(0, doubt.note(is_heading));
        let is_on_it = move |number: &Result<Number>| matches!(number, Ok(number) if number.line == doubt.line);
        if is_heading {
            self.wrap(|all| all.skip_while(is_on_it));
        }
    }

    fn wrap<I: Iterator<Item = Result<Number>> + 'static>(
        &mut self,
        wrapper: impl FnOnce(Box<dyn Iterator<Item = Result<Number>>>) -> I,
    ) {
        let numbers = std::mem::replace(&mut self.numbers, Box::new(std::iter::empty()));
        self.numbers = Box::new(wrapper(numbers));
    }
}

impl Iterator for Input {
    type Item = Result<Number>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.numbers.next()?;
        Some(next.map_err(|error| format!("{}: {error}", self.file.name).into()))
    }
}
