//! The multipliers in Deng and Lin, "Random number generation for the new century" (2000).
//!
//! Each gives its generator of order k the full period (2³¹ − 1)ᵏ − 1.
//!
//! ```
//! use simrng::generators::{Mcg, Mrg, deng_lin};
//!
//! let fmrg = Mrg::fmrg(deng_lin::fmrg(3)[0], &[1, 2, 3])?;
//! let fmcg = Mcg::fmcg(deng_lin::fmcg(3)[0], &[1, 2, 3])?;
//! # Ok::<(), simrng::Error>(())
//! ```

use crate::Error;
use crate::error::refuse;
use crate::generators::engine::scale::P;

/// The values of b for an FMRG of order `k`. Empty unless `k` is 2, 3 or 4.
pub fn fmrg(k: usize) -> &'static [u32] {
    match k {
        2 => &[
            26403, 27149, 29812, 30229, 31332, 33236, 33986, 34601, 36098, 36181, 36673, 36848,
            37097, 37877, 39613, 40851, 40961, 42174, 42457, 43199, 43693, 44314, 44530, 45670,
            46338,
        ],
        3 => &[
            21960, 23990, 24683, 28676, 29234, 29935, 30173, 30994, 31139, 31373, 32226, 33069,
            34577, 35216, 35712, 35849, 36572, 39211, 39683, 42085, 42293, 43586, 44656, 45148,
            46273,
        ],
        4 => &[
            22093, 22141, 23234, 23584, 23761, 28097, 33356, 33986, 34074, 34217, 34736, 35592,
            36098, 36848, 37886, 39188, 39532, 40214, 41440, 41863, 44530, 44762, 45221, 46071,
            46135,
        ],
        _ => &[],
    }
}

/// The vectors (b₁, …, bₖ) for an FMCG of order `k`. Empty unless `k` is 2, 3 or 4.
pub fn fmcg(k: usize) -> &'static [&'static [u32]] {
    match k {
        2 => &[
            &[41546, 39606],
            &[32840, 35496],
            &[45670, 1853],
            &[13489, 22921],
            &[34601, 32207],
        ],
        3 => &[
            &[24101, 13872, 11269],
            &[28876, 44515, 794],
            &[21199, 34942, 34546],
            &[34577, 25100, 20127],
            &[4572, 25580, 32253],
        ],
        4 => &[
            &[36421, 42276, 28478, 42247],
            &[18331, 32944, 24787, 45231],
            &[2995, 72, 5121, 18677],
            &[19875, 35787, 18825, 25443],
            &[18799, 24874, 25217, 24181],
        ],
        _ => &[],
    }
}

/// 39613 for order 2, and otherwise the largest b, whose lattice is finest.
pub(crate) fn default_fmrg(k: usize) -> Option<u32> {
    match k {
        2 => Some(39613),
        _ => fmrg(k).last().copied(),
    }
}

pub(crate) fn check_multiplier(b: u32) -> Result<(), Error> {
    if !(1..P).contains(&b.into()) {
        refuse!("b {b} is out of range: it must be from 1 to {}", P - 1);
    }
    Ok(())
}
