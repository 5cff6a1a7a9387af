//! Compares the words beside a figure in two replications. Spacing, a plural, the bar of a histogram
//! and a remark that only one of them has are no change.

use super::spot::{Spot, literal};
use crate::findings::Mark;
use crate::reading::cells::CURRENCIES;
use crate::reading::words::{is_one_of, starts_with_unit};

/// Words that change a number, even when they are set apart like a remark.
const SIGNS_AND_SCALES: &str =
    "loss deficit debit credit cr dr negative minus short thousand million billion";

/// Words in stretches that punctuation or a gap sets apart. The first touches the number before it.
type Phrases = Vec<Vec<String>>;

pub struct Wording {
    before: Phrases,
    after: Phrases,
    /// What touches its two ends, as in `(40)` or `<0.01`.
    signs: String,
    /// A 0 with nothing after it is the same in any unit.
    is_bare_zero: bool,
}

impl Wording {
    /// The line has `count` cells that ever hold numbers.
    pub fn of(spot: &Spot, count: usize, follows_figure: bool) -> Self {
        let (cell, span) = (spot.cell, &spot.cells[spot.cell].span);
        let (piece, rest) = (spot.piece(cell), &spot.line[span.end..]);
        // The unit of the figure before is no part of this one's label.
        let unit_end = piece.find([',', ';']).or_else(|| {
            let (unit, label) = piece.strip_prefix(' ').unwrap_or(piece).split_once(' ')?;
            (!unit.is_empty() && (label.starts_with(' ') || label.contains(char::is_alphabetic)))
                .then(|| piece.len() - label.len())
        });
        let mut before = phrases(&piece[unit_end.filter(|_| follows_figure).unwrap_or(0)..]);
        before.push(
            spot.digits()
                .matches(CURRENCIES)
                .map(String::from)
                .collect(),
        );
        let after = if cell + 1 == count {
            // "(slowest: Drill)" has a label of its own.
            let own_label = rest
                .find([':', '='])
                .and_then(|at| rest[..at].rfind(sets_apart));
            phrases(&rest[..own_label.unwrap_or(rest.len())])
        } else {
            let mut after = phrases(
                spot.piece(cell + 1)
                    .split([',', ';'])
                    .next()
                    .unwrap_or_default(),
            );
            after.truncate(
                after
                    .iter()
                    .position(|it| !it.is_empty())
                    .map_or(0, |it| it + 1),
            );
            after
        };
        let is_arrow = ["->", "=>", ">>"]
            .iter()
            .any(|it| piece.trim_end().ends_with(it));
        let is_count = rest.starts_with('*') && spot.piece(cell + 1).len() == 1 && cell + 1 < count;
        let opening = piece.chars().rev().filter(|c| !c.is_whitespace());
        let opening = opening.take_while(|&c| "(<>≤≥↑↓▲▼–".contains(c) && !is_arrow);
        let closing = rest
            .chars()
            .next()
            .filter(|&c| "+-".contains(c) || is_count);
        let signs = opening.chain(closing).collect();
        Self {
            is_bare_zero: spot.cells[cell].value == 0.0 && after.concat().is_empty(),
            before,
            after,
            signs,
        }
    }

    pub fn len(&self) -> usize {
        self.before.iter().chain(&self.after).map(Vec::len).sum()
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        self.signs == other.signs
            && agree(&self.before, &other.before)
            && (self.is_bare_zero || other.is_bare_zero || agree(&self.after, &other.after))
    }
}

/// The mark for two numbers whose wordings do not agree.
pub fn mark(first: &Spot, second: &Spot) -> Mark {
    let option = |spot: &Spot| {
        let unit = spot.piece(spot.cell + 1);
        let rest = match spot.cell + 1 == spot.cells.len() {
            true => format!(r"\s*{}$", literal(unit)),
            false if unit.trim().is_empty() => r"\s+[-+.\d]".into(),
            false => format!(r"\s*{}[-+.\d*]", literal(unit)),
        };
        spot.option_for(&format!(r"([-+]?[.,\d]+(?:[DEe][-+]?\d+)?){rest}"))
    };
    first.mark(
        second,
        "the text beside it differs between replications, so its mean may mix units or meanings. It is best to make the program print one form",
        vec![
            ("To take only lines like the first", option(first)),
            ("To take only lines like the second", option(second)),
        ],
    )
}

fn sets_apart(c: char) -> bool {
    "()[],;|│║<>*!#\t".contains(c)
}

fn phrases(text: &str) -> Phrases {
    let words = |phrase: &str| {
        let is_symbol = |c: char| "%‰°²³".contains(c) || CURRENCIES.contains(&c);
        let is_bar = |word: &&str| {
            (word.len() > 2 || word.trim_matches(['x', 'X', 'o', 'O']).is_empty())
                && word.chars().all(|c| word.starts_with(c))
        };
        let words = phrase
            .split(|c: char| !c.is_alphabetic())
            .filter(|it| !is_bar(it));
        words
            .map(singular)
            .chain(phrase.matches(is_symbol).map(String::from))
            .collect()
    };
    let parts = text.split(sets_apart).flat_map(|it| it.split("  "));
    parts.flat_map(|it| it.split(" -")).map(words).collect()
}

/// A stem that a word shares with its plural.
fn singular(word: &str) -> String {
    const IRREGULAR: [(&str, &str); 7] = [
        ("is", "are"),
        ("was", "were"),
        ("has", "have"),
        ("does", "do"),
        ("person", "people"),
        ("child", "children"),
        ("man", "men"),
    ];
    let irregular = IRREGULAR.iter().find(|it| word.eq_ignore_ascii_case(it.1));
    let mut stem = irregular.map_or(word.to_owned(), |it| it.0.to_owned());
    if word.starts_with(char::is_uppercase) && irregular.is_some() {
        stem.make_ascii_uppercase();
    }
    // Short words are units, in which every letter counts.
    for (endings, shortest) in [("sS", 2), ("nN", 4), ("eE", 3), ("iIyY", 3)] {
        if stem.len() > shortest && stem.ends_with(|c| endings.contains(c)) {
            stem.pop();
        }
    }
    stem
}

/// Whether the words are the same, apart from a remark at the end of one.
fn agree(a: &Phrases, b: &Phrases) -> bool {
    let adds_remark = |long: &Phrases, short: &[String]| {
        let is_harmless = |word: &String| {
            word.starts_with(char::is_alphabetic)
                && !starts_with_unit(word)
                && !SIGNS_AND_SCALES
                    .split(' ')
                    .any(|it| is_one_of(word, &singular(it)))
        };
        let mut taken = 0;
        let ends_a_phrase = long.iter().any(|phrase| {
            taken += phrase.len();
            taken == short.len()
        });
        let remark = long.concat();
        let remark = remark.strip_prefix(short);
        ends_a_phrase && remark.is_some_and(|words| words.first().is_none_or(is_harmless))
    };
    a.concat() == b.concat() || adds_remark(a, &b.concat()) || adds_remark(b, &a.concat())
}
