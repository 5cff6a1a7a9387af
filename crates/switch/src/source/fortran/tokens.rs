//! Splits a Fortran statement into tokens. Names are in capitals, and all other words in small letters.

use super::units::{is_assignment, items, split_bracket, split_type};
use crate::source::text::is_name_character;

/// What stands for `STOP` in a specimen.
pub const STOP: &str = "call simrng_stop()";

pub fn is_name(token: &str) -> bool {
    token.starts_with(|it: char| it.is_ascii_uppercase())
}

/// The tokens of an expression or a list.
pub fn of_expression(text: &str) -> Vec<String> {
    const COMPARISONS: [(&str, &str); 6] = [
        ("==", ".eq."),
        ("/=", ".ne."),
        ("<=", ".le."),
        (">=", ".ge."),
        ("<", ".lt."),
        (">", ".gt."),
    ];
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|it| !is_name_character(it)).unwrap_or(rest.len());
        let (length, token) =
            if let Some((sign, name)) = COMPARISONS.iter().find(|it| rest.starts_with(it.0)) {
                (sign.len(), (*name).to_owned())
            } else if first.is_ascii_uppercase() && !rest[word..].starts_with(['\'', '"']) {
                (word, rest[..word].to_owned())
            } else {
                let length = match first {
                    // Such as Z'7FFF'.
                    'A'..='Z' => rest[word + 1..]
                        .find(['\'', '"'])
                        .map_or(rest.len(), |it| word + it + 2),
                    '.' | '0'..='9' => operator_length(rest).unwrap_or_else(|| number_length(rest)),
                    _ => first.len_utf8(),
                };
                (length, rest[..length].to_ascii_lowercase())
            };
        tokens.push(token);
        rest = &rest[length..];
    }
    tokens
}

/// The length of an operator such as `.AND.`, if the text starts with one.
fn operator_length(text: &str) -> Option<usize> {
    let (word, _) = text.strip_prefix('.')?.split_once('.')?;
    (word.len() > 1 && word.bytes().all(|it| it.is_ascii_uppercase())).then_some(word.len() + 2)
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let goes_on = |at: usize| match bytes[at] {
        b'.' => operator_length(&text[at..]).is_none(),
        b'+' | b'-' => matches!(bytes[at - 1], b'D' | b'E'),
        byte => matches!(byte, b'0'..=b'9' | b'D' | b'E'),
    };
    (1..bytes.len())
        .find(|&at| !goes_on(at))
        .unwrap_or(bytes.len())
}

/// The names in a declaration or a `DATA` statement, with those of its kind and its bounds.
pub fn declared_names(text: &str) -> Vec<String> {
    const KEYWORDS: [&str; 7] = [
        "USE",
        "PARAMETER",
        "DIMENSION",
        "COMMON",
        "SAVE",
        "DATA",
        "EQUIVALENCE",
    ];
    let (kind, list) = split_type(text)
        .or_else(|| {
            KEYWORDS
                .iter()
                .find_map(|it| Some(("", text.strip_prefix(it)?)))
        })
        .unwrap_or_default();
    let kind = kind.split_once('(').map_or("", |it| it.1);
    let tokens = of_expression(kind).into_iter().chain(of_expression(list));
    tokens.filter(|it| is_name(it)).collect()
}

/// The tokens of a statement that only computes, chooses, repeats or stops. Others have none.
pub fn of_action(text: &str) -> Option<Vec<String>> {
    const DEEPEST: usize = 3;
    // A loop or a block may have a name.
    let name = text
        .split_once(':')
        .filter(|it| it.0.chars().all(is_name_character))
        .map_or(0, |it| it.0.len() + 1);
    let (mut tokens, mut rest) = (vec![text[..name].to_ascii_lowercase()], &text[name..]);
    for _ in 0..DEEPEST {
        let (word, bracket) = rest.split_once('(').unwrap_or((rest, ""));
        let (inside, after) = split_bracket(bracket);
        let is_loop = word.starts_with("DO") && word.ends_with("WHILE");
        if !(["IF", "ELSEIF"].contains(&word) || is_loop) || after.starts_with('=') {
            break;
        }
        let (before, keyword) = word.split_at(word.len() - if is_loop { 5 } else { 2 });
        tokens.extend([before, keyword, "("].map(str::to_ascii_lowercase));
        tokens.extend(of_expression(inside).into_iter().chain([")".into()]));
        rest = after;
    }
    let is_label = |it: char| it.is_ascii_digit() || it == ',';
    let (keyword, expression) = match rest.strip_prefix("DO") {
        Some(range) if is_assignment(rest) && items(range).len() > 1 => {
            rest.split_at(rest.len() - range.trim_start_matches(is_label).len())
        }
        _ if is_assignment(rest) => ("", rest),
        _ if ["STOP", "ERRORSTOP", "CALLEXIT", "CALLABORT"]
            .iter()
            .any(|it| rest.starts_with(it)) =>
        {
            (STOP, "")
        }
        _ if ["ENDDO", "ENDIF", "EXIT", "CYCLE"]
            .iter()
            .any(|it| rest.starts_with(it)) =>
        {
            (rest, "")
        }
        _ if rest.starts_with("CALL") => rest.split_at("CALL".len()),
        _ => {
            const PLAIN: [&str; 7] = ["", "THEN", "ELSE", "DO", "CONTINUE", "RETURN", "GOTO"];
            (
                PLAIN
                    .contains(&rest.trim_end_matches(is_label))
                    .then_some(rest)?,
                "",
            )
        }
    };
    tokens.push(keyword.to_ascii_lowercase());
    tokens.extend(of_expression(expression));
    tokens.retain(|it| !it.is_empty());
    Some(tokens)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_are_told_from_names() {
        for (text, expected) in [
            (
                "IF(Z<1.AND.1.E-5.GT.U)Z=Z'7F'",
                "if ( Z .lt. 1 .and. 1.e-5 .gt. U ) Z = z'7f'",
            ),
            ("DO10K=1,2_I8", "do10 K = 1 , 2 _ I8"),
            ("DO10K=1.2", "DO10K = 1.2"),
            ("IF(I)=2", "IF ( I ) = 2"),
            ("DOWHILE(Z>=M)", "do while ( Z .ge. M )"),
        ] {
            assert_eq!(of_action(text).unwrap().join(" "), expected);
        }
        assert_eq!(of_action("IF(Z.EQ.1)READ*,Z"), None);
    }
}
