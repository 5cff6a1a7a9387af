//! What makes a replication repeatable when the program seeds itself from the clock or the system.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{SystemTime, UNIX_EPOCH};

const NO_SEED: u64 = u64::MAX;

static HAS_SEEDED: AtomicBool = AtomicBool::new(false);
/// The process's first seed, if that was the time.
static CLOCK: AtomicU64 = AtomicU64::new(NO_SEED);
/// The sum of the hashes of the other seeds, so that the order of threads does not change it.
static DIGEST: AtomicU64 = AtomicU64::new(0);

/// The line of forks that led to this process, as a hash. It is 0 in a process that was not forked.
static DESCENT: AtomicU64 = AtomicU64::new(0);
static FORKS: AtomicU64 = AtomicU64::new(0);

/// Mixes every bit into every other. Released numbers depend on it, so it must not change.
pub(super) fn mix(word: u64) -> u64 {
    let round = |x: u64, odd: &u64| (x ^ (x >> 32)).wrapping_mul(*odd).wrapping_add(1);
    let x = [0xd6e8_feb8_6659_fd93; 3].iter().fold(word, round);
    x ^ (x >> 32)
}

/// Whether a seed that is given in a replication stands for the clock. Any other goes into the digest.
pub(crate) fn is_clock(seed: u64) -> bool {
    if !HAS_SEEDED.swap(true, Relaxed) && is_the_time(seed, now()) {
        CLOCK.store(seed, Relaxed);
    }
    let is_clock = CLOCK.load(Relaxed) == seed;
    if !is_clock {
        DIGEST.fetch_add(mix(seed), Relaxed);
    }
    is_clock
}

/// In seconds, as C's `time` gives it.
pub(crate) fn now() -> u64 {
    (SystemTime::now().duration_since(UNIX_EPOCH)).map_or(0, |time| time.as_secs())
}

/// The second may have changed since the program asked.
fn is_the_time(seed: u64, now: u64) -> bool {
    seed == now || seed.wrapping_add(1) == now
}

/// Differs between two runs that gave different seeds, the clock apart.
pub(super) fn digest() -> Option<u64> {
    Some(DIGEST.load(Relaxed)).filter(|&digest| digest != 0)
}

/// A number for this process that is the same whenever the replication is run. Each MPI rank and
/// each forked child has its own.
pub(super) fn process() -> u64 {
    mix(mix(super::replication::choice::rank().unwrap_or(0)) ^ DESCENT.load(Relaxed))
}

#[cfg_attr(windows, allow(dead_code, reason = "Windows has no fork"))]
pub(super) fn after_fork(is_child: bool) {
    let forks = FORKS.fetch_add(1, Relaxed) + 1;
    if is_child {
        DESCENT.store(mix(mix(DESCENT.load(Relaxed)) ^ forks), Relaxed);
        FORKS.store(0, Relaxed);
        HAS_SEEDED.store(false, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_time_is_this_second_or_the_one_before() {
        let is_time = [98, 99, 100, 101].map(|seed| super::is_the_time(seed, 100));
        assert_eq!(is_time, [false, true, true, false]);
    }
}
