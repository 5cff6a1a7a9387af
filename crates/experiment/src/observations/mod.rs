//! The figures of a results folder, with all that a reader must know to trust them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::folder::Folder;
use super::replication::{Replication, STDERR, STDOUT};
use crate::Result;
use figures::Wanted;
use figures::{Figure, Findings};
use scratch::last_lines;

/// The replications that were wanted, by what became of them.
#[derive(Default)]
pub struct Census {
    pub succeeded: Vec<u32>,
    pub failed: Vec<u32>,
    pub missing: Vec<u32>,
}

pub struct Results {
    pub census: Census,
    /// The values of each figure follow `census.succeeded`.
    pub findings: Findings,
}

impl Census {
    pub fn of(folder: &Folder, wanted: impl Iterator<Item = u32>) -> Self {
        let mut census = Self::default();
        for number in wanted {
            match folder.has_failed(number) {
                Some(false) => census.succeeded.push(number),
                Some(true) => census.failed.push(number),
                None => census.missing.push(number),
            }
        }
        census
    }

    pub fn is_complete(&self) -> bool {
        self.failed.is_empty() && self.missing.is_empty()
    }

    /// A message for each of the first failures, and then one for all that is lacking.
    pub fn complaints(&self, folder: &Folder) -> Result<Vec<String>> {
        const LACKS_INPUT: &str =
            "If the program lacks its input, add --stdin FILE or --input PATH";
        // If all have failed, they have most likely failed in one way.
        let most_described = if self.succeeded.is_empty() { 3 } else { 10 };
        let mut complaints = Vec::new();
        let mut reasons = BTreeSet::new();
        for &number in self.failed.iter().take(most_described) {
            let replication = folder.replication(number)?;
            complaints.push(describe_failure(&replication));
            reasons.extend(replication.failure.map(|failure| failure.reason));
        }
        let total = self.succeeded.len() + self.failed.len() + self.missing.len();
        if !self.failed.is_empty() {
            let status = reasons
                .first()
                .and_then(|reason| reason.strip_prefix("exited with status "));
            let advice = match status.filter(|_| reasons.len() == 1) {
                _ if !self.succeeded.is_empty() => {
                    "The figures leave these out, so they may be biased".to_owned()
                }
                _ if complaints[0].contains("File exists") => {
                    "The program refuses to replace a file, so remove its old output from your folder".to_owned()
                }
                Some(status) => format!(
                    "{LACKS_INPUT}. If it exits with {status} when all is well, add --ok-status {status}"
                ),
                None => format!("There are no figures. {LACKS_INPUT}"),
            };
            complaints.push(format!(
                "{} of {total} replications failed: {}. {advice}",
                self.failed.len(),
                ranges(&self.failed)
            ));
        }
        if !self.missing.is_empty() {
            complaints.push(format!(
                "{} of {total} replications are missing: {}. The same `simrng run` command will run them. Until then the figures may be biased, since short runs finish first",
                self.missing.len(),
                ranges(&self.missing)
            ));
        }
        Ok(complaints)
    }
}

impl Results {
    pub fn read(folder: &Folder, census: Census, wanted: Wanted) -> Result<Self> {
        let numbers = &census.succeeded;
        let warnings = RefCell::new(LibraryWarnings::default());
        let fetch = |run: usize| {
            scratch::check_interrupt()?;
            let replication = folder.replication(numbers[run])?;
            warnings.borrow_mut().read(&replication);
            Ok(replication.into())
        };
        let mut findings =
            figures::find(std::slice::from_ref(&(0..numbers.len())), &fetch, wanted)?;
        // Lines cannot be matched with only one report to go by.
        if numbers.len() == 1 && findings.figures.is_empty() {
            findings = Findings::default();
        }
        findings
            .doubts
            .extend(gaps(&findings.figures, numbers, folder)?);
        findings.doubts.extend(warnings.take().0.into_values());
        if findings.figures.is_empty() && !numbers.is_empty() {
            findings
                .doubts
                .push(why_no_figures(&fetch(0)?, numbers.len()));
        }
        Ok(Self { census, findings })
    }
}

/// Names the figures that some replications lack. Those that the same ones lack share a message.
fn gaps(figures: &[Figure], numbers: &[u32], folder: &Folder) -> Result<Vec<String>> {
    const MOST_MESSAGES: usize = 10;
    let mut labels_by_gap = BTreeMap::<Vec<u32>, Vec<&str>>::new();
    for figure in figures {
        let lacking = numbers
            .iter()
            .zip(&figure.values)
            .filter(|(_, value)| value.is_nan());
        labels_by_gap
            .entry(lacking.map(|(&number, _)| number).collect())
            .or_default()
            .push(&figure.label);
    }
    labels_by_gap.remove(&Vec::new());
    let describe = |(lacking, labels): (&Vec<u32>, &Vec<&str>)| {
        // Fortran's STOP 'MESSAGE' ends a run early with a status of 0.
        let whole = numbers.iter().find(|it| lacking.binary_search(it).is_err());
        let usual = whole.map(|&whole| last_error(folder, whole)).transpose()?;
        let cause = last_error(folder, lacking[0])?
            .filter(|_| usual == Some(None))
            .map(|line| format!(". Replication {} printed {line}", lacking[0]));
        Ok(format!(
            "{} of {} replications ({}) have no number for {}: it is missing, nan or overflowed there. The mean covers only the other {}, so it may be biased{}",
            lacking.len(),
            numbers.len(),
            ranges(lacking),
            quoted_list(labels),
            numbers.len() - lacking.len(),
            cause.unwrap_or_default()
        ))
    };
    let mut messages: Vec<_> = labels_by_gap
        .iter()
        .take(MOST_MESSAGES)
        .map(describe)
        .collect::<Result<_>>()?;
    let rest: Vec<_> = labels_by_gap
        .into_values()
        .skip(MOST_MESSAGES)
        .flatten()
        .collect();
    if !rest.is_empty() {
        messages.push(format!(
            "some replications also have no number for {}",
            quoted_list(&rest)
        ));
    }
    Ok(messages)
}

/// The last line that a replication printed on standard error, in quotes.
fn last_error(folder: &Folder, number: u32) -> Result<Option<String>> {
    let outputs = folder.replication(number)?.outputs;
    let errors = outputs.iter().find(|output| output.name == STDERR);
    let text = errors.and_then(|output| figures::plain_text(&output.bytes));
    let last = text.and_then(|text| last_lines(&text).pop());
    Ok(last.map(|line| figures::quoted(&line)))
}

/// The library warns, for example, of a seed that is the same in every replication. Only the first
/// of the warnings that have the same words is kept.
#[derive(Default)]
struct LibraryWarnings(BTreeMap<String, String>);

impl LibraryWarnings {
    fn read(&mut self, replication: &Replication) {
        static WARNING: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new("simrng: warning: ([^\r\n]*)").expect("the pattern is valid")
        });
        let printed =
            (replication.outputs.iter()).filter(|output| [STDOUT, STDERR].contains(&&*output.name));
        for found in printed.flat_map(|output| WARNING.captures_iter(&output.bytes)) {
            let warning = String::from_utf8_lossy(&found[1]);
            self.0
                .entry(warning.replace(|c: char| !c.is_alphabetic(), ""))
                .or_insert_with(|| format!("in replication {}, {warning}", replication.number));
        }
    }
}

fn why_no_figures(first: &figures::Run, count: usize) -> String {
    let advice = if count == 1 {
        "that takes at least two replications. Use a larger -n"
    } else if first.outputs.iter().all(|output| output.name == STDERR) {
        "the program prints nothing on standard output, and writes no file in its folder. To take a figure from standard error, use --figure 'NAME=REGEX'"
    } else {
        "either every replication gives the same results, or they are in lines that were left out. To pick one, use --figure 'NAME=REGEX'"
    };
    format!("no number was found to vary between replications: {advice}")
}

fn describe_failure(replication: &Replication) -> String {
    const MOST_OUTPUTS: usize = 4;
    let failure = replication.failure.as_ref().expect("it has failed");
    let mut message = format!("replication {} {}.", replication.number, failure.reason);
    for output in replication.outputs.iter().take(MOST_OUTPUTS) {
        // The library's own messages matter here, so they are not filtered out as they are for figures.
        let text = figures::plain_text(&output.bytes)
            .map(|_| String::from_utf8_lossy(&output.bytes))
            .unwrap_or_default();
        let last = last_lines(&text);
        if !last.is_empty() {
            message += &format!(
                "\n  The last lines of {}:\n    {}",
                output.name,
                last.join("\n    ")
            );
        }
    }
    message + "\n  To repeat it: " + &failure.repeat
}

/// Rising numbers, such as "1-4, 7".
pub fn ranges(numbers: &[u32]) -> String {
    const MOST_RANGES: usize = 30;
    let mut ranges = numbers
        .chunk_by(|a, b| a + 1 == *b)
        .map(|range| match range {
            [first, .., last] if range.len() > 2 => format!("{first}-{last}"),
            _ => Vec::from_iter(range.iter().map(u32::to_string)).join(", "),
        });
    let shown: Vec<_> = ranges.by_ref().take(MOST_RANGES).collect();
    shown.join(", ") + if ranges.next().is_some() { ", …" } else { "" }
}

pub fn quoted_list(labels: &[&str]) -> String {
    const MOST_LABELS: usize = 6;
    let quoted: Vec<_> = labels
        .iter()
        .take(MOST_LABELS)
        .map(|label| format!("\"{label}\""))
        .collect();
    match labels.len().saturating_sub(MOST_LABELS) {
        0 => quoted.join(", "),
        more => format!("{} and {more} more", quoted.join(", ")),
    }
}
