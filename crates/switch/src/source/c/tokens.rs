//! Splits C or C++ into tokens. The text may have been preprocessed or not.

use std::collections::BTreeSet;

use crate::source::text::Place;

/// A word, a number, a string, an operator or a bracket.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub place: Place<'a>,
}

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        self.text
            .starts_with(|first: char| first.is_alphabetic() || first == '_')
    }

    pub fn end(&self) -> usize {
        self.offset + self.text.len()
    }

    pub fn number(&self) -> Option<f64> {
        if !self
            .text
            .starts_with(|first: char| first.is_ascii_digit() || first == '.')
        {
            return None;
        }
        let text = self.text.to_ascii_lowercase().replace('\'', "");
        let text = text.trim_end_matches(['u', 'l']);
        match text.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok().map(|n| n as f64),
            None => text.trim_end_matches('f').parse().ok(),
        }
    }
}

/// Whether `word` is among `tokens`.
pub fn has(tokens: &[Token], word: &str) -> bool {
    tokens.iter().any(|token| token.text == word)
}

/// Whether `words` stand next to each other somewhere in `tokens`.
pub fn has_run(tokens: &[Token], words: &[&str]) -> bool {
    (tokens.windows(words.len())).any(|run| run.iter().map(|token| &token.text).eq(words))
}

/// The numbers among `tokens`.
pub fn numbers(tokens: &[Token]) -> Vec<f64> {
    tokens.iter().filter_map(Token::number).collect()
}

/// The indices of the tokens that are not inside brackets.
pub fn outer_indices(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let within = |index: usize| (index < tokens.len()).then_some(index);
    std::iter::successors(within(0), move |&index| within(closing(tokens, index) + 1))
}

/// The index of the `>` that ends the list of a template, whose word stands at `start`.
pub fn closing_angle(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0;
    let found = outer_indices(&tokens[start..]).skip(1).find(|index| {
        match tokens[start + index].text {
            "<" => depth += 1,
            ">" => depth -= 1,
            ">>" => depth -= 2,
            ";" | "{" => depth = 0,
            _ => {}
        }
        depth <= 0
    });
    start + found.unwrap_or(0)
}

/// The index of the bracket that closes the one at `open`, or of the last token if none does.
pub fn closing(tokens: &[Token], open: usize) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(open) {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        if depth <= 0 {
            return index;
        }
    }
    tokens.len() - 1
}

/// Splits `tokens` at each `separator` that is not inside brackets.
pub fn split<'t, 'a>(tokens: &'t [Token<'a>], separator: &str) -> Vec<&'t [Token<'a>]> {
    let (mut parts, mut start, mut index) = (Vec::new(), 0, 0);
    while index < tokens.len() {
        if tokens[index].text == separator {
            parts.push(&tokens[start..index]);
            start = index + 1;
        }
        index = closing(tokens, index) + 1;
    }
    parts.push(&tokens[start..]);
    parts.retain(|part| !part.is_empty());
    parts
}

#[derive(Default)]
pub struct Tokens<'a> {
    pub code: Vec<Token<'a>>,
    /// The lines that start with `#`, without that character.
    pub directives: Vec<&'a str>,
    /// The files that the preprocessor marked as the system's.
    pub system_files: BTreeSet<&'a str>,
}

pub fn tokenize<'a>(text: &'a str, file: &'a str) -> Tokens<'a> {
    let mut tokens = Tokens::default();
    let mut place = Place { file, line: 1 };
    let mut offset = 0;
    while let Some(&first) = text.as_bytes().get(offset) {
        let rest = &text[offset..];
        let (length, is_token) = match (first, rest.as_bytes().get(1)) {
            (b'/', Some(b'*')) => (rest[2..].find("*/").map_or(rest.len(), |at| at + 4), false),
            (b'/', Some(b'/')) => (line_length(rest), false),
            (b'#', _) => (directive_length(rest), false),
            (..=b' ', _) => (1, false),
            (b'"' | b'\'', _) => (quoted_length(rest), true),
            (b'0'..=b'9', _) | (b'.', Some(b'0'..=b'9')) => (number_length(rest), true),
            _ => (word_length(rest).max(operator_length(rest)), true),
        };
        let text = &rest[..length];
        if is_token {
            tokens.code.push(Token {
                text,
                offset,
                place,
            });
        }
        let lines = text.bytes().filter(|&byte| byte == b'\n').count();
        place.line = place.line.saturating_add(lines as u32);
        if first == b'#' {
            match Place::of_marker(text) {
                // The end of the marker's own line is still to be counted.
                Some(next) => {
                    (place.file, place.line) = (next.file, next.line.saturating_sub(1));
                    tokens
                        .system_files
                        .extend(text.contains("\" 1 3").then_some(next.file));
                }
                None => tokens.directives.push(text[1..].trim()),
            }
        }
        offset += length;
    }
    tokens
}

fn operator_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => 3,
        [b'-', b'>', ..] => 2,
        [first, b'=', ..] if b"+-*/%&|^<>=!".contains(first) => 2,
        [first, second, ..] if first == second && b"+-&|<>:".contains(first) => 2,
        _ => 1,
    }
}

/// A backslash at the end of a line continues it.
fn line_length(text: &str) -> usize {
    let mut ends = text.match_indices('\n').map(|(at, _)| at);
    ends.find(|&at| !text[..at].trim_end_matches('\r').ends_with('\\'))
        .unwrap_or(text.len())
}

/// A comment that starts in a directive may go on for more lines, so it is left out.
fn directive_length(text: &str) -> usize {
    let line = &text[..line_length(text)];
    let comment = line.rfind("/*");
    comment
        .filter(|&at| !line[at..].contains("*/") && !line[at..].contains('"'))
        .unwrap_or(line.len())
}

fn quoted_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut is_escaped = false;
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            // Text that `#if 0` hides may have a lone apostrophe.
            b'\n' => return at,
            _ if byte == bytes[0] => return at + 1,
            _ => {}
        }
    }
    bytes.len()
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let goes_on = |at: usize| match bytes[at] {
        b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E' | b'p' | b'P'),
        b'\'' => bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric),
        byte => byte == b'.' || byte.is_ascii_alphanumeric(),
    };
    (1..bytes.len())
        .find(|&at| !goes_on(at))
        .unwrap_or(bytes.len())
}

/// The length of a word, or of a C++ raw string such as `R"x(text)x"`.
fn word_length(text: &str) -> usize {
    let is_letter = |byte: u8| byte.is_ascii_alphanumeric() || b"_$".contains(&byte) || byte > 127;
    let length = text.bytes().take_while(|&byte| is_letter(byte)).count();
    let (word, rest) = text.split_at(length);
    if matches!(word, "R" | "LR" | "uR" | "UR" | "u8R")
        && let Some((tag, _)) = rest.strip_prefix('"').and_then(|rest| rest.split_once('('))
        && let Some(at) = rest.find(&format!("){tag}\""))
    {
        return length + at + tag.len() + 2;
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_strings_and_directives_hide_their_braces() {
        let text = "a /* { */ \"\\\"{\" '{' // {\\\n{\n#define B { /* {\n{ */ R\"x()\"{)x\" 1'0e+1";
        let tokens = tokenize(text, "f").code;
        let texts = Vec::from_iter(tokens.iter().map(|token| token.text));
        assert_eq!(texts, ["a", "\"\\\"{\"", "'{'", "R\"x()\"{)x\"", "1'0e+1"]);
        assert_eq!(tokens[4].number(), Some(100.0));
        assert_eq!(tokens[4].place.to_string(), "f:4");
    }

    #[test]
    fn line_markers_give_places() {
        let tokens = tokenize("# 7 \"./a b.h\" 1\n\nx", "f").code;
        assert_eq!(tokens[0].place.to_string(), "a b.h:8");
    }
}
