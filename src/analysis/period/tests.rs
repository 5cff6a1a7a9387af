use proptest::prelude::*;

use super::*;
use crate::generators::catalogue;
use crate::generators::deng_lin;
use crate::math::modular::tests::seeded;

fn of(spec: &str) -> Period {
    find(&spec.parse().unwrap())
}

#[track_caller]
fn exact(spec: &str) -> BigUint {
    match of(spec).length() {
        Length::Exact(length) => length,
        other => panic!("{spec}: {other:?}"),
    }
}

fn failures(spec: &str) -> Vec<String> {
    let failed = of(spec)
        .conditions
        .into_iter()
        .filter(|condition| !condition.holds);
    failed.map(|condition| condition.statement).collect()
}

/// Compares the period, tail and moments with what remembering every state shows.
fn check_by_brute_force(mut generator: Generator) {
    let (spec, found) = (generator.to_string(), find(&generator));
    let step = found.draws_per_step as usize;
    let (mut seen, mut numbers) = (std::collections::HashMap::new(), Vec::new());
    let start = loop {
        if let Some(start) = seen.insert(generator.state(), numbers.len()) {
            break start;
        }
        numbers.extend((0..step).map(|_| generator.raw()));
    };
    let cycle = &numbers[start..];
    let n = cycle.len();
    let repeats = |&shift: &usize| n % shift == 0 && cycle[shift..] == cycle[..n - shift];
    let length = (step..=n).step_by(step).find(repeats).unwrap() / step;
    assert_eq!(found.length(), Length::Exact(length.into()), "{spec}");
    assert_eq!(found.tail, Some((start / step) as u64), "{spec}");
    if found.conditions.iter().all(|condition| condition.holds) {
        assert_ne!(found.is_full(), Some(false), "{spec}");
    }
    assert!(
        found.longest.is_none_or(|longest| longest >= length.into()),
        "{spec}"
    );

    let u = |i: usize| cycle[i % n] as f64 / generator.modulus() as f64;
    let average = |term: &dyn Fn(usize) -> f64| (0..n).map(term).sum::<f64>() / n as f64;
    let mean = average(&u);
    let [variance, covariance] =
        [0, 1].map(|lag| average(&|i| (u(i) - mean) * (u(i + lag) - mean)));
    let moments = found.moments.unwrap();
    let correlation = moments
        .serial_correlation
        .map_or(0.0, |exact| exact.to_f64());
    let exact = [
        moments.mean.to_f64(),
        moments.variance.to_f64(),
        correlation * variance,
    ];
    for (exact, drawn) in exact.into_iter().zip([mean, variance, covariance]) {
        assert!(
            (exact - drawn).abs() < 1e-9,
            "{spec}: {exact} is not {drawn}"
        );
    }
}

/// A small generator of any plain family. Its spec may be refused.
fn small(largest: u64) -> impl Strategy<Value = String> + Clone {
    (0..8, 2..largest, any::<[u16; 6]>()).prop_map(|(family, m, words)| {
        let [a, b, c, d, e, f] = words.map(|word| u64::from(word) % m);
        let blum = |i: u64| [3, 7, 11, 19, 23, 31, 43, 47, 59, 67][i as usize % 10];
        let q = 2 + m % 9;
        match family {
            0 => format!("lcg(m={m}, a={a}, c={b}, seed={c})"),
            1 => format!("lcg(m={m}, a={a}, seed={c})"),
            2 => format!("mrg(m={m}, a=[{a},{b}], seed=[{c},{d}])"),
            3 => format!("mcg(m={m}, matrix=[[{a},{b}],[{c},{d}]], seed=[{e},{f}])"),
            4 => format!("quadratic(m={m}, a2={a}, a1={b}, c={c}, seed={d})"),
            5 => format!(
                "tausworthe(r={}, q={q}, bits={}, seed={c})",
                a % q,
                1 + b % q
            ),
            6 => format!(
                "bbs(p={}, q={}, bits={}, seed={d})",
                blum(a),
                blum(b),
                1 + c % 6
            ),
            _ => format!("midsquare(digits=2, seed={a})"),
        }
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn small_generators_agree_with_brute_force(spec in small(100), drawn in 0..3) {
        if let Ok(mut generator) = spec.parse::<Generator>() {
            (0..drawn).for_each(|_| _ = generator.raw());
            check_by_brute_force(generator);
        }
    }

    #[test]
    fn small_compounds_agree_with_brute_force(
        [a, b, c] in [small(12), small(12), small(12)], kind in 0..4, drawn in 0..4,
    ) {
        let spec = match kind {
            0 => format!("combine({a}, {b}, weights=[1,-1])"),
            1 => format!("shuffle({a}, {b}, size=3)"),
            2 => format!("choose({a}, {b}, by={c})"),
            _ => format!("combine(shuffle({a}, {b}, size=2), {c})"),
        };
        if let Ok(mut generator) = spec.parse::<Generator>() {
            (0..drawn).for_each(|_| _ = generator.raw());
            check_by_brute_force(generator);
        }
    }
}

#[test]
fn textbook_periods() {
    for (spec, period) in [
        ("lcg(m=16, a=5, c=3, seed=7)", "16"),
        ("lcg(m=32, a=5, seed=1)", "8"),
        ("lcg(m=32, a=5, seed=2)", "4"),
        ("lcg(m=10, a=7, c=3, seed=3)", "4"),
        ("randu", "536870912"),
        ("tausworthe(r=3, q=5, bits=4)", "31"),
        ("bbs(p=11, q=23, seed=3, bits=1)", "20"),
        ("fibonacci(m=10, seed=[0,1])", "60"),
        ("wichmann_hill", "6953607871644"),
        ("lecuyer88", "2305842648436451838"),
    ] {
        assert_eq!(exact(spec).to_string(), period, "{spec}");
    }
    let [x, y] = [4294967087u32, 4294944443].map(|m| BigUint::from(m).pow(3) - 1u32);
    assert_eq!(exact("mrg32k3a"), x * y / 2u32);
    let midsquare = of("midsquare(digits=4, seed=7182)");
    assert_eq!(
        (midsquare.tail, midsquare.length()),
        (Some(14), Length::Exact(1u32.into()))
    );
}

#[test]
fn every_entry_of_deng_and_lin_has_full_period() {
    let periods = [
        "4611686014132420608",
        "9903520300447984150353281022",
        "21267647892944572736998860269687930880",
    ];
    for (k, period) in (2..).zip(periods) {
        let fmrgs = deng_lin::fmrg(k)
            .iter()
            .map(|b| format!("fmrg(k={k}, b={b})"));
        let fmcgs = deng_lin::fmcg(k).iter().map(|b| format!("fmcg(b={b:?})"));
        let specs: Vec<_> = fmrgs.chain(fmcgs).collect();
        assert_eq!(specs.len(), 30);
        specs
            .iter()
            .for_each(|spec| assert_eq!(exact(spec).to_string(), period, "{spec}"));
    }
}

#[test]
fn every_example_in_the_catalogue_is_proved() {
    for entry in catalogue() {
        let length = exact(entry.example);
        if entry.name == "mt19937" {
            assert_eq!(length + 1u32, BigUint::from(1u32) << 19937);
        }
    }
}

#[test]
fn the_condition_that_fails_is_named() {
    assert_eq!(failures("lcg(m=16, a=5, c=2)"), ["c and m are coprime"]);
    assert_eq!(
        failures("lcg(m=16, a=3, c=1)"),
        ["4, a factor of m, divides a - 1"]
    );
    assert_eq!(failures("randu(seed=2)"), ["the seed is odd"]);
    assert_eq!(failures("lcg(m=2^31, a=65537)"), ["a is 3 or 5 modulo 8"]);
    assert_eq!(
        failures("lcg(m=2^31-1, a=49)"),
        ["a^((m-1)/2) is not 1 modulo m"]
    );
    assert_eq!(
        failures("fmrg(k=2, b=2)"),
        ["the characteristic polynomial is primitive"]
    );
    assert_eq!(failures("fibonacci(m=2^32)"), ["the modulus is prime"]);
}

#[test]
fn what_is_not_proved_is_not_called_exact() {
    let searched = find_within(&"midsquare(digits=18)".parse().unwrap(), 1000);
    assert_eq!((searched.length(), searched.tail), (Length::Unknown, None));

    assert_eq!(of("fmrg(k=2000, b=3)").length(), Length::Unknown);

    let (multiple_of, divides) = (1u32.into(), 2147483646u32.into());
    let cancelled = of("combine(minstd, minstd, weights=[1,-1])");
    assert_eq!(
        cancelled.length(),
        Length::Bounded {
            multiple_of,
            divides
        }
    );
}

#[test]
fn a_long_chooser_is_counted_as_drawing_would_count_it() {
    // The choosers are just too long to be drawn. The sides are counters that come back after one
    // and two laps if the counts are right.
    for by in ["lcg(m=3^13, a=4, c=1)", "lcg(m=1048583, a=5)"] {
        let laps = u64::try_from(exact(by)).unwrap();
        let mut chooser: Generator = by.parse().unwrap();
        let lows = (0..laps).filter(|_| chooser.uniform() < 0.5).count() as u64;
        let sides = format!(
            "lcg(m={lows}, a=1, c=1), lcg(m={}, a=1, c=1)",
            2 * (laps - lows)
        );
        assert_eq!(
            exact(&format!("choose({sides}, by={by})")),
            (2 * laps).into()
        );
    }
}

#[test]
fn large_correlations_match_dedekind_sums_from_pari() {
    // For prime m and c = 0 the correlation is sumdedekind(a, m) / sumdedekind(1, m).
    let correlation = |spec| {
        of(spec)
            .moments
            .unwrap()
            .serial_correlation
            .unwrap()
            .to_string()
    };
    assert_eq!(correlation("minstd"), "481298765113/8090677206473631");
    assert_eq!(
        correlation("lcg(m=2^64-59, a=13891176665706064842)"),
        "-39330834018442360676/9452287970026068367536627069803124155"
    );
}
