//! Turns a program's output into the lines that its user would see.

use std::sync::LazyLock;

use regex::{Captures, Regex};

/// The text as a terminal or a printer shows it, without the library's own messages. Binary data
/// gives `None`.
pub fn plain_text(bytes: &[u8]) -> Option<String> {
    let mut text = text::decode(bytes)?;
    if text.contains('\r') {
        // Old Macintosh files end their lines with a return alone.
        text = text.replace(if text.contains('\n') { "\r\n" } else { "\r" }, "\n");
    }
    if (text.bytes()).any(|byte| byte < b' ' && byte != b'\n' && byte != b'\t') {
        text = on_a_terminal(&text);
    }
    if text.contains("simrng: ") {
        let lines = text.split_inclusive('\n');
        text = lines.filter(|it| !it.starts_with("simrng: ")).collect();
    }
    if text.contains('&') {
        text = without_repeat_counts(&text);
    }
    Some(without_carriage_control(&text).unwrap_or(text))
}

/// Obeys returns, backspaces and escapes. Text that is written over a line ends it, since what is
/// left of a longer line could run into a number.
fn on_a_terminal(text: &str) -> String {
    let (mut lines, mut row, mut cursor) = (vec![String::new()], 0, 0);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let line = &mut lines[row];
        match c {
            '\n' => {
                (row, cursor) = (row + 1, 0);
                lines.resize(lines.len().max(row + 1), String::new());
            }
            '\r' => cursor = 0,
            '\x08' => cursor -= line[..cursor].chars().next_back().map_or(0, char::len_utf8),
            '\x1b' if chars.next_if_eq(&'[').is_some() => {
                let digits = std::iter::from_fn(|| chars.next_if(|c| (' '..='?').contains(c)));
                let count = String::from_iter(digits).parse().unwrap_or(0);
                match chars.next_if(|&c| c != '\n') {
                    Some('A' | 'F') => (row, cursor) = (row.saturating_sub(count.max(1)), 0),
                    Some('G') if count <= 1 => cursor = 0,
                    Some('C' | 'G') => {
                        line.push(' ');
                        cursor = line.len();
                    }
                    Some('K') => {
                        cursor = if count == 0 { cursor } else { 0 };
                        line.truncate(cursor);
                    }
                    _ => {}
                }
            }
            // A window's title, or a link.
            '\x1b' if chars.next_if_eq(&']').is_some() => {
                while chars.next_if(|&c| c >= ' ').is_some() {}
            }
            '\x1b' => {
                while chars.next_if(|c| (' '..='/').contains(c)).is_some() {}
                chars.next_if(|&c| c >= ' ');
            }
            _ if c < ' ' && c != '\t' => {}
            _ => {
                line.truncate(cursor);
                line.push(c);
                cursor = line.len();
            }
        }
    }
    lines.join("\n")
}

/// A Fortran namelist writes two equal values as `2*0.5`, which also moves the breaks in a long
/// array. So each array is written out on one line.
fn without_repeat_counts(text: &str) -> String {
    /// A row this long is a trace in any case.
    const MOST_REPEATS: usize = 201;
    static REPEAT: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"([0-9]+)\*([^ ,/*]+)").expect("the pattern is valid"));
    let expand = |found: &Captures| {
        let count = found[1].parse().unwrap_or(usize::MAX);
        vec![&found[2]; count.min(MOST_REPEATS)].join(", ")
    };
    let (mut out, mut is_inside) = (String::new(), false);
    for line in text.split_inclusive('\n') {
        let name = line.trim().strip_prefix('&');
        if is_inside && !line.contains('=') && line.contains(|c: char| c.is_ascii_digit()) {
            out.pop();
        }
        is_inside |= name.is_some_and(|it| it.starts_with(char::is_alphabetic));
        match is_inside {
            true => out += &REPEAT.replace_all(&line.replace(',', ", "), expand),
            false => out += line,
        }
        is_inside &=
            !line.trim().ends_with('/') && !name.is_some_and(|it| it.eq_ignore_ascii_case("end"));
    }
    out
}

/// Old Fortran starts each line with an order to the printer: a space for the next line, 0 for a blank
/// line first, 1 for a new page, and + to print over the last line.
fn without_carriage_control(text: &str) -> Option<String> {
    let lines = || text.lines().filter(|line| !line.is_empty());
    if !lines().all(|line| line.starts_with([' ', '0', '1', '+'])) {
        return None;
    }
    let has_words = |line: &str, order: char, gap: &str| {
        let rest = line.strip_prefix(order).and_then(|it| it.strip_prefix(gap));
        let rest = rest.map(|it| if gap.is_empty() { it } else { it.trim_start() });
        rest.is_some_and(|it| it.bytes().take_while(u8::is_ascii_alphabetic).count() > 2)
    };
    // The rows of a table may start with 0 and 1 too, but only once each, and below their headings.
    let is_proved = lines().any(|line| has_words(line, '0', "") || has_words(line, '1', ""))
        || lines()
            .next()
            .is_some_and(|line| has_words(line, '1', "  "))
        || lines().filter(|line| has_words(line, '0', "  ")).count() > 1;
    let obey = |line: &str| match line.split_at_checked(1) {
        Some(("0" | "1", rest)) => format!("\n {rest}\n"),
        Some((_, rest)) => format!(" {rest}\n"),
        None => "\n".to_owned(),
    };
    is_proved.then(|| text.lines().map(obey).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16: Vec<_> = "\u{feff}Délai 1\r\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in [
            "Délai 1\n".as_bytes(),
            "\u{feff}Délai 1\r".as_bytes(),
            "simrng: replication 3 is on\n\x1b[1mDélai\x1b[0m 1\n".as_bytes(),
            "\x1b]0;Run 7\x07\x1b[1mDélai\x1b(B\x1b[m 1\n".as_bytes(),
            "At 10% of the run\rAt 99% of the run\rDélai 27\x08\x081\r\r\n".as_bytes(),
            "Délai 5\n\x1b[1A\x1b[2KDélai 1\n".as_bytes(),
            b"D\xe9lai 1\r\n",
            &utf16,
        ] {
            assert_eq!(plain_text(bytes).as_deref(), Some("Délai 1\n"));
        }
        assert_eq!(plain_text(b"Al\0\0\0\0 1\n").as_deref(), Some("Al 1\n"));
        assert_eq!(plain_text(&1.5f64.to_le_bytes()), None);
    }
}
