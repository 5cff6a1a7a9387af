//! `simrng test`.

use crate::common::{Run, line, line_with_input};
use serde_json::json;
use simrng::generators::Generator;

fn test(args: &str) -> Run {
    line(&format!("test {args}"))
}

fn test_input(args: &str, input: impl AsRef<[u8]>) -> Run {
    line_with_input(&format!("test --input - {args}"), input)
}

/// `n` lines, each a uniform as `print` has it.
fn printed(spec: &str, n: usize, print: impl Fn(f64) -> String) -> String {
    let mut generator: Generator = spec.parse().unwrap();
    (0..n).map(|_| print(generator.uniform()) + "\n").collect()
}

#[test]
fn the_exit_code_gives_the_verdict() {
    assert!(test("mrg32k3a").success().contains("PASS: 0 of 12"));
    for spec in ["randu", "fibonacci(m=2^31-1)", "midsquare"] {
        let run = test(spec);
        assert_eq!(run.code, 1, "{run:#?}");
        assert!(run.stdout.contains("FAIL: "));
    }
    let run = test("mrg32k3a -n 10 --json");
    assert_eq!(
        (run.code, &run.json()["verdict"]),
        (2, &json!("not scored"))
    );
    assert!(run.stderr.contains("too small"));
}

#[test]
fn tests_are_chosen_with_their_parameters() {
    let report = test("lcgrand(stream=3) -n 98304 --test serial --dims 3 --cells 16 --json").json();
    let [serial] = &report["tests"].as_array().unwrap()[..] else {
        panic!("{report}")
    };
    assert_eq!(
        serial["parameters"],
        json!({ "dimensions": 3, "cells": 16 })
    );
    assert_eq!(serial["statistic"], 4174.5);
    assert_eq!(serial["degrees_of_freedom"], 4095);

    let report = test("minstd -n 1e4 --test ks,correlation --lags 2..4,9 --json").json();
    let tests = report["tests"].as_array().unwrap();
    let lags: Vec<_> = tests
        .iter()
        .map(|test| test["parameters"]["lag"].as_u64())
        .collect();
    assert_eq!(lags, [None, Some(2), Some(3), Some(4), Some(9)]);
    assert_eq!(report["threshold"], 0.001 / 5.0);
}

#[test]
fn many_cells_leave_out_only_the_tests_that_cannot_have_them() {
    let report = test("minstd --cells 100 --json").json();
    assert_eq!(report["tests"].as_array().unwrap().len(), 11);
    let note = report["notes"][0].as_str().unwrap();
    assert!(note.contains("100^4") && note.contains("--dims"), "{note}");
}

#[test]
fn bad_requests_name_their_cause() {
    for (args, message) in [
        ("", "required"),
        ("minsdt", "minstd"),
        ("minstd --input x", "cannot be used with"),
        ("minstd --column u", "cannot be used with"),
        ("--input no-such-file", "cannot open no-such-file"),
        ("minstd --count=-5", "negative"),
        ("minstd --alpha 5", "between 0 and 1"),
        ("minstd --cells 4096 --dims 3", "too many cells"),
        ("minstd -n 1e18", "years, and the limit is a week"),
        ("minstd --test ks --lags 2", "--lags is for correlation"),
        ("minstd --lags 1..1e9", "at most 1000"),
        ("minstd --lags 3..1", "lower end"),
    ] {
        assert!(test(args).error().contains(message), "{args}");
    }
    let message = test_input("", "u\n0.5\n1.5\n").error();
    assert_eq!(
        message,
        "error: standard input: line 3: 1.5 lies outside [0, 1]\n"
    );
    assert!(
        test_input("-n 3", "0.5 0.2")
            .error()
            .contains("only 2 numbers")
    );
}

#[test]
fn a_file_scores_as_its_generator_does() {
    // More than one block of the file.
    let n = (1 << 20) + 1000;
    let from_file = test_input("--json", printed("mrg32k3a", n, |u| u.to_string())).json();
    assert_eq!(
        from_file["tests"],
        test(&format!("mrg32k3a -n {n} --json")).json()["tests"]
    );
}

#[test]
fn a_spreadsheet_export_scores_as_a_clean_file_does() {
    let clean = printed("minstd", 5000, |u| format!("{u:.6}"));
    let row = |(i, u): (usize, &str)| format!("{i};{}\r\n", u.replace('.', ","));
    let rows: String = clean.lines().enumerate().map(row).collect();
    let export = format!("\u{feff}Run 7;\r\n;\r\nNr;Größe\r\n{rows}");
    let export: Vec<_> = export.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let report = test_input("--json --column größe", export).json();
    assert_eq!(report["tests"], test_input("--json", clean).json()["tests"]);
    assert_eq!(report["notes"][0], "The numbers start on line 4.");
}

#[test]
fn rounding_fails_nothing_and_is_reported() {
    type Print = fn(f64) -> String;
    let forms: [(Print, &str); 6] = [
        (|u| format!("{u:.1}"), "rounded to 1 decimal,"),
        (|u| format!("{u:.2}"), "rounded to 2 decimals"),
        (|u| format!("{u:.3}000"), "rounded to 3 decimals"),
        (
            |u| format!("{:.2}", (u * 100.0).floor() / 100.0),
            "rounded down to 2 decimals",
        ),
        (|u| format!("{u:.1E}"), "rounded to 2 significant digits"),
        (|u| format!("{u:.6}"), "rounded to 6 decimals, too finely"),
    ];
    for (print, note) in forms {
        let output = test_input("", printed("mrg32k3a", 100_000, print)).success();
        assert!(output.contains(note), "{output}");
    }
    let run = test_input("--as-is", printed("mrg32k3a", 100_000, forms[1].0));
    assert_eq!(run.code, 1);
    assert!(
        run.stdout
            .contains("rounded to 2 decimals, which alone may fail")
    );
}

#[test]
fn rounding_hides_no_fault() {
    assert_eq!(
        test_input("", printed("randu", 100_000, |u| format!("{u:.2}"))).code,
        1
    );
    assert_eq!(test_input("", "0.5\n".repeat(1000)).code, 1);
}
