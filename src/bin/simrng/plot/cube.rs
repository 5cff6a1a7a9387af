//! Triples in a cube. The projection is parallel, so that planes seen edge on are straight lines.

use std::f64::consts::PI;
use std::ops::Range;

use plotters::prelude::*;

use super::canvas::{AXES, Area, FAINT, INK, PIXEL, centred, dot, line};
use super::sample::share;
use crate::Result;

type Point = [f64; 3];

/// The direction from the cube to the eye, in radians. The third axis is upright.
#[derive(Clone, Copy)]
pub struct View {
    azimuth: f64,
    elevation: f64,
}

impl Default for View {
    fn default() -> Self {
        Self::from_degrees(-60.0, 20.0)
    }
}

impl View {
    pub fn from_degrees(azimuth: f64, elevation: f64) -> Self {
        Self {
            azimuth: azimuth.to_radians(),
            elevation: elevation.to_radians(),
        }
    }

    /// Of the views at right angles to `normal`, the one that best shows three faces of the cube.
    pub fn along_planes(normal: Point) -> Self {
        const TURNS: u16 = 360;
        let facing = Self::towards(normal);
        let [_, right, up] = facing.axes();
        let views = (0..TURNS).map(|turn| {
            let (sin, cos) = (PI * f64::from(turn) / f64::from(TURNS)).sin_cos();
            [0, 1, 2].map(|i| cos * right[i] + sin * up[i])
        });
        // A face's apparent area is one entry of the direction; the floor keeps a face that must
        // be edge on from hiding the other two.
        let faces = |eye: &Point| eye.iter().map(|area| area.abs() + 0.01).product::<f64>();
        // From lower down, the nearest corner does not cover the farthest.
        let appeal = |eye: &Point| faces(eye) * (1.0 - eye[2].abs());
        let best = views.max_by(|a, b| appeal(a).total_cmp(&appeal(b)));
        Self::towards(best.expect("there are views"))
    }

    fn towards([x, y, z]: Point) -> Self {
        Self {
            azimuth: y.atan2(x),
            elevation: z.atan2(x.hypot(y)),
        }
    }

    /// Unit vectors towards the eye, to the right and upwards.
    fn axes(self) -> [Point; 3] {
        let (sin_a, cos_a) = self.azimuth.sin_cos();
        let (sin_e, cos_e) = self.elevation.sin_cos();
        [
            [cos_e * cos_a, cos_e * sin_a, sin_e],
            [-sin_a, cos_a, 0.0],
            [-sin_e * cos_a, -sin_e * sin_a, cos_e],
        ]
    }
}

pub fn triples(area: &Area, ranges: &[Range<f64>], points: &[Point], view: View) -> Result<()> {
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
    for point in points {
        let in_cube = [0, 1, 2].map(|i| share(&ranges[i], point[i]));
        area.draw(&dot(rounded(project(in_cube)), points.len()))?;
    }
    draw_edges(false, INK)?;

    // Each axis is named along one of its edges on the outline: the lowest, or the leftmost.
    for (axis, Range { start, end }) in ranges.iter().enumerate() {
        let length = right[axis].hypot(up[axis]);
        if length < 0.2 {
            continue; // Seen end on, it has no room.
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
            (0.5, AXES[axis].into(), 14.0),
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
