//! A piece of a quantile function, as a polynomial that never turns back.

/// The coefficients of a polynomial of degree 7, in one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row(pub [f64; 8]);

/// The one order in which a row is evaluated, for numbers and for vectors. `$in` adds and multiplies.
///
/// It is c₀ + t · q(t), where q changes little along the row, and t has at most 48 bits. One step
/// of t therefore outweighs the rounding errors in q, and the result is monotone.
macro_rules! polynomial {
    ($c:expr, $t:expr, $in:expr) => {{
        let ([c0, c1, c2, c3, c4, c5, c6, c7], t, on) = ($c, $t, $in);
        let t2 = on.mul(t, t);
        let high = on.mul(t2, on.add(c6, on.mul(t, c7)));
        let middle = on.mul(t2, on.add(on.add(c4, on.mul(t, c5)), high));
        let bend = on.mul(t, on.add(on.add(c2, on.mul(t, c3)), middle));
        on.add(c0, on.mul(t, on.add(c1, bend)))
    }};
}
pub(super) use polynomial;

#[derive(Clone, Copy)]
struct OneLane;

impl OneLane {
    #[inline(always)]
    fn add(self, a: f64, b: f64) -> f64 {
        a + b
    }

    #[inline(always)]
    fn mul(self, a: f64, b: f64) -> f64 {
        a * b
    }
}

/// One end of a row.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The value is `anchor` + `offset`, so that a value near 1 can keep its distance from 1.
    pub anchor: f64,
    pub offset: f64,
    /// The first three derivatives, with the row's width as the unit.
    pub derivatives: [f64; 3],
}

impl Node {
    pub fn value(&self) -> f64 {
        self.anchor + self.offset
    }

    /// The same place, as the end of a row that is `factor` times as wide.
    pub fn widened(self, factor: f64) -> Self {
        let [d1, d2, d3] = self.derivatives;
        let derivatives = [
            d1 * factor,
            d2 * factor * factor,
            d3 * factor * factor * factor,
        ];
        Self {
            derivatives,
            ..self
        }
    }
}

impl Row {
    pub fn constant(value: f64) -> Self {
        Self([value, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0])
    }

    /// Hermite's polynomial from `start`, at t = 0, to `end`, at t = 1 / `pieces`, which it does
    /// not pass. `pieces` is a power of two.
    pub fn fit(start: Node, end: Node, pieces: f64) -> Self {
        let rise = (end.anchor - start.anchor) + (end.offset - start.offset);
        let ([d1, d2, d3], [e1, e2, e3]) = (start.derivatives, end.derivatives);
        let (c1, c2, c3) = (d1, d2 / 2.0, d3 / 6.0);
        // What Taylor's cubic leaves for the higher terms to do at the end.
        let r0 = rise - (c1 + c2 + c3);
        let r1 = e1 - (c1 + 2.0 * c2 + 3.0 * c3);
        let r2 = e2 - (d2 + d3);
        let r3 = (e3 - d3) / 6.0;
        let mut c = [
            start.value(),
            c1,
            c2,
            c3,
            35.0 * r0 - 15.0 * r1 + 2.5 * r2 - r3,
            -84.0 * r0 + 39.0 * r1 - 7.0 * r2 + 3.0 * r3,
            70.0 * r0 - 34.0 * r1 + 6.5 * r2 - 3.0 * r3,
            -20.0 * r0 + 10.0 * r1 - 2.0 * r2 + r3,
        ];
        // If rounding errors swamp the rise, the slope could change sign. A line is as good then.
        let swing: f64 = (2..8).map(|k| k as f64 * c[k].abs()).sum();
        if swing > 0.5 * c1.abs() {
            c = [c[0], rise, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        }
        let mut power = 1.0;
        for coefficient in &mut c[1..] {
            power *= pieces;
            *coefficient *= power;
        }
        Self(c).stopping_at(end.value(), 1.0 / pieces, rise.signum())
    }

    /// Flattens the row by as little as keeps it from passing `end` before t reaches `width`.
    fn stopping_at(mut self, end: f64, width: f64, direction: f64) -> Self {
        let mut cut = f64::EPSILON;
        while (self.at(width - f64::EPSILON) - end) * direction > 0.0 {
            if cut > 1.0 {
                return Self::constant(self.0[0]);
            }
            self.0[1..].iter_mut().for_each(|c| *c *= 1.0 - cut);
            cut *= 4.0;
        }
        self
    }

    #[inline(always)]
    pub fn at(&self, t: f64) -> f64 {
        polynomial!(self.0, t, OneLane)
    }
}
