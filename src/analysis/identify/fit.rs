//! Checking a guess, by running the generator and comparing its numbers with those given.

use std::sync::LazyLock;

use super::sample::{Comparison, Sample};
use super::{LcgParameters, Match, Place, Printing};
use crate::generators::families::lcgrand::{self, LAST_STREAM, STREAM_SPACING};
use crate::generators::{Generator, Structure};
use crate::math::mersenne31::{Logarithm, ORDER, P};

/// A match convinces when the numbers hold this many more bits than were free to be chosen, so
/// that chance would give it less than once in a thousand.
const CONVINCING_BITS: f64 = 10.0;

/// A generator that yields some of the numbers.
pub(super) struct Fit {
    pub found: Match,
    evidence: Evidence,
    /// The generator at the first of the numbers.
    generator: Generator,
    comparison: Comparison,
}

/// What a match is worth.
#[derive(Clone, Copy)]
pub(super) struct Evidence {
    pub bits_a_number: f64,
    /// The bits that the search was free to choose.
    pub free_bits: f64,
}

impl Evidence {
    fn convinces(self, count: usize) -> bool {
        count as f64 * self.bits_a_number >= self.free_bits + CONVINCING_BITS
    }
}

impl Fit {
    /// `None` if the spec is refused, as for a seed of zero, or if too few of its numbers are right.
    pub(super) fn new(
        spec: String,
        sample: &Sample,
        starts_with_seed: bool,
        evidence: Evidence,
    ) -> Option<Self> {
        let generator: Generator = spec.parse().ok()?;
        let comparison = Comparison::new(generator.clone(), sample, starts_with_seed.into());
        let found = Match {
            spec,
            starts_with_seed,
            lcg: None,
            lcgrand: None,
            printing: comparison.agreement().1,
        };
        let mut fit = Self {
            found,
            evidence,
            generator,
            comparison,
        };
        (fit.is_whole() || fit.is_convincing() || fit.is_rescaled()).then_some(())?;
        if let Structure::Lcg { m, a, c, state } = fit.generator.structure() {
            let is_lcgrand = (m, a, c) == (P.into(), lcgrand::MULTIPLIER.into(), 0);
            fit.found.lcg = Some(LcgParameters { m, a, c });
            fit.found.lcgrand = is_lcgrand.then(|| place(state as u32)).flatten();
        }
        Some(fit)
    }

    /// Compares the generator with the numbers that come next.
    pub(super) fn follow(&mut self, block: &Sample) {
        self.comparison.follow(block);
        self.found.printing = self.comparison.agreement().1;
    }

    /// How many of the numbers it yields, counted from the first.
    pub(super) fn agreed(&self) -> usize {
        self.comparison.agreement().0
    }

    pub(super) fn is_whole(&self) -> bool {
        self.agreed() == self.comparison.seen
    }

    pub(super) fn is_convincing(&self) -> bool {
        self.evidence.convinces(self.agreed())
    }

    /// Whether it would yield every number, convincingly, if it were scaled slightly differently.
    pub(super) fn is_rescaled(&self) -> bool {
        !self.is_whole() && self.comparison.is_near && self.evidence.convinces(self.comparison.seen)
    }

    /// Orders fits from the likeliest. Ties keep the order of the catalogue, or of the moduli.
    pub(super) fn rank(&self) -> (bool, Option<Printing>, bool) {
        let reseeded_lcgrand =
            self.found.spec.starts_with("lcgrand") && self.found.lcgrand.is_none();
        (!self.is_convincing(), self.found.printing, reseeded_lcgrand)
    }

    /// Whether the two go on past the first `count` numbers with the same uniforms, but for scaling.
    pub(super) fn continues_as(&self, other: &Self, count: usize) -> bool {
        let (mut ours, mut theirs) = (self.generator.clone(), other.generator.clone());
        (0..count + 64).all(|_| (ours.uniform() - theirs.uniform()).abs() < 1e-6)
    }
}

/// Where the state z lies in `lcgrand`'s streams, by its discrete logarithm.
fn place(z: u32) -> Option<Place> {
    static LOGARITHM: LazyLock<Logarithm> = LazyLock::new(|| Logarithm::new(lcgrand::MULTIPLIER));
    let steps = LOGARITHM.of(z)?;
    (0..=LAST_STREAM).find_map(|stream| {
        let position = (steps + ORDER - LOGARITHM.of(lcgrand::default_seed(stream))?) % ORDER;
        let stream = stream as u32;
        (u64::from(position) < STREAM_SPACING).then_some(Place { stream, position })
    })
}
