//! The limits that keep any spec quick to accept or refuse. `docs/specs.md` states them.

use crate::Error;
use crate::error::refuse;

pub(crate) const SPEC_BYTES: usize = 1 << 22;
pub(crate) const NAME_BYTES: usize = 64;
/// Round and square brackets together.
pub(crate) const NESTING: usize = 16;
pub(crate) const INTEGER_BITS: u64 = 1 << 15;
/// The sizes of all the literals and intermediate results in a spec, added up.
pub(crate) const ARITHMETIC_BITS: u64 = 1 << 25;
/// The generators in one spec.
pub(crate) const GENERATORS: usize = 64;
/// With 21 characters to a word, a state this long leaves a saved text room for its parameters.
pub(crate) const STATE_WORDS: usize = 1 << 17;
/// A spec in normal form, before its state is added.
pub(crate) const DEFINITION_BYTES: usize = 1 << 20;

pub(crate) const MRG_ORDER: usize = 2048;
pub(crate) const MCG_ORDER: usize = 64;
pub(crate) const TAUSWORTHE_DEGREE: u32 = 1 << 15;
pub(crate) const TAUSWORTHE_TAPS: usize = 256;
pub(crate) const SHUFFLE_SIZE: usize = 1 << 15;
pub(crate) const BBS_PRIME_BITS: u64 = 2048;
pub(crate) const JUMP_EXPONENT: u32 = 4096;

/// What is left of the effort that one spec or one jump may take, in word multiplications.
///
/// Each limit above is safe by itself; this one bounds their products.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Work(u64);

impl Work {
    pub(crate) fn new() -> Self {
        Self(1 << 30)
    }

    /// Accounts for `count` steps of `cost` each, before they are taken.
    pub(crate) fn spend(&mut self, count: u64, cost: u64) -> Result<(), Error> {
        let Some(left) = self.0.checked_sub(count.saturating_mul(cost)) else {
            refuse!(
                "this is too much work; the limit is 2^30 multiplications for one spec or jump"
            );
        };
        self.0 = left;
        Ok(())
    }
}
