//! Powers of x modulo a monic polynomial over ℤₘ, which is how linear recurrences jump.

use num_bigint::{BigInt, Sign};

use super::modular::Modulus;

/// The monic polynomial xᵏ − a₁xᵏ⁻¹ − … − aₖ of the recurrence Zᵢ = a₁Zᵢ₋₁ + … + aₖZᵢ₋ₖ.
///
/// A remainder modulo it is a vector of k coefficients, lowest power first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Polynomial {
    modulus: Modulus,
    degree: usize,
    /// The (lag, a) with a ≠ 0, by rising lag. Long recurrences have few.
    terms: Vec<(usize, u64)>,
}

impl Polynomial {
    /// From the residues a₁, …, aₖ, with k ≥ 1.
    pub(crate) fn from_recurrence(modulus: Modulus, a: &[u64]) -> Self {
        assert!(!a.is_empty(), "a recurrence has at least one coefficient");
        let terms = (1..).zip(a.iter().copied()).filter(|&(_, a)| a != 0);
        Self {
            modulus,
            degree: a.len(),
            terms: terms.collect(),
        }
    }

    pub(crate) fn modulus(&self) -> Modulus {
        self.modulus
    }

    /// k.
    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// a₁, …, aₖ.
    pub(crate) fn recurrence(&self) -> Vec<u64> {
        let mut coefficients = vec![0; self.degree];
        for &(lag, a) in &self.terms {
            coefficients[lag - 1] = a;
        }
        coefficients
    }

    /// The remainder of xⁿ. `None` if n < 0 and aₖ has no inverse, for then x has none.
    pub(crate) fn x_pow(&self, n: &BigInt) -> Option<Vec<u64>> {
        let backward = match n.sign() {
            Sign::Minus => Some(self.last_inverse()?),
            _ => None,
        };
        let mut power = self.reduce(vec![1]);
        for bit in (0..n.bits()).rev() {
            power = self.square(&power);
            if n.magnitude().bit(bit) {
                power = match backward {
                    None => self.times_x(power),
                    Some(last_inverse) => self.over_x(power, last_inverse),
                };
            }
        }
        Some(power)
    }

    /// Moves k consecutive terms of the recurrence, oldest first, on by n steps, given the
    /// remainder of xⁿ from [`Self::x_pow`].
    pub(crate) fn apply(&self, power: &[u64], state: &[u64]) -> Vec<u64> {
        let m = self.modulus;
        let mut run = state.to_vec();
        for i in self.degree..2 * self.degree - 1 {
            let terms = self.terms.iter();
            run.push(terms.fold(0, |sum, &(lag, a)| m.mul_add(a, run[i - lag], sum)));
        }
        run.windows(self.degree)
            .map(|window| m.dot(power, window))
            .collect()
    }

    /// About how many products each bit of n costs [`Self::x_pow`].
    pub(crate) fn cost_per_bit(&self) -> u64 {
        self.degree as u64 * (self.degree / 2 + self.terms.len()) as u64
    }

    /// For a prime modulus p and d = 1, 2, …, the degree of the gcd with x^(p^d) − x, which is the
    /// product of the irreducible polynomials whose degrees divide d.
    pub(super) fn frobenius_gcd_degrees(&self) -> impl Iterator<Item = usize> + '_ {
        let m = self.modulus;
        let x = self.reduce(vec![0, 1]);
        let lower = self.recurrence().into_iter().rev().map(move |a| m.neg(a));
        let whole: Vec<u64> = lower.chain([1]).collect();
        let mut power = x.clone();
        std::iter::repeat_with(move || {
            power = self.pow(&power, m.get());
            let difference = power.iter().zip(&x).map(|(&a, &b)| m.sub(a, b));
            gcd_degree(m, whole.clone(), difference.collect())
        })
    }

    /// aⁿ, for n ≥ 1.
    fn pow(&self, a: &[u64], n: u128) -> Vec<u64> {
        (0..n.ilog2()).rev().fold(a.to_vec(), |power, bit| {
            let square = self.square(&power);
            if n >> bit & 1 == 1 {
                self.product(&square, a)
            } else {
                square
            }
        })
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; 2 * self.degree - 1];
        for (i, &x) in a.iter().enumerate() {
            add_multiple(self.modulus, &mut product[i..], x, b);
        }
        self.reduce(product)
    }

    /// 1/aₖ.
    fn last_inverse(&self) -> Option<u64> {
        let &(_, last) = self.terms.last().filter(|term| term.0 == self.degree)?;
        self.modulus.inverse(last)
    }

    fn square(&self, a: &[u64]) -> Vec<u64> {
        let m = self.modulus;
        let mut square = vec![0; 2 * a.len() - 1];
        for (i, &x) in a.iter().enumerate().filter(|&(_, &x)| x != 0) {
            square[2 * i] = m.mul_add(x, x, square[2 * i]);
            add_multiple(m, &mut square[2 * i + 1..], m.add(x, x), &a[i + 1..]);
        }
        self.reduce(square)
    }

    fn times_x(&self, mut a: Vec<u64>) -> Vec<u64> {
        a.insert(0, 0);
        self.reduce(a)
    }

    /// Adds the multiple of the polynomial that clears the constant term, then shifts down.
    fn over_x(&self, mut a: Vec<u64>, last_inverse: u64) -> Vec<u64> {
        let m = self.modulus;
        let multiple = m.mul(a[0], last_inverse);
        a.push(multiple);
        self.add_terms(&mut a, m.neg(multiple));
        a.remove(0);
        a
    }

    fn reduce(&self, mut a: Vec<u64>) -> Vec<u64> {
        for top in (self.degree..a.len()).rev() {
            let leading = a[top];
            self.add_terms(&mut a[..=top], leading);
        }
        a.resize(self.degree, 0);
        a
    }

    /// Adds `factor` times a₁, …, aₖ to the k coefficients below the last of `sum`.
    fn add_terms(&self, sum: &mut [u64], factor: u64) {
        let top = sum.len() - 1;
        for &(lag, a) in &self.terms {
            sum[top - lag] = self.modulus.mul_add(factor, a, sum[top - lag]);
        }
    }
}

fn add_multiple(m: Modulus, sum: &mut [u64], factor: u64, addend: &[u64]) {
    for (sum, &term) in sum.iter_mut().zip(addend) {
        *sum = m.mul_add(factor, term, *sum);
    }
}

/// Euclid's algorithm modulo a prime. The last coefficient of `a` must not be 0.
fn gcd_degree(p: Modulus, mut a: Vec<u64>, mut b: Vec<u64>) -> usize {
    while let Some(degree) = b.iter().rposition(|&coefficient| coefficient != 0) {
        b.truncate(degree + 1);
        let scale = p.neg(p.inverse(b[degree]).expect("the modulus is prime"));
        for top in (degree..a.len()).rev() {
            let factor = p.mul(a[top], scale);
            add_multiple(p, &mut a[top - degree..], factor, &b);
        }
        (a, b) = (b, a);
    }
    a.len() - 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::modular::tests::{any_modulus, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn jumps_equal_steps_and_go_back(
            m in any_modulus(),
            pairs in prop::collection::vec((prop_oneof![Just(0), any::<u64>()], any::<u64>()), 1..8),
            n in 0..200usize,
        ) {
            let (a, seed): (Vec<_>, Vec<_>) =
                pairs.iter().map(|&(a, z)| (m.reduce(a), m.reduce(z))).unzip();
            let mut run = seed.clone();
            for _ in 0..n {
                run.push(m.dot(&a, run.iter().rev()));
            }
            let f = Polynomial::from_recurrence(m, &a);
            prop_assert_eq!(&f.recurrence(), &a);
            prop_assert_eq!(f.apply(&f.x_pow(&n.into()).unwrap(), &seed), &run[n..]);
            match f.x_pow(&-BigInt::from(n)) {
                Some(back) => prop_assert_eq!(f.apply(&back, &run[n..]), seed),
                None => prop_assert!(n > 0 && m.inverse(a[a.len() - 1]).is_none()),
            }
        }
    }

    #[test]
    fn a_published_period_returns_to_one() {
        // The first component of MRG32k3a.
        let m = Modulus::new(4294967087);
        let f = Polynomial::from_recurrence(m, &[0, 1403580, m.neg(810728)]);
        let period = BigInt::from(m.get()).pow(3) - 1;
        assert_eq!(f.x_pow(&period).unwrap(), [1, 0, 0]);
        assert_eq!(f.x_pow(&(1 - period)).unwrap(), [0, 1, 0]);
    }
}
