//! Stands in for the record of a program that is linked with simrng 0.1, which wrote only for people.

use super::{Record, Warning};

/// The library printed this when it was first called in a replication.
const ANNOUNCEMENT: &str = "simrng: replication ";

/// Adds what the `report` says, and what the library said among all that the program `printed`.
pub(super) fn add(record: &mut Record, report: Option<&[u8]>, printed: &[&[u8]]) {
    let count = |word: &str| word.trim_end_matches('.').parse::<u64>().unwrap_or(0);
    for line in String::from_utf8_lossy(report.unwrap_or_default()).lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["lcgrand" | "mrand" | "rn", _, draws, ..] => record.draws += count(draws),
            ["RngStreams", "created:", created, ..] => record.rngstreams += count(created),
            ["Overlap:", ref words @ ..] => {
                let overlap = words.join(" ");
                record.overlaps.push(overlap.trim_end_matches('.').into());
            }
            ["No", "overlap", ..] => record.follows_overlap = true,
            ["The", "account", "of", _, "is", "approximate:", ..] => record.is_approximate = true,
            _ => {}
        }
    }
    for bytes in printed {
        record.is_cut_short |=
            report.is_none() && String::from_utf8_lossy(bytes).contains(ANNOUNCEMENT);
        record.warnings.extend(Warning::printed_in(bytes));
    }
}

impl Warning {
    /// The library's warnings among a program's output. Their words stand for their topics.
    pub fn printed_in(bytes: &[u8]) -> Vec<Self> {
        let text = String::from_utf8_lossy(bytes);
        let warnings = text.split("simrng: warning: ").skip(1);
        let warning = |rest: &str| {
            let text = rest.split(['\r', '\n']).next().unwrap_or_default();
            Self {
                topic: text.replace(|c: char| !c.is_alphabetic(), ""),
                text: text.to_owned(),
            }
        };
        warnings.map(warning).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(report: Option<&str>, printed: &str) -> Record {
        let mut record = Record::default();
        add(
            &mut record,
            report.map(str::as_bytes),
            &[printed.as_bytes()],
        );
        record
    }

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
        let expected = Record {
            draws: 130_005,
            rngstreams: 3,
            overlaps: vec!["lcgrand streams 1 and 2 share 30000 numbers".into()],
            ..Record::default()
        };
        assert_eq!(read(Some(text), ""), expected);
        assert!(!read(Some("simrng report\n  lcgrand 1 0 1 5 0\n"), "").drew());
    }

    #[test]
    fn a_program_that_left_no_report_is_known_by_what_it_printed() {
        let record = read(
            None,
            "simrng: replication 3 is on\nx simrng: warning: seed 0\r\n",
        );
        assert!(record.is_cut_short);
        assert_eq!(record.warnings[0].text, "seed 0");
        assert_eq!(read(None, "Delay 1.5\n"), Record::default());
    }
}
