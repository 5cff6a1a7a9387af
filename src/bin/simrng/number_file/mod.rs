//! The options that describe a file of numbers, and opening one.

mod binary;

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use self::binary::{Binary, Encoding, NPY_MAGIC};
use crate::{Result, parse};
pub use text::numbers::{Doubt, Number};
use text::numbers::{Options, Reader, Separator};

/// Options for a subcommand to take in with `#[command(flatten)]`.
#[derive(clap::Args)]
pub struct Format {
    /// The column to read: its name, its number from 1, or "all" to read row by row
    #[arg(long, help_heading = HEADING)]
    column: Option<String>,
    /// What separates the cells. Any other comma is a decimal comma [default: detected]
    #[arg(long, value_parser = separator(), help_heading = HEADING)]
    separator: Option<Separator>,
    /// Pass over this many lines first. Most headings are detected without this
    #[arg(long, value_name = "LINES", value_parser = parse::integer::<u64>, help_heading = HEADING)]
    skip: Option<u64>,
    /// How the numbers are stored, if the file is binary and is not NumPy's .npy
    #[arg(long, conflicts_with_all = ["column", "separator", "skip"], help_heading = HEADING)]
    format: Option<Storage>,
}

pub const HEADING: &str = "Input file";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Storage {
    /// 32-bit words, little-endian, as `simrng draw --format raw` writes them
    Raw,
    /// C's double, little-endian
    Float64,
    /// C's float, little-endian
    Float32,
}

fn separator() -> impl TypedValueParser<Value = Separator> {
    PossibleValuesParser::new(["comma", "semicolon", "tab", "space"]).map(|name| match &*name {
        "comma" => Separator::Comma,
        "semicolon" => Separator::Semicolon,
        "tab" => Separator::Tab,
        _ => Separator::Space,
    })
}

impl Format {
    /// Opens `path`, or standard input for `-`.
    pub fn open(&self, path: &Path) -> Result<Input> {
        let (name, source): (_, Box<dyn Read>) = if path == Path::new("-") {
            ("standard input".to_owned(), Box::new(io::stdin().lock()))
        } else {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| format!("cannot open {name}: {error}"))?;
            (name, Box::new(file))
        };
        let mut input = self
            .read(source)
            .map_err(|error| format!("{name}: {error}"))?;
        input.may_be_endless = self.format.is_some() && !path.is_file();
        input.label.name = name;
        Ok(input)
    }

    fn read(&self, mut source: Box<dyn Read>) -> Result<Input> {
        let mut opening = Vec::new();
        source.by_ref().take(64).read_to_end(&mut opening)?;
        let is_npy = opening.starts_with(NPY_MAGIC);
        let is_text = opening.len() > 16
            && opening
                .iter()
                .all(|b| matches!(b, b' '..=b'~' | b'\t'..=b'\r'));
        let source = Cursor::new(opening).chain(source);
        let encoding = match self.format {
            _ if is_npy && (self.column.is_some() || self.skip.is_some()) => {
                return Err(
                    "a .npy file is always read whole, so leave out --column and --skip".into(),
                );
            }
            _ if is_npy => return Ok(Input::new(Binary::npy(BufReader::new(source))?, "number")),
            None => return self.read_text(source),
            Some(_) if is_text => return Err("this is text, so leave out --format".into()),
            Some(Storage::Raw) => Encoding::WORD,
            Some(Storage::Float64) => Encoding::Float64,
            Some(Storage::Float32) => Encoding::Float32,
        };
        Ok(Input {
            bits: (encoding == Encoding::WORD).then_some(Bits::Exactly(32)),
            ..Input::new(Binary::new(BufReader::new(source), encoding), "number")
        })
    }

    fn read_text(&self, source: impl Read + 'static) -> Result<Input> {
        let options = Options {
            column: self.column.clone(),
            separator: self.separator,
            skip: self.skip,
        };
        let reader = Reader::new(source, &options)?;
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
        Ok(Input {
            notes,
            doubt,
            bits: bits.map(Bits::AtMost),
            ..Input::new(reader.map(|number| Ok(number?)), "line")
        })
    }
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
pub struct Label {
    pub name: String,
    /// What a number's `line` counts.
    place: &'static str,
}

impl Label {
    /// Adds the file's name to an error in one of its numbers.
    pub fn named<T>(&self, result: std::result::Result<T, text::numbers::Error>) -> Result<T> {
        result.map_err(|error| format!("{}: {}", self.name, error.counting(self.place)).into())
    }
}

/// An open file: an iterator over its numbers, whose errors name the file and the line.
pub struct Input {
    pub label: Label,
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
    fn new(numbers: impl Iterator<Item = Result<Number>> + 'static, place: &'static str) -> Self {
        Self {
            label: Label {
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
        Some(next.map_err(|error| format!("{}: {error}", self.label.name).into()))
    }
}
