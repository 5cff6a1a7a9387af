//! Programs of every shape switch to the library with no source edit, or fail loudly.

#[path = "../support/mod.rs"]
mod support;

mod class;
mod f77;
mod replace;
