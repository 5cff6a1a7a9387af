//! What the library's records say against the replications.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use scratch::Warning;

use crate::replication::{Replication, STDERR, STDOUT};

/// More warnings about generators than this would hide the report.
const MOST_GENERATORS: usize = 5;

const CHANGING_SEEDS: &str = "the program's seeds change from run to run. The replications are sound, but they may not repeat, or pair with those of another design. Seed the program with a fixed number, with the time alone, or with simrng_seed()";

#[derive(Default)]
pub struct LibraryWarnings {
    numbers: BTreeSet<u32>,
    /// The first warning on each topic.
    by_topic: BTreeMap<String, String>,
    /// For each fingerprint, the number of replications that have it.
    counts: HashMap<String, usize>,
    /// The warnings for the fingerprints that several have.
    repeated: BTreeMap<String, String>,
    /// The first digest of the program's own seeds, and whether a later one differs.
    seeds: Option<u64>,
    seeds_change: bool,
}

impl LibraryWarnings {
    /// A replication that is given twice counts once.
    pub fn read(&mut self, replication: &Replication) {
        let number = replication.job.number;
        if !self.numbers.insert(number) {
            return;
        }
        if replication.given_seed.is_none() && replication.seeds != 0 {
            self.seeds_change |= *self.seeds.get_or_insert(replication.seeds) != replication.seeds;
        }
        let recorded = replication.warnings.iter().cloned();
        for Warning { topic, text } in recorded.chain(unrecorded(replication)) {
            let message = || format!("in replication {number}, {text}");
            self.by_topic.entry(topic).or_insert_with(message);
        }
        let unmoved = replication.unmoved.iter();
        for (fingerprint, warning) in
            BTreeMap::from_iter(unmoved.map(|it| (&it.fingerprint, &it.warning)))
        {
            let count = self.counts.entry(fingerprint.clone()).or_default();
            *count += 1;
            if *count == 2 {
                self.repeated.insert(fingerprint.clone(), warning.clone());
            }
        }
    }

    pub fn into_messages(self) -> impl Iterator<Item = String> {
        // A few replications may meet by chance. Seeds from a clock meet more often than that.
        let is_common = |fingerprint: &String| 10 * self.counts[fingerprint] >= self.numbers.len();
        let common = self.repeated.into_iter().filter(|it| is_common(&it.0));
        let warnings: BTreeSet<_> = common.map(|(_, warning)| warning).collect();
        let more = warnings.len().saturating_sub(MOST_GENERATORS);
        let more = (more > 0).then(|| {
            format!("{more} more generators start in the same way in several replications")
        });
        let warnings = warnings.into_iter().take(MOST_GENERATORS).chain(more);
        let seeds = self.seeds_change.then(|| CHANGING_SEEDS.to_owned());
        warnings.chain(self.by_topic.into_values()).chain(seeds)
    }
}

/// The warnings in what was printed, if the record has nothing to say. simrng 0.1 kept none.
fn unrecorded(replication: &Replication) -> impl Iterator<Item = Warning> {
    let is_silent = replication.warnings.is_empty() && replication.unmoved.is_empty();
    let printed = (replication.outputs.iter())
        .filter(move |it| is_silent && [STDOUT, STDERR].contains(&&*it.name));
    printed.flat_map(|output| Warning::printed_in(&output.bytes))
}

#[cfg(test)]
mod tests {
    use scratch::Unmoved;

    use super::*;

    /// The messages for 100 replications, each of which has the fingerprint that `start` gives it.
    fn messages(start: impl Fn(u32) -> u32) -> Vec<String> {
        let mut warnings = LibraryWarnings::default();
        for number in (1..=100).chain([1, 1]) {
            let mut replication = Replication::printing(number, "");
            replication.unmoved.push(Unmoved {
                fingerprint: start(number).to_string(),
                warning: "the handle".into(),
            });
            warnings.read(&replication);
        }
        warnings.into_messages().collect()
    }

    #[test]
    fn seeds_that_change_give_one_warning_unless_they_were_given() {
        let messages = |seeds: [u64; 3], given_seed| {
            let mut warnings = LibraryWarnings::default();
            for (number, seeds) in (1..).zip(seeds) {
                warnings.read(&Replication {
                    seeds,
                    given_seed,
                    ..Replication::printing(number, "")
                });
            }
            Vec::from_iter(warnings.into_messages())
        };
        assert_eq!(messages([4, 5, 6], None), [CHANGING_SEEDS]);
        assert!(messages([4, 5, 6], Some(1)).is_empty() && messages([0, 4, 4], None).is_empty());
    }

    #[test]
    fn a_start_that_many_replications_share_gives_one_warning() {
        assert_eq!(messages(|_| 7), ["the handle"]);
        assert_eq!(messages(|number| number / 20), ["the handle"]);
        assert!(messages(|number| number).is_empty());
        assert!(messages(|number| number.max(2)).is_empty());
    }
}
