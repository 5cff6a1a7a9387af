//! What every family provides, so that [`Generator`](super::Generator) can hold any of them.

pub(crate) mod cache_lines;
pub(crate) mod checks;
pub(crate) mod public_api;
pub(crate) mod raw_range;
pub(crate) mod scale;
pub(crate) mod spacing;
pub(crate) mod structure;

use std::any::Any;
use std::fmt::Debug;

use num_bigint::BigInt;

use self::cache_lines::CacheAligned;
use self::raw_range::RawRange;
use self::spacing::{Period, Spacing};
use self::structure::Structure;
use crate::Error;

/// A recurrence and its state, with no notion of streams or antithetic draws.
pub(crate) trait Engine: CloneEngine + Any + Debug + Send + Sync {
    /// Takes one step, and returns the integer Z and the uniform U.
    ///
    /// Mark it `#[inline(always)]`, so that `raw` and `uniform` each get a copy with only their half.
    fn draw(&mut self) -> (u64, f64);

    #[inline]
    fn raw(&mut self) -> u64 {
        self.draw().0
    }

    /// It is `extern "C"` so that it cannot unwind, which lets `simrng_uniform` end in a jump to it.
    #[inline]
    extern "C" fn uniform(&mut self) -> f64 {
        self.draw().1
    }

    fn fill(&mut self, out: &mut [f64]) {
        out.fill_with(|| self.uniform());
    }

    fn modulus(&self) -> u128;

    /// The values of Z that are equally likely.
    fn raw_range(&self) -> RawRange {
        RawRange::below(self.modulus())
    }

    fn bits32(&mut self) -> u32 {
        self.raw_range().bits32(|| self.raw())
    }

    /// An unbiased integer from 0 to `largest`.
    fn up_to(&mut self, largest: u64) -> u64 {
        self.raw_range().up_to(largest, || self.raw())
    }

    /// Moves by `distance` draws, or fails and changes nothing.
    fn jump(&mut self, _distance: &BigInt) -> Result<(), Error> {
        Err(not_linear())
    }

    /// What a quick proof shows of the period, in draws. An error if the engine cannot jump.
    fn period(&self) -> Result<Period, Error> {
        Err(not_linear())
    }

    /// The spacing of streams, where a convention fixes it.
    fn spacing(&self) -> Option<Spacing> {
        None
    }

    /// The state as words. Their number never changes, and they depend only on the place in the
    /// sequence, not on how the engine got there.
    fn state(&self) -> Vec<u64>;

    /// Takes as many words as [`Self::state`] gives. A failure may leave the engine half set.
    fn set_state(&mut self, words: &[u64]) -> Result<(), Error>;

    /// What the proofs of period and the spectral test may use.
    fn structure(&self) -> Structure {
        Structure::Unknown
    }

    /// The engines inside a combination.
    fn components(&self) -> &[BoxedEngine] {
        &[]
    }

    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    fn cost(&self) -> Cost {
        Cost::SMALL
    }

    /// Whether [`CloneEngine::clone_into_same`] neither takes memory from the heap nor gives any back.
    fn clones_in_place(&self) -> bool {
        !std::mem::needs_drop::<Self>()
    }
}

/// An engine whose type is not known.
pub(crate) type BoxedEngine = Box<CacheAligned<dyn Engine>>;

pub(crate) fn boxed(engine: impl Engine) -> BoxedEngine {
    Box::new(CacheAligned(engine))
}

/// Copies an engine whose type is not known.
pub(crate) trait CloneEngine {
    fn to_boxed(&self) -> BoxedEngine;

    /// Overwrites `other`, which is an engine of the same type.
    fn clone_into_same(&self, other: &mut dyn Any);
}

impl<T: Engine + Clone> CloneEngine for T {
    fn to_boxed(&self) -> BoxedEngine {
        boxed(self.clone())
    }

    fn clone_into_same(&self, other: &mut dyn Any) {
        let other: &mut T = other.downcast_mut().expect("the types are the same");
        other.clone_from(self);
    }
}

impl Clone for BoxedEngine {
    fn clone(&self) -> Self {
        self.to_boxed()
    }
}

/// Marks a branch as the rarer one, so that the compiler makes the other one fall through.
/// Taking a branch costs a tenth of the time of the quickest draws.
#[cold]
#[inline]
pub(crate) fn unlikely() {}

/// Rough counts of word multiplications, for [`Work`](super::spec::limits::Work).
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

    pub(crate) fn total<'a>(engines: impl IntoIterator<Item = &'a BoxedEngine>) -> Self {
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
