//! `--figure 'NAME=REGEX'`, and what it finds in one text.

use std::str::FromStr;

use regex::{Captures, Regex, RegexBuilder};
use text::Notation;

use crate::marking::spot::figure_option;
use crate::measuring::decimal_mark::{DecimalMark, Evidence, decimal_mark};
use crate::reading::cells::{self, Form};

#[derive(Clone)]
pub struct Pattern {
    pub name: String,
    regex: Regex,
}

impl FromStr for Pattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((name, regex)) = text
            .split_once('=')
            .filter(|(name, regex)| !name.trim().is_empty() && !regex.is_empty())
        else {
            return Err(
                r"write a name, = and a regular expression, as in 'delay=Average delay\s+(\S+)'"
                    .into(),
            );
        };
        let regex = RegexBuilder::new(regex).multi_line(true).build();
        Ok(Self {
            name: name.trim().to_owned(),
            regex: regex.map_err(|error| error.to_string())?,
        })
    }
}

/// The number in a pattern's last match in one text.
#[derive(Clone, Copy)]
pub struct Found {
    /// NaN if there is none there.
    pub value: f64,
    /// It is `Whole` if the pattern has said how to read the number.
    pub notation: Notation,
    pub form: Form,
    /// Where it starts in the text.
    pub at: usize,
    /// Whether an earlier match has another number.
    pub has_rivals: bool,
}

impl Pattern {
    pub fn find(&self, text: &str) -> Option<Found> {
        let all = self
            .regex
            .captures_iter(text)
            .map(|it| self.read(text, &it));
        all.reduce(|earlier, found| Found {
            has_rivals: earlier.has_rivals || earlier.value.to_bits() != found.value.to_bits(),
            ..found
        })
    }

    /// The number in each match, or NaN for a match that has none.
    pub fn every_number(&self, text: &str) -> Vec<f64> {
        let all = self
            .regex
            .captures_iter(text)
            .map(|it| self.read(text, &it));
        let numbers = Vec::from_iter(all.map(|it| (it.value, it.notation)));
        let (mark, _) = decimal_mark(&numbers, Evidence::of(&numbers));
        Vec::from_iter(numbers.iter().map(|it| mark.apply(it.0, it.1)))
    }

    /// The option that gives its first group this name, if it has a group with no name.
    pub fn with_group_name(&self, name: &str) -> Option<String> {
        let text = self.regex.as_str();
        let mut named = (text.match_indices('('))
            .map(|(at, _)| format!("{}(?<{name}>{}", &text[..at], &text[at + 1..]));
        let has_name = |text: &String| {
            Regex::new(text).is_ok_and(|it| it.capture_names().nth(1) == Some(Some(name)))
        };
        Some(figure_option(&self.name, &named.find(has_name)?))
    }

    /// The number is in the first group that matched. With no group, it is the last number of the
    /// match, or else the next number on the line. Groups called `times_60` and the like are added up.
    fn read(&self, text: &str, captures: &Captures) -> Found {
        let whole = captures.get(0).expect("there is a match");
        let none = Found {
            value: f64::NAN,
            notation: Notation::Whole,
            form: Form::Plain,
            at: whole.start(),
            has_rivals: false,
        };
        let numbers = |part: &str, at: usize| {
            // The space keeps "1,234" from being taken for a row of CSV.
            let found = |cell: cells::Cell| Found {
                value: cell.value,
                notation: cell.notation,
                form: cell.form,
                at: at + cell.span.start - 1,
                ..none
            };
            Vec::from_iter(cells::cells(&format!(" {part}")).map(found))
        };
        if self.regex.captures_len() == 1 {
            let last = numbers(whole.as_str(), whole.start()).pop();
            let rest = text[whole.end()..].lines().next().unwrap_or_default();
            let next = || numbers(rest, whole.end()).first().copied();
            return last
                .filter(|it| !it.value.is_nan())
                .or_else(next)
                .unwrap_or(none);
        }
        let groups = captures.iter().zip(self.regex.capture_names()).skip(1);
        let mut groups = groups.filter_map(|(group, name)| {
            let (group, name) = (group?, name.unwrap_or_default());
            // Spaces between the thousands of one number become a mark that the scanner knows.
            let joined = group.as_str().trim().replace(' ', "'");
            let is_one = text::Numeral::read(&joined).is_some_and(|it| it.text == joined);
            let part = if is_one { &joined } else { group.as_str() };
            let found = numbers(part, group.start())
                .first()
                .copied()
                .unwrap_or(none);
            let value = duration(part).unwrap_or(found.value);
            let times = name
                .strip_prefix("times_")
                .and_then(|it| it.replace("minus_", "-").parse::<f64>().ok());
            let mark = match name {
                "decimal_comma" => DecimalMark::Comma,
                "decimal_point" => DecimalMark::Point,
                _ if times.is_some() => DecimalMark::Point,
                _ => return Some((Found { value, ..found }, false)),
            };
            let value = mark.apply(value, found.notation) * times.unwrap_or(1.0);
            Some((
                Found {
                    value,
                    notation: Notation::Whole,
                    ..found
                },
                times.is_some(),
            ))
        });
        match groups.next() {
            Some((first, true)) => Found {
                value: groups
                    .filter(|it| it.1)
                    .fold(first.value, |sum, it| sum + it.0.value),
                ..first
            },
            first => first.map_or(none, |it| it.0),
        }
    }
}

/// `1:05:30` or `5:30`, in the unit of its last part.
fn duration(text: &str) -> Option<f64> {
    let mut parts = text.trim().split(':').map(|part| part.parse::<f64>().ok());
    let first = parts.next()??;
    (text.contains(':') && first.is_sign_positive())
        .then(|| parts.try_fold(first, |total, part| Some(60.0 * total + part?)))?
}
