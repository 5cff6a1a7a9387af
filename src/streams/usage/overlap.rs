//! Finds where a table of streams returned the same numbers twice by accident.
//!
//! A discrete logarithm places each stretch on the cycle. Two stretches are *related* if they start
//! from one seed, or belong to one lineage as `known_seeds` defines it. Related stretches share
//! their numbers on purpose, as common random numbers do. Any other sharing is an overlap.

use std::collections::BTreeMap;

use super::cycle::Cycle;
use super::ledger::History;
use super::{Usage, seed_table};
use crate::math::mersenne31::{Logarithm, ORDER};
use crate::streams::locks::lock_soon;

const PERIOD: u64 = ORDER as u64;

pub(crate) struct Overlaps {
    /// For each stream, in order.
    pub usage: Vec<Usage>,
    /// The numbers shared by each pair of streams that share any, the lower stream first.
    pub pairs: BTreeMap<(usize, usize), u64>,
    /// Whether some stretches were left out, which makes the overlaps lower bounds.
    pub is_approximate: bool,
}

/// What decides whether two stretches are related.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kin {
    lineage: u32,
    /// The stretch's seed if that is a default seed, since only those can be in two lineages.
    default_seed: Option<u32>,
}

impl Kin {
    fn is_related(&self, other: &Self) -> bool {
        self.lineage == other.lineage
            || self.default_seed.is_some() && self.default_seed == other.default_seed
    }
}

/// The draws that follow position `from` on the cycle.
#[derive(Clone, Copy)]
struct Stretch {
    stream: usize,
    kin: Kin,
    from: u64,
    length: u64,
    is_open: bool,
    /// Whether its seed came too late to be noted, so that its lineage is only a guess.
    is_untraced: bool,
}

impl Overlaps {
    /// `read` gives the counts and the history of each stream, in order.
    pub(crate) fn of(cycle: &Cycle, read: impl FnOnce() -> Vec<(Usage, History)>) -> Self {
        // The lock never comes free if a signal handler has interrupted a change to the account.
        let steady = lock_soon(&seed_table::CHANGES);
        let streams = read();
        let mut found = Self {
            usage: Vec::new(),
            pairs: BTreeMap::new(),
            is_approximate: steady.is_none(),
        };
        let mut stretches = found.place(cycle, &streams);
        drop(steady);

        let unrecorded = UnrecordedReads::new(&streams, &stretches);
        let count = stretches.len();
        stretches.retain(|stretch| !(stretch.is_untraced && unrecorded.may_include(stretch.from)));
        found.is_approximate |= stretches.len() < count;

        for open in stretches.iter().filter(|stretch| stretch.is_open) {
            found.usage[open.stream].headroom = Some(open.headroom(&stretches));
        }
        found.sweep(&stretches);
        found
    }

    /// Notes each stream's counts, and finds its stretches on the cycle.
    fn place(&mut self, cycle: &Cycle, streams: &[(Usage, History)]) -> Vec<Stretch> {
        let logarithm = std::cell::LazyCell::new(|| Logarithm::new(cycle.multiplier));
        let mut stretches = Vec::new();
        for (stream, (counts, history)) in streams.iter().enumerate() {
            let mut usage = *counts;
            let open = history
                .open
                .map(|(seed, since)| (seed, counts.draws.saturating_sub(since), true));
            let earlier = history
                .stretches
                .iter()
                .map(|(&seed, &length)| (seed, length, false));
            for (seed, length, is_open) in earlier.chain(open) {
                usage.wrapped = usage.wrapped.max(length.saturating_sub(PERIOD));
                let lineage = cycle.lineage(seed, stream);
                stretches.extend(logarithm.of(seed).map(|from| Stretch {
                    stream,
                    kin: Kin {
                        lineage: lineage.unwrap_or(seed),
                        default_seed: cycle.default_seeds.contains(&seed).then_some(seed),
                    },
                    from: from.into(),
                    length: length.min(PERIOD),
                    is_open,
                    is_untraced: lineage.is_none(),
                }));
            }
            self.is_approximate |= history.dropped_up_to > 0;
            self.usage.push(usage);
        }
        stretches
    }

    /// Walks once round the cycle, adding up the distances over which stretches collide.
    fn sweep(&mut self, stretches: &[Stretch]) {
        let mut edges = Vec::new();
        for stretch in stretches {
            for (from, to) in stretch.pieces() {
                edges.extend([
                    (from, true, stretch.stream, stretch.kin),
                    (to, false, stretch.stream, stretch.kin),
                ]);
            }
        }
        edges.sort_unstable();

        // For each stream, how many stretches of each kin cover the position.
        let mut covers: BTreeMap<usize, BTreeMap<Kin, u32>> = BTreeMap::new();
        // Where each pair of streams that now collide began to. A stream may collide with itself.
        let mut colliding_since = BTreeMap::new();
        // For each stream, how many others it collides with, and where that count last changed.
        let mut partners = vec![(0, 0); self.usage.len()];
        for (position, opens, stream, kin) in edges {
            let own = covers.entry(stream).or_default();
            match (opens, own.get(&kin).copied().unwrap_or(0)) {
                (true, count) => own.insert(kin, count + 1),
                (false, 1) => own.remove(&kin),
                (false, count) => own.insert(kin, count - 1),
            };
            let own = &covers[&stream];
            for (&other, theirs) in &covers {
                let pair = (stream.min(other), stream.max(other));
                let collides = own.keys().any(|a| theirs.keys().any(|b| !a.is_related(b)));
                if collides == colliding_since.contains_key(&pair) {
                    continue;
                }
                match colliding_since.remove(&pair) {
                    Some(since) if other == stream => self.usage[stream].reused += position - since,
                    Some(since) => *self.pairs.entry(pair).or_default() += position - since,
                    None => _ = colliding_since.insert(pair, position),
                }
                for stream in [stream, other].into_iter().filter(|_| stream != other) {
                    let (count, since) = partners[stream];
                    if count > 0 {
                        self.usage[stream].overlap += position - since;
                    }
                    partners[stream] = (if collides { count + 1 } else { count - 1 }, position);
                }
            }
            if own.is_empty() {
                covers.remove(&stream);
            }
        }
        self.pairs.retain(|_, shared| *shared > 0);
    }
}

impl Stretch {
    /// Where it starts and ends. It has two pieces if it crosses position 0.
    fn pieces(&self) -> impl Iterator<Item = (u64, u64)> + use<> {
        let to = self.from + self.length;
        let pieces = [(self.from, to.min(PERIOD)), (0, to.saturating_sub(PERIOD))];
        pieces.into_iter().filter(|(from, to)| from < to)
    }

    /// How much longer it can grow before it meets an unrelated stretch, or its own start.
    fn headroom(&self, stretches: &[Stretch]) -> u64 {
        let end = self.from + self.length;
        let others = stretches
            .iter()
            .filter(|other| other.length > 0 && !other.kin.is_related(&self.kin));
        let distances = others.map(|other| match (end + PERIOD - other.from) % PERIOD {
            past_start if past_start < other.length => 0,
            past_start => PERIOD - past_start,
        });
        distances.fold(PERIOD - self.length, u64::min)
    }
}

/// The parts of the cycle where the program may have read seeds that were not noted. A stretch that
/// starts in one of them may be a replay, so it is left out. Each part is a start and an end.
struct UnrecordedReads(Vec<(u64, u64)>);

impl UnrecordedReads {
    fn new(streams: &[(Usage, History)], stretches: &[Stretch]) -> Self {
        let mut histories = streams.iter().map(|(_, history)| history);
        if histories.any(|history| history.has_unrecorded_reads && history.dropped_up_to > 0) {
            return Self(vec![(0, PERIOD)]);
        }
        let read = stretches
            .iter()
            .filter(|stretch| streams[stretch.stream].1.has_unrecorded_reads);
        let mut parts: Vec<_> = read.flat_map(Stretch::pieces).collect();
        parts.sort_unstable();
        // Each end becomes the furthest so far, so that one search answers a question.
        for i in 1..parts.len() {
            parts[i].1 = parts[i].1.max(parts[i - 1].1);
        }
        Self(parts)
    }

    /// A seed is read after a draw, so this asks about the draw that ends at `position`.
    fn may_include(&self, position: u64) -> bool {
        let draw = (position + PERIOD - 1) % PERIOD;
        let before = self.0.partition_point(|&(from, _)| from <= draw);
        self.0[..before].last().is_some_and(|&(_, to)| draw < to)
    }
}
