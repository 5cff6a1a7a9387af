//! Finds the figures in what the replications printed and wrote, with no help from the model.
//!
//! `source` cuts each text into lines and `cells`. `matching` decides which lines of different
//! replications are the same line, and `rows` gathers their numbers. `labels`, `columns` and
//! `sections` name the numbers that vary, and `automatic` puts all that together. `patterns` is the
//! way round it, for the user who picks figures with `--figure`.

#![forbid(unsafe_code)]

pub mod findings;
mod labelling;
mod matching;
mod measuring;
pub mod patterns;
mod reading;
mod reporting;
#[cfg(test)]
mod tests;

pub use reading::words as text;

use std::collections::HashMap;
use std::ops::Range;

use self::findings::{Figure, Findings};
use self::patterns::{HOW_TO_CUT, Pattern};
use self::reading::cells::Form;
use self::reading::source::Source;

/// The names of the two outputs that are not files. A file with such a name is kept as `./stdout`.
pub const STDOUT: &str = "stdout";
pub const STDERR: &str = "stderr";

#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// What one replication printed and wrote, and how long it took.
pub struct Run {
    pub seconds: f32,
    pub outputs: Vec<Output>,
}

/// Gives each replication by its place among those that are read. It is asked for some twice.
pub type Fetch<'a> = &'a dyn Fn(usize) -> Result<Run>;

/// The figures that the user wants. By default that is all of them.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    pub patterns: &'a [Pattern],
    /// Parts of the labels that the figures get by themselves.
    pub labels: &'a [String],
}

/// `configurations` divides the replications among the experiments that they come from. A number
/// that differs only between experiments is an input, not a figure.
pub fn find(configurations: &[Range<usize>], fetch: Fetch, wanted: Wanted) -> Result<Findings> {
    let count = configurations.last().map_or(0, |last| last.end);
    if !wanted.patterns.is_empty() {
        return pick(count, fetch, wanted.patterns);
    }
    let mut places = HashMap::new();
    let mut sources: Vec<(String, String, Source)> = Vec::new();
    let mut seconds = Vec::new();
    for run in 0..count {
        let replication = fetch(run)?;
        seconds.push(replication.seconds);
        for (key, output) in keyed(&replication.outputs) {
            let Some(text) = text::decode(&output.bytes) else {
                continue;
            };
            let place = *places.entry(key).or_insert_with_key(|key| {
                sources.push((key.clone(), output.name.clone(), Source::default()));
                sources.len() - 1
            });
            let (key, name, source) = &mut sources[place];
            if *name != output.name {
                name.clone_from(key);
            }
            source.add(run as u32, &text);
        }
    }
    let mut findings = Findings::default();
    for (key, name, source) in sources {
        let text = |run: u32| {
            let replication = fetch(run as usize)?;
            let output = keyed(&replication.outputs).find(|output| output.0 == key);
            Ok(output
                .and_then(|(_, output)| text::decode(&output.bytes))
                .unwrap_or_default())
        };
        let runs = measuring::figure_row::Runs {
            configurations,
            seconds: &seconds,
            text: &text,
        };
        reporting::automatic::find(&name, &source, &runs, &mut findings)?;
    }
    findings.keep_only(wanted.labels)?;
    Ok(findings)
}

/// The outputs that may hold figures, each with a name that is the same in every replication. A
/// program may put the time or its process id in a file's name, so long numbers become `*`.
fn keyed(outputs: &[Output]) -> impl Iterator<Item = (String, &Output)> {
    let mask = |output: &Output| {
        let is_stamp = |byte: &u8| byte.is_ascii_digit() || b"-_:".contains(byte);
        let parts = output
            .name
            .as_bytes()
            .chunk_by(|a, b| is_stamp(a) == is_stamp(b));
        let is_long = |part: &[u8]| part.iter().filter(|byte| byte.is_ascii_digit()).count() >= 3;
        parts
            .map(|part| {
                if is_long(part) {
                    "*".into()
                } else {
                    String::from_utf8_lossy(part)
                }
            })
            .collect::<String>()
    };
    let mut counts = HashMap::<_, usize>::new();
    outputs
        .iter()
        .for_each(|output| *counts.entry(mask(output)).or_default() += 1);
    let wanted = outputs
        .iter()
        .filter(|output| output.name != STDERR && !is_saved_by_simrng(output));
    wanted.map(move |output| match mask(output) {
        masked if counts[&masked] == 1 => (masked, output),
        _ => (output.name.clone(), output),
    })
}

/// A checkpoint or a saved state is full of numbers that vary, and none of them is a result.
fn is_saved_by_simrng(output: &Output) -> bool {
    ["simrng-checkpoint ", "simrng-state ", "simrng-rngstream "]
        .iter()
        .any(|format| output.name != STDOUT && output.bytes.starts_with(format.as_bytes()))
}

fn pick(count: usize, fetch: Fetch, patterns: &[Pattern]) -> Result<Findings> {
    let mut found: Vec<Vec<_>> = patterns.iter().map(|_| Vec::new()).collect();
    let mut sources = vec![None; patterns.len()];
    for run in 0..count {
        let outputs = fetch(run)?.outputs;
        let texts: Vec<_> = outputs
            .iter()
            .filter_map(|output| Some((&output.name, text::decode(&output.bytes)?)))
            .collect();
        for ((pattern, found), source) in patterns.iter().zip(&mut found).zip(&mut sources) {
            let mut matches = texts
                .iter()
                .filter_map(|(name, text)| Some((*name, pattern.find(text)?)));
            found.push(matches.next().map(|(name, mut first)| {
                source.get_or_insert_with(|| name.clone());
                first.has_rivals |=
                    matches.any(|other| other.1.value.to_bits() != first.value.to_bits());
                first
            }));
        }
    }
    let mut findings = Findings::default();
    for ((pattern, found), source) in patterns.iter().zip(found).zip(sources) {
        let name = &pattern.name;
        let matches = || found.iter().flatten();
        let Some(source) = source.filter(|_| matches().any(|found| !found.value.is_nan())) else {
            if count == 0 {
                break;
            }
            return Err(format!(
                "--figure {name} finds no number in any replication. Its regular expression must match the program's output, with the number in parentheses, as in 'Average delay\\s+(\\S+)'. Write \\( for a parenthesis that the program prints. To choose a figure by its label, as for a table, use --only"
            )
            .into());
        };
        if matches().any(|found| found.has_rivals) {
            findings.doubts.push(format!(
                "--figure {name} matches several different numbers in one replication, and the last in {source} was taken. To take another, add more of the text around it"
            ));
        }
        if count > 1
            && matches().count() == count
            && matches().map(|it| it.value).is_sorted_by(|a, b| a == b)
        {
            findings.doubts.push(format!(
                "--figure {name} is the same in every replication. If it should vary, its parentheses hold the wrong number"
            ));
        }
        if matches().any(|found| [Form::RunsOn, Form::RunTogether].contains(&found.form)) {
            findings.doubts.push(format!(
                "--figure {name} finds numbers that touch, so it may be wrong. {HOW_TO_CUT}"
            ));
        }
        let comma_scale = if matches().any(|found| found.form == Form::DecimalComma) {
            1.0
        } else {
            1000.0
        };
        let value = |found: &Option<patterns::Found>| match found {
            Some(found) if found.form == Form::EitherComma => found.value * comma_scale,
            _ => found.as_ref().map_or(f64::NAN, |found| found.value),
        };
        findings.figures.push(Figure {
            label: name.clone(),
            source,
            unit: String::new(),
            values: found.iter().map(value).collect(),
        });
    }
    Ok(findings)
}

/// Any error's text is fit to show to the user.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
