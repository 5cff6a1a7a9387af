//! The families against their plain definitions, and the fairness of integers and bits.

use num_bigint::BigUint;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use simrng::generators::{
    Generator, Lcg, Lecuyer88, Midsquare, Mrg, Mrg32k3a, Mt19937, Tausworthe, WichmannHill,
};

use crate::new;

fn modulus() -> impl Strategy<Value = u128> {
    prop_oneof![
        (any::<u64>(), 0..63).prop_map(|(m, cut)| u128::from(m >> cut).max(2)),
        (1..=64).prop_map(|k| 1u128 << k),
        Just((1 << 31) - 1),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn an_lcg_follows_its_recurrence(m in modulus(), words: [u64; 3]) {
        let [a, c, mut z] = words.map(|word| u128::from(word) % m);
        let lcg = Lcg::new(m, a as u64, c as u64, z as u64);
        if a == 0 || (a * z + c) % m == z {
            crate::assert_refused(lcg, "for ever");
        } else {
            let mut lcg = lcg.unwrap();
            let (mut jumped, mut filled, mut out) = (lcg.clone(), lcg.clone(), [0.0; 200]);
            filled.fill(&mut out);
            for u in out {
                z = (a * z + c) % m;
                prop_assert_eq!(u, lcg.clone().uniform());
                prop_assert!(m > 1 << 53 || u == z as f64 / m as f64);
                prop_assert_eq!(u128::from(lcg.raw()), z);
            }
            jumped.jump(200).unwrap();
            prop_assert_eq!(jumped.raw(), lcg.raw());
        }
    }

    #[test]
    fn an_mrg_follows_its_recurrence(m in modulus(), terms in vec((any::<u64>(), any::<u64>()), 1..8)) {
        let a: Vec<_> = terms.iter().map(|term| u128::from(term.0) % m).collect();
        let mut z: Vec<_> = terms.iter().map(|term| (u128::from(term.1) % m) as u64).collect();
        if let Ok(mut mrg) = Mrg::new(m, &a.iter().map(|&a| a as i128).collect::<Vec<_>>(), &z) {
            for _ in 0..50 {
                let sum: u128 = a.iter().zip(z.iter().rev()).map(|(a, &z)| a * u128::from(z) % m).sum();
                z.push((sum % m) as u64);
                prop_assert_eq!(Some(&mrg.raw()), z.last());
            }
        }
    }

    #[test]
    fn midsquare_takes_the_middle_digits(half in 1..=9usize, seed: u64) {
        let mut z = seed % 10u64.pow(2 * half as u32);
        if let Ok(mut generator) = Midsquare::new(2 * half as u32, z) {
            for _ in 0..20 {
                z = format!("{:01$}", u128::from(z).pow(2), 4 * half)[half..3 * half].parse().unwrap();
                prop_assert_eq!(generator.raw(), z);
            }
        }
    }

    #[test]
    fn tausworthe_words_are_its_bits(
        taps in proptest::collection::btree_set(1..140u32, 2..6),
        bits in 1..=64u32,
        mut b in vec(any::<bool>(), 140),
    ) {
        let taps: Vec<_> = taps.into_iter().collect();
        b.truncate(taps[taps.len() - 1] as usize);
        if let Ok(mut generator) = Tausworthe::new(&taps, bits, &b) {
            // Past the end of two batches.
            while b.len() < 20_000 {
                b.push(taps.iter().fold(false, |sum, &tap| sum ^ b[b.len() - tap as usize]));
            }
            for word in b.chunks_exact(bits as usize) {
                prop_assert_eq!(generator.raw(), word.iter().fold(0, |z, &bit| z << 1 | u64::from(bit)));
            }
        }
    }

    #[test]
    fn an_integer_stays_in_its_range(a: i64, b: i64, cut in 0..64u32, spec in "minstd|randu|mt19937|midsquare") {
        let (low, high) = ((a >> cut).min(b >> cut), (a >> cut).max(b >> cut));
        let mut generator = new(&spec);
        generator.set_antithetic(a % 2 == 0);
        for _ in 0..20 {
            prop_assert!((low..=high).contains(&generator.integer(low, high).unwrap()));
        }
    }

    #[test]
    fn the_streams_of_a_small_generator_fit_its_period(m in 2..200u64, words: [u64; 3], family in 0..4usize) {
        let [a, b, seed] = words.map(|word| word % m);
        let spec = [
            format!("lcg(m={m}, a={a}, c={b}, seed={seed})"),
            format!("mrg(m={}, a=[{},1], seed={})", m % 30, a % 30, seed % 30),
            format!("mcg(m={}, matrix=[[{},1],[1,{}]])", m % 30, a % 30, b % 30),
            format!("tausworthe(r={}, q={}, bits={}, seed={seed})", a % 10, m % 11, b % 9),
        ];
        if let Ok(mut generator) = spec[family].parse::<Generator>() {
            let spacing = generator.spacing().unwrap();
            // Past any tail, and then once round the cycle.
            generator.jump(100).unwrap();
            let start = generator.to_string();
            let period = (1u128..).find(|_| { generator.raw(); generator.to_string() == start }).unwrap();
            prop_assert_eq!(spacing.streams, period / spacing.stream_length);
        }
    }
}

#[test]
fn blum_blum_shub_squares_large_numbers() {
    let [p, q] = [(40, 17407u32), (41, 1723)].map(|(e, k)| BigUint::from(10u8).pow(e) + k);
    let mut generator = new(&format!("bbs(p={p}, q={q}, seed=12345, bits=1)"));
    for steps in 1..200 {
        let x = BigUint::from(12345u32).modpow(&(BigUint::from(1u8) << steps), &(&p * &q));
        assert_eq!(generator.raw(), x.bit(0).into());
    }
}

#[test]
fn a_shuffle_returns_and_refills_the_chosen_entry() {
    let mut shuffled = new("shuffle(lcgrand, minstd(seed=7), size=10)");
    let (mut source, mut picker) = (new("lcgrand"), new("minstd(seed=7)"));
    let mut table: Vec<_> = (0..10).map(|_| source.uniform()).collect();
    for _ in 0..1000 {
        let entry = (10.0 * picker.uniform()) as usize;
        assert_eq!(shuffled.uniform(), table[entry]);
        table[entry] = source.uniform();
    }
}

#[test]
fn a_choice_steps_only_the_chosen_generator() {
    let mut chosen = new("choose(gpssh, mt19937, by=lcg(m=16, a=5, c=3))");
    let (mut both, mut by) = ([new("gpssh"), new("mt19937")], new("lcg(m=16, a=5, c=3)"));
    for _ in 0..1000 {
        assert_eq!(chosen.uniform(), both[usize::from(by.raw() >= 8)].uniform());
    }
}

#[test]
fn a_uniform_stays_below_one_at_the_top_of_a_wide_modulus() {
    let mut generator = new("lcg(m=2^64, a=1, c=1, seed=2^64-2)");
    assert_eq!(
        [generator.uniform(), generator.uniform()],
        [1f64.next_down(), 0.0]
    );
}

#[test]
fn integers_are_exactly_even_over_a_whole_period() {
    // Each spec, with the number of values that it takes.
    for (spec, period) in [
        ("lcg(m=1000, a=21, c=3)", 1000),
        ("lcg(m=1009, a=11)", 1008),
        ("lcg(m=4096, a=11)", 512),
    ] {
        for size in [2, 3, 7, 100, 300, 512] {
            let mut generator = new(spec);
            // With a = 3 mod 8, each of the 512 cells is visited twice.
            let each = period / size * if period == 512 { 2 } else { 1 };
            let mut counts = vec![0; size];
            for _ in 0..each * size {
                counts[generator.integer(0, size as i64 - 1).unwrap() as usize] += 1;
            }
            assert_eq!(counts, vec![each; size], "{spec}, {size}");
        }
    }
}

/// Asserts that each of the low `width` bits is set about half the time: within five deviations.
fn assert_fair_bits(width: u32, mut next: impl FnMut() -> u64, spec: &str) {
    let words: Vec<_> = (0..40_000).map(|_| next()).collect();
    for bit in 0..width {
        let ones = words.iter().filter(|&word| word >> bit & 1 == 1).count();
        assert!(
            ones.abs_diff(20_000) < 500,
            "{spec}: bit {bit} was set {ones} times"
        );
    }
}

#[test]
fn bits_and_wide_integers_are_fair_for_any_modulus() {
    for spec in [
        "minstd",
        "randu",
        "ansi_c",
        "mrg32k3a",
        "lcgrand",
        "wichmann_hill",
        "lcg(m=2^32, a=69069)",
        "mrg(m=3, a=[1,2,0,1,1,0,2,1,0,0,1,2,2,0,1,0,2,1,1,0,1,2,0,1,2])",
        "lcg(m=3*2^31, a=103515245*12+1, c=1)",
        "choose(randu, mt19937, by=minstd)",
        "shuffle(randu, minstd)",
    ] {
        let mut generator = new(spec);
        assert_fair_bits(32, || generator.bits32().into(), spec);
        assert_fair_bits(
            64,
            || generator.integer(i64::MIN, i64::MAX).unwrap() as u64,
            spec,
        );
        // Scaling or reducing a word would favour one of these thirds, or one residue, twofold.
        let thirds = (0..30_000).map(|_| generator.integer(i64::MIN, (1 << 62) - 1).unwrap());
        let (low, multiples) = thirds.fold((0u32, 0u32), |(low, multiples), n| {
            (
                low + u32::from(n < -(1 << 62)),
                multiples + u32::from(n.abs_diff(i64::MIN) % 3 == 0),
            )
        });
        assert!(
            low.abs_diff(10_000).max(multiples.abs_diff(10_000)) < 410,
            "{spec}"
        );
    }
}

#[test]
fn a_stuck_generator_does_not_hang_a_rejection() {
    // It sticks at 9, which no bucket of 0 to 2 holds.
    let mut generator = new("quadratic(m=10, a2=0, c=9)");
    assert!((0..=2).contains(&generator.integer(0, 2).unwrap()));
    assert_eq!(generator.bits32(), generator.bits32());
}

#[cfg(feature = "rand_core")]
#[test]
fn rand_core_draws_the_same_bits_from_plain_types_and_specs() {
    use rand_core::Rng;

    let mut twister = Mt19937::new(5489);
    assert_eq!(twister.next_u64(), 581869302 << 32 | 3499211612);
    let mut bytes = [0; 3];
    new("mt19937").fill_bytes(&mut bytes);
    assert_eq!(bytes, 3499211612u32.to_le_bytes()[..3]);

    let plain: [(Box<dyn Rng>, _); 2] = [
        (Box::new(Mrg32k3a::default()), "mrg32k3a"),
        (Box::new(Lcg::new(1 << 31, 65539, 0, 1).unwrap()), "randu"),
    ];
    for (mut plain, spec) in plain {
        assert_eq!(plain.next_u32(), new(spec).bits32());
        assert_fair_bits(64, || plain.next_u64(), spec);
    }
}

#[test]
fn default_generators_start_as_their_specs_do() {
    assert_eq!(Mt19937::default().raw(), 3499211612);
    assert_eq!(Mrg32k3a::default().uniform(), 0.12701112204657714);
    assert_eq!(Lecuyer88::default().raw(), new("lecuyer88").raw());
    assert_eq!(
        WichmannHill::default().uniform(),
        new("wichmann_hill").uniform()
    );
}

#[test]
fn generators_are_equal_when_their_parameters_and_states_are() {
    let lcg = |a, seed| Lcg::new(16, a, 3, seed).unwrap();
    let mut stepped = lcg(5, 7);
    assert_ne!(stepped, lcg(5, 6));
    stepped.raw();
    assert_eq!(stepped, lcg(5, 6));
    assert_ne!(stepped, lcg(9, 6));

    // The Twister's buffer depends on how it reached a place, and equality must not.
    let (mut stepped, mut jumped) = (Mt19937::default(), Mt19937::default());
    stepped.fill(&mut [0.0; 1000]);
    assert_ne!(stepped, jumped);
    jumped.jump(1000).unwrap();
    assert_eq!(stepped, jumped);
}

#[cfg(feature = "rand_core")]
#[test]
fn any_bytes_are_a_seed_for_rand_core() {
    use rand_core::{Rng, SeedableRng};

    fn check<G: SeedableRng + Rng + PartialEq + std::fmt::Debug>(name: &str) {
        assert_eq!(G::seed_from_u64(1), G::seed_from_u64(1));
        assert_ne!(G::seed_from_u64(1), G::seed_from_u64(2));
        for byte in [0, 255] {
            let mut seed = G::Seed::default();
            seed.as_mut().fill(byte);
            let mut generator = G::from_seed(seed);
            assert_fair_bits(32, || generator.next_u32().into(), name);
        }
    }
    check::<Mrg32k3a>("mrg32k3a");
    check::<Mt19937>("mt19937");
    check::<Lecuyer88>("lecuyer88");
    check::<WichmannHill>("wichmann_hill");
    let bytes = [12345u32.to_le_bytes(); 6].concat();
    assert_eq!(
        Mrg32k3a::from_seed(bytes.try_into().unwrap()),
        Mrg32k3a::default()
    );
}
