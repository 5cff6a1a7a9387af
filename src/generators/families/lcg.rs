//! Linear congruential generators (Lehmer, 1951): Z ← (aZ + c) mod m, and U = Z/m.
//!
//! The seed is Z₀, by default 1, and is not an output. The period is m when Hull and Dobell's
//! conditions hold, and m − 1 when m is prime, c = 0 and a is a primitive root. With m = 16, a = 5,
//! c = 3 and seed 7 the integers are 6, 1, 8, 11, …

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::gcd;

use super::linear_fill::{Factor, Mersenne31Table, PowerOfTwoTable, SHORTEST_FILL};
use crate::Error;
use crate::generators::engine::Engine;
use crate::generators::engine::checks::{check_moves, check_words, irreversible};
use crate::generators::engine::public_api::{equality, public_methods};
use crate::generators::engine::raw_range::RawRange;
use crate::generators::engine::scale::{Scale, checked_modulus};
use crate::generators::engine::spacing::{Period, PublishedStreams, Spacing};
use crate::generators::engine::structure::Structure;
use crate::generators::engine::unlikely;
use crate::generators::spec::Arguments;
use crate::math::mersenne31;
use crate::math::modular::Modulus;
use crate::math::order::lcg_cycle;
use crate::math::polynomial::Polynomial;

/// A linear congruential generator, Z ← (aZ + c) mod m, for any m up to 2⁶⁴.
///
/// ```
/// use simrng::generators::Lcg;
///
/// let mut minstd = Lcg::new((1 << 31) - 1, 16807, 0, 1)?;
/// minstd.jump(9999)?;
/// assert_eq!(minstd.raw(), 1043618065);
/// # Ok::<(), simrng::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lcg {
    pub(crate) z: u64,
    step: Step,
    form: Form,
    raw_range: RawRange,
    /// Built by the first fill that needs it.
    table: Option<Table>,
}

/// The map Z → (aZ + c) mod m.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub m: Modulus,
    pub a: u64,
    pub c: u64,
}

/// The common moduli have a short path, behind one branch, from state to uniform.
#[derive(Clone, Copy, Debug)]
#[repr(u8)] // A plain tag is quicker to test than a niche.
enum Form {
    Mersenne31(Factor),
    /// m is a power of two up to 2⁵³, and this is 1/m.
    PowerOfTwo(f64),
    General(Scale),
}

#[derive(Clone, Debug)]
enum Table {
    Mersenne31(Arc<Mersenne31Table>),
    PowerOfTwo(Arc<PowerOfTwoTable>),
}

impl Step {
    pub(crate) const fn multiplicative(m: u64, a: u64) -> Self {
        let m = Modulus::new(m as u128);
        Self { m, a, c: 0 }
    }

    #[inline]
    fn next(&self, z: u64) -> u64 {
        self.m.mul_add(self.a, z, self.c)
    }

    /// Jumps as the recurrence Zᵢ = (a + 1)Zᵢ₋₁ − aZᵢ₋₂, which has no c and the same terms.
    pub(crate) fn jumped(&self, z: u64, distance: &BigInt) -> Result<u64, Error> {
        let Self { m, a, .. } = *self;
        let recurrence = Polynomial::from_recurrence(m, &[m.add(a, 1), m.neg(a)]);
        let power = recurrence
            .x_pow(distance)
            .ok_or_else(|| irreversible("a"))?;
        Ok(m.dot(&power, &[z, self.next(z)]))
    }

    pub(crate) fn period(&self, z: u64) -> Period {
        Some(lcg_cycle(self.m, self.a, self.c, z)).into()
    }

    pub(crate) fn structure(&self, state: u64) -> Structure {
        let Self { m, a, c } = *self;
        Structure::Lcg {
            m: m.get(),
            a,
            c,
            state,
        }
    }

    fn is_reversible(&self) -> bool {
        self.m.inverse(self.a).is_some()
    }

    /// If the first step is a multiple of a divisor of m then so is every step, as with RANDU,
    /// whose numbers are all odd. Two steps also catch low bits that alternate between two values.
    fn raw_range(&self, seed: u64) -> RawRange {
        let (m, next) = (self.m, self.next(seed));
        let stride = |z| gcd(m.get(), m.sub(z, seed).into());
        let one = stride(next);
        if one == 1 {
            let never_zero = self.c == 0 && self.is_reversible();
            return if never_zero {
                RawRange::nonzero_below(m.get())
            } else {
                RawRange::below(m.get())
            };
        }
        let two = stride(self.next(next));
        let step = if two < m.get() { two } else { one } as u64;
        let last = (m.get() / u128::from(step) - 1) as u64;
        RawRange { low: 0, step, last }
    }
}

impl Lcg {
    /// Fails if a parameter is not below `m`, or the generator would never leave `seed`.
    pub fn new(m: u128, a: u64, c: u64, seed: u64) -> Result<Self, Error> {
        let step = Step {
            m: checked_modulus(m)?,
            a,
            c,
        };
        if a == 0 {
            let error = Error::new("a must not be 0: the generator would return c for ever");
            return Err(error.stuck(Some(u8::from(seed != c))));
        }
        for (key, word) in [("a", a), ("c", c), ("seed", seed)] {
            check_words(key, &[word], 1, m)?;
        }
        check_moves("seed", &[seed], step.next(seed) == seed)?;
        Ok(Self {
            z: seed,
            step,
            form: match Scale::new(m) {
                Scale::Mersenne31 => Form::Mersenne31(Factor::MERSENNE31),
                Scale::Times(factor) => Form::PowerOfTwo(factor),
                scale => Form::General(scale),
            },
            raw_range: step.raw_range(seed),
            table: None,
        })
    }

    pub(crate) fn from_spec(spec: Arguments) -> Result<Self, Error> {
        let (m, a) = (spec.required("m")?, spec.required("a")?);
        Self::preset(spec, m, a, spec.or("c", 0)?)
    }

    pub(crate) fn preset(spec: Arguments, m: u128, a: u64, c: u64) -> Result<Self, Error> {
        Self::new(m, a, c, spec.or("seed", 1)?)
    }

    /// Makes U = Z · `factor`, for m = 2³¹ − 1.
    pub(crate) fn scaled_by(self, factor: f64) -> Self {
        let form = Form::Mersenne31(Factor(factor, 0.0));
        Self { form, ..self }
    }

    /// A draw whose short paths are inlined into the caller, and need no stack frame.
    #[inline]
    pub(crate) fn inlined_uniform(&mut self) -> f64 {
        #[cold]
        #[inline(never)]
        extern "C" fn general(lcg: &mut Lcg) -> f64 {
            lcg.draw().1
        }
        match self.form {
            Form::PowerOfTwo(_) => self.draw().1,
            Form::Mersenne31(_) => {
                unlikely();
                self.draw().1
            }
            Form::General(_) => general(self),
        }
    }

    fn new_table(&self) -> Option<Table> {
        let step @ Step { m, a, c } = self.step;
        if m.get().is_power_of_two() {
            let table = PowerOfTwoTable::new(m.get().ilog2(), a, c);
            return Some(Table::PowerOfTwo(table.into()));
        }
        let Form::Mersenne31(factor) = self.form else {
            return None;
        };
        let sequence = |mut z: Vec<u64>| {
            move || {
                z[0] = step.next(z[0]);
                z[0]
            }
        };
        Some(Table::Mersenne31(
            Mersenne31Table::new(1, factor, sequence).into(),
        ))
    }
}

public_methods!(Lcg, jump);
equality!(Lcg);

impl Engine for Lcg {
    #[inline(always)]
    fn draw(&mut self) -> (u64, f64) {
        let Step { m, a, c } = self.step;
        let low_word = a.wrapping_mul(self.z).wrapping_add(c);
        let (z, u) = match &self.form {
            Form::PowerOfTwo(factor) => {
                let z = low_word & m.largest();
                (z, z as i64 as f64 * factor)
            }
            Form::Mersenne31(factor) => {
                let z = mersenne31::reduce_once(mersenne31::fold(low_word) as u32);
                (z.into(), factor.times(z.into()))
            }
            Form::General(scale) => {
                let z = self.step.next(self.z);
                (z, scale.uniform(z))
            }
        };
        self.z = z;
        (z, u)
    }

    fn fill(&mut self, out: &mut [f64]) {
        let long = out.len() >= SHORTEST_FILL;
        if long && self.table.is_none() {
            self.table = self.new_table();
        }
        match &self.table {
            Some(Table::PowerOfTwo(table)) if long => self.z = table.fill(self.z, out),
            Some(Table::Mersenne31(table)) if long => {
                table.fill(std::slice::from_mut(&mut self.z), out)
            }
            _ => out.fill_with(|| self.uniform()),
        }
    }

    fn modulus(&self) -> u128 {
        self.step.m.get()
    }

    fn raw_range(&self) -> RawRange {
        self.raw_range
    }

    /// The copies share the table.
    fn clones_in_place(&self) -> bool {
        true
    }

    fn jump(&mut self, distance: &BigInt) -> Result<(), Error> {
        self.z = self.step.jumped(self.z, distance)?;
        Ok(())
    }

    fn period(&self) -> Result<Period, Error> {
        Ok(self.step.period(self.z))
    }

    fn state(&self) -> Vec<u64> {
        vec![self.z]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        check_words("state", words, 1, self.modulus())?;
        self.z = words[0];
        let stuck = self.step.next(self.z) == self.z;
        check_moves("state", words, stuck && self.step.is_reversible())
    }

    fn structure(&self) -> Structure {
        self.step.structure(self.z)
    }

    fn warnings(&self) -> Vec<String> {
        let (m, z) = (self.modulus(), self.z);
        let shared = gcd(m, z.into());
        if !self.step.is_reversible() {
            vec!["a shares a factor with m, which shortens the period and may leave the generator stuck".into()]
        } else if self.step.c != 0 || shared == 1 {
            Vec::new()
        } else if m.is_power_of_two() {
            vec![format!(
                "the even seed {z} shortens the period; use an odd one"
            )]
        } else {
            vec![format!(
                "seed {z} shares the factor {shared} with m, which can shorten the period"
            )]
        }
    }
}

/// SIMSCRIPT II.5's streams 1 to 10, after a stream 0 that starts at 1.
pub(crate) static SIMSCRIPT_STREAMS: PublishedStreams = PublishedStreams {
    default_stream: 0,
    spacing: Spacing::new(100_000, 10_000, SIMSCRIPT_SEEDS.len() as u128),
    seed: |stream| vec![SIMSCRIPT_SEEDS[stream]],
};

const SIMSCRIPT_SEEDS: [u64; 11] = [
    1, 2116429302, 683743814, 964393174, 1217426631, 618433579, 1157240309, 15726055, 48108509,
    1797920909, 477424540,
];
