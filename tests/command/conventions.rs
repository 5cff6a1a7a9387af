//! What every subcommand shares: help, errors, pipes and completions.

use std::process::Stdio;

use crate::common::{command, line, simrng};

#[test]
fn a_mistyped_subcommand_gets_a_suggestion() {
    assert!(simrng(&["perod"]).error().contains("'period'"));
}

#[test]
fn completions_name_the_subcommands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = simrng(&["completions", shell]).success();
        assert!(script.contains("spectral"), "{shell}");
    }
}

/// Runs the command with nobody reading its output.
fn into_closed_pipe(args: &[&str]) -> (Option<i32>, String) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(args).stdout(Stdio::from(writer)).output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    for (line, code) in [
        ("--help", 0),
        ("completions bash", 0),
        ("list", 0),
        ("draw minstd -n 1e18", 0),
        ("draw minstd --format raw", 0),
        ("test randu -n 1e5", 1),
    ] {
        let args: Vec<_> = line.split(' ').collect();
        assert_eq!(
            into_closed_pipe(&args),
            (Some(code), String::new()),
            "{line}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = command(&["completions", "bash"])
        .stdout(full)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
}

#[test]
fn warnings_go_to_standard_error_unless_silenced() {
    let args = ["draw", "randu(seed=2)"];
    let loud = simrng(&args);
    assert!(loud.stderr.starts_with("warning: "), "{loud:?}");
    let quiet = crate::common::run(command(&args).env("SIMRNG_QUIET", "1"), b"");
    assert_eq!(quiet.stderr, "");
    let declined = crate::common::run(command(&args).env("SIMRNG_QUIET", "false"), b"");
    assert_eq!(declined.stderr, loud.stderr);
    assert_eq!(quiet.success(), loud.success());
}

#[test]
fn every_count_may_be_written_as_in_a_spec() {
    for (usual, other) in [
        ("plot minstd --kind histogram -o - --bins 100", "1e2"),
        ("draw minstd --decimals 16", "2^4"),
        ("search -m 101 --threads 2", "0x2"),
        ("search fmrg --tries 10 --order 3", "2+1"),
        ("test -i tests/data/numbers/chi-accept.txt --skip 10", "1e1"),
    ] {
        let start = usual.rsplit_once(' ').unwrap().0;
        assert_eq!(
            line(&format!("{start} {other}")).success(),
            line(usual).success()
        );
    }
    assert!(
        line("draw minstd --decimals 1e2")
            .error()
            .contains("from 1 to 64")
    );
}

#[test]
fn ties_round_to_even_and_the_help_says_so() {
    let numbers = line("draw lcg(m=16,a=5,c=3,seed=7) --decimals 3 -n 6").success();
    assert_eq!(numbers, "0.375\n0.062\n0.500\n0.688\n0.625\n0.312\n");
    let help = line("draw --help").success();
    assert!(
        help.split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .contains("Ties go to the even digit")
    );
}

#[test]
fn common_slips_get_the_right_advice() {
    for (line, advice) in [
        ("draw minstd --range 1-6", "write a range as 1..6"),
        ("draw minstd --range 6", "give both ends"),
        ("spectral minstd --dims 2-4", "write a range as 2..4"),
        ("draw lcgrand --stream 2", "'lcgrand(stream=5)'"),
        ("draw mersenne", "`mt19937`"),
        ("draw minstd(42)", "seed=42"),
        ("test README.md", "--input README.md"),
    ] {
        let message = simrng(&line.split(' ').collect::<Vec<_>>()).error();
        assert!(message.contains(advice), "{line}: {message}");
    }
}
