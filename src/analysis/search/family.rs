//! The kinds of generator that can be searched: their candidates, periods and lattices.

use num_bigint::BigUint;
use num_integer::Integer;

use crate::Error;
use crate::analysis::spectral::MAX_DIMENSION;
use crate::error::refuse;
use crate::math::lattice::Vector;
use crate::math::matrix::Matrix;
use crate::math::modular::Modulus;
use crate::math::order::is_primitive;
use crate::math::polynomial::Polynomial;
use crate::math::primes::{Factors, is_prime, prime_powers};

/// The modulus of Deng and Lin's generators.
const P: u64 = (1 << 31) - 1;

/// A kind of generator, with every parameter chosen except its multipliers.
#[derive(Clone, Debug)]
pub struct Family {
    kind: Kind,
    modulus: Modulus,
}

#[derive(Clone, Debug)]
enum Kind {
    /// The period is full exactly when a ≡ 1 modulo `spacing` (Hull and Dobell).
    Mixed {
        increment: u64,
        spacing: u128,
    },
    /// The period is full exactly when no power of a with one of these exponents is 1.
    Prime {
        exponents: Vec<u128>,
    },
    /// The period is the longest possible, m/4, exactly when a ≡ 3 or 5 mod 8.
    PowerOfTwo,
    Fmrg {
        order: usize,
        period: Factors,
    },
    Fmcg {
        order: usize,
        period: Factors,
    },
}

impl Family {
    /// Z ← (aZ + `increment`) mod `modulus`. A full period is m with an increment; without one it
    /// is m − 1 for a prime m, and m/4 for a power of two.
    ///
    /// # Errors
    ///
    /// If the modulus is outside 3 to 2⁶⁴, or no multiplier could give such a period.
    pub fn lcg(modulus: u128, increment: u64) -> Result<Self, Error> {
        let m = modulus;
        if !(3..=Modulus::MAX).contains(&m) {
            refuse!("the modulus must be from 3 to 2^64, not {m}");
        }
        if u128::from(increment) >= m {
            refuse!("the increment must be below the modulus {m}, not {increment}");
        }
        let modulus = Modulus::new(m);
        let primes = |n| {
            prime_powers(Modulus::new(n))
                .into_iter()
                .map(|(p, _)| u128::from(p))
        };
        let kind = if increment != 0 {
            let shared = m.gcd(&increment.into());
            if shared != 1 {
                refuse!(
                    "no multiplier has the full period, because the increment {increment} and the \
                     modulus {m} share the factor {shared}; choose an increment that shares none"
                );
            }
            let spacing = primes(m).product::<u128>() * if m.is_multiple_of(4) { 2 } else { 1 };
            Kind::Mixed { increment, spacing }
        } else if is_prime(&m.into()) {
            Kind::Prime {
                exponents: primes(m - 1).map(|p| (m - 1) / p).collect(),
            }
        } else if m.is_power_of_two() && m >= 16 {
            Kind::PowerOfTwo
        } else {
            refuse!(
                "without an increment the modulus must be a prime or a power of two from 16 up, \
                 and {m} is neither; give an increment, or choose another modulus"
            );
        };
        Ok(Self { kind, modulus })
    }

    /// Deng and Lin's Zᵢ = (bZᵢ₋ₖ − Zᵢ₋₁) mod p, for p = 2³¹ − 1 and k = `order`. A full period is
    /// pᵏ − 1.
    ///
    /// # Errors
    ///
    /// If the order is outside 2 to 31, or pᵏ − 1 cannot be factored in a few seconds.
    pub fn fmrg(order: usize) -> Result<Self, Error> {
        Self::deng_lin(order, |period| Kind::Fmrg { order, period })
    }

    /// Deng and Lin's Xᵢ ← (bᵢXᵢ − Xᵢ₊₁) mod p on vectors of `order` components.
    ///
    /// # Errors
    ///
    /// As for [`Self::fmrg`].
    pub fn fmcg(order: usize) -> Result<Self, Error> {
        Self::deng_lin(order, |period| Kind::Fmcg { order, period })
    }

    fn deng_lin(order: usize, kind: impl FnOnce(Factors) -> Kind) -> Result<Self, Error> {
        if !(2..MAX_DIMENSION).contains(&order) {
            refuse!(
                "the order must be from 2 to {}, not {order}",
                MAX_DIMENSION - 1
            );
        }
        let period = Factors::of_powers_less_one(P, &[order]);
        if !period.is_complete() {
            refuse!(
                "no period can be proved full at order {order}, because (2^31-1)^{order} - 1 is \
                 too hard to factor; choose another order"
            );
        }
        Ok(Self {
            kind: kind(period),
            modulus: Modulus::new(P.into()),
        })
    }

    /// The period of every generator that a search of this family finds.
    pub fn period(&self) -> BigUint {
        match &self.kind {
            Kind::Mixed { .. } | Kind::PowerOfTwo => self.lattice_modulus().into(),
            Kind::Prime { .. } => self.modulus.largest().into(),
            Kind::Fmrg { period, .. } | Kind::Fmcg { period, .. } => period.value(),
        }
    }

    /// How many numbers the state holds.
    pub fn order(&self) -> usize {
        match self.kind {
            Kind::Fmrg { order, .. } | Kind::Fmcg { order, .. } => order,
            _ => 1,
        }
    }

    pub(super) fn multiplier_count(&self) -> usize {
        match self.kind {
            Kind::Fmcg { order, .. } => order,
            _ => 1,
        }
    }

    pub(super) fn largest_multiplier(&self) -> u64 {
        self.modulus.largest()
    }

    /// Only multipliers that are 1 modulo this are worth trying.
    pub(super) fn spacing(&self) -> u128 {
        match self.kind {
            Kind::Mixed { spacing, .. } => spacing,
            Kind::PowerOfTwo => 2,
            _ => 1,
        }
    }

    /// The multipliers must be 1 modulo [`Self::spacing`].
    pub(super) fn has_full_period(&self, multipliers: &[u64]) -> bool {
        let (m, a) = (self.modulus, multipliers[0]);
        match &self.kind {
            Kind::Mixed { .. } => true,
            Kind::Prime { exponents } => exponents.iter().all(|&e| m.pow(a, e) != 1),
            Kind::PowerOfTwo => matches!(a % 8, 3 | 5),
            Kind::Fmrg { order, period } => {
                let mut recurrence = vec![0; *order];
                (recurrence[0], recurrence[order - 1]) = (m.largest(), a);
                is_primitive(&Polynomial::from_recurrence(m, &recurrence), period)
            }
            Kind::Fmcg { order, period } => {
                let mut rows = vec![vec![0; *order]; *order];
                for (i, (row, &b)) in rows.iter_mut().zip(multipliers).enumerate() {
                    (row[i], row[(i + 1) % order]) = (b, m.largest());
                }
                is_primitive(&Matrix::new(m, rows).characteristic_polynomial(), period)
            }
        }
    }

    pub(super) fn lattice_modulus(&self) -> u128 {
        match self.kind {
            Kind::PowerOfTwo => self.modulus.get() / 4,
            _ => self.modulus.get(),
        }
    }

    /// The dual vector that ties output `n`, counted from 0, to those before it. Past the first
    /// state, that is the recurrence itself.
    pub(super) fn dual_row(&self, multipliers: &[u64], n: usize) -> Vector {
        let k = self.order();
        let mut row = vec![0; n + 1];
        if n < k {
            row[n] = self.lattice_modulus() as i128;
            return row.into();
        }
        row[n] = 1;
        row[n - k] = -i128::from(multipliers[n % multipliers.len()]);
        match self.kind {
            Kind::Fmrg { .. } => row[n - 1] = 1,
            Kind::Fmcg { .. } => row[(n / k - 1) * k + (n + 1) % k] = 1,
            _ => {}
        }
        row.into()
    }

    pub(super) fn spec(&self, multipliers: &[u64]) -> String {
        let (m, a) = (self.modulus.get(), multipliers[0]);
        match self.kind {
            Kind::Mixed { increment, .. } => format!("lcg(m={m}, a={a}, c={increment})"),
            Kind::Prime { .. } | Kind::PowerOfTwo => format!("lcg(m={m}, a={a})"),
            Kind::Fmrg { order, .. } => format!("fmrg(k={order}, b={a})"),
            Kind::Fmcg { .. } => format!("fmcg(b={multipliers:?})"),
        }
    }
}
