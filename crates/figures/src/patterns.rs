//! `--figure 'NAME=REGEX'`: figures that the user picks, and suggestions for them.

use std::str::FromStr;

use regex::{Regex, RegexBuilder};

use crate::reading::cells::{self, Cell, Form};
use crate::reading::example::Example;
use crate::reading::words::tidy;

/// The remedy for numbers that touch.
pub const HOW_TO_CUT: &str = r"Make the program print a space between them, or use a --figure that counts the decimals, as (\d*\.\d{3}) does for three";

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

/// What a pattern finds in one text.
pub struct Found {
    /// The number in the last match, or NaN if there is none there.
    pub value: f64,
    /// Whether an earlier match has another number.
    pub has_rivals: bool,
    pub form: Form,
}

impl Pattern {
    /// The number is in the first group that matched. With no group, it is the last number of the
    /// match, or else the next number on the line.
    pub fn find(&self, text: &str) -> Option<Found> {
        let has_points = cells::has_points(text);
        // The space keeps "1,234" from being taken for a row of CSV.
        let cells = |text: &str| Vec::from_iter(cells::cells(&format!(" {text}"), has_points));
        let mut found: Option<Found> = None;
        for captures in self.regex.captures_iter(text) {
            let whole = captures.get(0).expect("there is a match");
            let is_number = |cell: &Cell| !cell.value.is_nan();
            let group = captures.iter().skip(1).flatten().next();
            let cell = match group {
                Some(group) => cells(group.as_str()).into_iter().next(),
                None if self.regex.captures_len() > 1 => None,
                None => (cells(whole.as_str()).pop().filter(is_number)).or_else(|| {
                    cells(text[whole.end()..].lines().next()?)
                        .into_iter()
                        .next()
                }),
            };
            let (value, form) =
                cell.map_or((f64::NAN, Form::Plain), |cell| (cell.value, cell.form));
            let value = group.and_then(|it| duration(it.as_str())).unwrap_or(value);
            let has_rivals = found.is_some_and(|earlier| {
                earlier.has_rivals || earlier.value.to_bits() != value.to_bits()
            });
            found = Some(Found {
                value,
                has_rivals,
                form,
            });
        }
        found
    }
}

/// `1:05:30` or `5:30`, in the unit of its last part.
fn duration(text: &str) -> Option<f64> {
    let mut parts = text.trim().split(':').map(|part| part.parse::<f64>().ok());
    let first = parts.next()??;
    (text.contains(':') && first.is_sign_positive())
        .then(|| parts.try_fold(first, |total, part| Some(60.0 * total + part?)))?
}

/// Which of several lines like it a suggestion should pick.
pub enum Pick<'a> {
    Last,
    /// The last, with the dot before its digits as their decimal point.
    WithLastDot,
    /// The one that has as many such lines before it as the example has.
    ByOrder,
    Under(&'a str),
}

/// The option that picks `cell` of a line, ready for a shell. The cells `names` are matched as they stand.
pub fn suggest(example: &Example, number: u32, cell: usize, names: &[usize], pick: Pick) -> String {
    let (line, cells) = example.line(number);
    // A duration is picked whole.
    let is_joined = |cell: usize| &line[cells[cell - 1].span.end..cells[cell].span.start] == ":";
    let is_part = |&cell: &usize| cell > 0 && is_joined(cell) && !names.contains(&(cell - 1));
    let cell = (0..=cell).rfind(|cell| !is_part(cell)).unwrap_or(0);
    let words = |text: &str| {
        Vec::from_iter(
            text.split_whitespace()
                .map(|word| regex::escape(word) + r"\s*"),
        )
        .concat()
    };
    let counted = |cell: &Cell| {
        let decimals = line[cell.span.clone()]
            .rsplit('.')
            .next()
            .map_or(0, str::len);
        (cell.form == Form::RunsOn).then(|| format!(r"[-+]?\d*\.\d{{{decimals}}}"))
    };
    let (mut start, mut at) = (String::from(r"^\s*"), 0);
    for (index, earlier) in cells[..cell].iter().enumerate() {
        start += &words(&line[at..earlier.span.start]);
        start += &match names.contains(&index) {
            true => regex::escape(&line[earlier.span.clone()]) + r"\b\s*",
            false if line[earlier.span.clone()].contains(char::is_alphabetic) => r"\S+\s*".into(),
            false => counted(earlier).unwrap_or(r"[-+.\d]+".into()) + r"\s*",
        };
        at = earlier.span.end;
    }
    let dot = usize::from(matches!(pick, Pick::WithLastDot));
    start += &words(&line[at..cells[cell].span.start - dot]);
    let next_word = line[cells[cell].span.end..]
        .split_whitespace()
        .next()
        .filter(|word| word.chars().all(char::is_alphabetic));
    let pattern = format!(
        "{start}({}){}",
        counted(&cells[cell]).unwrap_or(r"[-+.\d]\S*".into()),
        next_word.map_or(String::new(), |word| format!(r"\s*{word}"))
    );
    let pattern = match pick {
        Pick::Last | Pick::WithLastDot => pattern,
        Pick::Under(heading) => format!("{}(?s:.*?){pattern}", words(heading)),
        Pick::ByOrder => {
            let before = example.lines[..number as usize].join("\n");
            let earlier = RegexBuilder::new(&pattern).multi_line(true).build();
            let count = earlier.map_or(0, |regex| regex.find_iter(&before).count());
            format!(r"\A(?:(?s:.*?){pattern}){{{}}}", count + 1)
        }
    };
    let name = tidy(&line[..cells[0].span.start]).replace('=', " ");
    let option = format!(
        "{}={pattern}",
        if name.is_empty() { "figure" } else { &name }
    );
    format!("--figure '{}'", option.replace('\'', r"'\''"))
}
