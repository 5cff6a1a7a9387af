//! A choice between two generators: draw from A if C's next uniform is below ½, and else from B.
//!
//! Each keeps its own seed, and only the chosen one steps. U is the chosen one's. The modulus is the
//! larger of A's and B's, and the integers of the other are scaled up to it, rounding down.

use super::components::{self, component};
use crate::Error;
use crate::generators::Generator;
use crate::generators::engine::BoxedEngine;
use crate::generators::engine::public_api::public_methods;
use crate::generators::engine::raw_range::RawRange;
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Cost, Engine};

/// Numbers from one of two generators, as a third decides.
///
/// ```
/// use simrng::generators::Choose;
///
/// let mut mixed = Choose::new("simscript".parse()?, "gpssh".parse()?, "minstd".parse()?)?;
/// assert_eq!(mixed.raw(), 630360016); // minstd's first uniform is below ½
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Choose {
    /// A, B and the chooser.
    components: [BoxedEngine; 3],
    m: u128,
}

impl Choose {
    /// Draws from `low` when the next uniform of `by` is below ½, and otherwise from `high`.
    pub fn new(low: Generator, high: Generator, by: Generator) -> Result<Self, Error> {
        let m = low.modulus().max(high.modulus());
        let components = [component(low)?, component(high)?, component(by)?];
        Ok(Self { components, m })
    }

    #[inline]
    fn chosen(&mut self) -> &mut BoxedEngine {
        let high = self.components[2].uniform() >= 0.5;
        &mut self.components[usize::from(high)]
    }
}

public_methods!(Choose);

impl Engine for Choose {
    fn draw(&mut self) -> (u64, f64) {
        let m = self.m;
        let chosen = self.chosen();
        let (z, u) = chosen.draw();
        match chosen.modulus() {
            own if own == m => (z, u),
            own => ((u128::from(z) * m / own) as u64, u),
        }
    }

    #[inline]
    extern "C" fn uniform(&mut self) -> f64 {
        self.chosen().uniform()
    }

    fn modulus(&self) -> u128 {
        self.m
    }

    /// Only a shuffle of this generator asks, and takes a mixture of unlike ranges as even.
    fn raw_range(&self) -> RawRange {
        let [low, high, _] = &self.components;
        let raw_range = low.raw_range();
        let alike = low.modulus() == high.modulus() && raw_range == high.raw_range();
        if alike {
            raw_range
        } else {
            RawRange::below(self.m)
        }
    }

    fn bits32(&mut self) -> u32 {
        self.chosen().bits32()
    }

    fn up_to(&mut self, largest: u64) -> u64 {
        self.chosen().up_to(largest)
    }

    fn state(&self) -> Vec<u64> {
        components::state(&self.components)
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        components::set_state(&mut self.components, words).map(drop)
    }

    fn structure(&self) -> Structure {
        Structure::Choose
    }

    fn components(&self) -> &[BoxedEngine] {
        &self.components
    }

    fn cost(&self) -> Cost {
        Cost::total(&self.components)
    }
}
