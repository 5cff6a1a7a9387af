//! Finds where `lcgrand` streams returned the same numbers by accident.
//!
//! A discrete logarithm places each stretch on the cycle. Stretches also have a *lineage*: the seed
//! that they descend from, through any number of saves and replays. Sharing numbers within a lineage
//! is deliberate, as with common random numbers; sharing them across lineages is an overlap.

use std::collections::BTreeMap;

use super::ledger::{Map, Origin, Start, new_map};
use crate::generators::families::lcgrand::{self, MULTIPLIER};
use crate::math::mersenne31::Logarithm;
use crate::streams::Usage;
use crate::streams::lcgrand::Snapshot;

const PERIOD: u64 = lcgrand::PERIOD as u64;

pub(crate) struct Overlaps {
    /// For each stream, in order.
    pub usage: Vec<Usage>,
    /// The numbers shared by each pair of streams that share any, the lower stream first.
    pub pairs: BTreeMap<(usize, usize), u64>,
    /// Whether the ledgers left stretches out, which makes the overlaps lower bounds.
    pub is_approximate: bool,
}

/// The draws that follow position `from` on the cycle.
#[derive(Clone, Copy)]
struct Stretch {
    stream: usize,
    lineage: u32,
    from: u64,
    length: u64,
}

impl Overlaps {
    /// As the streams stand now.
    pub(crate) fn now() -> Self {
        Self::of(
            crate::streams::lcgrand::Stream::all()
                .map(|stream| stream.snapshot())
                .collect(),
        )
    }

    fn of(streams: Vec<Snapshot>) -> Self {
        let mut found = Self {
            usage: Vec::new(),
            pairs: BTreeMap::new(),
            is_approximate: false,
        };
        let logarithm = std::cell::LazyCell::new(|| Logarithm::new(MULTIPLIER));
        let mut lineages = Lineages::new(&streams);
        let (mut stretches, mut open) = (Vec::new(), Vec::new());
        for (stream, Snapshot { draws, record, .. }) in streams.into_iter().enumerate() {
            let mut usage = Usage {
                draws,
                reseeds: record.reseeds,
                ..Usage::default()
            };
            let mut place = |(start, length): (Start, u64)| {
                usage.repeated = usage.repeated.max(length.saturating_sub(PERIOD));
                if start.origin == Origin::Untraced {
                    found.is_approximate = true;
                    return None;
                }
                let from = logarithm.of(start.seed)?.into();
                Some(Stretch {
                    stream,
                    lineage: lineages.of(start),
                    from,
                    length: length.min(PERIOD),
                })
            };
            open.extend(record.open_stretch(draws).and_then(&mut place));
            stretches.extend(record.ledger.stretches.into_iter().filter_map(place));
            found.is_approximate |= record.ledger.dropped_up_to > 0;
            found.usage.push(usage);
        }
        stretches.extend(open.iter().filter(|stretch| stretch.length > 0));
        for stretch in open {
            found.usage[stretch.stream].headroom = Some(stretch.headroom(&stretches));
        }
        found.sweep(&stretches);
        found
    }

    /// Walks once round the cycle, adding up the distances over which streams collide.
    fn sweep(&mut self, stretches: &[Stretch]) {
        let mut edges = Vec::new();
        for &Stretch {
            stream,
            lineage,
            from,
            length,
        } in stretches
        {
            let to = from + length;
            for (from, to) in [(from, to.min(PERIOD)), (0, to.saturating_sub(PERIOD))] {
                if from < to {
                    edges.extend([
                        (from as u32, true, stream as u8, lineage),
                        (to as u32, false, stream as u8, lineage),
                    ]);
                }
            }
        }

        // How many stretches of each lineage cover this position, for each stream that has any.
        let mut covers: BTreeMap<usize, BTreeMap<u32, u32>> = BTreeMap::new();
        let mut pairs_since = BTreeMap::new();
        let mut partners = vec![(0, 0); self.usage.len()];
        edges.sort_unstable();
        for (position, opens, stream, lineage) in edges {
            let (position, stream) = (u64::from(position), usize::from(stream));
            let mut own = covers.remove(&stream).unwrap_or_default();
            match (opens, own.get(&lineage).copied().unwrap_or(0)) {
                (true, count) => own.insert(lineage, count + 1),
                (false, 1) => own.remove(&lineage),
                (false, count) => own.insert(lineage, count - 1),
            };
            for (&other, theirs) in &covers {
                let pair = (stream.min(other), stream.max(other));
                let one_lineage = own.len() == 1 && own.keys().eq(theirs.keys());
                let collides = !own.is_empty() && !one_lineage;
                if collides == pairs_since.contains_key(&pair) {
                    continue;
                }
                match pairs_since.remove(&pair) {
                    Some(since) => *self.pairs.entry(pair).or_default() += position - since,
                    None => _ = pairs_since.insert(pair, position),
                }
                for stream in [stream, other] {
                    let (count, since) = partners[stream];
                    if count > 0 {
                        self.usage[stream].overlap += position - since;
                    }
                    partners[stream] = (if collides { count + 1 } else { count - 1 }, position);
                }
            }
            if !own.is_empty() {
                covers.insert(stream, own);
            }
        }
        self.pairs.retain(|_, shared| *shared > 0);
    }
}

impl Stretch {
    /// How much longer it can grow before it meets another stream's numbers, or its own start.
    fn headroom(&self, stretches: &[Stretch]) -> u64 {
        let end = self.from + self.length;
        let others = stretches
            .iter()
            .filter(|s| s.stream != self.stream && s.lineage != self.lineage);
        let distances = others.map(|other| match (end + PERIOD - other.from) % PERIOD {
            past_start if past_start < other.length => 0,
            past_start => PERIOD - past_start,
        });
        distances.fold(PERIOD - self.length, u64::min)
    }
}

struct Lineages {
    /// The start of the stretch in which each saved seed was read, until it has been traced.
    parents: Map<u32, Start>,
    traced: Map<u32, u32>,
}

impl Lineages {
    fn new(streams: &[Snapshot]) -> Self {
        let saved = streams
            .iter()
            .flat_map(|stream| &stream.record.ledger.saved);
        Self {
            parents: saved.map(|(&seed, &start)| (seed, start)).collect(),
            traced: new_map(),
        }
    }

    fn of(&mut self, mut start: Start) -> u32 {
        let mut replayed = Vec::new();
        while start.origin != Origin::Default {
            if let Some(&lineage) = self.traced.get(&start.seed) {
                start.seed = lineage;
                break;
            }
            // Removing each link as it is followed also ends a chain that goes round the cycle.
            let Some(parent) = self.parents.remove(&start.seed) else {
                break;
            };
            replayed.push(start.seed);
            start = parent;
        }
        self.traced
            .extend(replayed.into_iter().map(|seed| (seed, start.seed)));
        start.seed
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::mersenne31;
    use crate::streams::lcgrand::Record;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        /// The stretches crowd round position 0, where the cycle is cut.
        #[test]
        fn overlaps_match_a_count_of_every_position(
            stretches in prop::collection::vec((0..4usize, 0..40u64, 1..25u64), 0..10),
        ) {
            let mut records = vec![Record::new(); 4];
            for &(stream, from, length) in &stretches {
                let seed = mersenne31::pow(MULTIPLIER, PERIOD - 30 + from);
                records[stream].ledger.add_stretch(Start { seed, origin: Origin::Given }, length);
            }
            let snapshot = |record| Snapshot { state: None, draws: 0, record };
            let found = Overlaps::of(records.into_iter().map(snapshot).collect());

            let collide = |a: usize, b: usize, position: u64| {
                let covering = |stream| {
                    stretches.iter().filter(move |s| s.0 == stream && (s.1..s.1 + s.2).contains(&position))
                };
                a != b && covering(a).any(|s| covering(b).any(|t| s.1 != t.1))
            };
            for a in 0..4 {
                let with_any = (0..70).filter(|&p| (0..4).any(|b| collide(a, b, p))).count();
                prop_assert_eq!(found.usage[a].overlap, with_any as u64);
                for b in a + 1..4 {
                    let shared = (0..70).filter(|&p| collide(a, b, p)).count() as u64;
                    prop_assert_eq!(found.pairs.get(&(a, b)).copied(), (shared > 0).then_some(shared));
                }
            }
        }
    }
}
