//! The generators and the analysis, through the public Rust API.

mod check_values;
mod empirical;
mod families;
mod laws;
mod layers;
mod specs;
mod spectral;
