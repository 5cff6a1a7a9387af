//! The seeds that the program knows, and how it came to know each.
//!
//! One rule tells a replay from an accident. A seed that the program first met by *reading* it
//! belongs to the lineage of the stretch where it was read. A seed that it first *gave* starts a
//! lineage of its own. Nothing that happens later changes that.

use std::sync::atomic::AtomicU64;

use super::seed_table::SeedTable;

pub(crate) const CAPACITY: usize = 1 << 17;

/// For each seed, the seed with which its lineage began.
static LINEAGES: SeedTable<[AtomicU64; 2 * CAPACITY]> = SeedTable::new();

/// Notes `seed`, unless it is known already. Returns false if there is no room for more seeds.
#[inline]
pub(crate) fn learn(seed: u32, lineage: impl FnOnce() -> u32) -> bool {
    let has_room = LINEAGES.len() < CAPACITY;
    if has_room && LINEAGES.get(seed).is_none() {
        add(seed, lineage());
    }
    has_room
}

#[cold]
fn add(seed: u32, lineage: u32) {
    let mut table = LINEAGES.change();
    if LINEAGES.get(seed).is_none() {
        table.set(seed, lineage);
    }
}

pub(super) fn lineage(seed: u32) -> Option<u32> {
    LINEAGES.get(seed)
}

pub(crate) fn snapshot() -> impl Iterator<Item = (u32, u32)> {
    LINEAGES.entries()
}

/// The seeds that are known already stay known, since the program may still hold them.
pub(crate) fn restore(seeds: impl IntoIterator<Item = (u32, u32)>) {
    let mut table = LINEAGES.change();
    seeds
        .into_iter()
        .for_each(|(seed, lineage)| table.set(seed, lineage));
}
