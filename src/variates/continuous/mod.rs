//! Continuous distributions. Each is a [`Curve`] applied to the quantile of a [`Base`].
//!
//! A probability p is passed as itself, or as the negative number p − 1, which keeps all the digits
//! of a small upper tail.

mod base;
mod curve;
mod law;
mod row;
mod table;
mod truncation;

pub(crate) use base::Standard;
pub(super) use base::{Base, triangular};
pub(super) use curve::{Curve, Link};
pub(super) use law::{Law, Side};
pub(super) use table::{QuantileTable, Smooth};
pub(super) use truncation::{Narrow, Truncated, Window, truncate};
