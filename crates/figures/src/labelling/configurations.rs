//! For a comparison: finds how the reports of the configurations differ, apart from their figures.

use std::collections::BTreeMap;
use std::ops::Range;

use super::labeller::Labeller;
use super::labels::Label;
use crate::Result;
use crate::findings::Findings;
use crate::matching::lines::Matching;
use crate::measuring::figure_row::{FigureRow, Runs};
use crate::reading::cells::cells;
use crate::reading::example::Example;
use crate::reading::source::Line;

const MOST_SETTINGS: usize = 20;

pub struct Configurations<'a> {
    matching: &'a Matching<'a>,
    runs: &'a Runs<'a>,
}

impl<'a> Configurations<'a> {
    pub fn read(matching: &'a Matching, runs: &'a Runs, rows: &[FigureRow]) -> Result<Self> {
        let this = Self { matching, runs };
        for line in rows.iter().flat_map(|row| this.first_lines(row)).flatten() {
            runs.examples.of(matching.source.lines[line].run)?;
        }
        Ok(this)
    }

    /// For each configuration, its first whole line of the row.
    fn first_lines(&self, row: &FigureRow) -> Vec<Option<usize>> {
        let lines = &self.matching.groups[row.matched.group].lines;
        let run = |line: &u32| self.matching.source.lines[*line as usize].run as usize;
        let first = |runs: &Range<usize>| {
            let line = lines.get(lines.partition_point(|line| run(line) < runs.start))?;
            runs.contains(&run(line)).then_some(*line as usize)
        };
        self.runs.configurations.iter().map(first).collect()
    }

    fn example(&self, line: usize) -> &Example {
        self.runs
            .examples
            .known(self.matching.source.lines[line].run)
    }

    /// Notes the lines with inputs that differ. Any figures in them are hidden.
    pub fn note_settings(&self, rows: &[FigureRow], findings: &mut Findings) {
        for row in rows.iter().filter(|it| it.is_setting).take(MOST_SETTINGS) {
            let show = |line: usize| {
                let (text, cells) = self
                    .example(line)
                    .line(self.matching.source.lines[line].number);
                let text = hide(
                    text,
                    row.figures.keys().map(|&cell| cells[cell].span.clone()),
                );
                Vec::from_iter(text.split_whitespace()).join(" ")
            };
            let lines = self.first_lines(row).into_iter();
            findings
                .settings
                .push(lines.map(|line| line.map(show)).collect());
        }
    }

    /// Notes the lines of words that take each other's place, such as "Discipline: FIFO".
    pub fn note_words(&self, findings: &mut Findings) -> Result<()> {
        let (matching, configurations) = (self.matching, self.runs.configurations);
        let mut places = BTreeMap::new();
        for id in
            matching.select(|it| it.kind.cells == 0 && matching.is_setting(it, configurations))
        {
            let own = &matching.groups[id].lines;
            let place = places
                .entry(matching.landmark_above[own[0] as usize])
                .or_insert_with(|| vec![Vec::new(); configurations.len()]);
            for (lines, runs) in place.iter_mut().zip(configurations) {
                let own = own.iter().map(|&it| matching.source.lines[it as usize]);
                lines.extend(own.filter(|it| runs.contains(&(it.run as usize))).take(1));
                lines.sort_by_key(|it| it.number);
            }
        }
        for place in places.values() {
            let is_shared = |&at: &usize| place.iter().filter(|it| at < it.len()).count() > 1;
            let room = MOST_SETTINGS.saturating_sub(findings.settings.len());
            for at in (0..room).take_while(is_shared) {
                let show = |line: &Line| -> Result<String> {
                    let text = &self.runs.examples.of(line.run)?.lines[line.number as usize];
                    Ok(Vec::from_iter(text.split_whitespace()).join(" "))
                };
                let lines = place.iter().map(|it| it.get(at).map(show).transpose());
                findings.settings.push(lines.collect::<Result<_>>()?);
            }
        }
        Ok(())
    }

    /// Makes each of the row's labels true of every configuration. A column that has moved is
    /// followed by its heading, and a number that differs between the labels is hidden.
    pub fn reconcile(&self, row: &mut FigureRow, labeller: &Labeller, findings: &mut Findings) {
        if row.figures.is_empty() {
            return;
        }
        let own = row.labels.clone();
        for (line, runs) in self
            .first_lines(row)
            .into_iter()
            .zip(self.runs.configurations)
        {
            let Some((other, _)) = line.and_then(|line| labeller.label(line, self.example(line)))
            else {
                continue;
            };
            let has_moved = |(cell, label): (&usize, &Label)| {
                heading(label) != heading(&own[cell]) && place_of(label, &own).is_some()
            };
            if row.table.is_some() && other.iter().any(has_moved) {
                follow_headings(row, &own, &other, runs);
                let new = other.values().filter(|it| place_of(it, &own).is_none());
                findings.doubts.extend(new.map(|label| {
                    format!(
                        "\"{}\" is not in the first folder, and is not compared",
                        label.text
                    )
                }));
            } else {
                // The label of a lone column ends with its row's name, which may well hold an input.
                if row.table.is_some() && own.len() > 1 {
                    note_other_headings(&own, &other, findings);
                }
                for (cell, label) in &mut row.labels {
                    let hidden = without_differences(&own[cell].text, &other[cell].text);
                    if hidden.matches('…').count() > label.text.matches('…').count() {
                        label.text = hidden;
                    }
                }
            }
        }
    }
}

/// The part of a label that names its column.
fn heading(label: &Label) -> &str {
    label.text.rsplit(": ").next().unwrap_or_default()
}

fn place_of(label: &Label, labels: &BTreeMap<usize, Label>) -> Option<usize> {
    let found = labels.iter().find(|it| heading(it.1) == heading(label));
    found.map(|(&cell, _)| cell)
}

/// Warns of columns that only their places pair.
fn note_other_headings(
    own: &BTreeMap<usize, Label>,
    other: &BTreeMap<usize, Label>,
    findings: &mut Findings,
) {
    for (a, b) in own.values().map(heading).zip(other.values().map(heading)) {
        let doubt = format!(
            "the columns \"{a}\" and \"{b}\" stand in the same place, and were compared although their headings differ"
        );
        if a != b && !findings.doubts.contains(&doubt) {
            findings.doubts.push(doubt);
        }
    }
}

/// In `runs`, gives each figure the values of the column that has its heading there.
fn follow_headings(
    row: &mut FigureRow,
    own: &BTreeMap<usize, Label>,
    other: &BTreeMap<usize, Label>,
    runs: &Range<usize>,
) {
    let columns = row.figures.iter();
    let columns =
        BTreeMap::from_iter(columns.map(|(&cell, it)| (cell, it.values[runs.clone()].to_vec())));
    for (cell, readings) in &mut row.figures {
        let values = &mut readings.values[runs.clone()];
        match place_of(&own[cell], other).and_then(|cell| columns.get(&cell)) {
            _ if heading(&own[cell]) == heading(&other[cell]) => {}
            Some(column) => values.copy_from_slice(column),
            None => values.fill(f64::NAN),
        }
    }
}

/// `label`, with the numbers hidden that `other` does not share.
fn without_differences(label: &str, other: &str) -> String {
    let pairs = cells(label).zip(cells(other));
    let different = pairs.filter(|(a, b)| label[a.span.clone()] != other[b.span.clone()]);
    hide(label, different.map(|(cell, _)| cell.span))
}

fn hide(text: &str, spans: impl Iterator<Item = Range<usize>>) -> String {
    let mut text = text.to_owned();
    for span in Vec::from_iter(spans).into_iter().rev() {
        text.replace_range(span, "…");
    }
    text
}
