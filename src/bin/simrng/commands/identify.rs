//! `simrng identify`.

use std::path::PathBuf;
use std::process::ExitCode;

use serde_json::{Value, json};
use simrng::analysis::identify::{self, Identification, Match, Verdict};
use text::{FileName, Input, Number};

use crate::output::progress;
use crate::output::table::Table;
use crate::output::{self, exact, paragraph};
use crate::{Result, number_file, parse};

const EXAMPLES: &str = "\
Examples:
  echo 6 1 8 11 10 5 12 15 14 9 | simrng identify -
  simrng draw 'lcgrand(stream=7)' --skip 250 --decimals 6 > numbers.txt
  simrng identify numbers.txt --json

The numbers must follow one another as the generator gave them, and be all integers or all uniforms.
The exit code is 0 if the generator is identified. It is 1 if none fits, or if the numbers are not
enough to decide.";

/// This many numbers show whether the file holds integers, and whether its first line is a heading.
const OPENING: usize = 200;

/// Say which generator made the numbers in a file, as a spec that reproduces them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file of numbers; - is standard input
    file: PathBuf,
    /// Read at most this many numbers
    #[arg(short = 'n', long, value_name = "N", default_value = "1e6", value_parser = parse::within(1..=usize::MAX))]
    count: usize,
    /// Print JSON, with large integers as strings
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    format: number_file::Format,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut input = args.format.open(&args.file)?;
    let spinner = progress::spinner("Identifying");
    settle_doubt(&mut input, args.count)?;
    let (count, found) = examine(&mut input, args.count)?;
    drop(spinner);

    let mut notes = input.notes.clone();
    if count == args.count && input.next().is_some() {
        notes.push(format!(
            "Only the first {count} numbers were read. Use -n to read more."
        ));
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
        sections.extend(notes.iter().map(|note| paragraph(note)));
        output::print(sections.join("\n\n"))?;
    }
    Ok(ExitCode::from(u8::from(
        found.verdict != Verdict::Identified,
    )))
}

/// A first line such as `0` may be a heading or a number. It is a number if a generator yields it.
fn settle_doubt(input: &mut Input, most: usize) -> Result<()> {
    let Some(doubt) = input.doubt.clone() else {
        return Ok(());
    };
    let opening = input.peek(OPENING.min(most))?;
    let is_identified = |numbers: &[Number]| {
        let found = identify(
            numbers.iter().copied().map(Ok),
            are_integers(numbers),
            &input.file,
        );
        found.is_ok_and(|found| found.verdict == Verdict::Identified)
    };
    let rest = &opening[opening.partition_point(|number| number.line == doubt.line)..];
    let is_heading =
        !is_identified(&opening) && (doubt.is_heading == Some(true) || is_identified(rest));
    input.settle(is_heading);
    Ok(())
}

/// They are integers if the first that is neither 0 nor 1 is whole.
fn are_integers(numbers: &[Number]) -> bool {
    let mut values = numbers.iter().map(|number| number.value);
    values
        .find(|&value| value != 0.0 && value != 1.0)
        .is_none_or(|value| value.fract() == 0.0)
}

/// Reads up to `most` numbers, and returns how many there were.
fn examine(input: &mut Input, most: usize) -> Result<(usize, Identification)> {
    let are_integers = are_integers(&input.peek(OPENING.min(most))?);
    let (file, mut count) = (input.file.clone(), 0);
    let found = identify(
        input.take(most).inspect(|_| count += 1),
        are_integers,
        &file,
    )?;
    Ok((count, found))
}

fn identify(
    numbers: impl Iterator<Item = Result<Number>>,
    are_integers: bool,
    file: &FileName,
) -> Result<Identification> {
    // The library takes plain values, so the numbers stop at the first error, and it is kept here.
    let mut fault = Ok(());
    let found = if are_integers {
        let integers = numbers.map(|number| file.named(number?.word()));
        identify::from_integer_iter(
            integers.map_while(|z| z.map_err(|error| fault = Err(error)).ok()),
        )
    } else {
        let uniforms = numbers.map(|number| file.named(number?.uniform()));
        identify::from_uniform_iter(
            uniforms.map_while(|u| u.map_err(|error| fault = Err(error)).ok()),
        )?
    };
    fault.map(|()| found)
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
