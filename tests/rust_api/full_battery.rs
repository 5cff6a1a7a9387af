//! The tests of the full battery, against TestU01, their definitions and their own distributions.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrng::analysis::empirical::{
    Battery, DEFAULT_ALPHA, FULL_SAMPLE, Outcome, Report, Sizing, Test, Verdict, resolution,
};
use simrng::generators::Generator;

fn numbers(spec: &str, n: usize) -> Vec<f64> {
    let mut numbers = vec![0.0; n];
    spec.parse::<Generator>().unwrap().fill(&mut numbers);
    numbers
}

fn report(tests: &[Test], numbers: &[f64]) -> Report {
    let mut battery = Battery::new(tests, DEFAULT_ALPHA).unwrap();
    battery.feed(numbers).unwrap();
    battery.report()
}

fn outcome(test: Test, numbers: &[f64]) -> Outcome {
    report(&[test], numbers).outcomes.remove(0)
}

fn birthday(points: u64, dimensions: u32, cells: u32) -> Test {
    Test::BirthdaySpacings {
        points,
        dimensions,
        cells,
    }
}

fn collisions(points: u64, dimensions: u32, cells: u32) -> Test {
    Test::Collisions {
        points,
        dimensions,
        cells,
    }
}

fn maximum(groups: u64, size: u32, cells: u32) -> Test {
    Test::MaximumOfT {
        groups,
        size,
        cells,
    }
}

fn gaps(gaps: Option<u64>, low: f64, high: f64) -> Test {
    Test::Gaps { gaps, low, high }
}

#[test]
fn statistics_match_testu01() {
    let tests = [
        birthday(8192, 2, 1 << 18),
        birthday(1 << 19, 3, 1 << 18),
        collisions(1_000_000, 2, 1 << 15),
        maximum(2_000_000, 6, 100_000),
        gaps(Some(100_000), 0.0, 0.125),
    ];
    let [_, minstd, fmrg] = [
        ("mrg32k3a", [1.0, 5.0, 457.0, 100107.90, 44.7858]),
        ("minstd", [18.0, 407292.0, 730.0, 270752.00, 51.5435]),
        ("fmrg", [1.0, 17.0, 486.0, 103243.80, 67.5303]),
    ]
    .map(|(spec, statistics)| {
        let mut battery = Battery::new(&tests, DEFAULT_ALPHA).unwrap();
        battery.draw(&mut spec.parse().unwrap(), FULL_SAMPLE);
        let outcomes = battery.report().outcomes;
        for (outcome, expected) in outcomes.iter().zip(statistics) {
            assert!(
                (outcome.statistic.unwrap() - expected).abs() < 5e-5,
                "{spec}: {outcome:?}"
            );
        }
        outcomes
    });
    assert_eq!(format!("{:.1e}", minstd[0].p_value.unwrap()), "6.2e-12");
    assert_eq!(format!("{:.1e}", fmrg[1].p_value.unwrap()), "5.6e-11");
    assert_eq!((fmrg[0].expected, fmrg[1].expected), (Some(2.0), Some(2.0)));
    assert_eq!(format!("{:.3}", fmrg[2].expected.unwrap()), "465.516");
    assert_eq!(fmrg[4].degrees_of_freedom, Some(54));
}

/// A count's p-value takes only some values. Taking a random share of the count's own chance away
/// from it leaves a p-value that is exactly uniform.
fn smoothed(outcome: &Outcome, share: f64) -> f64 {
    let own_chance = outcome.expected.map_or(0.0, |mean| {
        let factors = (1..=outcome.statistic.unwrap() as u32).map(|i| (mean / f64::from(i)).ln());
        (factors.sum::<f64>() - mean).exp()
    });
    outcome.p_value.unwrap() - share * own_chance
}

#[test]
fn p_values_are_uniform_over_good_streams_at_any_resolution() {
    const STREAMS: usize = 400;
    const N: usize = 30_000;
    let shares = numbers("mt19937", STREAMS);
    for values in [4294967296.0, 1e6, 32767.0] {
        let tests = Sizing::new(N as u64, 1.0 / values).full().split_off(12);
        let on_stream = |stream| {
            let mut sample = numbers(&format!("mrg32k3a(stream={stream})"), N);
            sample
                .iter_mut()
                .for_each(|u| *u = (*u * values).floor() / values);
            report(&tests, &sample).outcomes
        };
        let reports: Vec<_> = (0..STREAMS).map(on_stream).collect();
        for (i, test) in tests.iter().enumerate() {
            let smooth = |(report, &share): (&Vec<Outcome>, &f64)| smoothed(&report[i], share);
            let mut p: Vec<_> = reports.iter().zip(&shares).map(smooth).collect();
            p.sort_by(f64::total_cmp);
            let gap = |(rank, p): (usize, &f64)| (p - rank as f64 / STREAMS as f64).abs();
            let widest = p.iter().enumerate().map(gap).fold(0.0, f64::max);
            // Kolmogorov's 0.1% point.
            assert!(widest < 1.95 / (STREAMS as f64).sqrt(), "{test}: {widest}");
        }
    }
}

#[test]
fn the_resolution_is_found_from_the_values() {
    let fine = numbers("mt19937", 100_000);
    let printed = |u: f64| (u * 1e6).round() / 1e6;
    let forms: [(&dyn Fn(f64) -> f64, f64); 5] = [
        (&printed, 1e6),
        (&|u| (u as f32).into(), 16777216.0),
        (&|u| printed((u * 32768.0).floor() / 32767.0), 32767.0),
        (&|u| (u * 6.0).floor() / 6.0, 6.0),
        (&|u| (u * 2.0).floor() / 2.0, 2.0),
    ];
    for (form, values) in forms {
        let step = resolution(&fine.iter().copied().map(form).collect::<Vec<_>>());
        assert!((step * values - 1.0).abs() < 1e-3, "{values}: {step}");
    }
    assert_eq!(resolution(&fine[..1000]), 0.0);
    assert_eq!(resolution(&[0.5; 100]), 0.0);
}

#[test]
fn numbers_that_keep_out_of_the_interval_fail_the_gap_test() {
    for wanted in [None, Some(1000)] {
        let found = outcome(gaps(wanted, 0.0, 0.125), &[0.5; 20_000]);
        assert_eq!(found.verdict, Verdict::Fail);
    }
}

#[test]
fn a_test_whose_law_does_not_apply_is_not_scored() {
    let sample = numbers("mrg32k3a", 10_000);
    for (test, note) in [
        (birthday(8192, 2, 1 << 18), "needs 16384 numbers"),
        (birthday(5000, 2, 1000), "or at most 440 points"),
        (birthday(50, 2, 1000), "needs 100 points"),
        (collisions(5000, 2, 10), "needs more cells"),
        (maximum(100, 6, 200), "needs fewer cells, or 1000 groups"),
        (gaps(Some(5000), 0.0, 0.125), "needs 5000 gaps"),
    ] {
        let found = outcome(test, &sample);
        assert_eq!(found.verdict, Verdict::NotScored, "{test}");
        assert!(found.note.as_ref().unwrap().contains(note), "{found:?}");
    }
}

#[test]
fn bad_parameters_are_refused() {
    for (test, cause) in [
        (birthday(100, 0, 4), "at least 1 dimension"),
        (birthday(100, 3, 1 << 22), "2^64 in all"),
        (collisions(u64::MAX, 2, 4), "too many points"),
        (maximum(100, 1, 4), "from 2 to 1000"),
        (maximum(100, 6, 1), "at least 2 cells"),
        (gaps(None, 0.0, 1.0), "wide"),
        (gaps(None, 0.5, 1.25), "within 0..1"),
        (gaps(None, f64::NAN, 0.5), "within 0..1"),
    ] {
        let error = Battery::new(&[test], DEFAULT_ALPHA)
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error}");
    }
}

fn repeats(mut values: Vec<u128>) -> f64 {
    let count = values.len();
    values.sort_unstable();
    values.dedup();
    (count - values.len()) as f64
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn counts_match_their_definitions(
        sample in prop::collection::vec(0.0..=1.0f64, 8..300),
        dimensions in 1..=4u32,
        cells in prop_oneof![2..40u32, Just(1 << 16)],
    ) {
        let digit = |u: &f64| u128::from(((u * f64::from(cells)) as u32).min(cells - 1));
        let cell = |point: &[f64]| point.iter().fold(0, |cell, u| cell * u128::from(cells) + digit(u));
        let mut taken: Vec<_> = sample.chunks_exact(dimensions as usize).map(cell).collect();
        taken.sort_unstable();
        let mut spacings: Vec<_> = taken.windows(2).map(|pair| pair[1] - pair[0]).collect();
        spacings.push(u128::from(cells).pow(dimensions) + taken[0] - taken[taken.len() - 1]);

        let points = taken.len() as u64;
        prop_assert_eq!(outcome(collisions(points, dimensions, cells), &sample).statistic, Some(repeats(taken)));
        prop_assert_eq!(outcome(birthday(points, dimensions, cells), &sample).statistic, Some(repeats(spacings)));
    }

    #[test]
    fn the_size_of_the_pieces_makes_no_difference(
        sample in prop::collection::vec(0.0..=1.0f64, 0..900),
        piece in 1..130usize,
    ) {
        let mut tests = Sizing::new(sample.len() as u64, 0.0).full();
        tests.extend([birthday(101, 3, 50), maximum(40, 7, 3), gaps(Some(90), 0.5, 1.0)]);
        let mut battery = Battery::new(&tests, DEFAULT_ALPHA).unwrap();
        sample.chunks(piece).for_each(|piece| battery.feed(piece).unwrap());
        prop_assert_eq!(battery.report(), report(&tests, &sample));
    }
}
