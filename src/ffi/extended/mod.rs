//! The functions that simrng adds. Each file is one section of `simrng.h`.

mod distributions;
pub(super) mod errors;
mod fills;
mod gsl;
mod handles;
mod numbered;
mod observations;
mod plain_variates;
mod rngs;
mod rngstreams;
mod saved_states;
mod state_copies;
mod streams;
mod switched;
mod variate_draws;
mod watched;
