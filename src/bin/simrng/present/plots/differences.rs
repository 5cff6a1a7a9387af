//! The intervals of the differences between designs.

use experiment::{Comparison, Difference, Significance};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::panel::{GREY, MOST_FIGURES, caption, shortened};
use crate::Result;
use crate::plot::canvas::{self, DATA, FAINT, PIXEL, font, line, printable};
use crate::present::digits::{interval, percent};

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
    let folders = rows.chunk_by(|a, b| a.0.folder == b.0.folder);
    let height = (rows.len() + folders.clone().count() + 1) as i32 * ROW;
    canvas::draw_tall(height, &title, &caption, |area| {
        const ZERO: i32 = 395 * PIXEL;
        const HALF: f64 = 95.0 * PIXEL as f64;
        let style = |side| font(12.0).pos(Pos::new(side, VPos::Center));
        let mut y = -ROW * PIXEL / 2;
        for folder in folders {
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
