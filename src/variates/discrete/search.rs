//! A negative binomial distribution that is too wide for a table, by bisection.
//!
//! Its distribution function is that of a beta distribution: F(k) = Iₚ(r, k + 1). Every uniform
//! meets the same tree of comparisons, so the result is monotone whatever their rounding errors.

use crate::variates::continuous::{Law, Side};
use crate::variates::elementary::{exp, ln};

#[derive(Clone, Copy)]
pub(crate) struct Search {
    r: f64,
    p: f64,
    first: f64,
    last: f64,
    shift: f64,
    /// The tail that is smaller at the bounds, and its logarithms there.
    side: Side,
    ln_ends: [f64; 2],
}

impl Search {
    pub fn new(r: f64, p: f64, first: f64, last: f64, shift: f64) -> Self {
        // Less than 2⁻⁶⁴ of the probability lies beyond this.
        let last = last.min((first.max(r / p) + (12.0 * r.sqrt() + 50.0) / p).floor());
        let side = if first > r / p {
            Side::Upper
        } else {
            Side::Lower
        };
        let mut search = Self {
            r,
            p,
            first,
            last,
            shift,
            side,
            ln_ends: [0.0; 2],
        };
        search.ln_ends = [first - 1.0, last].map(|k| search.ln_tail(k));
        search
    }

    fn ln_tail(&self, k: f64) -> f64 {
        let Self { r, p, .. } = *self;
        if k < 0.0 {
            return f64::NEG_INFINITY;
        }
        Law::beta(r, k + 1.0).ln_tail(self.side, ln(p * (k + 1.0) / ((1.0 - p) * r)))
    }

    pub fn at(&self, u: f64) -> f64 {
        let ln_larger = self.ln_ends[0].max(self.ln_ends[1]);
        let [start, end] = self.ln_ends.map(|ln_tail| exp(ln_tail - ln_larger));
        let (mut low, mut high) = (self.first, self.last);
        while low < high {
            let middle = low + ((high - low) / 2.0).floor();
            let share = (exp(self.ln_tail(middle) - ln_larger) - start) / (end - start);
            (low, high) = if share >= u {
                (low, middle)
            } else {
                (middle + 1.0, high)
            };
        }
        low + self.shift + 0.0
    }
}
