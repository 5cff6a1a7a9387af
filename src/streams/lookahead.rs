//! Serves single draws from a batch of numbers that a vector kernel has computed ahead of them.
//!
//! The stream's generator then stands at the end of the batch, which is [`Lookahead::left`] steps
//! past the place that the program has reached. A stream that has just been seeded is stepped one
//! number at a time. So a program that reseeds often throws no batches away, and a stream that is
//! hardly used never touches its buffer.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, compiler_fence};

use super::atomics::Counter;
use crate::simd::with_scratch;

/// The numbers in a batch. Fewer take longer to compute, and more crowd the processor's cache.
pub(super) const BATCH: usize = 512;

/// Fills up to this long are quickest when they come from a batch.
pub(super) const SHORT_FILL: usize = 4;

/// A floating-point type, and the atomic that holds one.
pub(crate) trait Number: Copy {
    type Cell;
    const EMPTY: Self::Cell;

    fn load(cell: &Self::Cell) -> Self;
    fn store(self, cell: &Self::Cell);
}

macro_rules! numbers {
    ($($float:ty: $cell:ty),*) => {$(
        impl Number for $float {
            type Cell = $cell;
            const EMPTY: $cell = <$cell>::new(0);

            #[inline]
            fn load(cell: &$cell) -> Self {
                Self::from_bits(cell.load(Relaxed))
            }

            #[inline]
            fn store(self, cell: &$cell) {
                cell.store(self.to_bits(), Relaxed);
            }
        }
    )*};
}

numbers!(f32: AtomicU32, f64: AtomicU64);

/// The room for one batch.
#[repr(C, align(128))]
pub(super) struct Buffer<T: Number> {
    numbers: [T::Cell; BATCH],
    /// Keeps the size from being a power of two. Streams that are used in step with each other
    /// would then compete for the same few lines of the cache.
    _spacer: u8,
}

impl<T: Number> Buffer<T> {
    pub(super) const fn new() -> Self {
        Self {
            numbers: [const { T::EMPTY }; BATCH],
            _spacer: 0,
        }
    }

    /// Atomic accesses are never joined into vectors, so a plain loop's own cost would double the time.
    fn store(&self, batch: &[T; BATCH]) {
        for (numbers, cells) in batch
            .as_chunks::<8>()
            .0
            .iter()
            .zip(self.numbers.as_chunks::<8>().0)
        {
            (0..8).for_each(|i| numbers[i].store(&cells[i]));
        }
    }

    fn load(&self, batch: &mut [T; BATCH]) {
        for (numbers, cells) in batch
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .zip(self.numbers.as_chunks::<8>().0)
        {
            (0..8).for_each(|i| numbers[i] = T::load(&cells[i]));
        }
    }
}

/// A function of each number of a batch, such as its logarithm. A draw may take either.
#[derive(Default)]
pub(super) struct Image {
    /// The end of the batch that it was made from. It is used up when that is.
    batch_end: AtomicU64,
    buffer: OnceLock<Box<Buffer<f64>>>,
}

impl Image {
    /// The first call allocates.
    fn room(&self) -> &Buffer<f64> {
        self.buffer.get_or_init(|| Box::new(Buffer::new()))
    }

    pub(super) fn forget(&self) {
        self.batch_end.store(0, Relaxed);
    }
}

/// Counts a stream's draws, and so knows its place in the batch.
pub(super) struct Lookahead {
    draws: Counter,
    /// The count of draws at which the batch is used up, or 0 if there is no batch.
    batch_end: AtomicU64,
    /// The count of draws from which batches are worth computing.
    warm_at: Counter,
    is_changing: AtomicBool,
}

impl Lookahead {
    pub(super) const fn new() -> Self {
        Self {
            draws: Counter::new(),
            batch_end: AtomicU64::new(0),
            warm_at: Counter::new(),
            is_changing: AtomicBool::new(false),
        }
    }

    #[inline]
    pub(super) fn draws(&self) -> u64 {
        self.draws.get()
    }

    /// The numbers of the batch that have not been drawn yet.
    #[inline]
    pub(super) fn left(&self) -> usize {
        let left = self.batch_end.load(Relaxed).saturating_sub(self.draws());
        left.min(BATCH as u64) as usize
    }

    /// Draws the next number of the batch. Threads that race here may get the same one.
    #[inline]
    pub(super) fn take<T: Number>(&self, buffer: &Buffer<T>) -> Option<T> {
        self.take_before(&self.batch_end, buffer, true, || true)
    }

    /// As [`Self::take`], but no two threads get the same number.
    #[inline]
    pub(super) fn take_exclusively<T: Number>(&self, buffer: &Buffer<T>) -> Option<T> {
        self.take_before(&self.batch_end, buffer, false, || true)
    }

    /// Draws the next number of the batch, in the form that `image` holds, if that `is_wanted`.
    #[inline(always)]
    pub(super) fn take_image(
        &self,
        image: &Image,
        is_only_thread: bool,
        is_wanted: impl Fn() -> bool,
    ) -> Option<f64> {
        self.take_before(
            &image.batch_end,
            image.buffer.get()?,
            is_only_thread,
            is_wanted,
        )
    }

    /// Draws from a buffer that is used up when the count of draws reaches `end`.
    ///
    /// A buffer is rewritten only after that, so a thread that has seen a part of two batches, in
    /// the buffer or through `is_wanted`, finds the count changed and tries again.
    #[inline(always)]
    fn take_before<T: Number>(
        &self,
        end: &AtomicU64,
        buffer: &Buffer<T>,
        may_race: bool,
        is_wanted: impl Fn() -> bool,
    ) -> Option<T> {
        let peek = |draws: u64| {
            let place = draws
                .wrapping_sub(end.load(Acquire))
                .wrapping_add(BATCH as u64);
            // With no batch the end is 0, and no count of draws comes within a batch below that.
            (place < BATCH as u64 && is_wanted()).then(|| T::load(&buffer.numbers[place as usize]))
        };
        if may_race {
            let draws = self.draws();
            return peek(draws).inspect(|_| self.draws.set(draws + 1));
        }
        loop {
            let draws = self.draws();
            let number = peek(draws)?;
            if self.draws.claim(draws) {
                return Some(number);
            }
        }
    }

    /// Whether the batch has numbers left, and `image` was not made from it.
    #[inline]
    pub(super) fn lacks(&self, image: &Image) -> bool {
        image.batch_end.load(Relaxed) != self.batch_end.load(Relaxed) && self.left() > 0
    }

    /// Makes `image` hold what `function` makes of the batch in `buffer`.
    pub(super) fn make_image(
        &self,
        buffer: &Buffer<f64>,
        image: &Image,
        function: impl FnOnce(&mut [f64]),
    ) {
        with_scratch(|batch| {
            buffer.load(batch);
            function(batch);
            image.room().store(batch);
        });
        image.batch_end.store(self.batch_end.load(Relaxed), Release);
    }

    /// Whether the stream has gone on for long enough that a batch is likely to be used.
    #[inline]
    pub(super) fn is_warm(&self) -> bool {
        self.draws() >= self.warm_at.get()
    }

    /// Counts numbers that went straight to the program, while `store` moves the generator past them.
    #[inline]
    pub(super) fn count(&self, numbers: usize, store: impl FnOnce()) {
        self.change(|| {
            store();
            self.draws.add(numbers);
        });
    }

    /// Counts numbers of a generator that is never seen half stored: it is one word, or under a lock.
    #[inline]
    pub(super) fn count_simply(&self, numbers: usize) {
        self.draws.add(numbers);
    }

    /// Draws the first number of a new batch, while `store` moves the generator to its end.
    pub(super) fn begin_batch<T: Number>(
        &self,
        buffer: &Buffer<T>,
        batch: &[T; BATCH],
        store: impl FnOnce(),
    ) -> T {
        buffer.store(batch);
        let end = self.draws() + BATCH as u64;
        self.change(|| {
            store();
            self.draws.add(1);
            self.batch_end.store(end, Release);
        });
        batch[0]
    }

    /// Forgets the batch, while `store` gives the generator a new state.
    #[inline]
    pub(super) fn start_over(&self, store: impl FnOnce()) {
        self.change(|| {
            self.batch_end.store(0, Relaxed);
            self.warm_at.set(self.draws() + BATCH as u64);
            store();
        });
    }

    /// As [`Self::start_over`], with the count of draws from a checkpoint.
    pub(super) fn restore(&self, draws: u64, store: impl FnOnce()) {
        // No real count is this large, and the arithmetic above relies on that.
        self.draws.set(draws.min(i64::MAX as u64));
        self.start_over(store);
    }

    /// Whether the generator and the count disagree just now. A signal handler may find them so.
    pub(super) fn is_changing(&self) -> bool {
        self.is_changing.load(Acquire)
    }

    #[inline]
    fn change(&self, work: impl FnOnce()) {
        self.is_changing.store(true, Relaxed);
        compiler_fence(SeqCst);
        work();
        self.is_changing.store(false, Release);
    }
}

/// Starts `out` with the numbers that `take` still has, and returns the rest of it.
#[inline]
pub(super) fn drain<T>(out: &mut [T], mut take: impl FnMut() -> Option<T>) -> &mut [T] {
    let taken = out
        .iter_mut()
        .map_while(|u| take().map(|number| *u = number))
        .count();
    &mut out[taken..]
}
