//! Finds the cells of a line: its numbers, and the marks that stand in for a number.

use std::ops::Range;

use super::delimited::delimiter;

/// Words that programs print where they have no number.
const NO_NUMBER: [&str; 8] = [
    "nan",
    "inf",
    "infinity",
    "na",
    "none",
    "null",
    "undefined",
    "undef",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Plain,
    /// A small integer at the end of a word, as in `server2`.
    Suffix,
    /// Its dash touches the number before it, as in `10-20` or `1.25-3.50`. It is read as negative if
    /// it has a point, until the other replications show whether the dash is a sign.
    Touching,
    /// Digits at the end of a row of dots. The last dot may be their point, as in `RATE......546`.
    AfterDots,
    /// The 78.60 of `78.6062.28`, where the next number has filled its field. It is taken to have as
    /// many decimals as the last of them, until the other replications show where it ends.
    RunsOn,
    /// Numbers that touch, and that cannot be cut in that way. It has no value.
    RunTogether,
    /// `0,43`.
    DecimalComma,
    /// `1,234`, which is read as 1.234 until the other replications show what the comma means.
    EitherComma,
    /// `1,234,567` or `1,234.5`.
    Thousands,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub span: Range<usize>,
    /// NaN for a dash, `nan`, `inf` or Fortran's `*****`.
    pub value: f64,
    pub form: Form,
}

/// `has_points` says whether the text that the line is from writes decimal points.
pub fn cells(line: &str, has_points: bool) -> impl Iterator<Item = Cell> {
    // Between semicolons a comma cannot be separating fields, whatever the points elsewhere mean.
    let has_points = has_points && !(line.contains(';') && delimiter(line) == Some(';'));
    let scanner = Scanner { line, has_points };
    let mut at = 0;
    std::iter::from_fn(move || {
        while at < line.len() {
            match scanner.step(at) {
                Ok(cell) => {
                    at = cell.span.end;
                    return Some(cell);
                }
                Err(next) => at = next,
            }
        }
        None
    })
}

pub fn has_points(text: &str) -> bool {
    let is_point =
        |three: &[u8]| three[1] == b'.' && three[0].is_ascii_digit() && three[2].is_ascii_digit();
    // A date such as 1.2.2024 has two.
    let words = text
        .split_whitespace()
        .filter(|word| word.contains(',') || word.matches('.').count() == 1);
    words
        .into_iter()
        .any(|word| word.as_bytes().windows(3).any(is_point))
}

struct Scanner<'a> {
    line: &'a str,
    has_points: bool,
}

/// A cell, or else the place at which to look next.
type Step = Result<Cell, usize>;

impl Scanner<'_> {
    fn byte(&self, at: usize) -> u8 {
        self.line.as_bytes().get(at).copied().unwrap_or(b' ')
    }

    fn before(&self, at: usize) -> char {
        self.line[..at].chars().next_back().unwrap_or(' ')
    }

    /// The end of the stretch from `at` whose characters all `belong`.
    fn skip(&self, at: usize, belong: impl Fn(char) -> bool) -> usize {
        let rest = &self.line[at..];
        at + rest.find(|c| !belong(c)).unwrap_or(rest.len())
    }

    fn digits(&self, at: usize) -> usize {
        self.skip(at, |c| c.is_ascii_digit())
    }

    fn step(&self, at: usize) -> Step {
        let first = self.line[at..].chars().next().expect("the line goes on");
        let next = at + first.len_utf8();
        match first {
            ' ' => Err(self.skip(at, |c| c == ' ')),
            '0'..='9' | '.' => self.number(at, at),
            '-' | '+' | '−' => self.signed(at, next),
            '–' | '—' => self.dash(at),
            '*' => match self.skip(at, |c| c == '*') {
                end if end > next => no_number(at..end),
                end => Err(end),
            },
            _ if first.is_alphabetic() => self.word(at, at),
            _ => Err(next),
        }
    }

    fn word(&self, start: usize, at: usize) -> Step {
        let rest = &self.line.as_bytes()[at..];
        let end = self.skip(at, char::is_alphabetic);
        if rest.len() >= 3
            && rest[..3].eq_ignore_ascii_case(b"n/a")
            && !self.byte(at + 3).is_ascii_alphabetic()
        {
            no_number(start..at + 3)
        } else if !NO_NUMBER
            .iter()
            .any(|word| word.eq_ignore_ascii_case(&self.line[at..end]))
        {
            Err(end)
        } else if self.line[end..].starts_with("(ind)") {
            no_number(start..end + 5)
        } else {
            no_number(start..end)
        }
    }

    fn dash(&self, at: usize) -> Step {
        let end = self.skip(at, |c| "-–—.".contains(c));
        let is_apart = |c: char| c.is_whitespace() || "=:,;|()[]%".contains(c);
        let after = self.line[end..].chars().next().unwrap_or(' ');
        match is_apart(self.before(at)) && is_apart(after) {
            true => no_number(at..end),
            false => Err(self.skip(at, |c| "-–—".contains(c))),
        }
    }

    /// Tells a sign from a hyphen, as in `10-20`, `server-2` and `+/-3`.
    fn signed(&self, at: usize, next: usize) -> Step {
        let before = self.before(at);
        let digits = self.skip(next, |c| "$€£".contains(c));
        let has_point = self.byte(self.digits(digits)) == b'.'
            && self.byte(self.digits(digits) + 1).is_ascii_digit();
        let is_sign = match before {
            '0'..='9' => self.byte(at) == b'-' || follows_exponent(&self.line[..at]),
            '/' | '+' | '-' => false,
            _ => has_point || !before.is_alphabetic(),
        };
        if is_sign && (has_point || self.byte(digits).is_ascii_digit()) {
            self.number(at, digits)
        } else if is_sign && self.byte(next).is_ascii_alphabetic() {
            self.word(at, next)
        } else if self.byte(at) == b'-' {
            self.dash(at)
        } else {
            Err(next)
        }
    }

    /// The number whose sign, if it has one, is at `start`, and whose digits or point are at `at`.
    fn number(&self, start: usize, at: usize) -> Step {
        let before = self.before(start);
        let is_digit = |at| self.byte(at).is_ascii_digit();
        if self.byte(at) == b'.'
            && (!is_digit(at + 1) || start == at && (before.is_alphabetic() || before == '.'))
        {
            return Err(at + 1);
        }
        let mut end = self.digits(at);
        if self.line[at..].starts_with("0x") {
            return no_number(start..self.skip(at + 2, |c| c.is_ascii_hexdigit()));
        }
        // Microsoft's 1.#INF and -1.#IND.
        if self.line[end..].starts_with(".#") {
            return no_number(start..self.skip(end + 2, |c| c.is_ascii_alphanumeric()));
        }
        let mut form = Form::Plain;
        if let Some((comma_form, comma_end)) = self.commas(start, at, end) {
            (form, end) = (comma_form, comma_end);
        }
        if self.byte(end) == b'.' && (is_digit(end + 1) || self.exponent(end + 1).is_some()) {
            let decimals = end + 1;
            end = self.digits(decimals);
            if self.byte(end) == b'.' && is_digit(end + 1) {
                return self.with_several_points(start, at, decimals);
            }
        }
        let mantissa = &self.line[at..end];
        let mut exponent = self.exponent(end);
        // Fortran drops the E from an exponent of three digits.
        if matches!(self.byte(end), b'+' | b'-')
            && mantissa
                .find('.')
                .is_some_and(|point| point <= 1 && mantissa.len() > point + 3)
            && self.digits(end + 1) == end + 4
            && self.byte(end + 4) != b'.'
        {
            exponent = Some(end..end + 4);
        }
        let parsed = match (form, &exponent) {
            (Form::Plain, None) => mantissa.parse(),
            _ => {
                let comma = if form == Form::Thousands { "" } else { "." };
                let power = exponent.clone().map_or("0", |span| &self.line[span]);
                format!("{}e{power}", mantissa.replace(',', comma)).parse()
            }
        };
        let size: f64 = parsed
            .ok()
            .filter(|size: &f64| size.is_finite())
            .unwrap_or(f64::NAN);
        let is_in_word = before.is_alphabetic() || before == '_';
        if is_in_word
            && start == at
            && exponent.is_none()
            && mantissa.len() <= 3
            && self.digits(at) == end
        {
            form = Form::Suffix;
        }
        if before.is_ascii_digit() && start < at && !follows_exponent(&self.line[..start]) {
            form = Form::Touching;
        }
        let is_whole = self.digits(at) == end && exponent.is_none();
        if is_whole && self.line[..at].ends_with("..") {
            form = Form::AfterDots;
        }
        let is_hyphen = form == Form::Touching && is_whole;
        let mut is_negative = start < at && self.byte(start) != b'+' && !is_hyphen;
        let mut end = exponent.map_or(end, |span| span.end);
        // Fortran ends a whole number with a point, and COBOL puts the sign last.
        if is_whole && before == ' ' && self.byte(end) == b'.' && self.byte(end + 1) == b' ' {
            end += 1;
        } else if !is_whole && start == at && self.line[end..].trim_end() == "-" {
            (is_negative, end) = (true, end + 1);
        }
        Ok(Cell {
            span: start..end,
            // Adding 0 makes -0 the same as 0.
            value: 0.0 + if is_negative { -size } else { size },
            form,
        })
    }

    /// A date, a time, a version, or fields that touch. The first point comes just before `decimals`.
    fn with_several_points(&self, start: usize, at: usize, decimals: usize) -> Step {
        let end = self.skip(decimals, |c| c == '.' || c.is_ascii_digit());
        let parts = Vec::from_iter(self.line[decimals..end].trim_end_matches('.').split('.'));
        let (last, inner) = parts.split_last().expect("there are several parts");
        if inner[0].len() <= 2 && last.len() >= 2 {
            return no_number(start..end);
        }
        let holds_two = |part: &&str| {
            let whole = part.get(last.len()..).unwrap_or_default();
            part.len() > 2 && (whole == "0" || whole.starts_with(|c| c != '0'))
        };
        let cut = decimals + last.len();
        let can_cut = inner.iter().all(holds_two) && self.exponent(end).is_none();
        let size = can_cut.then(|| self.line[at..cut].parse::<f64>().ok());
        let is_negative = start < at && self.byte(start) != b'+';
        let (end, value, form) = match size.flatten() {
            Some(size) if is_negative => (cut, 0.0 - size, Form::RunsOn),
            Some(size) => (cut, size, Form::RunsOn),
            None => (end, f64::NAN, Form::RunTogether),
        };
        Ok(Cell {
            span: start..end,
            value,
            form,
        })
    }

    /// The sign and digits of an exponent whose letter is at `at`.
    fn exponent(&self, at: usize) -> Option<Range<usize>> {
        let is_signed = matches!(self.byte(at + 1), b'+' | b'-');
        let digits = at + 1 + usize::from(is_signed);
        let is_letter = match self.byte(at) {
            b'e' | b'E' => true,
            b'd' | b'D' | b'Q' => is_signed,
            _ => false,
        };
        if !is_letter || !self.byte(digits).is_ascii_digit() {
            return None;
        }
        // In `0.12E+010.34E+01`, the last digit before the point starts the next field.
        let end = self.digits(digits);
        let runs_on =
            end > digits + 2 && self.byte(end) == b'.' && self.byte(end + 1).is_ascii_digit();
        Some(at + 1..end - usize::from(runs_on))
    }

    /// The form and the end of a number that goes on past a comma at `comma`. In a list, such as
    /// `(20,100)` or a row of CSV, a comma only separates.
    fn commas(&self, start: usize, at: usize, comma: usize) -> Option<(Form, usize)> {
        let goes_on = |at: usize| self.byte(at) == b',' && self.byte(at + 1).is_ascii_digit();
        if comma == at || !goes_on(comma) {
            return None;
        }
        let (mut end, mut groups, mut are_triples) = (comma, 0, true);
        while goes_on(end) {
            are_triples &= self.digits(end + 1) == end + 4;
            (end, groups) = (self.digits(end + 1), groups + 1);
        }
        let has_point = self.byte(end) == b'.' && self.byte(end + 1).is_ascii_digit();
        let last = if has_point { self.digits(end + 1) } else { end };
        let is_list = self.before(start) == ','
            || self.byte(last) == b',' && self.byte(last + 1) != b' '
            || matches!(
                (self.before(start), self.byte(last)),
                ('(', b')') | ('[', b']' | b')')
            )
            || !self.line.contains([' ', '\t', ';', '=', ':']);
        let is_grouped = are_triples && comma - at <= 3 && self.byte(at) != b'0';
        let form = match (is_grouped, groups == 1 && !has_point) {
            _ if is_list && (self.before(start), self.byte(last)) != ('"', b'"') => return None,
            (true, true) if !self.has_points => Form::EitherComma,
            (true, _) => Form::Thousands,
            (false, true) if !self.has_points => Form::DecimalComma,
            (false, _) => return None,
        };
        Some((form, end))
    }
}

fn no_number(span: Range<usize>) -> Step {
    Ok(Cell {
        span,
        value: f64::NAN,
        form: Form::Plain,
    })
}

/// Whether `text` ends as `0.12E+01` does. Fortran prints the next field's sign right after that.
fn follows_exponent(text: &str) -> bool {
    let rest = text.trim_end_matches(|c: char| c.is_ascii_digit());
    rest.strip_suffix(['+', '-'])
        .is_some_and(|rest| rest.ends_with(['E', 'D', 'e']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_programs_write_them() {
        const NO: f64 = f64::NAN;
        let cases: &[(&str, &[f64])] = &[
            ("Utilisation: 87.71%", &[87.71]),
            ("x=1.5e-03, y=+2E5", &[1.5e-3, 2e5]),
            (
                "  .430 -.5 0.43D+00 1.E2 12. 0.1234-100",
                &[0.43, -0.5, 0.43, 100.0, 12.0, 0.1234e-100],
            ),
            ("0.12E+01-0.34E+01", &[1.2, -3.4]),
            (
                "   2-106.169 1.0- 2.0  479.97- ",
                &[2.0, -106.169, 1.0, 2.0, -479.97],
            ),
            (
                "A ***** -nan +Infinity n/a - 1.#INF -nan(ind) 1e999 * 2",
                &[NO, NO, NO, NO, NO, NO, NO, NO, 2.0],
            ),
            ("Information on nanoseconds --> 5ms", &[5.0]),
            (
                "10-20 server-2 1.5 +/-0.25 −3 -$4.50",
                &[10.0, 20.0, 2.0, 1.5, 0.25, -3.0, -4.5],
            ),
            ("No.5 delay.....0.75.", &[5.0, 0.75]),
            (
                "Cost 1,234,567 or 1,234.5, and 1,234 in all",
                &[1234567.0, 1234.5, 1234.0],
            ),
            ("(20,100) 3,98", &[20.0, 100.0, 3.0, 98.0]),
            ("3,125,0.5", &[3.0, 125.0, 0.5]),
            ("3;1,25;0,71", &[3.0, 1.25, 0.71]),
            ("Station A,3,125", &[3.0, 125.0]),
            ("A,\"1,200.5\",3", &[1200.5, 3.0]),
            (
                "1.2.3 24.12.2026 1.234.567 0x7ffe12 7",
                &[NO, NO, NO, NO, 7.0],
            ),
            ("-12.34567.8900.125", &[-12.345, 67.89, 0.125]),
            ("0.12E+010.34E+011.5E-02", &[1.2, 3.4, 0.015]),
        ];
        for (line, expected) in cases {
            let values: Vec<_> = cells(line, true).map(|cell| cell.value).collect();
            assert_eq!(format!("{values:?}"), format!("{expected:?}"), "{line}");
        }
    }

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn cells_of_any_line_are_in_order(line in "[-+0-9.,eEDn/a#x*$ (é−—]{0,24}", has_points: bool) {
            let mut end = 0;
            for cell in cells(&line, has_points) {
                assert!(end <= cell.span.start && !line[cell.span.clone()].is_empty());
                end = cell.span.end;
            }
        }
    }
}
