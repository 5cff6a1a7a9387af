//! Finds the cells of a line: its numbers, and the marks that stand in for a number.

use std::ops::Range;

use text::{Notation, Numeral};

use super::currency::{CURRENCIES, currency};
use super::words::seconds_in;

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
    /// Its dash touches a word, as in `server-2` or `STOCK-219`. It is read in the same way.
    OnLabel,
    /// Digits that follow dots. The last dot may be their point, as in `RATE......546`.
    AfterDots,
    /// Fortran's `5.46-101`, which may also be two numbers that touch.
    BareExponent,
    /// The 78.60 of `78.6062.28`, where the next number has filled its field. It is taken to have as
    /// many decimals as the last of them, until the other replications show where it ends.
    RunsOn,
    /// Numbers that touch, and that cannot be cut in that way. It has no value.
    RunTogether,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub span: Range<usize>,
    /// NaN for a dash, `nan`, `inf` or Fortran's `*****`.
    pub value: f64,
    pub form: Form,
    pub notation: Notation,
}

/// How a cell could be the rest of the number before it, as in `12 057` or `(12,057)`.
#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    /// It is three digits, as follow the thousands.
    Triple,
    /// It is other digits after a comma.
    Decimals,
    /// As either, but it starts with 0, as a number of its own would not.
    Padded,
}

impl Cell {
    fn new(span: Range<usize>, value: f64, form: Form) -> Self {
        let notation = Notation::Whole;
        Self {
            span,
            value,
            form,
            notation,
        }
    }

    /// What stands between its sign and its digits, as in `-EUR 2.08`.
    pub fn currency<'a>(&self, line: &'a str) -> &'a str {
        let unsigned = line[self.span.clone()].strip_prefix(['-', '+', '−']);
        unsigned.map_or("", currency)
    }

    pub fn tail(&self, line: &str) -> Option<Tail> {
        let (before, own) = (&line[..self.span.start], &line[self.span.clone()]);
        let mark = before
            .chars()
            .next_back()
            .filter(|c| [' ', ','].contains(c))?;
        let is_digit = |c: char| c.is_ascii_digit();
        let (before, length) = (
            &before[..before.len() - 1],
            own.find(|c| !is_digit(c)).unwrap_or(own.len()),
        );
        let rest = before.trim_end_matches(is_digit);
        let head = &before[rest.len()..];
        let is_triple = length == 3 && head.len() <= 3 && !own.contains(['e', 'E']);
        let fits = || match mark {
            ' ' => {
                is_triple
                    && head != "0"
                    && !rest.ends_with(|c: char| c.is_alphabetic() || ".,/_".contains(c))
            }
            _ => {
                let is_in_token = |c: char| is_digit(c) || c == '.' || c == ',';
                let token = &line[before.trim_end_matches(is_in_token).len()..];
                let token = token.split(|c| !is_in_token(c)).next().unwrap_or_default();
                let token = token.trim_end_matches(['.', ',']);
                Numeral::read(token).is_some_and(|it| it.text == token)
            }
        };
        (length > 0 && !head.is_empty() && fits()).then_some(match is_triple {
            _ if length > 1 && own.starts_with('0') && !own.contains('.') => Tail::Padded,
            true if own.starts_with('0') => Tail::Padded,
            true => Tail::Triple,
            false => Tail::Decimals,
        })
    }
}

pub fn cells(line: &str) -> impl Iterator<Item = Cell> {
    let scanner = Scanner { line };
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

struct Scanner<'a> {
    line: &'a str,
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
            '–' if self.before(at) == ' ' && self.byte(next).is_ascii_digit() => {
                self.number(at, next)
            }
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

    /// Tells a sign from a hyphen, as in `10-20`, `non-inf` and `+/-3`.
    fn signed(&self, at: usize, next: usize) -> Step {
        let before = self.before(at);
        // The dash of "Cost-EUR 5" is a hyphen.
        let digits = match before.is_alphanumeric() {
            true => self.skip(next, |c| CURRENCIES.contains(&c)),
            false => next + currency(&self.line[next..]).len(),
        };
        let has_point = self.byte(self.digits(digits)) == b'.'
            && self.byte(self.digits(digits) + 1).is_ascii_digit();
        let is_sign = match before {
            '0'..='9' => self.byte(at) == b'-' || follows_exponent(&self.line[..at]),
            '/' | '+' | '-' => false,
            _ if !before.is_alphabetic() => true,
            _ => has_point || self.byte(at) == b'-' && self.byte(next).is_ascii_digit(),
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
        let first_end = self.digits(at);
        if self.line[at..].starts_with("0x") {
            let end = self.skip(at + 2, |c| c.is_ascii_hexdigit() || c == '.');
            let has_power = self.byte(end) == b'p' && b"+-".contains(&self.byte(end + 1));
            return no_number(start..if has_power { self.digits(end + 2) } else { end });
        }
        // Microsoft's 1.#INF and -1.#IND.
        if self.line[first_end..].starts_with(".#") {
            return no_number(start..self.skip(first_end + 2, |c| c.is_ascii_alphanumeric()));
        }
        let numeral = self.numeral(start, at);
        let mut end = at + numeral.text.len();
        if self.byte(first_end) == b'.' && numeral.exponent.is_none() && self.has_decimals(end) {
            return self.with_several_points(start, at, first_end + 1);
        }
        let is_whole = end == first_end;
        let is_in_word = before.is_alphabetic() || before == '_';
        let after_dot = self.line[..at].strip_suffix('.');
        let form = match start < at {
            _ if has_bare_exponent(&numeral) => Form::BareExponent,
            true if before.is_ascii_digit() && !follows_exponent(&self.line[..start]) => {
                Form::Touching
            }
            true if self.byte(start) == b'-' && (is_in_word || ")]".contains(before)) => {
                Form::OnLabel
            }
            false if is_whole && is_in_word && end - at <= 3 && !self.is_in_duration(at, end) => {
                Form::Suffix
            }
            false
                if is_whole
                    && after_dot.is_some_and(|it| {
                        it.ends_with(|c: char| c == '.' || c.is_alphabetic())
                    }) =>
            {
                Form::AfterDots
            }
            _ => Form::Plain,
        };
        let is_hyphen = is_whole && [Form::Touching, Form::OnLabel].contains(&form);
        let mut is_negative = start < at && self.byte(start) != b'+' && !is_hyphen;
        // Fortran ends a whole number with a point, and COBOL puts the sign last.
        if is_whole && before == ' ' && self.byte(end) == b'.' && self.byte(end + 1) == b' ' {
            end += 1;
        } else if start == at
            && self.byte(end) == b'-'
            && self.line[end + 1..].trim_start().is_empty()
        {
            (is_negative, end) = (true, end + 1);
        }
        let mut size = numeral.value();
        if let Some((power, length)) = power_in_parentheses(&self.line[end..]) {
            (size, end) = (
                format!("{size}e{power}").parse().unwrap_or(f64::NAN),
                end + length,
            );
        }
        let size = Some(size).filter(|size| size.is_finite());
        Ok(Cell {
            span: start..end,
            // Adding 0 makes -0 the same as 0.
            value: size.map_or(f64::NAN, |size| {
                0.0 + if is_negative { -size } else { size }
            }),
            form,
            notation: numeral.notation,
        })
    }

    /// The numeral at `at`, without what the text around it shows to belong to something else.
    fn numeral(&self, start: usize, at: usize) -> Numeral<'_> {
        let read = |end| Numeral::read(&self.line[at..end]).expect("it has a digit");
        let mut numeral = read(self.line.len());
        let end = at + numeral.text.len();
        if let Some(comma) = numeral
            .text
            .find(',')
            .filter(|_| self.is_list(start, end, &numeral))
        {
            numeral = read(at + comma);
        } else if numeral.is_grouped() && self.before(start) == '_' {
            numeral = read(self.digits(at));
        } else if has_bare_exponent(&numeral) {
            let is_in_range = numeral
                .exponent
                .is_some_and(|it| (100..330).contains(&it.abs()));
            if numeral.whole.len() > 1 || !is_in_range || self.has_decimals(end) {
                numeral = read(end - 4);
            }
        } else if numeral.exponent.is_some() && self.has_decimals(end) {
            // In `0.12E+010.34E+01`, the last digit before the point starts the next field.
            let power = numeral.text.bytes().rev().take_while(u8::is_ascii_digit);
            numeral = read(end - usize::from(power.count() > 2));
        }
        match numeral.text.strip_suffix('.') {
            Some(digits) => read(at + digits.len()),
            None => numeral,
        }
    }

    /// Whether the digits from `at` to `end` stand as the 26 of `2m26s` does.
    fn is_in_duration(&self, at: usize, end: usize) -> bool {
        let earlier = self.line[..at].trim_end_matches(char::is_alphabetic);
        let units = [
            &self.line[earlier.len()..at],
            &self.line[end..self.skip(end, char::is_alphabetic)],
        ];
        earlier.ends_with(|c: char| c.is_ascii_digit())
            && units.iter().all(|it| seconds_in(it).is_some())
    }

    fn has_decimals(&self, at: usize) -> bool {
        self.byte(at) == b'.' && self.byte(at + 1).is_ascii_digit()
    }

    /// Whether the commas from `start` to `end` only separate, as in `(20,100)` or a row of CSV.
    fn is_list(&self, start: usize, end: usize, numeral: &Numeral) -> bool {
        let opening = self.before(self.line[..start].trim_end().len());
        match (opening, self.byte(end)) {
            ('"', b'"') => false,
            ('(' | '[' | '{', b')' | b']' | b'}') => {
                numeral.exponent.is_none() && numeral.whole.is_ascii()
            }
            (_, after) => {
                self.before(start) == ','
                    || after == b',' && self.byte(end + 1) != b' '
                    || self.has_decimals(end)
                    || !self.line.contains([' ', '\t', ';', '=', ':'])
            }
        }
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
        let last_field = Numeral::read(&self.line[end - 1..]);
        let can_cut =
            inner.iter().all(holds_two) && last_field.is_none_or(|it| it.exponent.is_none());
        let size = can_cut.then(|| self.line[at..cut].parse::<f64>().ok());
        let is_negative = start < at && self.byte(start) != b'+';
        let (end, value, form) = match size.flatten() {
            Some(size) if is_negative => (cut, 0.0 - size, Form::RunsOn),
            Some(size) => (cut, size, Form::RunsOn),
            None => (end, f64::NAN, Form::RunTogether),
        };
        Ok(Cell::new(start..end, value, form))
    }
}

/// The power in the `*10**(-3)` with which `text` starts, and the length of all that.
fn power_in_parentheses(text: &str) -> Option<(i32, usize)> {
    let rest = text.strip_prefix("*10")?;
    let (power, rest) = rest
        .strip_prefix("**(")
        .or(rest.strip_prefix("^("))?
        .split_once(')')?;
    Some((power.parse().ok()?, text.len() - rest.len()))
}

fn no_number(span: Range<usize>) -> Step {
    Ok(Cell::new(span, f64::NAN, Form::Plain))
}

fn has_bare_exponent(numeral: &Numeral) -> bool {
    let is_bare = |c: char| c.is_ascii_digit() || ".+-".contains(c);
    numeral.exponent.is_some() && numeral.text.chars().all(is_bare)
}

/// Whether `text` ends as `0.12E+01` does. Fortran prints the next field's sign right after that.
fn follows_exponent(text: &str) -> bool {
    let rest = text.trim_end_matches(|c: char| c.is_ascii_digit());
    rest.strip_suffix(['+', '-'])
        .is_some_and(|rest| rest.ends_with(['E', 'D', 'e']))
}
