//! Keeps the states of different generators on different cache lines. If two threads wrote to one
//! line, each would slow the other down.

use std::ops::{Deref, DerefMut};

/// A value that starts a pair of cache lines. Some processors fetch the two lines together.
#[derive(Clone, Debug)]
#[repr(align(128))]
pub(crate) struct CacheAligned<T: ?Sized>(pub T);

impl<T: ?Sized> Deref for CacheAligned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: ?Sized> DerefMut for CacheAligned<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// Words of state on the heap, followed by unused space that keeps the next allocation away.
#[derive(Debug)]
pub(crate) struct PaddedWords(Vec<u64>);

impl PaddedWords {
    pub(crate) fn new(words: &[u64]) -> Self {
        let mut padded = Vec::with_capacity(words.len() + align_of::<CacheAligned<()>>() / 8);
        padded.extend_from_slice(words);
        Self(padded)
    }
}

impl Clone for PaddedWords {
    fn clone(&self) -> Self {
        Self::new(self)
    }
}

impl Deref for PaddedWords {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for PaddedWords {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}
