//! The exponential distribution and its kin. E is −ln(1 − u).
//!
//! | Spec | Definition | Check value |
//! |---|---|--:|
//! | `exponential(mean=2)` | mean · E, where the mean may be given as 1 / rate | 2.850751262 |
//! | `weibull(shape=1.5, scale=1)` | scale · E^(1 / shape) | 1.266541875 |
//! | `pareto(shape=2.5, scale=1)` | scale · exp(E / shape) | 1.768532758 |
//! | `gumbel(location=1, scale=2)` | location − scale · ln(−ln u) | 3.582061613 |
//! | `laplace(location=1, scale=2)` | An exponential on each side of the location | 2.464456901 |

use super::read;
use crate::Error;
use crate::generators::spec::Arguments;
use crate::variates::continuous::{Base, Curve, Law, Smooth, Standard};
use crate::variates::form::Form;
use crate::variates::parameters::{LOCATION, Limits, OutOfRange, SCALE, SHAPE};

#[inline(always)]
pub fn exponential_curve(mean: f64) -> Result<Curve, OutOfRange> {
    Ok(Curve::positive(SCALE.check("mean", mean)?))
}

pub fn exponential(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    arguments.exclusive("mean", "rate")?;
    let curve = match arguments.has("rate") {
        true => Curve::positive(1.0 / read(arguments, "rate", SCALE)?),
        false => exponential_curve(arguments.required("mean")?)?,
    };
    Form::continuous(Base::Standard(Standard::Exponential), curve, limits)
}

#[inline(always)]
pub fn weibull_curve(shape: f64, scale: f64) -> Result<Curve, OutOfRange> {
    let slope = 1.0 / SHAPE.check("shape", shape)?;
    Ok(Curve::exponential(SCALE.check("scale", scale)?, slope))
}

pub fn weibull(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let curve = weibull_curve(arguments.required("shape")?, arguments.required("scale")?)?;
    Form::continuous(Base::Standard(Standard::LogExponential), curve, limits)
}

pub fn pareto(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let curve = weibull_curve(arguments.required("shape")?, arguments.required("scale")?)?;
    let curve = Curve {
        low: curve.scale,
        ..curve
    };
    Form::continuous(Base::Standard(Standard::Exponential), curve, limits)
}

pub fn gumbel(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let base = Base::Smooth(Smooth::new(Law::gamma(1.0)).mirrored());
    Form::continuous(base, location_and_scale(arguments)?, limits)
}

pub fn laplace(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    Form::continuous(
        Base::Laplace { depth: 0.0 },
        location_and_scale(arguments)?,
        limits,
    )
}

pub(super) fn location_and_scale(arguments: Arguments) -> Result<Curve, Error> {
    Ok(Curve::line(
        read(arguments, "location", LOCATION)?,
        read(arguments, "scale", SCALE)?,
    ))
}
