//! The options that describe a file of numbers, and opening one.

mod reader;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use self::reader::{Number, Options, Reader, Separator};
use crate::Result;

/// Options for a subcommand to take in with `#[command(flatten)]`.
#[derive(clap::Args)]
pub struct Format {
    /// The column to read: its name, its number from 1, or "all" to read row by row
    #[arg(long, help_heading = HEADING)]
    column: Option<String>,
    /// What separates cells; any other comma is a decimal comma [default: detected]
    #[arg(long, value_parser = separator(), help_heading = HEADING)]
    separator: Option<Separator>,
    /// Pass over this many lines first; most headings are detected without it
    #[arg(long, value_name = "LINES", help_heading = HEADING)]
    skip: Option<u64>,
}

pub const HEADING: &str = "Input file";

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
        let options = Options {
            column: self.column.clone(),
            separator: self.separator,
            skip: self.skip.unwrap_or(0),
        };
        let reader = named(&name, Reader::new(source, &options))?;
        Ok(Input { name, reader })
    }
}

/// An open file: an iterator over its numbers, whose errors name the file and the line.
pub struct Input {
    pub name: String,
    reader: Reader<Box<dyn Read>>,
}

impl Input {
    /// What the user should know of how the file was read.
    pub fn notes(&self) -> Vec<String> {
        let line = self.reader.first_line();
        Vec::from_iter((line > 1).then(|| format!("The numbers start on line {line}.")))
    }

    /// Adds the file's name to an error in one of its numbers.
    pub fn named<T>(&self, result: std::result::Result<T, reader::Error>) -> Result<T> {
        named(&self.name, result)
    }

    /// The numbers that are left, each of which must lie in [0, 1].
    pub fn uniforms(&mut self) -> impl Iterator<Item = Result<f64>> {
        let Self { name, reader } = self;
        reader.map(|number| named(name, number.and_then(|number| number.uniform())))
    }
}

impl Iterator for Input {
    type Item = Result<Number>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(named(&self.name, self.reader.next()?))
    }
}

fn named<T>(name: &str, result: std::result::Result<T, reader::Error>) -> Result<T> {
    result.map_err(|error| format!("{name}: {error}").into())
}
