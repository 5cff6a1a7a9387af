//! Multiplicative LCGs with fixed prime moduli that step together, as in `lecuyer88` and
//! `wichmann_hill`.

use num_bigint::BigInt;

use super::lcg::Step;
use crate::Error;
use crate::generators::engine::checks::{check_moves, check_words};
use crate::generators::engine::spacing::Period;

pub(crate) struct LcgGroup<const N: usize>(pub [Step; N]);

impl<const N: usize> LcgGroup<N> {
    /// Checks that `key` holds a state for each LCG.
    pub(crate) fn check(&self, key: &str, words: &[u64]) -> Result<[u64; N], Error> {
        check_words(key, words, N, u128::MAX)?;
        for (step, &z) in self.0.iter().zip(words) {
            check_words(key, &[z], 1, step.m.get())?;
            // Only this member would be stuck, and not the whole group.
            check_moves(key, &[z], z == 0).map_err(|error| error.stuck(None))?;
        }
        Ok(std::array::from_fn(|i| words[i]))
    }

    #[cfg(feature = "rand_core")]
    pub(crate) fn state_from_bytes(&self, seed: &[u8]) -> [u64; N] {
        let words: [u32; N] = crate::generators::engine::public_api::seed_words(seed);
        std::array::from_fn(|i| (u64::from(words[i]) % self.0[i].m.get() as u64).max(1))
    }

    /// Once inlined, the moduli are constants and nothing is divided.
    #[inline]
    pub(crate) fn next(&self, z: [u64; N]) -> [u64; N] {
        std::array::from_fn(|i| self.0[i].a * z[i] % self.0[i].m.get() as u64)
    }

    pub(crate) fn jumped(&self, mut z: [u64; N], distance: &BigInt) -> Result<[u64; N], Error> {
        for (step, z) in self.0.iter().zip(&mut z) {
            *z = step.jumped(*z, distance)?;
        }
        Ok(z)
    }

    pub(crate) fn period(&self, z: [u64; N]) -> Period {
        Period::together(self.0.iter().zip(z).map(|(step, z)| step.period(z)))
    }
}
