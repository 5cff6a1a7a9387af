//! Compares the words beside a figure in two replications. Spacing, a plural, the bar of a histogram
//! and a verdict that is set apart from the figure are no change. Any other remark may be its sign.

use super::choices::{self, Choice, DIGITS, Variant};
use super::spot::{Spot, literal};
use crate::findings::Mark;
use crate::reading::currency::CURRENCIES;
use crate::reading::units::{is_sign, is_unit, tokens};
use crate::reading::words::is_one_of;

/// Words that pass judgement on a number, and leave its meaning alone.
const VERDICTS: &str = "ok okay pass passed fail failed met missed good bad poor fine fair excellent \
    acceptable unacceptable high low medium moderate normal abnormal critical warning warn alert \
    alarm best worst better worse optimal optimum cheapest lowest highest busiest slowest fastest \
    record saturated overload overloaded congested full busy idle stable unstable bottleneck \
    converged significant feasible infeasible accepted rejected valid invalid violated exceeded \
    outlier yes no true false";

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
        before.extend(phrases(spot.cells[cell].currency(spot.line)));
        let mut after = if cell + 1 == count {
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
        for phrase in after.iter_mut().skip(1).filter(|it| is_verdict(it)) {
            phrase.clear();
        }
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

/// The mark for two numbers whose wordings do not agree. If each form is that of a whole
/// configuration, an option that takes only one of them leaves nothing to compare.
pub fn mark(first: &Spot, second: &Spot, splits_configurations: bool) -> Mark {
    let variants = [first, second].map(variant);
    let mut remedies: Vec<Choice> = Vec::new();
    if !splits_configurations && variants[0].pattern != variants[1].pattern {
        remedies = choices::one_each("To take only lines like the", &variants);
    }
    let around = |spot: &Spot| [spot.piece(spot.cell), variant(spot).words].join(" ");
    let texts = [around(first), around(second)];
    let own = [0, 1].map(|side| {
        let is_own = |word: &&str| tokens(&texts[1 - side]).all(|it| it != *word);
        Vec::from_iter(tokens(&texts[side]).filter(is_own))
    });
    remedies.extend(choices::converted(
        "To convert all to the unit of",
        &variants,
    ));
    // As in "1.2K", and in "mW" beside "MW".
    let is_scale = |word: &&str| {
        word.len() == 1
            || own
                .iter()
                .all(|side| side.iter().any(|it| it.eq_ignore_ascii_case(word)))
    };
    if !own.concat().iter().any(|it| is_unit(it) || is_scale(it)) {
        let is_signed = [0, 1].map(|side| {
            let spot = &variants[side].spot;
            own[side].iter().any(|it| is_sign(it))
                || spot.piece(spot.cell).trim_end().ends_with(['(', '-'])
        });
        for (side, which, factors) in [(0, "first", [-1.0, 1.0]), (1, "second", [1.0, -1.0])] {
            if !is_signed[1 - side] && (is_signed[side] || !own[side].is_empty()) {
                let when = format!("If lines like the {which} are negative");
                remedies.extend(choices::scaled(&variants, &factors).map(|it| (when, it)));
            }
        }
        let when = "If the text does not change what the number means";
        if !own.concat().into_iter().any(is_sign) {
            remedies.extend(choices::as_printed(when, &[first, second]));
        }
    }
    first.mark(
        second,
        "the text beside it differs between replications, so its mean may mix units or meanings. It is best to make the program print one form",
        remedies,
    )
}

fn variant<'a>(spot: &Spot<'a>) -> Variant<'a> {
    let is_last = spot.cells[spot.cell + 1..]
        .iter()
        .all(|it| it.value.is_nan());
    let words = match is_last {
        true => &spot.line[spot.cells[spot.cell].span.end..],
        false => spot.piece(spot.cell + 1),
    };
    let rest = match is_last {
        true => format!(r"\s*{}$", literal(words)),
        false if words.trim().is_empty() => r"\s+[-+.\d]".into(),
        false => format!(r"\s*{}[-+.\d*]", literal(words)),
    };
    Variant {
        spot: spot.clone(),
        words,
        pattern: spot.pattern_in_place(&format!("{DIGITS}{rest}")),
    }
}

/// The words are stems.
fn is_verdict(words: &[String]) -> bool {
    let judges = |word: &String| VERDICTS.split(' ').any(|it| is_one_of(word, &singular(it)));
    // "Loss" has lost a letter to its stem.
    let counts = |word: &String| {
        is_unit(word)
            || ["", "s", "e"]
                .iter()
                .any(|end| is_sign(&format!("{word}{end}")))
    };
    words.iter().any(judges) && !words.iter().any(counts)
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

/// Whether the words are the same, apart from a verdict at the end of one.
fn agree(a: &Phrases, b: &Phrases) -> bool {
    let adds_remark = |long: &Phrases, short: &[String]| {
        let mut taken = 0;
        let ends_a_phrase = long.iter().any(|phrase| {
            taken += phrase.len();
            taken == short.len()
        });
        let remark = long.concat();
        let remark = remark.strip_prefix(short);
        ends_a_phrase && remark.is_some_and(is_verdict)
    };
    a.concat() == b.concat() || adds_remark(a, &b.concat()) || adds_remark(b, &a.concat())
}
