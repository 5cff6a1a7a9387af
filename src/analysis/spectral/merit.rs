//! What ν is measured against: the most that any lattice with as many points could reach.

use std::fmt;

/// Hermite's constants γₜ raised to the power t, for t = 2 to 8.
const HERMITE_POWERS: [f64; 7] = [4.0 / 3.0, 2.0, 4.0, 8.0, 64.0 / 3.0, 64.0, 256.0];

/// Rogers's upper bounds on γₜ, for t = 9 to 32: 4δ^(2/t), where δ is the centre density of unit
/// spheres at the corners of a regular simplex, found by integrating its solid angle numerically.
const ROGERS: [f64; 24] = [
    2.141237211,
    2.275197374,
    2.408151405,
    2.540221895,
    2.671509549,
    2.802098206,
    2.932058469,
    3.061450410,
    3.190325599,
    3.318728668,
    3.446698524,
    3.574269306,
    3.701471145,
    3.828330783,
    3.954872068,
    4.081116365,
    4.207082899,
    4.332789030,
    4.458250494,
    4.583481605,
    4.708495420,
    4.833303887,
    4.957917967,
    5.082347746,
];

/// The upper bound on ν that a merit is a share of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// The modulus. The lattice is the whole grid, as for an MRG in as many dimensions as its
    /// order or fewer, so the merit is 1.
    Grid,
    /// From Hermite's constant, up to 8 dimensions. The densest lattice reaches it.
    Hermite,
    /// From Rogers's bound on sphere packings, above 8 dimensions. No lattice quite reaches it.
    Rogers,
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Grid => "grid",
            Self::Hermite => "Hermite",
            Self::Rogers => "Rogers",
        })
    }
}

/// The bound for lattices that are less than the whole grid, and the ν² that it allows for
/// e^`ln_points` points in the unit cube.
pub(crate) fn best_nu_squared(dimension: usize, ln_points: f64) -> (Bound, f64) {
    let t = dimension as f64;
    let (bound, gamma) = match HERMITE_POWERS.get(dimension - 2) {
        Some(power) => (Bound::Hermite, power.powf(1.0 / t)),
        None => (Bound::Rogers, ROGERS[dimension - 9]),
    };
    (bound, gamma * (2.0 * ln_points / t).exp())
}

/// Marsaglia's bound (t! N)^(1/t) on the fewest covering planes, for N = e^`ln_points` points.
pub(super) fn marsaglia_bound(dimension: usize, ln_points: f64) -> f64 {
    let ln_factorial: f64 = (2..=dimension).map(|i| (i as f64).ln()).sum();
    ((ln_factorial + ln_points) / dimension as f64).exp()
}
