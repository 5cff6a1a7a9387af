//! Takes every source of figures through the stages.

use std::collections::HashMap;
use std::ops::Range;

use crate::Result;
use crate::findings::Findings;
use crate::measuring::figure_row::Runs;
use crate::outputs::{Fetch, keyed};
use crate::patterns::Pattern;
use crate::picking::pick;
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
    let mut findings = Findings::default();
    for (key, name, source) in sources {
        let text = |run: u32| {
            let replication = fetch(run as usize)?;
            let output = keyed(&replication.outputs).find(|output| output.0 == key);
            Ok(output
                .and_then(|(_, output)| plain_text(&output.bytes))
                .unwrap_or_default())
        };
        let runs = Runs {
            configurations,
            seconds: &seconds,
            text: &text,
        };
        automatic::find(&name, &source, &runs, &mut findings)?;
    }
    findings.keep_only(wanted.labels)?;
    Ok(findings)
}
