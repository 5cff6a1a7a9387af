//! Finds the numbers that name the rows of a table, such as those of `( 20, 40)` or "Server 2".
//!
//! Each function takes the table's lines in each replication, and the number of cells in a row.

use std::collections::HashSet;

use crate::reading::source::{LONGEST_RAGGED_TABLE, Source};

pub fn name(source: &Source, line: usize, cells: &[usize]) -> Vec<u64> {
    cells
        .iter()
        .map(|&cell| source.values(line)[cell].to_bits())
        .collect()
}

/// The cells that hold the same numbers in the same order in every replication.
pub fn fixed(source: &Source, runs: &[&[u32]], cells: usize) -> Vec<usize> {
    let is_fixed = |&cell: &usize| {
        let is_as_first = |lines| column(source, lines, cell).eq(column(source, runs[0], cell));
        runs.len() > 1 && runs.iter().all(|lines| is_as_first(lines))
    };
    // With one report to go by, names come first, and are whole or rise in equal steps.
    let looks_fixed = |&cell: &usize| {
        let values = Vec::from_iter(column(source, runs[0], cell).map(f64::from_bits));
        let steps = Vec::from_iter(values.windows(2).map(|two| (two[1] - two[0]) as f32));
        match cell + 1 == cells {
            true => steps.iter().all(|&step| step == 1.0),
            false => {
                values.iter().all(|it| it.fract() == 0.0)
                    || steps.len() > 1 && steps.iter().all(|&it| it == steps[0])
            }
        }
    };
    match source.runs.len() {
        1 => telling(source, runs, (0..cells).take_while(looks_fixed)),
        _ => telling(source, &runs[..1], (0..cells).filter(is_fixed)),
    }
}

/// The cells that tell all the rows apart, when rows are missing or change their order. A name,
/// unlike a result, keeps coming back, and never comes twice in one replication.
pub fn loose(source: &Source, runs: &[&[u32]], cells: usize, configurations: usize) -> Vec<usize> {
    let lines = || runs.iter().flat_map(|lines| lines.iter());
    let total = lines().count();
    let tells_all = |chosen: &[usize]| distinct_in_runs(source, runs, chosen) == total;

    let is_shuffled = |&cell: &usize| {
        let mut sets = HashSet::new();
        runs.len() > configurations
            && runs.iter().all(|lines| {
                let mut set: Vec<_> = column(source, lines, cell).collect();
                set.sort();
                sets.insert(set);
                sets.len() <= configurations
            })
    };
    let chosen = telling(source, runs, (0..cells).filter(is_shuffled));
    let most = runs.iter().map(|lines| lines.len()).max().unwrap_or(0);
    if cells == 0 || tells_all(&chosen) {
        return chosen;
    } else if most > LONGEST_RAGGED_TABLE {
        return Vec::new();
    }

    let comes_back = |chosen: &[usize]| {
        let names: HashSet<_> = lines()
            .map(|&line| name(source, line as usize, chosen))
            .collect();
        names.len() <= (2 * most + 2).min(total * 2 / 3)
    };
    let chosen = telling(
        source,
        runs,
        (0..cells).take_while(|&cell| comes_back(&[cell])),
    );
    let rises = runs
        .iter()
        .all(|lines| column(source, lines, 0).map(f64::from_bits).is_sorted());
    let leaves_figures = chosen.len() < cells;
    let is_plausible = match runs.iter().all(|lines| lines.len() == most) {
        true => rises && leaves_figures,
        false => rises || leaves_figures,
    };
    match is_plausible && tells_all(&chosen) && comes_back(&chosen) {
        true => chosen,
        false => Vec::new(),
    }
}

fn column(source: &Source, lines: &[u32], cell: usize) -> impl Iterator<Item = u64> {
    lines
        .iter()
        .map(move |&line| source.values(line as usize)[cell].to_bits())
}

/// Those of the candidates that tell more rows apart than the ones before them do.
fn telling(
    source: &Source,
    runs: &[&[u32]],
    candidates: impl Iterator<Item = usize>,
) -> Vec<usize> {
    let total: usize = runs.iter().map(|lines| lines.len()).sum();
    let (mut chosen, mut told) = (Vec::new(), runs.len());
    for cell in candidates {
        chosen.push(cell);
        match distinct_in_runs(source, runs, &chosen) {
            now if now == total => break,
            now if now > told => told = now,
            _ => _ = chosen.pop(),
        }
    }
    chosen
}

/// The number of different names in each replication, added up.
fn distinct_in_runs(source: &Source, runs: &[&[u32]], cells: &[usize]) -> usize {
    let names = |lines: &[u32]| -> HashSet<_> {
        lines
            .iter()
            .map(|&line| name(source, line as usize, cells))
            .collect()
    };
    runs.iter().map(|lines| names(lines).len()).sum()
}
