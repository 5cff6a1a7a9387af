//! The page that every picture shares: its size, colours, font and headings.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Result;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// Drawing units to a pixel. Plotters rounds to whole units, and whole pixels would make a
/// lattice's lines ragged.
pub const PIXEL: i32 = 10;

const WIDTH: i32 = 640;
const HEIGHT: i32 = 680;

pub const INK: RGBColor = RGBColor(0x24, 0x29, 0x2f);
pub const FAINT: RGBColor = RGBColor(0xb8, 0xbf, 0xc7);
pub const DATA: RGBColor = RGBColor(0x1f, 0x5f, 0xa8);

pub struct Axis {
    pub name: String,
    pub range: Range<f64>,
}

/// An SVG document with a title, the lines of a caption, and what `body` draws below them.
pub fn draw(
    title: &str,
    caption: &[String],
    body: impl FnOnce(&Area) -> Result<()>,
) -> Result<String> {
    draw_page(HEIGHT, title, caption, body)
}

/// The same, on a page that gives `body` a height of this many pixels.
pub fn draw_tall(
    pixels: i32,
    title: &str,
    caption: &[String],
    body: impl FnOnce(&Area) -> Result<()>,
) -> Result<String> {
    draw_page(below_caption(caption.len()) + pixels, title, caption, body)
}

fn below_caption(lines: usize) -> i32 {
    50 + 18 * lines as i32
}

fn draw_page(
    pixels: i32,
    title: &str,
    caption: &[String],
    body: impl FnOnce(&Area) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    let (width, height) = (WIDTH * PIXEL, pixels * PIXEL);
    {
        let page = SVGBackend::with_string(&mut svg, (width as u32, height as u32));
        let page = page.into_drawing_area();
        page.fill(&WHITE)?;
        heading(&page, title, 24, 20.0)?;
        for (index, line) in caption.iter().enumerate() {
            heading(&page, line, below_caption(index), 13.0)?;
        }
        body(&page.margin(below_caption(caption.len()) * PIXEL, 0, 0, 0))?;
        page.present()?;
    }
    // The view box stays in drawing units. Quotes in text are escaped, so only markup can match.
    let size = |width, height| format!(r#"width="{width}" height="{height}""#);
    Ok(svg
        .replacen(&size(width, height), &size(WIDTH, pixels), 1)
        .replace(r#" opacity="1""#, "")
        .replace(r#" stroke="none" stroke-width="1""#, ""))
}

/// Letters that are this many pixels high.
pub fn font(pixels: f64) -> TextStyle<'static> {
    // Plotters divides the size that it is given by this.
    const LINE_HEIGHT: f64 = 1.24;
    ("sans-serif", pixels * LINE_HEIGHT * f64::from(PIXEL))
        .into_font()
        .color(&INK)
}

pub fn centred(pixels: f64) -> TextStyle<'static> {
    font(pixels).pos(Pos::new(HPos::Center, VPos::Center))
}

pub fn line(colour: RGBColor) -> ShapeStyle {
    colour.stroke_width(PIXEL as u32)
}

/// The radius in pixels for each of `count` dots. The more there are, the smaller they are.
pub fn dot_radius(count: usize) -> f64 {
    (75.0 / (count as f64).sqrt()).clamp(0.3, 4.0)
}

pub fn dot<At>(at: At, radius: f64) -> Circle<At, i32> {
    Circle::new(at, (radius * f64::from(PIXEL)) as i32, DATA.filled())
}

/// A user's text as one line, cut short after `longest` characters.
pub fn printable(text: &str, longest: usize) -> String {
    // XML has no way to write most control characters, escaped or not.
    let is_gap =
        |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let words: Vec<_> = text.split(is_gap).filter(|word| !word.is_empty()).collect();
    let mut text = words.join(" ");
    if let Some((end, _)) = text.char_indices().nth(longest) {
        text.replace_range(end.., "…");
    }
    text
}

/// One centred line, shrunk and then cut short to fit the page.
fn heading(page: &Area, text: &str, y: i32, pixels: f64) -> Result<()> {
    const LETTER_WIDTH: f64 = 0.6;
    let text = printable(text, 110);
    let fitting = f64::from(WIDTH - 20) / (LETTER_WIDTH * text.chars().count() as f64);
    Ok(page.draw_text(
        &text,
        &centred(pixels.min(fitting)),
        (WIDTH / 2 * PIXEL, y * PIXEL),
    )?)
}
