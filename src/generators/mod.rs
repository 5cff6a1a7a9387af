//! The generators: plain values with no globals and no I/O.
//!
//! [`Generator`] is any of them, named by a spec, with streams and saved states. Each family is
//! also a type of its own, such as [`Mrg32k3a`] or [`Lcg`], whose draws inline into your code. With
//! the `rand_core` feature they all implement its `Rng`, and so work with `rand_distr`.
//!
//! ```
//! use simrng::generators::Generator;
//!
//! let mut generator: Generator = "lcg(m=16, a=5, c=3, seed=7)".parse()?;
//! assert_eq!(generator.raw(), 6);
//! assert_eq!(generator.uniform(), 1.0 / 16.0);
//! # Ok::<(), simrng::Error>(())
//! ```

// The families.
mod bbs;
mod choose;
mod classic;
mod combine;
pub mod deng_lin;
mod lcg;
pub(crate) mod lcgrand;
mod lecuyer88;
mod mcg;
mod midsquare;
mod mrg;
pub(crate) mod mrg32k3a;
mod mt19937;
mod quadratic;
pub(crate) mod rngstream;
mod seed_table;
mod shuffle;
mod tausworthe;
mod wichmann_hill;

// What the families share.
mod components;
mod engine;
mod held;
mod lockstep;
mod scale;
mod span;
mod structure;
mod vector;

// From a spec to a `Generator`.
mod build;
mod catalogue;
pub(crate) mod checksum;
mod generator;
mod limits;
mod origin;
mod spacing;
mod spec;

pub use bbs::Bbs;
pub use catalogue::{Entry, Verdict, catalogue};
pub use choose::Choose;
pub use combine::Combine;
pub use generator::Generator;
pub use lcg::Lcg;
pub use lecuyer88::Lecuyer88;
pub use mcg::Mcg;
pub use midsquare::Midsquare;
pub use mrg::Mrg;
pub use mrg32k3a::Mrg32k3a;
pub use mt19937::Mt19937;
pub use quadratic::Quadratic;
pub use shuffle::Shuffle;
pub use spacing::Spacing;
pub use spec::parse_integer;
pub(crate) use structure::Structure;
pub use tausworthe::Tausworthe;
pub use wichmann_hill::WichmannHill;
