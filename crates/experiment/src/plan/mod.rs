//! The first stage: which jobs to run.

mod designs_file;
mod launch;
mod part;
mod precision;
mod varied;

pub use designs_file::read as read_designs;
pub use launch::{ArrayVariables, Feed, Launch, RankVariables};
pub use part::Part;
pub use precision::{FEWEST_FOR_PRECISION, Precision, Values};
pub use varied::{REPLICATION, SEED, Varied, grid};

use crate::design::Design;
use crate::replication::Job;

pub struct Plan {
    pub designs: Vec<Design>,
    pub length: Length,
    /// The share of the jobs that this process runs.
    pub part: Part,
}

#[derive(Clone, Copy)]
pub enum Length {
    Fixed(u32),
    Until(Precision),
}

impl Plan {
    /// This process's jobs among the first `count` replications. Every design gets a replication
    /// before any gets the next, so a study that is stopped can still be compared.
    pub(crate) fn jobs(&self, count: u32) -> impl Iterator<Item = Job> {
        (1..=count).flat_map(move |number| {
            let designs = self.designs.iter().enumerate();
            let own = designs.filter(move |it| self.has(it.0, number, count));
            own.map(move |(_, design)| design.job(number))
        })
    }

    /// This process's replications of the design at `place`.
    pub(crate) fn numbers(&self, place: usize, count: u32) -> impl Iterator<Item = u32> {
        (1..=count).filter(move |&number| self.has(place, number, count))
    }

    /// One design after another is dealt out, so each part gets its share of the slow ones.
    fn has(&self, place: usize, number: u32, count: u32) -> bool {
        (self.part).has(place as u64 * u64::from(count) + u64::from(number - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_share_out_the_jobs_in_turn() {
        let shares = |values: &[&str], count| {
            let designs = values
                .iter()
                .map(|&it| Design::new([("s".into(), it.into())]));
            [1, 2, 3].map(|place| {
                let plan = Plan {
                    designs: designs.clone().collect(),
                    length: Length::Fixed(count),
                    part: Part::new(place, 3).unwrap(),
                };
                let name = |job: Job| format!("{}{}", job.design.settings()[0].1, job.number);
                Vec::from_iter(plan.jobs(count).map(name)).join(" ")
            })
        };
        assert_eq!(shares(&[""], 8), ["1 4 7", "2 5 8", "3 6"]);
        assert_eq!(shares(&["a", "b", "c"], 2), ["a1 b2", "c1 a2", "b1 c2"]);
        assert_eq!(
            shares(&["a", "b", "c"], 3),
            ["a1 b1 c1", "a2 b2 c2", "a3 b3 c3"]
        );
    }
}
