//! The beta distribution and its kin. B has a density in proportion to x^(a − 1) (1 − x)^(b − 1).
//!
//! | Spec | Definition | Check value |
//! |---|---|--:|
//! | `beta(a=2, b=3)` | low + (high − low) B, by default from 0 to 1 | 0.5507962781 |
//! | `pearson6(a=2, b=4, scale=3)` | scale · B / (1 − B) | 2.563164746 |
//! | `logistic(location=1, scale=2)` | location + scale · ln(u / (1 − u)) | 3.300776905 |
//! | `loglogistic(shape=3, scale=2)` | scale · (u / (1 − u))^(1 / shape) | 2.934713983 |

use super::exponential::{location_and_scale, weibull_curve};
use super::gamma::SMALL_SHAPE;
use super::read;
use super::uniform::uniform_curve;
use crate::Error;
use crate::generators::spec::Arguments;
use crate::variates::continuous::{Base, Curve, Law, Link, Smooth};
use crate::variates::elementary::ln;
use crate::variates::form::Form;
use crate::variates::parameters::{Limits, OutOfRange, SCALE, SHAPE};

#[inline(always)]
fn is_small(a: f64, b: f64) -> bool {
    a < SMALL_SHAPE || b < SMALL_SHAPE
}

/// The law of logit B − ln(a / b).
fn logit(a: f64, b: f64) -> Smooth {
    let smooth = Smooth::new(Law::beta(a, b));
    if is_small(a, b) {
        smooth.finer()
    } else {
        smooth
    }
}

#[inline(always)]
fn after_logit(a: f64, b: f64, outer: Curve) -> Curve {
    outer.after(Link::Logistic, ln(a / b), 1.0)
}

/// The function to tabulate for valid shapes.
pub fn beta_smooth(a: f64, b: f64) -> Smooth {
    if is_small(a, b) {
        logit(a, b)
    } else {
        logit(a, b).linked(Link::Logistic, ln(a / b))
    }
}

#[inline(always)]
pub fn beta_curve(a: f64, b: f64, low: f64, high: f64) -> Result<Curve, OutOfRange> {
    let (a, b) = (SHAPE.check("a", a)?, SHAPE.check("b", b)?);
    let outer = uniform_curve(low, high)?;
    Ok(if is_small(a, b) {
        after_logit(a, b, outer)
    } else {
        outer
    })
}

pub fn beta(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let (a, b) = (arguments.required("a")?, arguments.required("b")?);
    let curve = beta_curve(a, b, arguments.or("low", 0.0)?, arguments.or("high", 1.0)?)?;
    // A bound may lie where only the logit fits in a double.
    let (smooth, curve) = match limits.cut(curve.low, curve.high) {
        true => (logit(a, b), after_logit(a, b, curve)),
        false => (beta_smooth(a, b), curve),
    };
    Form::continuous(Base::Smooth(smooth), curve, limits)
}

pub fn pearson6(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let (a, b) = (read(arguments, "a", SHAPE)?, read(arguments, "b", SHAPE)?);
    let curve = Curve::exponential(read(arguments, "scale", SCALE)? * (a / b), 1.0);
    Form::continuous(Base::Smooth(logit(a, b)), curve, limits)
}

pub fn logistic(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    Form::continuous(
        Base::Smooth(logit(1.0, 1.0)),
        location_and_scale(arguments)?,
        limits,
    )
}

pub fn loglogistic(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let curve = weibull_curve(arguments.required("shape")?, arguments.required("scale")?)?;
    Form::continuous(Base::Smooth(logit(1.0, 1.0)), curve, limits)
}
