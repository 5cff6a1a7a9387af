//! The record that the library writes for the command, and the remedies that it names.

use std::collections::BTreeSet;

use crate::replication::uniform_at;
use crate::support::{Program, read, repository};

fn program() -> Program {
    Program::new("c_tests/streams/record.c")
}

/// The facts of one run, in order.
fn facts(program: &Program, line: &str) -> Vec<String> {
    program
        .run(&format!("SIMRNG_RECORD=record {line}"))
        .succeeds();
    let path = program.folder.path().join("record");
    let record = read(&path);
    std::fs::remove_file(path).unwrap();
    let fact = |line: &str| {
        let rest = line.strip_prefix("simrng-record 1 ").unwrap();
        rest.split_once(' ').unwrap().1.to_owned()
    };
    record.lines().map(fact).collect()
}

#[test]
fn it_has_the_program_the_counts_and_the_overlaps() {
    let script = Program::new("c_tests/streams/script.c");
    let facts = facts(&script, "draw 1 100030 draw 2 50 mrand 7 rngstream");
    assert!(facts[0].starts_with("start ") && facts[0].contains("program"));
    assert!(facts[1].starts_with("warning Overlap lcgrand's streams overlap"));
    // The default seeds are 100,000 numbers apart.
    let counts = [
        "draws lcgrand 100080",
        "overlap lcgrand streams 1 and 2 share 30 numbers",
        "followed lcgrand",
        "draws mrand 1",
        "rngstreams 1",
        "handles 0",
        "end",
    ];
    assert_eq!(facts[2..], counts);
}

#[test]
fn only_a_start_that_stays_the_same_has_one_fingerprint_in_two_replications() {
    let program = program();
    for (case, expected) in [
        ("fixed_handle", Some("simrng_new(\"minstd(seed=7)\")")),
        (
            "filled_clone",
            Some("simrng_new_for_replication and do not"),
        ),
        ("own_handle_reseeded", Some("simrng_new_for_replication(7)")),
        ("fixed_stream", Some("numbered stream 2 ")),
        ("fixed_seed_without_stderr", Some("mrandst takes")),
        ("unused_handle", None),
        ("seeded_handle", None),
        ("own_handle", None),
        ("seeded_stream", None),
    ] {
        let [first, second] = [1, 2].map(|r| {
            let facts = facts(&program, &format!("SIMRNG_REPLICATION={r} {case}"));
            BTreeSet::from_iter(facts.into_iter().filter(|it| it.starts_with("unmoved ")))
        });
        let shared = Vec::from_iter(first.intersection(&second));
        match expected {
            Some(text) => assert!(shared.len() == 1 && shared[0].contains(text), "{shared:?}"),
            None => assert!(shared.is_empty(), "{case}: {shared:?}"),
        }
    }
}

#[test]
fn warnings_arrive_without_standard_error_and_text_stays_on_one_line() {
    let program = program();
    let closed = facts(&program, "SIMRNG_REPLICATION=1 fixed_seed_without_stderr");
    let start = "warning OverriddenReplication simrng_set_replication replaces";
    assert!(closed.iter().any(|fact| fact.starts_with(start)));
    assert_eq!(facts(&program, "seen")[1], r"saw a\\b\nc");
}

#[test]
fn a_handle_for_the_replication_starts_where_the_documented_layout_says() {
    let program = program();
    for (setting, r) in [("", 0), ("SIMRNG_REPLICATION=3", 3)] {
        let printed = program
            .run(&format!("{setting} own_handle"))
            .succeeds()
            .stdout;
        let expected = uniform_at((r << 32) + (1 << 31) + (1 << 28) + 7, 0);
        assert_eq!(printed.trim().parse(), Ok(expected));
    }
}

#[test]
fn seeds_belong_to_their_replication_and_a_checkpoint_resumes_them() {
    let program = program();
    let seeds = |setting: &str| program.run(&format!("{setting} seeds")).succeeds().stdout;
    // From the definition in src/streams/seeds.rs, in Python. Released seeds never change.
    assert_eq!(seeds(""), "161982300\n660439501\n");
    assert_eq!(
        seeds("SIMRNG_REPLICATION=4000000000"),
        "1035755620\n660439501\n"
    );
    let saved = program.folder.path().join("saved");
    assert!(read(&saved).starts_with("simrng-checkpoint 3 "));
    std::fs::copy(repository().join("tests/data/checkpoint-v3.txt"), saved).unwrap();
    program.run("resumed_seed").succeeds();
}
