//! The generators and the analysis, through the public Rust API.

mod check_values;
mod empirical;
mod families;
mod full_battery;
mod laws;
mod layers;
mod saved_states;
mod specs;
mod spectral;
mod variates;

use simrng::generators::Generator;

#[track_caller]
fn new(spec: &str) -> Generator {
    spec.parse()
        .unwrap_or_else(|error| panic!("{spec}: {error}"))
}

/// Checks that `result` is an error whose message holds `cause`.
#[track_caller]
fn assert_refused<T>(result: Result<T, simrng::Error>, cause: &str) {
    let Err(error) = result else {
        panic!("expected an error that says {cause:?}");
    };
    assert!(error.to_string().contains(cause), "{error}");
}
