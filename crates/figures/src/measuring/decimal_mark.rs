//! Decides over all the replications whether a figure's point or comma is its decimal mark.

use text::Notation::{self, *};

#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// `value` is that of a numeral whose only point or comma was taken for the decimal mark.
    pub fn apply(self, value: f64, notation: Notation) -> f64 {
        match (notation, self) {
            (PointOrThousands, Self::Comma) | (CommaOrThousands, Self::Point) => {
                (value * 1000.0).round()
            }
            _ => value,
        }
    }
}

/// How many figures show each way of writing decimals.
#[derive(Clone, Copy, Default)]
pub struct Evidence {
    point: usize,
    comma: usize,
    /// As `5.990` in every replication, which is a decimal unless something speaks against it.
    three_decimals: usize,
}

impl Evidence {
    /// What one figure's numbers show.
    pub fn of(numbers: &[(f64, Notation)]) -> Self {
        let has = |notation| numbers.iter().any(|it| it.1 == notation);
        Self {
            point: has(Point).into(),
            comma: (has(Comma) || has(GroupingPoints)).into(),
            three_decimals: (has(PointOrThousands) && !has(Whole)).into(),
        }
    }

    pub fn shows_only_points(self) -> bool {
        self.comma == 0 && self.point + self.three_decimals > 0
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            point: self.point + other.point,
            comma: self.comma + other.comma,
            three_decimals: self.three_decimals + other.three_decimals,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rival {
    /// The other mark may be the decimal one.
    OtherMark,
    /// They may be several numbers, with no space between them.
    SeveralNumbers,
}

/// The likelier mark for a figure's numbers, and any other reading. `all` is the evidence of the
/// figures that vary, this one among them.
pub fn decimal_mark(numbers: &[(f64, Notation)], all: Evidence) -> (DecimalMark, Option<Rival>) {
    let sizes = |notation| {
        numbers
            .iter()
            .filter(move |it| it.1 == notation)
            .map(|it| it.0.abs())
    };
    let has = |notation| sizes(notation).next().is_some();
    let own = Evidence::of(numbers);
    let (either, as_decimal, as_thousands) = match (has(PointOrThousands), has(CommaOrThousands)) {
        _ if own.comma > 0 => {
            let is_unconfirmed = all.point > 0 || !has(Comma) && all.comma <= 1;
            return (
                DecimalMark::Comma,
                is_unconfirmed.then_some(Rival::SeveralNumbers),
            );
        }
        _ if own.point > 0 => return (DecimalMark::Point, None),
        (true, false) => (PointOrThousands, DecimalMark::Point, DecimalMark::Comma),
        (false, true) => (CommaOrThousands, DecimalMark::Comma, DecimalMark::Point),
        (has_both, _) => return (DecimalMark::Point, has_both.then_some(Rival::OtherMark)),
    };
    // Beside 987, 1.067 has thousands. Beside 2, it has decimals.
    let smallest = sizes(either).fold(f64::INFINITY, f64::min);
    let by_size = (sizes(Whole).filter(|&it| it > 0.0).reduce(f64::max)).map(|whole| {
        if whole > 3.0 * smallest {
            as_thousands
        } else {
            as_decimal
        }
    });
    let by_others = match (all.comma > 0, all.point > 0) {
        (true, shows_point) => (!shows_point).then_some(DecimalMark::Comma),
        _ => (all.shows_only_points() || by_size.is_some() || either == PointOrThousands)
            .then_some(DecimalMark::Point),
    };
    let mark = by_size.or(by_others.filter(|_| either == CommaOrThousands));
    let mark = mark.unwrap_or(DecimalMark::Point);
    (mark, (by_others != Some(mark)).then_some(Rival::OtherMark))
}
