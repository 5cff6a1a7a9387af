//! Signs in a copy's numbers that it has been edited.

/// The default seeds of `lcgrand`'s streams 1 to 3.
pub const LCGRAND_SEEDS: [u32; 3] = [1_973_272_912, 281_629_770, 20_006_270];

/// The start of the default seed of `mrand`'s stream 1.
pub const MRAND_SEEDS: [u32; 3] = [1_772_212_344, 1_374_954_571, 2_377_447_708];

pub const MRAND_MULTIPLIERS: [u32; 4] = [1_403_580, 810_728, 527_612, 1_370_589];

/// Each word of the default package seed of RngStreams.
pub const PACKAGE_SEED: f64 = 12345.0;

/// The textbook multiplies by these two in turn.
pub const FACTORS: [u32; 2] = [24112, 26143];

pub const MULTIPLIER: u32 = FACTORS[0] * FACTORS[1];

pub const MODULUS: u32 = (1 << 31) - 1;

/// The default seeds of `lcgrand`, from stream 1 on.
pub fn default_seeds() -> impl Iterator<Item = u32> {
    let times = |a: u32, b: u32| (u64::from(a) * u64::from(b) % u64::from(MODULUS)) as u32;
    let jump = (0..100_000).fold(1, |product, _| times(product, MULTIPLIER));
    std::iter::successors(Some(LCGRAND_SEEDS[0]), move |&seed| Some(times(seed, jump)))
}

/// Says how a copy of Appendix 7A's generator differs from the textbook's, if its numbers show it.
/// `code` holds the numbers in its functions, and `table` its seeds from stream 1 on.
pub fn suspected_edit(code: &[f64], table: &[f64]) -> Option<&'static str> {
    let has = |number: u32| code.contains(&number.into());
    if !(FACTORS.into_iter().all(has) || has(MULTIPLIER)) {
        Some("its multiplier is not 24112 times 26143")
    } else if !(table.iter().zip(default_seeds()).take(100)).all(|(&a, b)| a == f64::from(b)) {
        Some("its table of default seeds is not the textbook's")
    } else if !has(1 << 24) && !code.contains(&0.5f64.powi(24)) {
        Some("it does not divide the top 24 bits of the seed by 16777216")
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_seeds_are_the_originals() {
        let reference = include_str!("../../../../c_tests/reference/lcgrand_streams.txt");
        let seeds = reference.lines().skip(2).map(|line| line.split(' ').nth(1));
        let seeds: Vec<u32> = seeds.map(|seed| seed.unwrap().parse().unwrap()).collect();
        assert_eq!(Vec::from_iter(default_seeds().take(100)), seeds);
        assert_eq!(LCGRAND_SEEDS, seeds[..3]);
    }
}
