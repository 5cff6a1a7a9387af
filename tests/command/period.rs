//! `simrng period`. The mathematics has tests of its own, against brute force.

use serde_json::json;

use crate::common::simrng;

#[test]
fn the_condition_that_fails_is_shown() {
    let text = simrng(&["period", "lcg(m=10, a=7, c=3, seed=3)"]).success();
    assert!(text.starts_with("Period  4\nTail    0\n"), "{text}");
    assert!(
        text.contains("FAILS  5, a prime factor of m, divides a - 1"),
        "{text}"
    );
}

#[test]
fn json_has_exact_periods_and_moments() {
    let fmrg = simrng(&["period", "fmrg(k=4)", "--json"]).json();
    assert_eq!(fmrg["period"], "21267647892944572736998860269687930880");
    assert_eq!(fmrg["full"], true);

    // ½ − 1/(2m) and 1/12 − 1/(12m²).
    let moments = &simrng(&["period", "lcg(m=16, a=5, c=3)", "--json"]).json()["moments"];
    assert_eq!(
        moments["mean"],
        json!({ "value": 0.46875, "exact": "15/32" })
    );
    assert_eq!(moments["variance"]["exact"], "85/1024");
}

#[test]
fn a_huge_period_is_short_for_people_and_whole_in_json() {
    assert!(
        simrng(&["period", "mt19937"])
            .success()
            .starts_with("Period  2^19937 - 1, about 4.32e6001\n")
    );
    let whole = simrng(&["period", "mt19937", "--json"]).json();
    assert_eq!(whole["period"].as_str().unwrap().len(), 6002);
}

#[test]
fn an_unproved_period_says_so_and_exits_with_one() {
    let run = simrng(&["period", "midsquare(digits=18)", "--max-steps", "1000"]);
    assert_eq!(run.code, 1);
    assert!(run.stdout.starts_with("Period  not proved\n"), "{run:?}");
}

#[test]
fn a_generator_that_is_stuck_has_period_one() {
    for (spec, tail) in [
        ("lcg(m=2^17-1, a=9806, c=1, seed=37911)", "0"),
        ("minstd(seed=0)", "0"),
        ("lcg(m=10, a=0, c=3)", "1"),
        ("mrg(m=7, a=[3,5], seed=2)", "0"),
        ("midsquare(seed=3792)", "0"),
        ("quadratic(m=10, a2=1, seed=5)", "0"),
        ("tausworthe(taps=[1,2,5])", "0"),
        ("bbs(p=11, q=23, seed=252)", "1"),
    ] {
        let run = simrng(&["period", spec, "--json"]);
        let found = run.json();
        assert_eq!(
            (run.code, &found["period"], &found["tail"]),
            (0, &json!("1"), &json!(tail)),
            "{spec}"
        );
    }
    // Only a part of each of these is stuck.
    for spec in [
        "combine(minstd(seed=0), gpssh)",
        "wichmann_hill(seed=[0,2,3])",
    ] {
        assert!(
            simrng(&["period", spec]).error().contains("zero for ever"),
            "{spec}"
        );
    }
}
