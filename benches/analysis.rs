//! The spectral test, the search for multipliers, periods and the empirical tests, on one thread.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use simrng::analysis::empirical::{
    Battery, DEFAULT_ALPHA, FULL_SAMPLE, SORT_CAP, Sizing, Test, resolution,
};
use simrng::analysis::period;
use simrng::analysis::search::{Family, Options, Search};
use simrng::analysis::spectral::Lattice;
use simrng::generators::Generator;

fn spectral(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("spectral");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (spec, last) in [
        ("minstd", 8),
        ("simscript", 8),
        ("mrg32k3a", 8),
        ("mrg32k3a", 32),
    ] {
        let generator = spec.parse().unwrap();
        group.bench_function(format!("{spec} to {last}"), |bencher| {
            bencher.iter(|| {
                let lattice = Lattice::of(black_box(&generator)).unwrap();
                lattice.figures(2..=last).unwrap().collect::<Vec<_>>()
            });
        });
    }
}

fn search(criterion: &mut Criterion) {
    let mut options = Options::default();
    options.tries = 100_000;
    let mut group = criterion.benchmark_group("search");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::Elements(options.tries));
    for (name, family) in [
        ("lcg modulo 2^31-1", Family::lcg((1 << 31) - 1, 0)),
        ("lcg modulo 2^64", Family::lcg(1 << 64, 1)),
        ("fmrg of order 2", Family::fmrg(2)),
    ] {
        let family = family.unwrap();
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                Search::new(family.clone(), options.clone())
                    .unwrap()
                    .finish()
            });
        });
    }
}

fn periods(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("period");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, spec) in [
        ("m = 2^64", "lcg(m=2^64, a=6364136223846793005, c=1)"),
        ("m a 64-bit prime", "lcg(m=2^64-59, a=13891176665706064842)"),
        // The hardest to factor.
        (
            "m two 32-bit primes",
            "lcg(m=4294967291*4294967279, a=6364136223846793005, c=1)",
        ),
        // The slowest: the longest cycle that is drawn for its moments.
        (
            "a cycle of nearly 2^20",
            "lcg(m=1048573*17592186044399, a=17592186044399*2+1)",
        ),
    ] {
        let generator = spec.parse().unwrap();
        group.bench_function(name, |bencher| {
            bencher.iter(|| period::find(black_box(&generator)))
        });
    }
}

/// The times include drawing.
fn empirical(criterion: &mut Criterion) {
    let n = SORT_CAP as u64;
    let sorts = |test: &Test| matches!(test, Test::KolmogorovSmirnov | Test::AndersonDarling);
    let standard = Test::standard(n);
    let counting: Vec<_> = standard
        .iter()
        .copied()
        .filter(|test| !sorts(test))
        .collect();

    let mut group = criterion.benchmark_group("empirical");
    group.throughput(Throughput::Elements(n)).sample_size(20);
    let mut bench = |name: &str, spec: &str, tests: &[Test]| {
        let mut generator: Generator = spec.parse().unwrap();
        group.bench_function(format!("{spec}/{name}"), |bencher| {
            bencher.iter(|| {
                let mut battery = Battery::new(tests, DEFAULT_ALPHA).unwrap();
                battery.draw(&mut generator, n);
                battery.report()
            })
        });
    };
    for spec in ["mrg32k3a", "lcgrand", "minstd"] {
        bench("all counting tests", spec, &counting);
    }
    for test in standard {
        bench(&test.to_string(), "mrg32k3a", &[test]);
    }
    group.finish();
}

/// What `simrng test SPEC --battery full` does. Its targets are 2 seconds and 500 MB.
fn full_battery(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("full battery");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for spec in ["mrg32k3a", "minstd"] {
        let mut generator: Generator = spec.parse().unwrap();
        group.bench_function(spec, |bencher| {
            bencher.iter(|| {
                let mut opening = vec![0.0; 1 << 20];
                generator.clone().fill(&mut opening);
                let tests = Sizing::new(FULL_SAMPLE, resolution(&opening)).full();
                let mut battery = Battery::new(&tests, DEFAULT_ALPHA).unwrap();
                battery.draw(&mut generator, FULL_SAMPLE);
                battery.report()
            })
        });
    }
    group.finish();
    // Only Linux reports this. Nothing else in this program takes nearly as much memory.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("Peak memory of the full battery: {}", peak.trim());
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for group in [spectral, search, periods, empirical, full_battery] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
