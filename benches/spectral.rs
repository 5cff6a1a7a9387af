//! The spectral test, with every figure, and the search for multipliers on one thread.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use simrng::analysis::search::{Family, Options, Search};
use simrng::analysis::spectral::Lattice;

fn spectral(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("spectral");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (spec, last) in [("minstd", 8), ("simscript", 8), ("mrg32k3a", 8), ("mrg32k3a", 32)] {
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
            bencher.iter(|| Search::new(family.clone(), options.clone()).unwrap().finish());
        });
    }
}

criterion_group!(benches, spectral, search);
criterion_main!(benches);
