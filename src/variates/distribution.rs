//! The public type.

use std::fmt;
use std::str::FromStr;

use super::catalogue;
use super::continuous::{Base, Curve, Standard};
use super::elementary::at_most;
use super::form::Form;
use crate::Error;
use crate::generators::Generator;

/// The uniforms that a fill makes at a time. They are still in the nearest cache when it uses them.
const BLOCK: usize = 2048;

/// A distribution, named by a spec, that turns each uniform into one variate.
///
/// A variate never falls as its uniform rises, and it has the same bits on every machine. Threads
/// may share a distribution. `simrng list --distributions` shows the specs.
///
/// ```
/// use simrng::Distribution;
/// use simrng::generators::Generator;
///
/// let service: Distribution = "gamma(shape=2.5, scale=0.4)".parse()?;
/// let mut generator: Generator = "mrg32k3a(stream=1)".parse()?;
/// assert!((service.sample(&mut generator) - 1.348719790).abs() < 1e-9);
///
/// let die: Distribution = "integer(low=1, high=6)".parse()?;
/// assert_eq!(die.quantile(0.4), 3.0);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone)]
pub struct Distribution {
    form: Form,
    spec: Box<str>,
}

impl FromStr for Distribution {
    type Err = Error;

    fn from_str(spec: &str) -> Result<Self, Error> {
        Ok(Self {
            form: catalogue::build(spec)?,
            spec: spec.into(),
        })
    }
}

impl fmt::Debug for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Distribution").field(&self.spec).finish()
    }
}

impl Distribution {
    /// The variate of the uniform `u`. It is finite for any `u` from 0 to 1, and otherwise NaN.
    pub fn quantile(&self, u: f64) -> f64 {
        match (0.0..=1.0).contains(&u) {
            true => self.at(at_most(u.abs(), 1f64.next_down())),
            false => f64::NAN,
        }
    }

    /// The variate of the generator's next uniform.
    pub fn sample(&self, generator: &mut Generator) -> f64 {
        self.at(generator.uniform())
    }

    /// Writes the variates that calls of [`sample`](Self::sample) would return, but much sooner.
    pub fn fill(&self, generator: &mut Generator, out: &mut [f64]) {
        self.fill_from(&mut |block| generator.fill(block), out);
    }

    /// Whether its variates are separate values, as counts are, rather than a range of numbers.
    pub fn is_discrete(&self) -> bool {
        self.form.is_discrete()
    }

    pub(crate) fn fill_from(&self, uniforms: &mut dyn FnMut(&mut [f64]), out: &mut [f64]) {
        for block in out.chunks_mut(BLOCK) {
            uniforms(block);
            self.apply(block);
        }
    }

    /// The variate of a uniform in [0, 1).
    #[inline(always)]
    pub(crate) fn at(&self, u: f64) -> f64 {
        self.form.at(u)
    }

    /// Replaces uniforms in [0, 1) with their variates.
    pub(crate) fn apply(&self, values: &mut [f64]) {
        self.form.apply(values);
    }

    /// Whether a variate that is computed ahead, and then not used, costs little.
    pub(crate) fn is_quick(&self) -> bool {
        !matches!(self.form, Form::Search(_))
    }

    /// The standard variate that this one is a curve of, if there is one.
    #[inline(always)]
    pub(crate) fn standard(&self) -> Option<(Standard, &Curve)> {
        match &self.form {
            Form::Continuous(Base::Standard(standard), curve) => Some((*standard, curve)),
            _ => None,
        }
    }
}
