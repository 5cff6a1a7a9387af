//! An exact integer vector that carries a floating-point copy of itself.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

/// A sum that is this small beside its terms has lost too many bits to guide a reduction.
const CANCELLATION: f64 = 1.0 / 65536.0;

/// Sums of integers below 2⁵³ are exact in an `f64`.
const EXACT_BELOW: f64 = (1u64 << 53) as f64;

/// Half the range of an `i128`, so that a rounded estimate below it rules out overflow.
const SMALL_BELOW: f64 = (1u128 << 126) as f64;

/// Machine words while the entries fit, which is nearly always and many times faster.
#[derive(Clone, Debug)]
enum Entries {
    Small(Vec<i128>),
    Big(Vec<BigInt>),
}

#[derive(Clone, Debug)]
pub(crate) struct Vector {
    entries: Entries,
    rounded: Vec<f64>,
}

impl From<Vec<i128>> for Vector {
    fn from(entries: Vec<i128>) -> Self {
        Self {
            rounded: entries.iter().copied().map(small_to_f64).collect(),
            entries: Entries::Small(entries),
        }
    }
}

impl From<Vec<BigInt>> for Vector {
    fn from(entries: Vec<BigInt>) -> Self {
        match entries
            .iter()
            .map(BigInt::to_i128)
            .collect::<Option<Vec<_>>>()
        {
            Some(small) => small.into(),
            None => Self {
                rounded: entries.iter().map(to_f64).collect(),
                entries: Entries::Big(entries),
            },
        }
    }
}

impl Vector {
    pub(super) fn exact(&self) -> Vec<BigInt> {
        match &self.entries {
            Entries::Small(entries) => entries.iter().map(|&entry| entry.into()).collect(),
            Entries::Big(entries) => entries.clone(),
        }
    }

    pub(super) fn push_zero(&mut self) {
        self.rounded.push(0.0);
        match &mut self.entries {
            Entries::Small(entries) => entries.push(0),
            Entries::Big(entries) => entries.push(BigInt::ZERO),
        }
    }

    /// The inner product, right to about 30 bits however much of it cancels.
    pub(super) fn rounded_dot(&self, other: &Self) -> f64 {
        let (mut sum, mut size) = (0.0, 0.0);
        for (a, b) in self.rounded.iter().zip(&other.rounded) {
            sum += a * b;
            size += (a * b).abs();
        }
        if size < EXACT_BELOW || sum.abs() > size * CANCELLATION {
            sum
        } else {
            to_f64(&dot(&self.exact(), &other.exact()))
        }
    }

    /// Subtracts `factor`, a finite whole number, times `other`.
    pub(super) fn subtract(&mut self, factor: f64, other: &Self) {
        let mut pairs = self.rounded.iter().zip(&other.rounded);
        if let (Entries::Small(mine), Entries::Small(theirs)) = (&mut self.entries, &other.entries)
            && pairs.all(|(a, b)| a.abs() + (factor * b).abs() < SMALL_BELOW)
        {
            let factor = if factor.abs() < EXACT_BELOW {
                i128::from(factor as i64) // One instruction, where the wide cast is a call.
            } else {
                factor as i128
            };
            for ((entry, rounded), theirs) in mine.iter_mut().zip(&mut self.rounded).zip(theirs) {
                *entry -= factor * theirs;
                *rounded = small_to_f64(*entry);
            }
        } else if let Some(factor) = BigInt::from_f64(factor) {
            let pairs = self.exact().into_iter().zip(other.exact());
            *self = pairs
                .map(|(a, b)| a - b * &factor)
                .collect::<Vec<_>>()
                .into();
        }
    }
}

/// The inner product over the coordinates that both vectors have.
pub(crate) fn dot(a: &[BigInt], b: &[BigInt]) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The nearest `f64`, or an infinity.
pub(crate) fn to_f64(value: &BigInt) -> f64 {
    value.to_f64().expect("every integer rounds to a float")
}

fn small_to_f64(value: i128) -> f64 {
    // Kept out of line, or the compiler makes the slow call first and chooses afterwards.
    #[cold]
    #[inline(never)]
    fn wide(value: i128) -> f64 {
        value as f64
    }
    i64::try_from(value).map_or_else(|_| wide(value), |narrow| narrow as f64)
}
