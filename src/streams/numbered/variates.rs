//! A numbered stream's batch in other forms, so that single calls gain from the vector kernels.
//!
//! The batch is kept as each standard variate that is asked for. It is also kept as the variates of
//! the stream's *favourite*: the one distribution that it is asked for again and again. A favourite
//! is chosen at most once a batch, so a stream that changes its distribution often wastes little.
//!
//! The first batch in each form allocates its room, as the first batch of uniforms does.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{SLOTS, Slot, Stream};
use crate::streams::locks::lock;
use crate::streams::lookahead::Image;
use crate::streams::table::Table;
use crate::variates::Standard;

/// Names a distribution: its kind, and the bits of up to two parameters.
#[derive(Clone, Copy)]
pub(crate) struct Key(pub [u64; 3]);

impl Key {
    /// Two keys that share this only waste some work.
    #[inline]
    fn digest(self) -> u64 {
        let [kind, first, second] = self.0;
        kind ^ first.rotate_left(21) ^ second.rotate_left(42)
    }
}

#[derive(Default)]
pub(super) struct Favourite {
    pub image: Image,
    /// Whose variates the image holds. It changes only with the image.
    key: [AtomicU64; 3],
    last_asked: AtomicU64,
}

impl Favourite {
    #[inline(always)]
    fn is(&self, Key([kind, first, second]): Key) -> bool {
        let [a, b, c] = self.key.each_ref().map(|word| word.load(Relaxed));
        (a ^ kind) | (b ^ first) | (c ^ second) == 0
    }

    fn choose(&self, key: Key) {
        self.key
            .iter()
            .zip(key.0)
            .for_each(|(word, value)| word.store(value, Relaxed));
    }

    #[inline]
    fn was_last(&self, key: Key) -> bool {
        self.last_asked.load(Relaxed) == key.digest()
    }

    #[inline]
    fn note(&self, key: Key) {
        self.last_asked.store(key.digest(), Relaxed);
    }
}

/// The standard variate of the next number, if stream `j` has it ready.
#[inline]
pub(crate) fn buffered_standard(j: i32, standard: Standard, is_only_thread: bool) -> Option<f64> {
    let slot = SLOTS.get(j as u32 as usize)?;
    slot.lookahead
        .take_image(&slot.standards[standard as usize], is_only_thread, || true)
}

/// Likewise for the variate itself, if `key` names the stream's favourite distribution.
#[inline(always)]
pub(crate) fn buffered_variate(j: i32, key: Key, is_only_thread: bool) -> Option<f64> {
    let Slot {
        lookahead,
        favourite,
        ..
    } = SLOTS.get(j as u32 as usize)?;
    lookahead.take_image(&favourite.image, is_only_thread, || favourite.is(key))
}

impl Slot {
    /// Makes `image` from the batch, unless another thread has done so.
    fn make_image(&self, image: &Image, function: &dyn Fn(&mut [f64])) {
        let _unchanging = lock(&self.source);
        if let Some(buffer) = self.buffer.get().filter(|_| self.lookahead.lacks(image)) {
            self.lookahead.make_image(buffer, image, function);
        }
    }
}

impl Stream {
    /// The standard variate of the next number, when the batch has none in that form. The rest of
    /// the batch follows, unless the caller will ask for that as the favourite `key`.
    pub(crate) fn draw_standard(self, standard: Standard, key: Option<Key>) -> f64 {
        // Its table, which the first use builds, is then ready before the lock is taken.
        let variate = standard.at(self.draw());
        let slot = self.slot();
        let image = &slot.standards[standard as usize];
        if slot.lookahead.lacks(image) && !key.is_some_and(|key| self.would_favour(key)) {
            slot.make_image(image, &|batch| standard.apply(batch));
        }
        variate
    }

    #[inline]
    fn would_favour(self, key: Key) -> bool {
        let Slot {
            lookahead,
            favourite,
            ..
        } = self.slot();
        lookahead.lacks(&favourite.image) && favourite.was_last(key)
    }

    /// Notes that a variate of `key` was drawn. Returns whether to [`favour`](Self::favour) it.
    #[inline]
    pub(crate) fn repeats(self, key: Key) -> bool {
        let repeats = self.would_favour(key);
        self.slot().favourite.note(key);
        repeats
    }

    /// Computes the rest of the batch as the variates of `key`, which `kernel` makes of uniforms.
    pub(crate) fn favour(self, key: Key, kernel: &dyn Fn(&mut [f64])) {
        let slot = self.slot();
        slot.make_image(&slot.favourite.image, &|batch| {
            kernel(batch);
            slot.favourite.choose(key);
        });
    }
}
