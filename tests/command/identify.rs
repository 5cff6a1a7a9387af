//! `simrng identify`.

use serde_json::json;

use crate::common::{Run, simrng, simrng_with_input};

fn identify(input: impl AsRef<[u8]>, options: &[&str]) -> Run {
    simrng_with_input(&[&["identify", "-"], options].concat(), input)
}

#[test]
fn integers_give_the_parameters_and_a_spec_that_reproduces_them() {
    let draw = |spec| simrng(&["draw", spec, "--format", "integer", "-n", "20"]).success();
    let integers = draw("lcg(m=2^64, a=6364136223846793005, c=1442695040888963407, seed=3)");
    let found = &identify(&integers, &["--json"]).json()["matches"][0];
    let lcg = json!({ "m": "18446744073709551616", "a": "6364136223846793005", "c": "1442695040888963407" });
    assert_eq!(found["lcg"], lcg);
    assert_eq!(draw(found["spec"].as_str().unwrap()), integers);
}

#[test]
fn lcgrand_is_placed_however_its_numbers_were_saved() {
    // The second and third numbers of stream 1 in the reference, and the two after.
    let plain = simrng(&[
        "draw",
        "lcgrand",
        "--skip",
        "1",
        "-n",
        "4",
        "--decimals",
        "6",
    ])
    .success();
    assert!(plain.starts_with("0.613585\n0.433597\n"));
    let spreadsheet = format!(
        "\u{feff}Run 1\r\nu\r\n\r\n{}",
        plain.replace('.', ",").replace('\n', "\r\n")
    );
    let utf16: Vec<u8> = spreadsheet
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for input in [
        plain.clone().into_bytes(),
        plain.replace('\n', "D+00 ").into_bytes(),
        utf16,
    ] {
        let found = identify(input, &["--json"]).json();
        assert_eq!(
            found["matches"][0]["lcgrand"],
            json!({ "stream": 1, "position": 1 }),
            "{found}"
        );
    }
}

#[test]
fn what_cannot_be_told_exits_with_one() {
    let foreign = simrng(&["draw", "mt19937(seed=1)", "-n", "50"]).success();
    for (input, verdict) in [
        ("5 7 1", "Verdict: undecided."),
        (&foreign, "Verdict: not found."),
    ] {
        let run = identify(input, &[]);
        assert!(run.code == 1 && run.stdout.starts_with(verdict), "{run:?}");
    }
}

#[test]
fn numbers_left_unread_are_mentioned() {
    let text = identify("6 1 8 11 10 5 12 15 14 9 99", &["-n", "10"]).success();
    assert!(
        text.contains("Only the first 10 numbers were read."),
        "{text}"
    );
}

#[test]
fn bad_numbers_are_named_by_line() {
    for (input, cause) in [
        ("0.5\n1.5\n", "line 2: 1.5 lies outside [0, 1]"),
        ("5\n0.5\n", "line 2: 0.5 is not whole"),
        ("5\n-3\n", "line 2: -3.0 is negative"),
        ("5\n1.23457E+11\n", "line 2: 123457000000.0 has lost digits"),
        ("5\n18446744073709551616\n", "is above 2^64-1"),
        ("", "no numbers"),
    ] {
        let message = identify(input, &[]).error();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn every_number_of_a_long_file_is_compared() {
    for format in ["--decimals=6", "--format=integer"] {
        let numbers = simrng(&["draw", "minstd(seed=9)", "-n", "40000", format]).success();
        assert!(
            identify(&numbers, &[])
                .success()
                .contains("all 40000 numbers")
        );
        let mut lines: Vec<_> = numbers.lines().collect();
        lines.remove(34_999);
        let run = identify(lines.join("\n"), &[]);
        assert!(
            run.code == 1 && run.stdout.contains("The first 34999 numbers"),
            "{run:?}"
        );
    }
}

/// Holding three million numbers would take over 100 MB.
#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_file() {
    let script = r#"ulimit -d 60000; "$0" draw minstd -f integer -n 3e6 | "$0" identify - -n 1e7"#;
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_simrng")]);
    assert!(
        crate::common::run(&mut shell, b"")
            .success()
            .contains("all 3000000 numbers")
    );
}
