//! Each row of the error table in `docs/errors.md`.

use crate::support::Program;

fn program() -> Program {
    Program::new("c_tests/classic/errors.c")
}

#[test]
fn a_mistake_gives_the_same_bits_and_one_warning() {
    let program = program();
    for (case, message) in [
        ("zero_seed", "lcgrandst: seed 0 for stream 1"),
        (
            "negative_seed",
            "lcgrandst: seed -1 for stream 1 is outside the valid range, 1 to 2147483646",
        ),
        (
            "unreduced_word",
            "mrandst: seed[2] = 4294967090 is not below its modulus",
        ),
        (
            "zero_triple",
            "RngStream_RandU01: g->Cg[0] to g->Cg[2] are all zero",
        ),
        ("reversed_range", "RngStream_RandInt: the range 9 to 1"),
    ] {
        program
            .run(case)
            .succeeds()
            .says(&format!("simrng: warning: {message}"))
            .says_lines(1);
        program.run(&format!("SIMRNG_QUIET=1 {case}")).runs_clean();
        let handled = program
            .run(&format!("SIMRNG_QUIET=1 {case} handler"))
            .runs_clean();
        assert_eq!(
            handled
                .stdout
                .matches(&format!("handler 1: {message}"))
                .count(),
            2
        );
    }
}

#[test]
fn a_failure_with_a_status_names_the_cause_and_changes_nothing() {
    let program = program();
    for (case, message) in [
        (
            "bad_package_seed",
            "RngStream_SetPackageSeed: seed[4] = 4294944443 is not below",
        ),
        (
            "zero_stream_seed",
            "RngStream_SetSeed: seed[0] to seed[2] are all zero",
        ),
        (
            "fill_bad_stream",
            "simrng_lcgrand_fill: stream 101 is outside the valid range, 0 to 100",
        ),
        ("fill_null", "simrng_mrand_fill: out is NULL"),
        ("fill_negative_length", "simrng_rngstream_fill: n = "),
    ] {
        program.run(case).succeeds().says(message).says_lines(1);
        program
            .run(&format!("{case} handler"))
            .runs_clean()
            .prints(&format!("handler 2: {message}"));
    }
}

#[test]
fn undefined_behaviour_exits_unless_there_is_a_handler() {
    let program = program();
    for (case, message) in [
        (
            "lcgrand_101",
            "lcgrand: stream 101 is outside the valid range, 0 to 100",
        ),
        ("lcgrand_negative", "lcgrand: stream -1 is outside"),
        ("lcgrandst_101", "lcgrandst: stream 101 is outside"),
        ("lcgrandgt_101", "lcgrandgt: stream 101 is outside"),
        (
            "mrand_10001",
            "mrand: stream 10001 is outside the valid range, 0 to 10000",
        ),
        ("mrandst_null", "mrandst: seed is NULL"),
        ("mrandgt_null", "mrandgt: seed is NULL"),
        (
            "mrandst_fraction",
            "mrandst: seed[4] = 0.5 is not a whole number from 0 to 4294967295",
        ),
        ("mrandst_negative", "mrandst: seed[4] = -1.0 is not"),
        ("mrandst_nan", "mrandst: seed[4] = NaN is not"),
        (
            "mrandst_too_large",
            "mrandst: seed[4] = 4294967296.0 is not",
        ),
        (
            "randu01_null",
            "RngStream_RandU01: the stream handle g is NULL",
        ),
        (
            "randint_null",
            "RngStream_RandInt: the stream handle g is NULL",
        ),
        (
            "reset_null",
            "RngStream_ResetStartStream: the stream handle g is NULL",
        ),
        (
            "advance_null",
            "RngStream_AdvanceState: the stream handle g is NULL",
        ),
        (
            "delete_null",
            "RngStream_DeleteStream: the address of the stream handle is NULL",
        ),
        (
            "garbage_state",
            "RngStream_RandU01: g->Cg[3] = 1e300 is not",
        ),
    ] {
        let fatal = program
            .run(&format!("SIMRNG_QUIET=1 {case}"))
            .exits(1)
            .prints("buffered output");
        fatal
            .says(&format!("simrng: error: {message}"))
            .says_lines(1);
        program
            .run(&format!("{case} handler"))
            .runs_clean()
            .prints(&format!("handler 2: {message}"));
    }
}

#[test]
fn a_host_can_turn_exits_off_and_on_and_ask_for_the_version() {
    let versions = [env!("CARGO_PKG_VERSION"); 3].join(" ");
    program()
        .run("without_exits")
        .exits(1)
        .prints(&versions)
        .says("stream 102 is outside");
}

#[test]
fn a_host_is_warned_when_a_stream_has_run_into_its_next_substream() {
    (program().run("overrun_substream").succeeds())
        .says("stream 3 drew 1001 numbers from a substream of 1000")
        .says_lines(1);
}
