//! Random numbers for simulators: every generator of the simulation textbooks, with streams and
//! jumps, and the tests that judge them.
//!
//! ```
//! use simrng::analysis::spectral::Lattice;
//! use simrng::generators::Generator;
//!
//! // The numbers that the first stream of L'Ecuyer's RngStreams gives.
//! let mut arrivals: Generator = "mrg32k3a(stream=0)".parse()?;
//! assert_eq!(arrivals.uniform(), 0.12701112204657714);
//!
//! // RANDU's triples lie on 15 planes.
//! let randu = Lattice::of(&"randu".parse()?)?;
//! assert_eq!(randu.figures(3..=3)?.next().unwrap().planes.value, 15u32.into());
//! # Ok::<(), simrng::Error>(())
//! ```
//!
//! [`generators`] draws numbers, [`Distribution`] turns them into variates, and [`analysis`] judges
//! them. The crate also builds a C library that replaces `lcgrand`, `mrand` and RngStreams bit for
//! bit; the README describes that.
//!
//! A Rust program should depend on the crate with `default-features = false`. The default features
//! build the `simrng` command and the C layer, which exports names such as `lcgrand` and reports at
//! exit. The feature `rand_core` implements that crate's traits.

#![deny(unsafe_code)]
#![warn(missing_docs)]
// Other processors use none of the vector code, and some code serves only the C layer.
#![cfg_attr(
    not(all(
        feature = "c_api",
        any(target_arch = "x86_64", target_arch = "aarch64")
    )),
    allow(dead_code, unused_imports)
)]
#![cfg_attr(c_library, allow(dead_code, unused_imports))]

// The x87's extended precision would change the last bit of some numbers.
#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("simrng needs SSE2 on 32-bit x86, to give the same bits as elsewhere");

// The C libraries export none of it, so they are built sooner without it.
#[cfg(not(c_library))]
pub mod analysis;
mod environment;
mod error;
#[cfg(feature = "c_api")]
#[allow(unsafe_code)]
mod ffi;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
pub mod generators;
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod launchers;
mod math;
#[allow(unsafe_code)]
mod simd;
mod storage;
#[cfg(feature = "c_api")]
mod streams;
mod variates;

pub use error::Error;
pub use simd::backend;
pub use variates::Distribution;

/// What the `simrng` command shares with the library. It is not part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod for_the_command {
    pub use crate::environment::is_quiet;
    #[cfg(feature = "c_api")]
    pub use crate::ffi::skip_exit_report;
    pub use crate::launchers::{ARRAYS, JOB_PREFIXES, LAUNCHERS};
    pub use crate::math::scattered_seeds::seed;
    pub use crate::storage::file::replace_file;
    pub use crate::variates::{DISTRIBUTIONS, Listing};
}
