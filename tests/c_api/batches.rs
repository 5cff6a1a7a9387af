//! Batches that are computed ahead change nothing that a program can see.

use crate::support::Program;

fn program() -> Program {
    Program::new("c_tests/streams/batches.c")
}

#[test]
fn any_mix_of_calls_gives_what_a_plain_generator_gives() {
    let program = program();
    for case in [
        "mrand_stream",
        "lcgrand_in_replication",
        "numbered_streams",
        "shared_numbered_stream",
    ] {
        program.run(&format!("SIMRNG_QUIET=1 {case}")).runs_clean();
    }
}

/// Emulators and valgrind have memory of their own, and valgrind ignores the rounding mode.
mod at_full_speed {
    use super::*;

    #[test]
    fn a_fill_gives_what_single_calls_give_in_every_rounding_mode() {
        program().run("rounding_modes").runs_clean();
    }

    #[test]
    fn streams_take_memory_only_as_they_are_used() {
        let kibibytes: u32 = program().run("memory").runs_clean().stdout.parse().unwrap();
        assert!(kibibytes < 4096, "{kibibytes} KiB");
    }
}
