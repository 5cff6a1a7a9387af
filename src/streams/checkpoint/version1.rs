//! Rewrites the body of a version 1 checkpoint as that of version 2.
//!
//! Version 1 marked each stretch's seed as `default`, `given` or `untraced`. In place of the table
//! of known seeds, each stream listed the seeds that had been read from it, with the stretch that
//! each lay in. Every line keeps its number, so that a damaged one is reported in the right place.

use std::collections::{BTreeMap, HashMap};

use crate::streams::usage::known_seeds;

/// A stream listed at most this many seeds, and went on without noting more.
const MOST_SAVED: usize = 14_000;

pub(super) fn upgrade(body: &str) -> String {
    let lines: Vec<Vec<&str>> = body.lines().map(|line| line.split(' ').collect()).collect();
    let (mut parents, mut reads) = (HashMap::new(), BTreeMap::<_, usize>::new());
    for line in &lines {
        if let ["lcgrand", stream, "saved", seed, origin, start] = line[..] {
            parents.insert(seed, (origin, start));
            *reads.entry(stream).or_default() += 1;
        }
    }
    let is_overfull = parents.len() > known_seeds::CAPACITY / 2;
    let mut lineages = Lineages {
        parents,
        traced: HashMap::new(),
    };

    let (mut upgraded, mut added) = (Vec::new(), Vec::new());
    for line in &lines {
        upgraded.push(match line[..] {
            ["lcgrand", _, "saved", seed, _, _] => format!("seed {seed} {}", lineages.of(seed)),
            [
                "lcgrand",
                stream,
                fact @ ("open" | "stretch"),
                origin @ ("default" | "given" | "untraced"),
                seed,
                count,
            ] => {
                if origin == "given" {
                    added.push(format!("seed {seed} {}", lineages.of(seed)));
                }
                format!("lcgrand {stream} {fact} {seed} {count}")
            }
            _ => line.join(" "),
        });
    }
    let unrecorded = reads
        .into_iter()
        .filter(|&(_, count)| count >= MOST_SAVED || is_overfull);
    added.extend(unrecorded.map(|(stream, _)| format!("lcgrand {stream} unrecorded")));
    [upgraded, added].concat().join("\n")
}

struct Lineages<'a> {
    /// The origin and the seed of the stretch in which each seed was read, until it has been traced.
    parents: HashMap<&'a str, (&'a str, &'a str)>,
    traced: HashMap<&'a str, &'a str>,
}

impl<'a> Lineages<'a> {
    fn of(&mut self, mut seed: &'a str) -> &'a str {
        let mut chain = Vec::new();
        let lineage = loop {
            // Removing each link as it is followed also ends a chain that goes round the cycle.
            let Some((origin, start)) = self.parents.remove(seed) else {
                break self.traced.get(seed).copied().unwrap_or(seed);
            };
            chain.push(seed);
            if origin == "default" {
                break start;
            }
            seed = start;
        };
        self.traced
            .extend(chain.into_iter().map(|seed| (seed, lineage)));
        lineage
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_replays_leads_back_to_its_first_seed() {
        let old = "lcgrand 2 saved 30 given 20\nlcgrand 1 saved 20 default 10\nlcgrand 3 open given 30 0\n\
                   lcgrand 3 stretch given 77 5\nlcgrand 3 stretch untraced 88 5";
        let new = "seed 30 10\nseed 20 10\nlcgrand 3 open 30 0\nlcgrand 3 stretch 77 5\n\
                   lcgrand 3 stretch 88 5\nseed 30 10\nseed 77 77";
        assert_eq!(upgrade(old), new);
    }
}
