//! The quantile functions that a [`Curve`](super::Curve) starts from.

use std::sync::OnceLock;

use super::law::{Law, Side};
use super::table::{QuantileTable, Smooth};
use crate::simd::vectorised;
use crate::variates::elementary::{
    at_least, at_most, finish_ln, in_two_stages, ln, ln_1p, ln_sum, start_ln,
};

/// A variate with no parameter, from which several families follow in a few operations. A stream
/// can therefore compute a batch of it before it knows the parameters.
#[derive(Clone, Copy)]
pub(crate) enum Standard {
    /// −ln(1 − u)
    Exponential,
    Normal,
    /// The logarithm of the exponential.
    LogExponential,
}

impl Standard {
    pub const COUNT: usize = 3;

    fn smooth(self) -> Option<Smooth> {
        match self {
            Self::Exponential => None,
            Self::Normal => Some(Smooth::new(Law::NORMAL)),
            Self::LogExponential => Some(Smooth::new(Law::gamma(1.0))),
        }
    }

    fn table(self) -> Option<&'static QuantileTable> {
        static TABLES: [OnceLock<QuantileTable>; Standard::COUNT] = [const { OnceLock::new() }; _];
        if matches!(self, Self::Exponential) {
            return None;
        }
        let shared = &TABLES[self as usize];
        shared.get().or_else(|| {
            // It is built outside the lock, which a fork or a signal handler could find held.
            let table = QuantileTable::new(self.smooth()?);
            Some(shared.get_or_init(|| table))
        })
    }

    pub fn at(self, u: f64) -> f64 {
        self.table().map_or_else(|| -ln_1p(-u), |table| table.at(u))
    }

    /// Replaces uniforms with their variates.
    pub fn apply(self, values: &mut [f64]) {
        match self.table() {
            Some(table) => table.apply(values),
            None => vectorised(
                #[inline(always)]
                || {
                    in_two_stages(
                        values,
                        #[inline(always)]
                        |u| start_ln(1.0, -u),
                        #[inline(always)]
                        |parts| -finish_ln(parts),
                    )
                },
            ),
        }
    }
}

#[derive(Clone)]
pub(crate) enum Base {
    Uniform,
    /// From 0 to 1, with this mode.
    Triangular(f64),
    Standard(Standard),
    /// The exponential for a truncation. Its upper tail stands for itself times exp(−depth).
    Exponential {
        depth: f64,
    },
    /// Both its tails are scaled likewise.
    Laplace {
        depth: f64,
    },
    Table(QuantileTable),
    /// A table that has yet to be built.
    Smooth(Smooth),
}

impl Base {
    pub(super) fn smooth(&self) -> Option<Smooth> {
        match self {
            Self::Smooth(smooth) => Some(*smooth),
            Self::Standard(standard) => standard.smooth(),
            _ => None,
        }
    }

    pub fn prepared(self) -> Self {
        match self {
            Self::Smooth(smooth) => Self::Table(QuantileTable::new(smooth)),
            ready => ready,
        }
    }

    /// The form that takes any small tail, and scales it by exp(−depth) if it can.
    pub(super) fn magnified(&self, depth: f64) -> Self {
        match (self.smooth(), self) {
            (Some(smooth), _) => Self::Smooth(smooth.magnified(depth)),
            (_, Self::Standard(_)) => Self::Exponential { depth },
            (_, Self::Laplace { .. }) => Self::Laplace { depth },
            (_, other) => other.clone(),
        }
    }

    /// The first three derivatives of a magnified base's quantile, as `p` rises by `width`.
    /// `None` if the density may have a corner within that width.
    pub(super) fn derivatives(&self, p: f64, width: f64) -> Option<[f64; 3]> {
        match self {
            Self::Smooth(smooth) => {
                let side = Side::of(p);
                Some(smooth.node(side, p.abs(), side.sign() * width).derivatives)
            }
            Self::Exponential { .. } => {
                let d = width / tails(p).1;
                Some([d, d * d, 2.0 * d * d * d])
            }
            Self::Laplace { .. } if p.abs() + width < 0.5 => {
                let d = width / p.abs();
                Some([d, -d * d * p.signum(), 2.0 * d * d * d])
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn at(&self, p: f64) -> f64 {
        match self {
            Self::Uniform => p,
            Self::Triangular(mode) => triangular(*mode, p),
            Self::Standard(standard) => standard.at(p),
            Self::Exponential { depth } => either_tail_of_exponential(*depth, p),
            Self::Laplace { depth } => laplace(*depth, p),
            Self::Table(table) => table.at(p),
            Self::Smooth(smooth) => smooth.at(p),
        }
    }

    pub fn apply(&self, values: &mut [f64]) {
        match *self {
            Self::Uniform => {}
            Self::Standard(standard) => standard.apply(values),
            Self::Table(ref table) => table.apply(values),
            Self::Smooth(ref smooth) => values.iter_mut().for_each(|p| *p = smooth.at(*p)),
            _ => vectorised(
                #[inline(always)]
                || self.apply_formula(values),
            ),
        }
    }

    #[inline(always)]
    fn apply_formula(&self, values: &mut [f64]) {
        if let Self::Triangular(mode) = *self {
            for p in values {
                *p = triangular(mode, *p);
            }
        } else if let Self::Exponential { depth } = *self {
            for p in values {
                *p = either_tail_of_exponential(depth, *p);
            }
        } else if let Self::Laplace { depth } = *self {
            for p in values {
                *p = laplace(depth, *p);
            }
        }
    }
}

/// The lower and the upper tail.
#[inline(always)]
fn tails(p: f64) -> (f64, f64) {
    let whole = if p < 0.0 { 1.0 } else { 0.0 };
    (whole + p, (1.0 - whole) - p)
}

#[inline(always)]
pub(crate) fn triangular(mode: f64, p: f64) -> f64 {
    let (lower, upper) = tails(p);
    let rising = at_most((lower * mode).sqrt(), mode);
    let falling = at_least(1.0 - (upper * (1.0 - mode)).sqrt(), mode);
    std::hint::select_unpredictable(lower < mode, rising, falling)
}

#[inline(always)]
fn either_tail_of_exponential(depth: f64, p: f64) -> f64 {
    let (whole, depth) = if p < 0.0 { (0.0, depth) } else { (1.0, 0.0) };
    depth - ln_sum(whole, -p)
}

#[inline(always)]
fn laplace(depth: f64, p: f64) -> f64 {
    let (lower, upper) = tails(p);
    let smaller = at_least(at_most(lower, upper), f64::MIN_POSITIVE);
    (depth - ln(2.0 * smaller)).copysign(lower - upper)
}
