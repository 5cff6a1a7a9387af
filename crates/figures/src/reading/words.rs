//! Small questions about the words of a report.

pub fn has_letters(text: &str) -> bool {
    text.chars().any(char::is_alphabetic)
}

/// Whether the line is empty, or only a rule such as `-----`.
pub fn is_blank(line: &str) -> bool {
    !line.chars().any(char::is_alphanumeric)
}

/// The column at which a terminal would show what follows `text`.
pub fn width(text: &str) -> usize {
    let advance = |column, c| {
        if c == '\t' {
            column / 8 * 8 + 8
        } else {
            column + 1
        }
    };
    text.chars().fold(0, advance)
}

/// The text with single spaces, and without the punctuation that sets a label off from its number.
pub fn tidy(text: &str) -> String {
    let is_trim = |c: char| c.is_whitespace() || "=:,;|.*-_>#\"'{~$│║".contains(c);
    // These may start a label, as in "> 5" or "#2".
    let text =
        text.trim_start_matches(|c| is_trim(c) && !"-#>".contains(c) || c == ')' || c == ']');
    let text = match ["--", "- ", "->", "##", ">>"]
        .iter()
        .any(|mark| text.starts_with(mark))
    {
        true => text.trim_start_matches(is_trim),
        false => text,
    };
    let text = text.trim_end_matches(|c| is_trim(c) || c == '(' || c == '[');
    let text = text
        .strip_prefix('(')
        .filter(|rest| !rest.contains(')'))
        .unwrap_or(text);
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The line as a message shows it.
pub fn quoted(line: &str) -> String {
    const LONGEST: usize = 70;
    let mut line = line.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = line.char_indices().nth(LONGEST) {
        line.replace_range(end.., "…");
    }
    format!("\"{line}\"")
}

/// Whether `word`, or its singular, is one of the lower-case `words`.
pub fn is_one_of(word: &str, words: &str) -> bool {
    let word = word.to_lowercase();
    let is_it = |known| word == known || word.strip_suffix('s') == Some(known);
    words.split_whitespace().any(is_it)
}

/// The length of a unit of time.
pub fn seconds_in(word: &str) -> Option<f64> {
    const UNITS: [(&str, f64); 10] = [
        ("ns", 1e-9),
        ("us µs microsecond", 1e-6),
        ("ms millisecond", 1e-3),
        ("s sec second", 1.0),
        ("m min minute", 60.0),
        ("h hr hour", 3600.0),
        ("d day", 86_400.0),
        ("week", 604_800.0),
        ("month", 2_629_800.0),
        ("year", 31_557_600.0),
    ];
    UNITS.iter().find(|it| is_one_of(word, it.0)).map(|it| it.1)
}

/// Whether `text` starts with a unit, such as "minutes" or "%".
pub fn starts_with_unit(text: &str) -> bool {
    const OTHER_UNITS: &str =
        "k b kb mb gb byte bit kbit mbit gbit bps kbps mbps gbps km cm mm g kg percent dollar";
    let text = text.trim_start();
    let word = text.split(|c: char| !c.is_alphabetic()).next();
    let word = word.unwrap_or_default();
    text.starts_with('%') || seconds_in(word).is_some() || is_one_of(word, OTHER_UNITS)
}
