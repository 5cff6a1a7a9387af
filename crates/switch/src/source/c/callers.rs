//! How a C or C++ file declares the classic functions that it calls.

use super::tokens::{Token, closing, has};
use crate::family::{Language, RNGSTREAMS, Role, Routine};
use crate::findings::finding::{Finding, Type};

/// What one file, or one header, says about a classic function.
pub struct Mention {
    pub routine: &'static Routine,
    pub place: String,
    /// The declared type. A call has none.
    pub declared: Option<Type>,
    has_arguments: bool,
}

pub fn mentions(tokens: &[Token]) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for (index, token) in tokens.iter().enumerate().filter(|(_, it)| it.is_word()) {
        let routine = match token.text {
            "RandU01" if has(tokens, "RngStream") => Routine::named("RngStream_RandU01"),
            name => Routine::named(name),
        };
        let is_member = index > 0 && matches!(tokens[index - 1].text, "." | "->" | "::");
        if let Some(routine) = routine.filter(|it| !is_member || it.family() == &RNGSTREAMS) {
            mentions.push(Mention {
                routine,
                place: token.place.to_string(),
                declared: declared_type(tokens, index, routine),
                has_arguments: tokens.get(index + 1).is_some_and(|next| next.text == "("),
            });
        }
    }
    mentions
}

/// The calls among `mentions`, each with the type that its declarations agree on.
pub fn calls(mentions: &[Mention]) -> Vec<Finding> {
    let mut seen = Vec::new();
    let mut findings = Vec::new();
    for call in mentions.iter().filter(|it| it.declared.is_none()) {
        let routine = call.routine;
        let mut declarations =
            (mentions.iter()).filter(|it| it.routine == routine && it.declared.is_some());
        let first = declarations.next().unwrap_or(call);
        if seen.contains(&routine) || !first.has_arguments {
            continue;
        }
        seen.push(routine);
        let expects = match first.declared {
            _ if declarations.any(|other| other.declared != first.declared) => Type::Unknown,
            Some(declared) => declared,
            // Old C takes a function that is not declared to return an int.
            None if is_draw(routine) => Type::Integer,
            None => Type::Original,
        };
        findings.push(Finding::Call {
            family: routine.family(),
            place: first.place.clone(),
            expects,
        });
    }
    findings
}

/// What a word of the program's own code shows about the library that it must be linked with.
pub fn need(token: &Token) -> Option<Finding> {
    match token.text {
        "dlopen" => Some(Finding::LoadsPlugIns),
        "simrng_seed" => Some(Finding::TakesSeeds),
        _ => None,
    }
}

pub fn is_draw(routine: &Routine) -> bool {
    routine.role == Role::Draw
        && routine.family().language == Language::C
        && routine.family().table().is_some()
}

/// The type that `tokens[name]` is declared with, if this is its declaration.
fn declared_type(tokens: &[Token], name: usize, routine: &Routine) -> Option<Type> {
    const STATEMENTS: [&str; 6] = ["return", "else", "do", "case", "throw", "sizeof"];
    tokens.get(name + 1).filter(|next| next.text == "(")?;
    let is_boundary = |token: &Token| matches!(token.text, ";" | "{" | "}");
    let head = tokens[..name].rsplit(is_boundary).next()?;
    // Old C declares several at once, as in `float expon(), lcgrand();`.
    let count = |text| head.iter().filter(|token| token.text == text).count();
    let last = head.last()?;
    let is_declaration = (last.is_word() || last.text == ",")
        && count("(") == count(")")
        && !has(head, "=")
        && !STATEMENTS.iter().any(|word| has(head, word));
    is_declaration.then_some(())?;

    let result = head.split(|token| token.text == ",").next()?;
    let result = result.split(|token| token.text == "(").next()?;
    let parameters = &tokens[name + 1..closing(tokens, name + 1)];
    let is = |word| has(result, word);
    let is_plain_int = |it: &Token| matches!(it.text, "int" | "unsigned");
    Some(match routine.name {
        _ if is_draw(routine) && (is("int") || is("long") || is("unsigned")) => Type::Integer,
        _ if is_draw(routine) && is("float") => Type::Float,
        _ if is_draw(routine) && is("double") => Type::Double,
        _ if is_draw(routine) => Type::Unknown,
        "lcgrandst" if parameters.get(1).is_some_and(is_plain_int) && !has(parameters, "long") => {
            Type::Edited
        }
        "RngStream_DeleteStream" if !has(parameters, "*") => Type::Edited,
        _ => Type::Original,
    })
}
