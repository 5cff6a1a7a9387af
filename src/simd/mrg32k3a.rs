//! Fills of MRG32k3a, in doubles, which hold every intermediate value exactly.
//!
//! Any later word is a linear combination of the state, with weights from a table. Short fills
//! compute every number that way. Long ones compute only the start of each lane, step all the lanes
//! by the recurrence, which costs half as much, and transpose the results into sequence order.
//!
//! A word w is held *centred*: as the residue of w − h nearest zero, where h = (m₂ − 1)/2. A centred
//! y is exactly y − h, so centred x − y is within (−m₁, m₁), and one conditional addition makes z.

use super::Lanes;
use crate::math::matrix3::Matrix3;

/// The doubles in the widest vector.
pub(crate) const SHORTEST_FILL: usize = 8;

/// The vectors stepped side by side, enough to hide the latency of a step.
const VECTORS: usize = 4;
const MOST_LANES: usize = VECTORS * SHORTEST_FILL;

/// The steps that a lane takes in a long block and in a short one.
const LONG: usize = 128;
const SHORT: usize = 16;

/// The numbers computed from one state by weights alone.
const DIRECT: usize = 64;

/// Adding this to a number below 2⁵¹ rounds it to a whole one.
const ROUNDER: f64 = (3u64 << 51) as f64;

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

    /// The weights of the three words with which each lane starts.
    const fn lane_starts<const M: u64>(step: Matrix3<M>, steps: usize) -> [Self; 3] {
        let (first, stride) = (Matrix3::IDENTITY, step.pow(steps as u128));
        [
            Self::new(first, stride, 0),
            Self::new(first, stride, 1),
            Self::new(first, stride, 2),
        ]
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
    direct: Weights<{ DIRECT + SHORTEST_FILL }>,
    short: [Weights<MOST_LANES>; 3],
    long: [Weights<MOST_LANES>; 3],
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
            short: Weights::lane_starts(step, SHORT),
            long: Weights::lane_starts(step, LONG),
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
        halves: &[L::Doubles; 6],
        weights: &Weights<N>,
        at: usize,
    ) -> L::Doubles {
        let mut sum = lanes.splat(-self.centre);
        for (&half, weights) in halves.iter().zip(&weights.0) {
            sum = lanes.mul_add(half, lanes.load(&weights[at..]), sum);
        }
        self.reduce(lanes, sum)
    }

    /// The word that one lane of `centred` stands for.
    #[inline(always)]
    fn word<L: Lanes>(&self, lanes: L, centred: L::Doubles, lane: usize) -> u32 {
        let mut values = [0.0; SHORTEST_FILL];
        lanes.store(centred, &mut values);
        let word = values[lane] + self.centre;
        let word = if word < 0.0 {
            word + self.modulus
        } else {
            word
        };
        (word + ROUNDER).to_bits() as u32
    }
}

/// The halves of the three words of x, and of y, each across a vector.
#[inline(always)]
fn halves<L: Lanes>(lanes: L, state: [u32; 6]) -> [[L::Doubles; 6]; 2] {
    let mut halves = [[lanes.splat(0.0); 6]; 2];
    for (i, word) in state.into_iter().enumerate() {
        halves[i / 3][i % 3 * 2] = lanes.splat(f64::from(word as u16));
        halves[i / 3][i % 3 * 2 + 1] = lanes.splat(f64::from(word >> HALF_WORD));
    }
    halves
}

/// All that a fill needs to know of the generator, worked out at compile time.
pub(crate) struct Tables {
    x: Component,
    y: Component,
    norm: f64,
}

impl Tables {
    /// Coefficients are oldest first. The last of `a1` and the middle one of `a2` are zero.
    pub(crate) const fn new<const M1: u64, const M2: u64>(
        a1: [i64; 3],
        a2: [i64; 3],
        norm: f64,
    ) -> Self {
        let centre = (M2 as i64 - 1) / 2;
        Self {
            x: Component::new::<M1>(a1, centre),
            y: Component::new::<M2>(a2, centre),
            norm,
        }
    }

    /// Writes at least [`SHORTEST_FILL`] uniforms, and returns the state after them.
    #[inline(always)]
    pub(crate) fn fill<L: Lanes>(
        &self,
        lanes: L,
        mut state: [u32; 6],
        out: &mut [f64],
    ) -> [u32; 6] {
        let lane_count = VECTORS * L::WIDTH;
        let mut rest = out;
        while !rest.is_empty() {
            // A block leaves nothing, or enough for a vector.
            let fits = |length| rest.len() == length || rest.len() >= length + SHORTEST_FILL;
            let block;
            if fits(lane_count * LONG) {
                (block, rest) = rest.split_at_mut(lane_count * LONG);
                state = self.fill_stepping::<L, LONG>(
                    lanes,
                    state,
                    [&self.x.long, &self.y.long],
                    block,
                );
            } else if fits(lane_count * SHORT) {
                (block, rest) = rest.split_at_mut(lane_count * SHORT);
                state = self.fill_stepping::<L, SHORT>(
                    lanes,
                    state,
                    [&self.x.short, &self.y.short],
                    block,
                );
            } else {
                (block, rest) = rest.split_at_mut(if fits(DIRECT) { DIRECT } else { rest.len() });
                state = self.fill_directly(lanes, state, block);
            }
        }
        state
    }

    #[inline(always)]
    fn uniforms<L: Lanes>(&self, lanes: L, x: L::Doubles, y: L::Doubles) -> L::Doubles {
        let z = lanes.lift_to_positive(lanes.sub(x, y), lanes.splat(self.x.modulus));
        lanes.mul(z, lanes.splat(self.norm))
    }

    #[inline(always)]
    fn fill_directly<L: Lanes>(&self, lanes: L, mut state: [u32; 6], out: &mut [f64]) -> [u32; 6] {
        let [x_halves, y_halves] = halves(lanes, state);
        // The last vector goes first, as the next block waits for the state that it ends with.
        let last = out.len() - L::WIDTH;
        let x = self.x.combine(lanes, &x_halves, &self.x.direct, last);
        let y = self.y.combine(lanes, &y_halves, &self.y.direct, last);
        lanes.store(self.uniforms(lanes, x, y), &mut out[last..]);
        for i in 0..3 {
            state[i] = self.x.word(lanes, x, L::WIDTH - 3 + i);
            state[i + 3] = self.y.word(lanes, y, L::WIDTH - 3 + i);
        }
        for at in (0..last).step_by(L::WIDTH) {
            let x = self.x.combine(lanes, &x_halves, &self.x.direct, at);
            let y = self.y.combine(lanes, &y_halves, &self.y.direct, at);
            lanes.store(self.uniforms(lanes, x, y), &mut out[at..]);
        }
        state
    }

    #[inline(always)]
    fn fill_stepping<L: Lanes, const STEPS: usize>(
        &self,
        lanes: L,
        mut state: [u32; 6],
        [x_starts, y_starts]: [&[Weights<MOST_LANES>; 3]; 2],
        out: &mut [f64],
    ) -> [u32; 6] {
        let [x_halves, y_halves] = halves(lanes, state);
        let zero = lanes.splat(0.0);
        let (mut xs, mut ys) = ([[zero; 3]; VECTORS], [[zero; 3]; VECTORS]);
        for v in 0..VECTORS {
            for i in 0..3 {
                xs[v][i] = self.x.combine(lanes, &x_halves, &x_starts[i], v * L::WIDTH);
                ys[v][i] = self.y.combine(lanes, &y_halves, &y_starts[i], v * L::WIDTH);
            }
        }
        let mut tiles = [[zero; 8]; VECTORS];
        for done in (0..STEPS).step_by(8) {
            for row in 0..8 {
                for v in 0..VECTORS {
                    let ([x0, x1, x2], [y0, y1, y2]) = (xs[v], ys[v]);
                    let (x, y) = (self.x.step(lanes, x0, x1), self.y.step(lanes, y0, y2));
                    (xs[v], ys[v]) = ([x1, x2, x], [y1, y2, y]);
                    tiles[v][row] = self.uniforms(lanes, x, y);
                }
            }
            for (v, tile) in tiles.iter().enumerate() {
                lanes.store_transposed(tile, &mut out[v * L::WIDTH * STEPS + done..], STEPS);
            }
        }
        for i in 0..3 {
            state[i] = self.x.word(lanes, xs[VECTORS - 1][i], L::WIDTH - 1);
            state[i + 3] = self.y.word(lanes, ys[VECTORS - 1][i], L::WIDTH - 1);
        }
        state
    }
}
