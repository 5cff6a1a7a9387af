//! Finds the copies of the classic generators in a source file, and rewrites them to call simrng.
//!
//! A copy keeps its name, its types and its linkage, and only its body is replaced. So its callers
//! need no change, and it makes no difference whether the compiler inlines it.

pub mod c;
pub mod fortran;
mod signs;
pub mod text;

use crate::findings::finding::Finding;

#[derive(Default)]
pub struct Examined {
    pub findings: Vec<Finding>,
    /// The text to compile in place of the file, if any copy was switched.
    pub rewritten: Option<String>,
}
