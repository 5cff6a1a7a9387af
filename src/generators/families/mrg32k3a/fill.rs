//! Fills of MRG32k3a, in doubles, which hold every intermediate value exactly.
//!
//! Any later word is a linear combination of the state, with weights from a table. Short fills
//! compute every number that way. Long ones compute only the start of each lane, step all the lanes
//! by the recurrence, which costs half as much, and transpose the results into sequence order.
//!
//! A word w is held *centred*: as the residue nearest zero of w − h for y, and of w − h − 1 for x,
//! where h = (m₂ − 1)/2. A centred y is exactly y − h, so the difference of the centred words lies
//! within (−m₁, m₁), and one conditional addition makes it z − 1.

use crate::math::matrix3::Matrix3;
use crate::simd::Lanes;

/// Below this, single steps are done before the vectors have started.
pub(crate) const SHORTEST_FILL: usize = 12;

/// The doubles in the widest vector.
const WIDEST: usize = 8;

/// Two vectors are stepped side by side: one alone waits on its last step, and more spill.
const MOST_LANES: usize = 2 * WIDEST;

/// The steps that a lane takes in each size of block, longest first.
const STEPS: [usize; 4] = [256, 64, 32, 16];

/// The numbers computed from one state by weights alone.
const DIRECT: usize = 128;

/// Adding this to a number below 2⁵¹ rounds it to a whole one.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Whether the program has left the rounding mode alone. [`ROUNDER`] works in no other mode.
#[inline]
pub(crate) fn rounds_to_nearest() -> bool {
    let tiny = std::hint::black_box(f64::EPSILON / 8.0);
    1.0 + tiny == 1.0 - tiny
}

/// A word is split here, so that its products with the weights are exact.
const HALF_WORD: u32 = 16;

/// For each of `N` later words, the weights of the low and high halves of the three state words.
#[repr(align(64))]
struct Weights<const N: usize>([[f64; N]; 6]);

impl<const N: usize> Weights<N> {
    /// The weights of word `word` of the states that `first`, and then each `stride`, lead to.
    const fn new<const M: u64>(first: Matrix3<M>, stride: Matrix3<M>, word: usize) -> Self {
        let mut weights = [[0.0; N]; 6];
        let mut power = first;
        let mut n = 0;
        while n < N {
            let mut i = 0;
            while i < 3 {
                let weight = power.row(word)[i] as u64;
                weights[2 * i][n] = weight as f64;
                weights[2 * i + 1][n] = ((weight << HALF_WORD) % M) as f64;
                i += 1;
            }
            power = power.mul(&stride);
            n += 1;
        }
        Self(weights)
    }

    /// For each size of block, the weights of the three words with which each lane starts.
    const fn lane_starts<const M: u64>(step: Matrix3<M>) -> [[Self; 3]; STEPS.len()] {
        let mut starts = [const { [const { Self([[0.0; N]; 6]) }; 3] }; _];
        let mut i = 0;
        while i < 3 * STEPS.len() {
            let (size, word) = (i / 3, i % 3);
            starts[size][word] = Self::new(Matrix3::IDENTITY, step.pow(STEPS[size] as u128), word);
            i += 1;
        }
        starts
    }
}

/// One of the two recurrences.
struct Component {
    modulus: f64,
    reciprocal: f64,
    centre: f64,
    /// The coefficient of the oldest word, and the other one that is not zero.
    oldest: f64,
    newer: f64,
    /// What centring adds to a step.
    increment: f64,
    direct: Weights<{ DIRECT + WIDEST }>,
    starts: [[Weights<MOST_LANES>; 3]; STEPS.len()],
}

impl Component {
    const fn new<const M: u64>(a: [i64; 3], centre: i64) -> Self {
        let step = Matrix3::<M>::companion(a);
        Self {
            modulus: M as f64,
            reciprocal: 1.0 / M as f64,
            centre: centre as f64,
            oldest: a[0] as f64,
            newer: (a[1] + a[2]) as f64,
            increment: ((a[0] + a[1] + a[2] - 1) * centre % M as i64) as f64,
            direct: Weights::new(step, step, 2),
            starts: Weights::lane_starts(step),
        }
    }

    /// The residue of `p` nearest zero.
    ///
    /// The quotient is always the right one. p/m is at least 1/(2m) from a half, and p · reciprocal
    /// is nearer than that to p/m if |p| ε < ½, where ε is the reciprocal's relative error. For m₁,
    /// |p| < 1.06 · 2⁵² and ε < 0.34 · 2⁻⁵²; for m₂, |p| < 0.91 · 2⁵² and ε < 0.47 · 2⁻⁵².
    #[inline(always)]
    fn reduce<L: Lanes>(&self, lanes: L, p: L::Doubles) -> L::Doubles {
        let rounder = lanes.splat(ROUNDER);
        let quotient = lanes.sub(
            lanes.mul_add(p, lanes.splat(self.reciprocal), rounder),
            rounder,
        );
        lanes.mul_add(quotient, lanes.splat(-self.modulus), p)
    }

    #[inline(always)]
    fn step<L: Lanes>(&self, lanes: L, oldest: L::Doubles, newer: L::Doubles) -> L::Doubles {
        let p = lanes.mul_add(
            oldest,
            lanes.splat(self.oldest),
            lanes.splat(self.increment),
        );
        self.reduce(lanes, lanes.mul_add(newer, lanes.splat(self.newer), p))
    }

    /// A vector of later words, from weight `at` on.
    #[inline(always)]
    fn combine<L: Lanes, const N: usize>(
        &self,
        lanes: L,
        state: &Halves,
        weights: &Weights<N>,
        at: usize,
    ) -> L::Doubles {
        let mut sum = lanes.splat(-self.centre);
        for (&half, weights) in state.iter().zip(&weights.0) {
            sum = lanes.mul_add(lanes.splat(half), lanes.load(&weights[at..]), sum);
        }
        self.reduce(lanes, sum)
    }

    /// The first three words of a vector of lanes, from lane `at` on, in a block of size `size`.
    #[inline(always)]
    fn start<L: Lanes>(&self, lanes: L, state: &Halves, size: usize, at: usize) -> [L::Doubles; 3] {
        let [a, b, c] = &self.starts[size];
        [
            self.combine(lanes, state, a, at),
            self.combine(lanes, state, b, at),
            self.combine(lanes, state, c, at),
        ]
    }

    /// The word that a lane of `centred` stands for, counting back from the last.
    #[inline(always)]
    fn word<L: Lanes>(&self, lanes: L, centred: L::Doubles, from_end: usize) -> u32 {
        let mut values = [0.0; WIDEST];
        lanes.store(centred, &mut values);
        let word = (values[L::WIDTH - 1 - from_end] + (self.centre + ROUNDER)).to_bits() as i64
            - ROUNDER.to_bits() as i64;
        (word + (word >> 63 & self.modulus as i64)) as u32
    }
}

/// The low and high halves of a component's three words.
type Halves = [f64; 6];

#[inline(always)]
fn halves(words: &[u32]) -> Halves {
    std::array::from_fn(|i| f64::from((words[i / 2] >> (i as u32 % 2 * HALF_WORD)) as u16))
}

/// The state of a vector of lanes.
struct LaneStates<L: Lanes> {
    x: [L::Doubles; 3],
    y: [L::Doubles; 3],
}

/// All that a fill needs to know of the generator, worked out at compile time.
pub(crate) struct Tables {
    x: Component,
    y: Component,
}

impl Tables {
    /// Coefficients are oldest first. The last of `a1` and the middle one of `a2` are zero.
    pub(crate) const fn new<const M1: u64, const M2: u64>(a1: [i64; 3], a2: [i64; 3]) -> Self {
        let centre = (M2 as i64 - 1) / 2;
        Self {
            x: Component::new::<M1>(a1, centre + 1),
            y: Component::new::<M2>(a2, centre),
        }
    }

    /// Writes at least [`SHORTEST_FILL`] values of z times `scale`, and returns the state after them.
    #[inline(always)]
    pub(crate) fn fill<L: Lanes>(
        &self,
        lanes: L,
        mut state: [u32; 6],
        scale: f64,
        out: &mut [f64],
    ) -> [u32; 6] {
        let mut rest = out;
        while !rest.is_empty() {
            // A block leaves nothing, or enough for a vector.
            let fits = |length| rest.len() == length || rest.len() >= length + WIDEST;
            let block;
            if let Some(size) = STEPS.iter().position(|steps| fits(2 * L::WIDTH * steps)) {
                (block, rest) = rest.split_at_mut(2 * L::WIDTH * STEPS[size]);
                state = self.fill_stepping(lanes, state, scale, size, block);
            } else {
                (block, rest) = rest.split_at_mut(if fits(DIRECT) { DIRECT } else { rest.len() });
                state = self.fill_directly(lanes, state, scale, block);
            }
        }
        state
    }

    #[inline(always)]
    fn scaled<L: Lanes>(&self, lanes: L, scale: f64, x: L::Doubles, y: L::Doubles) -> L::Doubles {
        let z_less_one = lanes.lift_negatives(lanes.sub(x, y), lanes.splat(self.x.modulus));
        lanes.mul_add(z_less_one, lanes.splat(scale), lanes.splat(scale))
    }

    #[inline(always)]
    fn fill_directly<L: Lanes>(
        &self,
        lanes: L,
        mut state: [u32; 6],
        scale: f64,
        out: &mut [f64],
    ) -> [u32; 6] {
        assert!((L::WIDTH..DIRECT + WIDEST).contains(&out.len()));
        let (x_halves, y_halves) = (halves(&state[..3]), halves(&state[3..]));
        // The last vector goes first, as the next block waits for the state that it ends with.
        let last = out.len() - L::WIDTH;
        let x = self.x.combine(lanes, &x_halves, &self.x.direct, last);
        let y = self.y.combine(lanes, &y_halves, &self.y.direct, last);
        lanes.store(self.scaled(lanes, scale, x, y), &mut out[last..]);
        for i in 0..3 {
            state[i] = self.x.word(lanes, x, 2 - i);
            state[i + 3] = self.y.word(lanes, y, 2 - i);
        }
        let mut at = 0;
        while at < last {
            let x = self.x.combine(lanes, &x_halves, &self.x.direct, at);
            let y = self.y.combine(lanes, &y_halves, &self.y.direct, at);
            lanes.store(self.scaled(lanes, scale, x, y), &mut out[at..]);
            at += L::WIDTH;
        }
        state
    }

    #[inline(always)]
    fn fill_stepping<L: Lanes>(
        &self,
        lanes: L,
        mut state: [u32; 6],
        scale: f64,
        size: usize,
        out: &mut [f64],
    ) -> [u32; 6] {
        let (x, y) = (halves(&state[..3]), halves(&state[3..]));
        let mut front = LaneStates {
            x: self.x.start(lanes, &x, size, 0),
            y: self.y.start(lanes, &y, size, 0),
        };
        let mut back = LaneStates {
            x: self.x.start(lanes, &x, size, L::WIDTH),
            y: self.y.start(lanes, &y, size, L::WIDTH),
        };
        let steps = STEPS[size];
        let (front_out, back_out) = out.split_at_mut(L::WIDTH * steps);
        for done in (0..steps).step_by(8) {
            let (mut front_rows, mut back_rows) = ([front.x[0]; 8], [front.x[0]; 8]);
            // The compiler leaves a loop rolled, and then keeps the rows in memory.
            macro_rules! step_rows {
                ($($row:literal)*) => {$(
                    front_rows[$row] = self.step(lanes, scale, &mut front);
                    back_rows[$row] = self.step(lanes, scale, &mut back);
                )*};
            }
            step_rows!(0 1 2 3 4 5 6 7);
            lanes.store_transposed(&front_rows, &mut front_out[done..], steps);
            lanes.store_transposed(&back_rows, &mut back_out[done..], steps);
        }
        for i in 0..3 {
            state[i] = self.x.word(lanes, back.x[i], 0);
            state[i + 3] = self.y.word(lanes, back.y[i], 0);
        }
        state
    }

    #[inline(always)]
    fn step<L: Lanes>(&self, lanes: L, scale: f64, state: &mut LaneStates<L>) -> L::Doubles {
        let ([x0, x1, x2], [y0, y1, y2]) = (state.x, state.y);
        let (x, y) = (
            lanes.pin(self.x.step(lanes, x0, x1)),
            lanes.pin(self.y.step(lanes, y0, y2)),
        );
        *state = LaneStates {
            x: [x1, x2, x],
            y: [y1, y2, y],
        };
        lanes.pin(self.scaled(lanes, scale, x, y))
    }
}
