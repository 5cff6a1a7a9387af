//! C and C++.

mod callers;
mod classic_streams;
mod copy;
mod edits;
pub mod glance;
mod leftovers;
mod outline;
mod rewrite;
mod rngstreams;
mod tokens;

use self::outline::Outline;
use self::rewrite::Rewrite;
use self::tokens::{Token, has, tokenize};
use super::Examined;
use crate::family::Routine;
use crate::findings::finding::{Finding, Type};

/// Examines the preprocessed text of the source file `name`.
pub fn examine(text: &str, name: &str, is_cxx: bool) -> Examined {
    let tokens = tokenize(text, name);
    let outline = Outline::of(&tokens.code);
    let pragmas = tokens.directives.iter().copied();
    let file = classic_streams::File {
        outline: &outline,
        name,
        is_cxx,
        thread_private: &String::from_iter(pragmas.filter(|it| it.contains("threadprivate"))),
    };
    let mut copies = file.copies();
    copies.extend([rngstreams::functions(&outline), rngstreams::class(&outline)]);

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
