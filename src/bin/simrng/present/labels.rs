//! Labels for places that show figures from several sources side by side.

use std::collections::{HashMap, HashSet};

/// Takes each figure's label and source, and adds the source to a label that two sources have.
pub fn distinct_labels<'a>(
    figures: impl Iterator<Item = (&'a String, &'a String)> + Clone,
) -> Vec<String> {
    let mut sources = HashMap::<_, HashSet<_>>::new();
    for (label, source) in figures.clone() {
        sources.entry(label).or_default().insert(source);
    }
    let distinct = |(label, source): (&String, &String)| match sources[label].len() {
        1 => label.clone(),
        _ => format!("{label} ({source})"),
    };
    figures.map(distinct).collect()
}
