//! The exact period of a generator, with the theorem that proves it or the condition that fails.
//!
//! ```
//! use simrng::analysis::period::{self, Length};
//!
//! let period = period::find(&"lcg(m=10, a=7, c=3, seed=3)".parse()?);
//! assert_eq!(period.length(), Length::Exact(4u8.into()));
//! assert_eq!(period.is_full(), Some(false));
//!
//! let failed = period.conditions.iter().find(|condition| !condition.holds).unwrap();
//! assert_eq!(failed.statement, "5, a prime factor of m, divides a - 1");
//! # Ok::<(), simrng::Error>(())
//! ```

mod compound;
mod linear;
mod moments;
mod nonlinear;
mod outputs;
mod quadratic;
mod search;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

pub use moments::{Fraction, Moments};

use crate::Error;
use crate::generators::{Generator, Structure};
use crate::math::modular::Modulus;
use crate::math::order::Cycle;
use crate::math::primes::Factors;
use quadratic::Quadratic;

/// How many steps [`find`] spends on looking for a cycle where no theorem gives it.
pub const DEFAULT_MAX_STEPS: u64 = 1 << 28;

/// A cycle of up to this many numbers is short enough to generate in full.
const DRAWABLE: u64 = 1 << 20;

/// What is known of the cycle that a generator's present state leads to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Period {
    /// The steps before the state is on its cycle, if known. It is 0 if the state will come again.
    pub tail: Option<u64>,
    /// The draws in a step: k for a matrix generator, whose steps are vectors, and otherwise 1.
    pub draws_per_step: u64,
    /// The longest period that a generator of this kind and size can have, if there is a formula.
    pub longest: Option<BigUint>,
    /// How the answer was proved, or why it could not be.
    pub reason: String,
    /// The conditions for the longest period.
    pub conditions: Vec<Condition>,
    /// The periods of the states of the generators that this one is made of.
    pub components: Vec<Period>,
    /// Averages over the cycle, if it is short or they have a closed form.
    pub moments: Option<Moments>,
    factors: Option<Factors>,
}

/// The number of steps in a cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// Proved.
    Exact(BigUint),
    /// Proved only to lie between two numbers.
    Bounded {
        /// The period is a multiple of this.
        multiple_of: BigUint,
        /// The period divides this.
        divides: BigUint,
    },
    /// Nothing could be proved.
    Unknown,
}

/// One hypothesis of a theorem on periods.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// What the theorem asks for.
    pub statement: String,
    /// Whether this generator meets it.
    pub holds: bool,
}

/// Finds the period from the generator's present state. The work is limited, and if that is not
/// enough for a proof, [`Period::length`] says so.
pub fn find(generator: &Generator) -> Period {
    find_within(generator, DEFAULT_MAX_STEPS)
}

/// As [`find`], spending at most `max_steps` on each search for a cycle that no theorem gives.
pub fn find_within(generator: &Generator, max_steps: u64) -> Period {
    let mut period = of_state(generator, max_steps);
    outputs::examine(generator, &mut period);
    period
}

/// The period of the generator that `refusal` refused to build, if it was refused because it would
/// return one number for ever.
///
/// ```
/// use simrng::analysis::period::{self, Length};
/// use simrng::generators::Generator;
///
/// let refusal = "lcg(m=2^17-1, a=9806, c=1, seed=37911)".parse::<Generator>().unwrap_err();
/// assert_eq!(period::of_refused(&refusal).unwrap().length(), Length::Exact(1u8.into()));
/// ```
pub fn of_refused(refusal: &Error) -> Option<Period> {
    let tail = refusal.stuck_after?.into();
    let reason = match tail {
        0 => "The seed is a fixed point: one step of the generator leads back to it.",
        _ => "The first step leads to a fixed point, which the generator never leaves.",
    };
    let advice = "Only its period can be asked for. To use the generator, choose another seed or other parameters.";
    let cycle = Cycle {
        tail,
        period: Factors::default(),
    };
    Some(Period::new(Some(cycle), format!("{reason} {advice}")))
}

/// The period of the state. The numbers have the same period, or one that divides it.
fn of_state(generator: &Generator, max_steps: u64) -> Period {
    let components = generator.components();
    match generator.structure() {
        Structure::Combined { .. } if !components.is_empty() => {
            compound::combine(generator, &components, max_steps)
        }
        Structure::Shuffle => compound::shuffle(generator, &components, max_steps),
        Structure::Choose => compound::choose(generator, &components, max_steps),
        Structure::Quadratic {
            m,
            a2,
            a1,
            c,
            state,
        } => nonlinear::quadratic(
            Quadratic {
                m: Modulus::new(m),
                a2,
                a1,
                c,
            },
            state,
            max_steps,
        ),
        Structure::Bbs { p, q, x } => {
            nonlinear::blum_blum_shub(p, q, &x, generator.modulus().ilog2())
        }
        Structure::Unknown => nonlinear::by_running(generator, max_steps),
        Structure::Tausworthe { state, bits, .. } => {
            linear::tausworthe(generator, state.len(), bits)
        }
        Structure::Mt19937 => linear::mersenne_twister(generator),
        structure => linear::congruential(structure),
    }
}

impl Period {
    /// The number of steps after which the generator repeats.
    pub fn length(&self) -> Length {
        match &self.factors {
            Some(factors) if factors.is_complete() => Length::Exact(factors.value()),
            Some(factors) => Length::Bounded {
                multiple_of: factors.factored_part(),
                divides: factors.value(),
            },
            None => Length::Unknown,
        }
    }

    /// Whether the period is [`Self::longest`], if that can be told.
    pub fn is_full(&self) -> Option<bool> {
        let (factors, longest) = (self.factors.as_ref()?, self.longest.as_ref()?);
        let possible = factors.value().is_multiple_of(longest);
        (factors.is_complete() || !possible).then_some(possible)
    }

    fn new(cycle: Option<Cycle>, reason: impl Into<String>) -> Self {
        let (tail, factors) = cycle.map(|cycle| (cycle.tail, cycle.period)).unzip();
        let mut reason = reason.into();
        for n in factors.iter().flat_map(|factors| factors.unfactored.keys()) {
            let digits = n.to_string().len();
            reason += &format!(
                " A number of {digits} digits could not be factored, so the period is not proved."
            );
        }
        Self {
            tail,
            draws_per_step: 1,
            longest: None,
            reason,
            conditions: Vec::new(),
            components: Vec::new(),
            moments: None,
            factors,
        }
    }

    /// The period in draws, where [`Self::length`] is in steps.
    fn draws(&self) -> Option<Factors> {
        Some(
            self.factors
                .clone()?
                .times(Factors::of(self.draws_per_step)),
        )
    }

    /// The period in draws, if it is proved and short enough to draw.
    fn drawable(&self) -> Option<u64> {
        let draws = self.draws().filter(Factors::is_complete)?.value().to_u64();
        draws.filter(|&draws| draws <= DRAWABLE)
    }

    /// A copy of the generator that has left its tail behind.
    fn on_cycle(&self, generator: &Generator) -> Option<Generator> {
        let mut generator = generator.clone();
        for _ in 0..self.tail? * self.draws_per_step {
            generator.raw();
        }
        Some(generator)
    }
}

impl Condition {
    fn new(statement: impl Into<String>, holds: bool) -> Self {
        let statement = statement.into();
        Self { statement, holds }
    }

    fn coprime(name: &str, value: u64, m: Modulus) -> Self {
        Self::new(
            format!("{name} and m are coprime"),
            m.inverse(value).is_some(),
        )
    }
}
