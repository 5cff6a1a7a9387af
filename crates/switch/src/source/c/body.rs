//! What the body of a function declares, and where it ends the program.

use std::collections::BTreeSet;
use std::ops::Range;

use super::outline::{Function, Kind, Outline, Variable};
use super::tokens::{Token, closing, closing_angle, has, outer_indices};
use crate::proof::flow;

#[rustfmt::skip]
const TYPE_WORDS: [&str; 16] = [
    "void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "bool", "_Bool", "auto",
    "__int128", "struct", "enum", "typedef",
];

/// The other words of the language that a generator may use.
#[rustfmt::skip]
const KEYWORDS: [&str; 34] = [
    "if", "else", "for", "while", "do", "return", "break", "continue", "sizeof", "new", "delete", "using", "namespace",
    "const", "constexpr", "static", "register", "volatile", "restrict", "__restrict", "true", "false", "nullptr",
    "__null", "this", "std", "static_cast", "const_cast", "__extension__", "__func__", "__FUNCTION__",
    "__PRETTY_FUNCTION__", "__builtin_FILE", "__builtin_LINE",
];

/// These are followed by a list in angle brackets.
const TEMPLATES: [&str; 5] = [
    "static_cast",
    "const_cast",
    "array",
    "vector",
    "numeric_limits",
];

/// What `assert` calls on each system.
pub const FAILED_ASSERTS: [&str; 4] = ["__assert_fail", "__assert_rtn", "_assert", "_wassert"];

/// Whether a word belongs to the language, or names one of the system's number types.
pub fn is_keyword(word: &str) -> bool {
    TYPE_WORDS.contains(&word) || KEYWORDS.contains(&word) || FAILED_ASSERTS.contains(&word)
}

/// The variables that a function declares, as they would be outside it.
pub fn locals<'a>(outline: &Outline<'a>, function: &Function<'a>) -> Vec<Variable<'a>> {
    let body = function.body;
    let types = outline.declarations.iter().filter(|it| {
        it.kind == Kind::Type && (!has(it.tokens, "enum") || has(it.tokens, "typedef"))
    });
    let types = BTreeSet::from_iter(types.flat_map(|it| &it.names).chain(&TYPE_WORDS));
    let is_type = |token: &Token| types.contains(&token.text) || token.text.ends_with("_t");
    let mut locals = Vec::new();
    let mut at = 0;
    while at < body.len() {
        let is_template = TEMPLATES[2..].contains(&body[at].text);
        let is_known =
            is_template || is_type(&body[at]) || ["static", "register"].contains(&body[at].text);
        let start = at;
        at = 1 + if is_template {
            closing_angle(body, at)
        } else {
            at
        };
        // A word that is followed by another is a type, whichever header declares it.
        let is_unknown = body[start].is_word()
            && !is_keyword(body[start].text)
            && !["goto", "case", "throw", "extern"].contains(&body[start].text)
            && body.get(at).is_some_and(Token::is_word);
        if !is_known && !is_unknown {
            continue;
        }
        let mut starts = body[..start]
            .iter()
            .rposition(|it| [";", "{", "}", "("].contains(&it.text));
        let first = *starts.get_or_insert(0);
        let rest = &body[at..];
        let ends = outer_indices(rest).filter(|&it| [",", ";", ")", ":"].contains(&rest[it].text));
        let mut from = 0;
        for end in ends {
            let marks = rest[from..end]
                .iter()
                .take_while(|it| ["*", "&", "const"].contains(&it.text));
            let name = from + marks.count();
            let is_name =
                rest[name].is_word() && !is_keyword(rest[name].text) && !is_type(&rest[name]);
            let is_last_word = rest
                .get(name + 1)
                .is_some_and(|it| !it.is_word() && it.text != "::");
            // A function that is declared here is defined elsewhere.
            let is_function = matches!(&rest[name + 1..], [open, next, ..]
                if open.text == "(" && (next.text == ")" || next.text == "const" || is_type(next)));
            if is_name && is_last_word && !is_function {
                locals.push(Variable {
                    name: rest[name],
                    scope: function.scope.clone(),
                    head: &body[first..at + if from == 0 { name } else { 0 }],
                    rest: &rest[name + 1..end],
                });
            } else if from == 0
                || rest[name].is_word() && !rest[..from].iter().any(|it| it.text == "?")
            {
                break;
            }
            if rest[end].text != "," && !has(&rest[..end], "?") || rest[end].text == ";" {
                break;
            }
            from = end + 1;
        }
    }
    locals
}

/// Whether a function names something outside it that is called `name`.
pub fn uses<'a>(outline: &Outline<'a>, function: &Function<'a>, name: &str) -> bool {
    let is_shadowed = || {
        let mut locals = locals(outline, function).into_iter();
        function.parameters.iter().any(|it| it.name == Some(name))
            || locals.any(|it| it.name.text == name && !has(it.head, "extern"))
    };
    let body = function.body;
    let mut places = (1..body.len()).filter(|&at| body[at].text == name);
    places.any(|at| {
        !is_field(outline, body, at)
            && (["::", ".", "->"].contains(&body[at - 1].text) || !is_shadowed())
    })
}

/// Whether a word names a field of some object. After `.` or `->`, it can otherwise only be a method
/// or a static member.
pub fn is_field(outline: &Outline, tokens: &[Token], at: usize) -> bool {
    at > 0
        && [".", "->"].contains(&tokens[at - 1].text)
        && !outline.declarations.iter().any(|it| {
            it.scope.class.is_some()
                && it.names.contains(&tokens[at].text)
                && (!matches!(it.kind, Kind::Variables(_)) || has(it.tokens, "static"))
        })
}

/// A check such as `if (stream > 100) { puts("no such stream"); exit(1); }`.
pub struct Guard {
    /// With its parentheses.
    pub condition: Range<usize>,
    pub action: Range<usize>,
}

pub fn guards(tokens: &[Token]) -> Vec<Guard> {
    const ENDINGS: [&str; 5] = ["exit", "_Exit", "abort", "terminate", "throw"];
    let guard = |at: usize| {
        let start = closing(tokens, at + 1) + 1;
        let rest = tokens.get(start..).filter(|it| !it.is_empty())?;
        let last = outer_indices(rest).find(|&it| rest[it].text == ";" || rest[0].text == "{")?;
        let action = &rest[..=closing(rest, last)];
        let is_sure = ["if", "?", "&&", "||", "return", "goto", "while", "for"]
            .iter()
            .all(|word| !has(action, word));
        (is_sure && ENDINGS.iter().any(|word| has(action, word))).then(|| Guard {
            condition: at + 1..start,
            action: start..start + action.len(),
        })
    };
    let ifs = (0..tokens.len()).filter(|&at| tokens[at].text == "if");
    ifs.filter_map(guard).collect()
}

/// The texts of some tokens, with nothing left that only looks like a condition of the generator:
/// checks of a range, assertions, and the angle brackets of templates.
pub fn plain_texts<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let mut texts = Vec::from_iter(tokens.iter().map(|it| it.text));
    for Guard { condition, action } in guards(tokens) {
        if !flow::has_equality(&texts[condition.clone()]) {
            texts[condition.start + 1..condition.end.max(condition.start + 2) - 1].fill("0");
        }
        texts[action].fill(";");
    }
    for (at, token) in tokens.iter().enumerate() {
        let is_type = |it: &str| TYPE_WORDS.contains(&it) || it.ends_with("_t");
        let opens_list = match tokens[at + 1..] {
            [open, ..] if open.text != "<" => false,
            [_, first, second, ..] if is_type(first.text) && second.text != "(" => true,
            [_, _, colons, third, end, ..] if colons.text == "::" && is_type(third.text) => {
                end.text != "("
            }
            [_, ..] => TEMPLATES.contains(&token.text),
            [] => false,
        };
        if opens_list {
            texts[at + 1..=closing_angle(tokens, at)].fill("0");
        } else if texts[at] == "(" {
            let group = at..closing(tokens, at) + 1;
            if FAILED_ASSERTS
                .iter()
                .any(|it| has(&tokens[group.clone()], it))
            {
                texts[group].fill("0");
            }
        }
    }
    texts
}
