//! The quantiles of a smooth law, from a table of polynomials.
//!
//! Let v be the smaller tail, min(p, 1 − p). Its exponent and its first few bits choose a row, and
//! its other bits are the row's argument. So rows get narrower as fast as the quantile gets steeper.
//!
//! A row depends on nothing but the law and its own two ends. A table merely keeps the rows that are
//! used most, and any other row is worked out when it is needed, with the same result.

use std::sync::Arc;

use super::curve::Link;
use super::law::{Law, Side};
use super::row::{Node, Row, polynomial};
use crate::simd::{self, Kernel, Lanes, with_scratch};
use crate::variates::elementary::{at_least, exp, ln, logistic, power_of_two};

/// A row is missing for one variate in 2¹⁸.
const OCTAVES: u64 = 18;

/// A tail of 0 has no finite quantile, so this stands in for any smaller one.
pub(super) const LEAST_TAIL: f64 = power_of_two(-64);

/// The variates that pass through the kernel together.
const CHUNK: usize = 256;

/// A function to tabulate: link(offset + y), where y is the quantile of a law.
#[derive(Clone, Copy)]
pub(crate) struct Smooth {
    law: Law,
    /// Whether y is the negative of the law's variate.
    is_mirrored: bool,
    link: Link,
    offset: f64,
    /// An octave has 2^bits rows. The error in the tail v is about v · 2^(−11 − 8 bits).
    bits: u32,
    /// Every tail stands for itself times exp(−depth).
    depth: f64,
    least_tail: f64,
}

impl Smooth {
    pub fn new(law: Law) -> Self {
        Self {
            law,
            is_mirrored: false,
            link: Link::Identity,
            offset: 0.0,
            bits: 4,
            depth: 0.0,
            least_tail: LEAST_TAIL,
        }
    }

    pub fn mirrored(self) -> Self {
        Self {
            is_mirrored: true,
            ..self
        }
    }

    pub fn linked(self, link: Link, offset: f64) -> Self {
        Self {
            link,
            offset,
            ..self
        }
    }

    /// With twice as many rows, and so 256 times less error.
    pub fn finer(self) -> Self {
        Self { bits: 5, ..self }
    }

    /// For a truncation, which magnifies a part of the range, however far out that is.
    pub(super) fn magnified(self, depth: f64) -> Self {
        Self {
            depth,
            least_tail: 0.0,
            ..self.finer()
        }
    }

    /// The function at the tail `v`, with its derivatives as that tail grows by `width`.
    pub(super) fn node(&self, side: Side, v: f64, width: f64) -> Node {
        let (own_side, sign) = if self.is_mirrored {
            (side.other(), -1.0)
        } else {
            (side, 1.0)
        };
        let ln_tail = ln(v) - self.depth;
        // Both sides must meet at the same median.
        let y = self
            .law
            .solve(if v == 0.5 { Side::Lower } else { own_side }, ln_tail);
        let density = self.law.density(y);
        let y1 = own_side.sign() * (width / v) * exp(ln_tail - density.ln);
        let y2 = -density.slope * y1 * y1;
        let y3 = (2.0 * density.slope * density.slope - density.curvature) * y1 * y1 * y1;
        let y = self.offset + sign * y;
        let (anchor, offset) = match self.link {
            Link::Logistic if y > 0.0 => (1.0, -logistic(-y)),
            link => (0.0, link.at(y)),
        };
        let derivatives = self.link.chain(y, [y1, y2, y3].map(|d| sign * d));
        Node {
            anchor,
            offset,
            derivatives,
        }
    }

    /// The tail at which the row with this key starts.
    fn tail(&self, key: u64) -> f64 {
        f64::from_bits(key << (52 - self.bits))
    }

    fn key(&self, v: f64) -> u64 {
        v.to_bits() >> (52 - self.bits)
    }

    fn width(&self, key: u64) -> f64 {
        self.tail(key + 1) - self.tail(key)
    }

    fn start(&self, side: Side, key: u64) -> Node {
        self.node(side, self.tail(key), self.width(key))
    }

    /// `next` gives the start of the next row towards the median.
    fn row(&self, key: u64, start: Node, next: impl FnOnce() -> Node) -> Row {
        if self.tail(key) >= 0.5 {
            return Row::constant(start.value());
        }
        let end = next().widened(self.width(key) / self.width(key + 1));
        Row::fit(start, end, f64::from(1 << self.bits))
    }

    /// The quantile, with no table.
    #[inline(never)]
    pub fn at(&self, p: f64) -> f64 {
        let signed = signed(p);
        let side = Side::of(signed);
        let v = at_least(signed.abs(), self.least_tail);
        let key = self.key(v);
        let row = self.row(key, self.start(side, key), || self.start(side, key + 1));
        row.at(argument(v, 52 - self.bits))
    }
}

/// The smaller tail, which is negative if it is the upper one.
#[inline(always)]
fn signed(p: f64) -> f64 {
    p - std::hint::select_unpredictable(p > 0.5, 1.0, 0.0)
}

/// The last `shift` bits of a tail, as a fraction of its octave.
#[inline(always)]
fn argument(tail: f64, shift: u32) -> f64 {
    f64::from_bits(tail.to_bits() & ((1 << shift) - 1) | 1f64.to_bits()) - 1.0
}

#[derive(Clone)]
pub(crate) struct QuantileTable {
    /// From the largest tail down, with the lower and the upper side in turn.
    rows: Arc<[Row]>,
    /// The key of the first row.
    top: u64,
    shift: u32,
    smooth: Smooth,
}

impl QuantileTable {
    pub fn new(smooth: Smooth) -> Self {
        Self::covering(smooth, [Some((0.0, 0.5)); 2])
    }

    /// A table that is only ever asked for these ranges of the lower and the upper tail.
    pub(super) fn covering(smooth: Smooth, tails: [Option<(f64, f64)>; 2]) -> Self {
        let keys = tails.map(|range| range.map(|(a, b)| smooth.key(a)..=smooth.key(b)));
        let top = keys
            .iter()
            .flatten()
            .map(|keys| *keys.end())
            .max()
            .unwrap_or(0);
        let least = keys
            .iter()
            .flatten()
            .map(|keys| *keys.start())
            .min()
            .unwrap_or(0);
        let count = (top - least).min(OCTAVES << smooth.bits) + 1;
        let mut rows = vec![Row::constant(f64::NAN); 2 * count as usize];
        for (side, keys) in [Side::Lower, Side::Upper].into_iter().zip(keys) {
            let mut next = None;
            for key in (top + 1 - count..=top).rev() {
                if keys.as_ref().is_some_and(|keys| keys.contains(&key)) {
                    let (start, end) = (smooth.start(side, key), next);
                    let end = || end.unwrap_or_else(|| smooth.start(side, key + 1));
                    rows[2 * (top - key) as usize + side as usize] = smooth.row(key, start, end);
                    next = Some(start);
                }
            }
        }
        Self {
            rows: rows.into(),
            top,
            shift: 52 - smooth.bits,
            smooth,
        }
    }

    /// The place of the row for `p`, which may be past the table's end, and the row's argument.
    #[inline(always)]
    fn locate(top: u64, shift: u32, p: f64) -> (u64, f64) {
        let signed = signed(p);
        let below_top = top.wrapping_sub(signed.abs().to_bits() >> shift);
        (
            below_top << 1 | signed.to_bits() >> 63,
            argument(signed, shift),
        )
    }

    #[inline(always)]
    pub fn at(&self, p: f64) -> f64 {
        let (place, t) = Self::locate(self.top, self.shift, p);
        self.rows
            .get(place as usize)
            .map_or_else(|| self.smooth.at(p), |row| row.at(t))
    }

    pub fn apply(&self, values: &mut [f64]) {
        simd::run(Apply(self, values));
    }

    #[inline(never)]
    fn apply_singly(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|p| *p = self.at(*p));
    }
}

struct Apply<'a>(&'a QuantileTable, &'a mut [f64]);

impl Kernel for Apply<'_> {
    type Output = ();

    fn portable(self) {
        self.0.apply_singly(self.1);
    }

    #[inline(always)]
    fn vector<L: Lanes>(self, lanes: L) {
        let Self(table, values) = self;
        let (values, rest) = values.split_at_mut(values.len() / L::WIDTH * L::WIDTH);
        with_scratch(
            #[inline(always)]
            |scratch: &mut [f64; 2 * CHUNK]| {
                let (places, arguments) = scratch.split_at_mut(CHUNK);
                for chunk in values.chunks_mut(CHUNK) {
                    apply_to_chunk(lanes, table, chunk, places, arguments);
                }
            },
        );
        table.apply_singly(rest);
    }
}

/// Finds all the rows first, so that their loads wait for nothing.
#[inline(always)]
fn apply_to_chunk<L: Lanes>(
    lanes: L,
    table: &QuantileTable,
    chunk: &mut [f64],
    places: &mut [f64],
    arguments: &mut [f64],
) {
    let (top, shift, kept) = (table.top, table.shift, &*table.rows);
    for ((&p, place), t) in chunk.iter().zip(&mut *places).zip(&mut *arguments) {
        let found = QuantileTable::locate(top, shift, p);
        (*place, *t) = (f64::from_bits(found.0), found.1);
    }
    let located = places
        .chunks_exact(L::WIDTH)
        .zip(arguments.chunks_exact(L::WIDTH));
    'vectors: for (out, (places, t)) in chunk.chunks_exact_mut(L::WIDTH).zip(located) {
        let mut rows = [&[0.0; 8]; 8];
        for (row, place) in rows.iter_mut().zip(places) {
            let Some(found) = kept.get(place.to_bits() as usize) else {
                table.apply_singly(out);
                continue 'vectors;
            };
            *row = &found.0;
        }
        let values = polynomial!(lanes.load_transposed(&rows), lanes.load(t), lanes);
        lanes.store(values, out);
    }
}
