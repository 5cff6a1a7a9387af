//! `simrng draw`.

use std::io::{self, IsTerminal, Write};
use std::ops::RangeInclusive;
use std::process::ExitCode;

use clap::ValueEnum;
use indicatif::ProgressBar;
use simrng::Distribution;
use simrng::generators::Generator;

use crate::output::progress;
use crate::{Result, output, parse};

const EXAMPLES: &str = "\
Examples:
  simrng draw 'mrg32k3a(stream=7)' -n 5
  simrng draw minstd --format integer --skip 9999 -n 1
  simrng draw mrg32k3a --as 'exponential(mean=2)' -n 5
  simrng draw mt19937 --range 1..6 -n 20 --json
  simrng draw mrg32k3a --format raw | dieharder -g 200 -d 0 -p 5";

const DEFAULT_COUNT: u64 = 10;
/// Numbers are drawn this many at a time.
const BLOCK: usize = 1 << 12;
/// A generator that cannot jump is stepped, at most this far.
const LONGEST_WALK: i128 = 100_000_000;

/// Print a generator's uniforms, integers or variates, or stream its bits to another test suite
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The generator to draw from
    spec: String,
    /// How many numbers to print [default: 10; with --format raw, the output never ends]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse::integer::<u64>)]
    count: Option<u64>,
    /// What to print
    #[arg(short, long, value_enum, default_value_t = Format::Uniform)]
    format: Format,
    /// Print equally likely integers from LOW to HIGH, both included
    #[arg(long, value_name = "LOW..HIGH", value_parser = both_ends, allow_hyphen_values = true, conflicts_with_all = ["format", "decimals"])]
    range: Option<RangeInclusive<i64>>,
    /// Print the variate of each uniform, such as 'normal(mean=10, sd=2)'; see `simrng list --distributions`
    #[arg(long = "as", value_name = "DISTRIBUTION", conflicts_with_all = ["format", "range"])]
    distribution: Option<String>,
    /// Round uniforms or variates to this many decimals. Ties go to the even digit, so 0.0625 becomes 0.062,
    /// where a textbook may print 0.063 [default: enough digits to read the number back exactly]
    #[arg(long, value_name = "D", value_parser = parse::within(1..=64u8))]
    decimals: Option<u8>,
    /// First pass over this many draws, or go back if it is negative
    #[arg(long, value_name = "N", value_parser = parse::integer::<i128>, allow_hyphen_values = true)]
    skip: Option<i128>,
    /// Print a JSON array. Integers are strings, so that they stay exact
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Uniforms in [0, 1)
    Uniform,
    /// The integers Z that the generator computes
    Integer,
    /// Binary 32-bit words, little-endian, with every bit uniform whatever the modulus
    Raw,
}

fn both_ends(text: &str) -> Result<RangeInclusive<i64>> {
    let range = parse::range(text)?;
    match text.contains("..") {
        true => Ok(range),
        false => Err("give both ends, as in 1..6".into()),
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let raw = args.format == Format::Raw;
    if args.decimals.is_some() && args.format != Format::Uniform {
        return Err("--decimals is for uniforms only; leave out --format or --decimals".into());
    } else if raw && args.json {
        return Err(
            "raw words are binary, so they cannot be JSON; use --format integer with --json".into(),
        );
    } else if raw && io::stdout().is_terminal() {
        return Err("raw words are binary: send them to a pipe or a file".into());
    }
    let mut generator = parse::generator(&args.spec)?;
    let distribution = args.distribution.as_deref().map(str::parse).transpose()?;
    if let Some(distance) = args.skip {
        skip(&mut generator, distance)?;
    }

    // No reader will ever take 2⁶⁴ words.
    let count = args
        .count
        .unwrap_or(if raw { u64::MAX } else { DEFAULT_COUNT });
    // A bar would mix with numbers on the terminal, or with the report of a suite that reads them.
    let shown = args.count.is_some() && !io::stdout().is_terminal();
    let bar = if shown {
        progress::bar("Drawing", count)
    } else {
        ProgressBar::hidden()
    };
    let blocks = (0..count).step_by(BLOCK).map(|done| {
        bar.set_position(done);
        (count - done).min(BLOCK as u64) as usize
    });
    output::stream(|out| match raw {
        true => write_words(out, &mut generator, blocks),
        false => write_text(out, &mut generator, distribution.as_ref(), blocks, &args),
    })?;
    Ok(ExitCode::SUCCESS)
}

fn skip(generator: &mut Generator, distance: i128) -> Result<()> {
    match generator.jump(distance) {
        Ok(()) => {}
        Err(_) if (0..=LONGEST_WALK).contains(&distance) => {
            let _spinner = progress::spinner("Skipping");
            for _ in 0..distance {
                generator.raw();
            }
        }
        Err(error) if distance < 0 => return Err(error.into()),
        Err(error) => {
            return Err(
                format!("{error}; without a jump, --skip may be at most {LONGEST_WALK}").into(),
            );
        }
    }
    Ok(())
}

fn write_words(
    out: &mut dyn Write,
    generator: &mut Generator,
    blocks: impl Iterator<Item = usize>,
) -> io::Result<()> {
    let mut words = [[0; 4]; BLOCK];
    for length in blocks {
        words[..length].fill_with(|| generator.bits32().to_le_bytes());
        out.write_all(words[..length].as_flattened())?;
    }
    Ok(())
}

fn write_text(
    out: &mut dyn Write,
    generator: &mut Generator,
    distribution: Option<&Distribution>,
    blocks: impl Iterator<Item = usize>,
    args: &Args,
) -> io::Result<()> {
    let quote = if args.json { "\"" } else { "" };
    let (mut before, between, after) = if args.json {
        ("\n  ", ",\n  ", "")
    } else {
        ("", "", "\n")
    };
    if args.json {
        write!(out, "[")?;
    }
    for _ in blocks.flat_map(|length| 0..length) {
        out.write_all(std::mem::replace(&mut before, between).as_bytes())?;
        if let Some(range) = &args.range {
            let integer = generator.integer(*range.start(), *range.end());
            write!(out, "{quote}{}{quote}", integer.map_err(io::Error::other)?)?;
        } else if args.format == Format::Integer {
            write!(out, "{quote}{}{quote}", generator.raw())?;
        } else {
            let u = generator.uniform();
            let number = distribution.map_or(u, |distribution| distribution.quantile(u));
            match args.decimals {
                Some(decimals) => write!(out, "{number:.*}", decimals.into())?,
                // A variate may be so large or small that it has hundreds of zeros.
                None if number != 0.0 && !(1e-20..1e20).contains(&number.abs()) => {
                    write!(out, "{number:e}")?
                }
                None => write!(out, "{number}")?,
            }
        }
        out.write_all(after.as_bytes())?;
    }
    if args.json {
        writeln!(out, "\n]")?;
    }
    Ok(())
}
