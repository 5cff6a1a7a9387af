//! The tail areas of the statistics' distributions.

use std::f64::consts::{E, PI, SQRT_2};

use statrs::function::erf::erfc;
use statrs::function::factorial::{factorial, ln_factorial};
use statrs::function::gamma::{gamma_lr, gamma_ur};

/// The distribution that a statistic has when the numbers are independent uniforms.
#[derive(Clone, Copy, Debug)]
pub(super) enum Law {
    /// The statistic moves in steps of `step`, which is 0 if they are too small to matter.
    ChiSquare {
        degrees_of_freedom: u64,
        step: f64,
    },
    Kolmogorov {
        n: usize,
    },
    AndersonDarling,
    Normal,
    Poisson {
        mean: f64,
    },
}

impl Law {
    pub fn tails(self, x: f64) -> Tails {
        match self {
            Self::ChiSquare {
                degrees_of_freedom,
                step,
            } => Tails::chi_square(x, degrees_of_freedom, step),
            Self::Kolmogorov { n } => Tails::kolmogorov(x, n),
            Self::AndersonDarling => Tails::anderson_darling(x),
            Self::Normal => Tails::normal(x),
            Self::Poisson { mean } => Tails::poisson(x, mean),
        }
    }

    /// The value that a statistic must exceed for its p-value to be below `alpha`.
    pub fn critical_value(self, alpha: f64) -> f64 {
        let is_beyond = |x| self.tails(x).p_value() < alpha;
        let (mut low, mut high) = (0.0, 1.0);
        while !is_beyond(high) {
            (low, high) = (high, 2.0 * high);
        }
        for _ in 0..45 {
            let middle = f64::midpoint(low, high);
            *(if is_beyond(middle) {
                &mut high
            } else {
                &mut low
            }) = middle;
        }
        match self {
            Self::Poisson { .. } => low.round(),
            _ => low,
        }
    }

    pub fn degrees_of_freedom(self) -> Option<u64> {
        match self {
            Self::ChiSquare {
                degrees_of_freedom, ..
            } => Some(degrees_of_freedom),
            _ => None,
        }
    }

    pub fn expected_count(self) -> Option<f64> {
        match self {
            Self::Poisson { mean } => Some(mean),
            _ => None,
        }
    }
}

/// How likely independent uniforms are to give so extreme a statistic.
#[derive(Clone, Copy, Debug)]
pub(super) enum Tails {
    /// For a measure of misfit: the chances of a fit at least this poor, and at least this good.
    Fit { worse: f64, better: f64 },
    /// For a z: the chance of one as far from 0, on either side. A z near 0 is not a fault, because a
    /// count often equals its mean. A sample that is too regular gives a large z.
    Normal { both: f64 },
}

impl Tails {
    pub fn p_value(self) -> f64 {
        match self {
            Self::Fit { worse: p, .. } | Self::Normal { both: p } => p,
        }
    }

    fn normal(z: f64) -> Self {
        Self::Normal {
            both: erfc(z.abs() / SQRT_2),
        }
    }

    /// For a statistic that moves in steps of `step`. The lower tail takes in the whole of the
    /// current step, or a perfect split into two cells, which is common, would seem impossible.
    fn chi_square(x: f64, degrees_of_freedom: u64, step: f64) -> Self {
        let shape = degrees_of_freedom as f64 / 2.0;
        Self::Fit {
            worse: if x > 0.0 {
                gamma_ur(shape, x / 2.0)
            } else {
                1.0
            },
            better: if x + step > 0.0 {
                gamma_lr(shape, (x + step) / 2.0)
            } else {
                0.0
            },
        }
    }

    /// Both tails include `count` itself. A count that is not whole is rounded up.
    fn poisson(count: f64, mean: f64) -> Self {
        let count = count.ceil();
        Self::Fit {
            worse: if count > 0.0 {
                gamma_lr(count, mean)
            } else {
                1.0
            },
            better: gamma_ur(count + 1.0, mean),
        }
    }

    fn kolmogorov(d: f64, n: usize) -> Self {
        Self::fit(if n as f64 * d * d >= 3.0 {
            // Out here, the chance of straying so far on both sides is a negligible share.
            2.0 * smirnov_tail(d, n)
        } else if n <= 2000 {
            1.0 - durbin_cdf(d, n)
        } else {
            1.0 - corrected_limit_cdf(d, n)
        })
    }

    /// The limit for large n, by Smirnov's formula for a weighted sum of chi-squares: the tail is
    /// an alternating sum of integrals between the roots j(j + 1) of cos(π √(1 + 4y) / 2).
    fn anderson_darling(a2: f64) -> Self {
        const NODES: u32 = 200;
        // Below this the lower tail is under 10⁻¹⁶, and the sum is slow to converge.
        if a2 < 0.03 {
            return Self::fit(1.0);
        }
        // With √(1 + 4y) = 4k + cos θ the integrand is smooth, and the midpoint rule converges fast.
        let integrand = |k: f64, theta: f64| {
            let root = 4.0 * k + theta.cos();
            let y = (root * root - 1.0) / 4.0;
            let determinant = (PI / 2.0 * theta.cos()).cos() / (PI * y);
            (-a2 * y / 2.0).exp() / (y * determinant.sqrt()) * root / 2.0 * theta.sin()
        };
        let term = |k: i32| {
            let angles = (0..NODES).map(|i| (f64::from(i) + 0.5) * PI / f64::from(NODES));
            let sum: f64 = angles.map(|theta| integrand(k.into(), theta)).sum();
            (-1f64).powi(k + 1) * sum / f64::from(NODES)
        };
        Self::fit((1..=30).map(term).sum())
    }

    fn fit(worse: f64) -> Self {
        let worse = worse.clamp(0.0, 1.0);
        Self::Fit {
            worse,
            better: 1.0 - worse,
        }
    }
}

/// P(D⁺ ≥ d), exactly (Birnbaum and Tingey).
fn smirnov_tail(d: f64, n: usize) -> f64 {
    let n = n as f64;
    let (mut sum, mut ln_binomial, mut j) = (0.0, 0.0, 0.0);
    while d + j / n < 1.0 {
        let x = d + j / n;
        sum += (ln_binomial + (n - j) * (-x).ln_1p() + (j - 1.0) * x.ln()).exp();
        ln_binomial += ((n - j) / (j + 1.0)).ln();
        j += 1.0;
    }
    d * sum
}

/// P(D < d), exactly: n!/nⁿ times the middle entry of the nth power of Durbin's matrix.
fn durbin_cdf(d: f64, n: usize) -> f64 {
    /// Entries further below the diagonal are under 1/20!.
    const BAND: usize = 20;
    let k = (n as f64 * d) as usize + 1;
    let (size, h) = (2 * k - 1, k as f64 - n as f64 * d);
    let columns = |row: usize| row.saturating_sub(BAND)..size.min(row + 2);
    let entry = |row: usize, column: usize| {
        let order = (row + 1 - column) as i32;
        let top = match (column == 0, row == size - 1) {
            (true, true) => 1.0 - 2.0 * h.powi(order) + (2.0 * h - 1.0).max(0.0).powi(order),
            (false, false) => 1.0,
            _ => 1.0 - h.powi(order),
        };
        // Dividing by e keeps the powers from overflowing.
        top / factorial(order as u64) / E
    };
    let matrix: Vec<Vec<_>> = (0..size)
        .map(|row| columns(row).map(|column| entry(row, column)).collect())
        .collect();
    let mut vector = vec![0.0; size];
    vector[k - 1] = 1.0;
    for _ in 0..n {
        let dot = |row: usize| {
            matrix[row]
                .iter()
                .zip(&vector[columns(row)])
                .map(|(a, b)| a * b)
                .sum()
        };
        vector = (0..size).map(dot).collect();
    }
    vector[k - 1] * (ln_factorial(n as u64) + n as f64 * (1.0 - (n as f64).ln())).exp()
}

/// P(D < d) from Kolmogorov's limit, with Vrbik's correction for finite n.
fn corrected_limit_cdf(d: f64, n: usize) -> f64 {
    let n = n as f64;
    let x = d * n.sqrt();
    let x = x + 1.0 / (6.0 * n.sqrt()) + (x - 1.0) / (4.0 * n);
    let term = |odd: i32| (-(f64::from(odd) * PI / x).powi(2) / 8.0).exp();
    (2.0 * PI).sqrt() / x * (1..20).step_by(2).map(term).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_near(found: f64, expected: f64, share: f64) {
        assert!(
            (found - expected).abs() <= share * expected,
            "{found} is not {expected}"
        );
    }

    /// Both tails must be right, each as a share of itself.
    #[track_caller]
    fn assert_tails(tails: Tails, upper: f64, share: f64) {
        let Tails::Fit { worse, better } = tails else {
            panic!("{tails:?}")
        };
        assert_near(worse, upper, share);
        assert_near(better, 1.0 - upper, share);
    }

    #[test]
    fn normal_matches_scipy() {
        assert_near(Tails::normal(-1.959963984540054).p_value(), 0.05, 1e-9);
        assert_near(Tails::normal(8.0).p_value(), 1.2441921148543e-15, 1e-8);
    }

    #[test]
    fn chi_square_matches_scipy() {
        for (degrees, x, upper) in [
            (1, 0.0, 1.0),
            (1, 1e-8, 0.9999202115440526),
            (1, 0.5, 0.47950012218695337),
            (6, 9.3173, 0.15650394582286817),
            (6, 80.0, 3.572865928700233e-15),
            (4095, 3600.0, 0.9999999939963615),
            (4095, 5000.0, 4.252884110956135e-21),
            // From mpmath: SciPy's series stops short here, and its lower tail is 2% out.
            (16777215, 16747216.0, 0.9999998901267956),
            (16777215, 16777216.0, 0.49988521533500596),
            (16777215, 16807216.0, 1.1322008370851033e-7),
        ] {
            assert_tails(Tails::chi_square(x, degrees, 0.0), upper, 1e-6);
        }
    }

    #[test]
    fn poisson_matches_scipy() {
        for (count, mean, at_least, at_most) in [
            (0.0, 2.0, 1.0, 0.1353352832366127),
            (1.0, 2.0, 0.8646647167633873, 0.40600584970983794),
            (18.0, 2.0, 6.1890077221138376e-12, 0.9999999999993523),
            (457.0, 465.516, 0.6596408807060176, 0.3576109598013861),
            (730.0, 465.516, 6.88351387815629e-30, 1.0),
            (300.0, 465.516, 0.9999999999999999, 1.4725317748947718e-16),
        ] {
            let Tails::Fit { worse, better } = Tails::poisson(count, mean) else {
                panic!("a count is a measure of misfit")
            };
            assert_near(worse, at_least, 1e-8);
            assert_near(better, at_most, 1e-8);
        }
    }

    #[test]
    fn kolmogorov_matches_scipy() {
        for (n, d, upper, share) in [
            (5, 0.26, 0.81234688, 1e-9),
            (30, 0.05, 0.9999927796416472, 1e-7),
            (30, 0.15, 0.46487280400905384, 1e-9),
            (30, 0.36, 0.0005472444023283396, 1e-7),
            (30, 0.6, 7.392006292214292e-11, 1e-7),
            (30, 1.0, 0.0, 0.0),
            (140, 0.1, 0.11353657290090946, 1e-9),
            (1000, 0.01, 0.9999496745370611, 1e-4),
            (1000, 0.1, 3.703687096817711e-9, 1e-7),
            (2001, 0.008, 0.9994493195658516, 1e-2),
            (2001, 0.02, 0.39500474317492096, 1e-4),
            (1_000_000, 0.0003, 0.9999905569330594, 1e-4),
            (1_000_000, 0.001, 0.26982107442589376, 1e-6),
            (1_000_000, 0.003, 3.039812751939269e-8, 1e-5),
        ] {
            assert_tails(Tails::kolmogorov(d, n), upper, share);
        }
    }

    /// The values are Anderson and Darling's own series, summed by mpmath to 40 digits.
    #[test]
    fn anderson_darling_matches_the_series() {
        for (a2, upper) in [
            (0.08, 0.9999985667159301),
            (0.2, 0.9904125472497941),
            (1.0, 0.35726667321401906),
            (2.492, 0.05002218635960787),
            (10.0, 1.3815035410685864e-5),
            (30.0, 1.659548952778318e-14),
        ] {
            assert_tails(Tails::anderson_darling(a2), upper, 1e-6);
        }
    }
}
