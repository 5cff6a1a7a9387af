//! Counts of events. Each trial succeeds with the probability p.
//!
//! | Spec | Definition | Check value |
//! |---|---|--:|
//! | `bernoulli(p=0.3)` | The successes in one trial | 1 |
//! | `binomial(n=10, p=0.3)` | The successes in n trials | 4 |
//! | `geometric(p=0.2)` | The failures before the first success | 6 |
//! | `negative_binomial(r=3, p=0.4)` | The failures before the rth success | 6 |
//! | `poisson(mean=4)` | P(k) = e^(−mean) meanᵏ / k! | 5 |

use super::read;
use crate::Error;
use crate::error::refuse;
use crate::generators::spec::Arguments;
use crate::variates::continuous::{Base, Standard};
use crate::variates::discrete::{Count, Expansion, Search, Steps};
use crate::variates::elementary::{exp_m1, ln_1p};
use crate::variates::form::{Form, RoundedUp};
use crate::variates::parameters::{Limits, OutOfRange, PROBABILITY, Range, SHAPE};

const MEAN: Range = Range::of(0.0, 2e9);
const TRIALS: Range = Range::whole(0.0, 4e9);
/// For a wait: a smaller chance would give counts that a double does not hold exactly.
const CHANCE: Range = Range::of(1e-10, 1.0);
/// For the same reason, a truncation starts no later than this.
const LATEST_START: f64 = 1e15;

#[inline(always)]
pub fn poisson_count(mean: f64) -> Result<Count, OutOfRange> {
    Ok(Count::Poisson {
        mean: MEAN.check("mean", mean)?,
    })
}

#[inline(always)]
pub fn binomial_count(n: f64, p: f64) -> Result<Count, OutOfRange> {
    Ok(Count::Binomial {
        n: TRIALS.check("n", n)?,
        p: PROBABILITY.check("p", p)?,
    })
}

/// The first and last count that the limits keep.
fn kept(count: Count, limits: Limits) -> Result<(f64, f64), Error> {
    let (low, high) = count.ends();
    let (first, last) = limits.whole_numbers(low, high)?;
    if first > LATEST_START {
        refuse!("min must be at most {LATEST_START:e} above the shift, for a count to be exact");
    }
    Ok((first, last))
}

fn form(count: Count, limits: Limits) -> Result<Form, Error> {
    let (first, last) = kept(count, limits)?;
    let expansion = Expansion::new(count, Expansion::EXACT_FROM, limits.shift);
    if let Some(expansion) = expansion.filter(|_| (first, last) == count.ends()) {
        return Ok(Form::Expansion(expansion));
    }
    match (count.steps(first, last, limits.shift), count) {
        (Some(steps), _) => Ok(Form::Steps(steps)),
        (None, Count::NegativeBinomial { r, p }) => {
            Ok(Form::Search(Search::new(r, p, first, last, limits.shift)))
        }
        (None, _) => unreachable!("the ranges of the parameters keep these tables short"),
    }
}

pub fn poisson(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    form(poisson_count(arguments.required("mean")?)?, limits)
}

pub fn binomial(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    form(
        binomial_count(arguments.required("n")?, arguments.required("p")?)?,
        limits,
    )
}

pub fn negative_binomial(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let (r, p) = (read(arguments, "r", SHAPE)?, read(arguments, "p", CHANCE)?);
    form(Count::NegativeBinomial { r, p }, limits)
}

pub fn bernoulli(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let p = read(arguments, "p", PROBABILITY)?;
    let (first, last) = kept(Count::Binomial { n: 1.0, p }, limits)?;
    let failure = if first < last { 1.0 - p } else { 0.0 };
    let steps = Steps::new([(first + limits.shift, failure), (last + limits.shift, 1.0)]);
    Ok(Form::Steps(steps.expect("the last step has weight")))
}

/// It is an exponential that is rounded, and like that it forgets how long it has waited.
pub fn geometric(arguments: Arguments, limits: Limits) -> Result<Form, Error> {
    let p = read(arguments, "p", CHANCE)?;
    let (first, last) = kept(Count::NegativeBinomial { r: 1.0, p }, limits)?;
    let rate = if p < 1.0 { -ln_1p(-p) } else { f64::INFINITY };
    let mass = -exp_m1(-rate * (last - first + 1.0));
    let rounded = RoundedUp {
        mass,
        scale: 1.0 / rate,
        first,
        last,
        shift: limits.shift,
    };
    Ok(Form::RoundedUp(
        Base::Standard(Standard::Exponential),
        rounded,
    ))
}
