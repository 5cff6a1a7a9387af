//! What a build needs on this machine: simrng's libraries, and a wrapper for each compiler.

pub mod compilers;
pub mod library;
pub mod wrapper_folder;
