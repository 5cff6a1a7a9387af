//! Lets a 31-bit seed stand for a 192-bit state, so that `lcgrandgt` and `lcgrandst` still save and
//! resume a stream while a replication has it running on MRG32k3a.

use std::hash::Hasher;
use std::sync::Mutex;

use crate::generators::Mrg32k3a;
use crate::generators::families::lcgrand::{DEFAULT_SEEDS, PERIOD};
use crate::streams::locks::{Lock, lock};
use crate::streams::usage::ledger::{Map, SeedHasher, new_map};

/// The tokens in a volume, which is as many as fit a table of 2²⁰ buckets: 30 MB.
pub(crate) const VOLUME: usize = 900_000;

/// The first volume is kept for ever, and so are the latest two.
pub(crate) const MOST: usize = 3 * VOLUME;

/// Tokens are large numbers, out of the way of the small seeds that programs choose.
const LOWEST: u32 = 1 << 30;

struct Tokens {
    volumes: [Map<u32, Mrg32k3a>; 3],
    has_forgotten: bool,
}

static TOKENS: Mutex<Tokens> = Mutex::new(Tokens::new());

pub(crate) fn only_lock() -> &'static dyn Lock {
    &TOKENS
}

impl Tokens {
    const fn new() -> Self {
        Self {
            volumes: [const { new_map() }; 3],
            has_forgotten: false,
        }
    }

    fn find(&self, seed: u32) -> Option<Mrg32k3a> {
        self.volumes
            .iter()
            .find_map(|volume| volume.get(&seed))
            .copied()
    }

    fn mark(&mut self, state: Mrg32k3a) -> u32 {
        // A seed made from the state does not depend on the order in which threads ask.
        let mut hasher = SeedHasher::default();
        state
            .words()
            .into_iter()
            .for_each(|word| hasher.write_u32(word));
        loop {
            let seed = hasher.finish() as u32 % (PERIOD - LOWEST) + LOWEST;
            match self.find(seed) {
                Some(marked) if marked == state => return seed,
                None if !DEFAULT_SEEDS.contains(&seed) => {
                    self.volume_with_room().insert(seed, state);
                    return seed;
                }
                _ => hasher.write_u32(1),
            }
        }
    }

    fn volume_with_room(&mut self) -> &mut Map<u32, Mrg32k3a> {
        let with_room = self.volumes.iter().position(|volume| volume.len() < VOLUME);
        if with_room.is_none() {
            self.volumes.swap(1, 2);
            self.volumes[2].clear();
            self.has_forgotten = true;
        }
        &mut self.volumes[with_room.unwrap_or(2)]
    }
}

/// A valid `lcgrand` seed that [`find`] turns back into `state`.
pub(crate) fn mark(state: Mrg32k3a) -> u32 {
    lock(&TOKENS).mark(state)
}

pub(crate) fn find(seed: u32) -> Option<Mrg32k3a> {
    (seed >= LOWEST).then(|| lock(&TOKENS).find(seed))?
}

/// Whether tokens have been dropped to make room since this was last asked.
pub(crate) fn has_begun_to_forget() -> bool {
    super::current() != 0 && std::mem::take(&mut lock(&TOKENS).has_forgotten)
}

pub(crate) fn clear() {
    *lock(&TOKENS) = Tokens::new();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_and_the_latest_tokens_outlast_the_limit() {
        let state = |i: usize| Mrg32k3a::from_words([i as u32, 1, 2, 3, 4, 5]);
        let mut tokens = Tokens::new();
        let mut seeds: Vec<_> = (0..MOST).map(|i| tokens.mark(state(i))).collect();
        assert!(
            seeds
                .iter()
                .enumerate()
                .all(|(i, &seed)| tokens.find(seed) == Some(state(i)))
        );
        assert_eq!(tokens.mark(state(7)), seeds[7]);
        assert!(!tokens.has_forgotten);

        seeds.push(tokens.mark(state(MOST)));
        assert!(tokens.has_forgotten);
        assert_eq!(tokens.find(seeds[VOLUME]), None);
        for i in [0, VOLUME - 1, 2 * VOLUME, MOST] {
            assert_eq!(tokens.find(seeds[i]), Some(state(i)));
        }
    }
}
