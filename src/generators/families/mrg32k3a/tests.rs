use super::*;

const TOP1: u32 = M1 as u32 - 1;
const TOP2: u32 = M2 as u32 - 1;

/// Seeds that give the largest, smallest and unreduced intermediate values.
pub(in crate::generators) fn extreme_seeds() -> Vec<Mrg32k3a> {
    let mut seeds = vec![[12345; 6], [0; 6], [u32::MAX; 6], [0, 0, 1, 0, 1, 0]];
    for bits in 0..8 {
        let pick = |bit: u32, top| if bits >> bit & 1 == 1 { top } else { 0 };
        let [x, y] = [TOP1, TOP2].map(|top| [pick(0, top), pick(1, top), pick(2, top)]);
        seeds.push([x[0], x[1], x[2], y[2], y[1], y[0]]);
    }
    seeds.into_iter().map(Mrg32k3a::from_words).collect()
}

/// Checks one fill against the recurrence as the paper states it.
fn check_fill(generator: &mut Mrg32k3a, out: &mut [f64]) {
    let seed = generator.words();
    generator.fill(out);
    let mut s = seed.map(i64::from);
    for (i, &u) in out.iter().enumerate() {
        let x = (1_403_580 * s[1] - 810_728 * s[0]).rem_euclid(4_294_967_087);
        let y = (527_612 * s[5] - 1_370_589 * s[3]).rem_euclid(4_294_944_443);
        s = [s[1], s[2], x, s[4], s[5], y];
        let z = (x - y - 1).rem_euclid(4_294_967_087) + 1;
        let expected = z as f64 * f64::from_bits(0x3df0_0000_0d00_000b);
        assert_eq!(u, expected, "seed {seed:?}, number {i} of {}", out.len());
    }
    assert_eq!(generator.words().map(i64::from), s);
}

#[test]
fn every_backend_fills_as_the_recurrence_steps() {
    let mut buffer = vec![0.0; 9000];
    let boundaries = (384..=4864).step_by(128).chain([8192]);
    let near = boundaries.flat_map(|n| [n - 1, n, n + 1, n + 7, n + 8, n + 9]);
    let lengths: Vec<usize> = (0..280).chain(near).collect();
    simd::on_every_backend(|| {
        for seed in extreme_seeds() {
            for &length in &lengths {
                check_fill(&mut { seed }, &mut buffer[length % 9..][..length]);
            }
        }
    });
}

/// The kernels round a quotient, which is hardest when a word lands at either end of its range.
#[test]
fn every_backend_passes_through_extreme_states() {
    let mut buffer = vec![0.0; 4096];
    simd::on_every_backend(|| {
        for extreme in extreme_seeds() {
            for (before, length) in [
                (3, 12),
                (12, 12),
                (4096, 4096),
                (40, 100),
                (203, 600),
                (1, 4096),
                (2077, 4096),
            ] {
                check_fill(&mut extreme.jumped(-before, 0), &mut buffer[..length]);
            }
        }
    });
}

#[test]
#[ignore = "slow: run by `make test-slow`"]
fn every_backend_gives_ten_billion_right_numbers() {
    let mut buffer = vec![0.0; 5000];
    simd::on_every_backend(|| {
        let mut generator = Mrg32k3a::DEFAULT;
        (0..2_000_000).for_each(|_| check_fill(&mut generator, &mut buffer));
    });
}

#[test]
fn jumps_equal_stepping() {
    let start = Mrg32k3a::DEFAULT;
    let mut stepped = start;
    for count in 0..5000 {
        assert_eq!(start.jumped(count, 0), stepped);
        assert_eq!(stepped.jumped(-count, 0), start);
        stepped.raw();
    }
}

#[test]
fn each_power_of_two_is_twice_the_last() {
    let start = Mrg32k3a::DEFAULT;
    for shift in (0..300).chain([(1 << 63) - 1]) {
        let twice = start.jumped(1, shift).jumped(1, shift);
        assert_eq!(start.jumped(1, shift + 1), twice);
        assert_eq!(twice.jumped(-1, shift + 1), start);
    }
}

#[test]
fn streams_start_where_rngstreams_starts_them() {
    let second = [
        3692455944, 1366884236, 2968912127, 335948734, 4161675175, 475798818,
    ];
    let substream = [
        870504860, 2641697727, 884013853, 339352413, 2374306706, 3651603887,
    ];
    let start = Mrg32k3a::DEFAULT;
    assert_eq!(start.stream(1, 0).state(), second);
    assert_eq!(start.leapt::<STREAM_LOG2>().state(), second);
    assert_eq!(start.stream(0, 1).state(), substream);
    assert_eq!(start.leapt::<SUBSTREAM_LOG2>().state(), substream);
}

#[test]
fn only_whole_32_bit_doubles_are_words() {
    for good in [0.0, -0.0, 1.0, 4_294_967_295.0] {
        assert_eq!(whole_word(good), Some(good as u32));
    }
    for bad in [
        0.5,
        -1.0,
        1e-300,
        4_294_967_296.0,
        1e300,
        f64::NAN,
        f64::INFINITY,
    ] {
        assert_eq!(whole_word(bad), None);
    }
}
