//! Multiple recursive generators: Zᵢ = (a₁Zᵢ₋₁ + … + aₖZᵢ₋ₖ) mod m, and U = Z/m.
//!
//! The seed is k values, oldest first, by default 1, 2, …, k. The period is mᵏ − 1 when m is prime
//! and the characteristic polynomial is primitive (Knuth, volume 2, section 3.2.2).
//!
//! The Fibonacci generator has a = (1, 1). Deng and Lin's FMRG (2000) is
//! Zᵢ = (bZᵢ₋ₖ − Zᵢ₋₁) mod (2³¹ − 1); with b = 39613 and seed (1, 2) it gives 39611, 39615, …

use std::sync::Arc;

use num_bigint::BigInt;

use super::deng_lin;
use super::linear_fill::{Factor, HIGHEST_ORDER, Mersenne31Table, SHORTEST_FILL};
use crate::Error;
use crate::error::refuse;
use crate::generators::engine::cache_lines::PaddedWords;
use crate::generators::engine::checks::{check_moves, check_words, irreversible};
use crate::generators::engine::checks::{
    check_order, default_seed, residues, shared_factor_warning,
};
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::scale::{P, Scale, checked_modulus};
use crate::generators::engine::spacing::Period;
use crate::generators::engine::structure::Structure;
use crate::generators::engine::{Cost, Engine};
use crate::generators::spec::Arguments;
use crate::generators::spec::limits;
use crate::math::mersenne31;
use crate::math::modular::Modulus;
use crate::math::order::linear_cycle;
use crate::math::polynomial::Polynomial;

/// A multiple recursive generator, Zᵢ = (a₁Zᵢ₋₁ + … + aₖZᵢ₋ₖ) mod m.
///
/// ```
/// use simrng::generators::Mrg;
///
/// let mut fibonacci = Mrg::new(100, &[1, 1], &[34, 55])?;
/// assert_eq!([fibonacci.raw(), fibonacci.raw()], [89, 44]);
///
/// let mut fast = Mrg::fmrg(39613, &[1, 2])?;
/// assert_eq!(fast.raw(), 39611);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mrg {
    /// A ring of k values stored twice over, so that the state is always one slice.
    ring: PaddedWords,
    oldest: usize,
    /// The last value again, where an FMRG finds it sooner.
    newest: u64,
    m: Modulus,
    /// The coefficients that are not 0, each with its value's place in the state, oldest first.
    terms: Vec<(usize, u64)>,
    /// b, if this is an FMRG.
    fast: Option<u32>,
    scale: Scale,
    polynomial: Polynomial,
    /// Built by the first fill that needs it.
    table: Option<Arc<Mersenne31Table>>,
}

impl Mrg {
    /// `a` is a₁, …, aₖ, which may be negative, and `seed` is k values, oldest first.
    ///
    /// Fails if a value is out of range, aₖ is 0, or the generator would never leave `seed`.
    pub fn new(m: u128, a: &[i128], seed: &[u64]) -> Result<Self, Error> {
        let modulus = checked_modulus(m)?;
        check_order("a", a.len(), 1..=limits::MRG_ORDER)?;
        let a = residues("a", a, modulus)?;
        if a.ends_with(&[0]) {
            refuse!("a must not end in 0: leave it out, and the order is lower");
        }
        let terms = a.iter().copied().rev().enumerate();
        let terms: Vec<_> = terms.filter(|term| term.1 != 0).collect();
        let fast = m == P && terms.len() == 2 && a[0] == modulus.largest();
        check_words("seed", seed, a.len(), m)?;
        let generator = Self {
            ring: PaddedWords::new(&seed.repeat(2)),
            oldest: 0,
            newest: seed[a.len() - 1],
            m: modulus,
            fast: fast.then_some(terms[0].1 as u32),
            terms,
            scale: Scale::new(m),
            polynomial: Polynomial::from_recurrence(modulus, &a),
            table: None,
        };
        check_moves("seed", seed, generator.is_stuck())?;
        Ok(generator)
    }

    /// Deng and Lin's fast MRG, Zᵢ = (bZᵢ₋ₖ − Zᵢ₋₁) mod (2³¹ − 1), whose order is the length of
    /// `seed`. [`deng_lin::fmrg`] lists values of `b` that give the full period.
    pub fn fmrg(b: u32, seed: &[u64]) -> Result<Self, Error> {
        check_order("seed", seed.len(), 2..=limits::MRG_ORDER)?;
        deng_lin::check_multiplier(b)?;
        let mut a = vec![0; seed.len()];
        (a[0], a[seed.len() - 1]) = (-1, b.into());
        Self::new(P, &a, seed)
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        Self::preset(spec, &spec.required::<Vec<i128>>("a")?)
    }

    pub(crate) fn preset(spec: Arguments, a: &[i128]) -> Result<Self, Error> {
        let m = spec.required("m")?;
        Self::new(m, a, &spec.seed_words(default_seed(a.len(), m))?)
    }

    pub(crate) fn fmrg_from_spec(spec: Arguments) -> Result<Self, Error> {
        let k = spec.or::<u32>("k", 2)? as usize;
        if !(2..=limits::MRG_ORDER).contains(&k) {
            refuse!(
                "k must be from 2 to the limit of {}, not {k}",
                limits::MRG_ORDER
            );
        }
        let b = match deng_lin::default_fmrg(k) {
            Some(default) => spec.or("b", default)?,
            None => spec.required("b")?,
        };
        let seed = spec.seed_words(default_seed(k, P))?;
        check_words("seed", &seed, k, P)?;
        Self::fmrg(b, &seed)
    }

    #[inline]
    fn order(&self) -> usize {
        self.ring.len() / 2
    }

    #[inline]
    fn window(&self) -> &[u64] {
        &self.ring[self.oldest..][..self.order()]
    }

    fn set_window(&mut self, state: &[u64]) {
        (self.oldest, self.newest) = (0, state[state.len() - 1]);
        self.ring[..state.len()].copy_from_slice(state);
    }

    #[inline]
    fn push(&mut self, z: u64) {
        let (k, oldest) = (self.order(), self.oldest);
        (self.ring[oldest + k], self.ring[oldest]) = (z, z);
        self.oldest = if oldest + 1 == k { 0 } else { oldest + 1 };
        self.newest = z;
    }

    /// Out of line, so that an FMRG's draw needs few registers.
    #[inline(never)]
    fn general_draw(&mut self) -> (u64, f64) {
        let z = self.next();
        self.push(z);
        (z, self.scale.uniform(z))
    }

    fn next(&self) -> u64 {
        let (m, z) = (self.m, self.window());
        self.terms
            .iter()
            .fold(0, |sum, &(i, a)| m.mul_add(a, z[i], sum))
    }

    fn is_stuck(&self) -> bool {
        let next = self.next();
        self.window().iter().all(|&z| z == next)
    }

    fn is_reversible(&self) -> bool {
        self.polynomial.x_pow(&BigInt::from(-1)).is_some()
    }

    fn new_table(&self) -> Arc<Mersenne31Table> {
        let sequence = |state: Vec<u64>| {
            let mut generator = self.clone();
            generator.set_window(&state);
            move || generator.raw()
        };
        Mersenne31Table::new(self.order(), Factor::MERSENNE31, sequence).into()
    }
}

public_methods!(Mrg, jump);
equality!(Mrg);

impl Engine for Mrg {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let Some(b) = self.fast else {
            return self.general_draw();
        };
        let sum = u64::from(b) * self.ring[self.oldest] + (P as u64 - self.newest);
        let z = mersenne31::reduce_once(mersenne31::fold(sum) as u32);
        self.push(z.into());
        (z.into(), Factor::MERSENNE31.times(z.into()))
    }

    fn fill(&mut self, out: &mut [f64]) {
        let k = self.order();
        if self.modulus() != P || k > HIGHEST_ORDER || out.len() < SHORTEST_FILL {
            return out.fill_with(|| self.uniform());
        }
        let table = self.table.take().unwrap_or_else(|| self.new_table());
        self.ring.copy_within(self.oldest..self.oldest + k, 0);
        self.oldest = 0;
        table.fill(&mut self.ring[..k], out);
        (self.newest, self.table) = (self.ring[k - 1], Some(table));
    }

    fn modulus(&self) -> u128 {
        self.m.get()
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        let power = self.polynomial.x_pow(distance);
        let power = power.ok_or_else(|| irreversible("the last coefficient"))?;
        self.set_window(&self.polynomial.apply(&power, self.window()));
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        let f = &self.polynomial;
        Ok(linear_cycle(f, |power| f.apply(power, self.window())).into())
    }

    fn state(&self) -> Vec<u64> {
        self.window().to_vec()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        check_words("state", words, self.order(), self.modulus())?;
        self.set_window(words);
        check_moves("state", words, self.is_stuck() && self.is_reversible())
    }

    fn structure(&self) -> Structure {
        Structure::Mrg {
            m: self.modulus(),
            a: self.polynomial.recurrence(),
            state: self.state(),
        }
    }

    fn warnings(&self) -> Vec<String> {
        shared_factor_warning(self.window(), self.modulus())
    }

    fn cost(&self) -> Cost {
        let draw = 4 + self.terms.len() as u64;
        let bits = self.order() as u64 * u64::from(self.m.largest().ilog2() + 1);
        Cost::linear(draw, self.polynomial.cost_per_bit(), bits)
    }
}
