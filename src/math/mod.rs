//! Arithmetic that knows nothing of generators.

mod ecm;
pub(crate) mod gf2;
pub(crate) mod lattice;
pub(crate) mod matrix;
pub(crate) mod matrix3;
pub(crate) mod mersenne31;
pub(crate) mod modular;
pub(crate) mod order;
pub(crate) mod polynomial;
pub(crate) mod primes;
#[cfg(any(feature = "c_api", feature = "cli"))]
pub(crate) mod scattered_seeds;
