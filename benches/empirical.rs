//! How fast the empirical tests take numbers from a generator, drawing included.

#![allow(missing_docs)] // criterion's macros make undocumented public functions.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use simrng::analysis::empirical::{Battery, DEFAULT_ALPHA, SORT_CAP, Test};
use simrng::generators::Generator;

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

criterion_group!(benches, empirical);
criterion_main!(benches);
