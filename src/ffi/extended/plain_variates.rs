//! Variates straight from their parameters.

use std::ffi::c_int;

use super::variate_draws::{Cheap, Costly, Kind};
use crate::ffi::runtime::guard::or_exit;
use crate::ffi::runtime::tuning::is_single_threaded;
use crate::streams::numbered::Stream;
use crate::streams::numbered::variates::buffered_variate;
use crate::streams::table::Table;
use crate::variates::plain;

/// The body of an export: a quick way if all is ready, and otherwise a jump to the full way.
macro_rules! plain_call {
    // A few operations on a number that is ready, so the parameters are free to change.
    ($j:ident, $family:ident($($parameter:ident),*)) => {{
        if let Ok(checked) = plain::$family($($parameter),*)
            && let Some(variate) = checked.quickly($j)
        {
            return variate;
        }
        plain_call!(fully $j, $family($($parameter),*), |checked, stream| checked.fully(stream))
    }};
    // Too much work for one call. Parameters that are the stream's favourite have been checked.
    ($j:ident, $family:ident($($parameter:ident),*) as $kind:expr) => {{
        if let Some(variate) = buffered_variate($j, $kind.key([$($parameter),*]), is_single_threaded()) {
            return variate;
        }
        plain_call!(fully $j, $family($($parameter),*), |checked, stream| checked.draw(stream, $kind.key([$($parameter),*])))
    }};
    (fully $j:ident, $family:ident($($parameter:ident),*), |$checked:ident, $stream:ident| $draw:expr) => {{
        #[inline(never)]
        extern "C" fn fully($j: c_int, $($parameter: f64),*) -> f64 {
            or_exit(concat!("simrng_rn_", stringify!($family)), f64::NAN, || {
                let ($stream, $checked) = (Stream::new($j)?, plain::$family($($parameter),*)?);
                Ok($draw)
            })
        }
        fully($j, $($parameter),*)
    }};
}

/// Returns a number from `low` to `high`, from the next uniform of numbered stream `j`. Both are
/// within +-1e30, and `low` is below `high`.
///
/// This and the other calls with a distribution's name need no set-up, and their parameters may
/// change at every call. A parameter that is outside its range, or NaN, is an error in a draw.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_uniform(j: c_int, low: f64, high: f64) -> f64 {
    plain_call!(j, uniform(low, high))
}

/// Returns -mean * log(1 - U) from stream `j`. `mean` is 1e-30 to 1e30.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_exponential(j: c_int, mean: f64) -> f64 {
    plain_call!(j, exponential(mean))
}

/// Returns a normal variate from stream `j`. `mean` is within +-1e30, and the standard deviation
/// `sd` is 1e-30 to 1e30.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_normal(j: c_int, mean: f64, sd: f64) -> f64 {
    plain_call!(j, normal(mean, sd))
}

/// Returns exp(mu + sigma * Z) from stream `j`, for a standard normal Z. `mu` is within +-100, and
/// `sigma` is 1e-30 to 50.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_lognormal(j: c_int, mu: f64, sigma: f64) -> f64 {
    plain_call!(j, lognormal(mu, sigma) as Kind::Lognormal)
}

/// Returns a gamma variate, whose mean is shape * scale, from stream `j`. `shape` is 0.05 to 1e5,
/// and `scale` is 1e-30 to 1e30. A shape is far quicker once a thread has used it many times.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_gamma(j: c_int, shape: f64, scale: f64) -> f64 {
    plain_call!(j, gamma(shape, scale) as Kind::Gamma)
}

/// Returns scale * pow(-log(1 - U), 1 / shape) from stream `j`. `shape` is 0.05 to 1e5, and `scale`
/// is 1e-30 to 1e30.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_weibull(j: c_int, shape: f64, scale: f64) -> f64 {
    plain_call!(j, weibull(shape, scale) as Kind::Weibull)
}

/// Returns a beta variate from 0 to 1, whose mean is a / (a + b), from stream `j`. Each shape is
/// 0.05 to 1e5. A pair of shapes is far quicker once a thread has used it many times.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_beta(j: c_int, a: f64, b: f64) -> f64 {
    plain_call!(j, beta(a, b) as Kind::Beta)
}

/// Returns a triangular variate from stream `j`. `low` and `high` are as for `simrng_rn_uniform`,
/// and `mode` is from `low` to `high`.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_triangular(j: c_int, low: f64, mode: f64, high: f64) -> f64 {
    plain_call!(j, triangular(low, mode, high))
}

/// Returns a Poisson count from stream `j`. `mean` is 0 to 2e9.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_poisson(j: c_int, mean: f64) -> f64 {
    plain_call!(j, poisson(mean) as Kind::Poisson)
}

/// Returns the successes in `n` trials, from stream `j`. `n` is a whole number from 0 to 4e9, and
/// the probability `p` is 0 to 1.
#[unsafe(no_mangle)]
pub extern "C" fn simrng_rn_binomial(j: c_int, n: f64, p: f64) -> f64 {
    plain_call!(j, binomial(n, p) as Kind::Binomial)
}
