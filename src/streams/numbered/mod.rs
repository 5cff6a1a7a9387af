//! Numbered streams, as GPSS has them: any generator under a number, for hosts that cannot hold a handle.
//!
//! Once a stream is under way, its draws do not call `malloc`. A signal handler that interrupted
//! such a call could neither save a checkpoint nor make the report. Each batch starts with a copy of
//! the generator, so a generator that needs `malloc` for that is never batched.

pub(crate) mod variates;

use std::fmt::Arguments;
use std::sync::{Mutex, MutexGuard, OnceLock};

use self::variates::Favourite;
use super::atomics::Counter;
use super::fields::{Fields, unexpected};
use super::locks::{Lock, lock};
use super::lookahead::{BATCH, Buffer, Image, Lookahead, drain};
use super::sparse_table::SparseTable;
use super::table::Table;
use super::usage::Usage;
use super::{record, replication};
use crate::error::Error;
use crate::generators::Generator;
use crate::simd::with_scratch;
use crate::variates::Standard;

/// Aligned to two cache lines, which some processors fetch as a pair.
#[repr(C, align(128))]
struct Slot {
    lookahead: Lookahead,
    buffer: OnceLock<Box<Buffer<f64>>>,
    /// The batch as each standard variate that has been asked for. So a stream that alternates
    /// between distributions computes each of them once a batch.
    standards: [Image; Standard::COUNT],
    favourite: Favourite,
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
    /// Whether the program has given it a spec or a seed, and has not drawn from it since.
    is_at_literal_start: bool,
    /// The stream's count of draws when it was last moved by anything but a draw.
    draws_at_move: u64,
}

#[derive(Clone)]
struct Generators {
    current: Generator,
    /// As it was last defined or reseeded.
    start: Generator,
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
pub(crate) struct Snapshot {
    generators: Option<Generators>,
    /// Whether the program chose its generator. If not, a replication moves it.
    is_defined: bool,
    draws: u64,
    reseeds: u64,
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
    /// Forgets the batch, while `store` gives the generator a new state.
    fn start_over(&self, store: impl FnOnce()) {
        self.standards.iter().for_each(Image::forget);
        self.favourite.image.forget();
        self.lookahead.start_over(store);
    }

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
        self.start_over(|| source.generators = generators);
        source.draws_at_move = self.lookahead.draws();
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stream(usize);

impl Stream {
    fn slot(self) -> &'static Slot {
        SLOTS.get_or_add(self.0, || Slot {
            lookahead: Lookahead::new(),
            buffer: OnceLock::new(),
            standards: Default::default(),
            favourite: Favourite::default(),
            reseeds: Counter::new(),
            source: Mutex::default(),
        })
    }

    fn locked(self) -> (&'static Slot, MutexGuard<'static, Source>) {
        let slot = self.slot();
        (slot, lock(&slot.source))
    }

    /// The stream's generators, which are its own stream of MRG32k3a until it has others.
    fn generators(self, source: &mut Source) -> &mut Generators {
        if source.generators.is_none() {
            let spec = format!("mrg32k3a(stream={})", replication::rn_stream(self.0));
            let generator: Generator = spec.parse().expect("the period holds every block");
            self.slot().replace(source, Some(generator.into()));
        }
        source.generators.as_mut().expect("it has just been set")
    }

    /// The generator to draw from. The record is told where it starts, if the program chose that.
    fn drawing(self, source: &mut Source) -> &mut Generator {
        let is_literal = std::mem::take(&mut source.is_at_literal_start);
        let current = &mut self.generators(source).current;
        if is_literal {
            record::literal_start(
                || record::start_of(current),
                format_args!(
                    "numbered stream {} gives the same numbers in different replications, because simrng_rn_define or simrng_rn_reseed takes its seed literally. So the error bars are too narrow. Leave that call out in replications, or reseed the stream from simrng_seed()",
                    self.0
                ),
            );
        }
        current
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
        let generators = self.generators(&mut source);
        slot.start_over(|| _ = rewound.map(|current| generators.current = current));
        change(generators, since_move).inspect(|_| source.draws_at_move = draws)
    }

    pub(crate) fn define(self, generator: Generator) {
        let (slot, mut source) = self.locked();
        (source.is_defined, source.is_at_literal_start) = (true, true);
        slot.replace(&mut source, Some(generator.into()));
    }

    /// The doubts about its spec or its seed.
    pub(crate) fn warnings(self) -> Vec<String> {
        self.generators(&mut self.locked().1)
            .start
            .warnings()
            .to_vec()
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

    /// Goes to the substream that `seed` selects, in the stream that it is in.
    pub(crate) fn select_substream(self, seed: u64) -> Result<(), Error> {
        self.change(|Generators { current, .. }, _| {
            let substream = u128::from(seed) % current.spacing()?.substreams;
            current.seek(current.stream(), substream as u64)
        })
    }

    pub(crate) fn reset(self) -> Result<(), Error> {
        self.change(|Generators { current, start }, _| {
            current.clone_from(start);
            Ok(())
        })
    }
}

impl Table for Stream {
    const NAME: &'static str = "rn";
    const LAST: usize = 1_000_000;

    type Number = f64;
    type Seed = u64;
    type Snapshot = Snapshot;

    fn at(number: usize) -> Self {
        Self(number)
    }

    fn number(self) -> usize {
        self.0
    }

    fn in_use() -> impl Iterator<Item = Self> {
        SLOTS.indices().map(Self)
    }

    /// The next number, when the batch has none.
    fn draw(self) -> f64 {
        let (slot, mut source) = self.locked();
        // Another thread may have begun a batch while this one waited.
        if let Some(u) = slot.take() {
            return u;
        }
        let before = source.before_batch.take();
        let current = self.drawing(&mut source);
        if !(slot.lookahead.is_warm() && current.catches_up_in_place()) {
            slot.lookahead.count_simply(1);
            return current.uniform();
        }
        let mut before = before.unwrap_or_else(|| current.clone());
        before.catch_up_with(current);
        let buffer = slot.buffer.get_or_init(|| Box::new(Buffer::new()));
        let u = with_scratch(|batch| {
            current.fill(batch);
            slot.lookahead.begin_batch(buffer, batch, || ())
        });
        source.before_batch = Some(before);
        u
    }

    fn fill(self, out: &mut [f64]) {
        let (slot, mut source) = self.locked();
        let current = self.drawing(&mut source);
        let rest = drain(out, || slot.take());
        if !rest.is_empty() {
            slot.lookahead.count(rest.len(), || current.fill(rest));
        }
    }

    fn reseed(self, seed: u64) -> Result<(), Error> {
        self.change(|Generators { current, start }, _| {
            start.reseed(seed)?;
            current.clone_from(start);
            self.slot().reseeds.add(1);
            Ok(())
        })?;
        self.locked().1.is_at_literal_start = true;
        Ok(())
    }

    fn restart() {
        for (slot, mut source) in Self::in_use().map(Self::locked) {
            if !source.is_defined {
                slot.replace(&mut source, None);
            }
        }
    }

    fn usage(self) -> Usage {
        SLOTS.get(self.0).map_or_else(Usage::default, |slot| {
            Usage::counted(slot.lookahead.draws(), slot.reseeds.get())
        })
    }

    fn snapshot(self) -> Option<Snapshot> {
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

    fn restore(self, snapshot: Snapshot) {
        let (slot, mut source) = self.locked();
        slot.lookahead
            .restore(snapshot.draws, || source.is_defined = snapshot.is_defined);
        slot.reseeds.set(snapshot.reseeds);
        slot.replace(&mut source, snapshot.generators);
    }

    fn write_facts(snapshot: &Snapshot, fact: &mut dyn FnMut(Arguments)) {
        fact(format_args!("used {} {}", snapshot.draws, snapshot.reseeds));
        if snapshot.is_defined {
            fact(format_args!("defined"));
        }
        if let Some(Generators { start, current }) = &snapshot.generators {
            fact(format_args!("start {start}"));
            fact(format_args!("current {current}"));
        }
    }

    fn read_fact(snapshot: &mut Snapshot, fields: &mut Fields, _: bool) -> Result<(), Error> {
        match (fields.word()?, &mut snapshot.generators) {
            ("used", _) => {
                (snapshot.draws, snapshot.reseeds) = (fields.number()?, fields.number()?)
            }
            ("defined", _) => snapshot.is_defined = true,
            ("start", _) => snapshot.generators = Some(fields.rest().parse::<Generator>()?.into()),
            ("current", Some(generators)) => generators.current = fields.rest().parse()?,
            (other, _) => return Err(unexpected(other)),
        }
        Ok(())
    }

    /// The streams are listed only when the first lock has been passed, so that holding it fixes the list.
    fn locks() -> impl Iterator<Item = &'static dyn Lock> {
        let sources = Self::in_use().map(|stream| &stream.slot().source as &dyn Lock);
        std::iter::once(SLOTS.growth_lock()).chain(sources)
    }
}
