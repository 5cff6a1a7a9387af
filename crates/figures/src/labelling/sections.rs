//! Tells apart lines that have the same label, by the headings of their sections.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::columns::is_constant_row;
use super::labels::join;
use crate::matching::group::Group;
use crate::matching::kinds::LineKind;
use crate::matching::lines::Matching;
use crate::reading::example::Example;
use crate::reading::source::LONGEST_TABLE;
use crate::reading::words::{has_letters, is_blank, tidy};

/// The most sections within sections that a label names.
const DEEPEST: usize = 4;

/// The most lines between a figure and a heading that casts doubt on it.
const FARTHEST: usize = 20;

/// A line of a report, with the text of its replication.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub line: usize,
    pub example: &'a Example,
}

#[derive(Clone, Copy)]
pub struct Sections<'a> {
    pub matching: &'a Matching<'a>,
    /// For each group, the first of its cells that varies.
    pub first_figure: &'a BTreeMap<usize, usize>,
}

/// A line that may head a section.
struct Heading {
    text: String,
    kind: LineKind,
    /// Whether it names the columns of the lines below it.
    tops_a_table: bool,
    /// How much it looks like a heading.
    score: [bool; 3],
}

impl Sections<'_> {
    /// For each of `places`, the headings that set it apart from the others.
    pub fn tell_apart(&self, places: &[Place]) -> Vec<String> {
        self.tell_apart_within(places, &HashSet::new(), DEEPEST)
    }

    /// The words on the line above some lines that have only numbers.
    pub fn nearest_words(&self, place: Place) -> String {
        let source = self.matching.source;
        let kind = self.matching.group(place.line).kind;
        let above = source
            .above(place.line)
            .find(|&above| self.matching.group(above).kind != kind);
        let words = above.filter(|&above| {
            !self
                .first_figure
                .contains_key(&(self.matching.group_of[above] as usize))
        });
        words.map_or(String::new(), |line| {
            tidy(&place.example.lines[source.lines[line].number as usize])
        })
    }

    /// The nearest line above that has no figures, as it stands.
    pub fn words_above<'e>(&self, place: Place<'e>) -> &'e str {
        let Matching {
            source, group_of, ..
        } = self.matching;
        let mut above = source.above(place.line).take(LONGEST_TABLE);
        let nearest =
            above.find(|&above| !self.first_figure.contains_key(&(group_of[above] as usize)));
        nearest.map_or("", |line| {
            &place.example.lines[source.lines[line].number as usize]
        })
    }

    /// If the line has a heading in every replication, but not the same one in all, two that differ.
    /// The headings of its columns start `reach` lines above it. Lines that `may_change` do not count.
    pub fn changing_headings(
        &self,
        group: usize,
        reach: u32,
        may_change: impl Fn(usize) -> bool,
    ) -> Option<[usize; 2]> {
        let Matching {
            source,
            groups,
            group_of,
            landmark_above,
            ..
        } = self.matching;
        let lines = &groups[group].lines;
        let headings = |line: u32| {
            let is_heading = |&above: &usize| {
                let id = group_of[above] as usize;
                groups[id].is_matched() && !self.first_figure.contains_key(&id)
            };
            source
                .above(line as usize)
                .take(FARTHEST)
                .filter(is_heading)
        };
        let is_everywhere = |&line: &usize| self.matching.group(line).is_everywhere;
        // The line itself may move from one section to another.
        let section = |&line: &u32| headings(line).find(is_everywhere);
        if let Some(first) = section(&lines[0]).filter(|_| !groups[group].has_siblings)
            && let Some(other) =
                (lines.iter().filter_map(section)).find(|&it| group_of[it] != group_of[first])
        {
            return Some([first, other]);
        }
        // Or each replication may print one of several sections.
        let changing = |&line: &u32| {
            let is_near = |&above: &usize| {
                landmark_above[above + 1] != Some(group_of[above])
                    || source.lines[above].number + reach >= source.lines[line as usize].number
            };
            let found = headings(line)
                .take_while(is_near)
                .filter(|it| !is_everywhere(it) && !may_change(*it));
            Some(Vec::from_iter(found)).filter(|found| !found.is_empty())
        };
        let all = lines.iter().map(changing).collect::<Option<Vec<_>>>()?;
        let lacks = |found: &[usize], heading: usize| {
            found.iter().all(|&it| group_of[it] != group_of[heading])
        };
        let has_common = (all[0].iter()).any(|&heading| !all.iter().any(|it| lacks(it, heading)));
        // Text that no two of many replications share is a name, or the like, and no heading.
        let recurs = all.len() <= 3
            || all
                .iter()
                .flatten()
                .any(|&it| self.matching.group(it).runs > 1);
        let other = all.iter().find(|found| lacks(found, all[0][0]))?;
        (!has_common && recurs).then_some([all[0][0], other[0]])
    }

    /// Whether lines such as "End of stage 2" close the sections, and the one after this line changes.
    pub fn is_named_below(&self, group: usize) -> bool {
        let Matching {
            source,
            groups,
            group_of,
            ..
        } = self.matching;
        let Group {
            lines,
            kind,
            has_siblings,
            ..
        } = &groups[group];
        let footer = |&line: &u32| {
            let run = source.lines[line as usize].run;
            let mut below = (line as usize + 1..group_of.len())
                .take(FARTHEST)
                .take_while(|&below| source.lines[below].run == run);
            below
                .find(|&below| !self.first_figure.contains_key(&(group_of[below] as usize)))
                .map(|below| group_of[below] as usize)
        };
        let Some(first) =
            footer(&lines[0]).filter(|&first| *has_siblings && !groups[first].names.is_empty())
        else {
            return false;
        };
        let is_other_footer =
            |other: usize| other != first && groups[other].kind == groups[first].kind;
        // A heading would come before the first line of the kind.
        let kinds_above = || {
            source
                .above(lines[0] as usize)
                .map(|above| self.matching.group(above).kind)
        };
        lines.iter().filter_map(footer).any(is_other_footer)
            && kinds_above()
                .filter(|above| [*kind, groups[first].kind].contains(above))
                .last()
                .is_none_or(|topmost| topmost == *kind)
    }

    /// `inner` has the headings that inner sections are already named by.
    fn tell_apart_within(
        &self,
        places: &[Place],
        inner: &HashSet<String>,
        depth: usize,
    ) -> Vec<String> {
        if places.len() == 1 || depth == 0 {
            return vec![String::new(); places.len()];
        }
        let rivals: HashSet<_> = places
            .iter()
            .flat_map(|place| self.bounds(place.line))
            .collect();
        let candidates = |&place| {
            self.headings(place, &rivals)
                .filter(|heading| !inner.contains(&heading.text))
                .collect()
        };
        let candidates: Vec<Vec<_>> = places.iter().map(candidates).collect();
        let mut spans_with_text = HashMap::<_, usize>::new();
        let mut spans_with_kind = HashMap::<_, usize>::new();
        for own in &candidates {
            let (texts, kinds): (HashSet<_>, HashSet<_>) = own
                .iter()
                .map(|heading| (&heading.text, heading.kind))
                .unzip();
            texts
                .into_iter()
                .for_each(|text| *spans_with_text.entry(text).or_default() += 1);
            kinds
                .into_iter()
                .for_each(|kind| *spans_with_kind.entry(kind).or_default() += 1);
        }
        let is_in_all = |text: &String| spans_with_text[text] == places.len();
        // Lines such as "Station 1" and "Station 2" are the likeliest headings of all.
        let is_parallel = |heading: &Heading| spans_with_kind[&heading.kind] == places.len();
        let best = |own: &Vec<Heading>, skips_tables: bool| {
            let telling = own.iter().rev().filter(|heading| !is_in_all(&heading.text));
            telling
                .filter(|heading| !(skips_tables && heading.tops_a_table))
                .max_by_key(|heading| (is_parallel(heading), heading.score))
                .map(|heading| heading.text.clone())
        };
        // If the first section has no heading, a table that stands above the second is still in the first.
        let is_first_bare = best(&candidates[0], false).is_none();
        let mut chosen: Vec<_> = candidates
            .iter()
            .map(|own| best(own, is_first_bare).unwrap_or_default())
            .collect();

        let mut sharing = BTreeMap::<_, Vec<_>>::new();
        for (index, heading) in chosen
            .iter()
            .enumerate()
            .filter(|(_, heading)| !heading.is_empty())
        {
            sharing.entry(heading.clone()).or_default().push(index);
        }
        let repeated = sharing.iter().filter(|(_, indices)| indices.len() > 1);
        let inner = repeated
            .clone()
            .map(|(heading, _)| heading)
            .chain(inner)
            .cloned()
            .collect();
        for (heading, indices) in repeated {
            let places: Vec<_> = indices.iter().map(|&index| places[index]).collect();
            for (&index, outer) in
                indices
                    .iter()
                    .zip(self.tell_apart_within(&places, &inner, depth - 1))
            {
                chosen[index] = join(&outer, heading);
            }
        }
        chosen
    }

    /// Whether the line above or below has its numbers in the same columns.
    fn lines_up_with_a_neighbour(&self, line: usize) -> bool {
        let source = self.matching.source;
        let ends = |line: usize| source.styles(line).iter().map(|style| style.edges[1]);
        [line.wrapping_sub(1), line + 1]
            .into_iter()
            .any(|other| other < source.lines.len() && ends(other).eq(ends(line)))
    }

    /// The line's group, and those that it was matched under. Another line's section ends at them.
    fn bounds(&self, line: usize) -> impl Iterator<Item = u32> {
        let headings = self.matching.group(line).headings.iter().copied();
        let above = headings
            .chain([self.matching.landmark_above[line]])
            .flatten();
        above.chain([self.matching.group_of[line]])
    }

    /// The lines above `place`, up to the bounds of its `rivals`, that are there whenever it is.
    fn headings(&self, place: Place, rivals: &HashSet<u32>) -> impl Iterator<Item = Heading> {
        let Matching {
            source, group_of, ..
        } = self.matching;
        let indent = |text: &str| text.len() - text.trim_start().len();
        let own_text = &place.example.lines[source.lines[place.line].number as usize];
        let (own_indent, own_has_words) = (indent(own_text), has_letters(own_text));
        let separators = &self.matching.group(place.line).headings;
        let runs = self.matching.group(place.line).runs;
        let own: Vec<_> = self.bounds(place.line).collect();
        let is_within = move |&above: &usize| {
            !rivals.contains(&group_of[above]) || own.contains(&group_of[above])
        };
        let above = source.above(place.line).take_while(is_within);
        above.filter_map(move |above| {
            let (group, number) = (self.matching.group(above), source.lines[above].number);
            let (text, cells) = place.example.line(number);
            let figure = self.first_figure.get(&(group_of[above] as usize));
            let words = tidy(&text[..figure.map_or(text.len(), |&cell| cells[cell].span.start)]);
            let starts_block = number == 0 || is_blank(&place.example.lines[number as usize - 1]);
            let names_columns = text
                .trim()
                .split("  ")
                .filter(|part| has_letters(part))
                .count()
                > 2;
            // "Station A (153 customers)" may head a section, but "Mean wait 1.2" only belongs to one.
            let stands_out = own_has_words && (starts_block || indent(text) < own_indent);
            let is_figure_of_a_section = figure.is_some()
                && group.names.is_empty()
                && (group.has_siblings || !stands_out)
                && !separators.contains(&Some(group_of[above]));
            let is_row_of_a_table = (figure.is_none() || !group.names.is_empty())
                && is_constant_row(text, &cells)
                && self.lines_up_with_a_neighbour(above);
            let may_head = group.is_matched()
                && group.runs >= runs
                && !group.is_by_order
                && !is_figure_of_a_section
                && !is_row_of_a_table;
            (may_head && has_letters(&words)).then(|| Heading {
                kind: group.kind,
                tops_a_table: names_columns && source.values(above + 1).len() > 1,
                score: [
                    figure.is_none() && !names_columns,
                    indent(text) < own_indent,
                    starts_block || group.kind.cells == 0,
                ],
                text: words,
            })
        })
    }
}
