//! The normal distribution and its kin. Z is the standard normal quantile of u, and Y is
//! (Z − gamma) / delta.
//!
//! | Spec | Definition | Check value |
//! |---|---|--:|
//! | `normal(mean=10, sd=2)` | mean + sd · Z | 11.40991632 |
//! | `lognormal(mu=0, sigma=0.5)` | exp(mu + sigma · Z) | 1.422589894 |
//! | `lognormal(mean=5, sd=2)` | The same, by the moments of the variate itself | 6.091018293 |
//! | `johnson_sb(gamma=1, delta=2, low=0, high=10)` | low + (high − low) / (1 + exp(−Y)) | 4.631865081 |
//! | `johnson_su(gamma=1, delta=2, location=0, scale=3)` | location + scale · sinh Y | −0.4441697166 |

use super::exponential::location_and_scale;
use super::read;
use super::uniform::uniform_curve;
use crate::Error;
use crate::generators::spec::Arguments;
use crate::variates::continuous::{Base, Curve, Link, Standard};
use crate::variates::elementary::{exp, ln_1p};
use crate::variates::form::Form;
use crate::variates::parameters::{LOCATION, Limits, OutOfRange, Range, SCALE, SHAPE};

const Z: Base = Base::Standard(Standard::Normal);

const MU: Range = Range::of(-100.0, 100.0);
const SIGMA: Range = Range::of(1e-30, 50.0);
const GAMMA: Range = Range::of(-25.0, 25.0);

#[inline(always)]
pub fn normal_curve(mean: f64, sd: f64) -> Result<Curve, OutOfRange> {
    Ok(Curve::line(
        LOCATION.check("mean", mean)?,
        SCALE.check("sd", sd)?,
    ))
}

pub fn normal(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let curve = normal_curve(arguments.required("mean")?, arguments.required("sd")?)?;
    Form::continuous(Z, curve, limits)
}

#[inline(always)]
pub fn lognormal_curve(mu: f64, sigma: f64) -> Result<Curve, OutOfRange> {
    let (mu, sigma) = (MU.check("mu", mu)?, SIGMA.check("sigma", sigma)?);
    // Adding mu saves an exponential, but would round away the digits of a much smaller sigma · Z.
    Ok(match mu.abs() <= 100.0 * sigma {
        true => Curve::positive(1.0).after(Link::Exp, mu, sigma),
        false => Curve::exponential(exp(mu), sigma),
    })
}

pub fn lognormal(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let curve = if arguments.has("mean") || arguments.has("sd") {
        for (first, second) in [
            ("mu", "mean"),
            ("mu", "sd"),
            ("sigma", "mean"),
            ("sigma", "sd"),
        ] {
            arguments.exclusive(first, second)?;
        }
        let mean = read(arguments, "mean", SCALE)?;
        let spread = read(arguments, "sd", SCALE)? / mean;
        let variance = ln_1p(spread * spread);
        Curve::positive(mean).after(Link::Exp, -0.5 * variance, variance.sqrt())
    } else {
        lognormal_curve(arguments.required("mu")?, arguments.required("sigma")?)?
    };
    Form::continuous(Z, curve, limits)
}

pub fn johnson_sb(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let outer = uniform_curve(arguments.required("low")?, arguments.required("high")?)?;
    johnson(arguments, outer, Link::Logistic, limits)
}

pub fn johnson_su(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    johnson(
        arguments,
        location_and_scale(arguments)?,
        Link::Sinh,
        limits,
    )
}

fn johnson(arguments: Arguments, outer: Curve, link: Link, limits: Limits) -> Result<Form, Error> {
    let (gamma, delta) = (
        read(arguments, "gamma", GAMMA)?,
        read(arguments, "delta", SHAPE)?,
    );
    Form::continuous(Z, outer.after(link, -gamma / delta, 1.0 / delta), limits)
}
