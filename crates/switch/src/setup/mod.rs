//! What a build needs on this machine: simrng's libraries, and a wrapper for each compiler.

pub mod library;
pub mod wrapper_folder;
