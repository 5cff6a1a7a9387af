//! The third stage: the figures in the replications, with all that a reader must know to trust them.

mod census;
mod gaps;
mod paired;
mod search;
mod seeded;
mod series;
mod side;
mod warnings;

use std::ops::Range;

#[cfg(test)]
pub use self::census::Fetch;
pub use self::census::{Census, complaints};
use self::gaps::gaps;
pub use self::paired::Paired;
pub use self::search::{Found, Query};
use self::search::{Group, located, search, spans};
pub use self::series::Course;
pub use self::side::Side;
use crate::Result;
use crate::design::Design;
use crate::replication::{Replication, STDERR};

/// The designs of one results folder, each in all of its replications that succeeded.
pub struct Observations {
    /// Each with the place of its values among those of a figure. They follow `Census::succeeded`.
    pub designs: Vec<(Design, Census, Range<usize>)>,
    pub found: Found,
}

impl Observations {
    pub fn read(sides: Vec<Side>, query: Query) -> Result<Self> {
        let groups = sides.iter().map(|side| Group {
            name: &side.name,
            numbers: &side.census.succeeded,
            fetch: side.fetch,
        });
        let groups = Vec::from_iter(groups);
        let spans = spans(groups.iter().map(|it| it.numbers.len()));
        let mut found = search(&groups, query)?;
        let (figures, doubts) = (&found.findings.figures, &mut found.findings.doubts);
        let own_gaps = groups.iter().zip(&spans).map(|(group, runs)| {
            let own = figures
                .iter()
                .map(|it| (it.label.as_str(), &it.values[runs.clone()]));
            // The table shows well enough that a design has no such figure at all.
            let own = own.filter(|it| groups.len() == 1 || it.1.iter().any(|it| !it.is_nan()));
            Ok((group.name, gaps(own, group.numbers, group.fetch)?))
        });
        doubts.extend(located(own_gaps.collect::<Result<Vec<_>>>()?.into_iter()));
        if let Some(Group { numbers, fetch, .. }) = groups
            .iter()
            .find(|it| figures.is_empty() && !it.numbers.is_empty())
        {
            doubts.push(why_no_figures(&fetch(numbers[0])?, numbers.len()));
        }
        let is_alike = |figure: &figures::Figure| {
            let bits =
                |runs: &Range<usize>| figure.values[runs.clone()].iter().map(|it| it.to_bits());
            spans.iter().all(|runs| bits(runs).eq(bits(&spans[0])))
        };
        if spans.len() > 1 && !figures.is_empty() && figures.iter().all(is_alike) {
            doubts.push("all the designs have exactly the same figures. If you meant them to differ, check that the program reads the varied values".into());
        }
        doubts.extend_from_slice(sides[0].doubts);
        let designs = sides
            .into_iter()
            .zip(spans)
            .map(|(side, runs)| (side.design, side.census, runs));
        Ok(Self {
            designs: designs.collect(),
            found,
        })
    }
}

fn why_no_figures(first: &Replication, count: usize) -> String {
    let advice = if count == 1 {
        "the only replication has no number in its report. To pick one, use --figure 'NAME=REGEX'"
    } else if first.outputs.iter().all(|output| output.name == STDERR) {
        "the program prints nothing on standard output, and writes no file in its folder. To take a figure from standard error, use --figure 'NAME=REGEX'"
    } else {
        "either every replication gives the same results, or they are in lines that were left out. To pick one, use --figure 'NAME=REGEX'"
    };
    format!("no number was found to vary between replications: {advice}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_successes_give_values_and_all_that_is_lacking_is_named() {
        let fetch = |number| {
            Ok(match number {
                2 => Replication::printing(2, "Delay 99\n").failing("crashed"),
                4 => Replication::printing(4, "Delay 4.5\nCost nan\n"),
                _ => Replication::printing(number, &format!("Delay {number}.5\nCost {number}\n")),
            })
        };
        let fates = (1..=6).map(|number| (number, (number != 6).then_some(number == 2)));
        let census = Census::of(fates, &fetch).unwrap();
        let read =
            Observations::read(vec![Side::plain("", census, &fetch)], Query::default()).unwrap();
        let (census, findings) = (&read.designs[0].1, read.found.findings);
        assert_eq!(findings.figures[0].values, [1.5, 3.5, 4.5, 5.5]);
        assert!(findings.doubts[0].contains("(4) have no number for \"Cost\""));
        assert!(census.complaints[0].starts_with("replication 2 crashed"));
        assert!(census.complaints[2].contains("are missing: 6."));
    }
}
