//! `simrng seeds`.

use std::fmt::Write;
use std::process::ExitCode;

use clap::ValueEnum;
use serde_json::{Value, json};

use crate::output::progress;
use crate::output::table::{Align, Table};
use crate::{Result, output, parse};

const EXAMPLES: &str = "\
Examples:
  simrng seeds lcgrand --count 100 --spacing 100000
  simrng seeds mrand --count 10 --spacing 1e16 --format c > seeds.c
  simrng seeds 'minstd(seed=42)' --count 8 --spacing 2^28-1 --format fortran > seeds.f90

The first seed is where SPEC starts. A seed is the generator's whole state, and a spec can start
from it with the key state=.";

/// The most numbers in a table, which is held in memory.
const MOST_WORDS: u64 = 1 << 22;
/// With this many on a line, the longest still fit Fortran's 132 columns.
const FORTRAN_WORDS: usize = 2;
/// The longest name that C89 and Fortran 90 promise to tell apart.
const LONGEST_NAME: usize = 31;

/// Print the seeds of evenly spaced streams, as a table or as C or Fortran source
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The generator, which must be able to jump
    spec: String,
    /// How many streams
    #[arg(short = 'n', long, value_name = "N", default_value = "10", value_parser = parse::integer::<u64>)]
    count: u64,
    /// How many draws apart the seeds are [default: the length of the generator's own streams]
    #[arg(long, value_name = "D", value_parser = spacing)]
    spacing: Option<u128>,
    /// How to print them
    #[arg(short, long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The array's name in C or Fortran source
    #[arg(long, default_value = "seeds", value_parser = identifier)]
    name: String,
    /// Print JSON. Integers that can be large are strings, so that they stay exact
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A line for each stream: its number from 1, then its seed
    Text,
    /// An array in C89, or in C99 if it needs 64 bits
    C,
    /// A Fortran 2008 module, NAME_table, with an array that has a column for each stream
    Fortran,
}

/// RngStreams' own spacing, 2^127, is one more than the integer parser can return.
fn spacing(text: &str) -> Result<u128> {
    parse::integer(text).or_else(|error| match parse::integer::<i128>(&format!("{text}-1")) {
        Ok(i128::MAX) => Ok(1 << 127),
        _ => Err(error),
    })
}

fn identifier(name: &str) -> Result<String> {
    let is_valid = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && name.len() <= LONGEST_NAME;
    if !is_valid {
        return Err(format!(
            "use a letter, then letters, digits or _, up to {LONGEST_NAME} in all"
        )
        .into());
    }
    Ok(name.to_owned())
}

pub fn run(args: Args) -> Result<ExitCode> {
    let generator = parse::generator(&args.spec)?;
    let spacing = match args.spacing {
        Some(spacing) => spacing,
        None => generator.spacing()?.stream_length,
    };
    let mut seeds = Vec::new();
    for seed in
        progress::bar("Jumping", args.count).wrap_iter(generator.seeds(args.count, spacing)?)
    {
        let seed = seed?;
        let most = MOST_WORDS / seed.len() as u64;
        if args.count > most {
            return Err(format!("--count may be at most {most} for this generator").into());
        }
        seeds.push(seed);
    }

    let title = format!("Seeds of {generator}, {spacing} draws apart.");
    if args.json {
        let words = |seed: &Vec<u64>| seed.iter().map(output::exact).collect::<Value>();
        output::json(&json!({
            "spec": generator.to_string(),
            "spacing": output::exact(spacing),
            "seeds": seeds.iter().map(words).collect::<Value>(),
        }))?;
    } else {
        output::print(match args.format {
            Format::Text => text(&seeds),
            Format::C => c(&title, &args.name, &seeds)?,
            Format::Fortran => fortran(&title, &args.name, &seeds)?,
        })?;
    }
    Ok(ExitCode::SUCCESS)
}

fn text(seeds: &[Vec<u64>]) -> String {
    let mut columns = vec![("stream", Align::Right), ("seed", Align::Right)];
    columns.resize(1 + seeds[0].len(), ("", Align::Right));
    let mut table = Table::new(&columns);
    for (stream, seed) in (1..).zip(seeds) {
        table.row([stream].iter().chain(seed));
    }
    table.to_string()
}

fn all_fit<T: TryFrom<u64>>(seeds: &[Vec<u64>]) -> bool {
    seeds
        .iter()
        .flatten()
        .all(|&word| T::try_from(word).is_ok())
}

fn joined(words: &[u64], literal: impl Fn(u64) -> String) -> String {
    words
        .iter()
        .copied()
        .map(literal)
        .collect::<Vec<_>>()
        .join(", ")
}

fn c(title: &str, name: &str, seeds: &[Vec<u64>]) -> Result<String> {
    // RngStreams takes its seeds as `unsigned long`.
    let (include, kind, suffix) = match all_fit::<u32>(seeds) {
        true => ("", "unsigned long", "UL"),
        false => ("#include <stdint.h>\n", "uint64_t", "ULL"),
    };
    let (columns, open, close) = match seeds[0].len() {
        1 => (String::new(), "", ""),
        words => (format!("[{words}]"), "{", "}"),
    };
    let array = format!("const {kind} {name}[{}]{columns}", seeds.len());
    // The declaration keeps the array external in C++ too.
    let mut source = format!("/* {title} */\n{include}extern {array};\n{array} = {{\n");
    for seed in seeds {
        writeln!(
            source,
            "    {open}{}{close},",
            joined(seed, |word| format!("{word}{suffix}"))
        )?;
    }
    Ok(source + "};")
}

fn fortran(title: &str, name: &str, seeds: &[Vec<u64>]) -> Result<String> {
    if seeds
        .iter()
        .flatten()
        .any(|&word| word.cast_signed() == i64::MIN)
    {
        return Err("a seed holds 2^63, which Fortran cannot write as a 64-bit integer; start from another seed".into());
    }
    let kind = if all_fit::<i32>(seeds) {
        "int32"
    } else {
        "int64"
    };
    let words = seeds[0].len();
    let rows = if words == 1 {
        String::new()
    } else {
        format!("{words}, ")
    };
    let mut source = format!("! {title}\n");
    if !all_fit::<i64>(seeds) {
        source += "! A negative number has the same bits as the seed, which is 2**64 more.\n";
    }
    writeln!(source, "module {name}_table")?;
    writeln!(source, "  use, intrinsic :: iso_fortran_env, only: {kind}")?;
    writeln!(source, "  implicit none\n  private")?;
    writeln!(
        source,
        "  integer({kind}), public, protected :: {name}({rows}{})",
        seeds.len()
    )?;
    // Many DATA statements, because one statement may have only 255 continuation lines.
    for (stream, seed) in (1..).zip(seeds) {
        for (first, part) in (1..).step_by(FORTRAN_WORDS).zip(seed.chunks(FORTRAN_WORDS)) {
            let rows = if words == 1 {
                String::new()
            } else {
                format!("{first}:{}, ", first + part.len() - 1)
            };
            let values = joined(part, |word| format!("{}_{kind}", word.cast_signed()));
            writeln!(source, "  data {name}({rows}{stream}) / {values} /")?;
        }
    }
    Ok(source + &format!("end module {name}_table"))
}
