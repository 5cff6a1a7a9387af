//! Takes every source of figures through the stages.

use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry::Vacant;
use std::ops::Range;

use crate::Result;
use crate::findings::Findings;
use crate::measuring::figure_row::Runs;
use crate::outputs::{Fetch, keyed};
use crate::picking::{Pattern, pick};
use crate::reading::example::Examples;
use crate::reading::screen::plain_text;
use crate::reading::source::Source;
use crate::reporting::automatic;

/// The figures that the user wants. By default that is all of them.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    pub patterns: &'a [Pattern],
    /// Parts of the labels that the figures get by themselves.
    pub labels: &'a [String],
}

/// `configurations` divides the replications among the experiments that they come from. A number
/// that differs only between experiments is an input, not a figure. One that never varies is a
/// figure only if there is a single replication, or if nothing else has a label that is wanted.
pub fn find(configurations: &[Range<usize>], fetch: Fetch, wanted: Wanted) -> Result<Findings> {
    let count = configurations.last().map_or(0, |last| last.end);
    let mut findings = match wanted.patterns {
        [] => Reports::read(configurations, count, fetch)?.find(wanted.labels)?,
        patterns => pick(count, fetch, patterns)?,
    };
    findings.warn_of_marks();
    Ok(findings)
}

/// Takes every number for a figure, even one that never varies.
pub fn find_with_constants(configurations: &[Range<usize>], fetch: Fetch) -> Result<Findings> {
    let count = configurations.last().map_or(0, |last| last.end);
    Reports::read(configurations, count, fetch)?.find_all(true)
}

struct Reports<'a> {
    configurations: &'a [Range<usize>],
    fetch: Fetch<'a>,
    /// Each with its key, and its name for the user.
    sources: Vec<(String, String, Source)>,
    seconds: Vec<f32>,
    /// The outputs of the replications that were read again, by their keys. A model may write
    /// thousands of files, so no replication is fetched for each.
    again: RefCell<HashMap<u32, HashMap<String, Vec<u8>>>>,
}

impl<'a> Reports<'a> {
    fn read(configurations: &'a [Range<usize>], count: usize, fetch: Fetch<'a>) -> Result<Self> {
        let mut places = HashMap::new();
        let mut sources: Vec<(String, String, Source)> = Vec::new();
        let mut seconds = Vec::new();
        for run in 0..count {
            let replication = fetch(run)?;
            seconds.push(replication.seconds);
            for (key, output) in keyed(&replication.outputs) {
                let Some(text) = plain_text(&output.bytes) else {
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
        // Nothing can vary in a file that only one of several replications wrote.
        sources.retain(|(_, _, source)| source.runs.len() > 1 || count == 1);
        let again = RefCell::default();
        Ok(Self {
            configurations,
            fetch,
            sources,
            seconds,
            again,
        })
    }

    fn find(&self, labels: &[String]) -> Result<Findings> {
        let mut findings = self.find_all(self.seconds.len() == 1)?;
        if labels.is_empty() {
            return Ok(findings);
        }
        let lacking = findings.lacking(labels);
        if !lacking.is_empty() {
            let mut constants = self.find_all(true)?;
            if let (Some(part), Some(example)) = (
                constants.lacking(&lacking).first(),
                findings.figures.first(),
            ) {
                return Err(format!(
                    "--only finds no figure with \"{part}\" in its label. The labels are like \"{}\", and --csv - lists them all",
                    example.label
                )
                .into());
            }
            constants.keep_only(&lacking);
            findings.figures.extend(constants.figures);
        }
        findings.keep_only(labels);
        Ok(findings)
    }

    fn find_all(&self, takes_constants: bool) -> Result<Findings> {
        let mut findings = Findings::default();
        for (key, name, source) in &self.sources {
            let text = |run| self.text(run, key);
            let runs = Runs {
                configurations: self.configurations,
                seconds: &self.seconds,
                examples: Examples::new(self.seconds.len(), &text),
                takes_constants,
            };
            automatic::find(name, source, &runs, &mut findings)?;
        }
        Ok(findings)
    }

    fn text(&self, run: u32, key: &str) -> Result<String> {
        let mut again = self.again.borrow_mut();
        if let Vacant(place) = again.entry(run) {
            let outputs = (self.fetch)(run as usize)?.outputs;
            place.insert(
                keyed(&outputs)
                    .map(|(key, it)| (key, it.bytes.clone()))
                    .collect(),
            );
        }
        let bytes = again[&run].get(key);
        Ok(bytes
            .and_then(|bytes| plain_text(bytes))
            .unwrap_or_default())
    }
}
