//! Finds the mark, if any, of each figure in a row.

use std::collections::{HashMap, HashSet};

use super::choices;
use super::digits::{self, Column};
use super::legend::{self, Legend};
use super::spot::Spot;
use super::wording::{self, Wording};
use crate::Result;
use crate::findings::Mark;
use crate::labelling::sections::{Place, Sections};
use crate::matching::lines::Matching;
use crate::measuring::figure_row::{FigureRow, Runs};
use crate::measuring::readings::Ambiguity;
use crate::reading::units::{is_sign, tokens};
use crate::reading::words::{has_letters, seconds_in, starts_with_unit};

pub struct Marker<'a> {
    matching: &'a Matching<'a>,
    runs: &'a Runs<'a>,
    sections: Sections<'a>,
    /// A line of each group that is part of a longer line, which is broken at changing places.
    wrapped: HashMap<u32, usize>,
    legends: Vec<Legend>,
    /// The groups that only tell the configurations apart.
    settings: HashSet<usize>,
    /// Two headings that took turns above the last row, and that row's line.
    headings: Option<([usize; 2], usize)>,
    /// The headings that differ between configurations, and that have had their mark.
    titles: HashSet<[usize; 2]>,
}

impl<'a> Marker<'a> {
    pub fn new(sections: Sections<'a>, runs: &'a Runs, rows: &[FigureRow]) -> Result<Self> {
        let matching @ Matching { source, .. } = sections.matching;
        let mut wrapped = HashMap::new();
        for chain in source.wrapped.chunk_by(|a, b| a + 1 == *b) {
            let lines = chain[0]..(chain[chain.len() - 1] + 2).min(source.lines.len());
            let is_steady = |line: usize| {
                let group = matching.group(line);
                group.is_always_once() && group.kind.shape == source.lines[line].shape
            };
            if !lines.clone().all(is_steady) {
                lines.for_each(|line| _ = wrapped.entry(matching.group_of[line]).or_insert(line));
            }
        }
        Ok(Self {
            legends: legend::changing(sections, rows, &runs.examples)?,
            settings: HashSet::from_iter(
                matching.select(|it| matching.is_setting(it, runs.configurations)),
            ),
            matching,
            runs,
            sections,
            wrapped,
            headings: None,
            titles: HashSet::new(),
        })
    }

    pub fn spot(&self, (line, cell): (usize, usize)) -> Result<Spot<'a>> {
        let at = self.matching.source.lines[line];
        let example = self.runs.examples.of(at.run)?;
        let mut spot = Spot::new(example, at.number, cell);
        spot.names = &self.matching.group(line).names;
        spot.heading = self.sections.words_above(Place { line, example });
        Ok(spot)
    }

    /// Must be called for each row in order, before `mark` is. A heading that changes casts doubt on
    /// the lines that follow it with no gap.
    pub fn enter(&mut self, row: &FigureRow) {
        let lines = &self.matching.source.lines;
        let is_alone = self.runs.configurations.len() == 1;
        let reach = row
            .table
            .filter(|_| is_alone)
            .map_or(0, |top| lines[row.line].number - top);
        let follows = |above: usize| {
            above + 1 == row.line && lines[above].number + 1 == lines[row.line].number
        };
        let carried = self
            .headings
            .filter(|it| is_alone && follows(it.1))
            .map(|it| it.0);
        // A result in words, as "Bottleneck: Mill", heads nothing. Nor does the title of a design.
        let may_change = |line: usize| {
            let text = self.matching.source.pieces(line).join(" ");
            let is_result = (text.split_once([':', '=']))
                .is_some_and(|it| has_letters(it.0) && has_letters(it.1));
            let is_title = row.table.is_none()
                && self
                    .settings
                    .contains(&(self.matching.group_of[line] as usize));
            (is_result || is_title) && !tokens(&text).any(is_sign)
        };
        let own = || {
            self.sections
                .changing_headings(row.matched.group, reach, may_change)
        };
        let headings = carried.or_else(|| if row.figures.is_empty() { None } else { own() });
        // Columns that differ between configurations have a warning of their own. One mark is enough.
        let side = |line: usize| self.runs.configuration_of(lines[line].run);
        let is_new = |it: &[usize; 2]| side(it[0]) == side(it[1]) || self.titles.insert(*it);
        self.headings = headings.filter(is_new).map(|headings| (headings, row.line));
    }

    pub fn mark(&self, row: &FigureRow, cell: usize) -> Result<Option<Mark>> {
        for find in [
            Self::wrapping,
            Self::wording,
            Self::digits,
            Self::legend,
            Self::heading,
        ] {
            if let Some(mark) = find(self, row, cell)? {
                return Ok(Some(mark));
            }
        }
        Ok(None)
    }

    /// Whether some configuration has no line like one of the two.
    fn are_apart(&self, a: usize, b: usize) -> bool {
        let lines = &self.matching.source.lines;
        [a, b].into_iter().any(|line| {
            let alike = self
                .matching
                .group(line)
                .lines
                .iter()
                .map(|&it| lines[it as usize]);
            let alike = alike.filter(|it| it.shape == lines[line].shape);
            let sides: HashSet<_> = alike.map(|it| self.runs.configuration_of(it.run)).collect();
            sides.len() < self.runs.configurations.len()
        })
    }

    fn wrapping(&self, row: &FigureRow, cell: usize) -> Result<Option<Mark>> {
        let Some(&line) = self.wrapped.get(&(row.matched.group as u32)) else {
            return Ok(None);
        };
        let other = row.figures[&cell]
            .witnesses
            .into_iter()
            .find(|it| it.0 != line);
        let (spot, other) = (
            self.spot((line, cell))?,
            self.spot(other.unwrap_or((line, cell)))?,
        );
        let cause = "its line seems to wrap at column 80, at a place that changes, as flang's list output does. FORT_FMT_RECL=10000 in the environment stops that";
        let remedy = (
            "To count the numbers from the label",
            spot.quoted(&spot.pattern_across_lines()),
        );
        Ok(Some(spot.mark(&other, cause, vec![remedy])))
    }

    fn wording(&self, row: &FigureRow, cell: usize) -> Result<Option<Mark>> {
        let (source, group) = (
            self.matching.source,
            &self.matching.groups[row.matched.group],
        );
        // A lone dash that only some replications print before it may be its sign.
        let has_dash = |&line: &u32| {
            let styles = source.styles(line as usize);
            let ([start, end], next) = (styles[cell - 1].edges, styles[cell].edges[0]);
            source.values(line as usize)[cell - 1].is_nan() && end - start == 1 && next - end <= 3
        };
        if cell > 0
            && group.lines.iter().all(has_dash)
            && let Some(bare) = (row.matched.cells(self.matching, cell)).find(|it| it.1 != cell)
        {
            return Ok(Some(wording::mark(
                &self.spot((row.line, cell))?,
                &self.spot(bare)?,
                self.are_apart(row.line, bare.0),
            )));
        }
        let mut shapes = HashSet::new();
        let mut lines = Vec::from_iter(group.lines.iter().map(|&line| line as usize));
        lines.retain(|&line| {
            let value = source.values(line)[cell];
            !value.is_nan() && shapes.insert((source.lines[line].shape, value == 0.0))
        });
        if lines
            .iter()
            .all(|&it| source.lines[it].shape == source.lines[lines[0]].shape)
        {
            return Ok(None);
        }
        let follows_figure = cell > 0 && row.figures.contains_key(&(cell - 1));
        let mut longest: Option<(Wording, Spot, usize)> = None;
        for line in lines {
            let spot = self.spot((line, cell))?;
            let own = Wording::of(&spot, group.kind.cells, follows_figure);
            match &longest {
                Some((other, first, at)) if !other.agrees_with(&own) => {
                    return Ok(Some(wording::mark(first, &spot, self.are_apart(*at, line))));
                }
                Some((other, ..)) if other.len() >= own.len() => {}
                _ => longest = Some((own, spot, line)),
            }
        }
        Ok(None)
    }

    /// If the next figure may be the rest of this one, the two share their mark.
    fn digits(&self, row: &FigureRow, cell: usize) -> Result<Option<Mark>> {
        for own in [cell, cell + 1] {
            let Some(readings) = row.figures.get(&own) else {
                continue;
            };
            let [first, second] = readings.witnesses;
            let piece = &self.matching.source.pieces(first.0)[first.1];
            let follows_unit = seconds_in(piece.trim_end_matches(',')).is_some();
            // What follows "6d" is no time of day.
            if readings.not_result.is_some() && !follows_unit {
                continue;
            }
            let may_be_duration = first.1 > 0 && (piece == ":" || follows_unit);
            let may_be_debit = own == cell && [",(", ";("].iter().any(|it| piece.ends_with(it));
            let counts = |it: &&Ambiguity| own == cell || matches!(it, Ambiguity::Tail(_));
            let ambiguities = Vec::from_iter(readings.ambiguities.iter().filter(counts));
            if ambiguities.is_empty() && !may_be_duration && !may_be_debit {
                continue;
            }
            let (spot, other) = (self.spot(first)?, self.spot(second)?);
            let column = Column {
                is_in_table: row.table.is_some(),
                is_headed_apart: row.labels[&own].is_headed_apart,
            };
            let mut marks = ambiguities
                .into_iter()
                .filter_map(|&it| digits::mark(it, &spot, &other, column));
            let debit = || digits::mark_debit(&spot, &other).filter(|_| may_be_debit);
            if let Some(mark) = marks
                .next()
                .or_else(|| digits::mark_duration(&spot, &other))
                .or_else(debit)
            {
                return Ok(Some(mark));
            }
        }
        Ok(None)
    }

    fn legend(&self, row: &FigureRow, cell: usize) -> Result<Option<Mark>> {
        let lines = &self.matching.source.lines;
        let has_own_unit = starts_with_unit(&row.labels[&cell].unit);
        let place_in =
            |run: u32| (row.matched.cells(self.matching, cell)).find(|it| lines[it.0].run == run);
        for Legend { forms, groups } in &self.legends {
            if !groups
                .as_ref()
                .map_or(!has_own_unit, |it| it.contains(&row.matched.group))
            {
                continue;
            }
            let mut variants = Vec::new();
            for &form in forms {
                if let Some(place) = place_in(lines[form].run) {
                    variants.push(legend::variant(
                        self.spot(place)?,
                        lines[form].number,
                        groups.is_some(),
                    ));
                }
            }
            let having = Vec::from_iter(
                self.matching
                    .group(forms[0])
                    .lines
                    .iter()
                    .map(|&it| lines[it as usize].run),
            );
            let lacking = || {
                (row.matched.cells(self.matching, cell))
                    .find(|it| having.binary_search(&lines[it.0].run).is_err())
            };
            let (other, words) = match (&variants[..], lacking()) {
                ([_, second, ..], _) => (second.spot.clone(), Some(second.words)),
                ([_], Some(place)) => (self.spot(place)?, None),
                _ => continue,
            };
            let first = &variants[0];
            let mut remedies = Vec::from_iter(choices::converted(
                "If it is in that unit, to convert all to that of",
                &variants,
            ));
            if remedies.is_empty() && self.runs.configurations.len() == 1 {
                remedies = choices::one_each("To take it only with the", &variants);
            }
            remedies.extend(choices::as_printed(
                "If that unit is not this figure's",
                &[&first.spot, &other],
            ));
            let cause =
                "a line that names a unit differs between replications, so its mean may mix units";
            return Ok(Some(Mark {
                lines: [first.words, words.unwrap_or(other.line)].map(|it| it.trim_end().into()),
                ..first.spot.mark(&other, cause, remedies)
            }));
        }
        Ok(None)
    }

    fn heading(&self, row: &FigureRow, cell: usize) -> Result<Option<Mark>> {
        let Some((headings, _)) = self.headings else {
            return Ok(None);
        };
        let lines = &self.matching.source.lines;
        let under = |heading: usize| -> Result<Spot> {
            let mut cells = row.matched.cells(self.matching, cell);
            let place = cells.find(|it| lines[it.0].run == lines[heading].run);
            let mut spot = self.spot(place.unwrap_or((row.line, cell)))?;
            spot.heading =
                &self.runs.examples.of(lines[heading].run)?.lines[lines[heading].number as usize];
            Ok(spot)
        };
        let (first, second) = (under(headings[0])?, under(headings[1])?);
        let mut remedies = Vec::new();
        if !self.are_apart(headings[0], headings[1]) {
            for (which, spot) in [("first", &first), ("second", &second)] {
                remedies.push((
                    format!("To take it only under the {which}"),
                    spot.option_under_heading(),
                ));
            }
        }
        remedies.extend(choices::as_printed(
            "If it is the same figure under both",
            &[&first, &second],
        ));
        let cause = "it stands under different headings in different replications, so its mean may mix units or meanings";
        Ok(Some(Mark {
            lines: [&first, &second].map(|spot| spot.heading.trim_end().into()),
            ..first.mark(&second, cause, remedies)
        }))
    }
}
