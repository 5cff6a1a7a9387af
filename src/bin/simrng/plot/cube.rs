//! Triples in a cube. The projection is parallel, so that planes seen edge on are straight lines.

use std::ops::Range;

use plotters::prelude::*;

use super::canvas::{Area, Axis, FAINT, INK, PIXEL, centred, dot, dot_radius, line};
use super::sample::share;
use super::view::{Point, View};
use crate::Result;

/// About how long an edge of the cube is on the page, in pixels.
const EDGE: f64 = 350.0;

/// Parallel planes on which the points lie.
#[derive(Clone, Copy)]
pub struct Planes {
    /// The vector that is normal to them. They are 1/|normal| apart, in a cube of side 1.
    pub normal: Point,
}

impl Planes {
    /// Whether they are far enough apart to show as separate lines.
    pub fn are_visible(self) -> bool {
        self.pixels_apart() >= 2.5
    }

    /// About how many points it takes to trace them all.
    pub fn points_to_show(self) -> u64 {
        (200.0 * EDGE / self.pixels_apart()) as u64
    }

    fn pixels_apart(self) -> f64 {
        EDGE / self.normal.iter().map(|x| x * x).sum::<f64>().sqrt()
    }
}

/// Without a `view`, one is chosen that shows any `planes` edge on.
pub fn triples(
    area: &Area,
    axes: &[Axis],
    points: &[Point],
    view: Option<View>,
    planes: Option<Planes>,
) -> Result<()> {
    let in_cube = |point: &Point| [0, 1, 2].map(|i| share(&axes[i].range, point[i]));
    let points: Vec<_> = points.iter().map(in_cube).collect();
    // Large dots would fill the space between the planes.
    let radius = dot_radius(points.len())
        .min(planes.map_or(f64::INFINITY, |planes| planes.pixels_apart() / 4.0));
    let normal = planes.map(|planes| planes.normal);
    let view = view.unwrap_or_else(|| View::best(normal, &points, 3.0 * radius / EDGE));
    let [eye, right, up] = view.axes();
    let (width, height) = area.dim_in_pixel();
    let fit = |room: u32, margin: i32, axis: Point| {
        f64::from(room as i32 - 2 * margin * PIXEL) / axis.iter().map(|x| x.abs()).sum::<f64>()
    };
    let scale = fit(width, 70, right).min(fit(height, 40, up));
    let project = |point: Point| {
        let along = |axis: Point| {
            (0..3)
                .map(|i| (point[i] - 0.5) * axis[i] * scale)
                .sum::<f64>()
        };
        (
            f64::from(width) / 2.0 + along(right),
            f64::from(height) / 2.0 - along(up),
        )
    };
    let rounded = |(x, y): (f64, f64)| (x.round() as i32, y.round() as i32);

    let hidden_corner = eye.map(|towards| f64::from(towards < 0.0));
    let draw_edges = |hidden: bool, colour| {
        let edges = (0..3)
            .flat_map(edges)
            .filter(|ends| ends.contains(&hidden_corner) == hidden);
        edges
            .map(|ends| PathElement::new(ends.map(project).map(rounded), line(colour)))
            .try_for_each(|edge| area.draw(&edge))
    };
    draw_edges(true, FAINT)?;
    for &point in &points {
        area.draw(&dot(rounded(project(point)), radius))?;
    }
    draw_edges(false, INK)?;

    // Each axis is named along one of its edges on the outline: the lowest, or the leftmost.
    for (axis, Axis { name, range }) in axes.iter().enumerate() {
        let Range { start, end } = range;
        let length = right[axis].hypot(up[axis]);
        if length < 0.2 {
            continue; // An axis that is seen end on has no room for labels.
        }
        let (x, y) = (up[axis] / length, right[axis] / length);
        let side = if x.abs() > 0.99 {
            -x.signum()
        } else {
            y.signum()
        };
        let (x, y) = (x * side, y * side);
        let outwards = |ends: &[Point; 2]| project(ends[0]).0 * x + project(ends[0]).1 * y;
        let edge = edges(axis).max_by(|a, b| outwards(a).total_cmp(&outwards(b)));
        let [mut at, _] = edge.expect("a cube has edges");
        let labels = [
            (0.04, start.to_string(), 12.0),
            (0.5, name.clone(), 14.0),
            (0.96, end.to_string(), 12.0),
        ];
        for (position, text, size) in labels {
            at[axis] = position;
            let clear = (12.0 + 4.0 * text.len() as f64 * x.abs()) * f64::from(PIXEL);
            let (left, top) = project(at);
            area.draw_text(
                &text,
                &centred(size),
                rounded((left + x * clear, top + y * clear)),
            )?;
        }
    }
    Ok(())
}

/// The four edges of the unit cube that run along `axis`.
fn edges(axis: usize) -> impl Iterator<Item = [Point; 2]> {
    [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)]
        .into_iter()
        .map(move |(a, b)| {
            [0.0, 1.0].map(|end| {
                let mut corner = [end, a, b];
                corner.rotate_right(axis);
                corner
            })
        })
}
