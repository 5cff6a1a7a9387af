//! Welch's plot, which shows how long each series takes to settle.

use experiment::{Course, Summary, smoothed};
use plotters::prelude::*;

use super::panel::{GREY, Layout, Legend, colour, range, stroke};
use crate::Result;
use crate::plot::canvas::{Area, FAINT, PIXEL, centred, line};
use crate::present::digits::plain;

const HEADING: i32 = 44;

/// A line has at most so many points, and a panel so many lines.
const MOST_POINTS: usize = 400;
const MOST_LINES: usize = 100;

/// A panel for each series, with a line for each design. With no series it takes no room.
pub struct Welch<'a> {
    summary: &'a Summary,
    series: Vec<&'a [Course]>,
    layout: Layout,
    legend: Legend,
}

impl<'a> Welch<'a> {
    pub fn new(summary: &'a Summary) -> Self {
        let series = Vec::from_iter(summary.courses.chunk_by(|a, b| a.label == b.label));
        let names = Vec::from_iter(summary.rows.iter().map(|it| it.design.to_string()));
        Self {
            summary,
            layout: Layout::new(series.len()),
            series,
            legend: Legend::new(&names),
        }
    }

    pub fn height(&self) -> i32 {
        match self.series.len() {
            0 => 0,
            _ => HEADING + self.legend.height() + self.layout.height(),
        }
    }

    pub fn draw(&self, area: &Area) -> Result<()> {
        if self.series.is_empty() {
            return Ok(());
        }
        let heading = "Welch's plot: the mean across replications, smoothed";
        area.draw_text(heading, &centred(13.0), (320 * PIXEL, HEADING / 2 * PIXEL))?;
        let (panels, _) =
            (self.layout).split(&self.legend.draw(&area.margin(HEADING * PIXEL, 0, 0, 0))?);
        let warm_up = self.summary.warm_up;
        for (panel, courses) in panels.iter().zip(&self.series) {
            let remark = match warm_up {
                0.0 => "No warm-up is left out".into(),
                _ => format!("The warm-up of {} is shaded", plain(warm_up)),
            };
            panel.head(&courses[0].label, &remark)?;
            let shown = courses.iter().step_by(courses.len().div_ceil(MOST_LINES));
            let lines = Vec::from_iter(shown.map(|it| (it.design, smoothed(it))));
            let points = || lines.iter().flat_map(|it| &it.1);
            let Some(y) = range(points().map(|it| it.1)) else {
                continue;
            };
            let end = points().map(|it| it.0).fold(0.0, f64::max);
            let mut chart = panel.chart("observations, or time", 5, 0.0..end, y.clone())?;
            if warm_up > 0.0 {
                let corners = [(0.0, y.start), (warm_up.min(end), y.end)];
                chart.draw_series([Rectangle::new(corners, FAINT.mix(0.35).filled())])?;
                chart.draw_series([PathElement::new(
                    [(corners[1].0, y.start), corners[1]],
                    line(GREY),
                )])?;
            }
            chart.draw_series(lines.iter().map(|(design, points)| {
                let points = points
                    .iter()
                    .copied()
                    .step_by(points.len().div_ceil(MOST_POINTS));
                PathElement::new(
                    Vec::from_iter(points),
                    stroke(colour(*design, self.summary.rows.len())),
                )
            }))?;
        }
        Ok(())
    }
}
