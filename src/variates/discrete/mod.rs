//! Discrete distributions. A variate is the smallest x with F(x) ≥ u and a probability above 0.

mod count;
mod expansion;
mod search;
mod steps;

pub(super) use count::Count;
pub(super) use expansion::Expansion;
pub(super) use search::Search;
pub(super) use steps::Steps;
