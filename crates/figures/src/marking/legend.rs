//! A *legend* is a line with no figure that names a unit, such as "All times are in hours". If it
//! changes, it casts doubt on the figures that it may speak of, wherever they stand.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::choices::{DIGITS, Variant};
use super::spot::{Spot, literal};
use crate::Result;
use crate::labelling::sections::Sections;
use crate::matching::lines::Matching;
use crate::measuring::figure_row::FigureRow;
use crate::reading::example::{Example, Examples};
use crate::reading::units::{is_unit, tokens};
use crate::reading::words::{has_letters, is_one_of};

const MOST_FORMS: usize = 6;

pub struct Legend {
    /// A line for each of its forms. There is only one if the other replications just lack it.
    pub forms: Vec<usize>,
    /// The groups that it speaks of, unless it may speak of all.
    pub groups: Option<HashSet<usize>>,
}

/// What a shape says of units.
struct Statement {
    /// Its other words.
    frame: String,
    units: Vec<String>,
    /// Whether it is sure to be about units, as "in hours" is and "in second place" is not.
    is_explicit: bool,
}

impl Statement {
    fn of(pieces: &[String]) -> Option<Self> {
        const OF_UNITS: &str = "unit currency time length distance cost money rate of measure the";
        let names_units = |text: &str| tokens(text).any(|it| is_one_of(it, "unit currency"));
        let text = pieces.join(" ");
        // After "unit:", any word is one.
        if let Some((label, value)) = text.split_once([':', '='])
            && names_units(label)
            && tokens(label).all(|it| is_one_of(it, OF_UNITS))
        {
            return Some(Self {
                frame: label.into(),
                units: tokens(value).map(String::from).collect(),
                is_explicit: true,
            });
        }
        let (mut frame, mut units, mut is_explicit) = (String::new(), Vec::new(), false);
        for (cell, piece) in pieces.iter().enumerate() {
            let mut previous = "";
            for word in tokens(piece) {
                // The unit of "8 hours" belongs to the 8.
                if is_unit(word) && (cell == 0 || !previous.is_empty() || names_units(&text)) {
                    let is_noun = word.ends_with(['s', 'S']) || tokens(piece).last() == Some(word);
                    is_explicit |=
                        pieces.len() == 1 && previous.eq_ignore_ascii_case("in") && is_noun;
                    units.push(word.into());
                } else {
                    frame.push_str(word);
                }
                previous = word;
            }
        }
        (!units.is_empty()).then_some(Self {
            frame,
            units,
            is_explicit,
        })
    }
}

/// The legends that are not the same in every replication. The narrow ones come first.
pub fn changing(
    sections: Sections,
    rows: &[FigureRow],
    examples: &Examples,
) -> Result<Vec<Legend>> {
    let matching @ Matching { source, .. } = sections.matching;
    let mut statements = BTreeMap::new();
    let is_words = |id: &usize| !sections.first_figure.contains_key(id);
    let ids = matching.select(|it| it.is_matched()).into_iter();
    let mut lines = Vec::from_iter(
        (ids.filter(is_words))
            .flat_map(|id| matching.groups[id].lines.iter().map(|&it| it as usize)),
    );
    lines.sort();
    for &line in &lines {
        let shape = source.lines[line].shape;
        (statements.entry(shape)).or_insert_with(|| Statement::of(source.pieces(line)));
    }
    // The lines that have one place and one frame, each with a line for each of its sets of units.
    let mut places = BTreeMap::<_, Vec<(usize, &Statement)>>::new();
    let mut counts = BTreeMap::<_, usize>::new();
    for same_run in lines.chunk_by(|&a, &b| source.lines[a].run == source.lines[b].run) {
        counts.clear();
        for &line in same_run {
            let Some(own) = &statements[&source.lines[line].shape] else {
                continue;
            };
            let place = (matching.landmark_above[line], &own.frame);
            let count = counts.entry(place).or_default();
            *count += 1;
            let forms = places.entry((place, *count)).or_default();
            if forms.len() < MOST_FORMS && forms.iter().all(|it| it.1.units != own.units) {
                forms.push((line, own));
            }
        }
    }
    let mut legends = Vec::new();
    for forms in places.into_values() {
        let (line, statement) = forms[0];
        let group = matching.group(line);
        // A legend that comes and goes with its figures changes nothing.
        let is_lacked = |row: &&FigureRow| {
            !row.figures.is_empty() && row.matched.runs > group.runs && !group.is_everywhere
        };
        if forms.len() > 1
            || statement.is_explicit
                && rows.iter().any(|it| is_lacked(&it))
                && !heads_its_own(sections, line)
        {
            let example = examples.of(source.lines[line].run)?;
            legends.push(Legend {
                forms: forms.iter().map(|it| it.0).collect(),
                groups: scope(matching, rows, example, line),
            });
        }
    }
    legends.sort_by_key(|it| (it.groups.is_none(), it.forms.len() == 1));
    Ok(legends)
}

/// Whether it is part of a section that only some replications print, with the figure next to it.
fn heads_its_own(sections: Sections, line: usize) -> bool {
    let Matching {
        group_of, groups, ..
    } = sections.matching;
    let runs = sections.matching.group(line).runs;
    [line.wrapping_sub(1), line + 1].iter().any(|&other| {
        let id = group_of.get(other).map(|&it| it as usize);
        id.is_some_and(|id| sections.first_figure.contains_key(&id) && groups[id].runs <= runs)
    })
}

/// The headings of columns speak of their table, and a field called "unit" of its record.
fn scope(
    matching: &Matching,
    rows: &[FigureRow],
    example: &Example,
    legend: usize,
) -> Option<HashSet<usize>> {
    let lines = &matching.source.lines;
    let (run, number) = (lines[legend].run, lines[legend].number);
    let text = example.lines[number as usize].trim();
    let record = record(example, number as usize);
    let parts = text.split("  ").flat_map(|it| it.split(['\t', '|']));
    let has_columns = parts.filter(|it| has_letters(it)).count() > 1;
    let is_within = |row: &&FigureRow| {
        let own = &matching.groups[row.matched.group].lines;
        let at = own.partition_point(|&it| lines[it as usize].run < run);
        let line = own.get(at).map(|&it| lines[it as usize]);
        line.filter(|it| it.run == run).is_some_and(|line| {
            let reach = row.table.map_or(0, |top| lines[row.line].number - top);
            record.contains(&(line.number as usize))
                || has_columns && number < line.number && line.number <= number + reach
        })
    };
    let rows = rows.iter().filter(|it| !it.figures.is_empty());
    Some(HashSet::from_iter(
        rows.filter(is_within).map(|it| it.matched.group),
    ))
    .filter(|it| !it.is_empty())
}

/// If the line is a field called "unit", the lines around it that are indented as far.
fn record(example: &Example, number: usize) -> Range<usize> {
    let lines = &example.lines;
    let label = lines[number].split([':', '=']).next().unwrap_or_default();
    if !tokens(label).eq(["unit"]) {
        return 0..0;
    }
    let indent = |at: usize| lines[at].len() - lines[at].trim_start_matches([' ', '\t', '-']).len();
    let is_outside = |at: &usize| indent(*at) < indent(number);
    let start = (0..number).rfind(is_outside).map_or(0, |it| it + 1);
    start
        ..(number..lines.len())
            .find(is_outside)
            .unwrap_or(lines.len())
}

/// The figure as it is printed with the legend on the line `number`. One that `is_its_own` stays at
/// the same distance from it.
pub fn variant(spot: Spot, number: u32, is_its_own: bool) -> Variant {
    let lines = &spot.example.lines;
    let words = lines[number as usize].as_str();
    let legend = format!(r"^\s*{}$", literal(words));
    let pattern = if number > spot.number {
        let between = match is_its_own {
            true => format!(r"(?:.*\n){{{}}}", number - spot.number),
            false => "(?s:.*?)".into(),
        };
        spot.pattern_in_place(DIGITS) + &between + &legend
    } else {
        let below = Example::new(lines[number as usize + 1..].join("\n"));
        let own = Spot {
            example: &below,
            number: spot.number - number - 1,
            ..spot.clone()
        };
        let own = own.pattern_for(DIGITS);
        format!("{legend}(?s:.*?){}", own.trim_start_matches(r"\A"))
    };
    Variant {
        spot,
        words,
        pattern,
    }
}
