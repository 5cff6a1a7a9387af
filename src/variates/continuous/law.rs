//! The three laws whose quantiles are found by solving: the normal, and the gamma and the beta in
//! variables in which their densities are smooth and log-concave, with the mode at 0.
//!
//! Probabilities are held as logarithms, so that no tail is too far.

use std::f64::consts::{LN_2, TAU};

use crate::variates::elementary::{at_least, at_most, exp, exp_m1, ln, ln_1p, logistic};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    /// An upper tail is written as a negative number.
    pub fn of(signed_tail: f64) -> Self {
        if signed_tail < 0.0 {
            Self::Upper
        } else {
            Self::Lower
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }

    /// The direction in which this tail's probability grows.
    pub fn sign(self) -> f64 {
        match self {
            Self::Lower => 1.0,
            Self::Upper => -1.0,
        }
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Normal,
    /// Of ln(X / a), where X has the shape a and the scale 1.
    Gamma(f64),
    /// Of logit X − ln(a / b).
    Beta(f64, f64),
}

#[derive(Clone, Copy)]
pub(crate) struct Law {
    kind: Kind,
    /// The logarithm of the density at 0.
    ln_peak: f64,
}

/// The logarithm of the density at one place, and its first two derivatives.
#[derive(Clone, Copy)]
pub(super) struct Density {
    pub ln: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Law {
    pub const NORMAL: Self = Self {
        kind: Kind::Normal,
        ln_peak: -0.9189385332046728,
    };

    pub fn gamma(a: f64) -> Self {
        Self {
            kind: Kind::Gamma(a),
            ln_peak: 0.5 * ln(a / TAU) - stirling_error(a),
        }
    }

    pub fn beta(a: f64, b: f64) -> Self {
        let errors = stirling_error(a) + stirling_error(b) - stirling_error(a + b);
        Self {
            kind: Kind::Beta(a, b),
            ln_peak: 0.5 * ln(a * b / (TAU * (a + b))) - errors,
        }
    }

    pub(super) fn density(&self, y: f64) -> Density {
        let (fall, slope, curvature) = match self.kind {
            Kind::Normal => (0.5 * y * y, -y, -1.0),
            Kind::Gamma(a) => {
                let grown = exp_m1(y);
                (a * (grown - y), -a * grown, -a * (1.0 + grown))
            }
            Kind::Beta(a, b) => {
                // The terms cancel least when the smaller shape comes first.
                let (a, b, sign) = if a <= b { (a, b, 1.0) } else { (b, a, -1.0) };
                let (mean, y) = (a / (a + b), sign * y);
                // Beyond this the logarithm is a straight line, and the exponential would overflow.
                let near = at_most(y, 100.0);
                let grown = mean * exp_m1(near);
                let share = 1.0 / (1.0 + grown);
                (
                    (a + b) * (ln_1p(grown) + (y - near)) - a * y,
                    -sign * b * grown * share,
                    -b * (mean + grown) * share * share,
                )
            }
        };
        Density {
            ln: self.ln_peak - fall,
            slope,
            curvature,
        }
    }

    /// The side whose tail is quick to compute, and that tail divided by the density.
    fn tail_ratio(&self, y: f64, density: Density) -> (Side, f64) {
        match self.kind {
            Kind::Normal => {
                let side = if y < 0.0 { Side::Lower } else { Side::Upper };
                let (z, x) = (y.abs(), 0.5 * y * y);
                match z < 1.5 {
                    true => (
                        side,
                        0.5 * exp(-density.ln) - 0.5 * z * gamma_series(0.5, x),
                    ),
                    false => (side, 0.5 * z * gamma_fraction(0.5, x - 0.5)),
                }
            }
            Kind::Gamma(a) => {
                let (x, excess) = (a * exp(y), -density.slope);
                // The series is quicker, and serves for as long as the upper tail is not small.
                match excess < 1.0 + at_most(a, 2.0) {
                    true => (Side::Lower, gamma_series(a, x)),
                    false => (Side::Upper, gamma_fraction(a, excess)),
                }
            }
            Kind::Beta(a, b) => {
                let odds = a / b * exp(at_most(y, 600.0));
                let (x, rest) = (odds / (1.0 + odds), 1.0 / (1.0 + odds));
                match density.slope > x - rest {
                    true => (Side::Lower, beta_fraction(a, b, x, density.slope)),
                    false => (Side::Upper, beta_fraction(b, a, rest, -density.slope)),
                }
            }
        }
    }

    /// The logarithm of a tail, and the density divided by that tail.
    fn tail(&self, side: Side, y: f64, density: Density) -> (f64, f64) {
        let height = exp(density.ln);
        match self.tail_ratio(y, density) {
            (computed, ratio) if computed == side => (density.ln + ln(ratio), 1.0 / ratio),
            (_, ratio) => (ln_1p(-height * ratio), height / (1.0 - height * ratio)),
        }
    }

    /// The logarithm of the probability on one side of `y`.
    pub fn ln_tail(&self, side: Side, y: f64) -> f64 {
        self.tail(side, y, self.density(y)).0
    }

    fn first_guess(&self, side: Side, ln_tail: f64) -> f64 {
        // Pólya's approximation to the normal quantile, with a factor that suits the far tail too.
        let spread = at_least(-(ln_tail + 2.0 * LN_2 + ln_1p(-exp(ln_tail))), 0.0);
        let z = (spread * (1.57 + 0.43 * spread / (spread + 20.0))).sqrt();
        let (a, b) = match self.kind {
            Kind::Normal => return -side.sign() * z,
            Kind::Gamma(a) => (a, f64::INFINITY),
            Kind::Beta(a, b) => (a, b),
        };
        // Each shape makes one tail exponential and the other doubly exponential.
        let (long, short) = if side == Side::Lower { (a, b) } else { (b, a) };
        let (g, h) = (z / short.sqrt(), z / long.sqrt());
        let quick = ln_1p(g + g * g / 3.0);
        let slow = h + h * h * (logistic(h - 4.0) + 0.5) / 3.0;
        let skew = (1.0 / (b + 0.2) - 1.0 / (a + 0.2)) / 3.0;
        skew - side.sign() * (quick * quick + slow * slow).sqrt()
    }

    /// The place with this logarithm of a probability, of at most a half, on one side of it.
    ///
    /// That logarithm is concave, so Newton's method converges from anywhere. Near the root,
    /// Householder's method of the fourth order takes over.
    pub(super) fn solve(&self, side: Side, ln_tail: f64) -> f64 {
        let mut y = self.first_guess(side, ln_tail);
        for _ in 0..200 {
            let density = self.density(y);
            let (reached, hazard) = self.tail(side, y, density);
            let hazard = side.sign() * hazard;
            let newton = (ln_tail - reached) / hazard;
            // The second and third derivatives of that logarithm, each divided by the first.
            let second = density.slope - hazard;
            let third = second * (second - hazard) + density.curvature;
            let (bend, twist) = (second * newton, third * newton * newton / 6.0);
            let step = match bend.abs() + twist.abs() < 0.7 {
                true => newton * (1.0 + 0.5 * bend) / (1.0 + bend + twist),
                false => newton,
            };
            let longest = 1.0 + y.abs();
            y += at_most(at_least(step, -longest), longest);
            // The error that is left is less than the fourth power of this.
            let pace = hazard.abs() + density.slope.abs() + density.curvature.abs().sqrt() + 0.5;
            if step.abs() * pace < 2e-4 {
                break;
            }
        }
        y
    }
}

/// ln Γ(a) less Stirling's formula, (a − ½) ln a − a + ½ ln 2π.
fn stirling_error(mut a: f64) -> f64 {
    let mut sum = 0.0;
    while a < 8.0 {
        sum += (a + 0.5) * ln_1p(1.0 / a) - 1.0;
        a += 1.0;
    }
    const SERIES: [f64; 8] = [
        -3617.0 / 122400.0,
        1.0 / 156.0,
        -691.0 / 360360.0,
        1.0 / 1188.0,
        -1.0 / 1680.0,
        1.0 / 1260.0,
        -1.0 / 360.0,
        1.0 / 12.0,
    ];
    let step = 1.0 / (a * a);
    sum + SERIES.iter().fold(0.0, |series, term| series * step + term) / a
}

/// Σ xⁿ / (a (a + 1) … (a + n))
fn gamma_series(a: f64, x: f64) -> f64 {
    let (mut term, mut sum, mut n) = (1.0, 1.0, 1.0);
    while term > sum * (f64::EPSILON / 8.0) {
        term *= x / (a + n);
        sum += term;
        n += 1.0;
    }
    sum / a
}

/// Legendre's continued fraction for the upper tail. `excess` is x − a.
fn gamma_fraction(a: f64, excess: f64) -> f64 {
    reciprocal_of_fraction(excess + 1.0, |n| (n * (a - n), excess + 1.0 + 2.0 * n))
}

/// DiDonato and Morris's continued fraction for the lower tail. `shortfall` is a − (a + b) x,
/// which the caller knows to more digits than this subtraction would give.
fn beta_fraction(a: f64, b: f64, x: f64, shortfall: f64) -> f64 {
    reciprocal_of_fraction(a * (shortfall + 1.0) / (a + 1.0), |n| {
        let share = x / (a + (2.0 * n - 1.0));
        let common = n * (b - n) * share;
        (
            (a + (n - 1.0)) * (a + b + (n - 1.0)) * share * common,
            n + common + (a + n) * (shortfall + 1.0 + n * (2.0 - x)) / (a + 2.0 * n + 1.0),
        )
    })
}

/// 1 / (first + a₁ / (b₁ + a₂ / (b₂ + …))), where `terms` gives aₙ and bₙ.
///
/// It adds up the differences between convergents, as Steed's method does, so that the rounding
/// errors of the later terms do not count.
#[inline(always)]
fn reciprocal_of_fraction(first: f64, terms: impl Fn(f64) -> (f64, f64)) -> f64 {
    let mut ratio = 1.0 / first;
    let (mut difference, mut sum, mut n) = (ratio, ratio, 1.0);
    while difference.abs() > sum * (f64::EPSILON / 8.0) && n < 1e5 {
        let (a, b) = terms(n);
        let carried = a * ratio;
        ratio = 1.0 / (b + carried);
        difference *= -carried * ratio;
        sum += difference;
        n += 1.0;
    }
    sum
}
