//! How a generator's period is cut into streams and substreams.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use crate::Error;
use crate::error::refuse;
use crate::math::order::Cycle;

/// Streams and substreams are numbered by a `u64`.
pub(crate) const MOST_STREAMS: u128 = 1 << 64;

/// No stream is longer by default than one of RngStreams.
const LONGEST_LOG2: u64 = 127;

/// Where a generator's streams and substreams start, and how many there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spacing {
    /// The draws from the start of one stream to the start of the next.
    pub stream_length: u128,
    /// The draws from the start of one substream to the start of the next.
    pub substream_length: u128,
    /// The number of streams, at most 2⁶⁴. They count from 0.
    pub streams: u128,
    /// The number of substreams in a stream, at most 2⁶⁴. They count from 0.
    pub substreams: u128,
}

/// Streams whose seeds are published. A spec that gives no `seed` chooses one by its number.
#[derive(Debug)]
pub(crate) struct PublishedStreams {
    pub default_stream: u64,
    pub spacing: Spacing,
    /// The state at which a stream starts.
    pub seed: fn(stream: usize) -> Vec<u64>,
}

/// What has been proved of a period.
pub(crate) struct Period {
    /// The period is a multiple of this.
    pub divisor: BigUint,
    pub is_exact: bool,
}

/// The lengths that a spec asks for, if it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lengths {
    pub stream: Option<u128>,
    pub substream: Option<u128>,
}

impl From<Option<Cycle>> for Period {
    fn from(cycle: Option<Cycle>) -> Self {
        Self {
            is_exact: cycle
                .as_ref()
                .is_some_and(|cycle| cycle.period.is_complete()),
            divisor: cycle.map_or(BigUint::one(), |cycle| cycle.period.factored_part()),
        }
    }
}

impl Period {
    /// The period of several generators that step together.
    pub(crate) fn together(periods: impl IntoIterator<Item = Self>) -> Self {
        let both = |a: Self, b: Self| Self {
            divisor: a.divisor.lcm(&b.divisor),
            is_exact: a.is_exact && b.is_exact,
        };
        periods
            .into_iter()
            .reduce(both)
            .expect("there is a component")
    }

    /// 2^`log2`, or the power of three below it if the period is a multiple of 4. A jump by a large
    /// factor of the period would give streams that are simple functions of one another.
    fn length(&self, log2: u64) -> u128 {
        let power_of_two = 1u128 << log2;
        match self.divisor.trailing_zeros() {
            Some(0 | 1) => power_of_two,
            _ => 3u128.pow(power_of_two.ilog(3)),
        }
    }
}

impl Spacing {
    pub(crate) const fn new(stream_length: u128, substream_length: u128, streams: u128) -> Self {
        let fitting = stream_length / substream_length;
        let substreams = if fitting < MOST_STREAMS {
            fitting
        } else {
            MOST_STREAMS
        };
        Self {
            stream_length,
            substream_length,
            streams,
            substreams,
        }
    }

    /// Takes the lengths asked for, and otherwise RngStreams' proportions: a stream has two thirds
    /// of the period's bits, and a substream three fifths of a stream's.
    pub(crate) fn within(period: &Period, asked: Lengths) -> Result<Self, Error> {
        let log2 = (2 * (period.divisor.bits() - 1)).div_ceil(3);
        // Past the longest stream, a better proof could not change the spacing.
        let is_settled = period.is_exact || log2 >= LONGEST_LOG2;
        let (stream, log2) = match asked.stream {
            Some(length) => (length, length.ilog2().into()),
            None if is_settled => (
                period.length(log2.min(LONGEST_LOG2)),
                log2.min(LONGEST_LOG2),
            ),
            None => refuse!(
                "the period is too hard to prove, so there is no default spacing of streams; give `stream_length` in the spec"
            ),
        };
        let substream = asked.substream.unwrap_or(period.length(3 * log2 / 5));
        if substream > stream {
            refuse!("substream_length {substream} is more than a stream's length, {stream}");
        }
        let fitting = (&period.divisor / stream).to_u128().filter(|_| is_settled);
        match fitting.map_or(MOST_STREAMS, |fitting| fitting.min(MOST_STREAMS)) {
            0 => refuse!(
                "stream_length {stream} is more than the period, {}",
                period.divisor
            ),
            streams => Ok(Self::new(stream, substream, streams)),
        }
    }

    pub(crate) fn check(&self, stream: u64, substream: u64) -> Result<(), Error> {
        if u128::from(stream) >= self.streams {
            refuse!(
                "stream {stream} is out of range: the generator holds streams 0 to {}, of {} draws each",
                self.streams - 1,
                self.stream_length
            );
        }
        if u128::from(substream) >= self.substreams {
            refuse!(
                "substream {substream} is out of range: a stream holds substreams 0 to {}, of {} draws each",
                self.substreams - 1,
                self.substream_length
            );
        }
        Ok(())
    }
}
