//! Tells apart lines that have the same label, by the headings of their sections.

use std::collections::{BTreeMap, HashSet};

use super::example::Example;
use super::labels::join;
use super::matching::Matching;
use super::text::{has_letters, is_blank, tidy};

/// The most sections within sections that a label names.
const DEEPEST: usize = 4;

/// A line of a report, with the text of its replication.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub line: usize,
    pub example: &'a Example,
}

pub struct Sections<'a> {
    pub matching: &'a Matching<'a>,
    /// For each group, the first of its cells that varies.
    pub first_figure: &'a BTreeMap<usize, usize>,
}

/// A line that may head a section.
struct Heading {
    text: String,
    /// How much it looks like a heading.
    score: [bool; 3],
}

impl Sections<'_> {
    /// For each of `places`, the headings that set it apart from the others.
    pub fn tell_apart(&self, places: &[Place]) -> Vec<String> {
        self.tell_apart_within(places, &HashSet::new(), DEEPEST)
    }

    /// The nearest line of words above a line that has none.
    pub fn nearest_words(&self, place: Place) -> String {
        let nearest = self.headings(place, &HashSet::new()).next();
        nearest.map(|heading| heading.text).unwrap_or_default()
    }

    /// The nearest line above that has no figures, as it stands.
    pub fn words_above<'e>(&self, place: Place<'e>) -> &'e str {
        let Matching {
            source, group_of, ..
        } = self.matching;
        let mut above = source.above(place.line);
        let nearest =
            above.find(|&above| !self.first_figure.contains_key(&(group_of[above] as usize)));
        nearest.map_or("", |line| {
            &place.example.lines[source.lines[line].number as usize]
        })
    }

    /// Whether the line has a heading in every replication, but not the same one in all.
    pub fn changes_heading(&self, group: usize) -> bool {
        const FARTHEST: usize = 20;
        let Matching {
            source,
            group_of,
            landmark_above,
            ..
        } = self.matching;
        let mut common: Option<Vec<u32>> = None;
        for &line in &self.matching.groups[group].lines {
            let is_heading = |&above: &usize| {
                self.matching.group(above).is_matched()
                    && !self.first_figure.contains_key(&(group_of[above] as usize))
            };
            let headings = source
                .above(line as usize)
                .take(FARTHEST)
                .filter(is_heading);
            let changing =
                headings.take_while(|&above| landmark_above[above + 1] != Some(group_of[above]));
            let ids: Vec<_> = changing.map(|above| group_of[above]).collect();
            if ids.is_empty() {
                return false;
            }
            common
                .get_or_insert_with(|| ids.clone())
                .retain(|id| ids.contains(id));
        }
        common.is_some_and(|common| common.is_empty())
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
            .map(|place| self.matching.group_of[place.line])
            .collect();
        let candidates = |&place| {
            self.headings(place, &rivals)
                .filter(|heading| !inner.contains(&heading.text))
                .collect()
        };
        let candidates: Vec<Vec<_>> = places.iter().map(candidates).collect();
        let is_in_all = |text: &String| {
            candidates
                .iter()
                .all(|own| own.iter().any(|heading| heading.text == *text))
        };
        let best = |own: &Vec<Heading>| {
            let telling = own.iter().rev().filter(|heading| !is_in_all(&heading.text));
            telling
                .max_by_key(|heading| heading.score)
                .map(|heading| heading.text.clone())
        };
        let mut chosen: Vec<_> = candidates
            .iter()
            .map(|own| best(own).unwrap_or_default())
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

    /// The lines above `place` and below any of its `rivals` that are there whenever it is.
    fn headings(&self, place: Place, rivals: &HashSet<u32>) -> impl Iterator<Item = Heading> {
        let Matching {
            source, group_of, ..
        } = self.matching;
        let indent = |text: &str| text.len() - text.trim_start().len();
        let own_indent = indent(&place.example.lines[source.lines[place.line].number as usize]);
        let runs = self.matching.group(place.line).runs;
        let above = source
            .above(place.line)
            .take_while(|&above| !rivals.contains(&group_of[above]));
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
            (group.is_matched() && group.runs >= runs && has_letters(&words)).then(|| Heading {
                score: [
                    figure.is_none() && !names_columns,
                    indent(text) < own_indent,
                    starts_block || group.family.cells == 0,
                ],
                text: words,
            })
        })
    }
}
