//! Figures that some replications lack.

use std::collections::BTreeMap;

use scratch::last_lines;

use super::census::Fetch;
use crate::Result;
use crate::replication::STDERR;
use crate::wording::{quoted_list, ranges};

/// Names the figures that some replications lack. Those that the same ones lack share a message.
pub fn gaps<'a>(
    figures: impl Iterator<Item = (&'a str, &'a [f64])>,
    numbers: &[u32],
    fetch: Fetch,
) -> Result<Vec<String>> {
    const MOST_MESSAGES: usize = 10;
    let mut labels_by_gap = BTreeMap::<Vec<u32>, Vec<&str>>::new();
    for (label, values) in figures {
        let lacking = numbers
            .iter()
            .zip(values)
            .filter(|(_, value)| value.is_nan());
        labels_by_gap
            .entry(lacking.map(|(&number, _)| number).collect())
            .or_default()
            .push(label);
    }
    labels_by_gap.remove(&Vec::new());
    let describe = |(lacking, labels): (&Vec<u32>, &Vec<&str>)| {
        // Fortran's STOP 'MESSAGE' ends a run early with a status of 0.
        let whole = numbers.iter().find(|it| lacking.binary_search(it).is_err());
        let usual = whole.map(|&whole| last_error(fetch, whole)).transpose()?;
        let cause = last_error(fetch, lacking[0])?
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
fn last_error(fetch: Fetch, number: u32) -> Result<Option<String>> {
    let outputs = fetch(number)?.outputs;
    let errors = outputs.iter().find(|output| output.name == STDERR);
    let text = errors.and_then(|output| figures::plain_text(&output.bytes));
    let last = text.and_then(|text| last_lines(&text).pop());
    Ok(last.map(|line| figures::quoted(&line)))
}
