//! `simrng test --battery full`, the tests that it adds, and streams side by side.

use serde_json::{Value, json};
use simrng::generators::Generator;

use crate::common::{line, line_with_input};

fn failed(report: &Value) -> Vec<&str> {
    let tests = report["tests"].as_array().unwrap().iter();
    let failed = tests.filter(|test| test["verdict"] != "pass");
    failed.map(|test| test["test"].as_str().unwrap()).collect()
}

#[test]
fn the_full_battery_tells_weak_generators_from_good_ones() {
    for spec in [
        "minstd(seed=2024)",
        "lcgrand(stream=37)",
        "gpssh(seed=5)",
        "fmrg(seed=[77,3])",
        "wichmann_hill(seed=[11,22,33])",
    ] {
        let run = line(&format!("test {spec} --battery full --json"));
        assert!(
            run.code == 1 && failed(&run.json()).contains(&"birthday-spacings"),
            "{run:#?}"
        );
    }
    for spec in ["mrg32k3a(stream=3)", "mt19937(seed=2024)"] {
        let output = line(&format!("test {spec} --battery full")).success();
        assert!(output.contains("PASS: 0 of 18"), "{output}");
    }
}

#[test]
fn long_gaps_catch_a_lagged_fibonacci_generator() {
    let lags: Vec<_> = (1..=55)
        .map(|lag| if lag == 24 || lag == 55 { "1" } else { "0" })
        .collect();
    let seed = line("draw mt19937 --format integer -n 55").success();
    let spec = format!(
        "mrg(m=2^32,a=[{}],seed=[{}])",
        lags.join(","),
        seed.trim().replace('\n', ",")
    );
    assert_eq!(
        failed(&line(&format!("test {spec} --test gaps --json")).json()),
        ["gaps"]
    );
}

#[test]
fn a_pass_of_the_default_battery_says_what_it_does_not_show() {
    let output = line("test minstd").success().replace('\n', " ");
    assert!(
        output.contains("does not show") && output.contains("--battery full"),
        "{output}"
    );
}

#[test]
fn each_new_test_is_chosen_by_name_with_its_parameters() {
    for (args, statistic) in [
        (
            "birthday-spacings --points 8192 --dims 2 --cells 2^18",
            18.0,
        ),
        ("birthday-spacings -n 16384 --dims 2 --cells 2^18", 18.0),
        ("collisions --points 1e6 --dims 2 --cells 2^15", 730.0),
        ("maximum-of-t --points 2e6 --dims 6 --cells 1e5", 270752.0),
        ("gaps --points 1e5 --interval 0..1/8", 51.5435),
    ] {
        let report = line(&format!("test minstd --json --test {args}")).json();
        let [test] = &report["tests"].as_array().unwrap()[..] else {
            panic!("{report}")
        };
        assert!(
            (test["statistic"].as_f64().unwrap() - statistic).abs() < 1e-4,
            "{report}"
        );
    }
}

#[test]
fn few_bits_or_few_decimals_fail_nothing() {
    let mut uniforms = vec![0.0; 1_200_000];
    "mt19937".parse::<Generator>().unwrap().fill(&mut uniforms);
    let with = |values: f64| -> Vec<u8> {
        let cut = uniforms.iter().map(|u| (u * values).floor() / values);
        cut.flat_map(f64::to_le_bytes).collect()
    };
    for (values, note) in [
        (8388608.0, "1/8388608"),
        (1e6, "6 decimals"),
        (32767.0, "1/32767"),
        (6.0, "1/6"),
    ] {
        let run = line_with_input(
            "test -i - --format float64 --battery full --json",
            with(values),
        );
        let report = run.json();
        assert!(
            failed(&report).is_empty() && report["notes"][0].as_str().unwrap().contains(note),
            "{report:#}"
        );
        let cells = report["tests"].as_array().unwrap().iter();
        assert!(
            cells
                .filter_map(|test| test["parameters"]["cells"].as_f64())
                .all(|cells| cells <= values)
        );
    }
    // Its uniforms are those of `lcgrand`, but its modulus does not say so.
    let args = "test shuffle(lcgrand,mt19937) --test maximum-of-t --points 2e6 --cells 4e5";
    assert!(line(args).success().contains("filled in at random"));
    assert_eq!(line(&format!("{args} --as-is")).code, 1);

    let error = line("test lcgrand --test collisions --cells 2^24").error();
    assert!(
        error.contains("finer than the numbers") && error.contains("--cells 8388608"),
        "{error}"
    );
}

#[test]
fn six_decimals_hide_no_weak_generator() {
    let numbers = line("draw minstd -n 2e5 --decimals 6").success();
    let report = line_with_input("test -i - --battery full --json", numbers).json();
    assert!(failed(&report).contains(&"birthday-spacings"), "{report:#}");
}

#[test]
fn streams_are_judged_side_by_side() {
    let report = line("test lcgrand --streams 1,24,47 --json").json();
    assert_eq!(
        (failed(&report), &report["n"]),
        (vec!["collisions"], &json!(300_000))
    );
    line("test lcgrand --streams 1,2").success();
    line("test mrg32k3a --streams 1,24,47").success();
    line("test mrg32k3a --streams 0..19 --battery full -n 1e6").success();
    assert_eq!(
        line("test minstd --seeds 1,2 --test serial --dims 2 -n 1000").code,
        1
    );
    let overlapping = line("test lcgrand --streams 1,2 -n 1e6");
    assert!(
        overlapping.stdout.contains("hold only 200000 numbers"),
        "{overlapping:#?}"
    );
}

#[test]
fn streams_score_as_their_numbers_do_when_they_take_turns() {
    // A block of the sample ends part of the way through a turn.
    let [a, b, c] =
        [5, 2, 9].map(|k| line(&format!("draw mrg32k3a(stream={k}) -n 20000")).success());
    let rows = a.lines().zip(b.lines()).zip(c.lines());
    let file: String = rows.map(|((a, b), c)| format!("{a} {b} {c}\n")).collect();
    let options = "--test serial,correlation,runs-up --json";
    assert_eq!(
        line(&format!("test mrg32k3a --streams 5,2,9 -n 60000 {options}")).json()["tests"],
        line_with_input(&format!("test -i - {options}"), file).json()["tests"]
    );
}

#[test]
fn mistakes_are_named() {
    for (args, cause) in [
        ("lcgrand --streams 1", "stream=1 in the spec"),
        ("lcgrand --streams 1,2,1", "lists 1 twice"),
        ("lcgrand --streams 1,101", "streams 0 to 100"),
        ("lcgrand --streams 1..99", "at most 32"),
        ("midsquare --streams 1,2", "--seeds instead"),
        ("minstd --seeds 0,1", "seed 0 is refused"),
        ("--input - --streams 1,2", "cannot be used with"),
        ("minstd --points 100", "name the test with --test"),
        ("minstd --test gaps --interval 0.5..0.2", "rising range"),
        (
            "minstd --test collisions --points 1e9",
            "too many cells or points",
        ),
    ] {
        let error = line(&format!("test {args}")).error();
        assert!(error.contains(cause), "{args}: {error}");
    }
}
