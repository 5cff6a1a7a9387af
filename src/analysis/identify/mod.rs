//! Which generator made these numbers, as a spec that reproduces them.
//!
//! Every spec that is reported has been run and compared with all of the numbers.
//!
//! ```
//! use simrng::analysis::identify::{self, Verdict};
//!
//! let found = identify::from_integers(&[6, 1, 8, 11, 10, 5, 12, 15, 14, 9]);
//! assert_eq!(found.verdict, Verdict::Identified);
//! assert_eq!(found.matches[0].spec, "lcg(m=16, a=5, c=3, seed=7)");
//!
//! let found = identify::from_uniforms(&[0.400528, 0.613585, 0.433597])?;
//! let place = found.matches[0].lcgrand.unwrap();
//! assert_eq!((place.stream, place.position), (1, 0));
//! # Ok::<(), simrng::Error>(())
//! ```

mod fit;
mod parameters;
mod sample;
mod seeds;
#[cfg(test)]
mod tests;

use super::empirical::check_uniforms;
use crate::Error;
use fit::Fit;
use sample::{Precision, Sample};

/// The search uses the first this many numbers, which is far more than decide it. The numbers that
/// follow are only compared with what it found, this many at a time.
const BLOCK: usize = 1 << 14;

/// The most matches that are listed.
const MAX_MATCHES: usize = 8;

/// What the numbers show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Identification {
    /// Whether they settle the question.
    pub verdict: Verdict,
    /// Why, in a sentence or two.
    pub reason: String,
    /// Up to eight generators that reproduce them, the likeliest first.
    pub matches: Vec<Match>,
}

/// Whether the numbers settle which generator made them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// One sequence fits, and chance does not explain that. If there are several matches, they all
    /// name that sequence, and differ at most in how they scale a uniform.
    Identified,
    /// The numbers are too few, too coarse or too regular to tell.
    Undecided,
    /// None of the generators that can be recognised made them.
    NotFound,
}

/// A generator that reproduces the numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Match {
    /// Its spec.
    pub spec: String,
    /// Whether the first number is the seed itself. That happens when no state leads to it. The
    /// spec then yields the numbers from the second on.
    pub starts_with_seed: bool,
    /// Its parameters, if it is an LCG.
    pub lcg: Option<LcgParameters>,
    /// Where the numbers start, if it is `lcgrand`'s recurrence within one of its streams.
    pub lcgrand: Option<Place>,
    /// How uniforms must have been printed. `None` for integers.
    pub printing: Option<Printing>,
}

/// The parameters of Z ← (aZ + c) mod m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LcgParameters {
    /// The modulus.
    pub m: u128,
    /// The multiplier.
    pub a: u64,
    /// The increment.
    pub c: u64,
}

/// A place in `lcgrand`'s default streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The stream, from 0 to 100.
    pub stream: u32,
    /// How many of its numbers came before the first of these. Below 100,000, since a stream that
    /// is drawn further runs into the next.
    pub position: u32,
}

/// The plainest way of printing that turns a generator's uniforms into the numbers given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Printing {
    /// Each was first rounded to a 32-bit float.
    pub single_precision: bool,
    /// The last digit was cut off, not rounded.
    pub truncated: bool,
}

/// Identifies successive integers: those of any LCG, or of a linear generator in the catalogue.
pub fn from_integers(integers: &[u64]) -> Identification {
    from_integer_iter(integers.iter().copied())
}

/// As [`from_integers`], in memory that does not grow with the count of numbers.
pub fn from_integer_iter(mut integers: impl Iterator<Item = u64>) -> Identification {
    let mut next_block = || Vec::from_iter(integers.by_ref().take(BLOCK));
    let mut block = next_block();
    let opening = Sample::Integers(&block);
    let mut findings =
        seeds::search(&opening).or_else(|| parameters::from_integers(&opening, &block));
    let mut count = block.len();
    while block.len() == BLOCK {
        block = next_block();
        findings.follow(&Sample::Integers(&block));
        count += block.len();
    }
    let ruled_out =
        "No LCG with m up to 2^64 yields these numbers, nor does any preset that was tried.";
    findings.conclude(count, ruled_out)
}

/// Identifies successive uniforms. They may be rounded or truncated to any number of digits, and
/// the number of digits is worked out from the values.
///
/// Fails if a value lies outside [0, 1].
pub fn from_uniforms(uniforms: &[f64]) -> Result<Identification, Error> {
    from_uniform_iter(uniforms.iter().copied())
}

/// As [`from_uniforms`], in memory that does not grow with the count of numbers.
pub fn from_uniform_iter(mut uniforms: impl Iterator<Item = f64>) -> Result<Identification, Error> {
    let mut count = 0;
    let mut next_block = || {
        let block = Vec::from_iter(uniforms.by_ref().take(BLOCK));
        check_uniforms(&block, count as u64)?;
        count += block.len();
        Ok::<_, Error>(block)
    };
    let mut block = next_block()?;
    let precision = Precision::of(&block);
    let printed = precision.printed(&block);
    let opening = Sample::Uniforms(&printed);
    let mut findings =
        seeds::search(&opening).or_else(|| parameters::from_uniforms(&opening, &printed));
    while block.len() == BLOCK {
        block = next_block()?;
        findings.follow(&Sample::Uniforms(&precision.printed(&block)));
    }
    let ruled_out = "No preset that was tried yields these numbers, and no LCG with a small or usual \
                     modulus was found. An LCG can be found only if the digits are enough to show its integers.";
    Ok(findings.conclude(count, ruled_out))
}

/// What a search turned up.
#[derive(Default)]
struct Findings {
    /// Generators that yield all the numbers, or the first few.
    fits: Vec<Fit>,
    /// Why the search may have missed an LCG.
    doubts: Vec<&'static str>,
    /// The presets that were not tried, because the numbers leave too many possible seeds.
    untried: Vec<&'static str>,
}

impl Findings {
    /// Adds the findings of a wider search, unless these are already convincing.
    fn or_else(mut self, wider: impl FnOnce() -> Self) -> Self {
        if !self
            .fits
            .iter()
            .any(|fit| fit.is_whole() && fit.is_convincing())
        {
            let wider = wider();
            self.fits.extend(wider.fits);
            self.doubts.extend(wider.doubts);
        }
        self
    }

    fn follow(&mut self, block: &Sample) {
        self.fits.iter_mut().for_each(|fit| fit.follow(block));
    }

    fn conclude(self, count: usize, ruled_out: &str) -> Identification {
        let (mut whole, partial): (Vec<_>, Vec<_>) =
            self.fits.into_iter().partition(|fit| fit.is_whole());
        whole.sort_by_key(Fit::rank);
        let partial = partial
            .into_iter()
            .filter(|fit| fit.is_convincing() || fit.is_rescaled());
        let partial =
            partial.min_by_key(|fit| (!fit.is_rescaled(), count - fit.agreed(), fit.rank()));
        let (verdict, reason) = match (&whole[..], partial, self.doubts.first()) {
            ([], Some(fit), _) if fit.is_rescaled() => (
                Verdict::NotFound,
                format!(
                    "The numbers follow {}, but differ from its uniforms by up to about 1e-7. The program has that recurrence and scales it in its own way, as an edited lcgrand does.",
                    fit.found.spec
                ),
            ),
            ([], Some(fit), _) => (
                Verdict::NotFound,
                format!(
                    "The first {} numbers are those of {}, but number {} is not. Look there for a typing mistake, a number that was left out, or a new seed.",
                    fit.agreed(),
                    fit.found.spec,
                    fit.agreed() + 1
                ),
            ),
            (_, _, Some(&doubt)) => (Verdict::Undecided, doubt.into()),
            ([], ..) if self.untried.is_empty() => (Verdict::NotFound, ruled_out.into()),
            ([], ..) => (
                Verdict::Undecided,
                format!(
                    "{ruled_out} It would take more numbers or more digits to try {}.",
                    self.untried.join(", ")
                ),
            ),
            ([best, others @ ..], ..)
                if !others.iter().all(|other| other.continues_as(best, count)) =>
            {
                (
                    Verdict::Undecided,
                    "Several generators yield these numbers. More numbers may tell them apart."
                        .into(),
                )
            }
            ([best, ..], ..) if !best.is_convincing() => (
                Verdict::Undecided,
                "These numbers are so few that they could match by chance. Give more of them."
                    .into(),
            ),
            _ => (
                Verdict::Identified,
                format!("The spec reproduces all {} numbers.", count),
            ),
        };
        let matches = whole
            .into_iter()
            .take(MAX_MATCHES)
            .map(|fit| fit.found)
            .collect();
        Identification {
            verdict,
            reason,
            matches,
        }
    }
}
