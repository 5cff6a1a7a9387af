//! Variates straight from their parameters, with the bits that a prepared distribution gives.
//!
//! Each type here has had its parameters checked, so that a caller can refuse them before it takes
//! a uniform.

use super::continuous::{self, Curve, QuantileTable, Smooth, Standard};
use super::discrete::{Count, Expansion, Steps};
use super::families::{beta, counts, exponential, gamma, normal, uniform};
use super::memo::Memo;
use super::parameters::{NOTHING, OutOfRange};

/// A short formula in the uniform.
pub(crate) struct OfUniform<F>(pub F);

/// A curve of a standard variate.
pub(crate) struct OfStandard(pub Standard, pub Curve);

#[inline(always)]
pub(crate) fn exponential(mean: f64) -> Result<OfStandard, OutOfRange> {
    Ok(OfStandard(
        Standard::Exponential,
        exponential::exponential_curve(mean)?,
    ))
}

#[inline(always)]
pub(crate) fn normal(mean: f64, sd: f64) -> Result<OfStandard, OutOfRange> {
    Ok(OfStandard(
        Standard::Normal,
        normal::normal_curve(mean, sd)?,
    ))
}

#[inline(always)]
pub(crate) fn lognormal(mu: f64, sigma: f64) -> Result<OfStandard, OutOfRange> {
    Ok(OfStandard(
        Standard::Normal,
        normal::lognormal_curve(mu, sigma)?,
    ))
}

#[inline(always)]
pub(crate) fn weibull(shape: f64, scale: f64) -> Result<OfStandard, OutOfRange> {
    Ok(OfStandard(
        Standard::LogExponential,
        exponential::weibull_curve(shape, scale)?,
    ))
}

#[inline(always)]
pub(crate) fn uniform(low: f64, high: f64) -> Result<OfUniform<impl Fn(f64) -> f64>, OutOfRange> {
    let curve = uniform::uniform_curve(low, high)?;
    Ok(OfUniform(move |u| curve.at(u)))
}

#[inline(always)]
pub(crate) fn triangular(
    low: f64,
    mode: f64,
    high: f64,
) -> Result<OfUniform<impl Fn(f64) -> f64>, OutOfRange> {
    let (mode, curve) = uniform::triangular_parts(low, mode, high)?;
    Ok(OfUniform(move |u| {
        curve.at(continuous::triangular(mode, u))
    }))
}

/// The tables of the shapes that a thread uses again and again. They change no result.
pub(crate) struct Memos {
    tables: Memo<QuantileTable>,
    steps: Memo<Steps>,
}

impl Memos {
    pub const fn new() -> Self {
        Self {
            tables: Memo::new(),
            steps: Memo::new(),
        }
    }
}

/// A distribution that is much quicker with a table.
pub(crate) trait Tabulated {
    /// The variate. It may add a table to `memos`.
    fn at(&self, memos: Option<&mut Memos>, u: f64) -> f64;

    /// What replaces uniforms with their variates, if that is quick with these `memos`.
    fn kernel(&self, memos: &mut Memos) -> Option<impl Fn(&mut [f64])>;
}

/// A gamma or a beta distribution. A gamma's second shape is infinite.
pub(crate) struct Shaped([f64; 2], Curve);

#[inline(always)]
pub(crate) fn gamma(shape: f64, scale: f64) -> Result<Shaped, OutOfRange> {
    Ok(Shaped(
        [shape, f64::INFINITY],
        gamma::gamma_curve(shape, scale)?,
    ))
}

#[inline(always)]
pub(crate) fn beta(a: f64, b: f64) -> Result<Shaped, OutOfRange> {
    Ok(Shaped([a, b], beta::beta_curve(a, b, 0.0, 1.0)?))
}

impl Shaped {
    fn smooth(&self) -> Smooth {
        match self.0 {
            [shape, f64::INFINITY] => gamma::gamma_smooth(shape),
            [a, b] => beta::beta_smooth(a, b),
        }
    }
}

impl Tabulated for Shaped {
    #[inline(always)]
    fn at(&self, memos: Option<&mut Memos>, u: f64) -> f64 {
        let table = memos.and_then(|memos| {
            memos
                .tables
                .ask(self.0, || QuantileTable::new(self.smooth()))
        });
        self.1
            .at(table.map_or_else(|| self.smooth().at(u), |table| table.at(u)))
    }

    fn kernel(&self, memos: &mut Memos) -> Option<impl Fn(&mut [f64])> {
        let table = memos.tables.find(self.0)?;
        Some(|values: &mut [f64]| {
            table.apply(values);
            self.1.apply(values);
        })
    }
}

/// A binomial or a Poisson distribution, by its parameters. A Poisson's second one is infinite.
pub(crate) struct Counted([f64; 2], Count);

#[inline(always)]
pub(crate) fn poisson(mean: f64) -> Result<Counted, OutOfRange> {
    Ok(Counted([mean, f64::INFINITY], counts::poisson_count(mean)?))
}

#[inline(always)]
pub(crate) fn binomial(n: f64, p: f64) -> Result<Counted, OutOfRange> {
    Ok(Counted([n, p], counts::binomial_count(n, p)?))
}

impl Counted {
    #[inline(never)]
    fn work_out(&self, memos: Option<&mut Memos>, u: f64) -> f64 {
        let Self(parameters, count) = *self;
        if let Some(expansion) = Expansion::new(count, Expansion::EXACT_FROM, NOTHING) {
            return expansion.at(u);
        }
        let (first, last) = count.ends();
        let build = || {
            count
                .steps(first, last, NOTHING)
                .expect("its variance is small")
        };
        if let Some(steps) = memos.and_then(|memos| memos.steps.ask(parameters, build)) {
            return steps.at(u);
        }
        // The table defines the variate, but it is built only for a uniform that is near a step.
        let guess = match Expansion::new(count, Expansion::CLOSE_FROM, NOTHING) {
            Some(expansion) => expansion.guess(u),
            None => count.count_up(u),
        };
        guess.unwrap_or_else(|| build().at(u))
    }
}

impl Tabulated for Counted {
    #[inline(always)]
    fn at(&self, mut memos: Option<&mut Memos>, u: f64) -> f64 {
        match memos.as_mut().and_then(|memos| memos.steps.find(self.0)) {
            Some(steps) => steps.at(u),
            None => self.work_out(memos, u),
        }
    }

    fn kernel(&self, memos: &mut Memos) -> Option<impl Fn(&mut [f64])> {
        let steps = memos.steps.find(self.0)?;
        Some(|values: &mut [f64]| steps.apply(values))
    }
}
