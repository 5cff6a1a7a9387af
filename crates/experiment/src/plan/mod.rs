//! The first stage: which jobs to run.

mod launch;
mod part;
mod precision;

pub use launch::{ArrayVariables, Feed, Launch, RankVariables};
pub use part::Part;
pub use precision::{FEWEST_FOR_PRECISION, Precision, Values};

use crate::replication::{Design, Job};

pub struct Plan {
    pub design: Design,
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
    /// This process's jobs among the first `count` replications, in order.
    pub(crate) fn jobs(&self, count: u32) -> impl Iterator<Item = Job> {
        let numbers = (1..=count).filter(|&number| self.part.has(number));
        numbers.map(|number| self.design.job(number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_share_out_the_jobs_in_turn() {
        let numbers = |place| {
            let plan = Plan {
                design: Design::default(),
                length: Length::Fixed(8),
                part: Part::new(place, 3).unwrap(),
            };
            Vec::from_iter(plan.jobs(8).map(|job| job.number))
        };
        assert_eq!(
            [1, 2, 3].map(numbers),
            [vec![1, 4, 7], vec![2, 5, 8], vec![3, 6]]
        );
    }
}
