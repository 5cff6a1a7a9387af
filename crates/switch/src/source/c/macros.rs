//! The macros that preprocessed text still needs.
//!
//! clang's preprocessor leaves `#pragma pack(PACK)` as it is, and its compiler then looks for `PACK`.

use std::collections::BTreeSet;

use crate::source::text::words;

/// Whether preprocessed text has a pragma whose words may be macros. The system's headers have only
/// those that start with these words.
pub fn may_be_needed(text: &str) -> bool {
    const LITERAL: [&str; 5] = [
        "GCC diagnostic",
        "GCC visibility",
        "GCC system_header",
        "clang diagnostic",
        "once",
    ];
    let mut pragmas = text
        .lines()
        .filter_map(|it| it.trim_start().strip_prefix("#pragma "));
    pragmas.any(|pragma| !LITERAL.iter().any(|it| pragma.starts_with(it)))
}

/// Takes the text of `-E -dD`, and blanks each `#define` that no pragma depends on.
pub fn keep_only_for_pragmas(text: &str) -> String {
    let lines_of = |start| {
        text.lines()
            .filter_map(move |it| it.trim_start().strip_prefix(start))
    };
    let mut needed = BTreeSet::from_iter(lines_of("#pragma").flat_map(words));
    let is_needed = |needed: &BTreeSet<&str>, definition| {
        words(definition)
            .next()
            .is_some_and(|it| needed.contains(it))
    };
    loop {
        let count = needed.len();
        let definitions = Vec::from_iter(lines_of("#define ").filter(|it| is_needed(&needed, it)));
        needed.extend(definitions.into_iter().flat_map(words));
        if needed.len() == count {
            break;
        }
    }
    let mut is_in_raw_string = false;
    let kept = text.split_inclusive('\n').map(|line| {
        let is_dropped = !is_in_raw_string
            && line
                .strip_prefix("#define ")
                .is_some_and(|it| !is_needed(&needed, it));
        if !is_dropped {
            is_in_raw_string = ends_in_raw_string(line, is_in_raw_string);
        }
        if is_dropped { "\n" } else { line }
    });
    kept.collect()
}

/// A raw string, such as a shader's source, may have lines that look like directives.
fn ends_in_raw_string(line: &str, starts_in_one: bool) -> bool {
    let is_tag = |it: char| it.is_alphanumeric() || it == '_';
    let opening = line
        .rmatch_indices("R\"")
        .find(|it| line[it.0 + 2..].trim_start_matches(is_tag).starts_with('('));
    let rest = &line[opening.map_or(0, |it| it.0 + 2)..];
    let closes = rest
        .split(')')
        .skip(1)
        .any(|it| it.trim_start_matches(is_tag).starts_with('"'));
    (starts_in_one || opening.is_some()) && !closes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_pragma_names_stays_defined() {
        let text = "#define A B\n#define B 1\n#define C 2\n#pragma pack(A)\ns = R\"(\n#define D\n)\";\n#define E\n";
        let kept = "#define A B\n#define B 1\n\n#pragma pack(A)\ns = R\"(\n#define D\n)\";\n\n";
        assert_eq!(keep_only_for_pragmas(text), kept);
    }
}
