//! The empirical tests against values from SciPy, plain restatements and their own distributions.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use simrng::analysis::empirical::{
    Battery, DEFAULT_ALPHA, Outcome, Report, SORT_CAP, Test, Verdict,
};

fn on_generator(tests: &[Test], spec: &str, n: u64) -> Report {
    let mut battery = Battery::new(tests, DEFAULT_ALPHA).unwrap();
    battery.draw(&mut spec.parse().unwrap(), n);
    battery.report()
}

fn on_numbers(tests: &[Test], numbers: &[f64]) -> Report {
    let mut battery = Battery::new(tests, DEFAULT_ALPHA).unwrap();
    battery.feed(numbers).unwrap();
    battery.report()
}

fn on_lcgrand(test: Test, stream: u32, n: u64) -> Outcome {
    on_generator(&[test], &format!("lcgrand(stream={stream})"), n)
        .outcomes
        .remove(0)
}

/// Compares to as many decimals as `expected` has.
#[track_caller]
fn assert_rounds_to(found: Option<f64>, expected: &str) {
    let decimals = expected.split_once('.').unwrap().1.len();
    assert_eq!(format!("{:.decimals$}", found.unwrap()), expected);
}

#[test]
fn statistics_match_scipy() {
    use Test::*;
    for (test, stream, n, statistic) in [
        (ChiSquare { cells: 4096 }, 1, 32768, "4141.0"),
        (
            Serial {
                dimensions: 2,
                cells: 64,
            },
            2,
            2 * 32768,
            "4016.5",
        ),
        (
            Serial {
                dimensions: 3,
                cells: 16,
            },
            3,
            3 * 32768,
            "4174.5",
        ),
        (KolmogorovSmirnov, 6, 1000, "0.0353898"),
        (AndersonDarling, 6, 1000, "1.729002"),
        (RunsUp, 4, 5000, "9.3173"),
        (RunsUpDown, 6, 1000, "0.65059"),
        (RunsAboveBelow, 6, 1000, "1.10518"),
        (Correlation { lag: 1 }, 5, 5000, "0.9031"),
        (Correlation { lag: 2 }, 5, 5000, "-0.4161"),
        (Correlation { lag: 3 }, 5, 5000, "0.4072"),
    ] {
        let outcome = on_lcgrand(test, stream, n);
        assert_rounds_to(outcome.statistic, statistic);
        assert_eq!(outcome.verdict, Verdict::Pass, "{test}");
    }
    assert_rounds_to(
        on_lcgrand(ChiSquare { cells: 4096 }, 1, 32768).p_value,
        "0.3037",
    );
    assert_rounds_to(on_lcgrand(KolmogorovSmirnov, 6, 1000).p_value, "0.15946");
    assert_eq!(
        on_lcgrand(RunsUp, 4, 5000).runs,
        [808, 1026, 448, 139, 43, 4]
    );
    assert_eq!(on_lcgrand(RunsUpDown, 6, 1000).runs, [675]);
    assert_eq!(on_lcgrand(RunsAboveBelow, 6, 1000).runs, [518]);
}

#[test]
fn the_standard_battery_tells_good_from_bad() {
    for n in [100_000, 1_000_000] {
        for (spec, verdict) in [
            ("randu", Verdict::Fail),
            ("fibonacci(m=2^31-1, seed=[1,1])", Verdict::Fail),
            ("midsquare(digits=4, seed=7182)", Verdict::Fail),
            ("mrg32k3a", Verdict::Pass),
            ("mt19937", Verdict::Pass),
        ] {
            assert_eq!(
                on_generator(&Test::standard(n), spec, n).verdict,
                verdict,
                "{spec}"
            );
        }
    }
}

#[test]
fn p_values_are_uniform_over_good_streams() {
    const STREAMS: usize = 1000;
    let tests = Test::standard(20_000);
    let report = |stream| on_generator(&tests, &format!("mrg32k3a(stream={stream})"), 20_000);
    let reports: Vec<_> = (0..STREAMS).map(report).collect();
    for (i, test) in tests.iter().enumerate() {
        let mut p: Vec<_> = reports
            .iter()
            .map(|r| r.outcomes[i].p_value.unwrap())
            .collect();
        p.sort_by(f64::total_cmp);
        let gap = |(rank, p): (usize, &f64)| (p - rank as f64 / STREAMS as f64).abs();
        let widest = p.iter().enumerate().map(gap).fold(0.0, f64::max);
        // Kolmogorov's 0.1% point.
        assert!(widest < 1.95 / (STREAMS as f64).sqrt(), "{test}: {widest}");
    }
    let false_alarms = reports
        .iter()
        .filter(|r| r.verdict != Verdict::Pass)
        .count();
    assert!(false_alarms <= 5, "{false_alarms}");
}

#[test]
fn too_good_a_fit_fails() {
    let tests = [
        Test::ChiSquare { cells: 64 },
        Test::KolmogorovSmirnov,
        Test::AndersonDarling,
    ];
    // A whole period holds each value once.
    for outcome in on_generator(&tests, "lcg(m=2^12, a=1229, c=1, seed=1)", 4096).outcomes {
        assert_eq!(outcome.verdict, Verdict::Fail);
        assert_eq!(outcome.note.unwrap(), "too good a fit");
    }
}

#[test]
fn an_even_split_in_two_is_not_too_good() {
    let report = on_numbers(&[Test::ChiSquare { cells: 2 }], &[0.25, 0.75].repeat(50));
    assert_eq!(
        (report.outcomes[0].statistic, report.verdict),
        (Some(0.0), Verdict::Pass)
    );
}

#[test]
fn too_small_a_sample_is_not_scored() {
    for n in [0, 1, 2, 3, 29] {
        let report = on_generator(&Test::standard(n), "mrg32k3a", n);
        assert_eq!(report.verdict, Verdict::NotScored);
        for outcome in report.outcomes {
            assert_eq!(outcome.p_value, None);
            assert!(outcome.note.unwrap().contains("too small"));
        }
    }
    let test = Test::Serial {
        dimensions: 2,
        cells: 10,
    };
    assert_eq!(
        on_lcgrand(test, 1, 999).note.unwrap(),
        "too small a sample: needs 1000 numbers"
    );
    assert_eq!(on_lcgrand(test, 1, 1000).verdict, Verdict::Pass);
}

#[test]
fn constant_samples_fail_with_finite_figures() {
    for value in [0.0, -0.0, 0.5, 1.0] {
        let report = on_numbers(&Test::standard(5000), &[value; 5000]);
        assert_eq!(report.verdict, Verdict::Fail);
        assert!(
            report
                .outcomes
                .iter()
                .flat_map(|o| o.p_value)
                .all(|p| (0.0..=1.0).contains(&p))
        );
    }
}

#[test]
fn an_exact_zero_or_one_does_not_fail_a_sample() {
    let mut numbers = vec![0.0; 1000];
    "mrg32k3a"
        .parse::<simrng::generators::Generator>()
        .unwrap()
        .fill(&mut numbers);
    (numbers[10], numbers[20]) = (0.0, 1.0);
    assert_eq!(
        on_numbers(&Test::standard(1000), &numbers).verdict,
        Verdict::Pass
    );
}

#[test]
fn sorting_stops_at_its_cap_and_says_so() {
    let at_cap = on_lcgrand(Test::KolmogorovSmirnov, 1, SORT_CAP as u64);
    let beyond = on_lcgrand(Test::KolmogorovSmirnov, 1, SORT_CAP as u64 + 5000);
    assert_eq!((at_cap.statistic, at_cap.note), (beyond.statistic, None));
    assert_eq!(beyond.note.unwrap(), "on the first 1000000 numbers");
}

#[test]
fn bad_requests_are_refused() {
    for (test, message) in [
        (Test::ChiSquare { cells: 1 }, "at least 2 cells"),
        (Test::ChiSquare { cells: u32::MAX }, "too many cells"),
        (
            Test::Serial {
                dimensions: 1,
                cells: 4,
            },
            "at least 2 dimensions",
        ),
        (
            Test::Serial {
                dimensions: u32::MAX,
                cells: 2,
            },
            "too many cells",
        ),
        (Test::Correlation { lag: 0 }, "at least 1"),
    ] {
        assert!(
            Battery::new(&[test], 0.05)
                .unwrap_err()
                .to_string()
                .contains(message)
        );
    }
    for alpha in [0.0, 1.0, f64::NAN] {
        let error = Battery::new(&[], alpha).unwrap_err().to_string();
        assert!(error.contains("between 0 and 1"), "{error}");
    }
    let mut battery = Battery::new(&[Test::RunsUp], 0.05).unwrap();
    for bad in [-0.1, 1.1, f64::NAN] {
        assert!(
            battery
                .feed(&[0.5, bad])
                .unwrap_err()
                .to_string()
                .starts_with("number 2")
        );
    }
    assert_eq!(battery.report().n, 0);
}

/// Tenths make ties, and fall on the edges of cells.
fn samples() -> impl Strategy<Value = Vec<f64>> {
    let number = prop_oneof![
        0.0..1.0f64,
        (0..=10u8).prop_map(|tenths| f64::from(tenths) / 10.0)
    ];
    prop::collection::vec(number, 5..400)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_size_of_the_pieces_makes_no_difference(numbers in samples(), piece in 1..130usize) {
        let mut tests = Test::standard(400);
        tests.extend([Test::Serial { dimensions: 7, cells: 2 }, Test::Correlation { lag: 61 }]);
        let mut battery = Battery::new(&tests, DEFAULT_ALPHA).unwrap();
        numbers.chunks(piece).for_each(|piece| battery.feed(piece).unwrap());
        prop_assert_eq!(battery.report(), on_numbers(&tests, &numbers));
    }

    #[test]
    fn runs_match_their_definitions(mut numbers in samples(), sorted in 0..150usize) {
        let sorted = sorted.min(numbers.len());
        numbers[..sorted].sort_by(f64::total_cmp);
        let mut lengths = vec![0; 6];
        numbers.chunk_by(|a, b| a < b).for_each(|run| lengths[run.len().min(6) - 1] += 1);
        let rises: Vec<_> = numbers.windows(2).map(|pair| pair[0] < pair[1]).collect();
        let up_down = rises.chunk_by(|a, b| a == b).count() as u64;
        let sides = numbers.chunk_by(|a, b| (*a < 0.5) == (*b < 0.5)).count() as u64;

        let report = on_numbers(&[Test::RunsUp, Test::RunsUpDown, Test::RunsAboveBelow], &numbers);
        let runs: Vec<_> = report.outcomes.into_iter().map(|outcome| outcome.runs).collect();
        prop_assert_eq!(runs, [lengths, vec![up_down], vec![sides]]);
    }

    #[test]
    fn serial_matches_its_definition(numbers in samples(), dimensions in 2..=5u32, cells in 2..=10u32) {
        let cell = |u: &f64| ((u * f64::from(cells)) as u32).min(cells - 1);
        let tuples = numbers.chunks_exact(dimensions as usize);
        let mut tuples: Vec<Vec<_>> = tuples.map(|tuple| tuple.iter().map(cell).collect()).collect();
        tuples.sort();
        let squares: usize = tuples.chunk_by(|a, b| a == b).map(|same| same.len().pow(2)).sum();
        let n = tuples.len() as f64;
        let expected = f64::from(cells.pow(dimensions)) / n * squares as f64 - n;

        let report = on_numbers(&[Test::Serial { dimensions, cells }], &numbers);
        prop_assert!((report.outcomes[0].statistic.unwrap() - expected).abs() < 1e-5);
    }
}
