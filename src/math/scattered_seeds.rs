//! The seeds that `simrng_seed` and the `{seed}` of `simrng run` give.
//!
//! Seed k of replication r is a fixed shuffle of (r + k · STRIDE) mod (2³¹ − 2). So the first seeds
//! of two replications differ, and one replication meets every seed before it repeats one.

/// The seeds are 1 to this.
const SEEDS: u64 = (1 << 31) - 2;

/// It shares no factor with `SEEDS`, and is near their golden section. That keeps the later seeds of
/// neighbouring replications apart for as long as possible.
const STRIDE: u64 = 1_327_218_187;

/// The seed at `place`, from 0, among those of a replication.
pub fn seed(replication: u32, place: u64) -> i32 {
    // Each step is one-to-one on 31 bits. Going on until the result is in range keeps it so.
    let shuffle = |x: u64| {
        [0x2c1b_3c6d, 0x297a_2d39, 0x4ed5_ad4b]
            .iter()
            .fold(x, |x, odd| ((x ^ (x >> 15)) * odd + 1) % (1 << 31))
    };
    let mut x = shuffle((u64::from(replication) + place % SEEDS * STRIDE) % SEEDS);
    while x >= SEEDS {
        x = shuffle(x);
    }
    x as i32 + 1
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_first_seeds_of_many_replications_are_all_different_and_in_range() {
        assert_eq!(num_integer::gcd(STRIDE, SEEDS), 1);
        let seeds = (0..=2000).flat_map(|r| (0..100).map(move |place| seed(r, place)));
        let seeds: HashSet<_> = seeds.collect();
        assert_eq!(seeds.len(), 2001 * 100);
        assert!(seeds.iter().all(|&it| (1..=SEEDS as i32).contains(&it)));
    }

    /// A linear generator would pass any likeness between its seeds on to its numbers.
    #[test]
    fn each_bit_of_a_first_seed_is_a_fair_coin_beside_the_next_replications() {
        const COUNT: u32 = 40_000;
        for bit in 0..31 {
            let differ = (1..=COUNT).filter(|&r| (seed(r, 0) ^ seed(r + 1, 0)) >> bit & 1 == 1);
            // The standard deviation is 100.
            assert!(differ.count().abs_diff(20_000) < 450, "bit {bit}");
        }
    }
}
