//! One number in one replication's text, and the `--figure` options that pick it.

use std::ops::Range;

use regex::bytes::{Regex, RegexBuilder};

use crate::findings::{Mark, Remedy};
use crate::reading::cells::{Cell, Form};
use crate::reading::example::Example;
use crate::reading::words::tidy;

/// Takes any number, as it would be read with no option.
pub const NUMBER: &str = r"([-+.\d]\S*)";

#[derive(Clone)]
pub struct Spot<'a> {
    pub example: &'a Example,
    pub number: u32,
    pub line: &'a str,
    pub cells: Vec<Cell>,
    pub cell: usize,
    /// The cells that name the line.
    pub names: &'a [usize],
    /// The line above that may tell this one from others like it.
    pub heading: &'a str,
}

impl<'a> Spot<'a> {
    pub fn new(example: &'a Example, number: u32, cell: usize) -> Self {
        let (line, cells) = example.line(number);
        Self {
            example,
            number,
            line,
            cells,
            cell,
            names: &[],
            heading: "",
        }
    }

    /// The cell that has the byte `at` of the text.
    pub fn around(example: &'a Example, at: usize) -> Option<Self> {
        let before = &example.text.as_bytes()[..at];
        let number = before.iter().filter(|&&byte| byte == b'\n').count();
        let column = before
            .iter()
            .rev()
            .take_while(|&&byte| byte != b'\n')
            .count();
        let spot = Self::new(example, number as u32, 0);
        let cell = spot.cells.iter().position(|cell| cell.span.end > column)?;
        Some(spot.at(cell))
    }

    /// Another cell of the same line.
    pub fn at(&self, cell: usize) -> Self {
        Self {
            cell,
            ..self.clone()
        }
    }

    pub fn digits(&self) -> &'a str {
        &self.line[self.cells[self.cell].span.clone()]
    }

    /// The text before `cell`, back to the cell before it. After the last cell, it is the rest.
    pub fn piece(&self, cell: usize) -> &'a str {
        let start = cell.checked_sub(1).map_or(0, |it| self.cells[it].span.end);
        &self.line[start
            ..self
                .cells
                .get(cell)
                .map_or(self.line.len(), |it| it.span.start)]
    }

    /// Whether a number comes before it, other than one that names the line.
    pub fn follows_a_number(&self) -> bool {
        self.cell > 0 && !self.names.contains(&(self.cell - 1))
    }

    /// The first of the cells that are joined to this one by pieces that `join`.
    pub fn first_part(&self, joins: impl Fn(&str) -> bool) -> Self {
        let mut first = self.clone();
        while first.follows_a_number() && joins(first.piece(first.cell)) {
            first.cell -= 1;
        }
        first
    }

    /// The option that picks the number as it stands. A duration is picked whole.
    pub fn option(&self) -> String {
        self.quoted(&self.unique(self.pattern()))
    }

    /// The same, but from the last of all the lines like this one.
    pub fn option_for_last(&self) -> String {
        self.quoted(&self.pattern())
    }

    fn pattern(&self) -> String {
        let first = self.first_part(|piece| piece == ":");
        let next_word = self.piece(first.cell + 1).split_whitespace().next();
        let next_word = next_word.filter(|word| word.chars().all(char::is_alphabetic));
        let number = first
            .counted(first.cell)
            .map_or(NUMBER.into(), |it| format!("({it})"));
        first.start(&(number + &next_word.map_or(String::new(), |it| format!(r"\s*{it}"))))
    }

    /// The option that matches the line up to this number, and goes on with `rest`.
    pub fn option_for(&self, rest: &str) -> String {
        self.quoted(&self.pattern_for(rest))
    }

    pub fn pattern_for(&self, rest: &str) -> String {
        self.unique(self.start(rest))
    }

    /// As `pattern_for`, where `rest` fits only some replications. In the others, the search must not
    /// go on from its heading into the next section.
    pub fn pattern_in_place(&self, rest: &str) -> String {
        let above = &self.example.lines[..self.number as usize];
        let distance = above.iter().rev().position(|it| it == self.heading);
        match distance
            .filter(|_| self.pattern_for(NUMBER) == self.under_heading(&self.start(NUMBER)))
        {
            Some(lines) => format!(
                r"^\s*{}$(?:.*\n){{{}}}{}",
                literal(self.heading),
                lines + 1,
                self.start(rest)
            ),
            None => self.pattern_for(rest),
        }
    }

    /// Whether the pattern finds this number in its replication, multiplied by `factor`.
    pub fn is_picked_by(&self, pattern: &str, factor: f64) -> bool {
        let span = &self.cells[self.cell].span;
        let name = (factor != 1.0).then(|| group_name(factor));
        self.found_by(pattern).is_some_and(|(found, own)| {
            found.start == self.line_start() + span.start
                && found.len() >= span.len()
                && own == name
        })
    }

    /// Whether the pattern finds a number on another line of its replication.
    pub fn is_missed_by(&self, pattern: &str) -> bool {
        let line = self.line_start()..=self.line_start() + self.line.len();
        self.found_by(pattern)
            .is_some_and(|it| !line.contains(&it.0.start))
    }

    /// The place and the name of the group that `--figure` would read.
    fn found_by(&self, pattern: &str) -> Option<(Range<usize>, Option<String>)> {
        let regex = quick_regex(pattern)?;
        let last = regex.captures_iter(self.example.text.as_bytes()).last()?;
        let mut groups = last.iter().zip(regex.capture_names()).skip(1);
        groups.find_map(|(group, name)| Some((group?.range(), name.map(String::from))))
    }

    fn line_start(&self) -> usize {
        let lines = self.example.text.split_inclusive('\n');
        lines.take(self.number as usize).map(str::len).sum()
    }

    /// As `option_for`, but only under its heading.
    pub fn option_under_heading(&self) -> String {
        self.quoted(&self.under_heading(&self.start(NUMBER)))
    }

    /// Counts the numbers from the label, wherever the lines were broken.
    pub fn pattern_across_lines(&self) -> String {
        let lines = &self.example.lines[..=self.number as usize];
        let has_label = |line: &String| line.trim_start().starts_with(char::is_alphabetic);
        let is_full = |line: usize| lines[line].len() >= 79;
        let first =
            (0..lines.len()).rfind(|&it| has_label(&lines[it]) && (it == 0 || !is_full(it - 1)));
        let mut before = lines[first.unwrap_or(0)..lines.len() - 1].join("\n");
        before.extend(["\n", &self.line[..self.cells[self.cell].span.start]]);
        let has_digits = |word: &&str| word.contains(|c: char| c.is_ascii_digit());
        let label = before.split_whitespace().take_while(|it| !has_digits(it));
        let (label, count) = (
            String::from_iter(label.take(4).map(literal)),
            before.split_whitespace().filter(has_digits).count(),
        );
        self.unique(format!(
            r"^\s*{label}(?:\D*\d\S*){{{count}}}\D*?([-+.]*\d\S*)"
        ))
    }

    pub fn mark(
        &self,
        other: &Spot,
        cause: &str,
        remedies: Vec<(impl Into<String>, String)>,
    ) -> Mark {
        let remedies = remedies.into_iter().map(|(when, option)| Remedy {
            when: when.into(),
            option,
        });
        Mark {
            cause: cause.into(),
            lines: [self, other].map(|spot| spot.line.trim_end().into()),
            remedies: remedies.collect(),
        }
    }

    pub fn start(&self, rest: &str) -> String {
        let mut start = String::from(r"^\s*");
        for cell in 0..self.cell {
            let digits = &self.line[self.cells[cell].span.clone()];
            start += &literal(self.piece(cell));
            start += &match self.counted(cell) {
                _ if self.names.contains(&cell) => regex::escape(digits) + r"\b\s*",
                Some(counted) => counted + r"\s*",
                None if self.piece(cell + 1).starts_with([' ', '\t']) => r"\S+\s+".into(),
                None => r"\S+?\s*".into(),
            };
        }
        start += &literal(self.piece(self.cell));
        match rest.starts_with(' ') {
            true => format!(
                "{}{rest}",
                start.trim_end_matches(r"\s*").trim_end_matches(r"\s+")
            ),
            false => start + rest,
        }
    }

    /// For a cell that another touches, a pattern that ends where it does.
    fn counted(&self, cell: usize) -> Option<String> {
        let digits = &self.line[self.cells[cell].span.clone()];
        let decimals = digits.rsplit('.').next().map_or(0, str::len);
        match self.cells[cell].form {
            Form::RunsOn => Some(format!(r"[-+]?\d*\.\d{{{decimals}}}")),
            _ if self.piece(cell + 1).is_empty() && cell + 1 < self.cells.len() => {
                Some(r"[-+]?[.\d]+(?:[DEe][-+]\d\d)?".into())
            }
            _ => None,
        }
    }

    /// Makes the pattern match no other line, by its heading or else by its order.
    pub fn unique(&self, pattern: String) -> String {
        let (text, line_start) = (&self.example.text, self.line_start());
        let ends = |pattern: &str| {
            quick_regex(pattern).map_or(Vec::new(), |it| {
                it.find_iter(text.as_bytes()).map(|it| it.end()).collect()
            })
        };
        let (all, under) = (ends(&pattern), self.under_heading(&pattern));
        let earlier = all.partition_point(|&end| end <= line_start);
        if all.len() <= 1 {
            pattern
        } else if !self.heading.is_empty() && ends(&under).iter().eq(all.get(earlier)) {
            under
        } else {
            format!(r"\A(?:(?s:.*?){pattern}){{{}}}", earlier + 1)
        }
    }

    fn under_heading(&self, pattern: &str) -> String {
        format!(r"^\s*{}$(?s:.*?){pattern}", literal(self.heading))
    }

    pub fn quoted(&self, pattern: &str) -> String {
        // `\S` would stop at a narrow space between thousands.
        let is_spaced =
            |cell: &Cell| self.line[cell.span.clone()].contains(['\u{a0}', '\u{202f}', '\u{2009}']);
        let pattern = &match self.cells.iter().any(is_spaced) {
            true => pattern.replace(r"\S", r"[^ \t\n]"),
            false => pattern.into(),
        };
        let name = tidy(&self.piece(0).replace(['=', '<', '€', '£'], " "));
        figure_option(if name.is_empty() { "figure" } else { &name }, pattern)
    }
}

/// Without Unicode's classes it is quick to build.
fn quick_regex(pattern: &str) -> Option<Regex> {
    RegexBuilder::new(pattern)
        .multi_line(true)
        .unicode(false)
        .build()
        .ok()
}

/// The name of the group that multiplies its number by `factor`.
pub fn group_name(factor: f64) -> String {
    format!("times_{factor}").replace('-', "minus_")
}

/// The option, ready for a shell.
pub fn figure_option(name: &str, pattern: &str) -> String {
    let value = format!("{name}={pattern}");
    format!("--figure '{}'", value.replace('\'', r"'\''"))
}

/// Matches the text, whatever its spacing, its plurals and the length of a row of dots.
pub fn literal(text: &str) -> String {
    let word = |word: &str| match word.trim_end_matches('.') {
        bare if bare.len() + 1 < word.len() || bare.is_empty() => regex::escape(bare) + r"\.*\s*",
        _ if word.len() > 3 && word.ends_with('s') && !word.contains('/') => {
            regex::escape(word) + r"?\s*"
        }
        _ => regex::escape(word) + r"\s*",
    };
    text.split_whitespace().map(word).collect()
}
