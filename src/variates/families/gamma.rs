//! The gamma distribution and its kin. G has a density in proportion to x^(shape − 1) e⁻ˣ.
//!
//! | Spec | Definition | Check value |
//! |---|---|--:|
//! | `gamma(shape=2.5, scale=0.4)` | scale · G | 1.348719790 |
//! | `erlang(k=3, mean=6)` | mean / k · G, with the shape k | 7.968527587 |
//! | `pearson5(shape=3, scale=2)` | scale / G | 1.182691678 |

use super::read;
use crate::Error;
use crate::generators::spec::Arguments;
use crate::variates::continuous::{Base, Curve, Law, Link, Smooth};
use crate::variates::form::Form;
use crate::variates::parameters::{Limits, OutOfRange, Range, SCALE, SHAPE};

/// Below this shape, a quantile is too high a power of u for a row, so its logarithm is tabulated.
pub(super) const SMALL_SHAPE: f64 = 0.5;

/// The law of ln(G / shape).
fn logarithm(shape: f64) -> Smooth {
    let smooth = Smooth::new(Law::gamma(shape));
    if shape < SMALL_SHAPE {
        smooth.finer()
    } else {
        smooth
    }
}

/// The function to tabulate for a valid shape.
pub fn gamma_smooth(shape: f64) -> Smooth {
    match shape < SMALL_SHAPE {
        true => logarithm(shape),
        false => logarithm(shape).linked(Link::Exp, 0.0),
    }
}

#[inline(always)]
pub fn gamma_curve(shape: f64, scale: f64) -> Result<Curve, OutOfRange> {
    let mean = SHAPE.check("shape", shape)? * SCALE.check("scale", scale)?;
    Ok(with_mean(shape, mean))
}

#[inline(always)]
fn with_mean(shape: f64, mean: f64) -> Curve {
    if shape < SMALL_SHAPE {
        Curve::exponential(mean, 1.0)
    } else {
        Curve::positive(mean)
    }
}

fn form(shape: f64, mean: f64, limits: Limits) -> Result<Form, Error> {
    // A bound may lie where only the logarithm fits in a double.
    let (smooth, curve) = match limits.cut(0.0, f64::MAX) {
        true => (logarithm(shape), Curve::exponential(mean, 1.0)),
        false => (gamma_smooth(shape), with_mean(shape, mean)),
    };
    Form::continuous(Base::Smooth(smooth), curve, limits)
}

pub fn gamma(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let shape = arguments.required("shape")?;
    form(
        shape,
        gamma_curve(shape, arguments.required("scale")?)?.scale,
        limits,
    )
}

pub fn erlang(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let k = read(arguments, "k", Range::whole(1.0, SHAPE.high))?;
    form(k, read(arguments, "mean", SCALE)?, limits)
}

pub fn pearson5(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let shape = read(arguments, "shape", SHAPE)?;
    let curve = Curve::exponential(read(arguments, "scale", SCALE)? / shape, 1.0);
    Form::continuous(Base::Smooth(logarithm(shape).mirrored()), curve, limits)
}
