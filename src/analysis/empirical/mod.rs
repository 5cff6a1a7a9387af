//! Empirical tests: do these numbers look like independent uniforms?
//!
//! A [`Battery`] takes numbers in pieces of any size, so a sample need not fit in memory.
//!
//! ```
//! use simrng::analysis::empirical::{Battery, DEFAULT_ALPHA, Test, Verdict};
//!
//! let n = 100_000;
//! for (spec, verdict) in [("mrg32k3a", Verdict::Pass), ("randu", Verdict::Fail)] {
//!     let mut battery = Battery::new(&Test::standard(n), DEFAULT_ALPHA)?;
//!     battery.draw(&mut spec.parse()?, n);
//!     assert_eq!(battery.report().verdict, verdict);
//! }
//! # Ok::<(), simrng::Error>(())
//! ```
//!
//! Most old generators pass [`Test::standard`]. [`Sizing::full`] adds the tests that they fail, and
//! [`textbook`] shows the working of a test on a small sample.

mod battery;
mod cells;
mod correlation;
mod gaps;
mod maximum;
mod report;
mod runs;
mod sizing;
mod sorted;
mod sparse;
mod tails;
mod tally;
mod test;
pub mod textbook;

pub(super) use battery::check_uniforms;
pub use battery::{Battery, DEFAULT_ALPHA};
pub use report::{Outcome, Report, Verdict};
pub use sizing::{FULL_SAMPLE, Sizing, resolution};
pub use sorted::SORT_CAP;
pub use tally::MAX_CELLS;
pub use test::Test;
