//! Park and Geyer's `rngs.c`, through `rngs.h`.

use std::fs::{self, File};

use crate::replication::uniform_at;
use crate::support::{Program, run};

fn program() -> Program {
    Program::new("c_tests/classic/rngs.c")
}

#[test]
fn every_call_gives_the_books_bits() {
    program().run("bits").succeeds();
}

#[test]
fn a_seed_of_0_is_asked_for_until_one_is_in_range() {
    let program = program();
    let answer = |text: &str| {
        let path = program.folder.path().join("input");
        fs::write(&path, text).unwrap();
        run(program
            .command()
            .arg("asks")
            .stdin(File::open(path).unwrap()))
    };
    answer("-4\n2147483647\n77\n")
        .succeeds()
        .prints("out of range")
        .prints(": 77\n");
    answer("0\n").exits(1).says("no number to read");
}

#[test]
fn streams_that_meet_are_warned_of() {
    // Stream 1 starts one step after stream 0 did.
    let outcome = program().run("SIMRNG_REPORT=1 overlaps").succeeds();
    outcome
        .says("rngs's streams overlap")
        .says("Overlap: rngs streams 0 and 1 share 2 numbers.");
}

#[test]
fn a_seed_that_was_read_and_a_checkpoint_both_resume() {
    for setting in ["", "SIMRNG_REPLICATION=2"] {
        program().run(&format!("{setting} resumes")).succeeds();
    }
}

#[test]
fn a_stream_and_its_seed_select_the_documented_substream() {
    let first = (7 << 32) + (3 << 30) + 256;
    let printed = program()
        .run("SIMRNG_REPLICATION=7 replicated")
        .succeeds()
        .stdout;
    let expected = [
        (first, 123_456_789),
        (first + 1, 22925),
        (first + 1, 987_654_319),
    ];
    assert_eq!(
        Vec::from_iter(printed.lines().map(|line| line.parse::<f64>().unwrap())),
        expected.map(|(stream, substream)| uniform_at(stream, substream))
    );
}
