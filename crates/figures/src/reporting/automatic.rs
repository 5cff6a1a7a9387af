//! Finds the figures of one source, labels them, and says what was doubted or left out.

use std::collections::{BTreeMap, BTreeSet};

use super::page;
use super::remarks::Remarks;
use crate::Result;
use crate::findings::{Figure, Findings, Page, PageLine};
use crate::labelling::configurations::Configurations;
use crate::labelling::labeller::Labeller;
use crate::labelling::labels::{join, number_repeats};
use crate::labelling::not_results;
use crate::labelling::sections::{Place, Sections};
use crate::marking::digits::option_for_last;
use crate::marking::marker::Marker;
use crate::matching::lines::Matching;
use crate::matching::rows::{self, Row};
use crate::measuring::decimal_mark::Evidence;
use crate::measuring::figure_row::{FigureRow, Runs};
use crate::measuring::readings::Ambiguity;
use crate::reading::source::Source;
use crate::reading::words::{has_letters, quoted};

/// More lines than this that most replications lack are a trace whose words vary.
const MOST_RARE_LINES: usize = 200;

/// The same, for lines that only one replication has.
const MOST_UNIQUE_LINES: usize = 10;

struct Finder<'a> {
    name: &'a str,
    matching: &'a Matching<'a>,
    runs: &'a Runs<'a>,
    rows: Vec<FigureRow>,
    /// For each group that has figures, the first cell that is one.
    first_figure: BTreeMap<usize, usize>,
    /// The replication that has the most numbers.
    showcase: u32,
}

pub fn find(name: &str, source: &Source, runs: &Runs, findings: &mut Findings) -> Result<()> {
    let matching = Matching::new(source, runs.configurations.len());
    let (mut rows, unclear) = rows::rows(&matching);
    let usual_runs = source.runs.len() / runs.configurations.len();
    let mut rare = Vec::new();
    for (most_runs, most_lines) in [
        (usual_runs.saturating_sub(1) / 2, MOST_RARE_LINES),
        (1, MOST_UNIQUE_LINES),
    ] {
        let is_rare = |row: &Row| row.runs <= most_runs && row.runs < usual_runs;
        if rows.iter().filter(|row| is_rare(row)).count() > most_lines {
            rare.extend(rows.extract_if(.., |row| is_rare(row)).map(|row| row.group));
        }
    }
    let mut finder = Finder::new(name, &matching, runs, rows)?;
    // A row that was left out is still no heading.
    finder
        .first_figure
        .extend(unclear.iter().map(|it| (it.short, 0)));
    let remarks = Remarks {
        name,
        matching: &matching,
        examples: &runs.examples,
    };
    remarks.on_unmatched_lines(&unclear, &rare, findings)?;
    remarks.on_lines_without_numbers(findings)?;
    remarks.on_numbers_that_touch(findings)?;
    let labeller = Labeller::new(&matching, &finder.rows);
    finder.label(&labeller);
    finder.settle();
    if runs.configurations.len() > 1 {
        let configurations = Configurations::read(&matching, runs, &finder.rows)?;
        configurations.note_settings(&finder.rows, findings);
        configurations.note_words(findings)?;
        for row in &mut finder.rows {
            configurations.reconcile(row, &labeller, findings);
        }
    }
    finder.name_sections();
    finder.deliver(findings)
}

impl<'a> Finder<'a> {
    fn new(name: &'a str, matching: &'a Matching, runs: &'a Runs, rows: Vec<Row>) -> Result<Self> {
        let source = matching.source;
        let mut numbers = vec![0; runs.seconds.len()];
        for line in rows.iter().flat_map(|row| row.lines(matching)) {
            numbers[source.lines[line].run as usize] += source
                .values(line)
                .iter()
                .filter(|value| !value.is_nan())
                .count();
        }
        let first_runs = source.runs.iter().map(|run| run.0).rev();
        let showcase = first_runs.max_by_key(|&run| {
            (
                runs.configurations[0].contains(&(run as usize)),
                numbers[run as usize],
            )
        });
        let mut finder = Self {
            name,
            matching,
            runs,
            rows: Vec::new(),
            first_figure: BTreeMap::new(),
            showcase: showcase.unwrap_or(0),
        };
        runs.examples.of(finder.showcase)?;
        for row in rows {
            let row = FigureRow::new(row, matching, runs, finder.showcase);
            runs.examples.of(source.lines[row.line].run)?;
            if let Some(&cell) = row.figures.keys().next() {
                finder.first_figure.insert(row.matched.group, cell);
            }
            finder.rows.push(row);
        }
        Ok(finder)
    }

    fn place(&self, row: &FigureRow) -> (Place<'_>, u32) {
        let line = self.matching.source.lines[row.line];
        (
            Place {
                line: row.line,
                example: self.runs.examples.known(line.run),
            },
            line.number,
        )
    }

    fn sections(&self) -> Sections<'_> {
        Sections {
            matching: self.matching,
            first_figure: &self.first_figure,
        }
    }

    fn label(&mut self, labeller: &Labeller) {
        for index in 0..self.rows.len() {
            let row = &self.rows[index];
            let (place, number) = self.place(row);
            let Some((labels, table)) = labeller.label(row.line, place.example) else {
                continue;
            };
            let section = match table.is_some() || has_letters(place.example.line(number).0) {
                true => String::new(),
                false => self.sections().nearest_words(place),
            };
            let row = &mut self.rows[index];
            (row.labels, row.table, row.section) = (labels, table, section);
        }
    }

    /// Sets aside what is not a result, and lets the rest show each other how decimals are written.
    fn settle(&mut self) {
        let mut all = Evidence::default();
        for row in self.rows.iter_mut().filter(|row| !row.figures.is_empty()) {
            let line = self.matching.source.lines[row.line];
            let (text, cells) = self.runs.examples.known(line.run).line(line.number);
            for (&cell, readings) in &mut row.figures {
                let (span, label) = (&cells[cell].span, &row.labels[&cell]);
                let kind =
                    not_results::kind(text, span, label, &readings.values, self.runs.seconds);
                readings.not_result = kind.or(readings.not_result);
                if readings.not_result.is_none() {
                    all = all.and(readings.evidence);
                }
            }
        }
        self.rows
            .iter_mut()
            .for_each(|row| row.settle(self.matching, all));
    }

    fn name_sections(&mut self) {
        let mut alike = BTreeMap::<_, Vec<_>>::new();
        for (index, row) in self.rows.iter().enumerate() {
            if let Some(label) = row.labels.values().next() {
                alike
                    .entry((row.section.clone(), label.text.clone()))
                    .or_default()
                    .push(index);
            }
        }
        for indices in alike.into_values().filter(|indices| indices.len() > 1) {
            let places: Vec<_> = indices
                .iter()
                .map(|&index| self.place(&self.rows[index]).0)
                .collect();
            let mut sections = self.sections().tell_apart(&places);
            // Rows that only their order tells apart have no headings of their own.
            let is_row = |&index: &usize| {
                let row = &self.rows[index];
                self.matching.groups[row.matched.group].is_by_order
                    && self
                        .matching
                        .source
                        .above(row.line)
                        .next()
                        .is_some_and(|above| {
                            self.matching.group(above).kind == self.matching.group(row.line).kind
                        })
            };
            for place in 1..indices.len() {
                if is_row(&indices[place]) {
                    sections[place] = sections[place - 1].clone();
                }
            }
            for (index, section) in indices.into_iter().zip(sections) {
                let row = &mut self.rows[index];
                if section != row.section {
                    row.section = join(&section, &row.section);
                }
            }
        }
    }

    /// Says if the lines like this row's may have been taken for one another.
    fn doubt(&self, row: &FigureRow, marker: &Marker) -> Result<Option<String>> {
        let (name, group) = (self.name, row.matched.group);
        let Some(&cell) = row
            .figures
            .keys()
            .next()
            .filter(|_| self.runs.seconds.len() > 1)
        else {
            return Ok(None);
        };
        let label = join(&row.section, &row.labels[&cell].text);
        Ok(if self.matching.groups[group].is_by_order {
            Some(format!(
                "several lines of {name} look like \"{label}\", and only their order tells them apart. If the program can print them in another order, pick each one yourself, as with {}",
                marker.spot((row.line, cell))?.option()
            ))
        } else if self.sections().is_named_below(group) {
            Some(format!(
                "lines like \"{label}\" in {name} seem to be named by the lines below them, and some are missing, so they may be mixed up. Pick each one yourself, by adding the text that follows it to {}",
                marker.spot((row.line, cell))?.option_for_last()
            ))
        } else {
            None
        })
    }

    /// Hands over the figures, and the page that shows them.
    fn deliver(&self, findings: &mut Findings) -> Result<()> {
        let showcase = self.runs.examples.known(self.showcase);
        let mut marker = Marker::new(self.sections(), self.runs, &self.rows)?;
        let source = self.matching.source;
        let first = findings.figures.len();
        let (mut shown, mut doubted) = (BTreeMap::new(), BTreeSet::new());
        let page_line = |runs: usize| PageLine {
            only_in: (runs < source.runs.len()).then_some(runs),
            ..PageLine::default()
        };
        let (_, lines) = source
            .runs
            .iter()
            .find(|run| run.0 == self.showcase)
            .expect("the showcase has the source");
        for line in lines
            .clone()
            .filter(|&line| self.matching.group(line).kind.cells == 0)
        {
            let group = self.matching.group(line);
            if group.is_matched() {
                shown.insert(source.lines[line].number, page_line(group.runs));
            }
        }
        for row in &self.rows {
            marker.enter(row);
            let kind = self.matching.groups[row.matched.group].kind;
            if !doubted.contains(&kind)
                && let Some(doubt) = self.doubt(row, &marker)?
            {
                doubted.insert(kind);
                findings.doubts.push(doubt);
            }
            let is_shown = |&line: &usize| source.lines[line].run == self.showcase;
            let mut line = PageLine {
                table: row.table.filter(|_| is_shown(&row.line)),
                ..page_line(row.matched.runs)
            };
            for (&cell, readings) in &row.figures {
                let mut places = row.matched.cells(self.matching, cell);
                if let Some((at, cell)) = places.find(|(line, _)| is_shown(line)) {
                    let (text, cells) = showcase.line(source.lines[at].number);
                    let mut span = cells[cell].span.clone();
                    let is_range = readings.ambiguities.contains(&Ambiguity::Range);
                    span.start += usize::from(is_range && text[span.clone()].starts_with('-'));
                    let figure = readings
                        .not_result
                        .is_none()
                        .then_some(findings.figures.len());
                    line.numbers.push((span, figure));
                }
                match readings.not_result {
                    None => findings.figures.push(Figure {
                        label: join(&row.section, &row.labels[&cell].text),
                        source: self.name.to_owned(),
                        unit: row.labels[&cell].unit.clone(),
                        values: readings.values.clone(),
                        mark: marker.mark(row, cell)?,
                    }),
                    Some(kind) if line.numbers.iter().filter(|it| it.1.is_none()).count() <= 1 => {
                        let spot = marker.spot((row.line, cell))?;
                        findings.left_out.push(format!(
                            "The number that varies in {} in {} looks like {kind}. If it is a result, use {}",
                            quoted(spot.line),
                            self.name,
                            option_for_last(&spot)
                        ));
                    }
                    Some(_) => {}
                }
            }
            if let Some(at) = row.matched.lines(self.matching).find(is_shown) {
                shown.insert(source.lines[at].number, line);
            }
        }
        number_repeats(&mut findings.figures[first..]);
        if findings.figures.len() > first {
            findings.pages.push(Page {
                source: self.name.to_owned(),
                lines: page::lines(showcase, shown),
            });
        }
        Ok(())
    }
}
