//! Finds the figures of one source, labels them, and says what was doubted or left out.

use std::collections::hash_map::Entry::Vacant;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use super::entry::{Entry, Runs};
use super::example::Example;
use super::findings::{Figure, Findings, Page, PageLine};
use super::labels::{self, join, number_repeats};
use super::matching::Matching;
use super::patterns::{Pick, suggest};
use super::remarks::Remarks;
use super::rows::{self, Row, Series};
use super::sections::{Place, Sections};
use super::source::Source;
use super::text::{has_letters, quoted};
use super::{not_results, page};
use crate::Result;

/// More lines than this that most replications lack are a trace whose words vary.
const MOST_RARE_LINES: usize = 200;

/// The same, for lines that only one replication has.
const MOST_UNIQUE_LINES: usize = 10;

struct Finder<'a> {
    name: &'a str,
    matching: &'a Matching<'a>,
    runs: &'a Runs<'a>,
    entries: Vec<Entry>,
    /// For each group that has figures, the first cell that is one.
    first_figure: BTreeMap<usize, usize>,
    /// The replication that has the most numbers.
    showcase: u32,
    examples: HashMap<u32, Example>,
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
    let remarks = Remarks {
        name,
        matching: &matching,
        text: runs.text,
    };
    remarks.on_unmatched_lines(&unclear, &rare, findings)?;
    remarks.on_lines_without_numbers(findings)?;
    finder.label();
    finder.name_sections();
    finder.note_settings(findings)?;
    finder.note_doubts(findings);
    finder.deliver(findings);
    Ok(())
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
            entries: Vec::new(),
            first_figure: BTreeMap::new(),
            showcase: showcase.unwrap_or(0),
            examples: HashMap::new(),
        };
        finder.examples.insert(
            finder.showcase,
            Example::new(&(runs.text)(finder.showcase)?),
        );
        for row in rows {
            let entry = Entry::new(row, matching, runs, finder.showcase);
            let run = source.lines[entry.line].run;
            if let Vacant(place) = finder.examples.entry(run) {
                place.insert(Example::new(&(runs.text)(run)?));
            }
            if let Some(&cell) = entry.figures.keys().next() {
                finder.first_figure.insert(entry.row.group, cell);
            }
            finder.entries.push(entry);
        }
        Ok(finder)
    }

    fn place(&self, entry: &Entry) -> (Place<'_>, u32) {
        let line = self.matching.source.lines[entry.line];
        (
            Place {
                line: entry.line,
                example: &self.examples[&line.run],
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

    fn label(&mut self) {
        let Matching { source, groups, .. } = self.matching;
        let mut cells_of = BTreeMap::<_, BTreeSet<usize>>::new();
        for entry in self
            .entries
            .iter()
            .filter(|entry| !entry.figures.is_empty())
        {
            cells_of
                .entry(groups[entry.row.group].family)
                .or_default()
                .extend(entry.figures.keys());
        }
        let is_like_a_row = |line: usize| {
            let group = self.matching.group(line);
            cells_of.contains_key(&group.family)
                || !group.is_everywhere && group.family.cells > 1 + group.names.len()
        };
        for index in 0..self.entries.len() {
            let entry = &self.entries[index];
            let group = &groups[entry.row.group];
            let cells = cells_of.get(&group.family).into_iter().flatten().copied();
            let cells: Vec<_> = cells.filter(|cell| !group.names.contains(cell)).collect();
            if cells.is_empty() {
                continue;
            }
            let (place, number) = self.place(entry);
            let run = source.lines[entry.line].run;
            let is_row = |number| {
                let line = source
                    .lines
                    .binary_search_by_key(&(run, number), |line| (line.run, line.number));
                line.is_ok_and(is_like_a_row)
            };
            let found = labels::label(place.example, number, &cells, &group.names, &is_row);
            let has_words = found.table.is_some() || has_letters(place.example.line(number).0);
            let section = match has_words {
                true => String::new(),
                false => self.sections().nearest_words(place),
            };
            let entry = &mut self.entries[index];
            entry.labels = cells.into_iter().zip(found.labels).collect();
            (entry.table, entry.section) = (found.table, section);
        }
    }

    fn name_sections(&mut self) {
        let mut alike = BTreeMap::<_, Vec<_>>::new();
        for (index, entry) in self.entries.iter().enumerate() {
            if let Some(label) = entry.labels.values().next() {
                alike
                    .entry((entry.section.clone(), label.text.clone()))
                    .or_default()
                    .push(index);
            }
        }
        for indices in alike.into_values().filter(|indices| indices.len() > 1) {
            let places: Vec<_> = indices
                .iter()
                .map(|&index| self.place(&self.entries[index]).0)
                .collect();
            let mut sections = self.sections().tell_apart(&places);
            // Rows that only their order tells apart have no headings of their own.
            let is_row = |&index: &usize| {
                let entry = &self.entries[index];
                self.matching.groups[entry.row.group].is_by_order
                    && self
                        .matching
                        .source
                        .above(entry.line)
                        .next()
                        .is_some_and(|above| {
                            self.matching.group(above).family
                                == self.matching.group(entry.line).family
                        })
            };
            for place in 1..indices.len() {
                if is_row(&indices[place]) {
                    sections[place] = sections[place - 1].clone();
                }
            }
            for (index, section) in indices.into_iter().zip(sections) {
                let entry = &mut self.entries[index];
                if section != entry.section {
                    entry.section = join(&section, &entry.section);
                }
            }
        }
    }

    fn note_settings(&self, findings: &mut Findings) -> Result<()> {
        const MOST_SETTINGS: usize = 20;
        let source = self.matching.source;
        for entry in self
            .entries
            .iter()
            .filter(|entry| entry.is_setting)
            .take(MOST_SETTINGS)
        {
            let text_in = |runs: &Range<usize>| {
                let mut lines = entry
                    .row
                    .lines(self.matching)
                    .map(|line| source.lines[line]);
                let Some(line) = lines.find(|line| runs.contains(&(line.run as usize))) else {
                    return Ok(None);
                };
                let text = (self.runs.text)(line.run)?;
                let words = text
                    .lines()
                    .nth(line.number as usize)
                    .unwrap_or_default()
                    .split_whitespace();
                Ok(Some(words.collect::<Vec<_>>().join(" ")))
            };
            findings.settings.push(
                self.runs
                    .configurations
                    .iter()
                    .map(text_in)
                    .collect::<Result<_>>()?,
            );
        }
        Ok(())
    }

    fn note_doubts(&self, findings: &mut Findings) {
        let mut doubted = BTreeSet::new();
        for entry in &self.entries {
            let Some((&cell, _)) = entry.figures.first_key_value() else {
                continue;
            };
            let group = &self.matching.groups[entry.row.group];
            let (place, number) = self.place(entry);
            let label = join(&entry.section, &entry.labels[&cell].text);
            let option = |pick| suggest(place.example, number, cell, &group.names, pick);
            if group.is_by_order && doubted.insert(Some(group.family)) {
                findings.doubts.push(format!(
                    "several lines of {} look like \"{label}\", and only their order tells them apart. If the program can print them in another order, pick each one yourself, as with {}",
                    self.name,
                    option(Pick::ByOrder)
                ));
            }
            if !doubted.contains(&None) && self.sections().changes_heading(entry.row.group) {
                doubted.insert(None);
                findings.doubts.push(format!(
                    "\"{label}\" in {} stands under different headings in different replications, and so may the lines after it. It was taken as one figure. To take it under one heading only, use {}",
                    self.name,
                    option(Pick::Under(self.sections().words_above(place)))
                ));
            }
            if self.sections().is_named_below(entry.row.group) && doubted.insert(Some(group.family))
            {
                findings.doubts.push(format!(
                    "lines like \"{label}\" in {} seem to be named by the lines below them, and some are missing, so they may be mixed up. Pick each one yourself, by adding the text that follows it to {}",
                    self.name,
                    option(Pick::Last)
                ));
            }
            if entry
                .figures
                .values()
                .any(|series| series.has_doubtful_comma)
            {
                findings.doubts.push(format!(
                    "the comma in \"{label}\" in {} was taken to mark thousands. If it is a decimal comma, run the program with LC_ALL=C",
                    self.name
                ));
            }
        }
    }

    /// Hands over the figures, and the page that shows them.
    fn deliver(mut self, findings: &mut Findings) {
        let source = self.matching.source;
        let first = findings.figures.len();
        let mut shown = BTreeMap::new();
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
            .filter(|&line| self.matching.group(line).family.cells == 0)
        {
            let group = self.matching.group(line);
            if group.is_matched() {
                shown.insert(source.lines[line].number, page_line(group.runs));
            }
        }
        for mut entry in std::mem::take(&mut self.entries) {
            let (place, number) = self.place(&entry);
            let (text, cells) = place.example.line(number);
            let is_shown = |&line: &usize| source.lines[line].run == self.showcase;
            let mut line = PageLine {
                table: entry.table.filter(|_| is_shown(&entry.line)),
                ..page_line(entry.row.runs)
            };
            for (
                cell,
                Series {
                    values, is_range, ..
                },
            ) in std::mem::take(&mut entry.figures)
            {
                let label = &entry.labels[&cell];
                let kind =
                    not_results::kind(text, &cells[cell].span, label, &values, self.runs.seconds);
                if let Some((at, cell)) = entry
                    .row
                    .cells(self.matching, cell)
                    .find(|(line, _)| is_shown(line))
                {
                    let (text, cells) = self.examples[&self.showcase].line(source.lines[at].number);
                    let mut span = cells[cell].span.clone();
                    span.start += usize::from(is_range && text[span.clone()].starts_with('-'));
                    line.numbers
                        .push((span, kind.is_none().then_some(findings.figures.len())));
                }
                match kind {
                    None => findings.figures.push(Figure {
                        label: join(&entry.section, &label.text),
                        source: self.name.to_owned(),
                        unit: label.unit.clone(),
                        values,
                    }),
                    Some(kind)
                        if line
                            .numbers
                            .iter()
                            .filter(|number| number.1.is_none())
                            .count()
                            <= 1 =>
                    {
                        let names = &self.matching.groups[entry.row.group].names;
                        findings.left_out.push(format!(
                            "The number that varies in {} in {} looks like {kind}. If it is a result, use {}",
quoted(text),
                            self.name,
                            suggest(place.example, number, cell, names, Pick::Last)
                        ));
                    }
                    Some(_) => {}
                }
            }
            if let Some(at) = entry.row.lines(self.matching).find(is_shown) {
                shown.insert(source.lines[at].number, line);
            }
        }
        number_repeats(&mut findings.figures[first..]);
        if findings.figures.len() > first {
            findings.pages.push(Page {
                source: self.name.to_owned(),
                lines: page::lines(&self.examples[&self.showcase], shown),
            });
        }
    }
}
