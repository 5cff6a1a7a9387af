//! C and C++.

mod body;
mod callers;
mod classic_streams;
pub mod glance;
mod kept_guards;
mod leftovers;
pub mod macros;
mod outline;
mod own_copy;
mod parts;
mod rewrite;
mod rngstreams;
mod specimen;
mod tokens;

use self::outline::{Kind, Outline};
use self::rewrite::Rewrite;
use self::tokens::{Token, has, tokenize};
use super::outcome::Examined;
use crate::family::Routine;
use crate::family::unmoved::Sign;
use crate::findings::finding::{Finding, Type};
use crate::proof::Prover;

/// Examines the preprocessed text of the source file `name`.
pub fn examine(text: &str, name: &str, is_cxx: bool, prover: &dyn Prover) -> Examined {
    let tokens = tokenize(text, name);
    let outline = Outline::of(&tokens);
    let pragmas = tokens.directives.iter().copied();
    let file = classic_streams::File {
        outline: &outline,
        tokens: &tokens.code,
        name,
        is_cxx,
        thread_private: &String::from_iter(pragmas.filter(|it| it.contains("threadprivate"))),
        prover,
    };
    let mut copies = file.copies();
    copies.push(rngstreams::functions(&outline, is_cxx, prover));
    copies.push(rngstreams::class(&outline, prover));

    let mut findings = leftovers::find(&outline, &tokens.code, &copies);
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
    findings.extend(other_generators(&outline, is_cxx));
    let own = outline
        .functions
        .iter()
        .filter(|it| outline.is_own(&it.name));
    findings.extend(own.flat_map(|it| it.body).filter_map(callers::need));
    findings.dedup();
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

/// Whether a source file uses a variable or a function `name` that another file defines.
pub fn reaches(text: &str, name: &str) -> bool {
    let tokens = tokenize(text, "");
    let outline = Outline::of(&tokens);
    let declared = outline
        .declarations
        .iter()
        .filter(|it| it.names.contains(&name));
    let is_private = declared.clone().any(|it| it.scope.hides(it.tokens));
    let mut values = outline.variables.iter().map(|it| it.rest);
    !is_private
        && (outline
            .functions
            .iter()
            .any(|it| body::uses(&outline, it, name))
            || values.any(|it| has(it, name)))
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

/// The generators that the program's own code uses and simrng does not replace, and its own
/// functions that have the name of one.
fn other_generators(outline: &Outline, is_cxx: bool) -> Vec<Finding> {
    let own = outline.declarations.iter();
    let is_redefined = |word: &str| {
        let is_definition = |kind: &Kind| matches!(kind, Kind::Function(_) | Kind::Variables(_));
        own.clone().any(|it| {
            it.names.contains(&word) && is_definition(&it.kind) && !has(it.tokens, "extern")
        })
    };
    let mut findings = Vec::new();
    for declaration in own.clone() {
        for (at, token) in declaration
            .tokens
            .iter()
            .enumerate()
            .filter(|it| it.1.is_word())
        {
            let Some(sign) = Sign::of(token.text) else {
                continue;
            };
            let before = |count| {
                at.checked_sub(count)
                    .map_or("", |it| declaration.tokens[it].text)
            };
            let is_systems = match before(1) {
                "::" if before(2) == "std" => true,
                "." | "->" => false,
                "::" if outline.classes.iter().any(|it| it.name.text == before(2)) => false,
                _ => !is_redefined(token.text),
            };
            let is_use = match declaration.kind {
                _ if sign.is_engine() => is_cxx,
                Kind::Function(index) => {
                    let function = &outline.functions[index];
                    if function.name.offset == token.offset
                        && function.scope.path.is_empty()
                        && !function.is_internal()
                    {
                        findings.push(Finding::OwnFunction(sign.name.to_owned()));
                    }
                    token.offset > function.body[0].offset
                        && body::uses(outline, function, token.text)
                }
                Kind::Variables(_) => {
                    !declaration.names.contains(&token.text) && has(&declaration.tokens[..at], "=")
                }
                _ => false,
            };
            findings.extend((is_systems && is_use).then(|| Finding::Uses(sign.name.to_owned())));
        }
    }
    findings
}
