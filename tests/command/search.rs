//! `simrng search`, against stepping, published tables and the spectral test of each result.

use std::collections::BTreeSet;

use crate::common::{Run, simrng};
use crate::tools::has_program;
use serde_json::Value;
use simrng::analysis::spectral::Lattice;

fn search(args: &str) -> Run {
    simrng(&format!("search {args}").split(' ').collect::<Vec<_>>())
}

fn best(args: &str) -> Vec<Value> {
    search(&format!("{args} --json")).json()["best"]
        .as_array()
        .unwrap()
        .clone()
}

fn multipliers(args: &str) -> Vec<u64> {
    let first = |found: &Value| found["multipliers"][0].as_str().unwrap().parse().unwrap();
    best(args).iter().map(first).collect()
}

#[test]
fn exactly_the_full_period_multipliers_are_found() {
    for (m, c, full) in [
        (3, 0, 2),
        (1021, 0, 1020),
        (256, 0, 64),
        (256, 1, 256),
        (360, 7, 360),
        (250, 3, 250),
    ] {
        let period = |a: u64| {
            let states = std::iter::successors(Some(1), |z| Some((a * z + c) % m));
            states
                .skip(1)
                .take(m as usize)
                .position(|z| z == 1)
                .map(|steps| steps + 1)
        };
        let expected: Vec<_> = (1..m).filter(|&a| period(a) == Some(full)).collect();
        let mut found = multipliers(&format!("lcg -m {m} -c {c} --top 1000"));
        found.sort();
        assert_eq!(found, expected, "m = {m}, c = {c}");
    }
}

#[test]
fn every_result_has_the_merits_of_its_spec() {
    for args in [
        "lcg --tries 200 --dims 3..14",
        "lcg -m 2^32 --tries 200",
        "lcg -m 2^64 -c 1 --tries 200",
        "lcg -m 1e12 -c 7 --tries 200",
        "fmrg -k 3 --tries 200",
        "fmcg -k 2 --tries 200",
        "fmcg -k 3 --tries 200 --dims 2..10",
    ] {
        let result = search(&format!("{args} --json")).json();
        let dimensions: Vec<usize> = serde_json::from_value(result["dimensions"].clone()).unwrap();
        let best = result["best"].as_array().unwrap();
        assert!(best.len() > 3, "{args}");
        for found in best {
            let lattice = Lattice::of(&found["spec"].as_str().unwrap().parse().unwrap()).unwrap();
            let figures = lattice.figures(dimensions[0]..=dimensions[dimensions.len() - 1]);
            for (figures, merit) in figures.unwrap().zip(found["merits"].as_array().unwrap()) {
                assert!(
                    (figures.merit / merit.as_f64().unwrap() - 1.0).abs() < 1e-12,
                    "{found}"
                );
            }
        }
        assert!(best.is_sorted_by(|a, b| a["merit"].as_f64() >= b["merit"].as_f64()));
    }
}

#[test]
fn pruning_loses_none_of_the_best() {
    let all = best("lcg -m 8191 --top 10000");
    assert_eq!(all.len(), 1728);
    assert_eq!(best("lcg -m 8191 --top 7"), all[..7]);
}

#[test]
fn published_multipliers_come_first() {
    // Fishman and Moore's best of all 534,600,000, among its neighbours.
    let found = multipliers("lcg --multipliers 742930000..742940000 --dims 2..6");
    assert_eq!(found[0], 742938285);
}

#[test]
fn deng_and_lins_multipliers_are_found() {
    let found = multipliers("fmrg --multipliers 39000..41000 --top 2000");
    assert!([39613, 40851, 40961].iter().all(|b| found.contains(b)));
    let found = multipliers("fmrg -k 4 --multipliers 22000..22200 --top 200");
    assert!([22093, 22141].iter().all(|b| found.contains(b)));
}

#[test]
fn full_periods_match_pari() {
    if !has_program("gp") {
        return;
    }
    let script = "p = 2^31 - 1; \
        full(f) = f *= Mod(1, p); polisirreducible(f) && fforder(ffgen(f)) == p^poldegree(f) - 1;\n\
        print(sum(b = 1, 500, full(x^3 + x^2 - b)))\n\
        print(sum(b = 1, 30, sum(c = 1, 30, full(charpoly([b, -1; -1, c])))))\n";
    let gp = crate::common::run(
        std::process::Command::new("gp").args(["-q", "-f"]),
        script.as_bytes(),
    );
    let counts = ["fmrg -k 3 --multipliers 1..500", "fmcg --multipliers 1..30"]
        .map(|args| format!("{}\n", best(&format!("{args} --top 1000")).len()));
    assert_eq!(gp.success(), counts.concat());
}

#[test]
fn the_result_depends_on_the_seed_and_not_on_the_threads() {
    let args = "lcg -m 2^16 --tries 5000 --top 25";
    let alone = search(&format!("{args} --threads 1")).success();
    for threads in [2, 7] {
        assert_eq!(
            search(&format!("{args} --threads {threads}")).success(),
            alone
        );
    }
    assert_ne!(search(&format!("{args} --seed 1")).success(), alone);
}

#[test]
fn a_sample_is_spread_out_and_has_no_repeats() {
    let sample: BTreeSet<_> = multipliers("lcg -m 2^14 -c 1 --tries 2000 --top 2000 --dims 2")
        .into_iter()
        .collect();
    assert_eq!(sample.len(), 2000);
    let lower_half = sample.range(..1 << 13).count();
    assert!((930..1070).contains(&lower_half), "{lower_half}");
}

#[test]
fn finding_nothing_exits_with_one() {
    let run = search("lcg --multipliers 2..6"); // The least primitive root is 7.
    assert_eq!(run.code, 1);
    assert!(run.stdout.contains("0 of them"));
}

#[test]
fn mistakes_are_named() {
    for (args, cause) in [
        ("lcg -m 2", "from 3 to 2^64"),
        ("lcg -m 2^64+1", "from 3 to 2^64"),
        ("lcg -m 1000", "a prime or a power of two"),
        ("lcg -m 1000 -c 15", "share the factor 5"),
        ("lcg -m 1000 -c 1001", "below the modulus"),
        ("lcg -m 1000 -c 1 --multipliers 2..20", "1 modulo 20"),
        ("lcg -m 101 --multipliers 101..200", "holds none"),
        ("lcg -k 2", "--order is for"),
        ("lcg -m 2^64 --tries all", "years, and the limit is a week"),
        ("lcg --top 0", "from 1 to 10000"),
        ("lcg --tries 0", "at least 1"),
        ("lcg --dims 2..33", "within 2..32"),
        ("fmrg -m 101", "are for lcg"),
        ("fmrg -k 1", "from 2 to 31"),
        ("fmcg -k 4 --dims 2..4", "5 or more"),
    ] {
        let error = search(args).error();
        assert!(error.contains(cause), "{args}: {error}");
    }
}

#[test]
fn the_default_dimensions_go_past_the_order() {
    let result = search("fmrg -k 8 --tries 5 --json").json();
    assert_eq!(result["dimensions"], serde_json::json!([9]));
}
