//! An array of about a million places, whose memory grows with the places that are used.
//! Places are never removed, so finding one takes no lock.

use std::sync::{Mutex, OnceLock};

use super::locks::{Lock, lock};

const PAGE: usize = 512;
const PAGES: usize = 2048;

type Page<T> = [OnceLock<Box<T>>; PAGE];

pub(super) struct SparseTable<T> {
    pages: [OnceLock<Box<Page<T>>>; PAGES],
    /// Held while a place is added, so that a fork sees every place that exists.
    growth: Mutex<()>,
}

impl<T> SparseTable<T> {
    pub(super) const fn new() -> Self {
        Self {
            pages: [const { OnceLock::new() }; PAGES],
            growth: Mutex::new(()),
        }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        Some(self.pages.get(index / PAGE)?.get()?[index % PAGE].get()?)
    }

    /// `index` is below 2²⁰.
    pub(super) fn get_or_add(&self, index: usize, new: impl FnOnce() -> T) -> &T {
        self.get(index).unwrap_or_else(|| {
            let _growing = lock(&self.growth);
            let page = self.pages[index / PAGE]
                .get_or_init(|| Box::new([const { OnceLock::new() }; PAGE]));
            page[index % PAGE].get_or_init(|| Box::new(new()))
        })
    }

    /// The places that have been added, in order.
    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        let pages = (0..PAGES).filter(|&page| self.pages[page].get().is_some());
        pages
            .flat_map(|page| page * PAGE..(page + 1) * PAGE)
            .filter(|&index| self.get(index).is_some())
    }

    pub(super) fn growth_lock(&self) -> &dyn Lock {
        &self.growth
    }
}
