//! The pictures of an experiment: intervals as they narrow, and the intervals of differences.

use std::ops::Range;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::digits::{beside, interval, percent};
use crate::Result;
use crate::plot::canvas::{self, Area, DATA, FAINT, INK, PIXEL, font, line, printable};
use experiment::Summary;
use experiment::{Comparison, Difference, Significance};
use experiment::{Sample, student};

/// More would make a page too long to look through.
const MOST_FIGURES: usize = 120;

/// The most counts at which an interval is drawn.
const MOST_POINTS: usize = 300;

const GREY: RGBColor = RGBColor(0x6e, 0x77, 0x81);

fn caption(first: String, figures: usize) -> Vec<String> {
    let rest = format!("These are the first {MOST_FIGURES} of {figures}. Pick others with --only.");
    [first]
        .into_iter()
        .chain((figures > MOST_FIGURES).then_some(rest))
        .collect()
}

/// A label's start names its row and its end names its column, so a long one loses its middle.
fn shortened(label: &str, longest: usize) -> String {
    let mut letters = Vec::from_iter(printable(label, usize::MAX).chars());
    if letters.len() > longest {
        letters.splice(longest / 2..letters.len() - longest / 2, ['…']);
    }
    letters.into_iter().collect()
}

/// A panel for each figure, with its mean and interval after each replication.
pub fn narrowing(summary: &Summary, labels: &[String], confidence: f64) -> Result<String> {
    let figures = &summary.findings.figures;
    let shown = figures.len().min(MOST_FIGURES);
    let (columns, height) = if shown == 1 { (1, 360) } else { (2, 200) };
    let rows = shown.div_ceil(columns).max(1);
    let count = summary.census.succeeded.len();
    let caption = caption(
        format!(
            "The mean and its {} confidence interval, after each replication",
            percent(confidence)
        ),
        figures.len(),
    );
    canvas::draw_tall(
        rows as i32 * height,
        &format!("{count} replications"),
        &caption,
        |area| {
            for ((panel, figure), label) in area
                .split_evenly((rows, columns))
                .iter()
                .zip(figures)
                .zip(labels)
            {
                narrowing_panel(panel, label, &figure.values, confidence, 92 / columns)?;
            }
            Ok(())
        },
    )
}

fn narrowing_panel(
    panel: &Area,
    label: &str,
    values: &[f64],
    confidence: f64,
    letters: usize,
) -> Result<()> {
    let mut sample = Sample::default();
    let mut points = Vec::new();
    let every = values.len().div_ceil(MOST_POINTS);
    for (count, &value) in (1..).zip(values) {
        sample.add(value);
        if sample.count >= 2 && (count % every == 0 || count == values.len()) {
            points.push((
                count as f64,
                sample.mean(),
                student(confidence, sample.count) * sample.standard_error(),
            ));
        }
    }
    points.retain(|point| (point.1 + point.2).is_finite());
    let result = interval(sample.mean(), sample.half_width(confidence)).join(" ± ");
    let own_count = if sample.count < values.len() {
        format!(" (n={})", sample.count)
    } else {
        String::new()
    };
    panel.draw_text(
        &shortened(label, letters),
        &font(12.0),
        (16 * PIXEL, 6 * PIXEL),
    )?;
    panel.draw_text(
        &(result + &own_count),
        &font(12.0).color(&DATA),
        (16 * PIXEL, 22 * PIXEL),
    )?;

    // The first intervals are so wide that they would flatten the rest, so they may leave the panel.
    let settled = &points[points.len() / 8..];
    let Some(y) = range(
        settled
            .iter()
            .flat_map(|&(_, mean, half)| [mean - half, mean + half]),
    ) else {
        return Ok(());
    };
    let mark = |value: &f64| beside(*value, (y.end - y.start) * 0.999);
    let mut chart = ChartBuilder::on(panel)
        .margin_top(42 * PIXEL)
        .margin_right(24 * PIXEL)
        .margin_bottom(4 * PIXEL)
        .y_label_area_size(
            (22 + 7 * mark(&y.end).len().max(mark(&y.start).len()).max(5) as i32) * PIXEL,
        )
        .x_label_area_size(36 * PIXEL)
        .build_cartesian_2d(0.0..values.len() as f64, y.clone())?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_labels(values.len().min(6))
        .y_labels(5)
        .x_label_formatter(&|count| format!("{count:.0}"))
        .y_label_formatter(&mark)
        .set_all_tick_mark_size(4 * PIXEL)
        .axis_style(line(INK))
        .label_style(font(11.0))
        .axis_desc_style(font(11.0).color(&GREY))
        .x_desc("replications")
        .draw()?;
    let edge = |side: f64| {
        let y = y.clone();
        points
            .iter()
            .map(move |&(count, mean, half)| (count, (mean + side * half).clamp(y.start, y.end)))
    };
    chart.draw_series([Polygon::new(
        Vec::from_iter(edge(1.0).chain(edge(-1.0).rev())),
        DATA.mix(0.2),
    )])?;
    let first_inside = points
        .iter()
        .rposition(|point| !y.contains(&point.1))
        .map_or(0, |outside| outside + 1);
    chart.draw_series([PathElement::new(
        Vec::from_iter(edge(0.0).skip(first_inside)),
        DATA.stroke_width(PIXEL as u32 * 3 / 2),
    )])?;
    Ok(())
}

/// A range a little wider than the values, if there are any.
fn range(values: impl Iterator<Item = f64> + Clone) -> Option<Range<f64>> {
    let (low, high) = (values.clone().reduce(f64::min)?, values.reduce(f64::max)?);
    let margin = (0.08 * (high - low)).max(1e-9 * high.abs());
    let margin = if margin > 1e-300 { margin } else { 1.0 };
    Some(low - margin..high + margin).filter(|range| (range.end - range.start).is_finite())
}

/// A row for each difference. Figures have their own units, so each has its own scale, with 0 in the middle.
pub fn differences(comparison: &Comparison, labels: &[String], confidence: f64) -> Result<String> {
    const ROW: i32 = 28;
    let rows: Vec<_> = comparison
        .differences
        .iter()
        .zip(labels)
        .take(MOST_FIGURES)
        .collect();
    let mut caption = caption(
        format!(
            "Thick bars are {} intervals. Thin bars allow for the number of comparisons.",
            percent(confidence)
        ),
        comparison.differences.len(),
    );
    caption.insert(
        1,
        "Each figure has its own scale. Blue marks a thin bar that excludes 0.".into(),
    );
    let joint = comparison.joint(confidence);
    let reach = |difference: &Difference| {
        difference.difference.mean().abs() + difference.difference.half_width(joint).max(0.0)
    };
    let title = format!(
        "Differences from {}, in {} pairs",
        comparison.names[0], comparison.pairs
    );
    let height = (rows.len() + comparison.names.len()) as i32 * ROW;
    canvas::draw_tall(height, &title, &caption, |area| {
        const ZERO: i32 = 395 * PIXEL;
        const HALF: f64 = 95.0 * PIXEL as f64;
        let style = |side| font(12.0).pos(Pos::new(side, VPos::Center));
        let mut y = -ROW * PIXEL / 2;
        for folder in rows.chunk_by(|a, b| a.0.folder == b.0.folder) {
            y += ROW * PIXEL;
            let name = format!(
                "{} − {}",
                printable(&comparison.names[folder[0].0.folder], 22),
                printable(&comparison.names[0], 22)
            );
            area.draw_text(&name, &style(HPos::Left).color(&GREY), (16 * PIXEL, y))?;
            area.draw_text("0", &style(HPos::Center).color(&GREY), (ZERO, y))?;
            let ends = [
                (ZERO, y + ROW * PIXEL / 3),
                (ZERO, y + (2 * folder.len() as i32 + 1) * ROW * PIXEL / 2),
            ];
            area.draw(&PathElement::new(ends, line(FAINT)))?;
            for &(difference, label) in folder {
                y += ROW * PIXEL;
                let same_figure = rows.iter().filter(|row| row.1 == label);
                let scale = same_figure
                    .map(|row| reach(row.0))
                    .fold(f64::MIN_POSITIVE, f64::max);
                let x = |value: f64| ZERO + (value / scale * HALF) as i32;
                let (sample, mean) = (difference.difference, difference.difference.mean());
                let colour =
                    if comparison.significance(difference, confidence) == Significance::Real {
                        DATA
                    } else {
                        GREY
                    };
                for (level, thickness) in [(joint, 1), (confidence, 6)] {
                    let half = sample.half_width(level).max(0.0);
                    area.draw(&PathElement::new(
                        [(x(mean - half), y), (x(mean + half), y)],
                        colour.stroke_width(thickness * PIXEL as u32),
                    ))?;
                }
                area.draw(&PathElement::new(
                    [(x(mean), y - 6 * PIXEL), (x(mean), y + 6 * PIXEL)],
                    line(colour),
                ))?;
                area.draw_text(&shortened(label, 42), &style(HPos::Left), (16 * PIXEL, y))?;
                let text = interval(mean, sample.half_width(confidence)).join(" ± ");
                area.draw_text(&text, &style(HPos::Right).color(&colour), (624 * PIXEL, y))?;
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_label_keeps_its_row_and_its_column() {
        assert_eq!(shortened("Délai", 5), "Délai");
        assert_eq!(shortened("Drill: the mean délai", 10), "Drill…délai");
    }
}
