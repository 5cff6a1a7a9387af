//! The spectral test: how evenly a linear generator can fill the unit cube.
//!
//! The overlapping t-tuples of such a generator lie on a lattice, and so on families of parallel
//! planes, one for each vector h of the dual lattice and 1/|h| apart. The length ν of the
//! shortest h therefore gives the widest empty slab.
//!
//! ```
//! use simrng::analysis::spectral::Lattice;
//!
//! let lattice = Lattice::of(&"randu".parse()?)?;
//! let triples = lattice.figures(3..=3)?.next().unwrap();
//! assert_eq!(triples.nu_squared.value, 118u32.into());
//! assert_eq!(triples.nu_squared.vector, [9.into(), (-6).into(), 1.into()]);
//! assert_eq!(triples.planes.value, 15u32.into());
//! # Ok::<(), simrng::Error>(())
//! ```

mod merit;
mod sequence;

use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};

pub use self::merit::Bound;
pub(super) use self::merit::best_nu_squared;
use self::sequence::Sequence;
use crate::Error;
use crate::error::refuse;
use crate::generators::{Generator, Structure};
use crate::math::lattice::{self, Basis, Congruences, Minimiser, Solutions, dot, to_f64};

/// The most dimensions that the test reaches.
pub const MAX_DIMENSION: usize = lattice::MAX_DIMENSION;

/// The work allowed for finding a shortest vector. In 32 dimensions, about a hundredth of it is used.
pub(super) const SHORTEST_STEPS: u64 = 100_000_000;

/// The work allowed for the fewest planes, which is enough up to about 16 dimensions. Each
/// further dimension would need three times as much.
const PLANES_STEPS: u64 = 1_000_000;

/// The lattice on which a generator's tuples lie.
#[derive(Clone, Debug)]
pub struct Lattice {
    sequence: Sequence,
    modulus: BigInt,
    /// Spanning vectors in [`MAX_DIMENSION`] dimensions, in units of 1/`modulus`.
    spanning: Vec<Vec<BigInt>>,
    /// How many successive tuples it takes to meet each shifted copy of the lattice.
    copies: usize,
    notes: Vec<String>,
}

/// The figures of a [`Lattice`] in one dimension.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// t, the length of the tuples.
    pub dimension: usize,
    /// ν², and a shortest vector of the dual lattice.
    pub nu_squared: Minimum,
    /// 1/ν, the widest gap between neighbouring planes.
    pub gap: f64,
    /// ν as a share of `bound`, from 0 to 1. Higher is better.
    pub merit: f64,
    /// What `merit` is measured against.
    pub bound: Bound,
    /// The size of the smallest family of parallel planes that covers the points in the unit
    /// cube, and the dual vector normal to it.
    pub planes: Minimum,
    /// (t! N)^(1/t) for a lattice of N points: no such lattice needs more planes than this.
    pub marsaglia_bound: f64,
    /// The least squared distance between two points, and the step from one to the other, with
    /// lengths in units of 1/[`Lattice::modulus`]. The cube's opposite faces count as joined.
    pub distance_squared: Minimum,
    /// The least distance between two points of the unit cube.
    pub distance: f64,
}

/// The least value of something over a lattice's non-zero vectors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Minimum {
    /// The value, exactly.
    pub value: BigUint,
    /// A vector that has it. The first non-zero entry is positive.
    pub vector: Vec<BigInt>,
    /// False if the proof reached its limit on work. The true minimum is then at most `value`.
    pub proved: bool,
}

impl Minimum {
    fn new(found: lattice::Minimum) -> Self {
        Self {
            value: found.value.into_parts().1,
            vector: found.vector,
            proved: found.proved,
        }
    }
}

impl Lattice {
    /// The lattice of an LCG, an MRG, an MCG or a combination of them, from its present state.
    ///
    /// # Errors
    ///
    /// If the generator has no such lattice, or its modulus would pass 2²⁵⁶.
    pub fn of(generator: &Generator) -> Result<Self, Error> {
        Self::side_by_side(std::slice::from_ref(generator))
    }

    /// The lattice of the tuples that take one number from each of `streams` in turn, as a model
    /// does that uses them side by side. Longer tuples go round the streams again.
    ///
    /// ```
    /// use simrng::analysis::spectral::Lattice;
    ///
    /// let streams = [1, 24, 47].map(|k| format!("lcgrand(stream={k})").parse().unwrap());
    /// let triples = Lattice::side_by_side(&streams)?.figures(3..=3)?.next().unwrap();
    /// assert_eq!(triples.planes.value, 150u32.into());
    /// # Ok::<(), simrng::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::of`]. Also unless there are from 1 to [`MAX_DIMENSION`] streams, and they are
    /// one generator in different states.
    pub fn side_by_side(streams: &[Generator]) -> Result<Self, Error> {
        if !(1..=MAX_DIMENSION).contains(&streams.len()) {
            refuse!(
                "the spectral test takes from 1 to {MAX_DIMENSION} streams, not {}",
                streams.len()
            );
        }
        let structures: Vec<_> = streams.iter().map(Generator::structure).collect();
        let is_alike = |other: &Generator| {
            let moved = streams[0].in_state(&other.state());
            moved.is_ok_and(|moved| moved.structure() == other.structure())
        };
        let is_same_size = |other: &Generator| other.state().len() == streams[0].state().len();
        if !streams[1..]
            .iter()
            .all(|other| is_same_size(other) && is_alike(other))
        {
            refuse!("streams that are tested side by side must come from the same generator");
        }
        let sequence = Sequence::of(&structures)?;
        let mut notes = sequence.notes();

        // Steps between tuples leave out an increment, and the low bits that never change.
        let mut spanning = sequence.steps();
        let mut common = spanning
            .iter()
            .flatten()
            .fold(sequence.modulus.clone(), |g, x| g.gcd(x));
        if common == sequence.modulus {
            refuse!("this generator's tuples are all the same point, so they form no lattice");
        }
        spanning.iter_mut().flatten().for_each(|x| *x /= &common);

        let halved =
            matches!(structures[0], Structure::Lcg { m, a, c, .. } if lies_on_two_copies(m, a, c));
        let copies = if halved && &common * 2 < sequence.modulus {
            2
        } else {
            1
        };
        common *= copies;
        let modulus = &sequence.modulus / &common;
        if modulus != sequence.modulus {
            notes.push(format!(
                "The lattice has modulus m/{common}, as the generator reaches only some residues."
            ));
        }
        if copies == 2 {
            notes.push(
                "With a = 3 mod 4 the points lie on two shifted copies of this lattice. The count of \
                 planes covers both copies. The other figures describe one copy, as is customary."
                    .into(),
            );
        }
        Ok(Self {
            sequence,
            modulus,
            spanning,
            copies,
            notes,
        })
    }

    /// The lattice's own modulus: m/4 for a good multiplicative LCG whose m is a power of two,
    /// and the least common multiple of the moduli for a combination.
    pub fn modulus(&self) -> &BigUint {
        self.modulus.magnitude()
    }

    /// How many numbers the generator's state holds. A generator of order k can give every
    /// k-tuple, so its faults show only in more than k dimensions.
    pub fn order(&self) -> usize {
        self.sequence.order
    }

    /// Sentences on how the lattice relates to the generator's output, where that is not obvious.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The figures for each of `dimensions` in turn, worked out as they are asked for.
    ///
    /// # Errors
    ///
    /// Unless `dimensions` is a non-empty range within 2 to [`MAX_DIMENSION`].
    pub fn figures(
        &self,
        dimensions: RangeInclusive<usize>,
    ) -> Result<impl Iterator<Item = Figures> + '_, Error> {
        check_dimensions(&dimensions)?;
        let Congruences { modulus, rows } =
            Congruences::satisfied_by(&self.spanning, self.modulus.clone(), *dimensions.end());
        let mut growth = Growth {
            is_grid: true,
            ..Growth::default()
        };
        Ok(rows.into_iter().filter_map(move |row| {
            growth.push(row, &modulus);
            dimensions
                .contains(&growth.dimension)
                .then(|| self.measure(&mut growth))
        }))
    }

    fn measure(&self, growth: &mut Growth) -> Figures {
        let Growth {
            dimension,
            ln_points,
            ..
        } = *growth;
        let dual = Minimiser::new(&growth.dual);
        let shortest = dual.shortest(SHORTEST_STEPS);
        let nearest = Minimiser::new(&growth.primal.0).shortest(SHORTEST_STEPS);

        growth.hints.push(shortest.vector.clone());
        let planes = dual.least_taxicab(&|h| self.count_planes(h), &growth.hints, PLANES_STEPS);
        growth.hints = vec![planes.vector.clone()];

        let nu_squared = to_f64(&shortest.value);
        let (bound, best) = if growth.is_grid {
            (Bound::Grid, nu_squared)
        } else {
            best_nu_squared(dimension, ln_points)
        };
        Figures {
            dimension,
            gap: 1.0 / nu_squared.sqrt(),
            merit: (nu_squared / best).sqrt(),
            bound,
            marsaglia_bound: merit::marsaglia_bound(dimension, ln_points),
            distance: to_f64(&nearest.value).sqrt() / to_f64(&self.modulus),
            nu_squared: Minimum::new(shortest),
            planes: Minimum::new(planes),
            distance_squared: Minimum::new(nearest),
        }
    }

    /// How many of the planes that are normal to the dual vector `h` can hold a point.
    ///
    /// Across the cube, h · u covers an open interval as long as the sum of h's absolute entries,
    /// with whole numbers at its ends. Planes at whole values number one less than that sum
    /// (Dieter); planes that an increment has shifted number the sum itself.
    fn count_planes(&self, h: &[BigInt]) -> BigInt {
        let Sequence {
            modulus,
            terms,
            order,
            stride,
            ..
        } = &self.sequence;
        let width: BigInt = h.iter().map(Signed::abs).sum();
        let shifts = (0..self.copies).map(|i| dot(h, &terms[i * stride..]).mod_floor(modulus));
        let mut shifts: Vec<_> = shifts.collect();
        shifts.dedup();
        // If h has one sign, the plane h · u = 0 only touches the cube. It still counts if that is
        // along a face where points can be, or if a generator that decays has a point there.
        let has_one_sign =
            !(h.iter().any(Signed::is_positive) && h.iter().any(Signed::is_negative));
        let touches = has_one_sign
            && (*order > 1 && h.iter().any(Zero::is_zero)
                || terms
                    .windows(h.len())
                    .step_by(*stride)
                    .any(|tuple| dot(h, tuple).is_zero()));
        let spared = !touches && shifts.iter().any(Zero::is_zero);
        width * shifts.len() - u8::from(spared)
    }
}

/// The lattice and its dual in the dimensions reached so far.
#[derive(Default)]
struct Growth {
    dimension: usize,
    dual: Basis,
    primal: Solutions,
    /// The logarithm of the number of points in the unit cube.
    ln_points: f64,
    is_grid: bool,
    /// Dual vectors that give few planes.
    hints: Vec<Vec<BigInt>>,
}

impl Growth {
    fn push(&mut self, row: Vec<BigInt>, modulus: &BigInt) {
        let values = &row[self.dimension];
        self.ln_points += to_f64(values).ln();
        self.is_grid &= values == modulus;
        self.dimension += 1;
        self.hints
            .iter_mut()
            .for_each(|hint| hint.push(BigInt::ZERO));
        self.primal.push(&row, modulus);
        self.dual.push(row.into());
    }
}

/// Whether an LCG's values alternate between two classes. Its lattice is then, by custom, given
/// half the modulus.
fn lies_on_two_copies(m: u128, a: u64, c: u64) -> bool {
    m.is_power_of_two() && c == 0 && a % 4 == 3
}

pub(super) fn check_dimensions(dimensions: &RangeInclusive<usize>) -> Result<(), Error> {
    let (first, last) = (*dimensions.start(), *dimensions.end());
    if dimensions.is_empty() {
        refuse!("the dimensions {first}..{last} are an empty range: put the smaller first");
    }
    if first < 2 || last > MAX_DIMENSION {
        refuse!("the dimensions must lie within 2..{MAX_DIMENSION}, and {first}..{last} does not");
    }
    Ok(())
}
