//! Turns a program's output into lines of plain text.

use std::borrow::Cow;
use std::sync::LazyLock;

use encoding_rs::{Encoding, WINDOWS_1252};
use regex::Regex;

/// The text in UTF-8, UTF-16 or Latin-1, with `\n` for every kind of line end, and without
/// colours, carriage control and the library's own messages. Binary data gives `None`.
pub fn plain_text(bytes: &[u8]) -> Option<String> {
    static UNWANTED: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r"\x1b\[[0-9;?]*[A-Za-z]|(?m:^simrng: .*\n)|[\x00-\x08\x0b-\x1f]";
        Regex::new(pattern).expect("the pattern is valid")
    });
    let mut text = match (Encoding::for_bom(bytes), std::str::from_utf8(bytes)) {
        (Some((encoding, _)), _) => encoding.decode(bytes).0,
        _ if is_binary(&bytes[..bytes.len().min(4096)]) => return None,
        (None, Ok(text)) => Cow::Borrowed(text),
        (None, Err(_)) => WINDOWS_1252.decode(bytes).0,
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Building the pattern takes longer than reading most reports.
    let is_odd = |byte: u8| byte < b' ' && byte != b'\n' && byte != b'\t';
    let text = match text.bytes().any(is_odd) || text.contains("simrng: ") {
        true => UNWANTED.replace_all(&text, "").into_owned(),
        false => text.into_owned(),
    };
    Some(without_carriage_control(&text).unwrap_or(text))
}

fn is_binary(bytes: &[u8]) -> bool {
    let is_control = |byte: &&u8| matches!(byte, 0..=6 | 14..=25 | 28..=31);
    // A name that was never filled in is printed as NULs.
    let is_padded_text = bytes.contains(&b'\n')
        && (bytes.iter()).all(|byte| matches!(byte, 0 | b'\t' | b'\n' | b'\r' | b' '..=b'~'));
    bytes.iter().filter(is_control).count() * 20 > bytes.len() && !is_padded_text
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
            b"D\xe9lai 1\r\n",
            &utf16,
        ] {
            assert_eq!(plain_text(bytes).as_deref(), Some("Délai 1\n"));
        }
        assert_eq!(plain_text(b"Al\0\0\0\0 1\n").as_deref(), Some("Al 1\n"));
        assert_eq!(plain_text(&1.5f64.to_le_bytes()), None);
    }
}
