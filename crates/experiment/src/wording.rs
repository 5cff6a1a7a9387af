//! Lists in messages.

use std::fmt::Display;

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

pub fn quoted_list(labels: &[impl Display]) -> String {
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
