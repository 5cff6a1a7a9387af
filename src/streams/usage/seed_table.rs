//! A hash table from seeds to words, which is read without a lock.
//!
//! Reseeding looks in two of these, and a lock would double its cost. Changes are rarer, so one
//! lock serves for the changes to all tables. A reader that races with a change may miss an entry.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use crate::streams::locks::lock;

pub(crate) static CHANGES: Mutex<()> = Mutex::new(());

/// It holds up to half as many entries as it has slots. `S` is an array of them, whose length is a
/// power of two.
#[repr(C, align(128))]
pub(super) struct SeedTable<S: ?Sized> {
    /// One less than the count of slots in use. That count grows, so a small table touches little memory.
    mask: AtomicUsize,
    len: AtomicUsize,
    /// A seed in the high half and its word in the low half, or 0. No seed is 0.
    slots: S,
}

impl<const SLOTS: usize> SeedTable<[AtomicU64; SLOTS]> {
    pub(super) const fn new() -> Self {
        Self {
            mask: AtomicUsize::new(0),
            len: AtomicUsize::new(0),
            slots: [const { AtomicU64::new(0) }; SLOTS],
        }
    }
}

impl<S: AsRef<[AtomicU64]> + ?Sized> SeedTable<S> {
    #[inline]
    pub(super) fn slots(&self) -> usize {
        self.slots.as_ref().len()
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len.load(Relaxed)
    }

    /// The slot that holds `seed`, or else the empty one where it belongs, and what is in that slot.
    #[inline]
    fn find(&self, seed: u32) -> (&AtomicU64, u64) {
        let mask = self.mask.load(Relaxed) & (self.slots() - 1);
        // 2⁶⁴ over the golden ratio.
        let mut at = (u64::from(seed).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize & mask;
        loop {
            let entry = self.slots.as_ref()[at].load(Relaxed);
            if (entry >> 32) as u32 == seed || entry == 0 {
                return (&self.slots.as_ref()[at], entry);
            }
            // At least half of all slots are empty, so this ends even if the table is being changed.
            at = (at + 1) & (self.slots() - 1);
        }
    }

    #[inline]
    pub(super) fn get(&self, seed: u32) -> Option<u32> {
        let (_, entry) = self.find(seed);
        (entry != 0).then_some(entry as u32)
    }

    /// The slots that may hold entries: those in use, and any that the last of them have spilled into.
    fn occupied(&self) -> impl Iterator<Item = &AtomicU64> {
        let mask = self.mask.load(Relaxed);
        let reached = self
            .slots
            .as_ref()
            .iter()
            .enumerate()
            .take_while(move |(at, slot)| *at <= mask || slot.load(Relaxed) != 0);
        reached
            .map(|(_, slot)| slot)
            .filter(|slot| slot.load(Relaxed) != 0)
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (u32, u32)> {
        let entries = self.occupied().map(|slot| slot.load(Relaxed));
        entries
            .map(|entry| ((entry >> 32) as u32, entry as u32))
            .filter(|&(seed, _)| seed != 0)
    }

    pub(super) fn change(&self) -> Changer<'_, S> {
        Changer {
            table: self,
            _lock: lock(&CHANGES),
        }
    }
}

/// The right to change a table.
pub(super) struct Changer<'a, S: ?Sized> {
    table: &'a SeedTable<S>,
    _lock: MutexGuard<'static, ()>,
}

impl<S: AsRef<[AtomicU64]> + ?Sized> Changer<'_, S> {
    /// A new seed is left out if the table is full.
    pub(super) fn set(&mut self, seed: u32, word: u32) {
        let (table, len) = (self.table, self.table.len());
        let (slot, entry) = table.find(seed);
        if seed == 0 || entry == 0 && len == table.slots() / 2 {
            return;
        }
        slot.store(u64::from(seed) << 32 | u64::from(word), Relaxed);
        table.len.store(len + usize::from(entry == 0), Relaxed);
        if self.mask_for(table.len()) > table.mask.load(Relaxed) {
            self.replace(&Vec::from_iter(table.entries()));
        }
    }

    pub(super) fn replace(&mut self, entries: &[(u32, u32)]) {
        self.table
            .occupied()
            .for_each(|slot| slot.store(0, Relaxed));
        self.table.len.store(0, Relaxed);
        self.table.mask.store(self.mask_for(entries.len()), Relaxed);
        entries
            .iter()
            .for_each(|&(seed, word)| self.set(seed, word));
    }

    /// Four slots for each entry, while there is room, so that most lookups end at the first slot.
    fn mask_for(&self, len: usize) -> usize {
        (4 * len).next_power_of_two().clamp(256, self.table.slots()) - 1
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::generators::Mt19937;

    #[test]
    fn it_agrees_with_a_plain_map_until_it_is_full() {
        let (table, mut plain) = (SeedTable::<[_; 4096]>::new(), BTreeMap::new());
        let mut random = Mt19937::default();
        for word in 0..20_000 {
            let seed = random.raw() as u32 % 3000 + 1;
            assert_eq!(table.get(seed), plain.get(&seed).copied());
            table.change().set(seed, word);
            if plain.len() < 2048 || plain.contains_key(&seed) {
                plain.insert(seed, word);
            }
            assert_eq!(table.len(), plain.len());
        }
        assert_eq!(BTreeMap::from_iter(table.entries()), plain);
        table.change().replace(&[(7, 1)]);
        assert_eq!(Vec::from_iter(table.entries()), [(7, 1)]);
    }
}
