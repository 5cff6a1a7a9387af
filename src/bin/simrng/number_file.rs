//! The options that describe a file of numbers.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use text::{Input, Options, Separator, Storage};

use crate::{Result, parse};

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
    #[arg(long, value_parser = storage(), conflicts_with_all = ["column", "separator", "skip"], help_heading = HEADING)]
    format: Option<Storage>,
}

pub const HEADING: &str = "Input file";

fn storage() -> impl TypedValueParser<Value = Storage> {
    let raw = "32-bit words, little-endian, as `simrng draw --format raw` writes them";
    let names = [
        PossibleValue::new("raw").help(raw),
        PossibleValue::new("float64").help("C's double, little-endian"),
        PossibleValue::new("float32").help("C's float, little-endian"),
    ];
    PossibleValuesParser::new(names).map(|name| match &*name {
        "raw" => Storage::Raw,
        "float64" => Storage::Float64,
        _ => Storage::Float32,
    })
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
        let options = Options {
            column: self.column.clone(),
            separator: self.separator,
            skip: self.skip,
        };
        Input::open(path, &options, self.format)
    }
}
