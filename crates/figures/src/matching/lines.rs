//! Decides which lines of different replications are the same line.
//!
//! Lines start in one *group* for each kind of line. A group is split until no replication has
//! two lines in it, by the safest evidence first:
//!
//! 1. numbers that name the rows, the same ones in the same order in every replication;
//! 2. the nearest *landmark* above, which is a line that every replication has in the same place;
//! 3. headings that some replications lack, or have in another order;
//! 4. numbers that name the rows, when rows are missing or in another order;
//! 5. their order, but only if every replication has equally many.
//!
//! A group that cannot be split is left out, since any figure from it would be a guess.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::Hash;
use std::ops::Range;

use super::group::Group;
use super::kinds;
use super::names;
use crate::reading::cells::Form;
use crate::reading::source::Source;

pub struct Matching<'a> {
    pub source: &'a Source,
    pub groups: Vec<Group>,
    /// The group of each line.
    pub group_of: Vec<u32>,
    /// For each line, the group of the nearest landmark above it.
    pub landmark_above: Vec<Option<u32>>,
    /// For each replication, whether it printed a whole report and did not, say, give up early.
    is_whole: Vec<bool>,
    whole_runs: usize,
}

impl<'a> Matching<'a> {
    /// `configurations` is the number of experiments that the replications come from.
    pub fn new(source: &'a Source, configurations: usize) -> Self {
        let is_whole = source.whole_runs();
        let kinds = kinds::of_shapes(source, &is_whole);
        let mut matching = Self {
            source,
            groups: Vec::new(),
            group_of: vec![0; source.lines.len()],
            landmark_above: Vec::new(),
            whole_runs: is_whole.iter().filter(|&&is_whole| is_whole).count(),
            is_whole,
        };
        let mut lines_of = BTreeMap::<_, Vec<_>>::new();
        for (index, line) in (0..).zip(&source.lines) {
            lines_of
                .entry(kinds[line.shape as usize])
                .or_default()
                .push(index);
        }
        let traces: HashSet<_> = source
            .traces
            .keys()
            .map(|&shape| kinds[shape as usize])
            .collect();
        for (kind, lines) in lines_of {
            matching.add(Group::new(kind, lines, traces.contains(&kind)));
        }
        matching.split_by_suffixes();
        matching.split_by_landmarks();
        matching.rescue_summaries();
        while matching.split_by_fixed_names()
            || matching.split_by_landmarks()
            || matching.split_by_headings()
            || matching.split_by_loose_names(configurations)
            || matching.split_by_names_of_neighbours()
            || matching.split_by_order()
        {}
        matching.distrust_spilled_lines();
        matching
    }

    pub fn group(&self, line: usize) -> &Group {
        &self.groups[self.group_of[line] as usize]
    }

    /// The numbers of the groups that have not been split, and that `are_wanted`.
    pub fn select(&self, are_wanted: impl Fn(&Group) -> bool) -> Vec<usize> {
        let is_wanted =
            |&id: &usize| !self.groups[id].lines.is_empty() && are_wanted(&self.groups[id]);
        let mut ids: Vec<_> = (0..self.groups.len()).filter(is_wanted).collect();
        ids.sort_by_key(|&id| self.groups[id].lines[0]);
        ids
    }

    /// Whether some configurations have the group in every whole report, and the others in none.
    pub fn is_setting(&self, group: &Group, configurations: &[Range<usize>]) -> bool {
        let is_settled = |runs: &Range<usize>| {
            let before = |run: usize| {
                group
                    .lines
                    .partition_point(|&it| (self.run_of(it) as usize) < run)
            };
            let count = before(runs.end) - before(runs.start);
            let mut whole = runs
                .clone()
                .filter(|&it| self.is_whole.get(it) == Some(&true));
            count == 0 || whole.nth(count).is_none()
        };
        configurations.len() > 1
            && group.is_matched()
            && !group.is_everywhere
            && configurations.iter().all(is_settled)
    }

    fn run_of(&self, line: u32) -> u32 {
        self.source.lines[line as usize].run
    }

    fn by_run<'l>(&self, lines: &'l [u32]) -> Vec<&'l [u32]> {
        lines
            .chunk_by(|&a, &b| self.run_of(a) == self.run_of(b))
            .collect()
    }

    fn add(&mut self, mut group: Group) {
        let runs = self.by_run(&group.lines);
        let counts = || runs.iter().map(|lines| lines.len());
        let whole = runs
            .iter()
            .filter(|lines| self.is_whole[self.run_of(lines[0]) as usize]);
        group.is_everywhere = whole.count() == self.whole_runs;
        (group.fewest, group.most) = (counts().min().unwrap_or(0), counts().max().unwrap_or(0));
        group.runs = runs.len();
        for &line in &group.lines {
            self.group_of[line as usize] = self.groups.len() as u32;
        }
        self.groups.push(group);
    }

    /// The group's lines, gathered by `key`, in the order in which each key first comes.
    fn gather<K: Hash + Eq + Clone>(
        &self,
        id: usize,
        mut key: impl FnMut(usize) -> K,
    ) -> Vec<(K, Vec<u32>)> {
        let mut places = HashMap::new();
        let mut parts: Vec<(K, Vec<u32>)> = Vec::new();
        for &line in &self.groups[id].lines {
            let place = *places.entry(key(line as usize)).or_insert_with_key(|key| {
                parts.push((key.clone(), Vec::new()));
                parts.len() - 1
            });
            parts[place].1.push(line);
        }
        parts
    }

    /// Replaces a group by its parts, if there are several.
    fn split<K>(
        &mut self,
        id: usize,
        parts: Vec<(K, Vec<u32>)>,
        mark: impl Fn(&mut Group, K),
    ) -> bool {
        if parts.len() == 1 {
            return false;
        }
        self.groups[id].lines = Vec::new();
        for (key, lines) in parts {
            let mut group = Group {
                lines,
                has_siblings: true,
                ..self.groups[id].clone()
            };
            mark(&mut group, key);
            self.add(group);
        }
        true
    }

    fn split_by_names(&mut self, id: usize, cells: &[usize]) -> bool {
        if cells.is_empty() {
            return false;
        }
        let parts = self.gather(id, |line| names::name(self.source, line, cells));
        self.groups[id].names.extend(cells);
        self.split(id, parts, |_, _| {})
    }

    /// The 2 of `server2` is always part of a name.
    fn split_by_suffixes(&mut self) {
        for id in self.select(|group| !group.is_trace) {
            let Group { kind, lines, .. } = &self.groups[id];
            // The last number of a lone line may be a result, so the user is told if it varies.
            let names = kind
                .cells
                .saturating_sub(self.groups[id].is_always_once().into());
            let is_suffix = |&cell: &usize| {
                (lines.iter())
                    .all(|&line| self.source.styles(line as usize)[cell].form == Form::Suffix)
            };
            let cells: Vec<_> = (0..names).filter(is_suffix).collect();
            self.split_by_names(id, &cells);
        }
    }

    fn split_by_fixed_names(&mut self) -> bool {
        let mut has_split = false;
        for id in self.select(|group| group.is_repeated() && group.is_even()) {
            let group = &self.groups[id];
            let cells = names::fixed(self.source, &self.by_run(&group.lines), group.kind.cells);
            has_split |= self.split_by_names(id, &cells);
        }
        has_split
    }

    /// Only the first kind that has such names is split, since it may be the others' heading.
    fn split_by_loose_names(&mut self, configurations: usize) -> bool {
        let mut chosen = None;
        for id in self.select(Group::is_repeated) {
            let group = &self.groups[id];
            let kind = group.kind;
            if chosen.is_none_or(|chosen| chosen == kind) {
                let cells = names::loose(
                    self.source,
                    &self.by_run(&group.lines),
                    kind.cells,
                    configurations,
                );
                if self.split_by_names(id, &cells) {
                    chosen = Some(kind);
                }
            }
        }
        chosen.is_some()
    }

    /// A row with a blank cell has a shape of its own, but is named like the rows beside it.
    fn split_by_names_of_neighbours(&mut self) -> bool {
        let mut has_split = false;
        for id in
            self.select(|group| !group.is_trace && group.names.is_empty() && group.kind.cells > 1)
        {
            let Group { kind, lines, .. } = &self.groups[id];
            let named_like = |&line: &u32| {
                let line = line as usize;
                let neighbours = [line.wrapping_sub(1), line + 1].into_iter();
                neighbours
                    .filter(|&other| other < self.group_of.len())
                    .find_map(|other| {
                        let group = self.group(other);
                        let end = group.names.iter().max()? + 1;
                        let is_alike = end < kind.cells
                            && kind.cells < group.kind.cells
                            && self.source.pieces(line)[..end] == self.source.pieces(other)[..end]
                            && self.source.styles(line)[0].edges[1]
                                == self.source.styles(other)[0].edges[1];
                        is_alike.then(|| group.names.clone())
                    })
            };
            if lines.iter().all(|line| named_like(line).is_some()) {
                let cells = named_like(&lines[0]).unwrap_or_default();
                has_split |= self.split_by_names(id, &cells);
            }
        }
        has_split
    }

    /// The lines that every whole report has once, with the same such lines above them.
    fn landmarks(&self) -> Vec<bool> {
        let mut is_landmark: Vec<_> = self.groups.iter().map(Group::is_always_once).collect();
        let mut first_ranks = vec![None; self.groups.len()];
        for (_, lines) in self
            .source
            .runs
            .iter()
            .filter(|run| self.is_whole[run.0 as usize])
        {
            let ids = self.group_of[lines.clone()].iter().map(|&id| id as usize);
            let mut highest = 0;
            for (rank, id) in ids
                .filter(|&id| self.groups[id].is_always_once())
                .enumerate()
            {
                let first_rank = *first_ranks[id].get_or_insert(rank);
                highest = first_rank.max(highest);
                is_landmark[id] &= first_rank == rank && highest == rank;
            }
        }
        is_landmark
    }

    fn split_by_landmarks(&mut self) -> bool {
        let is_landmark = self.landmarks();
        self.landmark_above.clear();
        for (_, lines) in &self.source.runs {
            let mut latest = None;
            for &id in &self.group_of[lines.clone()] {
                self.landmark_above.push(latest);
                latest = Some(id).filter(|&id| is_landmark[id as usize]).or(latest);
            }
        }
        let mut has_split = false;
        for id in self.select(|group| !group.is_always_once()) {
            let parts = self.gather(id, |line| self.landmark_above[line]);
            has_split |= self.split(id, parts, |_, _| {});
        }
        has_split
    }

    /// Lines with the shape of a trace are kept where they make a short table of fixed length.
    fn rescue_summaries(&mut self) {
        for group in &mut self.groups {
            let is_table = group.is_even() && !group.is_long();
            group.is_trace &= !(group.is_everywhere && is_table && self.source.unread.is_none());
        }
    }

    fn split_by_headings(&mut self) -> bool {
        let mut has_split = false;
        for id in self.select(Group::is_repeated) {
            let headings = self.separators(id);
            if headings.is_empty() {
                continue;
            }
            let mut previous: Option<(usize, Option<u32>)> = None;
            let parts = self.gather(id, |line| {
                let heading = self.source.above(line).find_map(|above| match previous {
                    Some((previous, heading)) if previous == above => Some(heading),
                    _ => headings.get(&self.group_of[above]).map(|&id| Some(id)),
                });
                previous = Some((line, heading.flatten()));
                heading.flatten()
            });
            // A remark that only happens to stand between two rows leaves uneven parts.
            let is_even = |lines: &[u32]| {
                self.by_run(lines)
                    .windows(2)
                    .all(|two| two[0].len() == two[1].len())
            };
            if parts.iter().all(|(_, lines)| is_even(lines)) {
                has_split |= self.split(id, parts, |group, heading| group.headings.push(heading));
            }
        }
        has_split
    }

    /// As few matched lines as will stand between the lines of a group, wherever any does.
    fn separators(&self, id: usize) -> BTreeSet<u32> {
        let is_matched = |id: &u32| self.groups[*id as usize].is_matched();
        let runs = self.by_run(&self.groups[id].lines);
        let pairs = runs.iter().flat_map(|lines| lines.windows(2));
        let gaps: BTreeSet<Vec<u32>> = pairs
            .map(|two| {
                self.group_of[two[0] as usize + 1..two[1] as usize]
                    .iter()
                    .copied()
                    .filter(is_matched)
                    .collect()
            })
            .collect();
        let mut gaps_of = BTreeMap::<_, Vec<_>>::new();
        for (index, gap) in gaps.iter().enumerate() {
            gap.iter()
                .for_each(|&id| gaps_of.entry(id).or_default().push(index));
        }
        let mut candidates: Vec<_> = gaps_of.keys().copied().collect();
        // The lines that are least like a heading are the first to be given up.
        candidates.sort_by_key(|&id| {
            let group = &self.groups[id as usize];
            (group.runs, group.kind.cells <= group.names.len())
        });
        let mut left: Vec<_> = gaps.iter().map(Vec::len).collect();
        candidates.retain(|id| {
            let is_needed = gaps_of[id].iter().any(|&gap| left[gap] == 1);
            if !is_needed {
                gaps_of[id].iter().for_each(|&gap| left[gap] -= 1);
            }
            is_needed
        });
        // "Station 1" never stands between two lines, but heads a section as "Station 2" does.
        let kinds: HashSet<_> =
            (candidates.iter().map(|&id| self.groups[id as usize].kind)).collect();
        let alike = self.select(|group| {
            group.is_matched() && !group.names.is_empty() && kinds.contains(&group.kind)
        });
        (candidates
            .into_iter()
            .chain(alike.into_iter().map(|id| id as u32)))
        .collect()
    }

    fn split_by_order(&mut self) -> bool {
        let is_known =
            |group: &Group| group.runs > 1 || self.source.runs.len() == 1 && !group.is_long();
        let ids = self.select(|group| group.is_repeated() && group.is_even() && is_known(group));
        for &id in &ids {
            let mut places = (0..self.groups[id].most).cycle();
            let parts = self.gather(id, |_| places.next());
            self.split(id, parts, |group, _| group.is_by_order = true);
        }
        !ids.is_empty()
    }

    /// Where a trace runs past a landmark, a line or two of it can look like an optional figure.
    fn distrust_spilled_lines(&mut self) {
        let unmatched = self.select(|group| !group.is_matched() && group.names.is_empty());
        let kinds: HashSet<_> = unmatched.iter().map(|&id| self.groups[id].kind).collect();
        for group in &mut self.groups {
            group.is_trace |= !group.is_everywhere && kinds.contains(&group.kind);
        }
    }
}
