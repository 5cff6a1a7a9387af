//! Looks for signs that someone has edited a copy. Only `--check` can show that nobody has.

use super::copy::{self, contains, visible};
use super::outline::{Function, Outline, Variable};
use super::tokens::{Token, has, has_run};
use crate::family::Family;
use crate::source::signs;

/// How a copy seems to differ from the original. The first function draws, and the others help it.
pub fn find(outline: &Outline, family: &'static Family, functions: &[&Function]) -> Option<String> {
    let edit = match family.name {
        "lcgrand" => in_lcgrand(outline, functions),
        "mrand" => in_mrand(outline, functions),
        _ => None,
    };
    edit.map(String::from).or_else(|| {
        let name = shared_variable(outline, functions)?;
        Some(format!("it uses the variable {name}, and simrng does not"))
    })
}

fn in_lcgrand(outline: &Outline, functions: &[&Function]) -> Option<&'static str> {
    let numbers = copy::numbers(outline, functions);
    let seeds = copy::seeds(&copy::tables(outline, functions));
    let has_stream_0 = !has_run(functions[0].body, &["-", "1", "]"]);
    let seeds = seeds.get(usize::from(has_stream_0)..).unwrap_or_default();
    let edit = signs::suspected_edit(&numbers, seeds);
    // Parentheses and casts vary from copy to copy.
    let result = functions[0]
        .body
        .rsplit(|token| token.text == "return")
        .next()?;
    let noise = ["(", ")", "<", ";", "}", "float", "double", "static_cast"];
    let result = Vec::from_iter(result.iter().filter(|it| !noise.contains(&it.text)));
    let texts = Vec::from_iter(result.iter().map(|it| it.text).skip_while(|&it| it == ">"));
    let is_scaled = matches!(&texts[..], [seed @ .., ">", ">", "7", "|", "1" | "1L", "/", _]
            if matches!(seed, [_] | [_, "[", _, "]"]));
    edit.or((!is_scaled).then_some("it does not end with (zi >> 7 | 1) / 16777216.0"))
}

fn in_mrand(outline: &Outline, functions: &[&Function]) -> Option<&'static str> {
    let numbers = copy::numbers(outline, functions);
    let seeds = copy::seeds(&copy::tables(outline, functions));
    let has = |number: u32| numbers.contains(&number.into());
    let first_seeds = signs::MRAND_SEEDS.map(f64::from);
    if !signs::MRAND_MULTIPLIERS.into_iter().all(has) {
        Some("its multipliers are not those of MRG32k3a")
    } else {
        (seeds.get(6..9).is_some_and(|it| it != first_seeds))
            .then_some("its table of default seeds is not the textbook's")
    }
}

/// A counter or a switch that the draw shares with the rest of the program.
fn shared_variable<'a>(outline: &Outline<'a>, functions: &[&Function]) -> Option<&'a str> {
    let is_plain = |it: &&Variable| {
        let mut values = it.rest.iter().filter_map(Token::number);
        let is_other = ["const", "typedef", "using", "*"]
            .iter()
            .any(|word| has(it.head, word));
        let is_near =
            it.scope.class.is_none() && it.scope.namespace == functions[0].scope.namespace;
        is_near && !is_other && !has(it.rest, "[") && values.all(|it| it <= 1.0)
    };
    let uses = |function: &Function, name: &str| {
        has(function.body, name) && !visible(outline, function, name).is_empty()
    };
    let others = || {
        outline
            .functions
            .iter()
            .filter(|it| !contains(functions, it))
    };
    let is_shared = |it: &&Variable| {
        uses(functions[0], it.name.text)
            && (!has(it.head, "static") || others().any(|other| uses(other, it.name.text)))
    };
    let variable = outline.variables.iter().filter(is_plain).find(is_shared)?;
    Some(variable.name.text)
}
