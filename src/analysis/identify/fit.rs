//! Putting a guess to the test, by running it.

use std::sync::LazyLock;

use super::sample::Sample;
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
    /// How many of the numbers, from the first.
    pub agreed: usize,
    pub is_whole: bool,
    pub is_convincing: bool,
    /// It yields every number, convincingly, but for a slightly different scaling.
    pub is_rescaled: bool,
    generator: Generator,
}

/// What a match is worth.
#[derive(Clone, Copy)]
pub(super) struct Evidence {
    pub bits_a_number: f64,
    /// The bits that the search was free to choose.
    pub free_bits: f64,
}

impl Fit {
    /// `None` if the spec is refused, as for a seed of zero, or gets next to nothing right.
    pub(super) fn new(
        spec: String,
        sample: &Sample,
        starts_with_seed: bool,
        evidence: Evidence,
    ) -> Option<Self> {
        let generator: Generator = spec.parse().ok()?;
        let start = usize::from(starts_with_seed);
        let (agreed, printing) = sample.agreement(&generator, start);
        let agreed = start + agreed;
        let is_whole = agreed == sample.len();
        let convinces = |count: usize| {
            count as f64 * evidence.bits_a_number >= evidence.free_bits + CONVINCING_BITS
        };
        let is_convincing = convinces(agreed);
        let is_rescaled = !is_whole && convinces(sample.len()) && sample.is_near(&generator);
        (is_whole || is_convincing || is_rescaled).then_some(())?;
        let (lcg, lcgrand) = match generator.structure() {
            Structure::Lcg { m, a, c, state } => {
                let is_lcgrand = (m, a, c) == (P.into(), lcgrand::MULTIPLIER.into(), 0);
                (
                    Some(LcgParameters { m, a, c }),
                    is_lcgrand.then(|| place(state as u32)).flatten(),
                )
            }
            _ => (None, None),
        };
        let found = Match {
            spec,
            starts_with_seed,
            lcg,
            lcgrand,
            printing,
        };
        Some(Self {
            found,
            agreed,
            is_whole,
            is_convincing,
            is_rescaled,
            generator,
        })
    }

    /// Orders fits from the likeliest. Ties keep the order of the catalogue, or of the moduli.
    pub(super) fn rank(&self) -> (bool, Option<Printing>, bool) {
        let reseeded_lcgrand =
            self.found.spec.starts_with("lcgrand") && self.found.lcgrand.is_none();
        (!self.is_convincing, self.found.printing, reseeded_lcgrand)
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
