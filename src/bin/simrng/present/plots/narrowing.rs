//! The intervals of one experiment, as they narrow.

use experiment::{Sample, Summary};
use plotters::prelude::*;

use super::panel::{Layout, Panel, caption, range, stroke};
use super::welch::Welch;
use crate::Result;
use crate::plot::canvas::{self, DATA};
use crate::present::digits::{estimate, percent};

/// The most counts at which an interval is drawn.
const MOST_POINTS: usize = 300;

/// A panel for each figure, with its mean and interval after each replication.
pub fn narrowing(summary: &Summary, labels: &[String], confidence: f64) -> Result<String> {
    let (figures, row) = (&summary.findings.figures, &summary.rows[0]);
    let (layout, welch) = (Layout::new(figures.len()), Welch::new(summary));
    let first = format!(
        "The mean and its {} confidence interval, after each replication",
        percent(confidence)
    );
    let title = format!("{} replications", row.census.succeeded.len());
    canvas::draw_tall(
        layout.height() + welch.height(),
        &title,
        &caption(first, figures.len()),
        |area| {
            let (panels, rest) = layout.split(area);
            for (((panel, figure), label), sample) in
                panels.iter().zip(figures).zip(labels).zip(&row.samples)
            {
                let own_count = match sample.count < figure.values.len() {
                    true => format!(" (n={})", sample.count),
                    false => String::new(),
                };
                panel.head(label, &(estimate(sample, confidence).concat() + &own_count))?;
                draw(panel, &figure.values, sample.is_share(), confidence)?;
            }
            welch.draw(&rest)
        },
    )
}

fn draw(panel: &Panel, values: &[f64], is_share: bool, confidence: f64) -> Result<()> {
    let mut sample = Sample::default().share_if(is_share);
    let mut points = Vec::new();
    let every = values.len().div_ceil(MOST_POINTS);
    for (count, &value) in (1..).zip(values) {
        sample.add(value);
        if sample.count >= 2 && (count % every == 0 || count == values.len()) {
            let [low, high] = sample.interval(confidence);
            points.push((count as f64, [low, sample.mean(), high]));
        }
    }
    points.retain(|point| point.1.iter().all(|it| it.is_finite()));

    // The first intervals are so wide that they would flatten the rest, so they may leave the panel.
    let Some(y) = range(points[points.len() / 8..].iter().flat_map(|it| it.1)) else {
        return Ok(());
    };
    let mut chart = panel.chart(
        "replications",
        values.len().min(6),
        0.0..values.len() as f64,
        y.clone(),
    )?;
    let [low, mean, high] = [0, 1, 2].map(|which| {
        (points.iter()).map(move |(count, all)| (*count, all[which].clamp(y.start, y.end)))
    });
    chart.draw_series([Polygon::new(
        Vec::from_iter(high.chain(low.rev())),
        DATA.mix(0.2),
    )])?;
    let last_outside = points.iter().rposition(|point| !y.contains(&point.1[1]));
    let inside = mean.skip(last_outside.map_or(0, |it| it + 1));
    chart.draw_series([PathElement::new(Vec::from_iter(inside), stroke(DATA))])?;
    Ok(())
}
