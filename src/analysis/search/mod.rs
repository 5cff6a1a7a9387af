//! Searching for multipliers that have the full period and do well in the spectral test.
//!
//! ```
//! use simrng::analysis::search::{Family, Options, Search};
//!
//! let mut options = Options::default();
//! options.dimensions = 2..=3;
//! let outcome = Search::new(Family::lcg(101, 0)?, options)?.finish();
//! assert_eq!(outcome.full_period, 40); // The primitive roots of 101.
//! println!("{} has merit {:.3}", outcome.best[0].spec, outcome.best[0].merit);
//! # Ok::<(), simrng::Error>(())
//! ```

mod candidates;
mod family;

use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard};

use num_bigint::BigUint;

use self::candidates::Candidates;
pub use self::family::Family;
use super::spectral::{SHORTEST_STEPS, best_nu_squared, check_dimensions};
use crate::Error;
use crate::error::refuse;
use crate::math::lattice::{Basis, Minimiser, to_f64};

/// The most results that a search keeps.
pub const MAX_KEEP: usize = 10_000;

/// The candidates in a batch. They are enough that a thread rarely takes the lock, and few enough
/// that slow candidates are shared among the threads.
const BATCH: u64 = 64;

/// An estimate rules a candidate out only if it falls short by far more than its rounding error.
const ESTIMATE_MARGIN: f64 = 1.0 + 1e-6;

/// What to search and what to keep. Start from [`Options::default`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// A candidate is ranked by its worst merit in these dimensions: by default, 2 to 8.
    pub dimensions: RangeInclusive<usize>,
    /// Where each multiplier lies: by default, anywhere below the modulus.
    pub multipliers: RangeInclusive<u64>,
    /// The most candidates to try, by default a million. If there are more, a sample is tried.
    pub tries: u64,
    /// Chooses that sample: by default, 0.
    pub seed: u64,
    /// How many of the best to keep, up to [`MAX_KEEP`]: by default, 10.
    pub keep: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dimensions: 2..=8,
            multipliers: 1..=u64::MAX,
            tries: 1_000_000,
            seed: 0,
            keep: 10,
        }
    }
}

/// A generator with the full period.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// An LCG's a, an FMRG's b, or an FMCG's b₁, …, bₖ.
    pub multipliers: Vec<u64>,
    /// The spec that names it.
    pub spec: String,
    /// The least of `merits`.
    pub merit: f64,
    /// Its merit in each of [`Outcome::dimensions`].
    pub merits: Vec<f64>,
    /// False if a proof reached its limit on work. The true merits may then be lower than these.
    pub proved: bool,
}

/// What a search found. It does not depend on how the work was shared among threads.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The dimensions asked for, less those up to the order, where every merit is 1.
    pub dimensions: RangeInclusive<usize>,
    /// How many candidates there are.
    pub candidates: BigUint,
    /// How many different ones were tried.
    pub tried: u64,
    /// How many of those have the full period.
    pub full_period: u64,
    /// The best of those, by falling merit and then by rising multipliers.
    pub best: Vec<Found>,
}

/// A search in progress. Any number of threads may [`advance`](Self::advance) it at once.
#[derive(Debug)]
pub struct Search {
    family: Family,
    candidates: Candidates,
    dimensions: RangeInclusive<usize>,
    /// The ν² of merit 1 in each dimension.
    ideals: Vec<f64>,
    tries: u64,
    keep: usize,
    progress: Mutex<Progress>,
}

#[derive(Debug, Default)]
struct Progress {
    started: u64,
    full_period: u64,
    best: Vec<Found>,
}

impl Search {
    /// Sets a search up, without starting it.
    ///
    /// # Errors
    ///
    /// If an option is out of range, or leaves nothing to try or to rank by.
    pub fn new(family: Family, options: Options) -> Result<Self, Error> {
        let Options {
            dimensions,
            multipliers,
            tries,
            seed,
            keep,
        } = options;
        check_dimensions(&dimensions)?;
        let order = family.order();
        let dimensions = (order + 1).max(*dimensions.start())..=*dimensions.end();
        if dimensions.is_empty() {
            refuse!(
                "every full-period generator of order {order} is perfect up to {order} \
                 dimensions: rank them in {} or more",
                order + 1
            );
        }
        if !(1..=MAX_KEEP).contains(&keep) {
            refuse!("the number of results to keep must be from 1 to {MAX_KEEP}, not {keep}");
        }
        if tries == 0 {
            refuse!("the number of candidates to try must be at least 1");
        }
        let candidates = Candidates::new(&family, &multipliers, seed)?;
        let ln_points = order as f64 * (family.lattice_modulus() as f64).ln();
        Ok(Self {
            ideals: dimensions
                .clone()
                .map(|t| best_nu_squared(t, ln_points).1)
                .collect(),
            tries: candidates
                .count()
                .try_into()
                .map_or(tries, |all| tries.min(all)),
            progress: Mutex::default(),
            family,
            candidates,
            dimensions,
            keep,
        })
    }

    /// How many candidates the whole search tries.
    pub fn tries(&self) -> u64 {
        self.tries
    }

    /// Tries a few more candidates and returns how many, or `None` when none is left.
    pub fn advance(&self) -> Option<u64> {
        let (batch, to_beat) = {
            let mut progress = self.progress();
            let start = progress.started;
            progress.started += BATCH.min(self.tries - start);
            let last_kept = progress.best.get(self.keep - 1);
            (
                start..progress.started,
                last_kept.map_or(0.0, |found| found.merit),
            )
        };
        let size = batch.end - batch.start;
        let full: Vec<_> = batch
            .map(|index| self.candidates.get(index))
            .filter(|multipliers| self.family.has_full_period(multipliers))
            .collect();
        let contenders = full
            .iter()
            .filter(|multipliers| self.might_reach(multipliers, to_beat));
        let contenders: Vec<_> = contenders
            .map(|multipliers| self.score(multipliers))
            .collect();

        let mut progress = self.progress();
        progress.full_period += full.len() as u64;
        for found in contenders {
            let place = progress.best.partition_point(|kept| {
                (-kept.merit, &kept.multipliers) < (-found.merit, &found.multipliers)
            });
            progress.best.insert(place, found);
            progress.best.truncate(self.keep);
        }
        (size > 0).then_some(size)
    }

    /// Tries whatever is left, on this thread, and returns the result.
    pub fn finish(self) -> Outcome {
        while self.advance().is_some() {}
        let Progress {
            started,
            full_period,
            best,
        } = std::mem::take(&mut *self.progress());
        Outcome {
            dimensions: self.dimensions,
            candidates: self.candidates.count(),
            tried: started,
            full_period,
            best,
        }
    }

    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().expect("nothing panics under the lock")
    }

    /// Any short vector puts an upper limit on the merit. That rules out most candidates in two or
    /// three dimensions, without a search for the shortest vector.
    fn might_reach(&self, multipliers: &[u64], merit: f64) -> bool {
        self.all_duals(multipliers, |dual, ideal| {
            dual.short_length_squared() * ESTIMATE_MARGIN >= merit * merit * ideal
        })
    }

    fn score(&self, multipliers: &[u64]) -> Found {
        let (mut merits, mut proved) = (Vec::new(), true);
        self.all_duals(multipliers, |dual, ideal| {
            let shortest = Minimiser::new(dual).shortest(SHORTEST_STEPS);
            merits.push((to_f64(&shortest.value) / ideal).sqrt());
            proved &= shortest.proved;
            true
        });
        Found {
            multipliers: multipliers.to_vec(),
            spec: self.family.spec(multipliers),
            merit: merits.iter().copied().fold(f64::INFINITY, f64::min),
            merits,
            proved,
        }
    }

    /// Shows `accept` the dual lattice and the ideal ν² of each dimension, until it says no.
    fn all_duals(&self, multipliers: &[u64], mut accept: impl FnMut(&Basis, f64) -> bool) -> bool {
        let mut dual = Basis::default();
        (1..=*self.dimensions.end()).all(|t| {
            dual.push(self.family.dual_row(multipliers, t - 1));
            let ranked = t.checked_sub(*self.dimensions.start());
            ranked.is_none_or(|i| accept(&dual, self.ideals[i]))
        })
    }
}
