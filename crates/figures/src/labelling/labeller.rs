//! Labels a matched line of any replication, knowing which of the lines around it have figures.

use std::collections::{BTreeMap, BTreeSet};

use super::labels::{self, Label};
use crate::matching::kinds::LineKind;
use crate::matching::lines::Matching;
use crate::measuring::figure_row::FigureRow;
use crate::reading::example::Example;

pub struct Labeller<'a> {
    matching: &'a Matching<'a>,
    /// The cells that are figures in some line of each kind.
    cells: BTreeMap<LineKind, BTreeSet<usize>>,
}

impl<'a> Labeller<'a> {
    pub fn new(matching: &'a Matching, rows: &[FigureRow]) -> Self {
        let mut cells = BTreeMap::<_, BTreeSet<_>>::new();
        for row in rows.iter().filter(|row| !row.figures.is_empty()) {
            let kind = matching.groups[row.matched.group].kind;
            cells.entry(kind).or_default().extend(row.figures.keys());
        }
        Self { matching, cells }
    }

    /// The labels by cell, and the line on which the table starts if this is a row of one.
    /// `example` is the text of the line's replication.
    pub fn label(
        &self,
        line: usize,
        example: &Example,
    ) -> Option<(BTreeMap<usize, Label>, Option<u32>)> {
        let (lines, group) = (&self.matching.source.lines, self.matching.group(line));
        let cells = self.cells.get(&group.kind)?.iter().copied();
        let cells: Vec<_> = cells.filter(|cell| !group.names.contains(cell)).collect();
        if cells.is_empty() {
            return None;
        }
        let is_row = |number| {
            let found =
                lines.binary_search_by_key(&(lines[line].run, number), |it| (it.run, it.number));
            found.is_ok_and(|line| self.is_like_a_row(line))
        };
        let found = labels::label(example, lines[line].number, &cells, &group.names, &is_row);
        Some((cells.into_iter().zip(found.labels).collect(), found.table))
    }

    fn is_like_a_row(&self, line: usize) -> bool {
        let group = self.matching.group(line);
        self.cells.contains_key(&group.kind)
            || !group.is_everywhere && group.kind.cells > 1 + group.names.len()
    }
}
