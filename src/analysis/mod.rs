//! Judging a generator: by theory, from its parameters, and by experiment, from its output.

pub mod empirical;
pub mod identify;
pub mod period;
pub mod search;
pub mod spectral;
