//! `lcgrand`, `mrand` and MRG32k3a as engines. Their recurrences are in their own files.

use num_bigint::{BigInt, BigUint};

use super::{A1, A2, M1, M2, Mrg32k3a, NORM};
use crate::Error;
use crate::error::refuse;
use crate::generators::engine::raw_range::Span;
use crate::generators::engine::scale::P;
use crate::generators::engine::spacing::{MOST_STREAMS, Period, Spacing};
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Engine, rand_core_traits};
use crate::generators::families::lcg::Lcg;
use crate::generators::families::lcgrand;
use crate::generators::spec::Arguments;

/// An LCG with `lcgrand`'s 24-bit uniforms.
#[derive(Clone, Debug)]
pub(crate) struct Lcgrand(Lcg);

impl Lcgrand {
    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        Lcg::preset(spec, P, lcgrand::MULTIPLIER.into(), 0).map(Self)
    }
}

impl Engine for Lcgrand {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let z = self.0.raw();
        (z, lcgrand::uniform(z as u32).into())
    }

    fn fill(&mut self, out: &mut [f64]) {
        const CHUNK: usize = 256;
        let mut floats = [0.0; CHUNK];
        for chunk in out.chunks_mut(CHUNK) {
            self.0.z = lcgrand::fill(self.0.z as u32, &mut floats[..chunk.len()]).into();
            chunk
                .iter_mut()
                .zip(&floats)
                .for_each(|(u, &float)| *u = float.into());
        }
    }

    fn modulus(&self) -> u128 {
        P
    }

    fn span(&self) -> Span {
        self.0.span()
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

pub(crate) fn mrg32k3a_from_spec(spec: Arguments) -> Result<Mrg32k3a, Error> {
    spec.exclusive("seed", "r_seed")?;
    match spec.optional("r_seed")? {
        Some(seed) => Mrg32k3a::new(r_seed(seed)),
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

    fn span(&self) -> Span {
        Span::nonzero_below(self.modulus())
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

/// Numbered streams whose seeds are published, and which a spec with no `seed` reaches by number.
#[derive(Debug)]
pub(crate) struct Published {
    pub default_stream: u64,
    pub spacing: Spacing,
    /// The state at which a stream starts.
    pub seed: fn(stream: usize) -> Vec<u64>,
}

pub(crate) static LCGRAND_STREAMS: Published = Published {
    default_stream: 1,
    spacing: Spacing::new(
        lcgrand::STREAM_SPACING as u128,
        10_000,
        lcgrand::LAST_STREAM as u128 + 1,
    ),
    seed: |stream| vec![lcgrand::default_seed(stream).into()],
};

pub(crate) static MRAND_STREAMS: Published = Published {
    default_stream: 1,
    spacing: Spacing::new(
        super::MRAND_SPACING as u128,
        10_000_000_000,
        super::LAST_MRAND_STREAM as u128 + 1,
    ),
    seed: |stream| Mrg32k3a::mrand_seed(stream).state().to_vec(),
};

/// SIMSCRIPT II.5's streams 1 to 10, after a stream 0 that starts at 1.
pub(crate) static SIMSCRIPT_STREAMS: Published = Published {
    default_stream: 0,
    spacing: Spacing::new(100_000, 10_000, SIMSCRIPT_SEEDS.len() as u128),
    seed: |stream| vec![SIMSCRIPT_SEEDS[stream]],
};

const SIMSCRIPT_SEEDS: [u64; 11] = [
    1, 2116429302, 683743814, 964393174, 1217426631, 618433579, 1157240309, 15726055, 48108509,
    1797920909, 477424540,
];
