//! Finds the copies of the classic generators in a source file, and rewrites them to call simrng.
//!
//! A copy keeps its name, its types and its linkage, and only its body is replaced. So its callers
//! need no change, and it makes no difference whether the compiler inlines it.

pub mod c;
pub mod fortran;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzzing;
pub mod outcome;
pub mod text;
