//! The one linear sequence that a generator's uniforms equal, or stay close to.

use num_bigint::BigInt;
use num_integer::Integer;

use super::MAX_DIMENSION;
use crate::Error;
use crate::error::refuse;
use crate::generators::Structure;
use crate::math::lattice::MAX_ENTRY_BITS;
use crate::math::matrix::Matrix;
use crate::math::modular::Modulus;

/// The most terms that may be needed to span a lattice: about a second's work.
const MAX_SPAN: usize = 8192;

/// A combination that strays further than this from its linear sequence has no lattice to speak of.
const MAX_DRIFT: f64 = 0.1;

/// Uniforms `terms[i] / modulus` that follow a linear recurrence, which may add a constant.
#[derive(Clone, Debug)]
pub(super) struct Sequence {
    pub(super) modulus: BigInt,
    pub(super) terms: Vec<BigInt>,
    /// How many numbers the state holds.
    pub(super) order: usize,
    /// How many outputs one step of the state yields.
    pub(super) stride: usize,
    /// How many generators take turns to give the terms.
    width: usize,
    /// How far, modulo 1, the generator's uniforms can be from these.
    drift: f64,
}

impl Sequence {
    /// The terms come from each of `structures` in turn. These differ only in their states.
    pub(super) fn of(structures: &[Structure]) -> Result<Self, Error> {
        let ((order, stride), width) = (shape(&structures[0])?, structures.len());
        let count = order * stride + MAX_DIMENSION;
        let expanded = structures.iter().map(|structure| expand(structure, count));
        let expanded = expanded.collect::<Result<Vec<_>, _>>()?;
        let (modulus, _, drift) = &expanded[0];
        if *drift > MAX_DRIFT {
            refuse!(
                "this combination is not close to a lattice: its moduli are too far apart, or its \
                 weights too large; `simrng test` can judge its output instead"
            );
        }
        let term = |i: usize| expanded[i % width].1[i / width].clone();
        Ok(Self {
            modulus: modulus.clone(),
            terms: (0..count * width).map(term).collect(),
            order,
            stride: stride * width,
            width,
            drift: *drift,
        })
    }

    /// The steps from each of the first tuples to the next. By Cayley and Hamilton's theorem,
    /// every later step is a combination of these.
    pub(super) fn steps(&self) -> Vec<Vec<BigInt>> {
        let step = |start: usize| {
            let pairs = self.terms[start + self.stride..]
                .iter()
                .zip(&self.terms[start..]);
            pairs
                .take(MAX_DIMENSION)
                .map(|(to, from)| to - from)
                .collect()
        };
        (0..self.order).map(|i| step(i * self.stride)).collect()
    }

    pub(super) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.drift > 0.0 {
            notes.push(format!(
                "The combination stays within about {:.1e} of one linear generator, and this is that \
                 generator's lattice. A gap that is narrower than this does not show in the output.",
                self.drift
            ));
        }
        if self.stride > self.width {
            notes.push(format!(
                "The tuples start {} outputs apart, at the first component of a vector.",
                self.stride / self.width
            ));
        }
        notes
    }
}

/// The order and the stride.
fn shape(structure: &Structure) -> Result<(usize, usize), Error> {
    let within_limit = |order: usize, stride: usize| {
        if order.saturating_mul(stride) > MAX_SPAN {
            refuse!(
                "this generator is too large for the spectral test: the size of its state times \
                 its outputs a step is over {MAX_SPAN}"
            );
        }
        Ok((order, stride))
    };
    match structure {
        Structure::Mrg { a, .. } => within_limit(a.len(), 1),
        Structure::Mcg { state, .. } => within_limit(state.len(), state.len()),
        Structure::Combined { components, .. } => {
            components
                .iter()
                .try_fold((0, 1), |(order, stride), component| {
                    let own = shape(component)?;
                    within_limit(order + own.0, stride.lcm(&own.1))
                })
        }
        _ => Ok((1, 1)),
    }
}

/// The modulus, the next `count` terms and the drift.
fn expand(structure: &Structure, count: usize) -> Result<(BigInt, Vec<BigInt>, f64), Error> {
    let mut terms = Vec::with_capacity(count);
    let m = match structure {
        &Structure::Lcg { m, a, c, mut state } => {
            let modulus = Modulus::new(m);
            terms.resize_with(count, || {
                state = modulus.mul_add(a, state, c);
                state
            });
            m
        }
        Structure::Mrg { m, a, state } => {
            let modulus = Modulus::new(*m);
            terms.extend(state);
            for _ in 0..count {
                terms.push(modulus.dot(a, terms.iter().rev()));
            }
            terms.drain(..state.len());
            *m
        }
        Structure::Mcg { m, matrix, state } => {
            let matrix = Matrix::new(Modulus::new(*m), matrix.clone());
            let mut state = state.clone();
            while terms.len() < count {
                state = matrix.times(&state);
                terms.extend(&state);
            }
            *m
        }
        Structure::Combined {
            m,
            weights,
            components,
        } => {
            return combine(*m, weights, components, count);
        }
        Structure::Tausworthe { .. } | Structure::Mt19937 => refuse!(
            "this generator is linear in its bits, not in its numbers, so it has no lattice for \
             the spectral test: use `simrng test` to test its output instead"
        ),
        _ => refuse!(
            "the spectral test needs an LCG, an MRG, an MCG or a combination of them, and this \
             generator is not linear: use `simrng test` to test its output instead"
        ),
    };
    Ok((m.into(), terms.into_iter().map(BigInt::from).collect(), 0.0))
}

/// Σ δⱼZⱼ/m is close to Σ δⱼZⱼ/mⱼ when each mⱼ is close to m, and modulo 1 the latter is linear
/// over the moduli's least common multiple (L'Ecuyer and Tezuka).
fn combine(
    m: u128,
    weights: &[i128],
    components: &[Structure],
    count: usize,
) -> Result<(BigInt, Vec<BigInt>, f64), Error> {
    let (mut modulus, mut sums, mut drift) = (BigInt::from(1), vec![BigInt::ZERO; count], 0.0);
    for (&weight, component) in weights.iter().zip(components) {
        let (own_modulus, terms, own_drift) = expand(component, count)?;
        let common = modulus.lcm(&own_modulus);
        if common > BigInt::from(1) << MAX_ENTRY_BITS {
            refuse!(
                "this combination is too large for the spectral test: the least common multiple \
                 of its moduli is over 2^{MAX_ENTRY_BITS}"
            );
        }
        let (scale, own_scale) = (&common / modulus, &common / own_modulus * weight);
        for (sum, term) in sums.iter_mut().zip(terms) {
            *sum = (&*sum * &scale + term * &own_scale).mod_floor(&common);
        }
        modulus = common;
        if let Structure::Lcg { m: own, .. }
        | Structure::Mrg { m: own, .. }
        | Structure::Mcg { m: own, .. }
        | Structure::Combined { m: own, .. } = component
        {
            drift += (weight as f64).abs() * (own.abs_diff(m) as f64 / m as f64 + own_drift);
        }
    }
    Ok((modulus, sums, drift))
}
