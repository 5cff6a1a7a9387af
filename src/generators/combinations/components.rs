//! The generators inside `combine`, `shuffle` and `choose`.

use crate::Error;
use crate::error::refuse;
use crate::generators::Generator;
use crate::generators::engine::BoxedEngine;

/// A component goes on from where the generator is, and has no streams or flags of its own.
pub(crate) fn component(generator: Generator) -> Result<BoxedEngine, Error> {
    if generator.is_antithetic() {
        refuse!("a component cannot be antithetic; make the whole generator antithetic instead");
    }
    Ok(generator.into_engine())
}

/// The components' states, end to end.
pub(crate) fn state(components: &[BoxedEngine]) -> Vec<u64> {
    components
        .iter()
        .flat_map(|component| component.state())
        .collect()
}

/// Gives each component its share of `words`, and returns the rest.
pub(crate) fn set_state<'a>(
    components: &mut [BoxedEngine],
    mut words: &'a [u64],
) -> Result<&'a [u64], Error> {
    for component in components {
        let (share, rest) = words.split_at(component.state().len());
        component.set_state(share)?;
        words = rest;
    }
    Ok(words)
}
