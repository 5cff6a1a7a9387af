//! What every family provides, so that [`Generator`](super::Generator) can hold any of them.

pub(crate) mod checks;
pub(crate) mod raw_range;
pub(crate) mod scale;
pub(crate) mod spacing;
pub(crate) mod structure;

use std::fmt::Debug;

use num_bigint::BigInt;

use self::raw_range::Span;
use self::spacing::{Period, Spacing};
use self::structure::Structure;
use super::generator::any_engine::{Held, Hold};
use crate::Error;
use crate::error::refuse;

/// A recurrence and its state, with no notion of streams or antithetic draws.
pub(crate) trait Engine: Hold + Debug + Send + Sync {
    /// Takes one step, and returns the integer Z and the uniform U.
    fn draw(&mut self) -> (u64, f64);

    // Each engine gets its own copy of the next two, without the half that is not asked for.
    #[inline]
    fn raw(&mut self) -> u64 {
        self.draw().0
    }

    /// With C's convention it cannot unwind, so `simrng_uniform` can jump to it and not call it.
    #[inline]
    extern "C" fn uniform(&mut self) -> f64 {
        self.draw().1
    }

    fn fill(&mut self, out: &mut [f64]) {
        out.fill_with(|| self.uniform());
    }

    fn modulus(&self) -> u128;

    /// The values of Z that are equally likely.
    fn span(&self) -> Span {
        Span::below(self.modulus())
    }

    fn bits32(&mut self) -> u32 {
        self.span().bits32(|| self.raw())
    }

    /// An unbiased integer from 0 to `largest`.
    fn up_to(&mut self, largest: u64) -> u64 {
        self.span().up_to(largest, || self.raw())
    }

    /// Moves by `distance` draws, or fails and changes nothing.
    fn jump(&mut self, _distance: &BigInt) -> Result<(), Error> {
        Err(not_linear())
    }

    /// The length in draws of the cycle that the state leads to, as far as it can be proved
    /// quickly. An error if the engine cannot jump.
    fn period(&self) -> Result<Period, Error> {
        Err(not_linear())
    }

    /// The spacing of streams, where a convention fixes it.
    fn spacing(&self) -> Option<Spacing> {
        None
    }

    /// The state as words: always as many, and the same for the same place in the sequence.
    fn state(&self) -> Vec<u64>;

    /// Takes as many words as [`Self::state`] gives. A failure may leave the engine half set.
    fn set_state(&mut self, words: &[u64]) -> Result<(), Error>;

    fn structure(&self) -> Structure;

    /// The engines inside a combination.
    fn components(&self) -> &[Held] {
        &[]
    }

    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    fn cost(&self) -> Cost {
        Cost::SMALL
    }
}

/// Rough counts of word multiplications, for [`Work`](super::limits::Work).
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub draw: u64,
    /// For each bit of the distance.
    pub jump: u64,
    pub period: u64,
}

impl Cost {
    /// A state of a few words.
    pub(crate) const SMALL: Self = Self {
        draw: 4,
        jump: 64,
        period: 1 << 20,
    };

    /// A linear recurrence with about 2^`bits` states. Past 128 bits, factoring may take seconds.
    pub(crate) fn linear(draw: u64, jump: u64, bits: u64) -> Self {
        let period = if bits <= 128 { 1 << 23 } else { 1 << 28 };
        Self { draw, jump, period }
    }

    pub(crate) fn total<'a>(engines: impl IntoIterator<Item = &'a Held>) -> Self {
        let costs = engines.into_iter().map(|engine| engine.cost());
        costs.fold(Self::SMALL, |sum, cost| Self {
            draw: sum.draw + cost.draw,
            jump: sum.jump + cost.jump,
            period: sum.period + cost.period,
        })
    }
}

fn not_linear() -> Error {
    Error::new("the generator is not linear, so it cannot jump and has no streams or substreams")
}

/// The error for a jump back when `what` has no inverse.
pub(crate) fn irreversible(what: &str) -> Error {
    Error::new(format!(
        "the generator cannot jump back: {what} has no inverse modulo m, so a state may have several predecessors"
    ))
}

/// Checks that `key` is `count` words, each below `m`.
pub(crate) fn check_words(key: &str, words: &[u64], count: usize, m: u128) -> Result<(), Error> {
    if words.len() != count {
        refuse!("{key} must have {count} values, not {}", words.len());
    }
    match words.iter().find(|&&word| u128::from(word) >= m) {
        Some(word) => refuse!("{key} {word} is out of range: it must be below {m}"),
        None => Ok(()),
    }
}

/// Refuses a state that the generator would never leave.
pub(crate) fn check_moves(key: &str, words: &[u64], stuck: bool) -> Result<(), Error> {
    match words {
        _ if !stuck => Ok(()),
        [0] => refuse!("{key} 0 is refused: the generator would return zero for ever"),
        [word] => refuse!("{key} {word} is a fixed point: the generator would return it for ever"),
        _ if words.iter().all(|&word| word == 0) => {
            refuse!("{key} is all zero: the generator would return zero for ever")
        }
        _ => refuse!("{key} is a fixed point: the generator would never leave it"),
    }
}

/// Gives a public generator type the drawing methods of its [`Engine`], and rand_core's traits.
/// With `jump`, it can jump too.
macro_rules! public_methods {
    ($type:ty, jump) => {
        $crate::generators::engine::public_methods!($type);

        impl $type {
            /// Moves by `distance` draws, back if it is negative, in logarithmic time.
            ///
            /// Fails, and changes nothing, if the recurrence cannot be run that way.
            pub fn jump(&mut self, distance: i128) -> Result<(), $crate::Error> {
                Engine::jump(self, &distance.into())
            }
        }
    };
    ($type:ty) => {
        impl $type {
            /// The next uniform, in [0, 1).
            #[inline]
            pub fn uniform(&mut self) -> f64 {
                Engine::uniform(self)
            }

            /// The next integer, below [`Self::modulus`].
            #[inline]
            pub fn raw(&mut self) -> u64 {
                Engine::raw(self)
            }

            /// Fills `out` with the next uniforms.
            pub fn fill(&mut self, out: &mut [f64]) {
                Engine::fill(self, out)
            }

            /// The bound m on the integers.
            pub fn modulus(&self) -> u128 {
                Engine::modulus(self)
            }
        }

        $crate::generators::engine::rand_core_traits!($type, Engine::bits32);
    };
}
pub(crate) use public_methods;

/// Implements `TryRng`, and so `Rng`, from a function that gives 32 uniform bits.
macro_rules! rand_core_traits {
    ($type:ty, $bits32:path) => {
        #[cfg(feature = "rand_core")]
        impl rand_core::TryRng for $type {
            type Error = rand_core::Infallible;

            fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
                Ok($bits32(self))
            }

            fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
                rand_core::utils::next_u64_via_u32(self)
            }

            fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Self::Error> {
                rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u32())
            }
        }
    };
}
pub(crate) use rand_core_traits;
