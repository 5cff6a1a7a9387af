//! The overlap warning and the report.

use crate::support::{Link, Program, read, runner};

fn script() -> Program {
    Program::new("c_tests/streams/script.c")
}

fn usage() -> Program {
    Program::new("c_tests/streams/usage.c")
}

/// The report's rows, with single spaces between the figures.
fn rows(report: &str) -> Vec<String> {
    let rows = report.lines().filter(|line| line.starts_with("  "));
    rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn the_warning_is_exact() {
    for link in [Link::Shared, Link::Static] {
        let program = Program::linked("c_tests/streams/script.c", link);
        program
            .run("draw 1 100000 draw 2 100000 draw 3 5")
            .runs_clean();
        program.run("draw 1 500000").runs_clean();
        let warned = program
            .run("draw 1 100001 draw 2 9")
            .succeeds()
            .says_lines(1);
        warned
            .says("streams 1 and 2 share 1 number.")
            .says("SIMRNG_REPLICATION=1");
        let warned = program
            .run("draw 1 250000 draw 2 70 draw 3 80000")
            .says_lines(1);
        warned.says("streams 1 and 3 share 50000 numbers; streams 1 and 2 share 70 numbers.");
        program
            .run("SIMRNG_QUIET=1 draw 1 100001 draw 2 9")
            .runs_clean();
    }
}

#[test]
fn overlaps_are_followed_across_reseeding() {
    let program = script();
    program
        .run("draw 1 100004 seed 1 77 draw 1 9 draw 2 9")
        .says("share 4 numbers");
    // 630360016 follows 1, which is stream 0's seed.
    program
        .run("draw 0 10 seed 5 630360016 draw 5 20")
        .says("streams 0 and 5 share 9 numbers");
    // Reading a seed, or handing it back, hides nothing; nor does replaying count twice.
    program
        .run("draw 1 100000 save 1 replay 1 draw 1 3 draw 2 9")
        .says("share 3 numbers");
    program
        .run("draw 1 99999 save 1 draw 1 4 replay 1 draw 1 4 draw 2 9")
        .says("share 3 numbers");
    program
        .run("draw 1 100000 save 1 draw 1 3 seed 2 281629770 draw 2 9")
        .says("share 3 numbers");
}

#[test]
fn common_random_numbers_draw_no_warning() {
    let program = script();
    for deliberate in [
        "seed 1 42 seed 2 42 draw 1 100 draw 2 200",
        "draw 1 100 seed 2 1973272912 draw 2 100",
        "draw 1 10 save 1 draw 1 50 replay 1 draw 1 50",
        "draw 1 10 save 1 draw 1 50 replay 2 draw 2 90",
        "draw 1 10 save 1 draw 1 90 replay 2 draw 2 5 save 2 replay 3 draw 3 50 seed 4 1973272912 draw 4 200",
        "draw 1 100000 seed 1 281629770 draw 1 9 draw 2 9",
        "draw 1 100000 save 1 seed 3 281629770 draw 2 9 draw 3 9",
        "tables draw 1 100000 save 1 table 3 2 draw 2 9 draw 3 9",
        "draw 1 100000 save 1 draw 1 500 replay 1 draw 1 500",
    ] {
        program.run(deliberate).runs_clean();
    }
}

#[test]
fn reading_seeds_changes_no_verdict() {
    let program = script();
    for work in [
        "tables table 1 11 table 2 12 draw 1 130000 draw 2 130000",
        "tables table 1 11 table 2 12 logged 1 130000 10000 logged 2 130000 10000",
        "tables table 1 11 logged 1 130000 10000 table 2 12 logged 2 130000 10000",
        "tables logged 3 15000 1 table 1 11 table 2 12 draw 1 130000 draw 2 130000",
        // By now there is no room to note the two seeds, and yet they cannot have been read.
        "logged 30 140000 1 seed 1 281629770 seed 2 20006270 draw 1 130000 draw 2 130000",
    ] {
        program
            .run(work)
            .says("streams 1 and 2 share 30000 numbers.");
    }
    // Here the seed may have been read, and so the report claims nothing.
    let doubtful = program
        .run("SIMRNG_REPORT=1 logged 1 140000 1 save 1 draw 1 9 replay 2 draw 2 9")
        .says("is approximate");
    assert!(!doubtful.stderr.contains("verlap:") && !doubtful.stderr.contains("No overlap"));
}

#[test]
fn a_stream_may_overlap_with_its_own_earlier_numbers() {
    let program = script();
    let replications: String = (1..=10)
        .map(|k| format!("table 1 {k} logged 1 150000 50000 "))
        .collect();
    program
        .run(&format!("tables {replications}"))
        .says("stream 1 used 450000 numbers twice");
    let report = program.run("SIMRNG_REPORT=1 tables table 1 2 draw 1 1000 table 1 1 draw 1 99000");
    assert_eq!(
        rows(&report.says("No overlap").stderr)[1],
        "lcgrand 1 100000 2 1000 0"
    );
}

#[test]
fn a_program_that_uses_only_rngstreams_is_told_that_the_switch_worked() {
    let report = script()
        .run("SIMRNG_REPORT=1 rngstream")
        .says("switch to simrng worked");
    assert!(!report.stderr.contains("Nothing was drawn"));
}

#[test]
fn the_report_has_a_row_for_each_stream_used() {
    let program = script();
    let work = "draw 1 100005 draw 2 20 seed 7 9 mrand 12 rngstream";
    let report = program
        .run(&format!("SIMRNG_QUIET=1 SIMRNG_REPORT=1 {work}"))
        .succeeds();
    let report = report
        .says("streams 1 and 2 share 5 numbers")
        .says("RngStreams created: 1")
        .stderr;
    let rows = rows(&report);
    assert_eq!(rows[0], "generator stream draws reseeds headroom overlap");
    assert_eq!(rows[1], "lcgrand 1 100005 0 0 5");
    assert_eq!(
        rows[2],
        format!("lcgrand 2 20 0 {} 5", 2_147_483_646 - 100_020)
    );
    assert!(rows[3].starts_with("lcgrand 7 0 1 "));
    assert_eq!(rows[4..], ["mrand 12 1 0 9999999999999999 -"]);

    program
        .run(&format!("SIMRNG_REPORT=out.txt {work}"))
        .succeeds()
        .says_lines(1);
    assert_eq!(read(program.folder.path().join("out.txt")), report);
    let unwritable = program
        .run("SIMRNG_REPORT=no/such/folder draw 1 1")
        .succeeds();
    unwritable
        .says("cannot write the report to no/such/folder")
        .says("No overlap was found");
}

#[test]
fn a_program_that_never_calls_the_library_is_told_so() {
    for link in [Link::Shared, Link::Static] {
        let program = Program::linked("c_tests/streams/script.c", link);
        program.run("").runs_clean();
        program
            .run("SIMRNG_REPORT=1")
            .succeeds()
            .says("Nothing was drawn");
        program
            .run("SIMRNG_REPLICATION=1")
            .succeeds()
            .says("SIMRNG_REPLICATION had no effect");
    }
}

#[test]
fn c_gets_the_same_figures() {
    let program = usage();
    program
        .run("figures")
        .succeeds()
        .says("share 200 numbers")
        .says_lines(1);
    assert_eq!(
        rows(&read(program.folder.path().join("report.txt")))[1],
        "lcgrand 1 100200 0 0 200"
    );
    program
        .run("handler_at_exit")
        .runs_clean()
        .prints("handler 1: lcgrand's streams overlap");
}

#[test]
fn many_reseeds_make_the_account_approximate() {
    let outcome = usage().run("SIMRNG_REPORT=1 many_reseeds").succeeds();
    outcome
        .says("is approximate")
        .says("streams 1 and 2 share at least 3 numbers");
}

/// Billions of steps would take hours under an emulator or valgrind, so these are not run there.
mod at_full_speed {
    use super::*;

    #[test]
    fn a_hundred_million_reseeds_take_bounded_memory() {
        assert!(
            runner().is_empty(),
            "leave this module out with --skip at_full_speed"
        );
        let memory = usage().run("hundred_million_reseeds").runs_clean().stdout;
        assert!(
            memory.trim_end_matches(" MiB\n").parse::<u32>().unwrap() < 64,
            "{memory}"
        );
    }

    #[test]
    fn the_account_agrees_with_a_list_of_every_number_drawn() {
        Program::new("c_tests/streams/account.c")
            .run("SIMRNG_QUIET=1 300")
            .runs_clean();
    }

    #[test]
    fn going_round_the_whole_period_is_an_overlap() {
        let outcome = usage().run("whole_period").succeeds();
        outcome.says("stream 4 went round the whole period and repeated 5 numbers");
    }
}
