//! One family of generators in each file or folder: its recurrence, jump, fill and check value.

pub mod bbs;
pub mod deng_lin;
pub mod lcg;
pub mod lcgrand;
pub mod lecuyer88;
pub mod mcg;
pub mod midsquare;
pub mod mrg;
pub mod mrg32k3a;
pub mod mt19937;
pub mod quadratic;
pub mod tausworthe;
pub mod wichmann_hill;

// These serve two families each.
mod lcg_group;
pub mod linear_fill;
