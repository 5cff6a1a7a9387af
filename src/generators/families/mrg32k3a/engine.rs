//! MRG32k3a as an [`Engine`]: its keys in a spec, its period and its streams.

use num_bigint::{BigInt, BigUint};

use super::{A1, A2, M1, M2, Mrg32k3a, NORM};
use crate::Error;
use crate::error::refuse;
use crate::generators::engine::Engine;
use crate::generators::engine::public_api::rand_core_traits;
use crate::generators::engine::raw_range::RawRange;
use crate::generators::engine::spacing::{MOST_STREAMS, Period, PublishedStreams, Spacing};
use crate::generators::engine::structure::Structure;
use crate::generators::spec::{Arguments, Word};

pub(crate) fn from_spec(spec: Arguments) -> Result<Mrg32k3a, Error> {
    spec.exclusive("seed", "r_seed")?;
    match spec.optional("r_seed")? {
        Some(seed) => Mrg32k3a::new(r_seed(seed)),
        None if spec.is_list("seed") => {
            let words = Vec::from_iter(
                spec.required::<Vec<Word>>("seed")?
                    .iter()
                    .map(|word| word.0),
            );
            match words[..] {
                // R's `.Random.seed` starts with a code whose last two digits name the generator.
                [code, _, _, _, _, _, _] if code % 100 == 7 && code > 100 => {
                    from_words(&words[1..])
                }
                _ => from_words(&words),
            }
        }
        None => from_words(&spec.seed_words(Mrg32k3a::DEFAULT.state().to_vec())?),
    }
}

fn from_words(words: &[u64]) -> Result<Mrg32k3a, Error> {
    match words.try_into() {
        Ok(words) => Mrg32k3a::new(words),
        Err(_) => refuse!("seed must have 6 values, not {}", words.len()),
    }
}

/// What R's `set.seed` gives "L'Ecuyer-CMRG": after fifty steps of an LCG, the next six below m₂.
fn r_seed(seed: i32) -> [u64; 6] {
    let step = |s: &u32| Some(s.wrapping_mul(69069).wrapping_add(1));
    let scrambled = std::iter::successors(Some(seed as u32), step).skip(51);
    let mut words = scrambled.map(u64::from).filter(|&word| word < M2);
    std::array::from_fn(|_| words.next().expect("the sequence has no end"))
}

rand_core_traits!(Mrg32k3a, Engine::bits32);

#[cfg(feature = "rand_core")]
impl rand_core::SeedableRng for Mrg32k3a {
    type Seed = [u8; 24];

    /// Reads six little-endian words. Each is reduced by its modulus, and three zeros become
    /// 12345 three times.
    fn from_seed(seed: Self::Seed) -> Self {
        let mut words: [u32; 6] = crate::generators::engine::public_api::seed_words(&seed);
        for (triple, m) in words.chunks_mut(3).zip([M1, M2]) {
            triple.iter_mut().for_each(|word| *word %= m as u32);
            if triple == [0; 3] {
                triple.fill(12345);
            }
        }
        Self::from_words(words)
    }
}

impl Engine for Mrg32k3a {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let z = Mrg32k3a::raw(self);
        (z, z as i64 as f64 * NORM)
    }

    fn fill(&mut self, out: &mut [f64]) {
        Mrg32k3a::fill(self, out);
    }

    fn modulus(&self) -> u128 {
        u128::from(M1) + 1
    }

    fn raw_range(&self) -> RawRange {
        RawRange::nonzero_below(self.modulus())
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        let sign = if *distance < BigInt::ZERO { -1 } else { 1 };
        for (shift, digit) in (0..).step_by(64).zip(distance.iter_u64_digits()) {
            *self = self.jumped(sign * i128::from(digit), shift);
        }
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        let [x, y] = [M1, M2].map(|m| BigUint::from(m).pow(3) - 1u8);
        Ok(Period {
            divisor: x * y / 2u8,
            is_exact: true,
        })
    }

    /// RngStreams numbers 2⁶⁴ streams, which is a little more than the period holds.
    fn spacing(&self) -> Option<Spacing> {
        let (stream, substream) = (1 << super::STREAM_LOG2, 1 << super::SUBSTREAM_LOG2);
        Some(Spacing::new(stream, substream, MOST_STREAMS))
    }

    fn state(&self) -> Vec<u64> {
        Mrg32k3a::state(self).to_vec()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        *self = from_words(words)
            .map_err(|error| Error::new(format!("state is no valid seed: {error}")))?;
        Ok(())
    }

    fn structure(&self) -> Structure {
        let state = Mrg32k3a::state(self);
        let component = |m: u64, a: [i64; 3], state: &[u64]| Structure::Mrg {
            m: m.into(),
            a: a.iter()
                .rev()
                .map(|a| a.rem_euclid(m as i64) as u64)
                .collect(),
            state: state.to_vec(),
        };
        Structure::Combined {
            m: M1.into(),
            weights: vec![1, -1],
            components: vec![
                component(M1, A1, &state[..3]),
                component(M2, A2, &state[3..]),
            ],
        }
    }
}

pub(crate) static MRAND_STREAMS: PublishedStreams = PublishedStreams {
    default_stream: 1,
    spacing: Spacing::new(
        super::MRAND_SPACING as u128,
        10_000_000_000,
        super::LAST_MRAND_STREAM as u128 + 1,
    ),
    seed: |stream| Mrg32k3a::mrand_seed(stream).state().to_vec(),
};
