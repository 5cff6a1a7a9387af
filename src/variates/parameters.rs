//! The ranges of parameters, in which the stated accuracy holds. All else is refused.

use std::fmt;

use crate::Error;
use crate::error::refuse;
use crate::generators::spec::Arguments;

/// The values from `low` to `high`, both included.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub low: f64,
    pub high: f64,
    pub is_whole: bool,
}

pub(super) const LOCATION: Range = Range::of(-1e30, 1e30);
pub(super) const SCALE: Range = Range::of(1e-30, 1e30);
pub(super) const SHAPE: Range = Range::of(0.05, 1e5);
pub(super) const PROBABILITY: Range = Range::of(0.0, 1.0);

impl Range {
    pub const fn of(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            is_whole: false,
        }
    }

    pub const fn whole(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            is_whole: true,
        }
    }

    /// The locations above `low`.
    #[inline(always)]
    pub fn above(low: f64) -> Self {
        Self::of(low, LOCATION.high)
    }

    #[inline(always)]
    pub fn check(self, name: &'static str, value: f64) -> Result<f64, OutOfRange> {
        let is_inside = self.low <= value && value <= self.high;
        if is_inside && (!self.is_whole || value as i64 as f64 == value) {
            return Ok(value);
        }
        Err(OutOfRange {
            name,
            value,
            range: self,
            excludes_low: false,
        })
    }
}

/// The distance from the parameter `low` to the parameter `high`, which is above it.
#[inline(always)]
pub(super) fn width(low: f64, high: f64) -> Result<f64, OutOfRange> {
    let range = Range::above(LOCATION.check("low", low)?);
    if low < high && high <= range.high {
        return Ok(high - low);
    }
    Err(OutOfRange {
        name: "high",
        value: high,
        range,
        excludes_low: true,
    })
}

/// A refused parameter. Unlike an [`Error`], it costs nothing until it is reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfRange {
    name: &'static str,
    value: f64,
    range: Range,
    excludes_low: bool,
}

impl From<OutOfRange> for Error {
    #[cold]
    fn from(fault: OutOfRange) -> Self {
        let OutOfRange { name, range, .. } = fault;
        let [value, low, high] = [fault.value, range.low, range.high].map(Short);
        let whole = if range.is_whole {
            "a whole number "
        } else {
            ""
        };
        Self::new(match fault.excludes_low {
            true => format!("{name} must be above {low} and at most {high}, not {value}"),
            false => format!("{name} must be {whole}from {low} to {high}, not {value}"),
        })
    }
}

/// A number for a message, with an exponent if that is much shorter.
pub(super) struct Short(pub f64);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (plain, scientific) = (self.0.to_string(), format!("{:e}", self.0));
        f.write_str(if plain.len() > scientific.len() + 3 {
            &scientific
        } else {
            &plain
        })
    }
}

/// What the keys `shift`, `min` and `max` do to any distribution. Absent bounds are infinite.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub shift: f64,
    pub min: f64,
    pub max: f64,
}

/// Adding this changes no double, not even −0, so the compiler leaves the addition out.
pub(super) const NOTHING: f64 = -0.0;

impl Limits {
    pub const KEYS: [&str; 3] = ["shift", "min", "max"];

    pub fn read(arguments: Arguments) -> Result<Self, Error> {
        let read = |key, range: Range, default| -> Result<f64, Error> {
            let value = arguments.optional(key)?;
            Ok(value.map_or(Ok(default), |value| range.check(key, value))?)
        };
        let shift = read("shift", LOCATION, NOTHING)?;
        let min = read("min", LOCATION, f64::NEG_INFINITY)?;
        let max = read("max", Range::above(min.max(LOCATION.low)), f64::INFINITY)?;
        Ok(Self { shift, min, max })
    }

    /// Whether the bounds take anything from a distribution that runs from `low` to `high`.
    pub fn cut(self, low: f64, high: f64) -> bool {
        !(self.admits(low + self.shift) && self.admits(high + self.shift))
    }

    pub fn admits(self, shifted: f64) -> bool {
        self.min <= shifted && shifted <= self.max
    }

    /// The first and last of the whole numbers from `first` to `last` that the limits keep.
    pub fn whole_numbers(self, first: f64, last: f64) -> Result<(f64, f64), Error> {
        // The shifted value decides, and it is rounded, so the neighbours are tried too.
        let (low, high) = (
            (self.min - self.shift).ceil(),
            (self.max - self.shift).floor(),
        );
        let is_kept = |k: &f64| (first..=last).contains(k) && self.admits(k + self.shift);
        let low = [first, low - 1.0, low, low + 1.0].into_iter().find(is_kept);
        let high = [last, high + 1.0, high, high - 1.0]
            .into_iter()
            .find(is_kept);
        low.zip(high)
            .map_or_else(|| self.refuse_as_empty(first, last), Ok)
    }

    /// `low` and `high` are the ends of the distribution before its shift.
    pub fn refuse_as_empty<T>(self, low: f64, high: f64) -> Result<T, Error> {
        let [low, high] = [low, high].map(|end| match end.abs() < f64::MAX {
            true => Short(end + self.shift),
            false => Short(end * f64::INFINITY),
        });
        refuse!("{self} no probability; the distribution's values run from {low} to {high}")
    }
}

/// The start of a sentence on what the bounds keep.
impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (min, max) = (Short(self.min), Short(self.max));
        match (self.min.is_finite(), self.max.is_finite()) {
            (true, true) => write!(f, "min = {min} and max = {max} keep"),
            (true, false) => write!(f, "min = {min} keeps"),
            _ => write!(f, "max = {max} keeps"),
        }
    }
}
