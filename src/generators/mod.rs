//! The generators: plain values with no globals and no I/O.

pub(crate) mod lcgrand;
pub(crate) mod mrg32k3a;
pub(crate) mod rngstream;

pub use mrg32k3a::Mrg32k3a;
