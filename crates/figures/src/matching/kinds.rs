//! Joins shapes that are one line with different endings, such as a bar of a histogram, or a
//! remark like "(saturated)" that only some replications print.

use std::collections::BTreeMap;

use crate::reading::source::Source;
use crate::reading::words::{has_letters, starts_with_unit};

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
    let mut runs_of_shape = vec![Vec::new(); kinds.len()];
    for (index, line) in source.lines.iter().enumerate() {
        let cells = source
            .values(index)
            .iter()
            .rposition(|value| !value.is_nan());
        let kind = &mut kinds[line.shape as usize];
        kind.cells = kind.cells.max(cells.map_or(0, |last| last + 1));
        if is_whole[line.run as usize] {
            runs_of_shape[line.shape as usize].push(line.run);
        }
    }
    let whole_runs = is_whole.iter().filter(|&&is_whole| is_whole).count();
    let has_fixed_count = |shapes: &[usize]| {
        let mut runs: Vec<_> = shapes
            .iter()
            .flat_map(|&shape| &runs_of_shape[shape])
            .collect();
        runs.sort();
        let counts: Vec<_> = runs.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
        counts.len() == whole_runs && counts.iter().all(|&count| count == counts[0])
    };

    // The shapes, by the text up to their last number and then by the words after it.
    let mut stems = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for (shape, pieces) in source.shapes.iter().enumerate() {
        if kinds[shape].cells > 0 {
            let (stem, ending) = pieces.split_at(kinds[shape].cells);
            let endings = stems.entry(stem).or_default();
            endings
                .entry(words(&ending.concat()))
                .or_default()
                .push(shape);
        }
    }
    let mut join = |shapes: &[usize]| {
        let first = kinds[*shapes.iter().min().expect("there is a shape")];
        shapes.iter().for_each(|&shape| kinds[shape] = first);
    };
    for (stem, endings) in stems {
        endings.values().for_each(|shapes| join(shapes));
        // In "12 customers served", the ending is the whole label.
        if endings.len() == 1 || stem.len() == 1 && !has_letters(&stem[0]) {
            continue;
        }
        let mut variants: Vec<_> = endings
            .iter()
            .filter(|(_, shapes)| !has_fixed_count(shapes))
            .collect();
        // A table may mark one row, such as the best, in every replication.
        if variants.is_empty() && stem.len() > 1 && endings.contains_key("") {
            variants = endings.iter().collect();
        }
        let first_word = |ending: &str| ending.split(' ').next().map(String::from);
        let units_differ = variants.iter().any(|(ending, _)| {
            starts_with_unit(ending)
                && variants
                    .iter()
                    .any(|other| first_word(other.0) != first_word(ending))
        });
        let shapes: Vec<_> = variants
            .iter()
            .flat_map(|(_, shapes)| shapes.iter().copied())
            .collect();
        if variants.len() > 1 && !units_differ && has_fixed_count(&shapes) {
            join(&shapes);
        }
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
