//! `simrng test --textbook`, against SciPy and the usual tables.

use serde_json::{Value, json};

use crate::common::{Run, line, line_with_input};

const FIVE: &str = "0.44 0.81 0.14 0.05 0.93";

fn textbook(args: &str, numbers: &str) -> Run {
    line_with_input(&format!("test --input - --textbook {args}"), numbers)
}

fn working(args: &str, numbers: &str) -> Value {
    textbook(&format!("{args} --json"), numbers).json()["tests"][0].take()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() < 5e-4,
        "{found} is not {expected}"
    );
}

#[test]
fn kolmogorov_smirnov_shows_both_distances() {
    let ks = working("--test ks", FIVE);
    assert_near(&ks["working"]["d_plus"], 0.26);
    assert_near(&ks["working"]["d_minus"], 0.21);
    assert_near(&ks["p_value"], 0.812);
    assert_near(&ks["critical_value"], 0.563);
    assert_eq!(ks["verdict"], "pass");
}

#[test]
fn thousands_of_cells_take_one_screen_and_json_has_them_all() {
    let command = "test mrg32k3a --textbook --test serial --cells 16 --dims 3 -n 90000";
    let text = line(command).stdout;
    assert!(text.lines().count() <= 25, "{text}");
    assert!(text.contains("Only some of the 4096 classes"));
    let json = line(&format!("{command} --json")).json();
    assert_eq!(json["tests"][0]["counts"].as_array().unwrap().len(), 4096);
}

#[test]
fn critical_values_match_scipy() {
    for (args, critical) in [
        ("ks -n 10 --alpha 0.01", 0.48893),
        ("ks -n 100 --alpha 0.1", 0.12066),
        ("chi-square --cells 10", 16.91898),
        ("serial --cells 3 --alpha 0.01", 20.09024),
        ("runs-up-down -n 20", 1.95996),
        ("correlation --alpha 0.01", 2.57583),
        ("anderson-darling", 2.49237),
        // With a mean of 1.215, five or more has a chance of 0.008, and four or more of 0.035.
        ("collisions --points 50 --dims 1 --cells 992", 3.0),
    ] {
        let report = line(&format!("test mrg32k3a --textbook --json --test {args}")).json();
        assert_near(&report["tests"][0]["critical_value"], critical);
    }
}

#[test]
fn chi_square_is_one_sided_at_the_stated_level() {
    let rejected = include_str!("../data/numbers/chi-reject.txt");
    let args = "--test chi-square --cells 5 --alpha 0.05";
    let run = textbook(args, rejected);
    assert!(
        run.code == 1 && run.stdout.contains("reject, because 10.3 exceeds 9.4877"),
        "{run:#?}"
    );
    let counts = &working(args, rejected)["counts"];
    assert_eq!(
        counts[0],
        json!({ "class": "[0, 0.2)", "observed": 29, "expected": 20.0 })
    );

    // Without --textbook the level is split between both ends, and the output says so.
    let output = line_with_input(&format!("test --input - {args}"), rejected).success();
    assert!(
        output.contains("below 0.025, or within 0.025 of 1") && output.contains("--textbook"),
        "{output}"
    );

    textbook(
        "--test chi-square --cells 10",
        include_str!("../data/numbers/chi-accept.txt"),
    )
    .success();
    let perfect = include_str!("../data/numbers/each-hundredth.txt");
    textbook("--test chi-square --cells 100", perfect).success();
}

#[test]
fn the_other_conventions_of_books_are_shown() {
    // The cells hold 3 and 7, or 5 and 5 if 0.5 counts in the lower one.
    let numbers = "0.1 0.5 0.2 0.5 0.3 0.6 0.7 0.8 0.9 0.6";
    let chi_square = working("--test chi-square", numbers);
    assert_near(&chi_square["statistic"], 1.6);
    assert!(
        chi_square["notes"][0]
            .as_str()
            .unwrap()
            .ends_with("gets X² = 0."),
        "{chi_square}"
    );
}

#[test]
fn few_runs_are_judged_by_their_exact_distribution() {
    // In Swed and Eisenhart's table, five of each kind are rejected at 2 runs and at 10.
    let alternating = "0.1 0.9 ".repeat(5);
    let runs = working("--test runs-above-below", &alternating);
    assert_eq!(
        runs["critical_runs"],
        json!({ "at_most": 2, "at_least": 10 })
    );
    assert_eq!(
        (&runs["signs"], &runs["verdict"]),
        (&json!("-+-+-+-+-+"), &json!("fail"))
    );
    assert_near(&runs["p_value"], 4.0 / 252.0);

    // Two of the 120 orders of five numbers have one run.
    let rising = working("--test runs-up-down", "0.1 0.2 0.3 0.4 0.5");
    assert_near(&rising["p_value"], 4.0 / 120.0);
    assert_eq!(rising["verdict"], "fail");

    // From 20 numbers on it is z = (19 − 13)/√(291/90).
    assert_near(
        &working("--test runs-up-down", &alternating.repeat(2))["statistic"],
        3.33677,
    );
}

#[test]
fn correlation_can_start_at_any_number() {
    // The third, fifth and seventh numbers give S = 0.5 × 0.4 + 0.4 × 0.9, and h = 1.
    let correlation = working(
        "--test correlation --start 3 --lags 2",
        "0.7 0.1 0.5 0.2 0.4 0.3 0.9",
    );
    assert_near(&correlation["working"]["sum"], 0.56);
    assert_near(
        &correlation["statistic"],
        (6.0 * 0.56 - 3.0) / (20f64.sqrt() / 2.0),
    );
}

#[test]
fn every_test_works_on_any_small_sample() {
    let names = "chi-square,serial,ks,ad,runs-up,runs-up-down,runs-above-below,correlation";
    for n in [5, 6, 19, 20, 100] {
        let report = line(&format!(
            "test mt19937 --textbook --json -n {n} --test {names}"
        ))
        .json();
        let tests = report["tests"].as_array().unwrap();
        assert!(
            tests.len() == 8 && tests.iter().all(|test| test["p_value"].is_f64()),
            "{report:#}"
        );
    }
    let report =
        line("test mt19937 --textbook --json --test birthday,collisions,maximum-of-t,gaps").json();
    let tests = report["tests"].as_array().unwrap();
    assert!(
        tests.len() == 4 && tests.iter().all(|test| test["p_value"].is_f64()),
        "{report:#}"
    );
    assert_eq!(textbook("", &"0.5 ".repeat(30)).code, 1);
}

#[test]
fn mistakes_are_named() {
    for (args, numbers, cause) in [
        ("", "0.1 0.2 0.3", "from 5 to"),
        ("-n 6", FIVE, "only 5 numbers"),
        ("--alpha 5", FIVE, "for 5%, give 0.05"),
        ("--start 3", FIVE, "start earlier"),
        ("--start 1 --test ks", FIVE, "--start is for correlation"),
        ("--cells 1e6", FIVE, "at most 10000 cells"),
        ("--battery full", FIVE, "cannot be used with"),
    ] {
        let error = textbook(args, numbers).error();
        assert!(error.contains(cause), "{args}: {error}");
    }
    let one_sided = textbook("--test runs-above-below", "0.1 0.2 0.3 0.4 0.1");
    assert!(
        one_sided.code == 2 && one_sided.stdout.contains("same side"),
        "{one_sided:#?}"
    );
}
