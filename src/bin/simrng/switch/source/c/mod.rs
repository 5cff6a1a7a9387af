//! C and C++.

mod callers;
mod copy;
pub mod glance;
mod numbered;
mod outline;
mod rewrite;
mod rngstreams;
mod tokens;

use self::copy::Copy;
use self::outline::{Function, Outline};
use self::rewrite::Rewrite;
use self::tokens::{Token, has, tokenize};
use super::Examined;
use crate::switch::classic::{self, Family, Routine};
use crate::switch::finding::{Finding, Type, renamed_copy};

/// The textbook's names for the seed tables, by which another file may reach them.
const TABLES: [&str; 2] = ["zrng", "drng"];

/// Examines the preprocessed text of the source file `name`.
pub fn examine(text: &str, name: &str, is_cxx: bool) -> Examined {
    let tokens = tokenize(text, name);
    let outline = Outline::of(&tokens.code);
    let pragmas = tokens.directives.iter().copied();
    let file = numbered::File {
        outline: &outline,
        name,
        thread_private: &String::from_iter(pragmas.filter(|it| it.contains("threadprivate"))),
    };
    let mut copies = file.copies();
    copies.extend([rngstreams::functions(&outline), rngstreams::class(&outline)]);

    let mut findings = leftovers(&outline, &tokens.code, &copies);
    let mut mentions = callers::mentions(&tokens.code);
    // A file that defines a function cannot be mistaken about its type.
    mentions.retain(|it| {
        !outline
            .functions
            .iter()
            .any(|own| own.name.text == it.routine.name)
    });
    for mention in &mut mentions {
        if callers::is_draw(mention.routine) && mention.declared == Some(Type::Unknown) {
            mention.declared = Some(named_type(&outline, &tokens.code, mention.routine));
        }
    }
    findings.extend(callers::calls(&mentions));
    if outline.functions.iter().any(|it| has(it.body, "dlopen")) {
        findings.push(Finding::LoadsPlugIns);
    }
    let mut rewrite = Rewrite::default();
    for copy in copies {
        findings.extend(copy.findings);
        rewrite.extend(copy.rewrite);
    }
    Examined {
        findings,
        rewritten: (!rewrite.is_empty()).then(|| rewrite.apply(text, is_cxx)),
    }
}

/// The result of a function that is declared with a type name, as in `real lcgrand(int)`.
fn named_type(outline: &Outline, tokens: &[Token], routine: &Routine) -> Type {
    let declaration = tokens.windows(2).find(|pair| pair[1].text == routine.name);
    let is = |word| declaration.is_some_and(|pair| outline.type_has(&pair[..1], word));
    match (is("float"), is("double") && !is("long")) {
        (true, _) => Type::Float,
        (_, true) => Type::Double,
        _ => Type::Integer,
    }
}

/// Looks at the rest of the file for other copies, and for code that uses a copy's seeds.
fn leftovers(outline: &Outline, tokens: &[Token], copies: &[Copy]) -> Vec<Finding> {
    let known = Vec::from_iter(copies.iter().flat_map(|it| it.functions.iter().copied()));
    let known = copy::with_helpers(outline, &known);
    let known_tables = Vec::from_iter(copies.iter().flat_map(|it| it.tables.iter().copied()));
    let switched = copies.iter().filter(|copy| !copy.rewrite.is_empty());
    let mut old_tables = Vec::from_iter(switched.flat_map(|it| it.tables.iter().copied()));
    let imported = outline.variables.iter().filter(|it| has(it.head, "extern"));
    old_tables.extend(
        imported
            .map(|it| it.name.text)
            .filter(|it| TABLES.contains(it)),
    );

    // A program may hold the default seeds only to give them to the classic setters.
    let has_classic_name = tokens
        .iter()
        .any(|it| it.is_word() && Routine::named(it.text).is_some());
    let seed_tables = Vec::from_iter(outline.variables.iter().filter_map(|variable| {
        let family = seeds_in(variable.rest)?;
        let is_known = known_tables.contains(&variable.name.text);
        let is_copied = |it: &&Function| has(it.body, variable.name.text);
        (!is_known && !known.iter().any(is_copied)).then_some((variable, family))
    }));

    let mut findings = Vec::new();
    for function in outline
        .functions
        .iter()
        .filter(|it| !copy::contains(&known, it))
    {
        let (place, name) = (function.name.place.to_string(), function.title());
        let uses = |table: &str| {
            has(function.body, table) && !copy::visible(outline, function, table).is_empty()
        };
        let table = seed_tables.iter().find(|(table, _)| uses(table.name.text));
        let seeds = table.map(|it| it.1).or_else(|| seeds_in(function.body));
        let uses_old_seeds = old_tables.iter().any(|table| uses(table));
        let is_suspect = seeds.is_some() || uses_old_seeds;
        let family = generator_in(outline, function, is_suspect);
        if let Some(family) = family.or(seeds.filter(|_| !has_classic_name)) {
            findings.push(renamed_copy(&place, &name, family));
        } else if uses_old_seeds {
            findings.push(Finding::UsesOldSeeds { name, place });
        }
    }
    for (table, family) in seed_tables {
        let is_unexplained = findings.is_empty() && !has_classic_name;
        if is_unexplained && !has(table.head, "static") && !TABLES.contains(&table.name.text) {
            let place = table.name.place.to_string();
            findings.push(renamed_copy(&place, table.name.text, family));
        }
    }
    findings
}

/// The generator whose default seeds, or jump matrix, stand in `tokens`.
fn seeds_in(tokens: &[Token]) -> Option<Family> {
    let numbers = Vec::from_iter(tokens.iter().filter_map(Token::number));
    let has_all = |marks: &[u32]| marks.iter().all(|&mark| numbers.contains(&mark.into()));
    [
        (Family::Lcgrand, &classic::LCGRAND_SEEDS[..2]),
        (Family::Mrand, &classic::MRAND_SEEDS),
        (Family::RngStreams, &classic::RNGSTREAMS_JUMP),
    ]
    .into_iter()
    .find_map(|(family, marks)| has_all(marks).then_some(family))
}

/// The generator whose multipliers a function uses. Other generators share some of them, so those
/// count only in a function that is already suspect, because it uses a copy's seeds.
fn generator_in(outline: &Outline, function: &Function, is_suspect: bool) -> Option<Family> {
    let numbers = match is_suspect {
        true => copy::numbers(outline, &[function]),
        false => function.body.iter().filter_map(Token::number).collect(),
    };
    let has = |number: u32| numbers.contains(&number.into());
    let has_any = || {
        classic::FACTORS
            .into_iter()
            .chain([classic::MULTIPLIER])
            .any(has)
    };
    if classic::FACTORS.into_iter().all(has) || (is_suspect && has_any()) {
        Some(Family::Lcgrand)
    } else {
        (is_suspect && has(1_403_580)).then_some(Family::Mrand)
    }
}
