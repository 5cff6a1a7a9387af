//! Checkpoints: restoring equals never stopping, and a refusal changes nothing.

use std::fs;

use crate::support::{Program, read};

const FIXTURES: [(&str, &str); 2] = [
    ("", "tests/data/checkpoint-v1.txt"),
    (
        "SIMRNG_REPLICATION=7",
        "tests/data/checkpoint-v1-replication.txt",
    ),
];

fn program() -> Program {
    Program::new("c_tests/streams/checkpoint.c")
}

/// The numbers and the report.
fn results(program: &Program, line: &str) -> (String, String) {
    let outcome = program
        .run(&format!("SIMRNG_QUIET=1 SIMRNG_REPORT=1 {line}"))
        .succeeds();
    (outcome.stdout, outcome.stderr)
}

#[test]
fn restoring_equals_never_stopping() {
    let program = program();
    for (setting, _) in FIXTURES {
        let unbroken = results(&program, &format!("{setting} first second"));
        assert_eq!(
            results(&program, &format!("{setting} first save c second")),
            unbroken
        );
        assert_eq!(results(&program, "restore c second"), unbroken);
        let (numbers, report) = results(
            &program,
            &format!("{setting} first save c second restore c second"),
        );
        assert_eq!((numbers, report), (unbroken.0.repeat(2), unbroken.1));
    }
}

#[test]
fn an_overlap_that_spans_a_restart_is_found() {
    let program = program();
    program.run("first save c").runs_clean();
    program
        .run("restore c second")
        .says("streams 1 and 2 share 2 numbers");
}

#[test]
fn stored_checkpoints_open_even_from_windows() {
    let program = program();
    for (setting, fixture) in FIXTURES {
        let unbroken = results(&program, &format!("{setting} first second"));
        for text in [
            read(fixture),
            format!("\u{feff}{}\r\n", read(fixture).replace('\n', "\r\n")),
        ] {
            fs::write(program.folder.path().join("c"), text).unwrap();
            assert_eq!(results(&program, "restore c second"), unbroken);
        }
    }
}

#[test]
fn a_bad_file_is_refused_with_the_reason() {
    let program = program();
    let unbroken = format!("refused\n{}", program.run("first second").stdout);
    let good = read(FIXTURES[1].1);
    let refuses = |file: &str, reason| {
        let outcome = program
            .run(&format!("first restore {file} second"))
            .succeeds();
        assert_eq!(
            outcome
                .says(&format!("cannot restore {file}: "))
                .says(reason)
                .stdout,
            unbroken
        );
    };
    for (text, reason) in [
        (&good[..good.len() / 2], "cut short"),
        (
            &good.replace("replication 7", "replication 8"),
            "checksum does not match",
        ),
        (
            &good.replace("checkpoint 1 ", "checkpoint 2 "),
            "version 2, which is newer",
        ),
        ("", "not a checkpoint"),
    ] {
        fs::write(program.folder.path().join("c"), text).unwrap();
        refuses("c", reason);
    }
    refuses("missing", "No such file");
    refuses(".", "not a regular file");
    fs::File::create(program.folder.path().join("c"))
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    refuses("c", "the limit is");
}

#[test]
fn a_change_of_replication_is_pointed_out() {
    let program = program();
    program.run("SIMRNG_REPLICATION=2 first save c").succeeds();
    program
        .run("restore c")
        .says("replication 2 is on")
        .says_lines(1);
    program
        .run("SIMRNG_REPLICATION=3 restore c")
        .says("takes the place of replication 3");
}

#[cfg(unix)]
#[test]
fn a_save_that_fails_part_way_keeps_the_old_file() {
    let program = program();
    let folder = program.folder.path();
    fs::write(folder.join("old"), "precious").unwrap();
    std::os::unix::fs::symlink("old", folder.join("c")).unwrap();
    let mut limited = crate::support::clean_command("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 0; exec \"$@\" first save c",
        "sh",
    ]);
    // valgrind needs to write files of its own.
    limited
        .args(
            crate::support::runner()
                .iter()
                .take_while(|word| *word != "valgrind"),
        )
        .arg(program.path());
    crate::support::run(limited.current_dir(folder))
        .prints("refused")
        .says("cannot save c");
    assert_eq!(read(folder.join("old")), "precious");
    assert_eq!(
        fs::read_dir(folder).unwrap().count(),
        3,
        "a draft was left behind"
    );

    program.run("save c").runs_clean();
    assert!(
        folder.join("c").is_symlink()
            && read(folder.join("old")).starts_with("simrng-checkpoint 1 ")
    );
    program
        .run("save no/such/folder")
        .prints("refused")
        .says("No such file");
}
