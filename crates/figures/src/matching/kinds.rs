//! Joins shapes that are one line in other words, such as a bar of a histogram, a remark like
//! "(saturated)" that only some replications print, or a unit that changes. `marking` then judges
//! whether the words matter.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::reading::source::{LONGEST_RAGGED_TABLE, Source};

/// A line that is worded in more ways than this, before its last number, is part of a trace.
const MOST_WORDINGS: usize = 20;

/// Shapes that count as one.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LineKind {
    /// The first of its shapes.
    pub shape: u32,
    /// The number of cells up to the last that ever holds a number.
    pub cells: usize,
}

/// The kind of each shape. `is_whole` says which replications printed a whole report.
pub fn of_shapes(source: &Source, is_whole: &[bool]) -> Vec<LineKind> {
    let mut kinds: Vec<_> = (0..source.shapes.len() as u32)
        .map(|shape| LineKind { shape, cells: 0 })
        .collect();
    for (index, line) in source.lines.iter().enumerate() {
        let cells = source
            .values(index)
            .iter()
            .rposition(|value| !value.is_nan());
        let kind = &mut kinds[line.shape as usize];
        kind.cells = kind.cells.max(cells.map_or(0, |last| last + 1));
    }
    // The text up to the last number, and the words after it.
    let parts = |kind: LineKind| {
        let (stem, ending) = source.shapes[kind.shape as usize].split_at(kind.cells);
        (stem, words(&ending.concat()))
    };
    let mut first_alike = HashMap::new();
    for kind in kinds.iter_mut().filter(|kind| kind.cells > 0) {
        *kind = *first_alike.entry(parts(*kind)).or_insert(*kind);
    }

    // Kinds that take turns are joined: first those with one stem, then those that only start alike.
    let whole_runs = is_whole.iter().filter(|&&is_whole| is_whole).count();
    for shares_stem in [true, false] {
        let mut runs_of = BTreeMap::<_, Vec<_>>::new();
        for line in source.lines.iter().filter(|it| is_whole[it.run as usize]) {
            runs_of
                .entry(kinds[line.shape as usize])
                .or_default()
                .push(line.run);
        }
        let fixed_count = |kinds: &BTreeSet<LineKind>| {
            let mut runs = Vec::from_iter(kinds.iter().flat_map(|kind| &runs_of[kind]));
            runs.sort();
            let counts = Vec::from_iter(runs.chunk_by(|a, b| a == b).map(<[_]>::len));
            (counts.len() == whole_runs && counts.iter().all(|&it| it == counts[0]))
                .then(|| counts[0])
        };
        let mut alike = HashMap::<_, BTreeSet<_>>::new();
        for &kind in runs_of.keys().filter(|kind| kind.cells > 0) {
            let stem = parts(kind).0;
            let shared = if shares_stem {
                stem.join("\0")
            } else {
                words(&stem[0])
            };
            alike.entry((kind.cells, shared)).or_default().insert(kind);
        }
        let mut joined = HashMap::new();
        for ((cells, _), all) in alike.into_iter().filter(|(_, all)| all.len() > 1) {
            let mut turns = all.clone();
            turns.retain(|&kind| fixed_count(&[kind].into()).is_none());
            // A table may point out one row, such as the best, in every replication.
            if turns.is_empty()
                && shares_stem
                && cells > 1
                && all.iter().any(|&it| parts(it).1.is_empty())
            {
                turns = all;
            }
            let is_small = |count| count <= LONGEST_RAGGED_TABLE && turns.len() <= MOST_WORDINGS;
            if let Some(&first) = turns.first()
                && fixed_count(&turns).is_some_and(|count| shares_stem || is_small(count))
            {
                joined.extend(turns.iter().map(|&kind| (kind, first)));
            }
        }
        (kinds.iter_mut()).for_each(|kind| *kind = *joined.get(kind).unwrap_or(kind));
    }
    kinds
}

/// The words of a piece of a shape, without its punctuation.
pub fn words(piece: &str) -> String {
    let words = piece.split(|c: char| !c.is_alphabetic() && c != '%');
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
