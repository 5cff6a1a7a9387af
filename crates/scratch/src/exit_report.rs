//! Reads the report that the library writes when a program exits, to learn whether it drew from
//! simrng.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use crate::busy::patiently;

use crate::Result;

/// The sum of the reports in one file. A script that runs two programs leaves two.
#[derive(Debug, Default, PartialEq)]
pub struct ExitReport {
    /// Numbers drawn from `lcgrand`, `mrand` and the GPSS-style streams.
    pub draws: u64,
    /// RngStreams created. Their draws are not counted.
    pub rngstreams: u64,
    /// The lines that start with "Overlap:".
    pub overlaps: Vec<String>,
    /// Whether a report says that it found none. Only `lcgrand`'s streams are followed.
    pub found_no_overlap: bool,
    /// Whether a report says that there may be more overlap than it shows.
    pub is_approximate: bool,
}

impl ExitReport {
    /// Asks the library in `command` to write its report to `path`, which must be absolute.
    pub fn request(command: &mut Command, path: &Path) {
        command.env("SIMRNG_REPORT", path);
    }

    /// Reads the report and removes its file. There is none if the program is not linked with
    /// simrng, crashed, or ended by `_exit`.
    pub fn take(path: &Path) -> Result<Option<Self>> {
        let take = || fs::read(path).and_then(|bytes| fs::remove_file(path).map(|()| bytes));
        match patiently(take) {
            Ok(bytes) => Ok(Some(Self::parse(&String::from_utf8_lossy(&bytes)))),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(format!("cannot read {}: {error}", path.display()).into()),
        }
    }

    pub fn drew(&self) -> bool {
        self.draws > 0 || self.rngstreams > 0
    }

    fn parse(text: &str) -> Self {
        let count = |word: &str| word.trim_end_matches('.').parse::<u64>().unwrap_or(0);
        let mut report = Self::default();
        for line in text.lines() {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["lcgrand" | "mrand" | "rn", _, draws, ..] => report.draws += count(draws),
                ["RngStreams", "created:", created, ..] => report.rngstreams += count(created),
                ["Overlap:", ..] => report.overlaps.push(line.to_owned()),
                ["No", "overlap", ..] => report.found_no_overlap = true,
                ["The", "account", "of", _, "is", "approximate:", ..] => {
                    report.is_approximate = true;
                }
                _ => {}
            }
        }
        report
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn several_reports_add_up() {
        let text = "simrng report
  generator  stream   draws  reseeds    headroom  overlap
  lcgrand         1  130000        0           0    30000
Overlap: lcgrand streams 1 and 2 share 30000 numbers.
simrng report, replication 2
  mrand           7       5        0           -        -
RngStreams created: 3. Their draws are not counted.
";
        let expected = ExitReport {
            draws: 130_005,
            rngstreams: 3,
            overlaps: vec!["Overlap: lcgrand streams 1 and 2 share 30000 numbers.".into()],
            ..ExitReport::default()
        };
        assert_eq!(ExitReport::parse(text), expected);
        assert!(!ExitReport::parse("simrng report\n  lcgrand 1 0 1 5 0\n").drew());
    }
}
