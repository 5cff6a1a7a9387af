//! The methods by which a prepared distribution finds its quantiles.

use super::continuous::{Base, Curve, Narrow, Truncated, Window, truncate};
use super::discrete::{Expansion, Search, Steps};
use super::elementary::{at_least, at_most};
use super::parameters::Limits;
use crate::Error;
use crate::simd::vectorised;

#[derive(Clone)]
pub(super) enum Form {
    Continuous(Base, Curve),
    Truncated(Window, Base, Curve),
    Narrow(Narrow),
    /// The steps' values are places among the segments.
    Segments(Steps, Box<[Segment]>),
    Steps(Steps),
    RoundedUp(Base, RoundedUp),
    Expansion(Expansion),
    Search(Search),
}

/// A straight piece of a quantile function, which starts at the uniform `from`.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub from: f64,
    pub probability: f64,
    pub low: f64,
    pub high: f64,
}

impl Segment {
    fn at(&self, u: f64) -> f64 {
        let share = (u - self.from) / self.probability;
        at_most(self.low + share * (self.high - self.low), self.high)
    }
}

/// The whole number from `first` to `last` in whose unit of length scale · y ends, where y is the
/// base's quantile of mass · u.
#[derive(Clone, Copy)]
pub(super) struct RoundedUp {
    pub mass: f64,
    pub scale: f64,
    pub first: f64,
    pub last: f64,
    pub shift: f64,
}

impl RoundedUp {
    #[inline(always)]
    fn at(&self, y: f64) -> f64 {
        let passed = at_least((self.scale * y).ceil() - 1.0, 0.0);
        at_most(self.first + passed, self.last) + self.shift
    }

    fn apply(self, base: &Base, values: &mut [f64]) {
        if self.mass < 1.0 {
            values.iter_mut().for_each(|u| *u *= self.mass);
        }
        base.apply(values);
        vectorised(
            #[inline(always)]
            || {
                for y in values {
                    *y = self.at(*y);
                }
            },
        );
    }
}

impl Form {
    pub fn continuous(base: Base, curve: Curve, limits: Limits) -> Result<Self, Error> {
        Ok(match truncate(base, curve, limits)? {
            Truncated::Whole(base, curve) => Self::Continuous(base, curve),
            Truncated::Within(window, base, curve) => Self::Truncated(window, base, curve),
            Truncated::Narrow(narrow) => Self::Narrow(narrow),
        })
    }

    pub fn is_discrete(&self) -> bool {
        matches!(
            self,
            Self::Steps(_) | Self::RoundedUp(..) | Self::Expansion(_) | Self::Search(_)
        )
    }

    /// `u` is in [0, 1).
    #[inline(never)]
    pub fn at(&self, u: f64) -> f64 {
        match self {
            Self::Continuous(base, curve) => curve.at(base.at(u)),
            Self::Truncated(window, base, curve) => curve.at(base.at(window.at(u))),
            Self::Narrow(narrow) => narrow.at(u),
            Self::Segments(places, segments) => segments[places.at(u) as usize].at(u),
            Self::Steps(steps) => steps.at(u),
            Self::RoundedUp(base, rounded) => rounded.at(base.at(rounded.mass * u)),
            Self::Expansion(expansion) => expansion.at(u),
            Self::Search(search) => search.at(u),
        }
    }

    /// Replaces uniforms in [0, 1) with their variates.
    pub fn apply(&self, values: &mut [f64]) {
        match self {
            Self::Continuous(base, curve) => {
                base.apply(values);
                curve.apply(values);
            }
            Self::Truncated(window, base, curve) => {
                window.apply(values);
                base.apply(values);
                curve.apply(values);
            }
            Self::Steps(steps) => steps.apply(values),
            Self::RoundedUp(base, rounded) => rounded.apply(base, values),
            Self::Expansion(expansion) => expansion.apply(values),
            _ => values.iter_mut().for_each(|u| *u = self.at(*u)),
        }
    }
}
