//! Variates, as C sees them. Every cross build runs these, and so must give the same bits.

use std::fs::File;

use crate::support::{Program, read, repository, run};

fn program() -> Program {
    Program::new("c_tests/variates/laws.c")
}

/// The file holds hashes of released values. Lines may be added to it, but never changed.
#[test]
fn every_backend_gives_the_released_bits() {
    const PINS: &str = "tests/data/variates.txt";
    let program = program();
    // A backend that this processor lacks is replaced by its fastest.
    for backend in ["", "avx2", "portable"] {
        let mut command = program.command();
        command.arg("pins").env("SIMRNG_BACKEND", backend);
        command.stdin(File::open(repository().join(PINS)).unwrap());
        assert_eq!(run(&mut command).succeeds().stdout, read(PINS), "{backend}");
    }
}

#[test]
fn every_way_to_ask_gives_the_quantile_of_the_next_uniform() {
    let program = program();
    for case in [
        "any_mix",
        "one_after_another",
        "checkpoints_and_replications",
        "threads",
    ] {
        program.run(&format!("SIMRNG_QUIET=1 {case}")).succeeds();
    }
}

#[test]
fn a_failed_call_names_its_cause_and_uses_no_uniform() {
    let program = program();
    program.run("errors").succeeds();
    program
        .run("unchecked_error")
        .exits(1)
        .says("simrng_rn_exponential: mean must be from 1e-30 to 1e30, not 0");
}

/// Emulators and valgrind have memory of their own.
mod at_full_speed {
    use super::*;

    #[test]
    fn prepared_distributions_are_small_and_plain_calls_keep_little() {
        let program = Program::new("c_tests/variates/memory.c");
        let kibibytes = |spec: Option<&str>| -> u32 {
            run(program.command().args(spec))
                .runs_clean()
                .stdout
                .parse()
                .unwrap()
        };
        for spec in [
            "beta(a=0.1, b=2)",
            "normal(mean=1, sd=2, min=0)",
            "poisson(mean=249999)",
        ] {
            assert!(kibibytes(Some(spec)) < 100 * 256, "{spec}");
        }
        assert!(kibibytes(None) < 15_000, "600 tables would take 22,000");
    }
}
