//! The gap of each design to the leader.

use experiment::Ranking;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::panel::{GREY, MOST_FIGURES, shortened};
use crate::Result;
use crate::plot::canvas::{self, DATA, FAINT, PIXEL, font, line};
use crate::present::digits::{interval, percent};

pub fn ranking(ranking: &Ranking, confidence: f64) -> Result<String> {
    const ROW: i32 = 24;
    let designs = &ranking.designs[..ranking.designs.len().min(MOST_FIGURES)];
    let mut caption = vec![
        format!(
            "Each design's gap to the leader in {} replications. A bar is the gap that chance can explain.",
            ranking.count
        ),
        format!(
            "With {} confidence, the best design is one of the blue ones.",
            percent(confidence)
        ),
    ];
    let rest = format!(
        "These are the first {MOST_FIGURES} of {}.",
        ranking.designs.len()
    );
    caption.extend((designs.len() < ranking.designs.len()).then_some(rest));
    let ends = || {
        designs
            .iter()
            .flat_map(|it| [it.gap - it.margin, it.gap + it.margin])
    };
    let (low, high) = (
        ends().fold(0.0, f64::min),
        ends().fold(f64::MIN_POSITIVE, f64::max),
    );
    let x = |gap: f64| ((210.0 + 300.0 * (gap - low) / (high - low)) * f64::from(PIXEL)) as i32;
    let title = format!("The {} {}", ranking.aim.word(), ranking.label);
    canvas::draw_tall((designs.len() as i32 + 1) * ROW, &title, &caption, |area| {
        let style = |side| font(12.0).pos(Pos::new(side, VPos::Center));
        let bottom = designs.len() as i32 * ROW * PIXEL;
        area.draw(&PathElement::new(
            [(x(0.0), 0), (x(0.0), bottom)],
            line(FAINT),
        ))?;
        for (row, design) in (0..).zip(designs) {
            let y = (2 * row + 1) * ROW * PIXEL / 2;
            let colour = if design.is_contender { DATA } else { GREY };
            let bar = [-design.margin, design.margin].map(|it| (x(design.gap + it), y));
            area.draw(&PathElement::new(
                bar,
                colour.stroke_width(2 * PIXEL as u32),
            ))?;
            area.draw(&Circle::new((x(design.gap), y), 3 * PIXEL, colour.filled()))?;
            area.draw_text(
                &shortened(&design.name, 26),
                &style(HPos::Left).color(&colour),
                (16 * PIXEL, y),
            )?;
            let gap = if row == 0 {
                "leader".into()
            } else {
                interval(design.gap, design.margin).join(" ± ")
            };
            area.draw_text(&gap, &style(HPos::Right).color(&colour), (624 * PIXEL, y))?;
        }
        Ok(())
    })
}
