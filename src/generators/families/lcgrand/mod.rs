//! `lcgrand`, from Appendix 7A of Law and Kelton's *Simulation Modeling and Analysis*.
//!
//! Z ← 630360016 Z mod (2³¹ − 1), with period 2³¹ − 2. The result is the top 24 bits of Z, with the
//! lowest of them set, over 2²⁴. Stream 1 starts at 1973272912 and each later one 100,000 steps on;
//! stream 0 starts at 1. From seed 1 the first Z is 630360016.

mod fill;
pub(crate) mod imitation;

use num_bigint::BigInt;

use self::fill::Multipliers;
pub(crate) use self::fill::uniform;
use super::lcg::Lcg;
use crate::Error;
use crate::generators::engine::raw_range::RawRange;
use crate::generators::engine::spacing::{Period, PublishedStreams, Spacing};
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Engine, scale};
use crate::generators::spec::Arguments;
use crate::math::mersenne31;

pub(crate) const MULTIPLIER: u32 = 630_360_016;
pub(crate) const PERIOD: u32 = mersenne31::ORDER;
pub(crate) const LAST_STREAM: usize = 100;
pub(crate) const STREAM_SPACING: u64 = 100_000;
const FIRST_SEED: u32 = 1_973_272_912;

static MULTIPLIERS: Multipliers = Multipliers::new(MULTIPLIER);

pub(crate) static DEFAULT_SEEDS: [u32; LAST_STREAM + 1] = {
    let mut seeds = [0; _];
    let mut stream = 0;
    while stream < seeds.len() {
        seeds[stream] = default_seed(stream);
        stream += 1;
    }
    seeds
};

pub(crate) const fn default_seed(stream: usize) -> u32 {
    if stream == 0 {
        return 1;
    }
    let steps = (stream as u64 - 1) * STREAM_SPACING;
    mersenne31::mul(FIRST_SEED, mersenne31::pow(MULTIPLIER, steps))
}

/// The Z before one that is congruent to `z`.
#[inline]
fn step_back(z: u32) -> u32 {
    const INVERSE: u32 = mersenne31::pow(MULTIPLIER, PERIOD as u64 - 1);
    mersenne31::mul(mersenne31::reduce_once(z), INVERSE)
}

/// Writes the results from that of `z` on, and returns the Z of the one after them.
#[inline]
pub(crate) fn fill_from(z: u32, out: &mut [f32]) -> u32 {
    MULTIPLIERS.fill(z, out)
}

/// Writes the results that follow the state `z`, and returns the state after them.
fn fill(z: u32, out: &mut [f32]) -> u32 {
    step_back(fill_from(mersenne31::mul(z, MULTIPLIER), out))
}

/// An LCG with `lcgrand`'s 24-bit uniforms.
#[derive(Clone, Debug)]
pub(crate) struct Lcgrand(Lcg);

impl Lcgrand {
    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        Lcg::preset(spec, scale::P, MULTIPLIER.into(), 0).map(Self)
    }
}

impl Engine for Lcgrand {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let z = self.0.raw();
        (z, uniform(z as u32).into())
    }

    fn fill(&mut self, out: &mut [f64]) {
        const CHUNK: usize = 256;
        let mut floats = [0.0; CHUNK];
        for chunk in out.chunks_mut(CHUNK) {
            self.0.z = fill(self.0.z as u32, &mut floats[..chunk.len()]).into();
            chunk
                .iter_mut()
                .zip(&floats)
                .for_each(|(u, &float)| *u = float.into());
        }
    }

    fn modulus(&self) -> u128 {
        scale::P
    }

    fn raw_range(&self) -> RawRange {
        self.0.raw_range()
    }

    fn clones_in_place(&self) -> bool {
        self.0.clones_in_place()
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        Engine::jump(&mut self.0, distance)
    }

    fn period(&self) -> Result<Period, Error> {
        self.0.period()
    }

    fn state(&self) -> Vec<u64> {
        self.0.state()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        self.0.set_state(words)
    }

    fn structure(&self) -> Structure {
        self.0.structure()
    }
}

pub(crate) static LCGRAND_STREAMS: PublishedStreams = PublishedStreams {
    default_stream: 1,
    spacing: Spacing::new(STREAM_SPACING as u128, 10_000, LAST_STREAM as u128 + 1),
    seed: |stream| vec![default_seed(stream).into()],
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::mersenne31::P;
    use crate::simd;

    /// Checks one fill against the recurrence as the book states it.
    fn check_fill(seed: u32, out: &mut [f32]) -> u32 {
        let end = fill(seed, out);
        let mut z = u64::from(seed);
        for (i, &u) in out.iter().enumerate() {
            z = z * 630_360_016 % 2_147_483_647;
            assert_eq!(
                u,
                ((z >> 7) | 1) as f32 / 16_777_216.0,
                "seed {seed}, number {i}"
            );
        }
        assert_eq!(u64::from(end), z);
        end
    }

    #[test]
    fn every_backend_fills_as_the_recurrence_steps() {
        // The last two seeds step to 1 and to P − 1.
        let before_one = mersenne31::pow(MULTIPLIER, u64::from(PERIOD) - 1);
        let mut buffer = vec![0.0; 4200];
        simd::on_every_backend(|| {
            for seed in [0, 1, P - 1, 1 << 30, FIRST_SEED, before_one, P - before_one] {
                for length in (0..600).chain(4095..=4097) {
                    check_fill(seed, &mut buffer[length % 17..][..length]);
                }
            }
        });
    }

    #[test]
    #[ignore = "slow: run by `make test-slow`"]
    fn every_backend_walks_the_whole_period() {
        // 2³¹ − 2 = 14322 · 149943
        let mut buffer = vec![0.0; 14_322];
        simd::on_every_backend(|| {
            let end = (0..149_943).fold(FIRST_SEED, |z, _| check_fill(z, &mut buffer));
            assert_eq!(end, FIRST_SEED);
        });
    }
}
