//! One set of laws, for the whole catalogue and for parameters at the edges of each family.

use simrng::generators::{Generator, catalogue};

use crate::assert_refused;

const NOT_LINEAR: [&str; 5] = ["midsquare", "quadratic", "bbs", "shuffle", "choose"];

const EDGES: &[&str] = &[
    "lcg(m=2, a=1, c=1)",
    "lcg(m=16, a=5, c=3, seed=7)",
    "lcg(m=10^9, a=21, c=7)",
    "lcg(m=2^31-1, a=2^31-2, c=2^31-2, seed=0)",
    "lcg(m=2^31-1, a=48271, c=11)",
    "lcg(m=2^32, a=69069)",
    "lcg(m=2^48, a=0x5deece66d, c=11)",
    "lcg(m=2^64, a=1, c=2^64-1, seed=0)",
    "lcg(m=2^64-59, a=13891176665706064842, c=2^64-60)",
    "mrg(m=101, a=[7])",
    "mrg(m=2^64, a=[-1,5,-3])",
    "fmrg(k=3)",
    "fmrg(k=4, seed=2^31-2)",
    "fmrg(k=5, b=5, stream_length=1e9)",
    "fmcg(k=4)",
    "mcg(m=100, matrix=[[1,2,3],[0,1,4],[5,6,0]])",
    "tausworthe(r=3, q=5, bits=4)",
    "tausworthe(r=1, q=2, bits=64)",
    "tausworthe(r=1, q=127, bits=53)",
    "tausworthe(taps=[60,61,63,64], bits=64)",
    "mt19937(seed=[1,2,3])",
    "mrg32k3a(r_seed=1, stream=2^64-1, substream=5)",
    "lcgrand(stream=0)",
    "lcgrand(seed=5)",
    "minstd(stream=3, substream=2, antithetic=true)",
    "combine(mt19937, combine(fmcg, randu), mrand(stream=3), weights=[1,-2,3])",
    "midsquare(digits=18)",
    "shuffle(choose(lcgrand, mt19937, by=minstd), shuffle(wichmann_hill, randu, size=3), size=5)",
];

/// Runs `law` on every generator, fresh and after a few draws.
fn for_all(law: impl Fn(Generator, &str)) {
    for spec in catalogue()
        .iter()
        .map(|entry| entry.example)
        .chain(EDGES.iter().copied())
    {
        let mut generator: Generator = spec.parse().unwrap_or_else(|error| panic!("{error}"));
        println!("{spec}");
        law(generator.clone(), spec);
        draws(&mut generator, 5);
        law(generator, spec);
    }
}

fn is_linear(spec: &str) -> bool {
    !NOT_LINEAR.iter().any(|name| spec.starts_with(name))
}

fn for_linear(law: impl Fn(Generator)) {
    for_all(|generator, spec| {
        if is_linear(spec) {
            law(generator);
        }
    });
}

fn draws(generator: &mut Generator, count: usize) -> Vec<f64> {
    (0..count).map(|_| generator.uniform()).collect()
}

#[track_caller]
fn assert_same_numbers(a: &Generator, b: &Generator) {
    // Longer than the largest state.
    assert_eq!(draws(&mut a.clone(), 700), draws(&mut b.clone(), 700));
}

#[track_caller]
fn assert_same(a: &Generator, b: &Generator) {
    assert_eq!(a.to_string(), b.to_string());
    assert_same_numbers(a, b);
}

#[test]
fn draws_stay_in_range() {
    for_all(|mut generator, _| {
        for antithetic in [false, true] {
            generator.set_antithetic(antithetic);
            assert!(
                draws(&mut generator, 2000)
                    .iter()
                    .all(|u| (0.0..1.0).contains(u))
            );
            assert!((0..2000).all(|_| u128::from(generator.raw()) < generator.modulus()));
        }
    });
}

#[test]
fn a_uniform_is_its_integer_over_the_modulus() {
    for_all(|mut generator, _| {
        generator.set_antithetic(false);
        let mut twin = generator.clone();
        for _ in 0..500 {
            let quotient = twin.raw() as f64 / twin.modulus() as f64;
            // lcgrand keeps 24 bits.
            assert!((generator.uniform() - quotient).abs() < 1e-7);
        }
    });
}

#[test]
fn a_jump_equals_stepping() {
    for_linear(|start| {
        let (mut stepped, mut steps) = (start.clone(), 0);
        for distance in [0, 1, 2, 3, 64, 619, 623, 624, 625, 1000, 25_000] {
            draws(&mut stepped, distance - steps);
            steps = distance;
            let mut jumped = start.clone();
            jumped.jump(distance as i128).unwrap();
            assert_same(&jumped, &stepped);
        }
    });
}

#[test]
fn back_undoes_forward() {
    for_linear(|start| {
        let mut generator = start.clone();
        draws(&mut generator, 777);
        generator.jump(-777).unwrap();
        assert_same(&generator, &start);
        for distance in [-1, 1 << 70, -i128::MAX] {
            generator.jump(distance).unwrap();
            generator.jump(-distance).unwrap();
            assert_same(&generator, &start);
        }
    });
}

#[test]
fn powers_of_two_are_jumps_like_any_other() {
    for_linear(|start| {
        let (mut a, mut b) = (start.clone(), start.clone());
        for exponent in [0, 5, 126] {
            a.jump_pow2(exponent).unwrap();
            b.jump(1 << exponent).unwrap();
            assert_same(&a, &b);
        }
        a.jump_back_pow2(127).unwrap();
        b.jump(i128::MIN).unwrap();
        a.jump_pow2(4096).unwrap();
        a.jump_back_pow2(4095).unwrap();
        b.jump_pow2(4095).unwrap();
        assert_same(&a, &b);
    });
}

#[test]
fn a_fill_equals_single_draws() {
    for_all(|mut filled, _| {
        let mut single = filled.clone();
        for (i, length) in [0, 1, 15, 16, 17, 129, 1, 1300, 624]
            .into_iter()
            .enumerate()
        {
            let mut out = vec![f64::NAN; length];
            filled.set_antithetic(i == 5);
            single.set_antithetic(i == 5);
            filled.fill(&mut out);
            assert_eq!(out, draws(&mut single, length));
            assert_eq!(filled.raw(), single.raw());
        }
        assert_same(&filled, &single);
    });
}

#[test]
fn antithetic_draws_mirror_plain_ones() {
    for_all(|mut plain, _| {
        let mut mirrored = plain.clone();
        plain.set_antithetic(false);
        mirrored.set_antithetic(true);
        for _ in 0..50 {
            assert_eq!(
                mirrored.uniform(),
                (1.0 - plain.uniform()).min(1f64.next_down())
            );
            assert_eq!(
                mirrored.integer(-3, 10).unwrap(),
                7 - plain.integer(-3, 10).unwrap()
            );
            assert_eq!(mirrored.bits32(), !plain.bits32());
            assert_eq!(mirrored.raw(), plain.raw());
        }
    });
}

#[test]
fn a_clone_a_printed_spec_and_a_saved_state_all_resume() {
    for_all(|mut generator, _| {
        if generator
            .spacing()
            .is_ok_and(|spacing| spacing.streams > 2 && spacing.substreams > 3)
        {
            generator.seek(2, 1).unwrap();
        }
        generator.set_antithetic(true);
        draws(&mut generator, 131);
        assert!(!generator.save().contains('\n'));
        let printed = generator.to_string().parse().unwrap();
        for mut copy in [
            generator.clone(),
            printed,
            Generator::restore(&generator.save()).unwrap(),
        ] {
            let mut original = generator.clone();
            assert_same(&copy, &original);
            assert_eq!(copy.bits32(), original.bits32());
            assert_eq!(copy.warnings(), original.warnings());
            let moves: [fn(&mut Generator); 3] = [
                Generator::reset_substream,
                |g| _ = g.next_substream(),
                Generator::reset_stream,
            ];
            for step in moves {
                step(&mut copy);
                step(&mut original);
                assert_same(&copy, &original);
            }
        }
    });
}

#[test]
fn streams_and_substreams_start_at_their_spacing() {
    for_linear(|mut generator| {
        let spacing = generator.spacing().unwrap();
        // Published streams 0 and 1 need not be neighbours, nor SIMSCRIPT's 1 and 2.
        let first = if spacing.streams > 3 { 2 } else { 0 };
        generator.seek(first, 0).unwrap();
        if spacing.streams > 1 {
            let mut jumped = generator.clone();
            for _ in 0..2 {
                jumped.jump((spacing.stream_length / 2) as i128).unwrap();
            }
            jumped.jump((spacing.stream_length % 2) as i128).unwrap();
            generator.seek(first + 1, 0).unwrap();
            assert_same_numbers(&generator, &jumped);
        }
        let stream_start = generator.clone();
        if spacing.substreams > 1 {
            let mut jumped = generator.clone();
            jumped.jump(spacing.substream_length as i128).unwrap();
            draws(&mut generator, 3);
            generator.next_substream().unwrap();
            assert_eq!(generator.substream(), 1);
            draws(&mut generator, 3);
            generator.reset_substream();
            assert_same_numbers(&generator, &jumped);
        }
        generator.reset_stream();
        assert_same(&generator, &stream_start);
    });
}

#[test]
fn the_last_stream_and_substream_are_the_last() {
    for_linear(|mut generator| {
        let spacing = generator.spacing().unwrap();
        let (stream, substream) = (
            (spacing.streams - 1) as u64,
            (spacing.substreams - 1) as u64,
        );
        generator.seek(stream, substream).unwrap();
        let before = generator.clone();
        assert_refused(generator.next_substream(), "a stream holds substreams 0 to");
        if let Some(beyond) = stream.checked_add(1) {
            assert_refused(
                generator.seek(beyond, 0),
                "the generator holds streams 0 to",
            );
        }
        assert_same(&generator, &before);
    });
}

#[test]
fn a_failure_changes_nothing() {
    for_all(|mut generator, spec| {
        let before = generator.clone();
        assert_refused(generator.jump_pow2(4097), "the limit is 4096");
        assert_refused(generator.jump_back_pow2(u32::MAX), "the limit is 4096");
        assert_refused(generator.integer(1, 0), "the range is empty");
        if generator.modulus() < 1 << 64 && !spec.starts_with(['b', 't']) {
            assert_refused(generator.reseed(u64::MAX), "18446744073709551615");
        }
        if !is_linear(spec) {
            assert_refused(generator.jump(1), "cannot jump");
            assert_refused(generator.seek(1, 0), "no streams");
            assert_refused(generator.next_substream(), "no streams or substreams");
            assert_refused(generator.spacing(), "cannot jump");
        }
        assert_same(&generator, &before);
    });
}

#[test]
fn a_combination_does_not_half_jump() {
    for (second, distance) in [("midsquare", 1), ("lcg(m=1000, a=6, c=1)", -1)] {
        let mut generator: Generator = format!("combine(minstd, {second})").parse().unwrap();
        let before = generator.clone();
        assert_refused(generator.jump(distance), "cannot jump");
        assert_same(&generator, &before);
    }
}

#[test]
fn every_generator_goes_back_to_its_seed() {
    for_all(|mut generator, spec| {
        generator.reset_substream();
        assert_same(&generator, &spec.parse().unwrap());
        generator.reset_stream();
        let start = generator.clone();
        draws(&mut generator, 9);
        generator.reset_stream();
        assert_same(&generator, &start);
    });
}

#[test]
fn every_generator_reseeds_from_one_integer() {
    for entry in catalogue() {
        let mut used: Generator = entry.example.parse().unwrap();
        let (mut fresh, mut other) = (used.clone(), used.clone());
        draws(&mut used, 10);
        _ = used.seek(1, 1);
        used.reseed(1235).unwrap();
        fresh.reseed(1235).unwrap();
        other.reseed(1237).unwrap();
        assert_same(&used, &fresh);
        assert_same(&Generator::restore(&used.save()).unwrap(), &fresh);
        assert_ne!(
            draws(&mut used, 100),
            draws(&mut other, 100),
            "{}",
            entry.name
        );
    }
    let mut generator: Generator =
        "choose(lcgrand(stream=4), mrg32k3a(r_seed=1), by=fmrg, antithetic=1)"
            .parse()
            .unwrap();
    generator.reseed(7).unwrap();
    assert_eq!(
        generator.to_string(),
        "choose(lcgrand(seed=7), mrg32k3a(seed=8), by=fmrg(seed=9), antithetic=1)"
    );
}

#[test]
fn generators_cross_threads() {
    let mut generator: Generator = "minstd".parse().unwrap();
    assert_eq!(
        std::thread::spawn(move || generator.raw()).join().unwrap(),
        16807
    );
}
