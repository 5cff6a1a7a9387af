//! Distributions with straight densities.
//!
//! | Spec | Definition | Check value |
//! |---|---|--:|
//! | `uniform(low=2, high=5)` | low + (high − low) u | 4.278745587 |
//! | `triangular(low=1, mode=2, high=5)` | The density rises to the mode, then falls. | 3.301466028 |
//! | `integer(low=1, high=6)` | Each whole number is as likely, with both ends. | 5 |

use super::read;
use crate::Error;
use crate::generators::spec::Arguments;
use crate::variates::continuous::{Base, Curve};
use crate::variates::form::Form;
use crate::variates::form::RoundedUp;
use crate::variates::parameters::{Limits, OutOfRange, Range, width};

const LARGEST_INTEGER: f64 = 1e15;

#[inline(always)]
pub fn uniform_curve(low: f64, high: f64) -> Result<Curve, OutOfRange> {
    Ok(Curve::between(low, high, width(low, high)?))
}

pub fn uniform(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let curve = uniform_curve(arguments.required("low")?, arguments.required("high")?)?;
    Form::continuous(Base::Uniform, curve, limits)
}

#[inline(always)]
pub fn triangular_parts(low: f64, mode: f64, high: f64) -> Result<(f64, Curve), OutOfRange> {
    let curve = uniform_curve(low, high)?;
    let mode = Range::of(low, high).check("mode", mode)?;
    Ok(((mode - low) / curve.scale, curve))
}

pub fn triangular(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let [low, mode, high] = ["low", "mode", "high"].map(|key| arguments.required(key));
    let (mode, curve) = triangular_parts(low?, mode?, high?)?;
    Form::continuous(Base::Triangular(mode), curve, limits)
}

pub fn integer(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let low = read(
        arguments,
        "low",
        Range::whole(-LARGEST_INTEGER, LARGEST_INTEGER),
    )?;
    let high = read(arguments, "high", Range::whole(low, LARGEST_INTEGER))?;
    let (first, last) = limits.whole_numbers(low, high)?;
    let (scale, shift) = (last - first + 1.0, limits.shift);
    Ok(Form::RoundedUp(
        Base::Uniform,
        RoundedUp {
            mass: 1.0,
            scale,
            first,
            last,
            shift,
        },
    ))
}
