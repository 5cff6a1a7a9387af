//! Choosing the direction from which a cube of triples is seen.

use std::f64::consts::PI;

pub type Point = [f64; 3];

/// Views are compared on at most this many points.
const JUDGED: usize = 2500;

/// The direction from the cube to the eye, in radians. The third axis is upright.
#[derive(Clone, Copy)]
pub struct View {
    azimuth: f64,
    elevation: f64,
}

impl View {
    pub fn from_degrees(azimuth: f64, elevation: f64) -> Self {
        Self {
            azimuth: azimuth.to_radians(),
            elevation: elevation.to_radians(),
        }
    }

    /// A view that shows the cube well and keeps `points`, which lie in the unit cube, from hiding
    /// one another. It sees edge on any planes with this `normal`. A dot and the space that it
    /// needs are `dot_width` across.
    pub fn best(normal: Option<Point>, points: &[Point], dot_width: f64) -> Self {
        let views = normal.map_or_else(Self::usual, Self::along_planes);
        let points = &points[..points.len().min(JUDGED)];
        let crowding: Vec<_> = views
            .iter()
            .map(|view| view.crowding(points, dot_width))
            .collect();
        // Random points crowd each other a little from any side, and that is no reason to turn.
        let acceptable = 1.25 * crowding.iter().copied().fold(f64::INFINITY, f64::min) + 0.05;
        views[crowding.iter().position(|&x| x <= acceptable).unwrap_or(0)]
    }

    /// The usual view, and then others that are further and further from it.
    fn usual() -> Vec<Self> {
        let mut turns: Vec<(i32, i32)> = (-6..=6)
            .flat_map(|a| (-4..=4).map(move |e| (a, e)))
            .collect();
        turns.sort_by_key(|(a, e)| a * a + e * e);
        let view = |(a, e): (i32, i32)| {
            Self::from_degrees(-60.0 + 1.3 * f64::from(a), 20.0 + 1.3 * f64::from(e))
        };
        turns.into_iter().map(view).collect()
    }

    /// The views at right angles to `normal` that show three faces of the cube well, the best first.
    fn along_planes(normal: Point) -> Vec<Self> {
        const TURNS: u16 = 360;
        let [_, right, up] = Self::towards(normal).axes();
        let eye = |turn: u16| {
            let (sin, cos) = (PI * f64::from(turn) / f64::from(TURNS)).sin_cos();
            [0, 1, 2].map(|i| cos * right[i] + sin * up[i])
        };
        // A face's apparent area is one entry of the direction. Adding 0.01 lets the other two faces
        // count when one must be edge on.
        let faces = |eye: &Point| eye.iter().map(|area| area.abs() + 0.01).product::<f64>();
        // From lower down, the nearest corner does not cover the farthest.
        let appeal = |eye: &Point| faces(eye) * (1.0 - eye[2].abs());
        let mut eyes: Vec<_> = (0..TURNS).map(eye).collect();
        eyes.sort_by(|a, b| appeal(b).total_cmp(&appeal(a)));
        let good = eyes
            .iter()
            .filter(|eye| appeal(eye) >= 0.4 * appeal(&eyes[0]));
        good.copied().map(Self::towards).collect()
    }

    /// How much the dots cover one another. Two dots in one place count 1.
    fn crowding(self, points: &[Point], dot_width: f64) -> f64 {
        let [_, right, up] = self.axes();
        let along = |axis: Point, point: &Point| {
            (0..3).map(|i| axis[i] * point[i]).sum::<f64>() / dot_width
        };
        let mut dots: Vec<_> = points
            .iter()
            .map(|point| (along(right, point), along(up, point)))
            .collect();
        dots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let covering = |(i, &(x, y)): (usize, &(f64, f64))| {
            let near = dots[i + 1..].iter().take_while(|other| other.0 - x < 1.0);
            let overlaps = near.filter(|other| (other.1 - y).abs() < 1.0);
            let overlaps = overlaps.map(|other| 1.0 - (other.0 - x).hypot(other.1 - y));
            overlaps.fold(0.0, f64::max).powi(2)
        };
        dots.iter().enumerate().map(covering).sum()
    }

    fn towards([x, y, z]: Point) -> Self {
        Self {
            azimuth: y.atan2(x),
            elevation: z.atan2(x.hypot(y)),
        }
    }

    /// Unit vectors towards the eye, to the right and upwards.
    pub fn axes(self) -> [Point; 3] {
        let (sin_a, cos_a) = self.azimuth.sin_cos();
        let (sin_e, cos_e) = self.elevation.sin_cos();
        [
            [cos_e * cos_a, cos_e * sin_a, sin_e],
            [-sin_a, cos_a, 0.0],
            [-sin_e * cos_a, -sin_e * sin_a, cos_e],
        ]
    }
}
