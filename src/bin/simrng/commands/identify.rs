//! `simrng identify`.

use std::path::PathBuf;
use std::process::ExitCode;

use serde_json::{Value, json};
use simrng::analysis::identify::{self, Identification, Match, Verdict};

use crate::number_file::{self, Input};
use crate::output::progress;
use crate::output::table::Table;
use crate::output::{self, exact, paragraph};
use crate::{Result, parse};

const EXAMPLES: &str = "\
Examples:
  echo 6 1 8 11 10 5 12 15 14 9 | simrng identify -
  simrng draw 'lcgrand(stream=7)' --skip 250 --decimals 6 > numbers.txt
  simrng identify numbers.txt --json

The numbers must be successive draws: all integers, or all uniforms. Exits with 0 if the generator
is identified, and 1 if none fits or the numbers cannot decide.";

const MOST_NUMBERS: usize = 10_000_000;

/// Say which generator made the numbers in a file, as a spec that reproduces them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The numbers; - is standard input
    file: PathBuf,
    /// Read at most this many numbers, up to 1e7
    #[arg(short = 'n', long, value_name = "N", default_value = "1e6", value_parser = parse::integer::<usize>)]
    count: usize,
    /// Print JSON, with large integers as strings
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    format: number_file::Format,
}

pub fn run(args: Args) -> Result<ExitCode> {
    if !(1..=MOST_NUMBERS).contains(&args.count) {
        return Err(format!("--count must be from 1 to {MOST_NUMBERS}").into());
    }
    let mut input = args.format.open(&args.file)?;
    let spinner = progress::spinner("Identifying");
    let (count, found) = examine(&mut input, args.count)?;
    drop(spinner);

    let mut notes = input.notes();
    if count == args.count && input.next().is_some() {
        notes.push(format!("Only the first {count} numbers were read."));
    }
    let verdict = match found.verdict {
        Verdict::Identified => "identified",
        Verdict::Undecided => "undecided",
        _ => "not found",
    };
    if args.json {
        output::json(&json!({
            "n": count,
            "verdict": verdict,
            "reason": found.reason,
            "matches": found.matches.iter().map(to_json).collect::<Value>(),
            "notes": notes,
        }))?;
    } else {
        let mut sections = vec![paragraph(&format!("Verdict: {verdict}. {}", found.reason))];
        sections.extend(found.matches.iter().map(|one| describe(one).to_string()));
        sections.extend(notes);
        output::print(sections.join("\n\n"))?;
    }
    Ok(ExitCode::from(u8::from(
        found.verdict != Verdict::Identified,
    )))
}

/// Reads up to `most` numbers, as integers if the first one above 0 and not 1 is whole.
fn examine(input: &mut Input, most: usize) -> Result<(usize, Identification)> {
    let numbers: Vec<_> = input.take(most).collect::<Result<_>>()?;
    let telling = numbers
        .iter()
        .find(|number| number.value != 0.0 && number.value != 1.0);
    let found = if telling.is_none_or(|number| number.value.fract() == 0.0) {
        let integers = numbers.iter().map(|number| input.named(number.word()));
        identify::from_integers(&integers.collect::<Result<Vec<_>>>()?)
    } else {
        let uniforms = numbers.iter().map(|number| input.named(number.uniform()));
        identify::from_uniforms(&uniforms.collect::<Result<Vec<_>>>()?)?
    };
    Ok((numbers.len(), found))
}

fn describe(found: &Match) -> Table {
    let mut table = Table::fields();
    table.field("Spec", &found.spec);
    if found.starts_with_seed {
        table.field("Starts at", "the second number; the first is the seed");
    }
    if let Some(lcg) = found.lcg {
        table.field(
            "LCG",
            format!("m = {}, a = {}, c = {}", lcg.m, lcg.a, lcg.c),
        );
    }
    if let Some(place) = found.lcgrand {
        table.field(
            "lcgrand",
            format!("stream {}, after {} draws", place.stream, place.position),
        );
    }
    if let Some(printing) = found.printing {
        let digits = if printing.truncated {
            "truncated"
        } else {
            "rounded"
        };
        let source = if printing.single_precision {
            ", from single precision"
        } else {
            ""
        };
        table.field("Digits", format!("{digits}{source}"));
    }
    table
}

fn to_json(found: &Match) -> Value {
    json!({
        "spec": found.spec,
        "starts_with_seed": found.starts_with_seed,
        "lcg": found.lcg.map(|lcg| json!({ "m": exact(lcg.m), "a": exact(lcg.a), "c": exact(lcg.c) })),
        "lcgrand": found.lcgrand.map(|place| json!({ "stream": place.stream, "position": place.position })),
        "printing": found.printing.map(|printing| json!({
            "truncated": printing.truncated,
            "single_precision": printing.single_precision,
        })),
    })
}
