//! The third stage: the figures in the replications, with all that a reader must know to trust them.

mod census;
mod gaps;
mod paired;
mod warnings;

use std::cell::RefCell;

use figures::Findings;
use figures::Wanted;

pub use self::census::Census;
use self::gaps::gaps;
pub use self::paired::{Paired, Side};
use self::warnings::LibraryWarnings;
use crate::Result;
use crate::replication::{Replication, STDERR};

/// Gives one design's replication by its number. There may be too many to hold at once.
pub type Fetch<'a> = &'a dyn Fn(u32) -> Result<Replication>;

pub struct Observations {
    pub census: Census,
    /// The values of each figure follow `census.succeeded`.
    pub findings: Findings,
}

impl Observations {
    pub fn read(census: Census, fetch: Fetch, wanted: Wanted) -> Result<Self> {
        let numbers = &census.succeeded;
        let warnings = RefCell::new(LibraryWarnings::default());
        let fetch_run = |run: usize| {
            let replication = fetch(numbers[run])?;
            warnings.borrow_mut().read(&replication);
            Ok(replication.into())
        };
        let mut findings = figures::find(
            std::slice::from_ref(&(0..numbers.len())),
            &fetch_run,
            wanted,
        )?;
        let doubts = &mut findings.doubts;
        doubts.extend(gaps(&findings.figures, numbers, fetch)?);
        doubts.extend(warnings.take().into_messages());
        if findings.figures.is_empty() && !numbers.is_empty() {
            doubts.push(why_no_figures(&fetch(numbers[0])?, numbers.len()));
        }
        Ok(Self { census, findings })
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
        let Observations { census, findings } =
            Observations::read(census, &fetch, Wanted::default()).unwrap();
        assert_eq!(findings.figures[0].values, [1.5, 3.5, 4.5, 5.5]);
        assert!(findings.doubts[0].contains("(4) have no number for \"Cost\""));
        assert!(census.complaints[0].starts_with("replication 2 crashed"));
        assert!(census.complaints[2].contains("are missing: 6."));
    }
}
