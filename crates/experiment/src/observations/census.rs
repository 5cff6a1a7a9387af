//! What became of the replications that were wanted.

use std::collections::BTreeSet;

use scratch::last_lines;

use crate::Result;
use crate::design::Design;
use crate::replication::Replication;
use crate::wording::{quoted_list, ranges};

/// Gives one design's replication by its number. There may be too many to hold at once.
pub type Fetch<'a> = &'a dyn Fn(u32) -> Result<Replication>;

#[derive(Default)]
pub struct Census {
    pub succeeded: Vec<u32>,
    pub failed: Vec<u32>,
    pub missing: Vec<u32>,
    /// A message for each of the first failures, and then one for all that is lacking.
    pub complaints: Vec<String>,
}

impl Census {
    /// `fates` has each replication's number, and whether it has failed, if it has been run.
    pub(crate) fn of(
        fates: impl Iterator<Item = (u32, Option<bool>)>,
        fetch: Fetch,
    ) -> Result<Self> {
        let mut census = Self::default();
        for (number, has_failed) in fates {
            match has_failed {
                Some(false) => census.succeeded.push(number),
                Some(true) => census.failed.push(number),
                None => census.missing.push(number),
            }
        }
        census.complaints = census.describe(fetch)?;
        Ok(census)
    }

    pub fn is_complete(&self) -> bool {
        self.failed.is_empty() && self.missing.is_empty()
    }

    fn describe(&self, fetch: Fetch) -> Result<Vec<String>> {
        const LACKS_INPUT: &str =
            "If the program lacks its input, add --stdin FILE or --input PATH";
        // If all have failed, they have most likely failed in one way.
        let most_described = if self.succeeded.is_empty() { 3 } else { 10 };
        let mut complaints = Vec::new();
        let mut reasons = BTreeSet::new();
        for &number in self.failed.iter().take(most_described) {
            let replication = fetch(number)?;
            complaints.push(describe_failure(&replication));
            reasons.extend(replication.failure.map(|failure| failure.reason));
        }
        let total = self.succeeded.len() + self.failed.len() + self.missing.len();
        if !self.failed.is_empty() {
            let status = reasons
                .first()
                .and_then(|reason| reason.strip_prefix("exited with status "));
            let advice = match status.filter(|_| reasons.len() == 1) {
                _ if !self.succeeded.is_empty() => {
                    "The figures leave these out, so they may be biased".to_owned()
                }
                _ if complaints[0].contains("File exists") => {
                    "The program refuses to replace a file, so remove its old output from your folder".to_owned()
                }
                Some(status) => format!(
                    "{LACKS_INPUT}. If it exits with {status} when all is well, add --ok-status {status}"
                ),
                None => format!("There are no figures. {LACKS_INPUT}"),
            };
            complaints.push(format!(
                "{} of {total} replications failed: {}. {advice}",
                self.failed.len(),
                ranges(&self.failed)
            ));
        }
        if !self.missing.is_empty() {
            complaints.push(format!(
                "{} of {total} replications are missing: {}. The same `simrng run` command will run them. Until then the figures may be biased, since short runs finish first",
                self.missing.len(),
                ranges(&self.missing)
            ));
        }
        Ok(complaints)
    }
}

/// The complaints about the first few designs that have any, and the names of the others.
pub fn complaints<'a>(designs: impl Iterator<Item = (&'a Design, &'a Census)>) -> Vec<String> {
    const MOST_DESIGNS: usize = 3;
    let mut lacking = designs.filter(|it| !it.1.is_complete());
    let mut all = Vec::new();
    for (design, census) in lacking.by_ref().take(MOST_DESIGNS) {
        let place = if design.is_plain() {
            String::new()
        } else {
            format!("in {design}: ")
        };
        all.extend(census.complaints.iter().map(|it| format!("{place}{it}")));
    }
    let others = Vec::from_iter(lacking.map(|it| it.0));
    all.extend((!others.is_empty()).then(|| {
        format!(
            "replications have also failed or are missing in {}",
            quoted_list(&others)
        )
    }));
    all
}

fn describe_failure(replication: &Replication) -> String {
    const MOST_OUTPUTS: usize = 4;
    let failure = replication.failure.as_ref().expect("it has failed");
    let mut message = format!("replication {} {}.", replication.job.number, failure.reason);
    for output in replication.outputs.iter().take(MOST_OUTPUTS) {
        // The library's own messages matter here, so they are not filtered out as they are for figures.
        let text = figures::plain_text(&output.bytes)
            .map(|_| String::from_utf8_lossy(&output.bytes))
            .unwrap_or_default();
        let last = last_lines(&text);
        if !last.is_empty() {
            message += &format!(
                "\n  The last lines of {}:\n    {}",
                output.name,
                last.join("\n    ")
            );
        }
    }
    message + "\n  To repeat it: " + &failure.repeat
}
