//! Matrix congruential generators: X ← BX mod m. Each step yields X's components in order, and
//! U = Z/m.
//!
//! The seed is X₀, by default (1, 2, …, k), and is not an output. X has period mᵏ − 1 when m is
//! prime and B's characteristic polynomial is primitive (Niederreiter, 1986).
//!
//! Deng and Lin's FMCG (2000) is Xᵢ ← (bᵢXᵢ − Xᵢ₊₁) mod (2³¹ − 1), the last component wrapping to
//! the first; with b = (41546, 39606) and seed (1, 2) it gives 41544, 79211, …

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::deng_lin;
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
use crate::math::matrix::Matrix;
use crate::math::modular::Modulus;
use crate::math::order::linear_cycle;
use crate::math::polynomial::Polynomial;

/// A matrix congruential generator, X ← BX mod m, which yields X's components in order.
///
/// ```
/// use simrng::generators::Mcg;
///
/// let mut small = Mcg::new(7, &[vec![1, 2], vec![3, -1]], &[1, 2])?;
/// assert_eq!([small.raw(), small.raw()], [5, 1]);
///
/// let mut fast = Mcg::fmcg(&[41546, 39606], &[1, 2])?;
/// assert_eq!(fast.raw(), 41544);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mcg {
    x: PaddedWords,
    /// How many of X's components have been drawn, from 1 to k.
    drawn: usize,
    /// Room for the next X, so that a draw allocates nothing.
    spare: PaddedWords,
    m: Modulus,
    /// Each row's entries that are not 0, with their columns.
    sparse_rows: Vec<Vec<(usize, u64)>>,
    scale: Scale,
    matrix: Matrix,
    polynomial: Polynomial,
}

impl Mcg {
    /// `rows` are those of B, whose entries may be negative.
    ///
    /// Fails if B is not square, a value is out of range, or the generator would never leave `seed`.
    pub fn new(m: u128, rows: &[Vec<i128>], seed: &[u64]) -> Result<Self, Error> {
        let (modulus, k) = (checked_modulus(m)?, rows.len());
        check_order("matrix", k, 1..=limits::MCG_ORDER)?;
        if let Some(row) = rows.iter().find(|row| row.len() != k) {
            refuse!(
                "matrix must be square, but it has {k} rows and one of length {}",
                row.len()
            );
        }
        let rows = rows
            .iter()
            .map(|row| residues("matrix entry", row, modulus));
        let matrix = Matrix::new(modulus, rows.collect::<Result<_, _>>()?);
        check_words("seed", seed, k, m)?;
        let first = matrix.times(seed);
        check_moves("seed", seed, first == seed)?;
        if first.iter().all(|&z| z == 0) {
            let cause =
                "seed times the matrix is all zero: the generator would return zero for ever";
            return Err(Error::new(cause).stuck(Some(1)));
        }
        let sparse = |row: &Vec<u64>| {
            row.iter()
                .copied()
                .enumerate()
                .filter(|entry| entry.1 != 0)
                .collect()
        };
        Ok(Self {
            x: PaddedWords::new(seed),
            drawn: k,
            spare: PaddedWords::new(&first),
            m: modulus,
            sparse_rows: matrix.rows().iter().map(sparse).collect(),
            scale: Scale::new(m),
            polynomial: matrix.characteristic_polynomial(),
            matrix,
        })
    }

    /// Deng and Lin's fast MCG, Xᵢ ← (bᵢXᵢ − Xᵢ₊₁) mod (2³¹ − 1). [`deng_lin::fmcg`] lists values
    /// of `b` that give the full period.
    pub fn fmcg(b: &[u32], seed: &[u64]) -> Result<Self, Error> {
        let k = b.len();
        check_order("b", k, 2..=limits::MCG_ORDER)?;
        let mut rows = vec![vec![0; k]; k];
        for (i, &b) in b.iter().enumerate() {
            deng_lin::check_multiplier(b)?;
            (rows[i][i], rows[i][(i + 1) % k]) = (b.into(), -1);
        }
        Self::new(P, &rows, seed)
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        let (m, rows): (_, Vec<Vec<i128>>) = (spec.required("m")?, spec.required("matrix")?);
        Self::new(m, &rows, &spec.seed_words(default_seed(rows.len(), m))?)
    }

    pub(crate) fn fmcg_from_spec(spec: Arguments) -> Result<Self, Error> {
        spec.exclusive("b", "k")?;
        let Some(default) = deng_lin::fmcg(spec.or::<u32>("k", 2)? as usize).first() else {
            refuse!("k must be 2, 3 or 4; for another order, give b instead");
        };
        let b = spec.or("b", default.to_vec())?;
        Self::fmcg(&b, &spec.seed_words(default_seed(b.len(), P))?)
    }

    fn step(&mut self) {
        let (m, x) = (self.m, &self.x);
        for (next, row) in self.spare.iter_mut().zip(&self.sparse_rows) {
            *next = row.iter().fold(0, |sum, &(j, b)| m.mul_add(b, x[j], sum));
        }
        std::mem::swap(&mut self.x, &mut self.spare);
        self.drawn = 0;
    }

    fn is_reversible(&self) -> bool {
        self.polynomial.x_pow(&BigInt::from(-1)).is_some()
    }
}

public_methods!(Mcg, jump);
equality!(Mcg);

impl Engine for Mcg {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        if self.drawn == self.x.len() {
            self.step();
        }
        let z = self.x[self.drawn];
        self.drawn += 1;
        (z, self.scale.uniform(z))
    }

    fn modulus(&self) -> u128 {
        self.m.get()
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        if distance.is_negative() && !self.is_reversible() {
            return Err(irreversible("the matrix"));
        }
        let last_drawn = distance + (self.drawn - 1);
        let (steps, place) = last_drawn.div_mod_floor(&self.x.len().into());
        let power = self.polynomial.x_pow(&steps).expect("checked above");
        self.x = PaddedWords::new(&self.matrix.apply(&power, &self.x));
        self.drawn = place.to_usize().expect("a place is below k") + 1;
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        let cycle = linear_cycle(&self.polynomial, |power| self.matrix.apply(power, &self.x));
        let mut period = Period::from(cycle);
        period.divisor *= self.x.len();
        Ok(period)
    }

    fn state(&self) -> Vec<u64> {
        [&self.x[..], &[self.drawn as u64]].concat()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let k = self.x.len();
        let (x, drawn) = (&words[..k], words[k]);
        check_words("state", x, k, self.modulus())?;
        check_moves(
            "state",
            x,
            self.matrix.times(x) == x && self.is_reversible(),
        )?;
        if !(1..=k as u64).contains(&drawn) {
            refuse!("state must end in a count from 1 to {k}, not {drawn}");
        }
        (self.x, self.drawn) = (PaddedWords::new(x), drawn as usize);
        Ok(())
    }

    fn structure(&self) -> Structure {
        Structure::Mcg {
            m: self.modulus(),
            matrix: self.matrix.rows().to_vec(),
            state: self.x.to_vec(),
        }
    }

    fn warnings(&self) -> Vec<String> {
        shared_factor_warning(&self.x, self.modulus())
    }

    fn cost(&self) -> Cost {
        let k = self.x.len() as u64;
        let bits = k * u64::from(self.m.largest().ilog2() + 1);
        Cost::linear(4 + k, self.polynomial.cost_per_bit(), bits)
    }
}
