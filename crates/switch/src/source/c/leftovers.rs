//! Looks in the rest of a file for code that uses a copy's seeds, and for copies of another shape.

use super::body;
use super::outline::{Kind, Outline};
use super::own_copy::OwnCopy;
use super::parts::{Parts, contains};
use super::tokens::{Token, has, numbers};
use crate::family::{self, Family, Language, Routine};
use crate::findings::finding::{Finding, renamed_copy};

pub fn find<'a>(
    outline: &Outline<'a>,
    tokens: &[Token],
    copies: &[OwnCopy<'_, 'a>],
) -> Vec<Finding> {
    let known = Vec::from_iter(copies.iter().flat_map(|it| it.functions.iter().copied()));
    let switched = copies.iter().filter(|copy| !copy.rewrite.is_empty());
    let ways_in = Vec::from_iter(switched.flat_map(|it| it.ways_in.iter().copied()));
    let families = Vec::from_iter(family::written_in(Language::C));
    let marked = |numbers: &[f64]| families.iter().copied().find(|it| it.is_marked_by(numbers));
    let is_table_name = |name: &str| {
        families
            .iter()
            .filter_map(|it| it.table())
            .any(|it| it.name == name)
    };
    // A program may hold the default seeds only to give them to the classic setters.
    let has_classic_name =
        (tokens.iter()).any(|it| it.is_word() && Routine::named(it.text).is_some());

    let own = &outline.declarations;
    let is_known = |name: &&str| known.iter().any(|it| has(it.body, name));
    let tables = own
        .iter()
        .filter(|it| matches!(it.kind, Kind::Variables(_)) && !it.names.iter().any(is_known));
    let tables =
        Vec::from_iter(tables.filter_map(|it| Some((it.names[0], marked(&numbers(it.tokens))?))));

    let (mut findings, mut holders) = (Vec::new(), Vec::new());
    for declaration in own {
        match &declaration.kind {
            Kind::Function(index) if !contains(&known, &outline.functions[*index]) => {
                let function = &outline.functions[*index];
                let (name, place) = (function.title(), function.name.place.to_string());
                let uses = |name: &str| body::uses(outline, function, name);
                let table = tables.iter().find(|it| uses(it.0)).map(|it| it.1);
                let seeds = table.or_else(|| marked(&numbers(declaration.tokens)));
                let uses_old_seeds = ways_in.iter().any(|it| uses(it));
                let generator = match seeds {
                    Some(family) => {
                        let numbers = Parts::of(outline, &[function]).numbers("");
                        has_multiplier(family, &numbers).then_some(family)
                    }
                    None => multiplied_by(&numbers(function.body)).filter(|_| !uses_old_seeds),
                };
                if let Some(family) = generator {
                    findings.push(renamed_copy(&place, &name, family));
                } else if uses_old_seeds {
                    findings.push(Finding::UsesOldSeeds { name, place });
                } else {
                    holders.extend(seeds.map(|family| renamed_copy(&place, &name, family)));
                }
            }
            Kind::Variables(range) => {
                for variable in &outline.variables[range.clone()] {
                    let (name, place) = (variable.name.text, variable.name.place.to_string());
                    let points_in = |(at, it): (usize, &Token)| {
                        let is_size = variable.rest[at.saturating_sub(2)..at]
                            .iter()
                            .any(|it| it.text == "sizeof");
                        ways_in.contains(&it.text)
                            && !is_size
                            && !body::is_field(outline, variable.rest, at)
                    };
                    let table = tables.iter().find(|it| it.0 == name);
                    if !is_known(&name) && variable.rest.iter().enumerate().any(points_in) {
                        let name = name.to_owned();
                        findings.push(Finding::UsesOldSeeds { name, place });
                    } else if !has(variable.head, "static") && !is_table_name(name) {
                        holders.extend(table.map(|it| renamed_copy(&place, name, it.1)));
                    }
                }
            }
            _ => {}
        }
    }
    if findings.is_empty() && !has_classic_name {
        findings.extend(holders.into_iter().next());
    }
    findings
}

fn has_multiplier(family: &Family, numbers: &[f64]) -> bool {
    let each = family.multipliers.iter().map(|&it| f64::from(it));
    (each.clone().chain([each.product()])).any(|it| numbers.contains(&it))
}

/// The family that these numbers show by themselves. Many generators are built on MRG32k3a, so the
/// multipliers that two families share show nothing.
fn multiplied_by(numbers: &[f64]) -> Option<&'static Family> {
    let has_all = |it: &&Family| {
        it.multipliers
            .iter()
            .all(|&it| numbers.contains(&it.into()))
    };
    let mut found = family::written_in(Language::C).filter(has_all);
    found.next().filter(|_| found.next().is_none())
}
