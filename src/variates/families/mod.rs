//! Each distribution: its definition, its parameters and their ranges, and the method that serves it.
//!
//! A check value is SciPy's quantile of 0.7595818622487196, which is the first `simrng_rn(1)`.

pub(super) mod beta;
pub(super) mod counts;
pub(super) mod empirical;
pub(super) mod exponential;
pub(super) mod gamma;
pub(super) mod normal;
pub(super) mod uniform;

use super::parameters::Range;
use crate::Error;
use crate::generators::spec::Arguments;

/// The value of a key that must be given.
fn read(arguments: Arguments, key: &'static str, range: Range) -> Result<f64, Error> {
    Ok(range.check(key, arguments.required(key)?)?)
}
