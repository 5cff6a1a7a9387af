//! A line's *shape* is the text around its cells.

use super::cells;

/// A line with more numbers than this is a trace.
const WIDEST_ROW: usize = 200;

/// So is a line with more bytes than this.
pub const LONGEST_LINE: usize = 10_000;

/// Stands for a cell in a shape.
pub const CELL: char = '\0';

/// Puts the line's shape in `key`, and says whether the line is narrow enough to be kept.
pub fn write_shape(line: &str, key: &mut String) -> bool {
    key.clear();
    if line.len() > LONGEST_LINE {
        key.push('\n');
        return false;
    }
    let mut at = 0;
    for (count, cell) in cells::cells(line).enumerate() {
        if count == WIDEST_ROW {
            return false;
        }
        match (&line[at..cell.span.start], cell.currency(line)) {
            ("*", _) if at > 0 => key.push('*'),
            (piece, "") => write_piece(piece, key),
            (piece, currency) => write_piece(&[piece, currency].concat(), key),
        }
        key.push(CELL);
        at = cell.span.end;
    }
    write_piece(&line[at..], key);
    true
}

/// Writes text without what may change with the numbers beside it: spacing, the length of a row
/// of dots, a star that marks a row, and the s of a plural.
fn write_piece(piece: &str, key: &mut String) {
    let start = key.len();
    let (mut letters, mut is_after_word) = (0, false);
    for c in piece.chars().chain([' ']) {
        if c.is_alphabetic() {
            if letters == 0 && is_after_word {
                key.push(' ');
            }
            key.push(c);
            (letters, is_after_word) = (letters + 1, true);
            continue;
        }
        if letters > 3 && key.ends_with(['s', 'S']) {
            key.pop();
        }
        letters = 0;
        let is_repeat = key[start..].ends_with(c) && !",;|(".contains(c);
        if !c.is_whitespace() && c != '*' && !is_repeat {
            key.push(c);
            is_after_word = false;
        }
    }
}

/// Whether many lines have names such as `3fa9c2`, each of which would give its line a shape of its own.
pub fn has_many_names(text: &str) -> bool {
    const MANY: usize = 100;
    let is_name = |word: &&[u8]| {
        let Some(first) = word.iter().position(u8::is_ascii_digit) else {
            return false;
        };
        let last = word.iter().rposition(u8::is_ascii_digit).unwrap_or(first);
        (word[first..last].iter()).any(|byte| !byte.is_ascii_digit() && !b"eEDx".contains(byte))
    };
    let words = text.as_bytes().split(|byte| !byte.is_ascii_alphanumeric());
    words.filter(is_name).nth(MANY).is_some()
}

/// The line with 0 for each word that may be such a name.
pub fn without_names(line: &str) -> String {
    let mut out = String::new();
    let is_end = |c: char| !c.is_ascii_alphanumeric();
    for piece in line.split_inclusive(is_end) {
        let word = piece.trim_end_matches(is_end);
        let is_name = word.contains(|c: char| c.is_ascii_digit())
            || word.len() >= 4 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
        out.extend([if is_name { "0" } else { word }, &piece[word.len()..]]);
    }
    out
}
