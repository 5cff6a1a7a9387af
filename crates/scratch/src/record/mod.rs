//! Reads the record in which the library says what a program did. `docs/formats.md` describes it.

mod sentences;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::busy::patiently;

const VERSION: u32 = 1;

/// The sum of what the library said in every process that a command started.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// The executable of each process that called the library. An earlier release does not say.
    pub programs: BTreeSet<PathBuf>,
    /// Numbers drawn from the library's tables of streams.
    pub draws: u64,
    /// RngStreams created. Their draws are not counted.
    pub rngstreams: u64,
    /// Handles made by `simrng_new_for_replication`. Their draws are not counted.
    pub handles: u64,
    /// Whether a process called the library and left no counts, as after a crash or `_exit`.
    pub is_cut_short: bool,
    /// Such as "lcgrand streams 1 and 2 share 30 numbers".
    pub overlaps: Vec<String>,
    /// Whether some streams were followed to the end, so that `overlaps` has all of theirs.
    pub follows_overlap: bool,
    /// Whether there may be more overlap than is shown.
    pub is_approximate: bool,
    pub warnings: Vec<Warning>,
    pub unmoved: BTreeSet<Unmoved>,
    /// A digest of the seeds that the program gave to its runtime's generator or to `rngs.c`, the
    /// clock apart. If it differs between replications, they may not repeat. It is 0 if there were
    /// none, or if the program took seeds from `simrng_seed`.
    pub seeds: u64,
    /// In the order of their first observations. Two processes may each have one of a name.
    pub series: Vec<Batches>,
}

/// What a process gave to `simrng_observe` under one name.
#[derive(Clone, Debug, PartialEq)]
pub struct Batches {
    pub name: String,
    /// The observations or the time in a batch: 1 or 5 times a power of ten, or 0 if there were none.
    pub width: f64,
    /// The last batch is not full, and has this much.
    pub last_width: f64,
    /// Each batch's sum of value times weight. One is NaN if an observation was not sound.
    pub sums: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    /// The same for warnings that differ only in their details.
    pub topic: String,
    pub text: String,
}

/// A generator that the replication did not move.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unmoved {
    /// Two replications that have the same one drew the same numbers, as far as the library can see.
    pub fingerprint: String,
    /// What to tell the user then. It names the generator and the remedy.
    pub warning: String,
}

impl Record {
    /// Asks the library in `command` to write to `path`, which must be absolute.
    pub fn request(command: &mut Command, path: &Path) {
        command.env("SIMRNG_RECORD", path);
        command.env("SIMRNG_REPORT", report_path(path));
    }

    /// Reads the record and removes its file. A program that was linked with an earlier release has
    /// only a report for people, and gives its warnings among what it `printed`.
    pub fn take(path: &Path, printed: &[&[u8]]) -> Result<Self> {
        let (lines, report) = (take_file(path)?, take_file(&report_path(path))?);
        let mut record = Self::parse(lines.as_deref().unwrap_or_default())?;
        if lines.is_none() || report.is_some() {
            sentences::add(&mut record, report.as_deref(), printed);
        }
        Ok(record)
    }

    /// Whether the counts show that the program used numbers that a replication moves.
    pub fn drew(&self) -> bool {
        self.draws > 0 || self.rngstreams > 0 || self.handles > 0
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        let mut record = Self::default();
        let (mut running, mut seen, mut seeds) = (BTreeSet::new(), BTreeSet::new(), 0);
        let mut starts = BTreeMap::<_, BTreeSet<_>>::new();
        for line in bytes.split(|&byte| byte == b'\n').map(unescape) {
            let text = String::from_utf8_lossy(&line);
            let words = Vec::from_iter(text.splitn(5, ' ').chain([""]));
            let ["simrng-record", version, process, fact, rest, ..] = words[..] else {
                continue;
            };
            if version.parse().is_ok_and(|version: u32| version > VERSION) {
                return Err(format!(
                    "the program is linked with a newer simrng than this command, whose record has version {version}. Use the command from that release"
                )
                .into());
            }
            let (first, second) = rest.split_once(' ').unwrap_or((rest, ""));
            let count = |word: &str| word.parse::<u64>().unwrap_or(0);
            match fact {
                "start" => {
                    running.insert(process.to_owned());
                    let path = line.splitn(5, |&byte| byte == b' ').nth(4);
                    record.programs.extend(path.map(path_of));
                }
                "end" => _ = running.remove(process),
                "draws" => {
                    record.draws = record.draws.saturating_add(count(second));
                    if first == "simrng_seed" {
                        seeds = count(second).max(seeds);
                    }
                }
                "rngstreams" => record.rngstreams += count(first),
                "handles" => record.handles += count(first),
                "overlap" => record.overlaps.push(rest.to_owned()),
                "followed" => record.follows_overlap = true,
                "approximate" => record.is_approximate = true,
                "warning" => record.warnings.push(Warning {
                    topic: first.to_owned(),
                    text: second.to_owned(),
                }),
                "unmoved" => record.unmoved.extend([Unmoved {
                    fingerprint: first.to_owned(),
                    warning: second.to_owned(),
                }]),
                "from" => {
                    let start = (second.to_owned(), first.to_owned());
                    starts.entry(start).or_default().insert(process.to_owned());
                }
                "seeds" => {
                    let digest = u64::from_str_radix(first, 16).unwrap_or(0);
                    record.seeds = record.seeds.wrapping_add(digest);
                }
                "series" => record.series.extend(Batches::parse(rest)),
                "saw" => _ = seen.insert(rest.to_owned()),
                // A later release may add facts that this one can do without.
                _ => {}
            }
        }
        record.is_cut_short = !running.is_empty();
        starts.retain(|_, processes| processes.len() > 1);
        let shared = BTreeSet::from_iter(starts.keys().map(|(generator, _)| generator));
        record
            .warnings
            .extend(shared.into_iter().map(Warning::of_shared_numbers));
        if seeds > 0 {
            record.seeds = 0;
        }
        // Nobody can see where a seed goes. A program that takes one for each has taken the remedy.
        if seeds < seen.len() as u64 {
            record
                .unmoved
                .extend(seen.iter().map(Unmoved::seen_by_build));
        }
        Ok(record)
    }
}

impl Batches {
    /// Reads the text that `to_string` gives, which is also that of the record.
    pub fn parse(fact: &str) -> Option<Self> {
        let mut fields = fact.splitn(4, ' ');
        Some(Self {
            width: fields.next()?.parse().ok()?,
            last_width: fields.next()?.parse().ok()?,
            sums: (fields.next()?.split(',').map(|it| it.parse().ok())).collect::<Option<_>>()?,
            name: fields.next()?.to_owned(),
        })
    }
}

impl fmt::Display for Batches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sums = Vec::from_iter(self.sums.iter().map(|sum| format!("{sum:?}"))).join(",");
        write!(
            f,
            "{:?} {:?} {sums} {}",
            self.width, self.last_width, self.name
        )
    }
}

impl Warning {
    fn of_shared_numbers(generator: &String) -> Self {
        Self {
            topic: format!("SharedNumbers {generator}"),
            text: format!(
                "two processes of the program draw the same numbers from {generator}. Unless they are meant to, give each a different seed. The clock counts as one seed, so add the rank or the child's number to a fixed seed"
            ),
        }
    }
}

impl Unmoved {
    fn seen_by_build(generator: &String) -> Self {
        Self {
            fingerprint: format!("saw {generator}"),
            warning: format!(
                "the program also has {generator}, which replications do not move. If its seed is fixed, or is the time, then replications share its numbers and the error bars are too narrow. Seed each such generator from simrng_seed()"
            ),
        }
    }
}

/// The library knows this name, and writes no report there if it writes a record.
fn report_path(record: &Path) -> PathBuf {
    let mut path = record.as_os_str().to_owned();
    path.push(".report");
    path.into()
}

fn take_file(path: &Path) -> Result<Option<Vec<u8>>> {
    match patiently(|| fs::read(path).and_then(|bytes| fs::remove_file(path).map(|()| bytes))) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(format!("cannot read {}: {error}", path.display()).into()),
    }
}

fn unescape(line: &[u8]) -> Vec<u8> {
    let mut bytes = line.iter().copied();
    let next = || match bytes.next()? {
        b'\\' => bytes.next().map(|it| if it == b'n' { b'\n' } else { it }),
        byte => Some(byte),
    };
    std::iter::from_fn(next).collect()
}

fn path_of(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    String::from_utf8_lossy(bytes).into_owned().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `facts` has a process id and a fact on each line.
    fn parse(facts: &str) -> Record {
        let lines = facts
            .lines()
            .map(|it| format!("simrng-record 1 {}\n", it.trim()));
        Record::parse(lines.collect::<String>().as_bytes()).unwrap()
    }

    #[test]
    fn the_facts_of_several_processes_add_up() {
        let record = parse(
            r"7 start /a b\\c\nd
              8 start /e
              7 warning WeakSpec two\nlines
              8 draws lcgrand 30
              8 overlap lcgrand streams 1 and 2 share 3 numbers
              8 followed lcgrand
              8 weather fine
              8 end
              7 draws mrand 5
              7 rngstreams 2
              7 series 5.0 2.0 1.5,1e-7 Time in queue
              7 end",
        );
        let expected = Record {
            programs: ["/a b\\c\nd", "/e"].map(PathBuf::from).into(),
            draws: 35,
            rngstreams: 2,
            overlaps: vec!["lcgrand streams 1 and 2 share 3 numbers".into()],
            follows_overlap: true,
            series: vec![Batches {
                name: "Time in queue".into(),
                width: 5.0,
                last_width: 2.0,
                sums: vec![1.5, 1e-7],
            }],
            warnings: vec![Warning {
                topic: "WeakSpec".into(),
                text: "two\nlines".into(),
            }],
            ..Record::default()
        };
        assert_eq!(record, expected);
        assert!(parse("7 start /a\n8 end").is_cut_short);
    }

    #[test]
    fn the_generators_that_the_build_saw_need_a_seed_each() {
        let unmoved = |seeds| {
            let facts = format!("7 saw rand\n7 saw std::mt19937\n7 draws simrng_seed {seeds}");
            parse(&facts).unmoved.len()
        };
        assert_eq!([0, 1, 2].map(unmoved), [2, 2, 0]);
    }

    #[test]
    fn two_processes_that_draw_from_one_start_are_warned_of() {
        assert_eq!(
            parse("7 from a rand\n7 from a rand\n8 from b rand").warnings,
            []
        );
        let warnings = parse("7 from a rand\n8 from a rand").warnings;
        assert!(warnings[0].text.contains("the same numbers from rand"));
    }

    #[test]
    fn a_newer_record_is_refused() {
        let error = Record::parse(b"simrng-record 2 7 end\n").unwrap_err();
        assert!(error.to_string().contains("newer simrng"));
    }
}
