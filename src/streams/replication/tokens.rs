//! Lets a 31-bit seed stand for a 192-bit state, so that `lcgrandgt` and `lcgrandst` still save and
//! resume a stream while a replication has it running on MRG32k3a.
//!
//! A seed keeps the meaning that it had when the program first met it. So a *token* is never a seed
//! that the program has given *literally*.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::generators::Mrg32k3a;
use crate::generators::families::lcgrand::{DEFAULT_SEEDS, PERIOD};
use crate::streams::locks::{Lock, lock};

/// The first this many tokens are kept for ever, and so are the latest this many. It is also the
/// most literal seeds that are remembered.
pub(crate) const KEPT: usize = 900_000;

/// When there are this many tokens, those in the middle are forgotten.
pub(crate) const MOST: usize = 3 * KEPT;

/// Tokens are large numbers, out of the way of the small seeds that programs choose.
pub(crate) const LOWEST: u32 = 1 << 30;

/// The bits of an entry of the index that say where its token is. They are enough for [`MOST`].
const PLACE_BITS: u32 = 22;

struct Tokens {
    /// Each token with its state, the oldest first.
    list: Vec<(u32, Mrg32k3a)>,
    /// A hash table. An entry is 0, or one more than a place in the list, under some bits of that
    /// token. Waiting for memory is most of a token's cost, and with this table it happens once.
    index: Vec<u32>,
    literal: HashSet<u32, BuildHasherDefault<SeedHasher>>,
    has_forgotten: bool,
}

static TOKENS: Mutex<Tokens> = Mutex::new(Tokens::new());
static HAVE_BEEN_ISSUED: AtomicBool = AtomicBool::new(false);
static ARE_PAST_LIMIT: AtomicBool = AtomicBool::new(false);

pub(crate) fn only_lock() -> &'static dyn Lock {
    &TOKENS
}

impl Tokens {
    const fn new() -> Self {
        Self {
            list: Vec::new(),
            index: Vec::new(),
            literal: HashSet::with_hasher(BuildHasherDefault::new()),
            has_forgotten: false,
        }
    }

    /// The slots of the index where `seed` may be, in order. Tokens are hashes already.
    fn slots(&self, seed: u32) -> impl Iterator<Item = usize> + use<> {
        let size = self.index.len();
        (0..size).map(move |step| (seed as usize + step) & (size - 1))
    }

    fn tag(seed: u32) -> u32 {
        seed >> 20 << PLACE_BITS
    }

    #[inline]
    fn place_of(&self, seed: u32) -> Option<usize> {
        let entries = self
            .slots(seed)
            .map(|slot| self.index[slot])
            .take_while(|&entry| entry != 0);
        let places = entries
            .map(|entry| entry ^ Self::tag(seed))
            .filter(|place| place >> PLACE_BITS == 0);
        places
            .map(|place| place as usize - 1)
            .find(|&place| self.list[place].0 == seed)
    }

    #[inline]
    fn find(&self, seed: u32) -> Option<Mrg32k3a> {
        self.place_of(seed).map(|place| self.list[place].1)
    }

    fn issue(&mut self, state: Mrg32k3a) -> u32 {
        // A seed made from the state does not depend on the order in which threads ask.
        let mut hasher = SeedHasher::default();
        state
            .words()
            .into_iter()
            .for_each(|word| hasher.write_u32(word));
        loop {
            let seed = hasher.finish() as u32 % (PERIOD - LOWEST) + LOWEST;
            match self.find(seed) {
                Some(found) if found == state => return seed,
                None if !self.literal.contains(&seed) && !DEFAULT_SEEDS.contains(&seed) => {
                    self.add(seed, state);
                    return seed;
                }
                _ => hasher.write_u32(1),
            }
        }
    }

    #[inline]
    fn add(&mut self, seed: u32, state: Mrg32k3a) {
        if self.list.len() == MOST {
            self.list.drain(KEPT..2 * KEPT);
            self.has_forgotten = true;
            self.make_index(self.index.len());
        } else if 3 * self.list.len() >= 2 * self.index.len() {
            self.make_index((4 * self.index.len()).max(1024));
        }
        self.list.push((seed, state));
        self.add_to_index(self.list.len() - 1);
    }

    #[cold]
    fn make_index(&mut self, size: usize) {
        self.index.clear();
        self.index.resize(size, 0);
        (0..self.list.len()).for_each(|place| self.add_to_index(place));
    }

    #[inline]
    fn add_to_index(&mut self, place: usize) {
        let seed = self.list[place].0;
        if let Some(slot) = self.slots(seed).find(|&slot| self.index[slot] == 0) {
            self.index[slot] = Self::tag(seed) | (place as u32 + 1);
        }
    }

    /// Makes `seed` a token for `state`, whatever it meant before.
    fn set(&mut self, seed: u32, state: Mrg32k3a) {
        match self.place_of(seed) {
            Some(place) => self.list[place].1 = state,
            None => self.add(seed, state),
        }
        HAVE_BEEN_ISSUED.store(true, Relaxed);
    }

    fn note_literal(&mut self, seed: u32) {
        if self.literal.len() < KEPT {
            self.literal.insert(seed);
        }
    }
}

/// A valid `lcgrand` seed that [`meaning`] turns back into `state`.
pub(crate) fn issue(state: Mrg32k3a) -> u32 {
    let mut tokens = lock(&TOKENS);
    let seed = tokens.issue(state);
    HAVE_BEEN_ISSUED.store(true, Relaxed);
    ARE_PAST_LIMIT.store(
        tokens.has_forgotten || tokens.literal.len() == KEPT,
        Relaxed,
    );
    seed
}

/// The state that `seed` stands for, if it is a token. If not, it never will be.
#[inline]
pub(crate) fn meaning(seed: u32) -> Option<Mrg32k3a> {
    if seed < LOWEST {
        return None;
    }
    let mut tokens = lock(&TOKENS);
    let state = tokens.find(seed);
    if state.is_none() {
        tokens.note_literal(seed);
    }
    state
}

pub(crate) fn is_token(seed: u64) -> bool {
    u32::try_from(seed).is_ok_and(|seed| seed >= LOWEST && lock(&TOKENS).find(seed).is_some())
}

/// Makes `seed` stand for `state`.
pub(crate) fn reissue(seed: u32, state: Mrg32k3a) {
    if seed >= LOWEST {
        lock(&TOKENS).set(seed, state);
    }
}

pub(crate) fn have_been_issued() -> bool {
    HAVE_BEEN_ISSUED.load(Relaxed)
}

/// Whether a token has been issued since tokens or literal seeds began to be forgotten.
pub(crate) fn are_past_limit() -> bool {
    ARE_PAST_LIMIT.load(Relaxed)
}

/// All that a checkpoint keeps of them.
#[derive(Default)]
pub(crate) struct Snapshot {
    /// The oldest comes first.
    pub tokens: Vec<(u32, Mrg32k3a)>,
    pub literal: Vec<u32>,
}

pub(crate) fn snapshot() -> Snapshot {
    let all = lock(&TOKENS);
    let tokens = all.list.clone();
    let mut literal = Vec::from_iter(
        all.literal
            .iter()
            .copied()
            .filter(|seed| !DEFAULT_SEEDS.contains(seed)),
    );
    literal.sort_unstable();
    Snapshot { tokens, literal }
}

/// The tokens that have been issued already stay good, since the program may still hold them.
pub(crate) fn restore(snapshot: Snapshot) {
    let mut all = lock(&TOKENS);
    snapshot
        .tokens
        .into_iter()
        .for_each(|(seed, state)| all.set(seed, state));
    snapshot
        .literal
        .into_iter()
        .for_each(|seed| all.note_literal(seed));
}

pub(crate) fn clear() {
    *lock(&TOKENS) = Tokens::new();
    HAVE_BEEN_ISSUED.store(false, Relaxed);
    ARE_PAST_LIMIT.store(false, Relaxed);
}

/// A quick hash. The values of tokens depend on it, so it must not change.
#[derive(Default)]
struct SeedHasher(u64);

impl Hasher for SeedHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        // 2⁶⁴ over the golden ratio.
        self.0 = (self.0 ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 ^= self.0 >> 32;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn state(i: usize) -> Mrg32k3a {
        Mrg32k3a::from_words([i as u32, 1, 2, 3, 4, 5])
    }

    #[test]
    fn the_first_and_the_latest_tokens_outlast_the_limit() {
        let mut tokens = Tokens::new();
        let mut seeds: Vec<_> = (0..MOST).map(|i| tokens.issue(state(i))).collect();
        assert!(
            seeds
                .iter()
                .enumerate()
                .all(|(i, &seed)| tokens.find(seed) == Some(state(i)))
        );
        assert_eq!(tokens.issue(state(7)), seeds[7]);
        assert!(!tokens.has_forgotten);

        seeds.push(tokens.issue(state(MOST)));
        assert!(tokens.has_forgotten);
        assert_eq!(tokens.find(seeds[KEPT]), None);
        for i in [0, KEPT - 1, 2 * KEPT, MOST] {
            assert_eq!(tokens.find(seeds[i]), Some(state(i)));
        }
    }
}
