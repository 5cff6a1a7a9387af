//! Splits Fortran into statements, in fixed or free form, and writes statements back as lines.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::dialect::{Dialect, Form};
use crate::source::text::{self, Place};

pub struct Statement<'a> {
    pub label: String,
    /// As it was written, without its label, comments and continuation marks.
    pub written: String,
    /// In capitals, without blanks, and with nothing inside its strings.
    pub text: String,
    /// Its lines in the text that was split, counted from 0.
    pub lines: Range<usize>,
    pub place: Place<'a>,
}

/// Replaces each `INCLUDE` line with the file that it names, and adds line markers.
pub fn with_includes(source: &str, path: &Path, folders: &[PathBuf], depth: u32) -> String {
    const DEEPEST: u32 = 20;
    let file = text::of_path(path);
    let mut place = Place {
        file: &file,
        line: 1,
    };
    let mut result = place.marker() + "\n";
    for line in source.lines() {
        place.line = place.line.saturating_add(1);
        place = Place::of_marker(line).unwrap_or(place);
        let included = included_name(line)
            .filter(|_| depth < DEEPEST)
            .and_then(|name| {
                let mut paths = folders
                    .iter()
                    .map(|folder| folder.join(text::to_path(name)));
                paths.find_map(|path| Some((text::read(&path)?, path)))
            });
        match included {
            Some((source, path)) => {
                result += &with_includes(&source, &path, folders, depth + 1);
                result += &place.marker();
            }
            None => result += line,
        }
        result.push('\n');
    }
    result
}

fn included_name(line: &str) -> Option<&str> {
    let mut parts = line.split(['\'', '"']);
    (parts.next()?.trim().eq_ignore_ascii_case("include")).then(|| parts.next())?
}

pub fn split(source: &str, dialect: Dialect) -> Vec<Statement<'_>> {
    let form = dialect.form;
    let mut statements: Vec<Statement> = Vec::new();
    let mut next = Place { file: "", line: 1 };
    let mut quote = None;
    let mut goes_on = false;
    for (index, line) in source.lines().enumerate() {
        let place = next;
        next.line = next.line.saturating_add(1);
        next = Place::of_marker(line).unwrap_or(next);
        let line = &*without_sentinel(line, dialect);
        let (code, continues) = match form {
            _ if line.starts_with('#') => continue,
            Form::Fixed(width) => fixed_code(line, width),
            Form::Free => (line.trim_start().strip_prefix('&').unwrap_or(line), goes_on),
        };
        if code.trim().is_empty() || (quote.is_none() && code.trim_start().starts_with('!')) {
            continue;
        }
        let mut is_new = !continues || statements.is_empty();
        quote = quote.filter(|_| continues);
        for character in code.chars() {
            if std::mem::take(&mut is_new) {
                statements.push(Statement {
                    label: match form {
                        Form::Fixed(_) => line
                            .chars()
                            .take(5)
                            .take_while(|&it| it != '\t')
                            .filter(char::is_ascii_digit)
                            .collect(),
                        Form::Free => String::new(),
                    },
                    written: String::new(),
                    text: String::new(),
                    lines: index..index,
                    place,
                });
            }
            let statement = statements.last_mut().expect("one was started");
            statement.lines.end = index + 1;
            match (character, quote) {
                ('!', None) => break,
                (';', None) => is_new = true,
                _ => statement.push(character, &mut quote),
            }
        }
        goes_on = form == Form::Free && statements.last_mut().is_some_and(Statement::pop_ampersand);
    }
    statements.retain(|statement| !statement.text.is_empty());
    statements
}

/// A flag can make code of a line that is marked as a comment.
fn without_sentinel(line: &str, dialect: Dialect) -> Cow<'_, str> {
    let is_fixed = dialect.form != Form::Free;
    let start = if is_fixed {
        0
    } else {
        line.len() - line.trim_start().len()
    };
    let length = match line.as_bytes()[start..] {
        [b'!', b'$', b' ' | b'&' | b'0'..=b'9', ..] if dialect.has_openmp => 2,
        [b'C' | b'c' | b'*', b'$', b' ' | b'0'..=b'9', ..] if dialect.has_openmp && is_fixed => 2,
        [b'D' | b'd', ..] if dialect.has_debug_lines && is_fixed => 1,
        _ => return line.into(),
    };
    (" ".repeat(start + length) + &line[start + length..]).into()
}

/// The code on a line of fixed form, and whether it continues the line before.
fn fixed_code(line: &str, width: usize) -> (&str, bool) {
    let column = |text: &str, count| text.char_indices().nth(count).map_or(text.len(), |it| it.0);
    let (margin, code) = line.split_at(column(line, 6));
    let is_comment = margin.starts_with(['C', 'c', 'D', 'd', '*'])
        || (margin.trim_start().starts_with('!') && !margin.starts_with("     !"));
    let (code, continues) = match margin.find('\t') {
        _ if is_comment => return ("", false),
        // After a tab, a digit marks a continuation.
        Some(tab) => match line[tab + 1..].strip_prefix(|it| matches!(it, '1'..='9')) {
            Some(code) => (code, true),
            None => (&line[tab + 1..], false),
        },
        None => (code, !margin.ends_with([' ', '0'])),
    };
    (&code[..column(code, width.saturating_sub(6))], continues)
}

impl Statement<'_> {
    fn push(&mut self, character: char, quote: &mut Option<char>) {
        let is_label = self.text.is_empty() && character.is_ascii_digit();
        if is_label {
            self.label.push(character);
            return;
        }
        self.written.push(character);
        match (character, *quote) {
            ('\'' | '"', None) => *quote = Some(character),
            (_, Some(open)) if open == character => *quote = None,
            // A constant such as Z'7F' is no string.
            (_, Some(_)) if character.is_ascii_hexdigit() && self.is_in_constant() => {}
            (_, Some(_)) | (..=' ', _) => return,
            _ => {}
        }
        self.text.push(character.to_ascii_uppercase());
    }

    fn is_in_constant(&self) -> bool {
        let before = self.text.rsplit(['\'', '"']).nth(1).unwrap_or_default();
        let rest = before.strip_suffix(['Z', 'B', 'O']);
        rest.is_some_and(|it| !it.ends_with(text::is_name_character))
    }

    fn pop_ampersand(&mut self) -> bool {
        let Some(rest) = self.written.trim_end().strip_suffix('&') else {
            return false;
        };
        self.written.truncate(rest.len());
        self.text.truncate(self.text.trim_end_matches('&').len());
        true
    }
}

/// A statement as lines of source.
pub fn lines(statement: &str, form: Form) -> String {
    const WIDTH: usize = 66;
    let characters = Vec::from_iter(statement.trim().chars());
    let parts = Vec::from_iter(characters.chunks(WIDTH).map(String::from_iter));
    match form {
        Form::Fixed(_) => format!("      {}\n", parts.join("\n     &")),
        Form::Free => format!("{}\n", parts.join("&\n&")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(source: &str, form: Form) -> Vec<String> {
        split(
            source,
            Dialect {
                form,
                ..Dialect::default()
            },
        )
        .into_iter()
        .map(|it| it.text)
        .collect()
    }

    #[test]
    fn fixed_form_drops_comments_labels_and_sequence_numbers() {
        let source = format!(
            "C it's\n   10 x = 'a!b' // ! c\n* d\n     & y\n\tz =\n\t1 2\n{:72}MM1 0040",
            "      end"
        );
        assert_eq!(texts(&source, Form::Fixed(72)), ["X=''//Y", "Z=2", "END"]);
    }

    #[test]
    fn free_form_joins_and_splits_lines() {
        let source = "a = 1 + & ! c\n! d\n  & 2; b = 'x&\n&y'\n10 end";
        assert_eq!(texts(source, Form::Free), ["A=1+2", "B=''", "END"]);
    }

    #[test]
    fn a_long_statement_is_written_as_it_reads() {
        let statement = format!("X={}1", "ABC+".repeat(60));
        for form in [Form::Fixed(72), Form::Free] {
            assert_eq!(texts(&lines(&statement, form), form), [statement.as_str()]);
        }
    }
}
