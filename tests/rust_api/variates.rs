//! Distributions: their values, their laws and what they refuse.

use simrng::Distribution;

use crate::{assert_refused, new};

/// SciPy's quantiles of the first number of `mrg32k3a(stream=1)`.
const CHECK_VALUES: &[(&str, f64)] = &[
    ("uniform(low=2, high=5)", 4.278745587),
    ("exponential(mean=2)", 2.850751262),
    ("erlang(k=3, mean=6)", 7.968527587),
    ("gamma(shape=2.5, scale=0.4)", 1.34871979),
    ("weibull(shape=1.5, scale=1)", 1.266541875),
    ("normal(mean=10, sd=2)", 11.40991632),
    ("lognormal(mu=0, sigma=0.5)", 1.422589894),
    ("lognormal(mean=5, sd=2)", 6.091018293),
    ("beta(a=2, b=3)", 0.5507962781),
    ("triangular(low=1, mode=2, high=5)", 3.301466028),
    ("pearson5(shape=3, scale=2)", 1.182691678),
    ("pearson6(a=2, b=4, scale=3)", 2.563164746),
    ("loglogistic(shape=3, scale=2)", 2.934713983),
    ("johnson_sb(gamma=1, delta=2, low=0, high=10)", 4.631865081),
    (
        "johnson_su(gamma=1, delta=2, location=0, scale=3)",
        -0.4441697166,
    ),
    ("pareto(shape=2.5, scale=1)", 1.768532758),
    ("gumbel(location=1, scale=2)", 3.582061613),
    ("logistic(location=1, scale=2)", 3.300776905),
    ("laplace(location=1, scale=2)", 2.464456901),
    ("bernoulli(p=0.3)", 1.0),
    ("integer(low=1, high=6)", 5.0),
    ("binomial(n=10, p=0.3)", 4.0),
    ("geometric(p=0.2)", 6.0),
    ("negative_binomial(r=3, p=0.4)", 6.0),
    ("poisson(mean=4)", 5.0),
    ("discrete(values=[1,2,3,4], weights=[1,2,2,1])", 3.0),
    (
        "piecewise(values=[0,10,40], cumulative=[0,0.5,1])",
        25.57491173,
    ),
    ("exponential(mean=2, shift=1)", 3.850751262),
    ("normal(mean=1, sd=2, min=0)", 2.938260388),
    ("exponential(rate=0.5)", 2.850751262),
    ("beta(a=2, b=3, low=10, high=20)", 15.507962781),
];

#[track_caller]
fn distribution(spec: &str) -> Distribution {
    spec.parse()
        .unwrap_or_else(|error| panic!("{spec}: {error}"))
}

/// Each spec of the reference file, with its uniforms and the bounds on their variates.
fn references() -> Vec<(&'static str, Vec<[f64; 3]>)> {
    let lines = include_str!("../data/quantiles.txt").lines();
    let lines: Vec<_> = lines.map(|line| line.split_once(" | ").unwrap()).collect();
    let case = |(_, numbers): &(&str, &str)| {
        let numbers = numbers.split(' ').map(|number| number.parse().unwrap());
        Vec::from_iter(numbers).try_into().unwrap()
    };
    let groups = lines.chunk_by(|a, b| a.0 == b.0);
    groups
        .map(|group| (group[0].0, group.iter().map(case).collect()))
        .collect()
}

fn every_spec() -> impl Iterator<Item = &'static str> {
    let checked = CHECK_VALUES.iter().map(|(spec, _)| *spec);
    checked.chain(references().into_iter().map(|(spec, _)| spec))
}

#[test]
fn each_family_has_its_check_value() {
    for (spec, expected) in CHECK_VALUES {
        let found = distribution(spec).sample(&mut new("mrg32k3a(stream=1)"));
        assert!((found / expected - 1.0).abs() < 1e-9, "{spec}: {found}");
    }
}

#[test]
fn quantiles_are_accurate_in_both_tails_and_at_the_ends_of_each_range() {
    let mut faults = Vec::new();
    for (spec, cases) in references() {
        let distribution = distribution(spec);
        for [u, low, high] in cases {
            let x = distribution.quantile(u);
            if !(low..=high).contains(&x) {
                faults.push(format!(
                    "{spec} at {u:e}: {x:e} is not from {low:e} to {high:e}"
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_variate_is_finite_and_never_falls_even_from_one_double_to_the_next() {
    // The places where the rows of a table meet, and some others.
    let octaves = [1, 2, 3, 9, 19, 20, 45, 63].map(|octave| 0.5f64.powi(octave + 1));
    let joints = octaves
        .iter()
        .flat_map(|v| (0..32).map(move |i| v * (1.0 + f64::from(i) / 32.0)));
    let mut generator = new("mrg32k3a");
    let tails = joints
        .chain([0.5])
        .chain((0..200).map(|_| generator.uniform()));
    let around = |u: f64| std::iter::successors(Some(u.next_down()), |u| Some(u.next_up())).take(3);
    let uniforms = tails
        .flat_map(|v| [v, 1.0 - v])
        .flat_map(around)
        .chain([0.0, 5e-324, 1.0]);
    let mut uniforms: Vec<_> = uniforms.filter(|&u| u <= 1.0).collect();
    uniforms.sort_by(f64::total_cmp);
    for spec in every_spec() {
        let distribution = distribution(spec);
        let stride = if spec.starts_with("negative_binomial") {
            17
        } else {
            1
        };
        let mut before = f64::MIN;
        for &u in uniforms.iter().step_by(stride) {
            let x = distribution.quantile(u);
            assert!(
                x.is_finite() && x >= before,
                "{spec} at {u:e}: {x:e} after {before:e}"
            );
            before = x;
        }
    }
}

#[test]
fn a_fill_gives_the_quantile_of_each_uniform() {
    // The first generator returns 0, among other numbers.
    for (generator, length) in [
        ("lcg(m=64, a=37, c=1)", 67),
        ("mrg32k3a(antithetic=true)", 300),
    ] {
        for spec in every_spec() {
            let (distribution, mut out) = (distribution(spec), vec![f64::NAN; length]);
            let (mut filled, mut plain) = (new(generator), new(generator));
            distribution.fill(&mut filled, &mut out);
            for x in out {
                assert_eq!(
                    x.to_bits(),
                    distribution.quantile(plain.uniform()).to_bits(),
                    "{spec}"
                );
            }
            assert_eq!(filled.raw(), plain.raw(), "{spec}");
        }
    }
}

#[test]
fn steps_atoms_and_bounds_are_exact() {
    let cases: &[(&str, &[(f64, f64)])] = &[
        (
            "discrete(values=[3,1,2], weights=[1,0,3])",
            &[(0.0, 2.0), (0.75, 2.0), (0.7500001, 3.0), (1.0, 3.0)],
        ),
        (
            "discrete(values=[5,7,9], cumulative=[0.1,0.1,1])",
            &[(0.1, 5.0), (0.1f64.next_up(), 9.0)],
        ),
        (
            "discrete(values=[9,5], cumulative=[0.25,1])",
            &[(0.75, 5.0), (0.76, 9.0)],
        ),
        (
            "discrete(values=[1,2,3], weights=[1,1,1], shift=0.5, min=2)",
            &[(0.5, 2.5), (0.6, 3.5)],
        ),
        (
            "piecewise(values=[0,2,2,4], cumulative=[0,0.25,0.75,1])",
            &[(0.125, 1.0), (0.3, 2.0), (0.75, 2.0), (0.875, 3.0)],
        ),
        (
            "piecewise(values=[1,2,5,6], cumulative=[0.25,0.5,0.5,1])",
            &[(0.2, 1.0), (0.5, 2.0), (0.75, 5.5)],
        ),
        (
            "piecewise(values=[0,2,2,4], cumulative=[0,0.25,0.75,1], min=2, max=2)",
            &[(0.0, 2.0), (1.0, 2.0)],
        ),
        (
            "piecewise(values=[0,10,40], cumulative=[0,0.5,1], min=5, max=25)",
            &[(0.25, 7.5), (0.75, 17.5)],
        ),
        (
            "integer(low=-2, high=1)",
            &[(0.0, -2.0), (0.25, -2.0), (0.26, -1.0), (1.0, 1.0)],
        ),
        (
            "integer(low=1, high=6, shift=0.1, min=2.1, max=3.1)",
            &[(0.0, 2.1), (1.0, 3.1)],
        ),
        ("bernoulli(p=0.25)", &[(0.75, 0.0), (0.76, 1.0)]),
        ("bernoulli(p=0.25, min=1)", &[(0.0, 1.0)]),
        ("bernoulli(p=1)", &[(0.0, 1.0)]),
        ("bernoulli(p=0)", &[(1.0, 0.0)]),
        ("binomial(n=7, p=1)", &[(0.0, 7.0)]),
        ("binomial(n=0, p=0.5)", &[(1.0, 0.0)]),
        ("poisson(mean=0)", &[(1.0, 0.0)]),
        ("geometric(p=1)", &[(0.0, 0.0), (1.0, 0.0)]),
        ("negative_binomial(r=2, p=1)", &[(1.0, 0.0)]),
        ("exponential(mean=2)", &[(0.0, 0.0), (1e-300, 2e-300)]),
        ("normal(mean=3, sd=2)", &[(0.5, 3.0)]),
        (
            " Uniform ( LOW = -1/4 , high = 2^3 - 0x4 + 2.5E-1*1_0 , ) ",
            &[(0.0, -0.25), (0.5, 3.125)],
        ),
    ];
    for &(spec, pairs) in cases {
        for &(u, expected) in pairs {
            assert_eq!(distribution(spec).quantile(u), expected, "{spec} at {u}");
        }
    }
    for u in [-0.1, 1.1, f64::NAN] {
        assert!(distribution("poisson(mean=4)").quantile(u).is_nan());
    }
}

#[test]
fn a_bad_spec_is_refused_with_the_name_and_the_range() {
    let long = format!("discrete(values=[{}], weights=[1])", "1,".repeat(100_001));
    for (spec, cause) in [
        ("", "expected a distribution's name"),
        ("exponental(mean=1)", "did you mean `exponential`?"),
        ("exponential(2)", "expected `key=value`, as in mean=2"),
        ("exponential(mean)", "as in exponential(mean=2)"),
        ("exponential", "the key `mean` is missing"),
        (
            "exponential(mean=1, rate=1)",
            "rate cannot be given with mean",
        ),
        ("exponential(mean=1, mean=2)", "given twice"),
        (
            "exponential(mean=0)",
            "mean must be from 1e-30 to 1e30, not 0",
        ),
        (
            "exponential(mean=nan)",
            "mean must be from 1e-30 to 1e30, not NaN",
        ),
        ("exponential(mean=1e999)", "1e30, not inf"),
        ("exponential(mean=1..2)", "this is not a number"),
        ("exponential(mean=[1])", "mean must be a number"),
        (
            "exponential(mean=2^0.5)",
            "an exponent must be a whole number",
        ),
        ("normal(mean=0, sigma=1)", "its own keys are mean, sd"),
        (
            "normal(mean=0, sd=1, min=-inf)",
            "min must be from -1e30 to 1e30, not -inf",
        ),
        (
            "normal(mean=0, sd=1, min=2, max=1)",
            "max must be from 2 to 1e30, not 1",
        ),
        (
            "normal(mean=0, sd=1, min=1, max=1)",
            "min = 1 and max = 1 keep no probability",
        ),
        ("normal(mean=0, sd=1, min=500)", "must be at least 1e-10000"),
        ("lognormal(mu=0, sd=1)", "sd cannot be given with mu"),
        (
            "gamma(shape=0.04, scale=1)",
            "shape must be from 0.05 to 100000, not 0.04",
        ),
        ("gamma(shape=2, scale=1, max=0)", "values run from 0 to inf"),
        ("beta(a=2, b=0.05, min=1)", "min = 1 keeps no probability"),
        (
            "erlang(k=2.5, mean=1)",
            "k must be a whole number from 1 to 100000",
        ),
        (
            "uniform(low=2, high=2)",
            "high must be above 2 and at most 1e30, not 2",
        ),
        (
            "triangular(low=1, mode=6, high=5)",
            "mode must be from 1 to 5, not 6",
        ),
        (
            "integer(low=1, high=6, min=2.2, max=2.8)",
            "keep no probability",
        ),
        ("binomial(n=5, p=1.5)", "p must be from 0 to 1, not 1.5"),
        ("binomial(n=5, p=0, min=1)", "keeps no probability"),
        ("poisson(mean=3e9)", "mean must be from 0 to 2e9"),
        ("poisson(mean=3, min=1e20)", "min must be at most 1e15"),
        ("geometric(p=0)", "p must be from 1e-10 to 1"),
        (
            "discrete(values=[1,2])",
            "`weights` or `cumulative` is missing",
        ),
        (
            "discrete(values=[], weights=[])",
            "values must have from 1 to 100000 items, not 0",
        ),
        (&long, "from 1 to 100000 items, not 100001"),
        (
            "discrete(values=[1,2], weights=[1,-1])",
            "number 2: it must be from 0 to 1e30, not -1",
        ),
        ("discrete(values=[1,2], weights=[0,0])", "weights are all 0"),
        (
            "discrete(values=[1,2], weights=[1])",
            "as many items as values has",
        ),
        (
            "discrete(values=[1,2], weights=[1,0], min=2)",
            "keeps no probability",
        ),
        (
            "discrete(values=[1,2,3], cumulative=[0.5,0.4,1])",
            "item 2 is 0.4, after 0.5",
        ),
        (
            "discrete(values=[1,2], cumulative=[0.5,0.9])",
            "must end with 1, not 0.9",
        ),
        (
            "piecewise(values=[2,1], cumulative=[0,1])",
            "values must not fall",
        ),
    ] {
        assert_refused(spec.parse::<Distribution>(), cause);
    }
}
