//! Arithmetic that knows nothing of generators.

pub(crate) mod cubic;
pub(crate) mod lattice;
pub(crate) mod mersenne31;
