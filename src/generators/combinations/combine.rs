//! Combined generators (L'Ecuyer, 1988 and 1996): Z = (δ₁Z₁ + δ₂Z₂ + …) mod m₁, and U = Z/m₁.
//!
//! Each component keeps its own seed, and the weights δ default to 1. The state's period is the
//! least common multiple of the components'. MRG32k3a's two recurrences, with weights 1 and −1,
//! give its z, but for 0 in place of m₁.

use num_bigint::BigInt;

use super::components::{self, component};
use crate::Error;
use crate::error::refuse;
use crate::generators::Generator;
use crate::generators::engine::BoxedEngine;
use crate::generators::engine::checks::residues;
use crate::generators::engine::public_api::public_methods;
use crate::generators::engine::scale::Scale;
use crate::generators::engine::spacing::Period;
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Cost, Engine};
use crate::math::modular::Modulus;

/// A weighted sum of generators, modulo the first one's modulus.
///
/// ```
/// use simrng::generators::Combine;
///
/// let mut difference = Combine::new(vec!["simscript".parse()?, "minstd".parse()?], &[1, -1])?;
/// assert_eq!(difference.raw(), 630360016 - 16807);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Combine {
    components: Vec<BoxedEngine>,
    weights: Vec<i128>,
    residues: Vec<u64>,
    m: Modulus,
    scale: Scale,
}

impl Combine {
    /// Fails unless there are two or more generators, each with a weight that is not 0 and is
    /// smaller in size than the first one's modulus.
    pub fn new(generators: Vec<Generator>, weights: &[i128]) -> Result<Self, Error> {
        let count = generators.len();
        if count < 2 {
            refuse!("it takes two or more generators, not {count}");
        }
        if weights.len() != count {
            refuse!(
                "weights must have {count} values, one for each generator, not {}",
                weights.len()
            );
        }
        if weights.contains(&0) {
            refuse!("weights must not be 0: leave that generator out");
        }
        let m = Modulus::new(generators[0].modulus());
        Ok(Self {
            components: generators
                .into_iter()
                .map(component)
                .collect::<Result<_, _>>()?,
            weights: weights.to_vec(),
            residues: residues("weights", weights, m)?,
            m,
            scale: Scale::new(m.get()),
        })
    }
}

public_methods!(Combine, jump);

impl Engine for Combine {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let (m, terms) = (self.m, self.components.iter_mut().zip(&self.residues));
        let z = terms.fold(0, |sum, (component, &weight)| {
            m.mul_add(weight, m.reduce(component.raw()), sum)
        });
        (z, self.scale.uniform(z))
    }

    fn modulus(&self) -> u128 {
        self.m.get()
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        let mut moved = self.components.clone();
        moved
            .iter_mut()
            .try_for_each(|component| component.jump(distance))?;
        self.components = moved;
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        let periods = self.components.iter().map(|component| component.period());
        Ok(Period::together(periods.collect::<Result<Vec<_>, _>>()?))
    }

    fn state(&self) -> Vec<u64> {
        components::state(&self.components)
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        components::set_state(&mut self.components, words).map(drop)
    }

    fn structure(&self) -> Structure {
        Structure::Combined {
            m: self.modulus(),
            weights: self.weights.clone(),
            components: self
                .components
                .iter()
                .map(|component| component.structure())
                .collect(),
        }
    }

    fn components(&self) -> &[BoxedEngine] {
        &self.components
    }

    fn cost(&self) -> Cost {
        Cost::total(&self.components)
    }
}
