//! Truncation: the uniform is mapped into the probabilities between the two bounds.
//!
//! Those probabilities come from inverting the very quantile function that is then used. So its
//! small errors cancel at the bounds, and no distribution needs a distribution function of its own.

use super::base::Base;
use super::curve::Curve;
use super::law::Side;
use super::row::{Node, Row};
use super::table::{LEAST_TAIL, QuantileTable, Smooth};
use crate::Error;
use crate::error::refuse;
use crate::simd::vectorised;
use crate::variates::elementary::{at_least, at_most, power_of_two};
use crate::variates::parameters::Limits;

/// A bound beyond this tail is sought at a greater depth.
const FAR: f64 = power_of_two(-600);
/// Each step multiplies the tails by e⁴⁰⁰, which is 2⁵⁷⁷.
const DEPTH_STEP: f64 = 400.0;
const DEPTH_STEPS: u32 = 58;
/// What the last step reaches, rounded inwards.
const FARTHEST: &str = "1e-10000";

/// The tail that stands for the end of a distribution in the search for a bound.
const END: f64 = power_of_two(-900);

/// How little a tail and its quantile's slope may change between bounds that one row joins.
const NARROW: f64 = 1.0 / 64.0;

/// The probabilities between two bounds.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// The tails below and above it.
    below: f64,
    above: f64,
    mass: f64,
    /// The uniforms from here on are in the upper half of the whole distribution.
    turn: f64,
    /// The largest tail in it.
    most: f64,
}

impl Window {
    /// `first` and `last` are the smaller tails at the bounds, and negative on the upper side.
    fn new(first: f64, last: f64) -> Self {
        let (mass, turn, most) = match (first > 0.0, last > 0.0) {
            (true, true) => (last - first, 2.0, last),
            (true, false) => {
                let mass = (0.5 - first) + (0.5 + last);
                (mass, (0.5 - first) / mass, 0.5)
            }
            _ => (last - first, 0.0, -first),
        };
        let [below, above] = [first, -last].map(|tail| at_least(tail, mass * LEAST_TAIL));
        Self {
            below,
            above,
            mass,
            turn,
            most,
        }
    }

    #[inline(always)]
    pub fn at(&self, u: f64) -> f64 {
        let lower = at_most(self.below + u * self.mass, self.most);
        let upper = at_most(self.above + (1.0 - u) * self.mass, self.most);
        std::hint::select_unpredictable(u < self.turn, lower, -upper)
    }

    pub fn apply(self, values: &mut [f64]) {
        vectorised(
            #[inline(always)]
            || {
                for u in values {
                    *u = self.at(*u);
                }
            },
        );
    }

    fn table(&self, smooth: Smooth) -> QuantileTable {
        let lower = (self.turn > 0.0).then_some((self.below, self.most));
        let upper = (self.turn <= 1.0).then_some((self.above, self.most));
        QuantileTable::covering(smooth, [lower, upper])
    }
}

/// A distribution between bounds that are so close that their probabilities share most digits.
#[derive(Clone)]
pub(crate) struct Narrow {
    /// It rises from 0 to 1 as its argument goes from 0 to 1/16.
    shape: Box<Row>,
    stretch: Curve,
}

impl Narrow {
    /// The shape follows from the derivatives at the bounds, which lose no digits.
    fn new(base: &Base, curve: &Curve, tails: [f64; 2], mass: f64) -> Option<Self> {
        let derivatives = |p| {
            let inner = base.derivatives(p, mass)?.map(|d| curve.slope * d);
            Some(
                curve
                    .link
                    .chain(curve.offset + curve.slope * base.at(p), inner),
            )
        };
        let (start, end) = (derivatives(tails[0])?, derivatives(tails[1])?);
        let is_gentle = |[d1, d2, _]: [f64; 3]| d2.abs() < NARROW * d1;
        if !(tails.iter().all(|p| mass < NARROW * p.abs()) && is_gentle(start) && is_gentle(end)) {
            return None;
        }
        // The trapezium rule with Hermite's corrections.
        let rise =
            (start[0] + end[0]) / 2.0 + (start[1] - end[1]) / 10.0 + (start[2] + end[2]) / 120.0;
        let node = |offset, derivatives: [f64; 3]| Node {
            anchor: 0.0,
            offset,
            derivatives: derivatives.map(|d| d / rise),
        };
        Some(Self {
            shape: Box::new(Row::fit(node(0.0, start), node(1.0, end), 16.0)),
            stretch: Curve::between(curve.low, curve.high, curve.high - curve.low),
        })
    }

    pub fn at(&self, u: f64) -> f64 {
        // A row's argument has no bits below 2⁻⁵².
        self.stretch.at(self.shape.at((1.0 + u / 16.0) - 1.0))
    }
}

pub(crate) enum Truncated {
    Whole(Base, Curve),
    Within(Window, Base, Curve),
    Narrow(Narrow),
}

/// Shifts and truncates a distribution.
pub(crate) fn truncate(base: Base, unshifted: Curve, limits: Limits) -> Result<Truncated, Error> {
    let whole = unshifted.shifted(limits.shift);
    let (has_min, has_max) = (limits.min > whole.low, limits.max < whole.high);
    if !has_min && !has_max {
        return Ok(Truncated::Whole(base.prepared(), whole));
    }
    let (low, high) = (
        at_least(limits.min, whole.low),
        at_most(limits.max, whole.high),
    );
    if low >= high {
        return limits.refuse_as_empty(unshifted.low, unshifted.high);
    }
    let flat = || Truncated::Whole(Base::Uniform, Curve::between(low, high, high - low));
    if matches!(base, Base::Uniform) {
        return Ok(flat());
    }
    let least = if has_min {
        whole.inverse(low)
    } else {
        f64::NEG_INFINITY
    };
    let most = if has_max {
        whole.inverse(high)
    } else {
        f64::INFINITY
    };
    let Some((base, from, to)) = reach(&base, least, most) else {
        refuse!("{limits} too little; the probability that is left must be at least {FARTHEST}");
    };
    let find = |from, y| first_rank(from, to, |rank| base.at(ranked(rank)) >= y);
    let first = if has_min { find(from, least) } else { from };
    let last = if has_max { find(first, most) } else { to };
    let tails = [first, last].map(ranked);
    let (window, curve) = (
        Window::new(tails[0], tails[1]),
        Curve { low, high, ..whole },
    );
    let mass = at_least(window.mass, window.most * f64::EPSILON);
    let narrow = Narrow::new(&base, &curve, tails, mass).filter(|_| has_min && has_max);
    Ok(match (narrow, base) {
        (Some(narrow), _) => Truncated::Narrow(narrow),
        // No double tells the bounds' probabilities apart, so the density is flat between them.
        _ if first == last && has_min && has_max => flat(),
        _ if first == last => refuse!("{limits} no probability that a double can hold"),
        (_, Base::Smooth(smooth)) => {
            Truncated::Within(window, Base::Table(window.table(smooth)), curve)
        }
        (_, base) => Truncated::Within(window, base, curve),
    })
}

/// The base at a depth at which a double holds the probability of its values from `low` to `high`,
/// and the ranks between which they lie.
fn reach(base: &Base, low: f64, high: f64) -> Option<(Base, u64, u64)> {
    let surface = base.magnified(0.0);
    let is_beyond = |base: &Base, side| match side {
        Side::Lower => base.at(FAR) > high,
        Side::Upper => base.at(-FAR) < low,
    };
    let quarter = 0.25f64.to_bits() - END.to_bits();
    let (side, from, to) = if is_beyond(&surface, Side::Lower) {
        (Side::Lower, 0, quarter)
    } else if is_beyond(&surface, Side::Upper) {
        (Side::Upper, 2 * MEDIAN_RANK - quarter, 2 * MEDIAN_RANK)
    } else {
        return Some((surface, 0, 2 * MEDIAN_RANK));
    };
    let mut deeper = (1..=DEPTH_STEPS).map(|step| base.magnified(f64::from(step) * DEPTH_STEP));
    Some((deeper.find(|base| !is_beyond(base, side))?, from, to))
}

const MEDIAN_RANK: u64 = 0.5f64.to_bits() - END.to_bits();

/// The probabilities in order: the lower tails up to a half, and then the upper ones.
fn ranked(rank: u64) -> f64 {
    match rank <= MEDIAN_RANK {
        true => f64::from_bits(END.to_bits() + rank),
        false => -f64::from_bits(END.to_bits() + (2 * MEDIAN_RANK - rank)),
    }
}

/// The first rank from `low` on that `is_past`, or else `high`.
fn first_rank(mut low: u64, mut high: u64, is_past: impl Fn(u64) -> bool) -> u64 {
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if is_past(middle) {
            (low, middle)
        } else {
            (middle + 1, high)
        };
    }
    low
}
