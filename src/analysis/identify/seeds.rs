//! Finding the seed of a known generator from rough values of its numbers.
//!
//! The first t numbers of a linear generator, over all its seeds, form a shifted lattice. The
//! numbers given mark out a small box, and each lattice point in it is a seed worth running. A
//! combined generator is close to the sum of its components' Z/m, so it has such a lattice too.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::Findings;
use super::fit::{Evidence, Fit};
use super::sample::Sample;
use crate::generators::catalogue;
use crate::generators::{Generator, Structure};
use crate::math::lattice::{Congruences, MAX_DIMENSION, Solutions, to_f64};
use crate::math::modular::Modulus;
use crate::math::polynomial::Polynomial;
use crate::math::primes::prime_powers;

/// The bits of freedom in choosing a preset and a way of printing.
const CHOICE_BITS: f64 = 4.0;

/// The search covers the ball around the box. For each dimension, the ball is up to this many bits
/// larger than the box.
const BALL_BITS: f64 = 1.05;

/// Dimensions are added until a stray lattice point in the ball is this unlikely, in bits.
const SPARE_BITS: f64 = 24.0;

/// Tries every generator that needs no parameters: from any seed if it is congruential, and
/// otherwise from its default.
pub(super) fn search(sample: &Sample) -> Findings {
    let mut findings = Findings::default();
    for name in catalogue().iter().map(|entry| entry.name) {
        let Ok(generator) = name.parse::<Generator>() else {
            continue;
        };
        let m = generator.modulus();
        if !sample.fits_below(m) {
            continue;
        }
        match Blend::of(name, &generator) {
            Some(family) => match family.fits(sample) {
                Some(fits) => findings.fits.extend(fits),
                None => findings.untried.push(name),
            },
            None => {
                let evidence = Evidence {
                    bits_a_number: -sample.width(m).log2(),
                    free_bits: CHOICE_BITS,
                };
                let fit = Fit::new(name.into(), sample, false, evidence);
                findings.fits.extend(fit.filter(|fit| fit.is_convincing()));
            }
        }
    }
    findings
}

/// A generator whose Z/m is within `error` of the sum of its components' weight·Z/m, modulo 1.
struct Blend {
    name: &'static str,
    m: u128,
    components: Vec<Component>,
    error: f64,
}

/// Zᵢ = a₁Zᵢ₋₁ + … + aₖZᵢ₋ₖ + c. The moduli of one family's components are coprime.
struct Component {
    m: Modulus,
    a: Vec<u64>,
    c: u64,
    weight: i128,
}

impl Blend {
    fn of(name: &'static str, generator: &Generator) -> Option<Self> {
        let m = generator.modulus();
        let (components, error) = match generator.structure() {
            // Wichmann and Hill's seed has a word for each prime of its equivalent LCG.
            Structure::Lcg { m, a, c: 0, .. } if generator.state().len() > 1 => {
                let primes = prime_powers(Modulus::new(m)).into_iter();
                let component = |(p, _)| Component {
                    m: Modulus::new(u128::from(p)),
                    a: vec![a % p],
                    c: 0,
                    weight: 1,
                };
                (primes.map(component).collect(), 0.0)
            }
            Structure::Combined {
                weights,
                components,
                ..
            } => {
                let components = components
                    .into_iter()
                    .zip(weights)
                    .map(|(one, weight)| Component::of(one, weight));
                let components: Vec<_> = components.collect::<Option<_>>()?;
                let gaps = components
                    .iter()
                    .map(|one| one.weight.unsigned_abs() * (one.m.get().abs_diff(m) + 1));
                let error = gaps.sum::<u128>() as f64 / m as f64;
                (components, error)
            }
            structure => (vec![Component::of(structure, 1)?], 0.0),
        };
        Some(Self {
            name,
            m,
            components,
            error,
        })
    }

    /// The seeds that fit, or `None` if the numbers leave too many to try.
    fn fits(&self, sample: &Sample) -> Option<Vec<Fit>> {
        let width = sample.width(self.m) + 2.0 * self.error;
        let seed_bits = self
            .components
            .iter()
            .map(|one| one.a.len() as f64 * (one.m.get() as f64).log2())
            .sum::<f64>();
        let bits_a_number = -width.log2();
        let wanted = (seed_bits + SPARE_BITS) / (bits_a_number - BALL_BITS).max(0.1);
        let t = sample.len().min(MAX_DIMENSION).min(wanted.ceil() as usize);
        (t as f64 * bits_a_number > seed_bits).then_some(())?;

        // Everything is scaled by the product of the moduli, to make it whole.
        let scale: BigInt = self
            .components
            .iter()
            .map(|one| BigInt::from(one.m.get()))
            .product();
        let mut target: Vec<BigInt> = (0..t)
            .map(|i| BigInt::from_f64((sample.centre(i, self.m) * to_f64(&scale)).round()))
            .collect::<Option<_>>()?;
        let mut spanning = Vec::new();
        for one in &self.components {
            let scaled = |run: Vec<u64>| run.into_iter().map(|z| one.factor(&scale) * z);
            let k = one.a.len();
            let unit = |i: usize| (0..k).map(|j| u64::from(i == j)).collect();
            spanning.extend((0..k).map(|i| scaled(one.run(unit(i), 0, t)).collect::<Vec<_>>()));
            let shift = scaled(one.run(vec![0; k], one.c, t));
            target
                .iter_mut()
                .zip(shift)
                .for_each(|(entry, shift)| *entry -= shift);
        }
        let congruences = Congruences::satisfied_by(&spanning, scale.clone(), t);
        let mut lattice = Solutions::default();
        congruences
            .rows
            .iter()
            .for_each(|row| lattice.push(row, &scale));

        let radius = 0.505 * width * (t as f64).sqrt() * to_f64(&scale);
        let points = lattice.0.vectors_near(target, radius)?;
        let mut specs: Vec<String> = points
            .iter()
            .filter_map(|point| self.spec(point, &scale))
            .collect();
        // Points a whole turn apart are the same seed.
        specs.sort();
        specs.dedup();
        let evidence = Evidence {
            bits_a_number,
            free_bits: seed_bits + CHOICE_BITS,
        };
        Some(
            specs
                .into_iter()
                .filter_map(|spec| Fit::new(spec, sample, false, evidence))
                .collect(),
        )
    }

    fn spec(&self, point: &[BigInt], scale: &BigInt) -> Option<String> {
        let seeds = self.components.iter().map(|one| one.seed(point, scale));
        let words = seeds.collect::<Option<Vec<_>>>()?.concat();
        Some(match words[..] {
            [word] => format!("{}(seed={word})", self.name),
            _ => format!(
                "{}(seed={})",
                self.name,
                format!("{words:?}").replace(' ', "")
            ),
        })
    }
}

impl Component {
    fn of(structure: Structure, weight: i128) -> Option<Self> {
        let (m, a, c) = match structure {
            Structure::Lcg { m, a, c, .. } => (m, vec![a], c),
            Structure::Mrg { m, a, .. } => (m, a, 0),
            _ => return None,
        };
        let m = Modulus::new(m);
        Some(Self { m, a, c, weight })
    }

    /// What one unit of Z adds to a scaled uniform.
    fn factor(&self, scale: &BigInt) -> BigInt {
        scale / self.m.get() * self.weight
    }

    /// The first t terms of the sequence that opens with `run` and has increment c.
    fn run(&self, mut run: Vec<u64>, c: u64, t: usize) -> Vec<u64> {
        while run.len() < t {
            run.push(self.m.add(self.m.dot(&self.a, run.iter().rev()), c));
        }
        run
    }

    /// The seed that leads to this lattice point. Modulo m the other components' shares vanish,
    /// and so does the shift in the first k places.
    fn seed(&self, point: &[BigInt], scale: &BigInt) -> Option<Vec<u64>> {
        let (m, k) = (self.m, self.a.len());
        let residue = |n: &BigInt| m.reduce_signed((n % m.get()).to_i128().expect("it is below m"));
        let unscale = m.inverse(residue(&self.factor(scale)))?;
        let opening = point
            .get(..k)?
            .iter()
            .map(|entry| m.mul(residue(entry), unscale));
        // Only an LCG has an increment.
        let opening: Vec<u64> = opening.map(|z| m.sub(z, self.c)).collect();
        let f = Polynomial::from_recurrence(m, &self.a);
        Some(f.apply(&f.x_pow(&-BigInt::from(k))?, &opening))
    }
}
