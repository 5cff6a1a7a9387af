//! What analysis may know of a generator.

use num_bigint::BigUint;

/// A generator's parameters and current state. Coefficients are residues, below `m`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Structure {
    /// Z ← (aZ + c) mod m. Wichmann–Hill appears as its equivalent LCG.
    Lcg {
        m: u128,
        a: u64,
        c: u64,
        state: u64,
    },
    /// Zᵢ = (a₁Zᵢ₋₁ + … + aₖZᵢ₋ₖ) mod m, with the last k values, oldest first.
    Mrg {
        m: u128,
        a: Vec<u64>,
        state: Vec<u64>,
    },
    /// X ← BX mod m, with B by rows. Each step yields as many outputs as X has components.
    Mcg {
        m: u128,
        matrix: Vec<Vec<u64>>,
        state: Vec<u64>,
    },
    /// bᵢ is the xor of bᵢ₋ₜ for the rising taps t, the last of which is q. An output is `bits`
    /// bits, and the state is the next q bits.
    Tausworthe {
        taps: Vec<usize>,
        bits: u32,
        state: Vec<bool>,
    },
    /// The Mersenne Twister, whose period is 2¹⁹⁹³⁷ − 1 from any seed.
    Mt19937,
    /// (δ₁Z₁ + δ₂Z₂ + …) mod m, with signed weights δ. MRG32k3a and `lecuyer88` are of this
    /// kind, and yield m in place of 0.
    Combined {
        m: u128,
        weights: Vec<i128>,
        components: Vec<Structure>,
    },
    /// Z ← (a₂Z² + a₁Z + c) mod m.
    Quadratic {
        m: u128,
        a2: u64,
        a1: u64,
        c: u64,
        state: u64,
    },
    /// X ← X² mod pq.
    Bbs {
        p: BigUint,
        q: BigUint,
        x: BigUint,
    },
    /// No theorem applies, so the period is found by running the generator.
    Unknown,
    /// Its parts, and those of `Choose`, are [`Generator::components`](crate::generators::Generator::components).
    Shuffle,
    Choose,
}
