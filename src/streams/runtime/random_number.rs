//! gfortran's `RANDOM_NUMBER`. It is xoshiro256**, which is sound and gives each thread a state of
//! its own. So it stays in use in a replication, which only changes its seeds.
//!
//! A seed that the program puts is combined, by exclusive or, with a key from the replication's
//! block. The same key turns the state back into what the program gets, so giving that back resumes
//! the sequence, in any process.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::{CLOCK, RANDOM_NUMBER, UNSEEDED};
use crate::generators::Mrg32k3a;
use crate::streams::locks::{Lock, lock};
use crate::streams::{origins, record, replication};

/// No version of gfortran has a longer seed.
pub(crate) const MOST_WORDS: usize = 64;

/// A thread's count of draws. The switched program adds to it directly, since a call here would
/// cost a fifth of a draw.
#[repr(C, align(128))]
pub(crate) struct Tally {
    draws: AtomicU64,
    /// 0 tells the program to call [`prepare`] before it draws.
    is_ready: AtomicU32,
}

/// More threads than this share them, and may lose some counts.
static TALLIES: [Tally; 64] = [const {
    Tally {
        draws: AtomicU64::new(0),
        is_ready: AtomicU32::new(0),
    }
}; _];
static TALLIES_TAKEN: AtomicUsize = AtomicUsize::new(0);

/// A seed that the program gets is remembered, up to this many.
const MOST_GOTTEN: usize = 10_000;

/// What has happened in this replication.
struct Seeding {
    is_seeded: bool,
    /// The hashes of the seeds that the program got. Giving one back is no new seed.
    gotten: BTreeSet<u64>,
}

const UNTOUCHED: Seeding = Seeding {
    is_seeded: false,
    gotten: BTreeSet::new(),
};
static SEEDING: Mutex<Seeding> = Mutex::new(UNTOUCHED);

pub(super) fn only_lock() -> &'static dyn Lock {
    &SEEDING
}

fn taken() -> &'static [Tally] {
    &TALLIES[..TALLIES_TAKEN.load(Relaxed).clamp(1, TALLIES.len())]
}

pub(super) fn draws() -> u64 {
    (taken().iter()).fold(0, |sum, it| it.draws.load(Relaxed).wrapping_add(sum))
}

pub(super) fn set_draws(draws: u64) {
    taken().iter().for_each(|it| it.draws.store(0, Relaxed));
    TALLIES[0].draws.store(draws, Relaxed);
}

pub(super) fn restart() {
    *lock(&SEEDING) = UNTOUCHED;
    taken().iter().for_each(|it| it.is_ready.store(0, Relaxed));
}

fn words_of(generator: &mut Mrg32k3a) -> [u32; MOST_WORDS] {
    std::array::from_fn(|_| generator.raw() as u32)
}

/// What takes the place of the system's entropy. It is new at each call.
fn entropy() -> [u32; MOST_WORDS] {
    let mut source = RANDOM_NUMBER.locked().1;
    let words = words_of(
        source
            .generator
            .get_or_insert_with(|| RANDOM_NUMBER.unseeded()),
    );
    record::draws_from("RANDOM_NUMBER", words);
    words
}

/// Gives a thread its tally. In a replication, it first has `put` seed the runtime from the block, if
/// it has no seed yet or the program asks for a new one.
pub(crate) fn prepare(
    wants_new_seed: bool,
    put: impl FnOnce(&[u32; MOST_WORDS]),
) -> &'static Tally {
    let is_seeded = &mut lock(&SEEDING).is_seeded;
    if replication::current() != 0 && (wants_new_seed || !*is_seeded) {
        put(&entropy());
        *is_seeded = true;
    }
    let tally = &TALLIES[TALLIES_TAKEN.fetch_add(1, Relaxed) % TALLIES.len()];
    tally.is_ready.store(1, Relaxed);
    tally
}

fn apply_key(words: &mut [u32]) {
    let key = words_of(&mut RANDOM_NUMBER.substream(UNSEEDED));
    words
        .iter_mut()
        .zip(key)
        .for_each(|(word, key)| *word ^= key);
}

fn hash(words: &[u32]) -> u64 {
    (words.iter()).fold(0, |hash, &word| origins::mix(hash ^ u64::from(word)))
}

/// Turns the runtime's state into the seed that the program gets.
pub(crate) fn get(words: &mut [u32]) {
    if replication::current() != 0 {
        apply_key(words);
        let gotten = &mut lock(&SEEDING).gotten;
        gotten.extend((gotten.len() < MOST_GOTTEN).then(|| hash(words)));
    }
}

/// Turns a seed that the program puts into the runtime's state. Returns true if it shows the mistake
/// of seeding inside a loop.
pub(crate) fn put(words: &mut [u32]) -> bool {
    let hash = hash(words);
    if replication::current() != 0 {
        let mut seeding = lock(&SEEDING);
        seeding.is_seeded = true;
        if !seeding.gotten.contains(&hash) {
            let for_the_clock = words_of(&mut RANDOM_NUMBER.substream(CLOCK));
            for (word, fixed) in words.iter_mut().zip(for_the_clock) {
                if origins::is_clock((*word).into()) {
                    *word = fixed;
                }
            }
            record::draws_from("RANDOM_NUMBER", &*words);
        }
        apply_key(words);
    }
    RANDOM_NUMBER.count_seed(hash)
}
