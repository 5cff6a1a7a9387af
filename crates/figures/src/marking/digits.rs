//! Marks a figure whose digits could be read in another way, and gives an option for each reading.

use super::duration::Duration;
use super::spot::{NUMBER, Spot};
use crate::findings::Mark;
use crate::measuring::decimal_mark::{DecimalMark, Rival};
use crate::measuring::readings::Ambiguity;
use crate::reading::cells::Tail;
use crate::reading::words::is_one_of;

/// The remedy for numbers that touch.
pub const HOW_TO_CUT: &str = r"Make the program print a space between them, or use a --figure that counts the decimals, as (\d*\.\d{3}) does for three";

const WORDS_FOR_RANGES: &str = "between bound ci confidence from interval limit max min range";
const WORDS_FOR_FRACTIONS: &str =
    "fraction occupancy prob probability proportion ratio rho util utilisation utilization";

/// What the headings of a table say about a figure.
#[derive(Clone, Copy, Default)]
pub struct Column {
    pub is_in_table: bool,
    /// Whether it has a heading, and the cell before it has another.
    pub is_headed_apart: bool,
}

/// The mark for an ambiguity of the number at `spot`, unless the words around it settle that.
pub fn mark(ambiguity: Ambiguity, spot: &Spot, other: &Spot, column: Column) -> Option<Mark> {
    let speaks_of =
        |words| (spot.line.split(|c: char| !c.is_alphabetic())).any(|it| is_one_of(it, words));
    let (with, before) = (|rest: &str| spot.option_for(rest), spot.piece(spot.cell));
    // A line with more numbers, as in "1 234,5", must not match.
    let end = if spot.cell + 1 == spot.cells.len() {
        r"\D*$"
    } else {
        ""
    };
    let decimal = |mark: &str| with(&format!(r"(?<decimal_{mark}>\S+){end}"));
    let signed = || ("If it is a minus sign", with(r"(-[.\d]\S*)"));
    let unsigned = || ("If it is only a dash", with(r"-([.\d]\S*)"));
    let (cause, remedies) = match ambiguity {
        Ambiguity::GuessedCut => (
            "numbers touch, and all were taken to have as many decimals as the last of them",
            vec![(
                "With the right counts of decimals in its braces",
                spot.option(),
            )],
        ),
        Ambiguity::WrongCut => (
            "numbers touch in some replications, and were left out there",
            vec![(
                "With the right counts of decimals in its braces",
                by_decimals(other),
            )],
        ),
        Ambiguity::Notation(taken, Rival::OtherMark) => {
            let mut remedies = vec![
                (
                    "If commas mark thousands and points mark decimals",
                    decimal("point"),
                ),
                (
                    "If points mark thousands and commas mark decimals",
                    decimal("comma"),
                ),
            ];
            remedies.rotate_left(usize::from(taken == DecimalMark::Comma));
            let cause = match (spot.digits().contains(','), taken) {
                (true, DecimalMark::Point) => "its comma was taken to mark thousands",
                (true, DecimalMark::Comma) => "its comma was taken to mark decimals",
                (false, DecimalMark::Point) => "its point was taken to mark decimals",
                (false, DecimalMark::Comma) => "its point was taken to mark thousands",
            };
            (cause, remedies)
        }
        // Fields that touch have no such marks between their thousands.
        Ambiguity::Notation(_, Rival::SeveralNumbers)
            if spot
                .digits()
                .contains(|c: char| c.is_whitespace() || "'’".contains(c)) =>
        {
            return None;
        }
        Ambiguity::Notation(_, Rival::SeveralNumbers) => (
            "it was taken for one number in the style of a decimal comma, but it may be several that touch",
            vec![
                ("If it is one", decimal("comma")),
                (
                    "For the first of several, with the right count of decimals in its braces",
                    with(r"(?<decimal_point>[-+]?\d+(?:\.\d{3})?)"),
                ),
            ],
        ),
        Ambiguity::Tail(tail)
            if spot.follows_a_number() && (tail == Tail::Padded || !column.is_headed_apart) =>
        {
            let is_digits = |cell: usize| spot.cells[cell].tail(spot.line).is_some();
            let mut first = spot.at(spot.cell - 1);
            while first.follows_a_number() && is_digits(first.cell) {
                first.cell -= 1;
            }
            let closing = spot
                .piece(spot.cell + 1)
                .get(..1)
                .filter(|it| ")]}".contains(it));
            let as_one = |rest: &str| {
                first.option_for(&(rest.to_owned() + &regex::escape(closing.unwrap_or_default())))
            };
            let mut remedies = match before {
                " " => vec![(
                    "If they are one number",
                    as_one(r"([-+]?\d+(?: \d{3})*(?:[.,]\d+)?)"),
                )],
                _ => vec![
                    (
                        "If the comma marks thousands",
                        as_one(r"(?<decimal_point>[-+.,\d]*\d)"),
                    ),
                    (
                        "If it is a decimal comma",
                        as_one(r"(?<decimal_comma>[-+.,\d]*\d)"),
                    ),
                ],
            };
            if spot
                .digits()
                .split('.')
                .next()
                .is_some_and(|it| it.len() != 3)
            {
                remedies.drain(..remedies.len() - 1);
            }
            remedies.push(("For the second of two numbers", with(r"([.\d]+)")));
            (
                "two numbers were read where there may be only one",
                remedies,
            )
        }
        Ambiguity::Range if !speaks_of(WORDS_FOR_RANGES) => (
            "its dash was taken for that of a range",
            vec![signed(), unsigned()],
        ),
        Ambiguity::SignOnLabel => (
            "its dash touches the label, and was taken for a minus sign",
            vec![signed(), unsigned()],
        ),
        Ambiguity::BareExponent => (
            "its last three digits were taken for an exponent that has lost its E",
            vec![
                ("If that is right", with(NUMBER)),
                ("For the first of two numbers", with(r"([-+]?[.\d]+)")),
            ],
        ),
        Ambiguity::LastDot { is_point: true } if !speaks_of(WORDS_FOR_FRACTIONS) => (
            "the last dot before it was taken for a decimal point",
            vec![
                ("If the number is whole", with(r"(\d+)")),
                ("If it is not", after_last_dot(spot)),
            ],
        ),
        Ambiguity::LastDot { is_point: false }
            if (speaks_of(WORDS_FOR_FRACTIONS) || !before.ends_with(".."))
                && !spot.line.contains('%') =>
        {
            (
                "the digits after the dot were taken as a whole number",
                vec![
                    ("If the dot is a decimal point", after_last_dot(spot)),
                    ("If it is not", with(r"(\d+)")),
                ],
            )
        }
        Ambiguity::ChangesColumn if column.is_in_table && before.ends_with("  ") => {
            let gap = |spot: &Spot| {
                spot.piece(spot.cell)
                    .bytes()
                    .rev()
                    .take_while(|&it| it == b' ')
                    .count()
            };
            let between = (gap(spot) + gap(other)) / 2;
            (
                "it stands in different columns in different replications, so it may be a mix of two figures",
                vec![
                    (
                        "For the left column",
                        with(&format!(" {{1,{between}}}{NUMBER}")),
                    ),
                    (
                        "For the right column",
                        with(&format!(" {{{},}}{NUMBER}", between + 1)),
                    ),
                ],
            )
        }
        _ => return None,
    };
    Some(spot.mark(other, cause, remedies))
}

/// The mark for a number that goes on from the one before it, as in `3:25` or `2 h 5 min`.
pub fn mark_duration(spot: &Spot, other: &Spot) -> Option<Mark> {
    let whole_digits = spot.digits().split('.').next().map_or(0, str::len);
    let duration = Duration::around(spot);
    let whole = match &duration {
        Some(it) => spot.quoted(&spot.unique(it.pattern(spot))),
        None if spot.follows_a_number() && spot.piece(spot.cell) == ":" && whole_digits == 2 => {
            spot.option()
        }
        None => return None,
    };
    let mut remedies = vec![("For the whole of it, in its last unit", whole)];
    if duration.is_none_or(|it| it.parts() == 2) {
        remedies.push((
            "For the second of two numbers",
            spot.option_for(r"([.\d]+)"),
        ));
    }
    let cause = "several numbers were read where there may be one duration";
    Some(spot.mark(other, cause, remedies))
}

/// The option for the last line like this one. A duration is picked whole.
pub fn option_for_last(spot: &Spot) -> String {
    Duration::around(spot).map_or_else(
        || spot.option_for_last(),
        |it| spot.quoted(&it.pattern(spot)),
    )
}

/// The mark for a field of CSV in parentheses, as accounts write a negative number.
pub fn mark_debit(spot: &Spot, other: &Spot) -> Option<Mark> {
    let is_field = [",(", ";("]
        .iter()
        .any(|it| spot.piece(spot.cell).ends_with(it));
    (is_field && spot.piece(spot.cell + 1).starts_with(')')).then(|| {
        let remedies = vec![
            (
                "If it is negative",
                spot.option_for(r"(?<times_minus_1>[.\d]+)"),
            ),
            ("If it is not", spot.option_for(r"([.\d]+)")),
        ];
        spot.mark(
            other,
            "it stands in parentheses, and was taken as positive",
            remedies,
        )
    })
}

fn after_last_dot(spot: &Spot) -> String {
    // The pattern for the label gives back one dot, if it has a row of them.
    spot.option_for(r"(\.\d+)").replace(r"\.\s*(\.", r"\s*(\.")
}

/// Cuts numbers that touch as a line does in which they stand apart.
fn by_decimals(apart: &Spot) -> String {
    let number = |cell: usize| match apart.at(cell).digits().split_once('.') {
        Some((_, decimals)) => format!(r"[-+]?\d*\.\d{{{}}}", decimals.len()),
        None => r"[-+]?\d+".into(),
    };
    let first = apart.first_part(|piece| piece.trim().is_empty());
    let earlier = String::from_iter((first.cell..apart.cell).map(|cell| number(cell) + r"\s*"));
    first.option_for(&format!("{earlier}({})", number(apart.cell)))
}
