//! Gathers the numbers of each matched line from all the replications.
//!
//! A line that lacks a cell in some replications has two shapes. They are joined into one *row*
//! where the words or the columns show which cell is which.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::group::Group;
use super::kinds::words;
use super::lines::Matching;
use super::names;
use crate::reading::source::Source;
use crate::reading::words::has_letters;

pub struct Row {
    /// The group with the most cells.
    pub group: usize,
    /// The lines of other groups, each with the place of each of its cells in the row.
    joined: Vec<(usize, Vec<usize>)>,
    pub runs: usize,
}

/// A group that lacks a cell without showing which, and the group that has them all.
pub struct Unclear {
    pub short: usize,
    pub full: usize,
}

pub fn rows(matching: &Matching) -> (Vec<Row>, Vec<Unclear>) {
    let source = matching.source;
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    let mut rows = Vec::new();
    let new_row = |group: usize| Row {
        group,
        joined: Vec::new(),
        runs: matching.groups[group].runs,
    };
    for id in matching.select(|group| group.is_matched() && group.kind.cells > 0) {
        let group = &matching.groups[id];
        let line = group.lines[0] as usize;
        let name = names::name(source, line, &group.names);
        let key = (
            matching.landmark_above[line],
            &group.headings,
            &source.pieces(line)[0],
            name,
        );
        match group.is_everywhere || group.is_by_order {
            true => rows.push(new_row(id)),
            false => alike.entry(key).or_default().push(id),
        }
    }

    let runs_of = |id: usize| {
        matching.groups[id]
            .lines
            .iter()
            .map(|&line| source.lines[line as usize].run)
    };
    let mut unclear = Vec::new();
    for mut ids in alike.into_values() {
        ids.sort_by_key(|&id| Reverse(matching.groups[id].kind.cells));
        let mut row = new_row(ids[0]);
        let mut runs: HashSet<_> = runs_of(ids[0]).collect();
        let full = &matching.groups[ids[0]];
        for &id in &ids[1..] {
            let short = &matching.groups[id];
            let takes_its_place = runs_of(id).all(|run| !runs.contains(&run));
            let is_table = is_table_row(source, full) || is_table_row(source, short);
            let places = |&line: &u32| {
                let find = if is_table {
                    places_by_columns
                } else {
                    places_by_words
                };
                Some((line as usize, find(source, full, short, line as usize)?))
            };
            match short.lines.iter().map(places).collect::<Option<Vec<_>>>() {
                Some(joined) if takes_its_place => {
                    row.joined.extend(joined);
                    runs.extend(runs_of(id));
                }
                None if takes_its_place && is_table && short.kind.cells < full.kind.cells => {
                    unclear.push(Unclear {
                        short: id,
                        full: ids[0],
                    })
                }
                _ => rows.push(new_row(id)),
            }
        }
        row.runs = runs.len();
        rows.push(row);
    }
    rows.sort_by_key(|row| matching.groups[row.group].lines[0]);
    (rows, unclear)
}

/// Whether two of its numbers, other than names, have no word between them.
fn is_table_row(source: &Source, group: &Group) -> bool {
    let pieces = source.pieces(group.lines[0] as usize);
    let is_bare = |cell: usize| !has_letters(&pieces[cell]) && !pieces[cell].contains('(');
    let has_bare_start = !pieces[..group.kind.cells]
        .iter()
        .any(|piece| has_letters(piece))
        && !group.names.is_empty();
    has_bare_start
        || (1..group.kind.cells).any(|cell| is_bare(cell) && !group.names.contains(&(cell - 1)))
}

/// Matches each cell to one with the same words on both sides.
fn places_by_words(
    source: &Source,
    full: &Group,
    short: &Group,
    line: usize,
) -> Option<Vec<usize>> {
    let (pieces, full_pieces) = (source.pieces(line), source.pieces(full.lines[0] as usize));
    let mut places = 0..full.kind.cells;
    let place = |cell: usize| {
        places.find(|&place| {
            let (after, full_after) = (words(&pieces[cell + 1]), words(&full_pieces[place + 1]));
            let is_last = cell + 1 == short.kind.cells;
            let goes_on = is_last
                && (after.is_empty() && place + 1 < full.kind.cells
                    || full_after.starts_with(&format!("{after} ")));
            pieces[cell] == full_pieces[place] && (after == full_after || goes_on)
        })
    };
    (0..short.kind.cells).map(place).collect()
}

/// Matches each cell to one in the same columns. A row that just stops early may have lost any of
/// its cells, so the last cells must match, unless a word stands between those it has and the rest.
fn places_by_columns(
    source: &Source,
    full: &Group,
    short: &Group,
    line: usize,
) -> Option<Vec<usize>> {
    let full_line = full.lines[0] as usize;
    let all_words = |line| words(&source.pieces(line).join(" "));
    let is_delimited = source
        .styles(line)
        .iter()
        .all(|style| style.edges[0] == style.edges[1]);
    // Two numbers that touch look like one, which ends where the second does.
    let covers_two = |cell: usize, place: usize| {
        let end_before = place
            .checked_sub(1)
            .map(|it| source.styles(full_line)[it].edges[1]);
        !is_delimited && end_before.is_some_and(|end| source.styles(line)[cell].edges[0] < end)
    };
    [1, 0].into_iter().find_map(|side| {
        let mut places = 0..full.kind.cells;
        let edge = |line: usize, cell: usize| source.styles(line)[cell].edges[side];
        let place = |cell| {
            places.find(|&place| {
                edge(full_line, place) == edge(line, cell)
                    && edge(line, cell) < u8::MAX
                    && !covers_two(cell, place)
            })
        };
        let found: Option<Vec<_>> = (0..short.kind.cells).map(place).collect();
        let has_all_fields =
            is_delimited && source.pieces(line).concat() == source.pieces(full_line).concat();
        let ending = words(&source.pieces(line)[short.kind.cells]);
        let ends_at_a_word = has_letters(&ending)
            && (source.pieces(full_line).get(places.start)).is_some_and(|it| words(it) == ending);
        found.filter(|_| {
            (places.is_empty() || has_all_fields || ends_at_a_word)
                && all_words(line) == all_words(full_line)
        })
    })
}

impl Row {
    /// Every line of the row.
    pub fn lines<'a>(&'a self, matching: &'a Matching) -> impl Iterator<Item = usize> {
        let own = matching.groups[self.group]
            .lines
            .iter()
            .map(|&line| line as usize);
        own.chain(self.joined.iter().map(|joined| joined.0))
    }

    /// The lines that have the row's `cell`, each with the number that the cell has there.
    pub fn cells<'a>(
        &'a self,
        matching: &'a Matching,
        cell: usize,
    ) -> impl Iterator<Item = (usize, usize)> + Clone {
        let own = matching.groups[self.group]
            .lines
            .iter()
            .map(move |&line| (line as usize, cell));
        let joined = (self.joined.iter()).filter_map(move |(line, places)| {
            Some((*line, places.iter().position(|&place| place == cell)?))
        });
        own.chain(joined)
    }
}
