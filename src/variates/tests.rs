//! The quick ways against the ways that define the values.

use super::plain::{self, Memos, Tabulated};
use super::{Distribution, catalogue};
use crate::generators::Mrg32k3a;
use crate::simd::on_every_backend;

/// Most are ordinary, and some are so far out that no row is kept for them.
fn uniforms(count: usize) -> Vec<f64> {
    let mut generator = Mrg32k3a::default();
    let uniform = |i| match (generator.uniform(), i % 50) {
        (u, 7) => u * 1e-7,
        (u, 8) => 1.0 - u * 1e-6,
        (u, _) => u,
    };
    (1..count).map(uniform).chain([0.0]).collect()
}

#[test]
fn every_backend_gives_the_bits_of_single_calls_at_every_length() {
    let examples = catalogue::DISTRIBUTIONS
        .iter()
        .map(|listing| listing.example);
    for spec in examples.chain(["beta(a=0.1, b=2, min=0.1)", "poisson(mean=1e7)"]) {
        let (distribution, uniforms) = (spec.parse::<Distribution>().unwrap(), uniforms(530));
        let expected: Vec<_> = uniforms
            .iter()
            .map(|&u| distribution.at(u).to_bits())
            .collect();
        on_every_backend(|| {
            for length in (0..20).chain([127, 128, 129, 255, 256, 257, 530]) {
                let mut values = uniforms[..length].to_vec();
                distribution.apply(&mut values);
                let bits = values.iter().map(|x| x.to_bits());
                assert!(
                    bits.eq(expected[..length].iter().copied()),
                    "{spec} {length}"
                );
            }
        });
    }
}

fn assert_plain_equals_prepared(plain: impl Tabulated, spec: &str, count: usize) {
    let (prepared, mut memos) = (spec.parse::<Distribution>().unwrap(), Memos::new());
    for u in uniforms(count) {
        let expected = prepared.at(u).to_bits();
        assert_eq!(plain.at(None, u).to_bits(), expected, "{spec} at {u}");
        assert_eq!(
            plain.at(Some(&mut memos), u).to_bits(),
            expected,
            "{spec} at {u}"
        );
    }
}

#[test]
fn a_shape_gives_the_same_bits_with_a_table_and_without() {
    for a in [0.05, 0.49, 0.5, 2.5, 1e4] {
        let spec = format!("gamma(shape={a}, scale=3)");
        assert_plain_equals_prepared(plain::gamma(a, 3.0).unwrap(), &spec, 300);
        for b in [0.2, 7.0] {
            let spec = format!("beta(a={a}, b={b})");
            assert_plain_equals_prepared(plain::beta(a, b).unwrap(), &spec, 300);
        }
    }
}

fn assert_counts_agree(count: usize) {
    for mean in [
        0.0, 1e-9, 0.3, 4.0, 63.9, 64.0, 100.5, 3000.0, 249_999.0, 1e9,
    ] {
        let spec = format!("poisson(mean={mean})");
        assert_plain_equals_prepared(plain::poisson(mean).unwrap(), &spec, count);
    }
    for n in [0.0, 1.0, 20.0, 255.0, 257.0, 400.0, 7000.0, 4e9] {
        for p in [0.0, 2e-8, 0.01, 0.2, 0.5, 0.99, 1.0] {
            let spec = format!("binomial(n={n}, p={p})");
            assert_plain_equals_prepared(plain::binomial(n, p).unwrap(), &spec, count);
        }
    }
}

#[test]
fn a_count_is_the_same_with_a_table_and_without() {
    assert_counts_agree(1000);
}

#[test]
#[ignore = "takes a minute"]
fn a_count_is_the_same_for_many_uniforms() {
    assert_counts_agree(200_000);
}

/// The guesses are at risk only beside a step, which random uniforms seldom are.
#[test]
fn a_count_is_the_same_beside_every_step() {
    let binomials = [
        (256.0, 0.5),
        (300.0, 0.35),
        (500.0, 0.16),
        (500.0, 0.84),
        (1e4, 0.5),
        (40.0, 0.9),
    ];
    let binomials =
        binomials.map(|(n, p)| (plain::binomial(n, p), format!("binomial(n={n}, p={p})")));
    let poissons =
        [4.0, 63.0, 64.0, 1000.0].map(|m| (plain::poisson(m), format!("poisson(mean={m})")));
    for (plain, spec) in binomials.into_iter().chain(poissons) {
        let (plain, prepared) = (plain.unwrap(), spec.parse::<Distribution>().unwrap());
        for k in prepared.at(1e-6) as u32..prepared.at(1.0 - 1e-6) as u32 {
            let (mut low, mut high) = (0.0, 1.0);
            for _ in 0..60 {
                let u = f64::midpoint(low, high);
                (low, high) = if prepared.at(u) > f64::from(k) {
                    (low, u)
                } else {
                    (u, high)
                };
            }
            for u in [low, high] {
                assert_eq!(plain.at(None, u), prepared.at(u), "{spec} at {u}");
            }
        }
    }
}
