//! `simrng.h`, one section a file.

mod fills;
mod handles;
pub(super) mod messages;
mod rn;
mod rngstreams;
mod streams;
mod texts;
