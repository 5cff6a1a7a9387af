use proptest::prelude::*;

use super::*;
use crate::generators::Generator;
use crate::math::modular::tests::{any_modulus, seeded};

fn integers(spec: &str, n: usize) -> Vec<u64> {
    let mut generator: Generator = spec.parse().unwrap();
    (0..n).map(|_| generator.raw()).collect()
}

/// Draws n uniforms after `skip`, and reads back what `print` makes of them.
fn uniforms(spec: &str, skip: i128, n: usize, print: impl Fn(f64) -> String) -> Vec<f64> {
    let mut generator: Generator = spec.parse().unwrap();
    generator.jump(skip).unwrap();
    (0..n)
        .map(|_| print(generator.uniform()).parse().unwrap())
        .collect()
}

fn rounded(decimals: usize) -> impl Fn(f64) -> String {
    move |u| format!("{u:.decimals$}")
}

fn truncated(decimals: usize) -> impl Fn(f64) -> String {
    move |u| format!("{u:.80}")[..2 + decimals].to_owned()
}

#[track_caller]
fn assert_names(found: &Identification, spec: &str) {
    assert_eq!(found.verdict, Verdict::Identified, "{spec}: {found:?}");
    assert!(
        found.matches.iter().any(|one| one.spec == spec),
        "{spec}: {found:?}"
    );
}

const PRESETS: [&str; 12] = [
    "lcgrand(seed=123456789)",
    "minstd(seed=42)",
    "desert_island(seed=2147483646)",
    "simscript(seed=683743814)",
    "gpssh(seed=7)",
    "gpsspc(seed=45)",
    "fishman_moore(seed=99999)",
    "kobayashi(seed=0)",
    "coveyou_macpherson(seed=34359738367)",
    "ansi_c(seed=12345)",
    "randu(seed=1)",
    "wichmann_hill(seed=[100,20000,3])",
];

#[test]
fn presets_are_recognised_at_any_precision() {
    for spec in PRESETS {
        assert_names(&from_integers(&integers(spec, 3)), spec);
        for (decimals, n) in [(2, 30), (4, 8), (6, 5), (9, 4), (17, 4)] {
            assert_names(
                &from_uniforms(&uniforms(spec, 0, n, rounded(decimals))).unwrap(),
                spec,
            );
            assert_names(
                &from_uniforms(&uniforms(spec, 0, n, truncated(decimals))).unwrap(),
                spec,
            );
        }
    }
    let spec = "gpssh(seed=7)";
    let one_digit = from_uniforms(&uniforms(spec, 0, 40, rounded(1))).unwrap();
    assert_eq!(one_digit.verdict, Verdict::Undecided);
}

#[test]
fn combined_and_higher_order_generators_are_recognised() {
    for spec in [
        "mrg32k3a(seed=[1,2,3,4000000000,5,6])",
        "lecuyer88(seed=[5,2000000000])",
        "fmrg(seed=[77,88])",
    ] {
        assert_names(&from_integers(&integers(spec, 20)), spec);
        assert_names(
            &from_uniforms(&uniforms(spec, 0, 20, rounded(6))).unwrap(),
            spec,
        );
    }
    assert_names(&from_integers(&integers("mt19937", 3)), "mt19937");
}

#[test]
fn the_way_of_printing_is_worked_out() {
    let check = |print: &dyn Fn(f64) -> String, single_precision, truncated| {
        let found = from_uniforms(&uniforms("gpssh(seed=7)", 0, 500, print)).unwrap();
        assert_names(&found, "gpssh(seed=7)");
        assert_eq!(
            found.matches[0].printing,
            Some(Printing {
                single_precision,
                truncated
            })
        );
    };
    check(&rounded(6), false, false);
    check(&truncated(6), false, true);
    check(&|u| format!("{u:.4e}"), false, false);
    check(&|u| u.to_string(), false, false);
    check(&|u| format!("{:.6}", u as f32), true, false);
    check(&|u| (u as f32).to_string(), true, false);
}

#[test]
fn lcgrand_gives_away_its_stream_and_position() {
    for (stream, position) in [(0, 5), (1, 0), (7, 12345), (58, 99_999), (100, 99_999)] {
        let values = uniforms(
            &format!("lcgrand(stream={stream})"),
            position.into(),
            200,
            rounded(6),
        );
        let found = from_uniforms(&values).unwrap();
        assert_eq!(found.verdict, Verdict::Identified);
        assert!(found.matches[0].spec.starts_with("lcgrand("));
        assert_eq!(found.matches[0].lcgrand, Some(Place { stream, position }));
    }
    let beyond = uniforms("lcgrand(stream=100)", 100_000, 10, rounded(6));
    assert_eq!(from_uniforms(&beyond).unwrap().matches[0].lcgrand, None);
}

#[test]
fn awkward_lcgs_are_recovered() {
    for spec in [
        "lcg(m=18446744073709551616, a=6364136223846793005, c=1442695040888963407, seed=18446744073709551615)",
        "lcg(m=18446744073709551557, a=13891176665706064842, c=0, seed=5)",
        // No difference has an inverse.
        "lcg(m=4294967296, a=69069, c=0, seed=1)",
        "lcg(m=100000000, a=23, c=0, seed=47594118)",
        "lcg(m=9, a=4, c=2, seed=3)",
    ] {
        let found = from_integers(&integers(spec, 40));
        assert_eq!(found.verdict, Verdict::Identified, "{spec}");
        assert_eq!(integers(&found.matches[0].spec, 1000), integers(spec, 1000));
        let parameters = |spec: &str| spec.split(", seed").next().unwrap().to_owned();
        assert_eq!(parameters(&found.matches[0].spec), parameters(spec));
    }
}

#[test]
fn a_first_number_that_nothing_leads_to_is_the_seed() {
    let spec = "lcg(m=1000000006, a=123456, c=2, seed=77)";
    let found = from_integers(&[vec![77], integers(spec, 20)].concat());
    assert_names(&found, spec);
    assert!(found.matches[0].starts_with_seed);
}

#[test]
fn unknown_lcgs_are_recovered_from_uniforms_that_resolve_them() {
    for (spec, decimals) in [
        ("lcg(m=16, a=5, c=3, seed=7)", 3),
        ("lcg(m=100, a=21, c=43, seed=27)", 2),
        ("lcg(m=2147483647, a=48271, c=0, seed=1)", 10),
        ("lcg(m=281474976710656, a=25214903917, c=11, seed=1)", 17),
    ] {
        assert_names(
            &from_uniforms(&uniforms(spec, 0, 30, rounded(decimals))).unwrap(),
            spec,
        );
    }
}

#[test]
fn thin_data_is_undecided() {
    let four = integers("lcg(m=2^61-1, a=2^40+5, c=9, seed=3^30)", 4);
    // The last is a whole cycle modulo both 5 and 10.
    for thin in [
        &[][..],
        &[5],
        &[7; 50],
        &[1, 2, 3, 4, 5, 6, 7, 8],
        &four,
        &[4, 1, 0, 3].repeat(9),
    ] {
        assert_eq!(from_integers(thin).verdict, Verdict::Undecided, "{thin:?}");
    }
    for n in 0..3 {
        let found = from_uniforms(&uniforms("minstd(seed=99999)", 0, n, rounded(6))).unwrap();
        assert_eq!(found.verdict, Verdict::Undecided);
    }
}

#[test]
fn other_numbers_are_never_identified() {
    for seed in 0..40 {
        let (spec, n) = (format!("mt19937(seed={seed})"), 1 + seed);
        let small: Vec<u64> = integers(&spec, n).iter().map(|z| z % 100).collect();
        let found = [
            from_integers(&integers(&spec, n)),
            from_uniforms(&uniforms(&spec, 0, n, rounded(6))).unwrap(),
        ];
        for found in found {
            assert_ne!(found.verdict, Verdict::Identified, "{found:?}");
            assert!(n < 20 || found.verdict == Verdict::NotFound, "{found:?}");
        }
        assert_ne!(from_integers(&small).verdict, Verdict::Identified);
    }
}

#[test]
fn a_stray_number_is_pointed_out() {
    for spec in ["minstd(seed=5)", "lcg(m=1000003, a=4321, c=17, seed=5)"] {
        let mut numbers = integers(spec, 50);
        numbers[30] += 1;
        let found = from_integers(&numbers);
        assert_eq!((found.verdict, found.matches.len()), (Verdict::NotFound, 0));
        assert!(
            found
                .reason
                .contains(&format!("{spec}, but number 31 is not")),
            "{found:?}"
        );
    }
}

#[test]
fn an_edited_lcgrand_is_traced_to_its_recurrence() {
    for (multiplier, added, name) in [(16807, 0, "minstd("), (630360016, 1, "seed=1973272912)")] {
        let states = integers(
            &format!("lcg(m=2^31-1, a={multiplier}, seed=1973272912)"),
            1000,
        );
        for decimals in [6, 9] {
            let print = |z: &u64| rounded(decimals)(((z >> 7 | 1) + added) as f64 / 16777216.0);
            let values: Vec<f64> = states.iter().map(|z| print(z).parse().unwrap()).collect();
            let reason = from_uniforms(&values).unwrap().reason;
            assert!(
                reason.contains(name) && reason.contains("scales it"),
                "{reason}"
            );
        }
    }
}

#[test]
fn values_outside_the_unit_interval_are_refused() {
    for bad in [-0.1, 1.5, f64::NAN] {
        assert!(
            from_uniforms(&[0.5, bad])
                .unwrap_err()
                .to_string()
                .starts_with("number 2 is")
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_identified_lcg_predicts_what_follows(m in any_modulus(), words: [u64; 3], mixed: bool) {
        let [a, c, seed] = words.map(|word| m.reduce(word));
        let spec = format!("lcg(m={}, a={a}, c={}, seed={seed})", m.get(), c * u64::from(mixed));
        prop_assume!(spec.parse::<Generator>().is_ok());
        let numbers = integers(&spec, 200);
        let found = from_integers(&numbers[..40]);
        prop_assert_ne!(found.verdict, Verdict::NotFound);
        if found.verdict == Verdict::Identified {
            prop_assert_eq!(&integers(&found.matches[0].spec, 200), &numbers);
        } else {
            prop_assert!(numbers[100..].contains(&numbers[99]), "only a short cycle hides m: {}", spec);
        }
    }
}
