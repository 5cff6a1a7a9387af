//! Every lattice vector near a given point, by Fincke and Pohst's walk.

use num_bigint::BigInt;

use super::Basis;
use super::orthogonal::Orthogonal;

/// The walk gives up after this many steps, or this many vectors.
const MAX_STEPS: u64 = 1 << 24;
const MAX_FOUND: usize = 1 << 14;

impl Basis {
    /// The lattice vectors within `radius` of `target`, or `None` if there are too many to list.
    ///
    /// Distances are in `f64`, so the radius needs a margin, and must be well above the rounding
    /// error in the target's length.
    pub(crate) fn vectors_near(
        &self,
        target: Vec<BigInt>,
        radius: f64,
    ) -> Option<Vec<Vec<BigInt>>> {
        let n = target.len();
        // As an extra row, the target gets its coordinates along the orthogonal parts.
        let mut rows = self.exact();
        rows.push(target);
        let mut walk = Walk {
            orthogonal: Orthogonal::new(&rows),
            coefficients: vec![0; n],
            steps: MAX_STEPS,
            found: Vec::new(),
        };
        walk.choose(n, radius * radius)?;
        let combine = |coefficients: &Vec<i64>| {
            let entry = |i: usize| {
                rows.iter()
                    .zip(coefficients)
                    .map(|(row, &x)| &row[i] * x)
                    .sum()
            };
            (0..n).map(entry).collect()
        };
        Some(walk.found.iter().map(combine).collect())
    }
}

struct Walk {
    orthogonal: Orthogonal,
    coefficients: Vec<i64>,
    steps: u64,
    found: Vec<Vec<i64>>,
}

impl Walk {
    /// Chooses the coefficients of the first `rows` rows, within the squared distance `room`.
    fn choose(&mut self, rows: usize, room: f64) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        let Some(row) = rows.checked_sub(1) else {
            self.found.push(self.coefficients.clone());
            return (self.found.len() <= MAX_FOUND).then_some(());
        };
        let (mu, height) = (&self.orthogonal.mu[row], self.orthogonal.heights[row]);
        let chosen = mu.iter().zip(&self.coefficients).skip(rows);
        let centre =
            mu[self.coefficients.len()] - chosen.map(|(mu, &x)| mu * x as f64).sum::<f64>();
        let reach = (room.max(0.0) / height).sqrt();
        for x in (centre - reach).ceil() as i64..=(centre + reach).floor() as i64 {
            self.coefficients[row] = x;
            let offset = x as f64 - centre;
            self.choose(row, room - offset * offset * height)?;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_scan_finds() {
        // The (x, y, z) with y ≡ 37x and z ≡ 37y modulo 101.
        let mut basis = Basis::default();
        basis.push(vec![1i128].into());
        for _ in 0..2 {
            basis.lift(|v| &v[v.len() - 1] * 37, 101.into());
        }
        let target = [40i64, -7, 300];
        let mut expected = Vec::new();
        for offset in 0..81 * 81 * 81 {
            let offset = [offset / 6561, offset / 81 % 81, offset % 81].map(|d| d - 40);
            let [x, y, z] = [0, 1, 2].map(|i| target[i] + offset[i]);
            let inside = offset.iter().map(|d| d * d).sum::<i64>() <= 1600;
            if inside && (y - 37 * x) % 101 == 0 && (z - 37 * y) % 101 == 0 {
                expected.push([x, y, z].map(BigInt::from).to_vec());
            }
        }
        let target = target.map(BigInt::from).to_vec();
        let mut found = basis.vectors_near(target.clone(), 40.001).unwrap();
        found.sort();
        assert!(expected.len() > 20);
        assert_eq!(found, expected);
        assert_eq!(basis.vectors_near(target, 1e4), None);
    }
}
