//! Every generator against numbers from outside this crate. Each test names its source.

use simrng::generators::{Generator, deng_lin};

use crate::new;

const P: u64 = (1 << 31) - 1;

#[track_caller]
fn assert_integers(spec: &str, expected: &[u64]) {
    let mut generator = new(spec);
    let found: Vec<_> = expected.iter().map(|_| generator.raw()).collect();
    assert_eq!(found, expected, "{spec}");
}

/// The generator after 9999 single draws.
fn before_10000th(spec: &str) -> Generator {
    let mut generator = new(spec);
    (1..10_000).for_each(|_| _ = generator.raw());
    generator
}

#[test]
fn textbook_examples() {
    assert_integers(
        "lcg(m=16, a=5, c=3, seed=7)",
        &[6, 1, 8, 11, 10, 5, 12, 15, 14, 9, 0, 3, 2, 13, 4, 7],
    );
    assert_integers("lcg(m=9, a=4, c=2, seed=3)", &[5, 4, 0, 2, 1, 6, 8, 7, 3]);
    assert_integers(
        "midsquare",
        &[
            5811, 7677, 9363, 6657, 3156, 9603, 2176, 7349, 78, 60, 36, 12, 1, 0, 0,
        ],
    );
    assert_integers(
        "fibonacci(m=100, seed=[0,1])",
        &[1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 44, 33],
    );
    assert_integers("quadratic(m=16, a2=2, a1=3, c=1)", &[6, 11, 4, 13]);
    assert_integers("simscript", &[630360016, 1549035330, 264620982]);
    // The parities of 9, 81, 236, 36, 31 and 202.
    assert_integers("bbs(p=11, q=23, seed=3, bits=1)", &[1, 1, 0, 0, 1, 0]);
}

#[test]
fn blum_blum_shub_squares() {
    let mut generator = new("bbs(p=11, q=23, bits=1)");
    for x in [9, 81, 236, 36, 31, 202] {
        generator.raw();
        assert!(generator.to_string().ends_with(&format!("state=[{x}])")));
    }
}

#[test]
fn tausworthe_textbook_example() {
    let period = "1111100011011101010000100101100"
        .bytes()
        .map(|bit| u64::from(bit - b'0'));
    assert_integers(
        "tausworthe(r=3, q=5, bits=1)",
        &period.cycle().take(9300).collect::<Vec<_>>(),
    );
    assert_integers("tausworthe(r=3, q=5, bits=4)", &[15, 8, 13, 13, 4, 2, 5, 9]);
    for seed in ["[1,0,1,0,1,0,1]", "85"] {
        let u = new(&format!("tausworthe(r=1, q=7, bits=7, seed={seed})")).uniform();
        assert_eq!(format!("{u:.4}"), "0.6641");
    }
}

#[test]
fn ten_thousandth_integers() {
    for (spec, expected) in [
        ("minstd", 1043618065),   // GSL
        ("randu", 1623524161),    // GSL
        ("ansi_c", 1910041713),   // GSL's "rand"
        ("mt19937", 4123659995),  // GSL, and the C++ standard
        ("fmrg", 2105582379),     // TestU01
        ("lecuyer88", 928789019), // TestU01
        ("fmcg", 939267137),
        ("gpssh", 1720881074),
        ("fishman_moore", 525254243),
        ("desert_island", 1043618065),
    ] {
        assert_eq!(before_10000th(spec).raw(), expected, "{spec}");
    }
}

#[test]
fn first_integers() {
    assert_integers("gpsspc(seed=45)", &[694315054, 1404437564, 2130505156]); // The SAS manual
    assert_integers(
        "fmrg(k=2, b=39613, seed=[1,2])",
        &[39611, 39615, 1569070928],
    );
    assert_integers(
        "fmcg(b=[41546,39606], seed=[1,2])",
        &[41544, 79211, 1725907813],
    );
    assert_integers(
        "mcg(m=2^31-1, matrix=[[41546,-1],[-1,39606]])",
        &[41544, 79211, 1725907813],
    );
    assert_integers(
        "lecuyer88(seed=[12345,67890])",
        &[2026359911, 1950599823, 315009702],
    );
    assert_integers("mt19937(seed=5489)", &[3499211612, 581869302]);
    assert_integers("kobayashi", &[314159269 + 453806245]);
    assert_integers("coveyou_macpherson", &[30517578126]);
}

#[test]
fn mersenne_twister_keys() {
    // The authors' mt19937ar.out, then Python's random.seed(n) and getrandbits(32).
    assert_integers(
        "mt19937(seed=[0x123,0x234,0x345,0x456])",
        &[1067595299, 955945823, 477289528],
    );
    assert_integers("mt19937(seed=[42])", &[2746317213, 478163327]);
    let long: Vec<_> = (1..=700).collect();
    assert_integers(&format!("mt19937(seed={long:?})"), &[1434167400, 83764642]);
}

#[test]
fn mersenne_twister_jumps_as_far_as_numpy_steps() {
    let mut generator = new("mt19937");
    generator.jump(100_000_000).unwrap();
    assert_eq!(generator.raw(), 1348949657);
}

#[test]
fn desert_island_multiplies() {
    let u = new("desert_island").uniform();
    assert_eq!(u, 16807.0 * 4.656612875e-10);
    assert_ne!(u, new("minstd").uniform());
}

#[test]
fn wichmann_hill_agrees_with_r_and_its_equivalent_lcg() {
    let mut generator = new("wichmann_hill(seed=[1,2,3])");
    assert_eq!(generator.uniform(), 0.03381877363047378);
    assert_eq!(generator.uniform(), 0.7775418875596665);
    assert_eq!(
        before_10000th("wichmann_hill").uniform(),
        0.043483198036167625
    );

    let mut lcg = new(&format!(
        "lcg(m=27817185604309, a=16555425264690, seed={})",
        generator.raw()
    ));
    for _ in 0..1000 {
        assert!((generator.clone().uniform() - lcg.clone().uniform()).abs() < 1e-15);
        assert_eq!(generator.raw(), lcg.raw());
    }
}

#[test]
fn mrg32k3a_agrees_with_rngstreams_and_r() {
    for (spec, expected) in [
        ("mrg32k3a", 0.12701112204657714),
        ("mrg32k3a(seed=12345)", 0.12701112204657714),
        ("mrg32k3a(r_seed=123)", 0.1663742155315906),
        (
            "mrg32k3a(seed=[1806547166,3311292359,643431772,1162448557,3335719306,4161054083])",
            0.1663742155315906,
        ),
        (
            "mrg32k3a(r_seed=123, stream=1, substream=1)",
            0.4877355940288407,
        ),
        ("mrg32k3a(r_seed=-5)", 0.1308077653422987),
    ] {
        assert_eq!(new(spec).uniform(), expected, "{spec}");
    }
}

#[test]
fn two_mrgs_combine_into_mrg32k3a() {
    let mut combined = new(
        "combine(mrg(m=4294967087, a=[0,1403580,-810728], seed=12345),
        mrg(m=4294944443, a=[527612,0,-1370589], seed=12345), weights=[1,-1])",
    );
    let mut original = new("mrg32k3a");
    for (stream, substream) in [(0, 0), (7, 3)] {
        combined.seek(stream, substream).unwrap();
        original.seek(stream, substream).unwrap();
        (0..1000).for_each(|_| assert_eq!(combined.raw(), original.raw() % 4294967087));
    }
}

#[test]
fn simscript_has_its_ten_streams() {
    let seeds = [
        2116429302, 683743814, 964393174, 1217426631, 618433579, 1157240309, 15726055, 48108509,
        1797920909, 477424540,
    ];
    for (stream, seed) in (1..).zip(seeds) {
        assert_integers(
            &format!("simscript(stream={stream})"),
            &[seed * 630360016 % P],
        );
    }
}

#[test]
fn deng_and_lins_multipliers_have_the_full_period() {
    // The primes of pᵏ − 1, from PARI/GP.
    let primes: [&[i128]; 3] = [
        &[2, 3, 7, 11, 31, 151, 331],
        &[2, 3, 7, 11, 31, 151, 331, 529510939, 2903110321],
        &[2, 3, 5, 7, 11, 31, 151, 331, 733, 1709, 368140581013],
    ];
    for (k, primes) in (2..).zip(primes) {
        let period = i128::from(P).pow(k as u32) - 1;
        let fmrgs = deng_lin::fmrg(k)
            .iter()
            .map(|b| (format!("fmrg(k={k}, b={b})"), 1));
        let fmcgs = deng_lin::fmcg(k)
            .iter()
            .map(|b| (format!("fmcg(b={b:?})"), k));
        let specs: Vec<_> = fmrgs.chain(fmcgs).collect();
        assert_eq!(specs.len(), 30);
        for (spec, draws_per_step) in specs {
            let repeats = |steps| {
                let mut generator = new(&spec);
                (0..draws_per_step).for_each(|_| generator.jump(steps).unwrap());
                generator.to_string() == new(&spec).to_string()
            };
            assert!(
                repeats(period) && !primes.iter().any(|prime| repeats(period / prime)),
                "{spec}"
            );
        }
    }
}

/// The rows of a file of the original programs' outputs.
fn reference(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split(' ').collect())
}

#[test]
fn classic_streams_agree_with_the_originals() {
    for row in reference(include_str!("../../c_tests/reference/lcgrand_streams.txt")) {
        let mut generator = new(&format!("lcgrand(stream={})", row[0]));
        for bits in &row[2..5] {
            let expected = f32::from_bits(u32::from_str_radix(bits, 16).unwrap());
            assert_eq!(generator.uniform(), expected.into());
        }
    }
    for row in reference(include_str!("../../c_tests/reference/mrand_streams.txt")) {
        let mut generator = new(&format!("mrand(stream={})", row[0]));
        for bits in &row[7..10] {
            assert_eq!(format!("{:016x}", generator.uniform().to_bits()), *bits);
        }
    }
    assert_eq!(new("lcgrand").raw(), new("lcgrand(stream=1)").raw());
    assert_eq!(new("mrand").raw(), new("mrand(stream=1)").raw());
}

#[test]
fn seed_words_may_be_signed_as_r_and_fortran_show_them() {
    let words = "-602511352, 1366884236, -1326055169, 335948734, -133292121, 475798818";
    for spec in [
        format!("mrg32k3a(seed=[{words}])"),
        format!("mrg32k3a(seed=[10407, {words}])"),
    ] {
        let mut generator: simrng::generators::Generator = spec.parse().unwrap();
        assert_eq!(format!("{:.6}", generator.uniform()), "0.759582");
    }
}
