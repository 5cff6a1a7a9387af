//! Decides which cells of a row are figures: those that vary between replications.

use std::collections::BTreeMap;
use std::ops::Range;

use super::decimal_mark::Evidence;
use super::readings::Readings;
use crate::labelling::labels::Label;
use crate::matching::lines::Matching;
use crate::matching::rows::Row;
use crate::reading::cells::Form;
use crate::reading::example::Examples;

/// The replications that are being read.
pub struct Runs<'a> {
    /// Those of each configuration.
    pub configurations: &'a [Range<usize>],
    /// The time that each took.
    pub seconds: &'a [f32],
    pub examples: Examples<'a>,
    /// Whether a number that never varies is a figure too.
    pub takes_constants: bool,
}

impl Runs<'_> {
    pub fn configuration_of(&self, run: u32) -> usize {
        self.configurations
            .partition_point(|it| it.end <= run as usize)
    }
}

/// A row, and what varies in it.
pub struct FigureRow {
    pub matched: Row,
    /// The line that it is labelled from.
    pub line: usize,
    /// By cell.
    pub figures: BTreeMap<usize, Readings>,
    /// Whether a cell that is constant in each configuration differs between them.
    pub is_setting: bool,
    /// By cell, for the figures, and for constants in the places where other rows have figures.
    pub labels: BTreeMap<usize, Label>,
    /// The headings that set it apart.
    pub section: String,
    pub table: Option<u32>,
}

impl FigureRow {
    /// It is labelled from the replication `showcase`, if that has it.
    pub fn new(row: Row, matching: &Matching, runs: &Runs, showcase: u32) -> Self {
        let (source, group) = (matching.source, &matching.groups[row.group]);
        let count = runs.seconds.len();
        let mut has_line = vec![false; count];
        row.lines(matching)
            .for_each(|line| has_line[source.lines[line].run as usize] = true);
        // So few values can be equal by chance.
        let is_rare = row.runs <= 3 && 2 * row.runs * runs.configurations.len() < source.runs.len();
        // As in "server2", "server-2 waits 0.4" and "Server 2: 0.4".
        let is_in_label = |cell: usize| {
            let line = group.lines[0] as usize;
            let (form, after) = (
                source.styles(line)[cell].form,
                &source.pieces(line)[cell + 1],
            );
            form == Form::Suffix
                || cell + 1 < group.kind.cells
                    && (form == Form::OnLabel || after.starts_with([':', '=']))
        };
        let (mut figures, mut is_setting) = (BTreeMap::new(), false);
        for cell in (0..group.kind.cells).filter(|cell| !group.names.contains(cell)) {
            let readings = Readings::read(
                source,
                row.cells(matching, cell),
                count,
                Evidence::default(),
            );
            let varies = |runs: &Range<usize>| {
                let mut values = runs
                    .clone()
                    .filter(|&run| has_line[run])
                    .map(|run| readings.values[run].to_bits());
                values
                    .next()
                    .is_some_and(|first| values.any(|value| value != first))
            };
            if runs.configurations.iter().any(varies)
                || (is_rare || runs.takes_constants && !is_in_label(cell))
                    && readings.values.iter().any(|value| !value.is_nan())
            {
                figures.insert(cell, readings);
            } else {
                is_setting |= varies(&(0..count));
            }
        }
        let line = group
            .lines
            .iter()
            .find(|&&line| source.lines[line as usize].run == showcase);
        Self {
            line: *line.unwrap_or(&group.lines[0]) as usize,
            matched: row,
            figures,
            is_setting,
            labels: BTreeMap::new(),
            section: String::new(),
            table: None,
        }
    }

    /// Reads the figures again, now that `all` shows how the report writes its decimals.
    pub fn settle(&mut self, matching: &Matching, all: Evidence) {
        for (&cell, readings) in &mut self.figures {
            if readings.not_result.is_none()
                && !(all.shows_only_points() && readings.ambiguities.is_empty())
            {
                let cells = self.matched.cells(matching, cell);
                *readings = Readings::read(matching.source, cells, readings.values.len(), all);
            }
        }
    }
}
