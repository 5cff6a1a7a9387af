//! Takes every numbered stream into another replication.

use super::{lcgrand, mrand, numbered, package_seed, replication};

/// Moves to the start of a replication, or of an ordinary run if `number` is 0.
pub(crate) fn restart(number: u32) {
    replication::set(number);
    lcgrand::restart();
    mrand::restart();
    package_seed::restart();
    numbered::restart();
}
