//! Recovering the m, a and c of an unknown LCG.
//!
//! The differences tᵢ = Zᵢ₊₁ − Zᵢ satisfy tᵢ₊₁ ≡ a·tᵢ, which is free of c. That holds for every
//! pair (tᵢ, tᵢ₊₁) exactly when it holds for a basis of the lattice that the pairs span.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Findings;
use super::fit::{Evidence, Fit};
use super::sample::{Printed, Sample, coarsest};
use crate::math::mersenne31;
use crate::math::modular::Modulus;
use crate::math::primes::Factors;

/// It takes four numbers to determine m, a, c and the seed. Only further numbers are evidence.
const UNKNOWNS: f64 = 4.0;

/// Enough numbers to settle most LCGs, so that a later stray one can be pointed out.
const OPENING: usize = 12;

/// Bounds on the work when the numbers leave much open.
const MAX_DIVISORS: usize = 1 << 16;
const MAX_MULTIPLIERS: u32 = 64;

/// Uniforms are tried as fractions with every denominator up to this.
const SMALL_MODULI: u64 = 1 << 16;

/// Every modulus for which an LCG yields these integers, least first, with one such LCG.
pub(super) fn from_integers(sample: &Sample, integers: &[u64]) -> Findings {
    let findings = from_opening(sample, integers);
    if findings.fits.is_empty() && findings.doubts.is_empty() && integers.len() > OPENING {
        let fits = from_opening(sample, &integers[..OPENING]).fits;
        return Findings { fits, ..findings };
    }
    findings
}

fn from_opening(sample: &Sample, integers: &[u64]) -> Findings {
    let mut findings = Findings::default();
    let Some(pairs) = Pairs::of(integers) else {
        return findings;
    };
    if pairs.multiple.is_zero() {
        findings.doubts.push(match integers.len() {
            ..4 => "These numbers are too few: it takes at least five to tell an unknown LCG.",
            _ => "Nothing in these numbers shows a modulus, so there is no end to the LCGs that fit them. Give more numbers.",
        });
        return findings;
    }
    let (moduli, complete) = moduli(pairs.multiple.magnitude(), pairs.largest);
    if !complete {
        findings
            .doubts
            .push("These numbers leave too many moduli to try. Give more numbers.");
    }
    let fits = moduli
        .into_iter()
        .filter_map(|m| pairs.fit(sample, integers, m, (m as f64).log2()));
    findings.fits = fits.take(super::MAX_MATCHES + 1).collect();
    findings
}

/// An LCG whose Z/m are these uniforms, if they are precise enough to show Z, and m is small,
/// 2³¹ − 1, or a power of 2 or 10.
pub(super) fn from_uniforms(sample: &Sample, uniforms: &[Printed]) -> Findings {
    let unit = coarsest(uniforms);
    let powers = (17..=52)
        .map(|e| 1 << e)
        .chain((5..=15).map(|e| 10u64.pow(e)));
    let moduli = (2..=SMALL_MODULI)
        .chain([mersenne31::P.into()])
        .chain(powers);
    let resolved = moduli.filter(|&m| m as f64 * unit <= 1.0 + f64::EPSILON);
    let mut attempts = resolved.flat_map(|m| [(m, false), (m, true)]);
    let opening = &uniforms[..uniforms.len().min(1000)];
    let fit = attempts.find_map(|(m, truncated)| {
        let integer = |printed: &Printed| {
            let z = (printed.centre(truncated) * m as f64).round();
            printed
                .covers(z / m as f64, truncated)
                .then_some(z as u64)
                .filter(|&z| z < m)
        };
        let integers: Vec<u64> = opening.iter().map(integer).collect::<Option<_>>()?;
        let fit = Pairs::of(&integers)?.fit(sample, &integers, m.into(), -unit.log2())?;
        (fit.is_whole() && fit.is_convincing()).then_some(fit)
    });
    Findings {
        fits: Vec::from_iter(fit),
        ..Findings::default()
    }
}

/// The lattice of the pairs of successive differences, by its basis (from, to), (0, multiple).
/// So an LCG fits exactly when m divides `multiple` and a·from ≡ to.
#[derive(Default)]
struct Pairs {
    from: BigInt,
    to: BigInt,
    multiple: BigInt,
    largest: u64,
}

impl Pairs {
    /// `None` as soon as no modulus above the integers can fit.
    fn of(integers: &[u64]) -> Option<Self> {
        let mut pairs = Self {
            largest: integers.iter().copied().max().unwrap_or(0),
            ..Self::default()
        };
        for z in integers.windows(3) {
            let [from, to] = [0, 1].map(|i| BigInt::from(z[i + 1]) - z[i]);
            pairs.add(from, to);
            if pairs.multiple.is_positive() && pairs.multiple <= pairs.largest.into() {
                return None;
            }
        }
        Some(pairs)
    }

    fn add(&mut self, from: BigInt, mut to: BigInt) {
        if !from.is_zero() {
            let bezout = from.extended_gcd(&self.from);
            let cleared = (&self.from * &to - from * &self.to) / &bezout.gcd;
            self.to = bezout.x * to + bezout.y * &self.to;
            (self.from, to) = (bezout.gcd, cleared);
        }
        self.multiple = to.gcd(&self.multiple);
        if !self.multiple.is_zero() {
            self.to %= &self.multiple;
        }
    }

    /// An LCG of modulus m that yields the integers, each of which is worth `bits` as evidence.
    ///
    /// If the differences share a factor with m, several multipliers fit, and all give the same
    /// sequence for ever. This prefers one with c = 0, and one for which some seed leads to
    /// the first integer.
    fn fit(&self, sample: &Sample, integers: &[u64], m: u128, bits: f64) -> Option<Fit> {
        let &[first, second, _, ..] = integers else {
            return None;
        };
        let modulus = &BigInt::from(m);
        self.multiple.is_multiple_of(modulus).then_some(())?;
        let (least, step) = solve(&self.from, &self.to, modulus)?;
        let increment = |a: &BigInt| (second - a * first).mod_floor(modulus);
        let multiplicative = solve(&(&step * first), &increment(&least), modulus);
        let choices = multiplicative.map(|(j, _)| j).into_iter();
        let choices = choices.chain((0..MAX_MULTIPLIERS).map(BigInt::from));
        let multipliers = choices.map(|j| &least + j * &step).filter(|a| a < modulus);
        let evidence = Evidence {
            bits_a_number: bits,
            free_bits: UNKNOWNS * (m as f64).log2(),
        };
        let attempt = |a: BigInt, starts_with_seed: bool| {
            let c = increment(&a);
            let seed = match starts_with_seed {
                true => first.into(),
                false => solve(&a, &(first - &c), modulus)?.0,
            };
            let spec = format!("lcg(m={m}, a={a}, c={c}, seed={seed})");
            Fit::new(spec, sample, starts_with_seed, evidence)
        };
        let mut starts = [false, true].into_iter();
        starts.find_map(|start| multipliers.clone().find_map(|a| attempt(a, start)))
    }
}

/// The least x ≥ 0 with ax ≡ b modulo m, and the step from each solution to the next.
fn solve(a: &BigInt, b: &BigInt, m: &BigInt) -> Option<(BigInt, BigInt)> {
    let bezout = a.extended_gcd(m);
    let step = m / &bezout.gcd;
    let solvable = b.is_multiple_of(&bezout.gcd);
    solvable.then(|| ((b / bezout.gcd * bezout.x).mod_floor(&step), step))
}

/// The divisors of `multiple` from above `largest` to 2⁶⁴, rising, and whether that is all of them.
fn moduli(multiple: &BigUint, largest: u64) -> (Vec<u128>, bool) {
    let factors = Factors::of(multiple.clone());
    let mut divisors = vec![multiple.clone()];
    for (base, &exponent) in factors.primes.iter().chain(&factors.unfactored) {
        let quotients = divisors
            .iter()
            .flat_map(|n| (0..=exponent).map(move |e| n / base.pow(e)));
        divisors = quotients
            .filter(|n| *n > largest.into())
            .take(MAX_DIVISORS)
            .collect();
    }
    let complete = factors.is_complete() && divisors.len() < MAX_DIVISORS;
    let divisors = divisors.iter().filter_map(BigUint::to_u128);
    let mut moduli: Vec<u128> = divisors
        .filter(|m| (2..=Modulus::MAX).contains(m))
        .collect();
    moduli.sort_unstable();
    (moduli, complete)
}
