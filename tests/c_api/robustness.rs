//! The library neither crashes nor hangs a process that does awkward things.

use crate::support::{Link, Program, compiler, prefix, run};

fn check(cases: &[&str]) {
    let program = Program::new("c_tests/robustness/process.c");
    for case in cases {
        program.run(&format!("SIMRNG_QUIET=1 {case}")).runs_clean();
        program
            .run(&format!("SIMRNG_QUIET=1 SIMRNG_REPLICATION=3 {case}"))
            .runs_clean();
    }
}

#[test]
fn threads_on_their_own_streams_get_the_serial_numbers() {
    check(&["own_streams"]);
}

#[test]
fn threads_on_one_stream_get_valid_numbers() {
    check(&["shared_stream"]);
}

#[test]
fn a_forked_child_inherits_no_held_lock() {
    check(&["fork_among_threads"]);
    Program::new("c_tests/robustness/process.c")
        .run("fork_and_exit")
        .runs_clean();
}

#[test]
fn exit_never_waits_for_ever_on_a_lock() {
    check(&["exit_among_threads"]);
}

#[test]
fn a_signal_handler_may_save_and_exit_and_there_is_a_report() {
    let program = Program::new("c_tests/robustness/process.c");
    for setting in ["", "SIMRNG_REPLICATION=3"].repeat(4) {
        program
            .run(&format!(
                "SIMRNG_REPORT=1 {setting} exit_from_signal_handler"
            ))
            .succeeds()
            .says("\n  rn  ");
    }
}

/// The handler above needs `malloc`, so it may hang if the signal interrupts a call of that.
#[test]
fn streams_that_are_under_way_do_not_call_malloc() {
    let program = Program::build(
        compiler(false).arg("c_tests/robustness/allocations.c").arg(
            "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign,--wrap=free",
        ),
        Link::Static,
    );
    for setting in ["", "SIMRNG_REPLICATION=3"] {
        program
            .run(&format!("SIMRNG_QUIET=1 {setting}"))
            .runs_clean();
    }
}

#[test]
fn garbage_in_a_struct_is_reported() {
    check(&["garbage"]);
}

#[test]
fn draws_during_exit_work_and_are_counted() {
    for link in [Link::Shared, Link::Static] {
        let outcome = Program::linked("c_tests/robustness/late.cpp", link).run("");
        outcome
            .succeeds()
            .says("streams 1 and 2 share 1 number.")
            .says_lines(4);
    }
}

#[test]
fn unloading_reports_and_leaves_nothing_behind() {
    let program = Program::linked("c_tests/robustness/unload.c", Link::Neither);
    let outcome = run(program
        .command()
        .arg(prefix().join("lib/libsimrng.so"))
        .env("SIMRNG_REPORT", "1"));
    assert_eq!(
        outcome.succeeds().stderr.matches("simrng report").count(),
        3
    );
}
