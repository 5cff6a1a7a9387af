//! MacLaren and Marsaglia's shuffle (1965).
//!
//! A table, by default of 128 entries, is filled from A. Each draw returns entry ⌊size · U⌋, where U
//! is B's next uniform, and refills it from A. The numbers and the modulus are A's. The period is
//! usually the least common multiple of A's and B's.

use super::components::{self, component};
use crate::Error;
use crate::error::refuse;
use crate::generators::Generator;
use crate::generators::engine::BoxedEngine;
use crate::generators::engine::public_api::public_methods;
use crate::generators::engine::raw_range::RawRange;
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Cost, Engine};
use crate::generators::spec::limits;

/// One generator's numbers, in an order chosen by another.
///
/// ```
/// use simrng::generators::Shuffle;
///
/// let mut shuffled = Shuffle::new("randu".parse()?, "minstd".parse()?, 128)?;
/// assert_eq!(shuffled.raw(), 65539); // minstd's first uniform is below 1/128
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shuffle {
    /// The source of the numbers, and the picker.
    components: [BoxedEngine; 2],
    /// Both Z and U, since not every source's U is Z/m.
    table: Vec<(u64, f64)>,
}

impl Shuffle {
    /// Fills a table of `size` entries, from 1 to 32768, from `source`.
    pub fn new(source: Generator, picker: Generator, size: usize) -> Result<Self, Error> {
        if !(1..=limits::SHUFFLE_SIZE).contains(&size) {
            refuse!(
                "size must be from 1 to the limit of {}, not {size}",
                limits::SHUFFLE_SIZE
            );
        }
        let mut components = [component(source)?, component(picker)?];
        let table = (0..size).map(|_| components[0].draw()).collect();
        Ok(Self { components, table })
    }
}

public_methods!(Shuffle);

impl Engine for Shuffle {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let [source, picker] = &mut self.components;
        // No uniform is close enough to 1 for the product to round up to the size.
        let entry = (self.table.len() as f64 * picker.uniform()) as usize;
        std::mem::replace(&mut self.table[entry], source.draw())
    }

    fn modulus(&self) -> u128 {
        self.components[0].modulus()
    }

    fn raw_range(&self) -> RawRange {
        self.components[0].raw_range()
    }

    fn state(&self) -> Vec<u64> {
        let mut words = components::state(&self.components);
        words.extend(self.table.iter().flat_map(|&(z, u)| [z, u.to_bits()]));
        words
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let (entries, _) = components::set_state(&mut self.components, words)?.as_chunks();
        let m = self.modulus();
        for (entry, &[z, u]) in self.table.iter_mut().zip(entries) {
            *entry = (z, f64::from_bits(u));
            if u128::from(z) >= m || u >= 1f64.to_bits() {
                refuse!("state holds a table entry that is out of range");
            }
        }
        Ok(())
    }

    fn structure(&self) -> Structure {
        Structure::Shuffle
    }

    fn components(&self) -> &[BoxedEngine] {
        &self.components
    }

    fn cost(&self) -> Cost {
        Cost::total(&self.components)
    }
}
