//! `simrng spectral`, and its figures against fplll and PARI/GP.

use std::process::Command;

use crate::common::{run, simrng};
use crate::tools::has_program;
use num_bigint::BigInt;
use serde_json::{Value, json};

fn spectral(spec: &str, dimensions: &str) -> Value {
    simrng(&["spectral", spec, "--dims", dimensions, "--json"]).json()
}

#[test]
fn json_keeps_large_integers_exact() {
    let result = spectral("mrg32k3a", "4..8");
    assert_eq!(result["lattice_modulus"], "18446645023178547541");
    assert_eq!(result["worst_dimension"], 5);
    let first = &result["dimensions"][0];
    assert_eq!(first["nu_squared"], "80601709987872970831494285955");
    assert_eq!(first["bound"], "Hermite");
    assert_eq!(
        first["proved"],
        json!({"nu_squared": true, "planes": true, "distance": true})
    );
}

#[test]
fn the_default_is_two_to_eight_dimensions() {
    let result = simrng(&["spectral", "minstd", "--json"]).json();
    assert_eq!(result, spectral("minstd", "2..=8"));
    assert_eq!(result["dimensions"].as_array().unwrap().len(), 7);
}

#[test]
fn the_default_goes_past_the_order() {
    let result = simrng(&["spectral", "mrg(m=2^31-1, a=[0,0,0,0,0,0,1,1])", "--json"]).json();
    assert_eq!(
        format!("{:.1e}", result["worst_merit"].as_f64().unwrap()),
        "6.0e-9"
    );
    assert_eq!(
        (
            &result["worst_dimension"],
            &result["dimensions"][7]["planes"]
        ),
        (&json!(9), &json!("2"))
    );

    let beyond = simrng(&["spectral", "fmrg(k=40, b=5)"])
        .success()
        .replace('\n', " ");
    assert!(
        beyond.contains("too short to show a fault") && beyond.contains("order 40"),
        "{beyond}"
    );
}

#[test]
fn streams_side_by_side_form_the_lattice_of_their_offsets() {
    let result = simrng(&["spectral", "lcgrand", "--streams", "1,24,47", "--json"]).json();
    assert_eq!(result["dimensions"][0]["planes"], "150");
    assert_eq!(
        format!("{:.3}", result["worst_merit"].as_f64().unwrap()),
        "0.075"
    );

    // Streams s apart form the lattice of the multiplier aˢ.
    for (m, a, c) in [
        (2147483647u64, 16807, 0),
        (1 << 32, 69069, 1),
        (1 << 31, 65539, 0),
    ] {
        let spec = format!("lcg(m={m}, a={a}, c={c}, stream_length=1001)");
        let streams = simrng(&["spectral", &spec, "--streams", "2..5", "--json"]).json();
        let power = BigInt::from(a).modpow(&1001.into(), &m.into());
        let single = spectral(&format!("lcg(m={m}, a={power}, c={c})"), "4");
        assert_eq!(
            streams["dimensions"][0]["nu_squared"], single["dimensions"][0]["nu_squared"],
            "{spec}"
        );
    }
}

#[test]
fn a_figure_that_is_not_proved_says_so() {
    let table = simrng(&["spectral", "mrg32k3a", "--dims", "32"]).success();
    assert!(table.contains(" 9580 ") && table.contains("≤ ") && table.contains("did not prove"));
}

#[test]
fn mistakes_are_named() {
    for (spec, dimensions, cause) in [
        ("minstd", "1..8", "within 2..32"),
        ("minstd", "33", "within 2..32"),
        ("minstd", "8..2", "must come first"),
        ("mt19937", "2", "no lattice"),
        ("minstdd", "2", "minstd"),
    ] {
        let error = simrng(&["spectral", spec, "--dims", dimensions]).error();
        assert!(error.contains(cause), "{error}");
    }
}

/// A basis of an LCG's dual lattice and one of the lattice itself, straight from the definitions.
fn lcg_bases(m: &BigInt, a: &BigInt, t: usize) -> [Vec<Vec<BigInt>>; 2] {
    let power = |i: usize| a.modpow(&i.into(), m);
    let matrix = |entry: &dyn Fn(usize, usize) -> BigInt| {
        (0..t)
            .map(|i| (0..t).map(|j| entry(i, j)).collect())
            .collect()
    };
    [
        matrix(&|i, j| match (i, j) {
            (0, 0) => m.clone(),
            (_, 0) => -power(i),
            _ => u8::from(i == j).into(),
        }),
        matrix(&|i, j| {
            if i == 0 {
                power(j)
            } else {
                m * u8::from(i == j)
            }
        }),
    ]
}

#[test]
fn shortest_vectors_match_fplll() {
    if !has_program("fplll") {
        return;
    }
    let mut multipliers: simrng::generators::Generator = "mt19937".parse().unwrap();
    for (bits, t) in [
        (16, 12),
        (31, 7),
        (32, 20),
        (48, 16),
        (63, 2),
        (64, 3),
        (64, 25),
        (64, 32),
    ] {
        let m = BigInt::from(1) << bits;
        let a = BigInt::from(multipliers.raw() << 32 | multipliers.raw() << 2 | 1) % &m;
        let result = spectral(&format!("lcg(m={m}, a={a}, c=1)"), &t.to_string());
        for (basis, key) in lcg_bases(&m, &a, t)
            .iter()
            .zip(["nu_squared", "distance_squared"])
        {
            let input = format!("{basis:?}").replace(',', "");
            let vector = run(Command::new("fplll").args(["-a", "svp"]), input.as_bytes()).success();
            let entries = vector
                .split(['[', ']', ' ', '\n'])
                .filter(|entry| !entry.is_empty());
            let length: BigInt = entries
                .map(|entry| entry.parse::<BigInt>().unwrap().pow(2))
                .sum();
            assert_eq!(
                result["dimensions"][0][key],
                length.to_string(),
                "{key}, a = {a}"
            );
        }
    }
}

#[test]
fn the_fewest_planes_match_pari() {
    if !has_program("gp") {
        return;
    }
    let m = BigInt::from(i32::MAX);
    for a in [16807, 630360016, 742938285, 397204094, 950706376] {
        let result = spectral(&format!("lcg(m={m}, a={a})"), "2..10");
        let mut script = String::new();
        let mut planes = String::new();
        for (t, figures) in (2..).zip(result["dimensions"].as_array().unwrap()) {
            // Every vector that could do as well is listed, and the narrowest taken.
            let claimed = figures["planes"].as_str().unwrap();
            let [dual, _] = lcg_bases(&m, &a.into(), t);
            script += &format!(
                "B = Mat({dual:?}~)~; B *= qflll(B); V = B * qfminim(B~ * B, ({claimed} + 1.5)^2, , 2)[3];\
                 print(vecmin(vector(#V, i, normlp(V[, i], 1))) - 1)\n"
            );
            planes += &format!("{claimed}\n");
        }
        let answer = run(
            Command::new("gp").args(["-q", "-f", "-s", "200M"]),
            script.as_bytes(),
        );
        assert_eq!(answer.success(), planes, "a = {a}");
    }
}
