//! Another Rust static library, with its own copy of Rust's runtime.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_survives_a_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err()
}
