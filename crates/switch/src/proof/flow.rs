//! Where values decide a path, and where they outlive a call. It reads the tokens of C and Fortran.

use std::ops::Range;

/// The expressions that decide between two paths or two values. Inner ones come first.
pub fn conditions(tokens: &[&str]) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    for (at, &token) in tokens.iter().enumerate() {
        match (token, binding(token)) {
            ("if" | "while", _) => spans.push(at + 2..after(tokens, at + 1) - 1),
            ("?", _) => spans.push(operand_start(tokens, at, OR)..at),
            ("!", _) => spans.push(at + 1..primary_end(tokens, at + 1)),
            (_, Some(level @ (OR | AND))) => spans.extend([
                operand_start(tokens, at, level)..at,
                at + 1..operand_end(tokens, at, level),
            ]),
            (_, Some(level @ (EQUALITY | ORDER))) => {
                spans.push(operand_start(tokens, at, level)..operand_end(tokens, at, level));
            }
            _ => {}
        }
    }
    spans.retain(|span| !span.is_empty() && span.end <= tokens.len());
    spans.sort_by_key(|span| (span.len(), span.start));
    spans.dedup();
    spans
}

/// What some functions do with a variable that lasts from one call to the next.
#[derive(Debug, PartialEq)]
pub enum Use {
    /// Each gives it a value before it reads it.
    Temporary,
    /// None is seen to change it. The trial makes sure of that.
    Constant,
    /// It carries a value from one call to the next.
    State,
}

/// Whether the code may give the variable a value.
pub fn changes(tokens: &[&str], name: &str) -> bool {
    let mut uses = (0..tokens.len()).filter(|&at| tokens[at] == name);
    uses.any(|at| {
        let before = tokens[at.saturating_sub(1)];
        let next = tokens.get(primary_end(tokens, at));
        let next = next.copied().unwrap_or_default();
        let is_address = before == "&" && at > 1 && ["(", ",", "="].contains(&tokens[at - 2]);
        let is_stepped = |it| ["++", "--"].contains(&it);
        is_assignment(next) || is_stepped(next) || is_stepped(before) || is_address
    })
}

pub fn use_of(name: &str, bodies: &[Vec<&str>]) -> Use {
    let (mut is_written, mut is_read_first) = (false, false);
    for tokens in bodies {
        is_written |= changes(tokens, name);
        if let Some(first) = tokens.iter().position(|&it| it == name) {
            let end = primary_end(tokens, first);
            let value = || &tokens[end..operand_end(tokens, end, 0)];
            is_read_first |= tokens.get(end) != Some(&"=") || value().contains(&name);
        }
    }
    match (is_read_first, is_written) {
        (false, _) => Use::Temporary,
        (true, false) => Use::Constant,
        (true, true) => Use::State,
    }
}

/// Whether a condition may wait for one value.
pub fn has_equality(tokens: &[&str]) -> bool {
    tokens.iter().any(|it| binding(it) == Some(EQUALITY))
}

const OR: u8 = 2;
const AND: u8 = 3;
const EQUALITY: u8 = 7;
const ORDER: u8 = 8;

/// How tightly an operator binds, if it is no tighter than a comparison.
fn binding(token: &str) -> Option<u8> {
    Some(match token {
        "," | ";" | "{" | "}" | "return" | "else" | "do" => 0,
        _ if is_assignment(token) => 0,
        "?" | ":" | ".eqv." | ".neqv." => 1,
        "||" | ".or." => OR,
        "&&" | ".and." => AND,
        "|" | ".not." => 4,
        "^" => 5,
        "&" => 6,
        "==" | "!=" | ".eq." | ".ne." => EQUALITY,
        "<" | ">" | "<=" | ">=" | ".lt." | ".gt." | ".le." | ".ge." => ORDER,
        _ => return None,
    })
}

fn is_assignment(token: &str) -> bool {
    token.ends_with('=') && !["==", "!=", "<=", ">="].contains(&token)
}

fn depth_change(token: &str) -> i32 {
    i32::from(["(", "["].contains(&token)) - i32::from([")", "]"].contains(&token))
}

/// The index after the token at `at`, or after the brackets that it opens.
fn after(tokens: &[&str], at: usize) -> usize {
    let mut depth = 0;
    let last = (at..tokens.len()).find(|&it| {
        depth += depth_change(tokens[it]);
        depth <= 0
    });
    last.map_or(tokens.len().max(at), |it| it + 1)
}

/// The end of a name or a bracket, with its indices, arguments and fields.
fn primary_end(tokens: &[&str], start: usize) -> usize {
    let is_primary =
        |it: &&str| it.starts_with(|it: char| it.is_alphanumeric() || "_(".contains(it));
    if !tokens.get(start).is_some_and(is_primary) {
        return start;
    }
    let mut end = after(tokens, start);
    loop {
        end = match tokens.get(end).copied() {
            Some("(" | "[") => after(tokens, end),
            Some("." | "->" | "::") => (end + 2).min(tokens.len()),
            _ => return end,
        }
    }
}

fn operand_start(tokens: &[&str], operator: usize, level: u8) -> usize {
    let (mut start, mut depth) = (operator, 0);
    for at in (0..operator).rev() {
        depth -= depth_change(tokens[at]);
        let is_header = at > 0 && ["if", "while", "for"].contains(&tokens[at - 1]);
        let is_looser = binding(tokens[at]).is_some_and(|it| it < level);
        if depth < 0 || (depth == 0 && (is_header || is_looser)) {
            break;
        } else if depth == 0 {
            start = at;
        }
    }
    start
}

fn operand_end(tokens: &[&str], operator: usize, level: u8) -> usize {
    let goes_on = |it: &&str| depth_change(it) >= 0 && binding(it).is_none_or(|it| it > level);
    let mut end = operator + 1;
    while tokens.get(end).is_some_and(goes_on) {
        end = after(tokens, end);
    }
    end.min(tokens.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str) -> Vec<&str> {
        text.split(' ').collect()
    }

    #[test]
    fn each_condition_is_found_with_its_whole_operands() {
        for (text, expected) in [
            ("if ( z < 0 ) z += m ;", &["z < 0"][..]),
            (
                "if ( a ) b = c [ 1 ] + 1 > f ( d , e ) ;",
                &["a", "c [ 1 ] + 1 > f ( d , e )"],
            ),
            ("return anti ? 1 - u : u ;", &["anti"]),
            ("z += ! ( z ^ 7 ) + 1 ;", &["( z ^ 7 )"]),
            ("x = a < b == c & 1 ;", &["a < b", "a < b == c"]),
            (
                "while ( a && b .gt. 1 )",
                &["a", "b .gt. 1", "a && b .gt. 1"],
            ),
        ] {
            let tokens = tokens(text);
            let found = conditions(&tokens)
                .into_iter()
                .map(|it| tokens[it].join(" "));
            assert_eq!(Vec::from_iter(found), expected, "{text}");
        }
    }

    #[test]
    fn a_counter_is_told_from_a_constant_and_a_temporary() {
        for (text, expected) in [
            ("n ++ ;", Use::State),
            ("n = n + 1 ;", Use::State),
            ("u = n [ s ] ; n [ s ] = z ;", Use::State),
            ("count ( & n ) ;", Use::State),
            ("z = z * n & n ;", Use::Constant),
            ("n = z ; n += 1 ; z = n ;", Use::Temporary),
        ] {
            assert_eq!(use_of("n", &[tokens(text)]), expected, "{text}");
        }
    }
}
