//! The rising function that turns a standard variate into the one that was asked for.

use crate::simd::vectorised;
use crate::variates::elementary::{
    at_least, at_most, exp, finish_exp, in_two_stages, ln, ln_1p, logistic, sinh, start_exp,
};
use crate::variates::parameters::NOTHING;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Link {
    Identity,
    Exp,
    Logistic,
    Sinh,
}

impl Link {
    #[inline(always)]
    pub fn at(self, y: f64) -> f64 {
        match self {
            Self::Identity => y,
            Self::Exp => exp(y),
            Self::Logistic => logistic(y),
            Self::Sinh => sinh(y),
        }
    }

    /// The first three derivatives of link(y), given those of `y`.
    pub fn chain(self, y: f64, [y1, y2, y3]: [f64; 3]) -> [f64; 3] {
        let x = self.at(y);
        let [x1, x2, x3] = match self {
            Self::Identity => [1.0, 0.0, 0.0],
            Self::Exp => [x; 3],
            Self::Logistic => {
                let slope = x * logistic(-y);
                [slope, slope * (1.0 - 2.0 * x), slope * (1.0 - 6.0 * slope)]
            }
            Self::Sinh => {
                let cosh = 0.5 * (exp(y) + exp(-y));
                [cosh, x, cosh]
            }
        };
        [
            x1 * y1,
            x1 * y2 + x2 * y1 * y1,
            x1 * y3 + 3.0 * x2 * y1 * y2 + x3 * y1 * y1 * y1,
        ]
    }
}

/// location + scale · link(offset + slope · y) + shift, held from `low` to `high`.
///
/// With the identity for a link, the offset is 0 and the slope is 1.
#[derive(Clone, Copy)]
pub(crate) struct Curve {
    pub link: Link,
    pub offset: f64,
    pub slope: f64,
    pub location: f64,
    pub scale: f64,
    pub shift: f64,
    pub low: f64,
    pub high: f64,
}

impl Curve {
    #[inline(always)]
    pub fn line(location: f64, scale: f64) -> Self {
        Self {
            link: Link::Identity,
            offset: NOTHING,
            slope: 1.0,
            location,
            scale,
            shift: NOTHING,
            low: f64::MIN,
            high: f64::MAX,
        }
    }

    /// scale · y, for a variate that is never negative.
    #[inline(always)]
    pub fn positive(scale: f64) -> Self {
        Self {
            low: 0.0,
            ..Self::line(NOTHING, scale)
        }
    }

    /// Stretches the range from 0 to 1. `width` is `high` − `low`.
    #[inline(always)]
    pub fn between(low: f64, high: f64, width: f64) -> Self {
        Self {
            low,
            high,
            ..Self::line(low, width)
        }
    }

    /// scale · exp(slope · y)
    #[inline(always)]
    pub fn exponential(scale: f64, slope: f64) -> Self {
        Self::positive(scale).after(Link::Exp, NOTHING, slope)
    }

    #[inline(always)]
    pub fn after(self, link: Link, offset: f64, slope: f64) -> Self {
        Self {
            link,
            offset,
            slope,
            ..self
        }
    }

    pub fn shifted(self, shift: f64) -> Self {
        Self {
            shift,
            low: self.low + shift,
            high: self.high + shift,
            ..self
        }
    }

    #[inline(always)]
    pub fn at(&self, y: f64) -> f64 {
        match self.link {
            Link::Identity => self.through(Link::Identity, y),
            Link::Exp => self.through(Link::Exp, y),
            _ => self.through_any(y),
        }
    }

    #[inline(never)]
    fn through_any(self, y: f64) -> f64 {
        self.through(self.link, y)
    }

    #[inline(always)]
    pub fn through(&self, link: Link, y: f64) -> f64 {
        self.outer(match link {
            Link::Identity => y,
            _ => link.at(self.inner(y)),
        })
    }

    #[inline(always)]
    fn inner(&self, y: f64) -> f64 {
        self.offset + self.slope * y
    }

    #[inline(always)]
    fn outer(&self, linked: f64) -> f64 {
        let x = (self.location + self.scale * linked) + self.shift;
        at_most(at_least(x, self.low), self.high)
    }

    /// The `y` that gives `x`, which is between the ends. It keeps its digits even where many values of `y`
    /// round to one double.
    pub fn inverse(&self, x: f64) -> f64 {
        let ln_ratio = |a: f64, b: f64| ln((a / b).clamp(f64::MIN_POSITIVE, 1e300));
        let distance = (x - self.shift) - self.location;
        let inner = match self.link {
            Link::Identity => distance / self.scale,
            Link::Exp => ln_ratio(distance, self.scale),
            Link::Logistic => ln_ratio(x - self.low, self.high - x),
            Link::Sinh => {
                let t = distance / self.scale;
                ln_1p(t.abs() + t * t / (1.0 + (1.0 + t * t).sqrt())).copysign(t)
            }
        };
        (inner - self.offset) / self.slope
    }

    pub fn apply(self, values: &mut [f64]) {
        #[inline(always)]
        fn each(curve: Curve, link: Link, values: &mut [f64]) {
            for y in values {
                *y = curve.through(link, *y);
            }
        }
        vectorised(
            #[inline(always)]
            move || match self.link {
                Link::Identity => each(self, Link::Identity, values),
                Link::Exp => in_two_stages(
                    values,
                    #[inline(always)]
                    |y| start_exp(self.inner(y)),
                    #[inline(always)]
                    |parts| self.outer(finish_exp(parts)),
                ),
                Link::Logistic => each(self, Link::Logistic, values),
                Link::Sinh => each(self, Link::Sinh, values),
            },
        );
    }
}
