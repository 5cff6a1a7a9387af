//! `simrng.h`, one section a file.

mod fills;
pub(super) mod messages;
mod streams;
