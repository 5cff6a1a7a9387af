//! The flat pictures: pairs and the histogram.

use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::canvas::{Area, Axis, DATA, FAINT, INK, PIXEL, dot, dot_radius, font, line};
use crate::Result;

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The colour of what theory expects.
pub const ACCENT: RGBColor = RGBColor(0xd9, 0x5f, 0x02);

/// The standard deviations either side of the mean that hold 95% of a normal distribution.
const BAND: f64 = 1.96;

pub fn pairs(area: &Area, axes: &[Axis], points: &[[f64; 2]]) -> Result<()> {
    let mut chart = frame(area, &axes[0], &axes[1])?;
    let radius = dot_radius(points.len());
    chart.draw_series(points.iter().map(|&[x, y]| dot((x, y), radius)))?;
    Ok(())
}

pub fn histogram(area: &Area, axis: &Axis, counts: &[u64]) -> Result<()> {
    let range = &axis.range;
    let bins = counts.len() as f64;
    let expected = counts.iter().sum::<u64>() as f64 / bins;
    let spread = BAND * (expected * (1.0 - 1.0 / bins)).sqrt();
    let top = counts
        .iter()
        .map(|&count| count as f64)
        .fold(expected + spread, f64::max);
    let upright = Axis {
        name: "count".into(),
        range: 0.0..top * 1.08,
    };
    let mut chart = frame(area, axis, &upright)?;

    let edge = |bin: f64| range.start + (range.end - range.start) * bin / bins;
    chart.draw_series((0u16..).zip(counts).map(|(bin, &count)| {
        let (left, right) = (edge(f64::from(bin) + 0.06), edge(f64::from(bin) + 0.94));
        Rectangle::new(
            [(left, 0.0), (right, count as f64)],
            DATA.mix(0.55).filled(),
        )
    }))?;
    let band = [
        (range.start, (expected - spread).max(0.0)),
        (range.end, expected + spread),
    ];
    chart.draw_series([Rectangle::new(band, ACCENT.mix(0.15).filled())])?;
    let level = [(range.start, expected), (range.end, expected)];
    chart.draw_series([PathElement::new(level, line(ACCENT))])?;
    Ok(())
}

/// A square frame with marked axes.
pub fn frame<'a, 'b>(area: &'a Area<'b>, across: &Axis, upright: &Axis) -> Result<Chart<'a, 'b>> {
    const DIGIT: i32 = 8 * PIXEL;
    let (x, y) = (&across.range, &upright.range);
    let longest = |range: &Range<f64>| {
        mark(range, range.end)
            .len()
            .max(mark(range, range.start).len()) as i32
    };
    let margin = 12 * PIXEL;
    let left = 36 * PIXEL + longest(y) * DIGIT;
    let right = (longest(x) * DIGIT / 2).max(16 * PIXEL) + 8 * PIXEL;
    let bottom = 46 * PIXEL;
    let (width, height) = area.dim_in_pixel();
    let (width, height) = (
        width as i32 - margin - left - right,
        height as i32 - margin - bottom,
    );
    let side = width.min(height);

    let mut chart = ChartBuilder::on(area)
        .margin_left(margin + (width - side) / 2)
        .margin_right(right + (width - side) / 2)
        .margin_bottom(margin + height - side)
        .y_label_area_size(left)
        .x_label_area_size(bottom)
        .build_cartesian_2d(x.clone(), y.clone())?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_labels((side / (longest(x) * DIGIT + 16 * PIXEL)).min(7) as usize)
        .y_labels(7)
        .x_label_formatter(&|&value| mark(x, value))
        .y_label_formatter(&|&value| mark(y, value))
        .set_all_tick_mark_size(5 * PIXEL)
        .axis_style(line(INK))
        .label_style(font(12.0))
        .axis_desc_style(font(14.0))
        .x_desc(&across.name)
        .y_desc(&upright.name)
        .draw()?;
    let far_sides = [(x.start, y.end), (x.end, y.end), (x.end, y.start)];
    chart.draw_series([PathElement::new(far_sides, line(FAINT))])?;
    Ok(chart)
}

/// A value with enough decimals to tell the marks on its axis apart. The marks are never closer
/// than a seventh of the axis.
fn mark(axis: &Range<f64>, value: f64) -> String {
    let decimals = -((axis.end - axis.start) / 7.0).log10().floor();
    format!("{value:.*}", decimals as usize)
}
