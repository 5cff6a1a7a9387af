//! Exact shortest vectors of integer lattices that grow one dimension at a time.
//!
//! Floating point chooses the row operations that reduce a basis, but they are applied to
//! integers, so rounding can make the basis worse and never wrong. The proof is the enumeration,
//! which trusts nothing that the reduction computed.

mod congruence;
mod enumerate;
mod nearby;
mod orthogonal;
mod reduce;
mod vector;

pub(crate) use congruence::{Congruences, Solutions};
pub(crate) use enumerate::{Minimiser, Minimum};
pub(crate) use reduce::Basis;
pub(crate) use vector::{Vector, dot, to_f64};

/// The enumeration's allowance for rounding is worked out for this many dimensions.
pub(crate) const MAX_DIMENSION: usize = 32;

/// Entries of this many bits keep every squared length far inside the range of an `f64`.
pub(crate) const MAX_ENTRY_BITS: u64 = 256;

#[cfg(test)]
mod tests;
