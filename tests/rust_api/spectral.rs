//! The spectral test against fplll's table, published figures and brute force on real output.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrng::analysis::spectral::{Bound, Figures, Lattice};
use simrng::generators::Generator;

const M1: &str = "mrg(m=4294967087, a=[0,1403580,-810728], seed=[1,2,3])";
const M2: &str = "mrg(m=4294944443, a=[527612,0,-1370589], seed=[4,5,6])";

fn lattice(spec: &str) -> Lattice {
    Lattice::of(&spec.parse().unwrap()).unwrap()
}

fn figures(spec: &str, dimensions: RangeInclusive<usize>) -> Vec<Figures> {
    lattice(spec).figures(dimensions).unwrap().collect()
}

fn nu_squared(spec: &str, dimensions: RangeInclusive<usize>) -> Vec<BigUint> {
    figures(spec, dimensions)
        .into_iter()
        .map(|f| f.nu_squared.value)
        .collect()
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected}"
    );
}

/// The rows of the reference file: t and ν², under their modulus and coefficients.
fn reference() -> BTreeMap<(&'static str, &'static str), Vec<(usize, BigUint)>> {
    let mut table = BTreeMap::<_, Vec<_>>::new();
    for line in include_str!("../data/spectral.txt").lines().skip(1) {
        let fields: Vec<_> = line.split(' ').collect();
        let row = (fields[2].parse().unwrap(), fields[3].parse().unwrap());
        table.entry((fields[0], fields[1])).or_default().push(row);
    }
    table
}

#[test]
fn every_reference_row_is_matched() {
    let mut checked = 0;
    for ((m, a), rows) in reference() {
        let specs = match (m, a.matches(',').count()) {
            ("536870912", _) => vec!["randu".into()],
            ("2147483647", 0) => vec![format!("lcg(m={m}, a={a})")],
            (_, 0) => vec![format!("lcg(m={m}, a={a}, c=1)")],
            (_, 1) => vec!["fmrg".into(), format!("mrg(m={m}, a=[{a}], seed=[1,2])")],
            _ => vec!["mrg32k3a".into()],
        };
        for spec in specs {
            assert_eq!(lattice(&spec).modulus().to_string(), m, "{spec}");
            let found = figures(&spec, rows[0].0..=rows[rows.len() - 1].0);
            assert!(
                found
                    .iter()
                    .all(|f| f.nu_squared.proved && f.distance_squared.proved)
            );
            let found: Vec<_> = found
                .into_iter()
                .map(|f| (f.dimension, f.nu_squared.value))
                .collect();
            assert_eq!(found, rows, "{spec}");
        }
        checked += rows.len();
    }
    assert_eq!(checked, 102);
}

#[test]
fn randu_lies_on_fifteen_planes() {
    let triples = &figures("randu", 3..=3)[0];
    assert_eq!(triples.nu_squared.vector, [9, -6, 1].map(BigInt::from));
    assert_eq!(triples.planes.value, 15u8.into());
    assert_near(triples.gap, 0.092057, 1e-6);
    assert_near(triples.marsaglia_bound, (6.0 * 2f64.powi(29)).cbrt(), 1e-9);
}

#[test]
fn mrg32k3a_has_lecuyers_merits() {
    let all = figures("mrg32k3a", 2..=32);
    let worst = |last: usize| {
        all[..last - 1]
            .iter()
            .min_by(|a, b| a.merit.total_cmp(&b.merit))
            .unwrap()
    };
    assert_eq!(worst(8).dimension, 5);
    assert_near(worst(8).merit, 0.68561, 5e-6);
    assert_near(worst(16).merit, 0.63940, 1e-5);
    assert_near(worst(32).merit, 0.63359, 1e-5);
    let bounds = [3, 4, 8, 9].map(|t| all[t - 2].bound);
    assert_eq!(
        bounds,
        [Bound::Grid, Bound::Hermite, Bound::Hermite, Bound::Rogers]
    );
    assert_eq!(all[1].merit, 1.0);

    // The fewest planes are proved in few dimensions, and admitted to be a bound in many.
    assert!(all[..15].iter().all(|f| f.planes.proved) && !all[30].planes.proved);
    assert!(
        all.windows(2)
            .all(|pair| pair[1].planes.value <= pair[0].planes.value)
    );
}

#[test]
fn fishman_and_moores_best_multiplier_has_their_merits() {
    let published = [0.8673, 0.8607, 0.8627, 0.8320, 0.8342];
    for (found, merit) in figures("gpssh", 2..=6).iter().zip(published) {
        assert_near(found.merit, merit, 1e-4);
    }
}

#[test]
fn combinations_have_the_lattice_of_their_equivalent_generator() {
    let pairs = [
        ("wichmann_hill", "lcg(m=27817185604309, a=16555425264690)"),
        // The multiplier is 40014 modulo 2147483563 and 40692 modulo 2147483399.
        (
            "lecuyer88",
            "lcg(m=2147483563*2147483399, a=1968402271571654650)",
        ),
        (&format!("combine({M1}, {M2}, weights=[1,-1])"), "mrg32k3a"),
        ("mrand(stream=3)", "mrg32k3a"),
        ("lcgrand(stream=3)", "simscript"),
        // A sum of two geometric sequences has the characteristic polynomial (x − 3)(x − 5).
        (
            "combine(lcg(m=1009, a=3), lcg(m=1009, a=5), weights=[1,1])",
            "mrg(m=1009, a=[8,-15], seed=[0,1])",
        ),
    ];
    for (combined, single) in pairs {
        assert_eq!(
            nu_squared(combined, 2..=8),
            nu_squared(single, 2..=8),
            "{combined}"
        );
    }
    assert!(lattice("mrg32k3a").notes()[0].contains("5.3e-6"));
    assert!(lattice("minstd").notes().is_empty());
}

#[test]
fn the_lattice_modulus_leaves_out_bits_that_never_change() {
    for (spec, modulus) in [
        ("lcg(m=2^32, a=69069, c=1)", 1u64 << 32),
        ("lcg(m=2^32, a=69069, seed=1)", 1 << 30),
        ("lcg(m=2^32, a=69069, seed=12)", 1 << 28),
        ("lcg(m=2^32, a=65537, seed=1)", 1 << 16),
        ("lcg(m=2^64, a=6364136223846793005, seed=1)", 1 << 62),
        ("randu(seed=2)", 1 << 28),
    ] {
        assert_eq!(*lattice(spec).modulus(), modulus.into(), "{spec}");
    }
}

#[test]
fn short_recurrences_are_short_dual_vectors() {
    assert_eq!(
        figures("fmrg", 3..=3)[0].nu_squared.vector,
        [39613, -1, -1].map(BigInt::from)
    );
    let fibonacci = nu_squared("fibonacci(m=2^32, seed=[1,1])", 3..=32);
    assert_eq!(fibonacci, vec![3u8.into(); 30]);
}

#[test]
fn what_has_no_lattice_is_refused() {
    let wide = (0..5)
        .map(|i| format!("lcg(m=2^64-{}, a=7)", 2 * i + 1))
        .collect::<Vec<_>>();
    for (spec, cause) in [
        ("midsquare(digits=4, seed=7182)", "not linear"),
        ("shuffle(minstd, randu)", "not linear"),
        ("mt19937", "linear in its bits"),
        (
            "combine(minstd, lcg(m=1009, a=11), weights=[1,1])",
            "too far apart",
        ),
        (
            &format!("combine({}, weights=[1,1,1,1,1])", wide.join(",")),
            "over 2^256",
        ),
    ] {
        let error = Lattice::of(&spec.parse().unwrap()).unwrap_err().to_string();
        assert!(error.contains(cause), "{spec}: {error}");
    }
    for (first, last, cause) in [
        (1, 8, "within 2..32"),
        (2, 33, "within 2..32"),
        (5, 4, "an empty range"),
    ] {
        let error = lattice("minstd").figures(first..=last).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }
    for other in ["gpssh", "fmrg"] {
        let streams = ["minstd", other].map(|spec| spec.parse().unwrap());
        let error = Lattice::side_by_side(&streams).unwrap_err();
        assert!(error.to_string().contains("the same generator"), "{error}");
    }
}

/// The distinct triples of a small generator's integers that start `stride` apart.
fn triples(generator: &Generator, stride: usize) -> BTreeSet<[i64; 3]> {
    let mut generator = generator.clone();
    let values: Vec<_> = (0..1000).map(|_| generator.raw() as i64).collect();
    values
        .windows(3)
        .step_by(stride)
        .map(|w| [w[0], w[1], w[2]])
        .collect()
}

fn dot(a: [i64; 3], b: [i64; 3]) -> i64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

fn small(vector: &[BigInt]) -> [i64; 3] {
    [0, 1, 2].map(|i| i64::try_from(&vector[i]).unwrap())
}

/// Checks the figures in three dimensions against the points that the generator really yields.
fn check_against_output(spec: &str, stride: usize) {
    let Ok(generator) = spec.parse::<Generator>() else {
        return; // A seed that spoils the generator.
    };
    let (m, points) = (generator.modulus() as i64, triples(&generator, stride));
    let lattice = match Lattice::of(&generator) {
        Ok(lattice) => lattice,
        Err(_) => return assert_eq!(points.len(), 1, "{spec}"),
    };
    let found = lattice.figures(3..=3).unwrap().next().unwrap();

    // The normals of every family of planes that holds all the points. Minkowski's theorem keeps
    // the best within (3! · 300)^⅓ < 13.
    let origin = *points.first().unwrap();
    let cube = (0..27 * 27 * 27).map(|n| [n % 27 - 13, n / 27 % 27 - 13, n / 729 - 13]);
    let is_normal = |&h: &[i64; 3]| {
        points
            .iter()
            .all(|&p| (dot(h, p) - dot(h, origin)) % m == 0)
    };
    let normals: Vec<_> = cube.filter(|&h| h != [0; 3]).filter(is_normal).collect();
    let least = normals.iter().map(|&h| dot(h, h)).min().unwrap();
    assert_eq!(found.nu_squared.value, (least as u64).into(), "{spec}");
    assert!(normals.contains(&small(&found.nu_squared.vector)), "{spec}");

    let planes = i64::try_from(&found.planes.value).unwrap();
    let narrowest = normals
        .iter()
        .map(|h| h.iter().map(|x| x.abs()).sum::<i64>())
        .min()
        .unwrap();
    assert!(planes == narrowest - 1 || planes == narrowest, "{spec}");
    assert!(planes >= occupied_planes(&found, &points), "{spec}");
    assert!(
        planes as f64 <= found.marsaglia_bound && found.merit <= 1.0 + 1e-12,
        "{spec}"
    );

    let wrapped = |p: &[i64; 3], q: &[i64; 3]| {
        let step = [0, 1, 2].map(|i| (p[i] - q[i]).abs()).map(|d| d.min(m - d));
        dot(step, step)
    };
    let distances = points
        .iter()
        .flat_map(|p| points.iter().map(move |q| wrapped(p, q)));
    let nearest = (distances.filter(|&d| d > 0).fold(m * m, i64::min) as f64).sqrt() / m as f64;
    // A short cycle may miss the lattice's closest pairs.
    assert!(found.distance <= nearest + 1e-12, "{spec}");
    if points.len() as i64 + 1 >= m.pow(spec.matches("seed=[").count() as u32 + 1) && m > 3 {
        assert_near(found.distance, nearest, 1e-12);
    }
}

fn occupied_planes(figures: &Figures, points: &BTreeSet<[i64; 3]>) -> i64 {
    let normal = small(&figures.planes.vector);
    points
        .iter()
        .map(|&point| dot(normal, point))
        .collect::<BTreeSet<_>>()
        .len() as i64
}

#[test]
fn the_planes_cover_both_copies_of_a_halved_lattice() {
    for a in (3..1024).step_by(8) {
        let spec = format!("lcg(m=1024, a={a}, seed=1)");
        let found = &figures(&spec, 3..=3)[0];
        let occupied = occupied_planes(found, &triples(&spec.parse().unwrap(), 1));
        assert!(found.planes.value >= (occupied as u64).into(), "{spec}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn lcgs_match_their_output(m in 3..300u32, a: u32, c: u32, mixed: bool, seed: u32) {
        let (a, c, seed) = (a % m, if mixed { c % m } else { 0 }, seed % m);
        prop_assume!(!(m.is_power_of_two() && c == 0 && a % 4 == 3));
        check_against_output(&format!("lcg(m={m}, a={a}, c={c}, seed={seed})"), 1);
    }

    #[test]
    fn mrgs_and_mcgs_match_their_output(m in 2..18u8, numbers: [u8; 6]) {
        let [a, b, c, d, x, y] = numbers.map(|n| n % m);
        check_against_output(&format!("mrg(m={m}, a=[{a},{b}], seed=[{x},{y}])"), 1);
        check_against_output(&format!("mcg(m={m}, matrix=[[{a},{b}],[{c},{d}]], seed=[{x},{y}])"), 2);
    }
}
