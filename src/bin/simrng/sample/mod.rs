//! The uniforms that `test` and `plot` work on: a generator's, several streams' or a file's.

mod file;
pub mod streams;

use std::path::PathBuf;

use self::file::Uniforms;
use self::streams::{SideBySide, Streams};
use crate::number_file::{self, Format};
use crate::{Result, parse};

/// Options for a subcommand to take in with `#[command(flatten)]`.
#[derive(clap::Args)]
pub struct Source {
    /// The generator
    #[arg(required_unless_present = "input")]
    #[arg(conflicts_with_all = ["input", "column", "separator", "skip", "format", "modulus"])]
    spec: Option<String>,
    /// Use the numbers in this file instead of a generator; - is standard input
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["streams", "seeds"])]
    input: Option<PathBuf>,
    #[command(flatten)]
    streams: Streams,
    #[command(flatten)]
    format: Format,
    /// The file holds integers from 0 to M-1, which are divided by M
    #[arg(long, value_name = "M", value_parser = parse::within(2..=1u128 << 64), help_heading = number_file::HEADING)]
    modulus: Option<u128>,
}

pub struct Sample {
    /// The spec or the file, as the user gave it.
    pub name: String,
    /// What the user should know of how a file was read.
    pub notes: Vec<String>,
    pub origin: Origin,
}

pub enum Origin {
    Generated(SideBySide),
    File(Uniforms),
}

impl Source {
    pub fn open(&self) -> Result<Sample> {
        let (name, notes, origin) = match (&self.spec, &self.input) {
            (Some(spec), _) => (
                spec.clone(),
                Vec::new(),
                Origin::Generated(self.streams.of(spec)?),
            ),
            (_, Some(path)) => {
                let file = Uniforms::new(self.format.open(path)?, self.modulus)?;
                (
                    file.input.file.name.clone(),
                    file.input.notes.clone(),
                    Origin::File(file),
                )
            }
            _ => unreachable!("clap asks for one or the other"),
        };
        Ok(Sample {
            name,
            notes,
            origin,
        })
    }
}

impl Sample {
    /// Appends `count` uniforms to `out`, or fewer if a file ends.
    pub fn read(&mut self, out: &mut Vec<f64>, count: usize) -> Result<()> {
        match &mut self.origin {
            Origin::File(file) => file.read(out, count),
            Origin::Generated(streams) => {
                let start = out.len();
                out.resize(start + count, 0.0);
                streams.fill(&mut out[start..]);
                Ok(())
            }
        }
    }

    pub fn is_file(&self) -> bool {
        matches!(self.origin, Origin::File(_))
    }

    /// Whether it is a file that can be read to its end.
    pub fn has_end(&self) -> bool {
        matches!(&self.origin, Origin::File(file) if !file.input.may_be_endless)
    }

    /// The streams, if there are several.
    pub fn streams(&self) -> Option<&SideBySide> {
        match &self.origin {
            Origin::Generated(streams) if streams.width().is_some() => Some(streams),
            _ => None,
        }
    }

    /// How many streams there are, if there are several.
    pub fn width(&self) -> Option<usize> {
        self.streams()?.width()
    }

    /// The name, with the streams if there are several.
    pub fn title(&self) -> String {
        match self.streams().and_then(SideBySide::description) {
            Some(streams) => format!("{}, {streams}", self.name),
            None => self.name.clone(),
        }
    }
}
