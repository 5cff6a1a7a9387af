//! Distributions as quantile functions: plain values that know nothing of streams.
//!
//! Three rules hold throughout.
//!
//! 1. A variate is the quantile of one uniform, and it never falls as that uniform rises, not even
//!    from one double to the next.
//! 2. It has the same bits everywhere. So the code uses only the operations that IEEE 754 defines
//!    exactly. It calls no `ln`, `exp` or `powi` of the system, and no `mul_add`.
//! 3. A released value never changes. So neither may the order of any arithmetic here.
//!
//! [`families`] defines each distribution, in terms of the methods in [`continuous`] and
//! [`discrete`]. [`plain`] gives the same values with no preparation.

mod catalogue;
mod continuous;
mod discrete;
mod distribution;
mod elementary;
mod families;
mod form;
mod memo;
mod parameters;
pub(crate) mod plain;

#[cfg(feature = "cli")]
pub use catalogue::{DISTRIBUTIONS, Listing};
pub(crate) use continuous::Standard;
pub use distribution::Distribution;

#[cfg(test)]
mod tests;
