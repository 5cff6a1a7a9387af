//! Sorting in few bytes of code.
//!
//! Each use of the standard sorts, or of `collect` into a `BTreeMap`, adds several kilobytes to the
//! C libraries. A heap sort adds a few hundred bytes, and is quick enough off the hot paths.

use std::collections::BinaryHeap;

/// The items in rising order.
pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    BinaryHeap::from_iter(items).into_sorted_vec()
}
