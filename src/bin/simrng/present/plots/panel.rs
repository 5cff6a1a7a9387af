//! What the pictures of experiments share: a page of small charts, and their labels.

use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::Result;
use crate::plot::canvas::{Area, DATA, INK, PIXEL, font, line, printable};
use crate::present::digits::{beside, plain};

/// More would make a page too long to look through.
pub const MOST_FIGURES: usize = 120;

pub const GREY: RGBColor = RGBColor(0x6e, 0x77, 0x81);

pub type Chart<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub fn caption(first: String, figures: usize) -> Vec<String> {
    let rest = format!("These are the first {MOST_FIGURES} of {figures}. Pick others with --only.");
    [first]
        .into_iter()
        .chain((figures > MOST_FIGURES).then_some(rest))
        .collect()
}

/// A label's start names its row and its end names its column, so a long one loses its middle.
pub fn shortened(label: &str, longest: usize) -> String {
    let mut letters = Vec::from_iter(printable(label, usize::MAX).chars());
    if letters.len() > longest {
        letters.splice(longest / 2..letters.len() - longest / 2, ['…']);
    }
    letters.into_iter().collect()
}

/// A range a little wider than the values, if there are any.
pub fn range(values: impl Iterator<Item = f64> + Clone) -> Option<Range<f64>> {
    let values = values.filter(|it| it.is_finite());
    let (low, high) = (values.clone().reduce(f64::min)?, values.reduce(f64::max)?);
    let margin = (0.08 * (high - low)).max(1e-9 * high.abs());
    let margin = if margin > 1e-300 { margin } else { 1.0 };
    Some(low - margin..high + margin).filter(|range| (range.end - range.start).is_finite())
}

pub fn stroke(colour: RGBColor) -> ShapeStyle {
    colour.stroke_width(PIXEL as u32 * 3 / 2)
}

/// The colour of one of `count` lines. Many lines go from blue to red in their order.
pub fn colour(line: usize, count: usize) -> RGBColor {
    // Those who cannot tell red from green can tell these apart.
    const FEW: [RGBColor; 6] = [
        DATA,
        RGBColor(0xd5, 0x5e, 0x00),
        RGBColor(0x00, 0x9e, 0x73),
        RGBColor(0xcc, 0x79, 0xa7),
        RGBColor(0x56, 0xb4, 0xe9),
        INK,
    ];
    if count <= FEW.len() {
        return FEW[line];
    }
    let (red, green, blue) =
        HSLColor(0.66 * (1.0 - line as f64 / (count - 1) as f64), 0.7, 0.42).rgb();
    RGBColor(red, green, blue)
}

/// The names of the lines, in rows across the page.
pub struct Legend {
    /// Of many lines, it has only some.
    entries: Vec<(String, RGBColor)>,
    columns: usize,
}

impl Legend {
    const ROW: i32 = 18;

    /// One line needs none.
    pub fn new(names: &[String]) -> Self {
        const MOST: usize = 20;
        let shown = names
            .iter()
            .enumerate()
            .step_by(names.len().div_ceil(MOST).max(1));
        let entries = shown.map(|(at, name)| (shortened(name, 38), colour(at, names.len())));
        let entries = Vec::from_iter(entries.filter(|_| names.len() > 1));
        let widest = entries
            .iter()
            .map(|it| it.0.chars().count())
            .max()
            .unwrap_or(0);
        Self {
            entries,
            columns: 608 / (36 + 7 * widest),
        }
    }

    pub fn height(&self) -> i32 {
        self.entries.len().div_ceil(self.columns) as i32 * Self::ROW
    }

    /// Draws it at the top of `area`, and gives the rest.
    pub fn draw<'a>(&self, area: &Area<'a>) -> Result<Area<'a>> {
        for (at, (name, colour)) in self.entries.iter().enumerate() {
            let x = (16 + at % self.columns * 608 / self.columns) as i32 * PIXEL;
            let y = (at / self.columns) as i32 * Self::ROW * PIXEL;
            let ends = [x, x + 16 * PIXEL].map(|x| (x, y + 5 * PIXEL));
            area.draw(&PathElement::new(
                ends,
                colour.stroke_width(3 * PIXEL as u32),
            ))?;
            area.draw_text(name, &font(11.0), (x + 21 * PIXEL, y))?;
        }
        Ok(area.margin(self.height() * PIXEL, 0, 0, 0))
    }
}

/// Where the panels of a page go.
#[derive(Clone, Copy)]
pub struct Layout {
    rows: usize,
    columns: usize,
}

impl Layout {
    pub fn new(panels: usize) -> Self {
        let columns = if panels == 1 { 1 } else { 2 };
        Self {
            rows: panels.min(MOST_FIGURES).div_ceil(columns),
            columns,
        }
    }

    pub fn height(self) -> i32 {
        self.rows as i32 * if self.columns == 1 { 360 } else { 200 }
    }

    /// Takes the top of `area` for the panels, and gives the rest too.
    pub fn split<'a>(self, area: &Area<'a>) -> (Vec<Panel<'a>>, Area<'a>) {
        let (own, rest) = area.split_vertically(self.height() * PIXEL);
        let areas = own.split_evenly((self.rows, self.columns)).into_iter();
        (
            areas
                .map(|area| Panel {
                    area,
                    letters: 92 / self.columns,
                })
                .collect(),
            rest,
        )
    }
}

pub struct Panel<'a> {
    area: Area<'a>,
    /// So many fit across it.
    pub letters: usize,
}

impl<'b> Panel<'b> {
    pub fn head(&self, label: &str, remark: &str) -> Result<()> {
        for (text, colour, y) in [(label, INK, 6), (remark, DATA, 22)] {
            if !text.is_empty() {
                let text = shortened(text, self.letters);
                (self.area).draw_text(
                    &text,
                    &font(12.0).color(&colour),
                    (16 * PIXEL, y * PIXEL),
                )?;
            }
        }
        Ok(())
    }

    /// Draws the axes. The one across is called `name`, and has up to `marks` numbers.
    pub fn chart(
        &self,
        name: &str,
        marks: usize,
        x: Range<f64>,
        y: Range<f64>,
    ) -> Result<Chart<'_, 'b>> {
        let mark = |value: &f64| beside(*value, (y.end - y.start) * 0.999);
        let widest = mark(&y.end).len().max(mark(&y.start).len()).max(5) as i32;
        let mut chart = ChartBuilder::on(&self.area)
            .margin_top(42 * PIXEL)
            .margin_right(24 * PIXEL)
            .margin_bottom(4 * PIXEL)
            .y_label_area_size((22 + 7 * widest) * PIXEL)
            .x_label_area_size(36 * PIXEL)
            .build_cartesian_2d(x, y.clone())?;
        chart
            .configure_mesh()
            .disable_mesh()
            .x_labels(marks)
            .y_labels(5)
            .x_label_formatter(&|value| plain(*value))
            .y_label_formatter(&mark)
            .set_all_tick_mark_size(4 * PIXEL)
            .axis_style(line(INK))
            .label_style(font(11.0))
            .axis_desc_style(font(11.0).color(&GREY))
            .x_desc(shortened(name, 36))
            .draw()?;
        Ok(chart)
    }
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
