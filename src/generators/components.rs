//! The generators inside `combine`, `shuffle` and `choose`.

use super::Generator;
use super::engine::Engine;
use crate::Error;
use crate::error::refuse;

pub(super) type Component = Box<dyn Engine>;

/// A component goes on from where the generator is, and has no streams or flags of its own.
pub(super) fn component(generator: Generator) -> Result<Component, Error> {
    if generator.is_antithetic() {
        refuse!("a component cannot be antithetic; make the whole generator antithetic instead");
    }
    Ok(generator.into_engine())
}

/// The components' states, end to end.
pub(super) fn state(components: &[Component]) -> Vec<u64> {
    components
        .iter()
        .flat_map(|component| component.state())
        .collect()
}

/// Gives each component its share of `words`, and returns the rest.
pub(super) fn set_state<'a>(
    components: &mut [Component],
    mut words: &'a [u64],
) -> Result<&'a [u64], Error> {
    for component in components {
        let (share, rest) = words.split_at(component.state().len());
        component.set_state(share)?;
        words = rest;
    }
    Ok(words)
}
