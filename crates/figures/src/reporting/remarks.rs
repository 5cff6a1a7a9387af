//! Tells the user of the lines that gave no figures, and how to get a figure from them.

use std::collections::BTreeMap;

use crate::Result;
use crate::findings::Findings;
use crate::marking::digits::{HOW_TO_CUT, option_for_last};
use crate::marking::spot::{Spot, figure_option};
use crate::matching::group::Group;
use crate::matching::lines::Matching;
use crate::matching::rows::Unclear;
use crate::reading::cells::Form;
use crate::reading::example::Examples;
use crate::reading::source::Line;
use crate::reading::words::{has_letters, quoted, tidy};

/// The most kinds of line that are named one by one.
const MOST_NAMED: usize = 8;

pub struct Remarks<'a> {
    pub name: &'a str,
    pub matching: &'a Matching<'a>,
    pub examples: &'a Examples<'a>,
}

impl Remarks<'_> {
    /// `unclear` groups lack a cell, and `rare` ones are in too few replications.
    pub fn on_unmatched_lines(
        &self,
        unclear: &[Unclear],
        rare: &[usize],
        findings: &mut Findings,
    ) -> Result<()> {
        let (name, source) = (self.name, self.matching.source);
        let first_line = |group: usize| source.lines[self.matching.groups[group].lines[0] as usize];
        let mut traces = source.traces.clone();
        let mut uneven = BTreeMap::new();
        for id in self
            .matching
            .select(|group| !group.is_matched() && self.varies(group))
        {
            let line = first_line(id);
            match traces.contains_key(&line.shape) || self.matching.groups[id].is_long() {
                true => traces.entry(line.shape).or_insert(line),
                false => uneven.entry(line.shape).or_insert(line),
            };
        }
        uneven.retain(|shape, _| !traces.contains_key(shape));

        for &line in traces.values().take(MOST_NAMED) {
            let (quoted, option) = self.quote(line)?;
            let remedy = option.map_or(String::new(), |option| {
                format!(" For the last of them, use {option}")
            });
            findings.left_out.push(format!(
                "Lines like {quoted} in {name} are a trace.{remedy}"
            ));
        }
        for &line in uneven.values().take(MOST_NAMED) {
            let (quoted, option) = self.quote(line)?;
            findings.doubts.push(format!(
                "lines like {quoted} in {name} were left out as a trace: their number differs between replications, and no text tells them apart. For the last of them, use {}",
                option.unwrap_or_default()
            ));
        }
        let more =
            traces.len().saturating_sub(MOST_NAMED) + uneven.len().saturating_sub(MOST_NAMED);
        if more > 0 {
            findings
                .left_out
                .push(format!("{more} more kinds of line in {name} are a trace."));
        }
        for lines in unclear.iter().take(MOST_NAMED) {
            let (quoted, _) = self.quote(first_line(lines.short))?;
            findings.doubts.push(format!(
                "the line {quoted} in {name} has fewer numbers than it has in other replications, and nothing shows which are missing, so it was left out. Make the program print a space between numbers, and a dash for a missing one{}",
                self.by_columns(lines)?
            ));
        }
        if let Some(line) = source
            .unread
            .or(rare.first().map(|&group| first_line(group)))
        {
            let (quoted, _) = self.quote(line)?;
            findings.left_out.push(format!(
                "Many lines of {name}, such as {quoted}, are a trace: their words differ between replications."
            ));
        }
        Ok(())
    }

    /// A figure that is `nan` in every replication does not vary, but must not pass in silence.
    pub fn on_lines_without_numbers(&self, findings: &mut Findings) -> Result<()> {
        let source = self.matching.source;
        let lacks_a_number = |group: &Group| {
            let is_missing = |cell| {
                group.lines.iter().all(|&line| {
                    source
                        .values(line as usize)
                        .get(cell)
                        .is_some_and(|value: &f64| value.is_nan())
                })
            };
            group.is_matched()
                && group.is_everywhere
                && (0..source.values(group.lines[0] as usize).len()).any(is_missing)
        };
        let mut named = 0;
        for id in self.matching.select(lacks_a_number) {
            let line = source.lines[self.matching.groups[id].lines[0] as usize];
            let (text, cells) = self.examples.of(line.run)?.line(line.number);
            let is_banner = text.trim_start().starts_with('*');
            let is_bad = |word: String| {
                word.contains("nan")
                    || word.contains("inf")
                    || word.contains(".#")
                    || word.starts_with('*') && !is_banner
            };
            let is_figure = |at: usize| has_letters(&text[..at]) || cells.len() > 1;
            if named < MOST_NAMED
                && cells.iter().any(|cell| {
                    is_bad(text[cell.span.clone()].to_lowercase()) && is_figure(cell.span.start)
                })
                && !self.has_bar(id)
            {
                named += 1;
                findings.doubts.push(format!(
                    "the line {} in {} has nan, an infinity or an overflow in every replication. Check the program's input",
                    quoted(text),
                    self.name
                ));
            }
        }
        Ok(())
    }

    /// Numbers that touch and cannot be cut have no value. Unlike a version, they vary.
    pub fn on_numbers_that_touch(&self, findings: &mut Findings) -> Result<()> {
        let Matching { source, groups, .. } = self.matching;
        let touches = |line: &&u32| {
            (source.styles(**line as usize).iter()).any(|style| style.form == Form::RunTogether)
        };
        let read = |line: u32| -> Result<(String, String)> {
            let line = source.lines[line as usize];
            let example = self.examples.of(line.run)?;
            let (text, mut cells) = example.line(line.number);
            cells.retain(|cell| cell.form == Form::RunTogether);
            let digits = cells.into_iter().map(|cell| &text[cell.span]).collect();
            Ok((quoted(text), digits))
        };
        let ids = (self.matching)
            .select(|group| group.is_matched() && group.lines.iter().any(|line| touches(&line)));
        for &id in ids.iter().take(MOST_NAMED) {
            let lines = Vec::from_iter(groups[id].lines.iter().filter(touches));
            let (line, digits) = read(*lines[0])?;
            if lines.len() < source.runs.len() || digits != read(*lines[lines.len() - 1])?.1 {
                findings.doubts.push(format!(
                    "in lines like {line} in {}, numbers seem to touch, and were left out. {HOW_TO_CUT}",
                    self.name
                ));
                break;
            }
        }
        Ok(())
    }

    /// If the numbers always end in the same columns, the options that cut the line there.
    fn by_columns(&self, unclear: &Unclear) -> Result<String> {
        let Matching { source, groups, .. } = self.matching;
        let (full, short) = (&groups[unclear.full], &groups[unclear.short]);
        let ends =
            |line: &u32| Vec::from_iter(source.styles(*line as usize).iter().map(|it| it.edges[1]));
        let (columns, line) = (ends(&full.lines[0]), source.lines[full.lines[0] as usize]);
        let spot = Spot::new(self.examples.of(line.run)?, line.number, 0);
        let first = full.names.iter().max().map_or(0, |it| it + 1);
        let is_aligned =
            full.lines.iter().all(|it| ends(it) == columns)
                && short
                    .lines
                    .iter()
                    .flat_map(ends)
                    .all(|it| columns.contains(&it))
                && spot.cells.iter().zip(&columns).all(|(cell, &end)| {
                    spot.line[..cell.span.end].chars().count() == usize::from(end)
                });
        let label = spot
            .cells
            .get(first)
            .map_or("", |it| spot.line[..it.span.start].trim_end());
        if !is_aligned || label.is_empty() {
            return Ok(String::new());
        }
        let (mut options, start) = (String::new(), label.chars().count());
        let mut skipped = 0;
        for (count, &end) in (1..=MOST_NAMED).zip(&columns[first..]) {
            let width = usize::from(end) - start - skipped;
            let pattern = format!("^{}.{{{skipped}}}(.{{{width}}})", regex::escape(label));
            let name = format!("{} number {count}", tidy(&label.replace('=', " ")));
            options += &format!(
                "\n  For number {count}, by its columns, use {}",
                figure_option(&name, &pattern)
            );
            skipped += width;
        }
        Ok(options)
    }

    /// Whether the line ends in the bar of a histogram, whose length changes.
    fn has_bar(&self, group: usize) -> bool {
        let last_edges = |&line: &u32| {
            self.matching
                .source
                .styles(line as usize)
                .last()
                .map(|style| style.edges[1] - style.edges[0])
        };
        let lines = &self.matching.groups[group].lines;
        self.matching.groups[group].kind.cells > 0
            && lines
                .iter()
                .any(|line| last_edges(line) != last_edges(&lines[0]))
    }

    fn varies(&self, group: &Group) -> bool {
        let values = |line: u32| {
            self.matching.source.values(line as usize)[..group.kind.cells]
                .iter()
                .map(|value| value.to_bits())
        };
        group
            .lines
            .iter()
            .any(|&line| !values(line).eq(values(group.lines[0])))
    }

    /// The line in quotes, and the option that picks its last number.
    fn quote(&self, line: Line) -> Result<(String, Option<String>)> {
        const MOST_BYTES: usize = 100;
        let example = self.examples.of(line.run)?;
        let (text, cells) = example.line(line.number);
        let near_the_start = cells.partition_point(|cell| cell.span.start < MOST_BYTES);
        let cell = cells[..near_the_start]
            .iter()
            .rposition(|cell| !cell.value.is_nan());
        Ok((
            quoted(text),
            cell.map(|cell| option_for_last(&Spot::new(example, line.number, cell))),
        ))
    }
}
