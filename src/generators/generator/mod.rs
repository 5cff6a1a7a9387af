//! Any generator behind one type, with streams, antithetic draws and saved states.

pub(crate) mod any_engine;
pub(crate) mod definition;
pub(crate) mod seed_table;

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;

use self::any_engine::AnyEngine;
use self::definition::Definition;
use super::engine::BoxedEngine;
use super::engine::public_api::rand_core_traits;
use super::engine::spacing::Spacing;
use super::engine::structure::Structure;
use super::families::linear_fill::below_one;
use super::spec::limits::{self, Work};
use super::spec::{Call, POSITION_KEYS, Value};
use crate::Error;
use crate::error::refuse;
use crate::storage::envelope;

/// The first word of a saved state, and the version of the format that follows it.
const SAVED_KIND: &str = "simrng-state";
const SAVED_VERSION: u32 = 1;

/// Any generator that a spec can name. `docs/specs.md` describes specs.
///
/// It prints as the spec that resumes it exactly. A method that fails changes nothing.
///
/// ```
/// use simrng::generators::Generator;
///
/// let mut arrivals: Generator = "mrg32k3a(stream=1)".parse()?;
/// let first = arrivals.uniform();
///
/// // Common random numbers: the next model sees the same arrivals.
/// arrivals.reset_substream();
/// assert_eq!(arrivals.uniform(), first);
///
/// // The next replication sees fresh ones.
/// arrivals.next_substream()?;
/// assert_eq!(arrivals.to_string(), "mrg32k3a(stream=1, substream=1)");
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone)]
pub struct Generator {
    engine: AnyEngine,
    antithetic: bool,
    stream: u64,
    substream: u64,
    substream_start: Arc<BoxedEngine>,
    definition: Arc<Definition>,
}

impl Generator {
    pub(super) fn at(
        definition: Arc<Definition>,
        stream: u64,
        substream: u64,
        work: &mut Work,
    ) -> Result<Self, Error> {
        let engine = definition.start(stream, substream, work)?;
        Ok(Self {
            substream_start: engine.clone().into(),
            engine: engine.into(),
            antithetic: false,
            stream,
            substream,
            definition,
        })
    }

    /// The next uniform, in [0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        if self.antithetic {
            return self.antithetic_uniform();
        }
        self.engine.uniform()
    }

    /// Out of line, so that a plain draw is one test and one jump.
    #[cold]
    #[inline(never)]
    extern "C" fn antithetic_uniform(&mut self) -> f64 {
        mirror(self.engine.uniform())
    }

    /// The recurrence's next integer, below [`Self::modulus`]. It is never antithetic.
    #[inline]
    pub fn raw(&mut self) -> u64 {
        self.engine.raw()
    }

    /// The bound m on the integers of [`Self::raw`], at most 2⁶⁴.
    pub fn modulus(&self) -> u128 {
        self.engine.modulus()
    }

    /// Fills `out` with the numbers that calls of [`Self::uniform`] would return.
    pub fn fill(&mut self, out: &mut [f64]) {
        self.engine.fill(out);
        if self.antithetic {
            out.iter_mut().for_each(|u| *u = mirror(*u));
        }
    }

    /// 32 bits that are uniform whatever the modulus. They may take several draws.
    #[inline]
    pub fn bits32(&mut self) -> u32 {
        let bits = self.engine.bits32();
        if self.antithetic { !bits } else { bits }
    }

    /// An integer from `low` to `high`, both included, each equally likely.
    ///
    /// A range much narrower than the modulus almost always takes one draw; a wider one takes
    /// several. Fails if `low` is above `high`.
    ///
    /// ```
    /// let mut dice: simrng::generators::Generator = "mt19937".parse()?;
    /// assert_eq!(dice.integer(1, 6)?, 5);
    /// # Ok::<(), simrng::Error>(())
    /// ```
    pub fn integer(&mut self, low: i64, high: i64) -> Result<i64, Error> {
        if low > high {
            refuse!("the range is empty: its low end, {low}, is above its high end, {high}");
        }
        let offset = self.engine.up_to(high.abs_diff(low));
        Ok(match self.antithetic {
            false => low.wrapping_add_unsigned(offset),
            true => high.wrapping_sub_unsigned(offset),
        })
    }

    /// Turns antithetic draws on or off. While they are on, a uniform is 1 − U, or the largest
    /// double below 1 if that would be 1, and integers and bits are mirrored in their range.
    pub fn set_antithetic(&mut self, on: bool) {
        self.antithetic = on;
    }

    /// Whether draws are antithetic.
    pub fn is_antithetic(&self) -> bool {
        self.antithetic
    }

    /// Moves by `distance` draws, back if it is negative, in logarithmic time. The stream and the
    /// substream, and so the resets, stay as they were.
    ///
    /// Fails if the generator is not linear, or is asked to go back and has no inverse.
    pub fn jump(&mut self, distance: i128) -> Result<(), Error> {
        definition::jump(&mut *self.engine, &distance.into(), &mut Work::new())
    }

    /// Jumps on by 2^`exponent` draws. The exponent is at most 4096.
    pub fn jump_pow2(&mut self, exponent: u32) -> Result<(), Error> {
        definition::jump(
            &mut *self.engine,
            &power_of_two(exponent)?,
            &mut Work::new(),
        )
    }

    /// Jumps back by 2^`exponent` draws. The exponent is at most 4096.
    pub fn jump_back_pow2(&mut self, exponent: u32) -> Result<(), Error> {
        definition::jump(
            &mut *self.engine,
            &-power_of_two(exponent)?,
            &mut Work::new(),
        )
    }

    /// The lengths and numbers of streams and substreams. Fails if the generator cannot jump.
    pub fn spacing(&self) -> Result<Spacing, Error> {
        self.definition.spacing()
    }

    /// The current stream, counted from 0.
    pub fn stream(&self) -> u64 {
        self.stream
    }

    /// The current substream of the stream, counted from 0.
    pub fn substream(&self) -> u64 {
        self.substream
    }

    /// Goes to the start of a substream of a stream. Fails if either is beyond [`Self::spacing`].
    pub fn seek(&mut self, stream: u64, substream: u64) -> Result<(), Error> {
        let mut work = self.definition.work;
        self.replace(Self::at(
            self.definition.clone(),
            stream,
            substream,
            &mut work,
        )?);
        Ok(())
    }

    /// Goes back to the start of the stream, which is its substream 0.
    pub fn reset_stream(&mut self) {
        self.seek(self.stream, 0)
            .expect("the generator has been further than this");
    }

    /// Goes back to the start of the substream.
    pub fn reset_substream(&mut self) {
        self.engine = self.substream_start.to_boxed().into();
    }

    /// Goes to the start of the next substream. Fails if the stream holds no more.
    pub fn next_substream(&mut self) -> Result<(), Error> {
        let Some(next) = self.substream.checked_add(1) else {
            refuse!("substream 2^64 is out of range: a stream holds substreams 0 to 2^64-1");
        };
        self.seek(self.stream, next)
    }

    /// Starts again from stream 0 of the same spec with `seed=seed`. The generators inside a
    /// combination take `seed`, `seed + 1`, … in order. Antithetic draws stay on or off.
    ///
    /// Fails if the spec would refuse that seed.
    pub fn reseed(&mut self, seed: u64) -> Result<(), Error> {
        self.restart_as(&self.spec_with(&mut (u128::from(seed)..)))
    }

    /// As [`Self::reseed`], with the seeds that the spec has when it names none.
    pub(crate) fn reseed_by_default(&mut self) -> Result<(), Error> {
        self.restart_as(&self.unseeded_spec())
    }

    /// The spec without its seeds and without the place that it has reached.
    pub(crate) fn unseeded_spec(&self) -> String {
        self.spec_with(&mut std::iter::empty())
    }

    fn spec_with(&self, seeds: &mut dyn Iterator<Item = u128>) -> String {
        let mut call = self.definition.spec.clone();
        set_seeds(&mut call, seeds);
        call.to_string()
    }

    fn restart_as(&mut self, spec: &str) -> Result<(), Error> {
        self.replace(spec.parse()?);
        Ok(())
    }

    fn replace(&mut self, other: Self) {
        *self = Self {
            antithetic: self.antithetic,
            ..other
        };
    }

    /// Whether [`Self::catch_up_with`] leaves the heap alone.
    pub(crate) fn catches_up_in_place(&self) -> bool {
        self.engine.clones_in_place()
    }

    /// Moves to the place of `ahead`, which differs from this generator only by some draws.
    pub(crate) fn catch_up_with(&mut self, ahead: &Self) {
        ahead.engine.clone_into_same(&mut *self.engine);
    }

    /// One line of text from which [`Self::restore`] resumes the generator, on any platform.
    ///
    /// ```
    /// use simrng::generators::Generator;
    ///
    /// let mut generator: Generator = "minstd(seed=42)".parse()?;
    /// generator.uniform();
    /// let mut resumed = Generator::restore(&generator.save())?;
    /// assert_eq!(resumed.uniform(), generator.uniform());
    /// # Ok::<(), simrng::Error>(())
    /// ```
    pub fn save(&self) -> String {
        envelope::seal(SAVED_KIND, SAVED_VERSION, &self.to_string())
    }

    /// Resumes a generator from the text of [`Self::save`].
    ///
    /// Fails if the text is damaged or cut short, or was written in a newer format.
    pub fn restore(saved: &str) -> Result<Self, Error> {
        envelope::unseal(SAVED_KIND, SAVED_VERSION, "saved state", saved)?.parse()
    }

    /// What is legal but unwise in the spec, such as an even seed for RANDU.
    pub fn warnings(&self) -> &[String] {
        &self.definition.warnings
    }

    pub(crate) fn structure(&self) -> Structure {
        self.engine.structure()
    }

    /// The state as words, which are equal at equal places in the sequence.
    pub(crate) fn state(&self) -> Vec<u64> {
        self.engine.state()
    }

    /// The same generator with other words of state.
    pub(crate) fn in_state(&self, words: &[u64]) -> Result<Self, Error> {
        let mut moved = self.clone();
        moved.engine.set_state(words)?;
        Ok(moved)
    }

    /// Copies of the generators inside a combination, as they are now. They are for analysis: they
    /// draw and jump, but their specs and streams mean nothing.
    pub(crate) fn components(&self) -> Vec<Self> {
        let bare = |engine: BoxedEngine| Self {
            engine: engine.into(),
            antithetic: false,
            ..self.clone()
        };
        self.engine.components().iter().cloned().map(bare).collect()
    }

    pub(super) fn engine(&mut self) -> &mut AnyEngine {
        &mut self.engine
    }

    pub(super) fn into_engine(self) -> BoxedEngine {
        self.engine.to_boxed()
    }
}

#[inline]
fn mirror(u: f64) -> f64 {
    below_one(1.0 - u)
}

fn power_of_two(exponent: u32) -> Result<BigInt, Error> {
    if exponent > limits::JUMP_EXPONENT {
        refuse!(
            "the exponent is {exponent}; the limit is {}",
            limits::JUMP_EXPONENT
        );
    }
    Ok(BigInt::from(1) << exponent)
}

/// Takes away the seed of each innermost generator, and gives it the next of `seeds`, if there is one.
fn set_seeds(call: &mut Call, seeds: &mut dyn Iterator<Item = u128>) {
    call.remove(&POSITION_KEYS);
    if call.components.is_empty() {
        call.remove(&["seed", "r_seed"]);
        if let Some(seed) = seeds.next() {
            call.push("seed", seed.into());
        }
    }
    call.inner().for_each(|inner| set_seeds(inner, seeds));
}

impl fmt::Display for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut call = self.definition.spec.clone();
        if self.stream != 0 || self.definition.default_stream() != 0 {
            call.push("stream", self.stream.into());
        }
        if self.substream != 0 {
            call.push("substream", self.substream.into());
        }
        if self.antithetic {
            call.push("antithetic", 1.into());
        }
        let state = self.state();
        if state != self.substream_start.state() {
            call.push(
                "state",
                Value::List(state.into_iter().map(Value::from).collect()),
            );
        }
        call.fmt(f)
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Generator({self})")
    }
}

rand_core_traits!(Generator, Generator::bits32);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generators::families::linear_fill;
    use crate::generators::families::mt19937;
    use crate::simd::on_every_backend;

    #[test]
    fn every_backend_fills_as_single_draws_do() {
        let boundaries = [
            1,
            4,
            8,
            linear_fill::SHORTEST_FILL,
            32,
            64,
            linear_fill::BLOCK,
            2 * linear_fill::BLOCK,
            mt19937::fill::N,
            2 * mt19937::fill::N,
        ];
        on_every_backend(|| {
            for spec in [
                "minstd",
                "desert_island",
                "lcgrand",
                "lcg(m=2^31-1, a=2^31-2, c=2^31-2, seed=0)",
                "randu",
                "coveyou_macpherson",
                "lcg(m=2^64, a=6364136223846793005, c=1)",
                "lcg(m=2^64, a=1, c=1, seed=2^64-9)",
                "fmrg",
                "fmrg(k=4, seed=2^31-2)",
                "fmrg(k=32, b=2^31-2)",
                "fmrg(k=33, b=5)",
                "mrg(m=2^31-1, a=[-1,-1,-1], seed=[0,0,1])",
                "mt19937",
            ] {
                let start: Generator = spec.parse().unwrap();
                for length in boundaries.iter().flat_map(|n| n - 1..=n + 1) {
                    let (mut filled, mut single) = (start.clone(), start.clone());
                    // Later fills start part of the way through a block.
                    for _ in 0..3 {
                        let mut out = vec![f64::NAN; length];
                        filled.fill(&mut out);
                        assert!(
                            out.iter().all(|&u| u == single.uniform()),
                            "{spec}, {length}"
                        );
                        assert_eq!(filled.state(), single.state(), "{spec}, {length}");
                    }
                }
            }
            // Single draws use the backend too, so the Twister needs a value from outside.
            let mut twister: Generator = "mt19937".parse().unwrap();
            twister.fill(&mut [0.0; 9999]);
            assert_eq!(twister.raw(), 4_123_659_995);
        });
    }
}
