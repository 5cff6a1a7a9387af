//! A copy of a generator: some functions, the helpers that they call, and the seeds that they share.

use super::outline::{Function, Outline, Variable};
use super::rewrite::Rewrite;
use super::tokens::{Token, has};
use crate::findings::finding::Finding;

/// What became of one copy.
#[derive(Default)]
pub struct OwnCopy<'o, 'a> {
    pub functions: Vec<&'o Function<'a>>,
    /// The names of the arrays that hold its seeds.
    pub tables: Vec<&'a str>,
    pub findings: Vec<Finding>,
    /// Empty if the copy is kept.
    pub rewrite: Rewrite,
}

impl OwnCopy<'_, '_> {
    /// Leaves the whole copy as it is.
    pub fn keep(mut self, why: String) -> Self {
        self.findings = vec![Finding::Kept(why)];
        self.rewrite = Rewrite::default();
        self
    }
}

pub fn contains(functions: &[&Function], function: &Function) -> bool {
    functions.iter().any(|it| std::ptr::eq(*it, function))
}

/// Whether a function only passes the work on, to another of its name or to simrng.
pub fn is_wrapper(function: &Function) -> bool {
    function.body.windows(2).any(|pair| {
        let name = pair[0].text;
        pair[1].text == "(" && (name == function.name.text || name.starts_with("simrng_"))
    })
}

/// `functions`, and the helpers that only they call.
pub fn with_helpers<'o, 'a>(
    outline: &'o Outline<'a>,
    functions: &[&'o Function<'a>],
) -> Vec<&'o Function<'a>> {
    let mut all = functions.to_vec();
    loop {
        let called = Vec::from_iter(all.iter().flat_map(|it| calls(it.body)));
        let helper = outline.functions.iter().find(|helper| {
            let is_used_outside = |other: &Function| {
                !contains(&all, other)
                    && other.name.text != helper.name.text
                    && has(other.body, helper.name.text)
            };
            called.contains(&helper.name.text)
                && !contains(&all, helper)
                && !outline.functions.iter().any(is_used_outside)
        });
        match helper {
            Some(helper) => all.push(helper),
            None => return all,
        }
    }
}

/// The words that are followed by a parenthesis.
pub fn calls<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    followed_by(tokens, "(")
}

/// The words that are followed by a square bracket.
pub fn indexed<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> {
    followed_by(tokens, "[")
}

fn followed_by<'a>(tokens: &[Token<'a>], bracket: &str) -> impl Iterator<Item = &'a str> {
    let is_wanted = move |pair: &&[Token]| pair[0].is_word() && pair[1].text == bracket;
    tokens.windows(2).filter(is_wanted).map(|pair| pair[0].text)
}

/// The declarations of the variables outside functions that `function` can mean by `name`.
pub fn visible<'o, 'a>(
    outline: &'o Outline<'a>,
    function: &Function,
    name: &str,
) -> Vec<&'o Variable<'a>> {
    if function.parameters.iter().any(|it| it.name == Some(name)) {
        return Vec::new();
    }
    let named = outline.variables.iter().filter(|it| it.name.text == name);
    let (own, others): (Vec<_>, Vec<_>) =
        named.partition(|it| it.scope.class == function.scope.class);
    if own.is_empty() { others } else { own }
}

/// The numbers in some functions, and in the constants that they name.
pub fn numbers(outline: &Outline, functions: &[&Function]) -> Vec<f64> {
    let mut numbers = Vec::new();
    for function in functions {
        let constants = outline.variables.iter().filter(|variable| {
            variable.rest.first().is_some_and(|it| it.text == "=")
                && has(function.body, variable.name.text)
        });
        let tokens = constants.flat_map(|it| it.rest).chain(function.body);
        numbers.extend(tokens.filter_map(Token::number));
    }
    numbers
}

/// The arrays outside functions that these functions index.
pub fn tables<'o, 'a>(outline: &'o Outline<'a>, functions: &[&Function]) -> Vec<&'o Variable<'a>> {
    let mut tables: Vec<&Variable> = Vec::new();
    for function in functions {
        for table in indexed(function.body).flat_map(|it| visible(outline, function, it)) {
            if !tables.iter().any(|known| std::ptr::eq(*known, table)) {
                tables.push(table);
            }
        }
    }
    tables
}

/// The first values of the longest table.
pub fn seeds(tables: &[&Variable]) -> Vec<f64> {
    let values = |table: &&Variable| {
        let inside = table.rest.iter().skip_while(|token| token.text != "{");
        Vec::from_iter(inside.filter_map(Token::number))
    };
    (tables.iter().map(values).max_by_key(Vec::len)).unwrap_or_default()
}
