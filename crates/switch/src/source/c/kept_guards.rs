//! The checks of its arguments that a function keeps when it is switched.

use super::body::{self, FAILED_ASSERTS};
use super::outline::{Function, Outline, Span, inside};
use super::parts::Parts;
use super::tokens::{closing, has, outer_indices};
use crate::proof::flow;

/// The guards and assertions that mean the same at the start of a new body. Every call reaches them
/// with its arguments unchanged, and they use nothing that the old body computes.
pub fn of<'a>(
    outline: &Outline<'a>,
    function: &Function<'a>,
    parts: &Parts<'_, 'a>,
) -> Vec<Span<'a>> {
    const OBSTACLES: [&str; 6] = ["return", "goto", "enum", "typedef", "using", "extern"];
    let code = inside(function.body);
    let (texts, guards) = (
        Vec::from_iter(code.iter().map(|it| it.text)),
        body::guards(code),
    );
    let variables = body::locals(outline, function)
        .into_iter()
        .chain(parts.variables());
    let helpers = parts.functions().into_iter().map(|it| it.name.text);
    let computed = Vec::from_iter(variables.map(|it| it.name.text).chain(helpers));
    let check = |start: usize| {
        let end = match texts[start] {
            "if" => {
                guards
                    .iter()
                    .find(|it| it.condition.start == start + 1)?
                    .action
                    .end
            }
            "(" => closing(code, start) + 2,
            _ => return None,
        };
        let (check, so_far) = (code.get(start..end)?, &texts[..end]);
        let is_assertion =
            || so_far.ends_with(&[";"]) && FAILED_ASSERTS.iter().any(|it| has(check, it));
        let mut parameters = function.parameters.iter().filter_map(|it| it.name);
        let is_movable = texts.get(end) != Some(&"else")
            && !OBSTACLES.iter().any(|it| so_far.contains(it))
            && !computed.iter().any(|it| has(check, it))
            && !parameters.any(|it| flow::changes(so_far, it));
        (is_movable && (texts[start] == "if" || is_assertion())).then_some(check)
    };
    let starts = outer_indices(code).filter(|&at| at == 0 || [";", "}"].contains(&texts[at - 1]));
    starts.filter_map(check).collect()
}
