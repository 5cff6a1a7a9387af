//! GPSS-style numbered streams: any generator under a number, for hosts that cannot hold a handle.
//!
//! Once a stream is under way, its draws do not call `malloc`. A signal handler that interrupted
//! such a call could neither save a checkpoint nor make the report. Each batch starts with a copy of
//! the generator, so a generator that needs `malloc` for that is never batched.

use std::sync::{Mutex, MutexGuard, OnceLock};

use super::atomics::Counter;
use super::locks::{Lock, lock};
use super::lookahead::{BATCH, Buffer, Lookahead, drain};
use super::replication;
use super::sparse_table::SparseTable;
use super::usage::Usage;
use crate::error::Error;
use crate::generators::Generator;
use crate::simd::with_scratch;

const LAST_STREAM: usize = 1_000_000;

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(C, align(128))]
struct Slot {
    lookahead: Lookahead,
    buffer: OnceLock<Box<Buffer<f64>>>,
    reseeds: Counter,
    source: Mutex<Source>,
}

/// Where a stream's numbers come from.
#[derive(Default)]
struct Source {
    /// Its current generator is at the end of the batch, if there is one.
    generators: Option<Generators>,
    /// The current generator as it was at the start of the batch, since not every generator can go
    /// back. It is kept for the next batch, unless the stream is moved by anything but a draw.
    before_batch: Option<Generator>,
    is_defined: bool,
    /// The stream's count of draws when it was last moved by anything but a draw.
    draws_at_move: u64,
}

#[derive(Clone)]
pub(super) struct Generators {
    pub current: Generator,
    /// As it was last defined or reseeded.
    pub start: Generator,
}

impl From<Generator> for Generators {
    fn from(start: Generator) -> Self {
        Self {
            current: start.clone(),
            start,
        }
    }
}

/// All that there is to know of a stream.
#[derive(Default)]
pub(super) struct Snapshot {
    pub generators: Option<Generators>,
    /// Whether the program chose its generator. If not, a replication moves it.
    pub is_defined: bool,
    pub draws: u64,
    pub reseeds: u64,
}

static SLOTS: SparseTable<Slot> = SparseTable::new();

/// The next number, if stream `j` is in use and its batch has one. Threads that share the stream
/// never get the same number, and a process with one thread need not pay for that.
#[inline]
pub(crate) fn buffered_uniform(j: i32, is_only_thread: bool) -> Option<f64> {
    let slot = SLOTS.get(j as u32 as usize)?;
    if is_only_thread {
        slot.lookahead.take(slot.buffer.get()?)
    } else {
        slot.take()
    }
}

impl Slot {
    #[inline]
    fn take(&self) -> Option<f64> {
        self.lookahead.take_exclusively(self.buffer.get()?)
    }

    /// The current generator at the place that the program has reached, if a batch is past that.
    fn rewound(&self, source: &Source) -> Option<Generator> {
        let left = Some(self.lookahead.left()).filter(|&left| left > 0)?;
        let mut generator = source.before_batch.clone()?;
        generator.fill(&mut [0.0; BATCH][left..]);
        Some(generator)
    }

    fn replace(&self, source: &mut Source, generators: Option<Generators>) {
        source.before_batch = None;
        self.lookahead.start_over(|| source.generators = generators);
        source.draws_at_move = self.lookahead.draws();
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

impl Stream {
    #[inline]
    pub(crate) fn new(j: i32) -> Result<Self, Error> {
        super::index(j, 0, LAST_STREAM).map(Self)
    }

    /// Every stream that the program has named.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        SLOTS.indices().map(Self)
    }

    pub(super) fn number(self) -> usize {
        self.0
    }

    fn slot(self) -> &'static Slot {
        SLOTS.get_or_add(self.0, || Slot {
            lookahead: Lookahead::new(),
            buffer: OnceLock::new(),
            reseeds: Counter::new(),
            source: Mutex::default(),
        })
    }

    fn locked(self) -> (&'static Slot, MutexGuard<'static, Source>) {
        let slot = self.slot();
        (slot, lock(&slot.source))
    }

    /// The stream's generators, which are its own stream of MRG32k3a until it has others.
    fn generators(self, source: &mut Source) -> Result<&mut Generators, Error> {
        if source.generators.is_none() {
            let spec = format!("mrg32k3a(stream={})", replication::rn_stream(self.0));
            self.slot()
                .replace(source, Some(spec.parse::<Generator>()?.into()));
        }
        Ok(source.generators.as_mut().expect("it has just been set"))
    }

    /// The next number, when the batch has none.
    pub(crate) fn uniform(self) -> Result<f64, Error> {
        let (slot, mut source) = self.locked();
        // Another thread may have begun a batch while this one waited.
        if let Some(u) = slot.take() {
            return Ok(u);
        }
        let before = source.before_batch.take();
        let current = &mut self.generators(&mut source)?.current;
        if !(slot.lookahead.is_warm() && current.catches_up_in_place()) {
            slot.lookahead.count_simply(1);
            return Ok(current.uniform());
        }
        let mut before = before.unwrap_or_else(|| current.clone());
        before.catch_up_with(current);
        let buffer = slot.buffer.get_or_init(|| Box::new(Buffer::new()));
        let u = with_scratch(|batch| {
            current.fill(batch);
            slot.lookahead.begin_batch(buffer, batch, || ())
        });
        source.before_batch = Some(before);
        Ok(u)
    }

    pub(crate) fn fill(self, out: &mut [f64]) -> Result<(), Error> {
        let (slot, mut source) = self.locked();
        let current = &mut self.generators(&mut source)?.current;
        let rest = drain(out, || slot.take());
        if !rest.is_empty() {
            slot.lookahead.count(rest.len(), || current.fill(rest));
        }
        Ok(())
    }

    /// Ends the batch, and lets `change` move the generators from the place that the program has
    /// reached. It is also told the number of draws since the last move.
    fn change<T>(
        self,
        change: impl FnOnce(&mut Generators, u64) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (slot, mut source) = self.locked();
        let rewound = slot.rewound(&source);
        source.before_batch = None;
        let draws = slot.lookahead.draws();
        let since_move = draws.saturating_sub(source.draws_at_move);
        let generators = self.generators(&mut source)?;
        slot.lookahead
            .start_over(|| _ = rewound.map(|current| generators.current = current));
        change(generators, since_move).inspect(|_| source.draws_at_move = draws)
    }

    pub(crate) fn define(self, generator: Generator) {
        let (slot, mut source) = self.locked();
        source.is_defined = true;
        slot.replace(&mut source, Some(generator.into()));
    }

    /// Returns the warnings that the new seed brings.
    pub(crate) fn reseed(self, seed: u64) -> Result<Vec<String>, Error> {
        self.change(|Generators { current, start }, _| {
            start.reseed(seed)?;
            current.clone_from(start);
            self.slot().reseeds.add(1);
            Ok(start.warnings().to_vec())
        })
    }

    pub(crate) fn skip(self, count: i64) -> Result<(), Error> {
        self.change(|generators, _| generators.current.jump(count.into()))
    }

    /// Returns a warning if the stream has already drawn some of that substream's numbers.
    pub(crate) fn next_substream(self) -> Result<Option<String>, Error> {
        self.change(|Generators { current, .. }, drawn| {
            current.next_substream()?;
            let length = current.spacing()?.substream_length;
            Ok((u128::from(drawn) > length).then(|| {
                format!(
                    "stream {} drew {drawn} numbers from a substream of {length}, so its next substream repeats some of them. Give its spec a larger substream_length",
                    self.0
                )
            }))
        })
    }

    pub(crate) fn reset(self) -> Result<(), Error> {
        self.change(|Generators { current, start }, _| {
            current.clone_from(start);
            Ok(())
        })
    }

    /// It takes no lock, so that the report can be made from a signal handler.
    pub(crate) fn usage(self) -> Usage {
        SLOTS.get(self.0).map_or_else(Usage::default, |slot| Usage {
            draws: slot.lookahead.draws(),
            reseeds: slot.reseeds.get(),
            ..Usage::default()
        })
    }

    /// `None` if the stream has never been used.
    pub(super) fn snapshot(self) -> Option<Snapshot> {
        let (slot, source) = self.locked();
        let Usage { draws, reseeds, .. } = self.usage();
        let generators = source
            .generators
            .clone()
            .map(|Generators { current, start }| Generators {
                current: slot.rewound(&source).unwrap_or(current),
                start,
            });
        (generators.is_some() || draws > 0 || reseeds > 0).then_some(Snapshot {
            generators,
            is_defined: source.is_defined,
            draws,
            reseeds,
        })
    }

    pub(super) fn restore(self, snapshot: Snapshot) {
        let (slot, mut source) = self.locked();
        slot.lookahead
            .restore(snapshot.draws, || source.is_defined = snapshot.is_defined);
        slot.reseeds.set(snapshot.reseeds);
        slot.replace(&mut source, snapshot.generators);
    }
}

pub(super) fn restart() {
    for (slot, mut source) in Stream::all().map(Stream::locked) {
        if !source.is_defined {
            slot.replace(&mut source, None);
        }
    }
}

/// The streams are listed only when the first lock has been passed, so that holding it fixes the list.
pub(super) fn locks() -> impl Iterator<Item = &'static dyn Lock> {
    let sources = Stream::all().map(|stream| &stream.slot().source as &dyn Lock);
    std::iter::once(SLOTS.growth_lock()).chain(sources)
}
