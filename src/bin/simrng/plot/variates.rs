//! The histogram of a distribution's variates, laid over what they should be.

use std::ops::Range;

use plotters::prelude::*;
use simrng::Distribution;

use super::canvas::{Area, Axis, DATA, PIXEL};
use super::charts::{ACCENT, frame};
use crate::Result;

/// A discrete distribution with no more values than this gets a bar for each.
const MOST_VALUES: usize = 100;
const CURVE_POINTS: u16 = 500;

pub struct Tally<'a> {
    distribution: &'a Distribution,
    /// A bar counts the variates above one edge, up to and with the next.
    edges: Vec<f64>,
    /// Where each bar is shown.
    bars: Vec<Range<f64>>,
    counts: Vec<u64>,
    total: u64,
}

impl<'a> Tally<'a> {
    pub fn new(distribution: &'a Distribution, bins: Option<usize>) -> Self {
        let (low, high) = body(distribution);
        let values = values(distribution, low, high);
        let few_values =
            distribution.is_discrete() && bins.is_none() && values.len() <= MOST_VALUES;
        let (edges, bars): (Vec<_>, Vec<_>) = if few_values || low == high {
            let gaps = values.windows(2).map(|pair| pair[1] - pair[0]);
            let gap = gaps.reduce(f64::min).unwrap_or(low.abs().max(1.0) / 4.0);
            let half = gap.max((high - low) / 200.0) / 2.0;
            let bars = values.iter().map(|x| x - half..x + half).collect();
            ([low.next_down()].into_iter().chain(values).collect(), bars)
        } else {
            // Bars that held different numbers of whole values would look ragged.
            let is_count = distribution.is_discrete()
                && values.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
            let mut edges = equal_edges(low, high, bins.unwrap_or(50), is_count);
            edges.dedup();
            let bars = edges.windows(2).map(|pair| pair[0]..pair[1]).collect();
            edges[0] = edges[0].next_down();
            (edges, bars)
        };
        Self {
            distribution,
            edges,
            counts: vec![0; bars.len()],
            bars,
            total: 0,
        }
    }

    pub fn add(&mut self, u: f64) {
        let x = self.distribution.quantile(u);
        let bar = self.edges.partition_point(|&edge| edge < x).wrapping_sub(1);
        self.total += 1;
        if let Some(count) = self.counts.get_mut(bar) {
            *count += 1;
        }
    }

    /// Lines for the caption.
    pub fn remarks(&self) -> Vec<String> {
        let key = match self.distribution.is_discrete() {
            true => "The lines are the true probabilities",
            false => "The curve is the true density",
        };
        let outside = self.total - self.counts.iter().sum::<u64>();
        let outside =
            (outside > 0).then(|| format!("The picture leaves out the {outside} in the far tails"));
        [key.into()].into_iter().chain(outside).collect()
    }

    pub fn draw(&self, area: &Area) -> Result<()> {
        let is_discrete = self.distribution.is_discrete();
        let span = self.bars[0].start..self.bars[self.bars.len() - 1].end;
        let ruler = Ruler::new(&span);
        let height = |probability: f64, over: &Range<f64>| match is_discrete {
            true => probability,
            false => probability / (ruler.at(over.end) - ruler.at(over.start)),
        };
        let between =
            |low, high| at_most(self.distribution, high) - at_most(self.distribution, low);
        let shares = self
            .counts
            .iter()
            .map(|&count| count as f64 / self.total as f64);
        let found: Vec<_> = shares
            .zip(&self.bars)
            .map(|(share, bar)| height(share, bar))
            .collect();
        let edges = self.edges.windows(2).zip(&self.bars);
        let expected: Vec<_> = edges
            .map(|(pair, bar)| height(between(pair[0], pair[1]), bar))
            .collect();
        let top = 1.15 * found.iter().chain(&expected).fold(0.0, |a, &b| b.max(a));

        let across = Axis {
            name: ruler.name(),
            range: ruler.at(span.start)..ruler.at(span.end),
        };
        let name = if is_discrete {
            "probability"
        } else {
            "density"
        }
        .into();
        let mut chart = frame(
            area,
            &across,
            &Axis {
                name,
                range: 0.0..top,
            },
        )?;
        let sides = |bar: &Range<f64>| {
            let (left, right) = (ruler.at(bar.start), ruler.at(bar.end));
            let gap = 0.06 * (right - left);
            (left + gap, right - gap)
        };
        chart.draw_series(self.bars.iter().map(sides).zip(found).map(
            |((left, right), height)| {
                Rectangle::new([(left, 0.0), (right, height)], DATA.mix(0.55).filled())
            },
        ))?;
        let pen = ACCENT.stroke_width(2 * PIXEL as u32);
        if is_discrete {
            let levels = self.bars.iter().map(sides).zip(expected);
            chart.draw_series(
                levels.map(|((left, right), y)| PathElement::new([(left, y), (right, y)], pen)),
            )?;
        } else {
            let mut steps = equal_edges(span.start, span.end, CURVE_POINTS.into(), false);
            steps.dedup();
            let points = steps.windows(2).map(|step| {
                let density = height(between(step[0], step[1]), &(step[0]..step[1]));
                (ruler.at(step[0].midpoint(step[1])), density.min(top))
            });
            chart.draw_series([PathElement::new(Vec::from_iter(points), pen)])?;
        }
        Ok(())
    }
}

/// The probability of a variate of at most `x`.
fn at_most(distribution: &Distribution, x: f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..50 {
        let middle = f64::midpoint(low, high);
        (low, high) = if distribution.quantile(middle) <= x {
            (middle, high)
        } else {
            (low, middle)
        };
    }
    high
}

/// The part that is worth showing: all but the far tails, and less if those are heavy.
fn body(distribution: &Distribution) -> (f64, f64) {
    let [first, low, near_low, near_high, high, last] =
        [0.0, 5e-4, 0.1, 0.9, 1.0 - 5e-4, 1.0].map(|u| distribution.quantile(u));
    let reach = if near_low < near_high {
        2.0 * (near_high - near_low)
    } else {
        f64::INFINITY
    };
    let (low, high) = (low.max(near_low - reach), high.min(near_high + reach));
    // An end that is near is shown too.
    let near = (high - low) / 10.0;
    (
        if low - first <= near { first } else { low },
        if last - high <= near { last } else { high },
    )
}

/// The distinct variates from `low` to `high`, or one more than [`MOST_VALUES`] of them.
fn values(distribution: &Distribution, low: f64, high: f64) -> Vec<f64> {
    let after =
        |x: f64| Some(distribution.quantile(at_most(distribution, x))).filter(|&next| next > x);
    let first = after(low.next_down());
    let values = std::iter::successors(first, |&x| after(x).filter(|&next| next <= high));
    values.take(MOST_VALUES + 1).collect()
}

/// The edges of about `bins` equal bars. For counts, they lie halfway between whole numbers.
fn equal_edges(low: f64, high: f64, bins: usize, is_count: bool) -> Vec<f64> {
    if is_count {
        let width = ((high - low + 1.0) / bins as f64).ceil();
        let bins = ((high - low + 1.0) / width).ceil() as usize;
        return (0..=bins).map(|i| low - 0.5 + i as f64 * width).collect();
    }
    let inner = (0..bins).map(|i| low + (high - low) * (i as f64 / bins as f64));
    inner.chain([high]).collect()
}

/// Measures from an origin and in a unit that keep the marks on the axis short.
struct Ruler {
    origin: f64,
    unit: f64,
}

impl Ruler {
    fn new(span: &Range<f64>) -> Self {
        let width = span.end - span.start;
        let is_ordinary = (1e-3..1e5).contains(&width);
        Self {
            origin: if span.start.abs() > 1e6 * width {
                span.start
            } else {
                0.0
            },
            unit: if is_ordinary {
                1.0
            } else {
                10f64.powf(width.log10().floor().max(-300.0))
            },
        }
    }

    fn at(&self, x: f64) -> f64 {
        (x - self.origin) / self.unit
    }

    fn name(&self) -> String {
        let mut name = "variate".to_owned();
        if self.origin != 0.0 {
            name += &format!(" less {:?}", self.origin);
        }
        if self.unit != 1.0 {
            name += &format!(", in units of {:.0e}", self.unit);
        }
        name
    }
}
