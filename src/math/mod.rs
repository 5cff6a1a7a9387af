//! Arithmetic that knows nothing of generators.

pub(crate) mod cubic;
pub(crate) mod gf2;
pub(crate) mod lattice;
pub(crate) mod matrix;
pub(crate) mod mersenne31;
pub(crate) mod modular;
pub(crate) mod polynomial;
