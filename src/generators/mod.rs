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

mod combinations;
pub(crate) mod engine;
pub(crate) mod families;
mod generator;
pub(crate) mod spec;

pub use combinations::{choose::Choose, combine::Combine, shuffle::Shuffle};
pub use engine::spacing::Spacing;
pub(crate) use engine::structure::Structure;
#[cfg(feature = "c_api")]
pub(crate) use engine::unlikely;
pub use families::bbs::Bbs;
pub use families::deng_lin;
pub use families::lcg::Lcg;
pub use families::lecuyer88::Lecuyer88;
pub use families::mcg::Mcg;
pub use families::midsquare::Midsquare;
pub use families::mrg::Mrg;
pub use families::mrg32k3a::Mrg32k3a;
pub use families::mt19937::Mt19937;
pub use families::quadratic::Quadratic;
pub use families::tausworthe::Tausworthe;
pub use families::wichmann_hill::WichmannHill;
pub use generator::Generator;
pub use spec::catalogue::{Entry, Verdict, catalogue};
pub use spec::parse_integer;
