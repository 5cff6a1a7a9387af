//! Each figure of a study against the first varied name.

use std::collections::HashMap;

use experiment::{Row, Summary};
use plotters::prelude::*;

use super::panel::{Layout, Legend, Panel, caption, colour, range, shortened, stroke};
use super::welch::Welch;
use crate::Result;
use crate::plot::canvas::{self, INK, PIXEL, centred, line};
use crate::present::digits::percent;

/// Where the designs stand.
struct Places<'a> {
    name: &'a str,
    /// Each value of the first name, from left to right.
    marks: Vec<(f64, &'a str)>,
    /// Whether all those values are numbers. Only then are the points joined.
    is_numeric: bool,
    /// One for each combination of the other names, with its designs from left to right.
    lines: Vec<(String, Vec<(f64, &'a Row)>)>,
}

impl<'a> Places<'a> {
    fn new(rows: &'a [Row]) -> Self {
        let first = |row: &'a Row| row.design.settings()[0].1.as_str();
        let number = |row| first(row).parse::<f64>().ok().filter(|it| it.is_finite());
        let is_numeric = rows.iter().all(|row| number(row).is_some());
        let (mut marks, mut lines, mut places) = (HashMap::new(), Vec::new(), HashMap::new());
        for row in rows {
            let next = marks.len() as f64;
            let x = *marks
                .entry(first(row))
                .or_insert(number(row).filter(|_| is_numeric).unwrap_or(next));
            let others = row.design.settings()[1..].iter();
            let name =
                Vec::from_iter(others.map(|(name, value)| format!("{name}={value}"))).join(" ");
            let place = *places.entry(name).or_insert_with_key(|name| {
                lines.push((name.clone(), Vec::new()));
                lines.len() - 1
            });
            lines[place].1.push((x, row));
        }
        (lines.iter_mut()).for_each(|line| line.1.sort_by(|a, b| a.0.total_cmp(&b.0)));
        let mut marks = Vec::from_iter(marks.into_iter().map(|(text, x)| (x, text)));
        marks.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(b.1)));
        Self {
            name: &rows[0].design.settings()[0].0,
            marks,
            is_numeric,
            lines,
        }
    }

    fn draw(&self, panel: &Panel, figure: usize, confidence: f64) -> Result<()> {
        let points = |rows: &[(f64, &Row)]| {
            let samples = rows.iter().map(|(x, row)| (*x, row.samples[figure]));
            let known = samples.filter(|it| it.1.mean().is_finite());
            Vec::from_iter(known.map(|(x, it)| (x, it.mean(), it.interval(confidence))))
        };
        let lines = Vec::from_iter(self.lines.iter().map(|it| points(&it.1)));
        let heights = lines
            .iter()
            .flatten()
            .flat_map(|&(_, mean, [low, high])| [low, mean, high]);
        let room = if self.is_numeric { 0.0 } else { 0.3 };
        let across = self.marks.iter().flat_map(|it| [it.0 - room, it.0 + room]);
        let (Some(x), Some(y)) = (range(across), range(heights)) else {
            return Ok(());
        };
        let mut chart = panel.chart(self.name, 0, x.clone(), y.clone())?;

        // The values themselves mark the axis, as many as there is room for.
        let letters = panel.letters * 3 / 4;
        let letter = (x.end - x.start) / letters as f64;
        let longest = if self.is_numeric {
            12
        } else {
            (letters / self.marks.len()).max(6) - 2
        };
        let mut taken = f64::NEG_INFINITY;
        for &(at, text) in &self.marks {
            let text = shortened(text, longest);
            let half = (text.chars().count() + 1) as f64 * letter / 2.0;
            if at - half >= taken {
                taken = at + half;
                let tick = PathElement::new([(0, 0), (0, 4 * PIXEL)], line(INK));
                let text = Text::new(text, (0, 13 * PIXEL), centred(11.0));
                (chart.plotting_area()).draw(&(EmptyElement::at((at, y.start)) + tick + text))?;
            }
        }
        for (place, points) in lines.iter().enumerate() {
            let colour = colour(place, lines.len());
            let shift = room * ((2 * place + 1) as f64 / lines.len() as f64 - 1.0);
            let means = Vec::from_iter(points.iter().map(|it| (it.0 + shift, it.1)));
            let bars = points
                .iter()
                .filter(|it| it.2.iter().all(|end| end.is_finite()));
            chart.draw_series(
                bars.map(|it| PathElement::new(it.2.map(|end| (it.0 + shift, end)), line(colour))),
            )?;
            chart.draw_series(
                means
                    .iter()
                    .map(|&at| Circle::new(at, 2 * PIXEL, colour.filled())),
            )?;
            chart.draw_series(
                self.is_numeric
                    .then(|| PathElement::new(means, stroke(colour))),
            )?;
        }
        Ok(())
    }
}

pub fn grid(summary: &Summary, labels: &[String], confidence: f64) -> Result<String> {
    let places = Places::new(&summary.rows);
    let legend = Legend::new(&Vec::from_iter(places.lines.iter().map(|it| it.0.clone())));
    let (layout, welch) = (Layout::new(labels.len()), Welch::new(summary));
    let first = format!(
        "The mean of each design, with a bar for its {} confidence interval",
        percent(confidence)
    );
    let title = format!("{} designs", summary.rows.len());
    let height = legend.height() + layout.height() + welch.height();
    canvas::draw_tall(height, &title, &caption(first, labels.len()), |area| {
        let (panels, rest) = layout.split(&legend.draw(area)?);
        for (figure, (panel, label)) in panels.iter().zip(labels).enumerate() {
            panel.head(label, "")?;
            places.draw(panel, figure, confidence)?;
        }
        welch.draw(&rest)
    })
}
