//! The functions that simrng adds. Each file is one section of `simrng.h`.

pub(super) mod errors;
mod fills;
mod gpss;
mod gsl;
mod handles;
mod rngstreams;
mod saved_states;
mod state_copies;
mod streams;
