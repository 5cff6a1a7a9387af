//! What every table of streams can do. The report, replications and checkpoints need no more.

use std::fmt::Arguments;

use super::fields::Fields;
use super::locks::Lock;
use super::usage::Usage;
use super::usage::overlap::Overlaps;
use crate::error::Error;

/// A table of streams, implemented by the type that stands for one of them.
///
/// A table also has quick draws of its own, which its exports try before they come here.
pub(crate) trait Table: Copy + Ord + 'static {
    /// Its name in the report, the record and checkpoints.
    const NAME: &'static str;
    /// The streams are numbered from 0 to this.
    const LAST: usize;
    /// A checkpoint has the lowest version that holds the tables in use, so earlier releases open most.
    const CHECKPOINT_VERSION: u32 = 2;

    type Number;
    type Seed;
    /// All that a checkpoint keeps of one stream. The default is a stream that was never used.
    type Snapshot: Default;

    /// `number` is at most `LAST`.
    fn at(number: usize) -> Self;
    fn number(self) -> usize;

    /// What the report calls it: a generator, and the stream's number if users know one.
    fn label(self) -> (&'static str, Option<usize>) {
        (Self::NAME, Some(self.number()))
    }

    /// In order, at least every stream that has been used.
    fn in_use() -> impl Iterator<Item = Self>;

    #[inline]
    fn new(number: i32) -> Result<Self, Error> {
        index(number, 0, Self::LAST).map(Self::at)
    }

    fn draw(self) -> Self::Number;

    fn fill(self, out: &mut [Self::Number]) {
        out.fill_with(|| self.draw());
    }

    fn reseed(self, seed: Self::Seed) -> Result<(), Error>;

    /// Takes the streams to their starts in the replication, which has just changed.
    fn restart();

    #[cfg_attr(windows, allow(dead_code, reason = "Windows has no fork"))]
    fn after_fork(_is_child: bool) {}

    /// It waits for no lock, so that the report can be made from a signal handler.
    fn usage(self) -> Usage;

    /// Only a table whose streams can run into each other follows their overlaps.
    fn overlaps() -> Option<Overlaps> {
        None
    }

    /// `None` if the stream has never been used.
    fn snapshot(self) -> Option<Self::Snapshot>;
    fn restore(self, snapshot: Self::Snapshot);
    /// Each fact is a line of a checkpoint, which `read_fact` is given back.
    fn write_facts(snapshot: &Self::Snapshot, fact: &mut dyn FnMut(Arguments));
    fn read_fact(
        snapshot: &mut Self::Snapshot,
        fields: &mut Fields,
        is_replication: bool,
    ) -> Result<(), Error>;

    /// Whether a change that takes no lock is under way. A signal handler may find it so.
    fn is_changing(self) -> bool {
        false
    }

    /// In the order in which they may be nested.
    fn locks() -> impl Iterator<Item = &'static dyn Lock> {
        std::iter::empty()
    }
}

/// Checks a stream number.
#[inline]
pub(crate) fn index(stream: i32, first: usize, last: usize) -> Result<usize, Error> {
    #[cold]
    fn out_of_range(stream: i32, first: usize, last: usize) -> Error {
        Error::new(format!(
            "stream {stream} is outside the valid range, {first} to {last}"
        ))
    }
    let index = usize::try_from(stream)
        .ok()
        .filter(|index| (first..=last).contains(index));
    index.ok_or_else(|| out_of_range(stream, first, last))
}
