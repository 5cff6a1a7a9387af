//! Looks in the rest of a file for copies under other names, and for code that uses a copy's seeds.

use super::copy::{self, OwnCopy};
use super::outline::{Function, Outline};
use super::tokens::{Token, has};
use crate::family::{self, FAMILIES, Family, Language, Routine};
use crate::findings::finding::{Finding, renamed_copy};
use crate::source::signs;

/// Whether it is the original's name for a table of seeds.
fn is_table_name(name: &str) -> bool {
    let mut tables = family::written_in(Language::C).filter_map(Family::table);
    tables.any(|it| it.name == name)
}

pub fn find(outline: &Outline, tokens: &[Token], copies: &[OwnCopy]) -> Vec<Finding> {
    let known = Vec::from_iter(copies.iter().flat_map(|it| it.functions.iter().copied()));
    let known = copy::with_helpers(outline, &known);
    let switched = copies.iter().filter(|copy| !copy.rewrite.is_empty());
    let mut old_tables = Vec::from_iter(switched.flat_map(|it| it.tables.iter().copied()));
    let imported = outline.variables.iter().filter(|it| has(it.head, "extern"));
    old_tables.extend(
        imported
            .map(|it| it.name.text)
            .filter(|it| is_table_name(it)),
    );

    let seed_tables = Vec::from_iter(outline.variables.iter().filter_map(|variable| {
        let family = seeds_in(variable.rest)?;
        let is_known = known.iter().any(|it| has(it.body, variable.name.text));
        (!is_known).then_some((variable, family))
    }));
    // A program may hold the default seeds only to give them to the classic setters.
    let has_classic_name = tokens
        .iter()
        .any(|it| it.is_word() && Routine::named(it.text).is_some());

    let (mut findings, mut holders) = (Vec::new(), Vec::new());
    for function in outline
        .functions
        .iter()
        .filter(|it| !copy::contains(&known, it))
    {
        let uses = |table: &str| {
            has(function.body, table) && !copy::visible(outline, function, table).is_empty()
        };
        let table = seed_tables.iter().find(|(table, _)| uses(table.name.text));
        let seeds = table.map(|it| it.1).or_else(|| seeds_in(function.body));
        let uses_old_seeds = old_tables.iter().any(|table| uses(table));
        let generator = generator_in(outline, function, seeds.is_some() || uses_old_seeds);
        // One that returns nothing is filling the table, and not drawing from it.
        let is_drawing = generator.is_some() && !(uses_old_seeds && has(function.head, "void"));
        let place = || function.name.place.to_string();
        if let Some(family) = generator.filter(|_| is_drawing) {
            findings.push(renamed_copy(&place(), &function.title(), family));
        } else if uses_old_seeds {
            findings.push(Finding::UsesOldSeeds {
                name: function.title(),
                place: place(),
            });
        } else {
            holders.extend(seeds.map(|family| renamed_copy(&place(), &function.title(), family)));
        }
    }
    let pointers = outline.variables.iter().filter(|it| {
        has(it.head, "*") && has(it.rest, "=") && old_tables.iter().any(|table| has(it.rest, table))
    });
    findings.extend(pointers.map(|it| Finding::UsesOldSeeds {
        name: it.name.text.to_owned(),
        place: it.name.place.to_string(),
    }));
    let exported = seed_tables
        .iter()
        .filter(|(table, _)| !has(table.head, "static") && !is_table_name(table.name.text));
    holders.extend(exported.map(|(table, family)| {
        renamed_copy(&table.name.place.to_string(), table.name.text, family)
    }));
    if findings.is_empty() && !has_classic_name {
        findings.extend(holders.into_iter().next());
    }
    if findings.is_empty() && known.is_empty() {
        findings.extend(stray_seeds(outline, tokens));
    }
    findings
}

/// Default seeds in a place that the outline does not cover, such as a constructor's initialisers.
fn stray_seeds(outline: &Outline, tokens: &[Token]) -> Option<Finding> {
    let seed = f64::from(signs::LCGRAND_SEEDS[1]);
    let token = tokens.iter().find(|token| token.number() == Some(seed))?;
    let bodies = outline.functions.iter().map(|it| it.body);
    let mut spans = bodies.chain(outline.variables.iter().map(|it| it.rest));
    let is_covered = spans.any(|span| span.iter().any(|it| it.offset == token.offset));
    (!is_covered).then(|| {
        renamed_copy(
            &token.place.to_string(),
            "the code with these seeds",
            FAMILIES[0],
        )
    })
}

/// The generator whose default seeds, or jump matrix, stand in `tokens`.
fn seeds_in(tokens: &[Token]) -> Option<&'static Family> {
    let numbers = Vec::from_iter(tokens.iter().filter_map(Token::number));
    family::written_in(Language::C).find(|it| it.is_marked_by(&numbers))
}

/// The generator whose multipliers a function uses. Other generators share some of them, so those
/// count only in a function that is already suspect, because it uses a copy's seeds.
fn generator_in(
    outline: &Outline,
    function: &Function,
    is_suspect: bool,
) -> Option<&'static Family> {
    let numbers = match is_suspect {
        true => copy::numbers(outline, &[function]),
        false => function.body.iter().filter_map(Token::number).collect(),
    };
    let has = |number: u32| numbers.contains(&number.into());
    let has_any = || {
        signs::FACTORS
            .into_iter()
            .chain([signs::MULTIPLIER])
            .any(has)
    };
    if signs::FACTORS.into_iter().all(has) || (is_suspect && has_any()) {
        Some(FAMILIES[0])
    } else {
        (is_suspect && has(signs::MRAND_MULTIPLIERS[0])).then_some(FAMILIES[1])
    }
}
