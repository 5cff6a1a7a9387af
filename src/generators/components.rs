//! The generators inside `combine`, `shuffle` and `choose`.

use super::Generator;
use super::held::Held;
use crate::Error;
use crate::error::refuse;

/// A component goes on from where the generator is, and has no streams or flags of its own.
pub(super) fn component(generator: Generator) -> Result<Held, Error> {
    if generator.is_antithetic() {
        refuse!("a component cannot be antithetic; make the whole generator antithetic instead");
    }
    Ok(generator.into_engine())
}

/// The components' states, end to end.
pub(super) fn state(components: &[Held]) -> Vec<u64> {
    components
        .iter()
        .flat_map(|component| component.state())
        .collect()
}

/// Gives each component its share of `words`, and returns the rest.
pub(super) fn set_state<'a>(
    components: &mut [Held],
    mut words: &'a [u64],
) -> Result<&'a [u64], Error> {
    for component in components {
        let (share, rest) = words.split_at(component.state().len());
        component.set_state(share)?;
        words = rest;
    }
    Ok(words)
}
