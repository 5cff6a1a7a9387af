//! The files of a results folder: entries that are only ever appended, each with a checksum.
//!
//! Every process writes a log of its own. So parts on many machines need no locks, and a process
//! that dies can spoil only its own last entry.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use scratch::{Batches, Unmoved, Warning};
use serde_json::{Map, Value, json};

use crate::Result;
use crate::design::Design;
use crate::replication::{Failure, Job, Output, Replication};

pub const KIND: &str = "simrng-results ";
const VERSION: u64 = 2;

/// No heading that simrng writes is longer.
const LONGEST_HEADING: u64 = 1 << 26;

/// A line of JSON, and the outputs that it lists.
#[derive(Default)]
pub struct LogEntry {
    pub facts: Map<String, Value>,
    pub outputs: Vec<Output>,
}

impl LogEntry {
    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.facts.insert(key.into(), value.into());
        self
    }

    /// An empty list is left out.
    fn with_pairs(self, key: &str, pairs: impl Iterator<Item = [String; 2]>) -> Self {
        match Vec::from_iter(pairs.map(Vec::from)) {
            pairs if pairs.is_empty() => self,
            pairs => self.with(key, pairs),
        }
    }

    fn with_some(self, key: &str, value: Option<impl Into<Value>>) -> Self {
        value
            .into_iter()
            .fold(self, |entry, it| entry.with(key, it))
    }

    fn pairs(&self, key: &str) -> impl Iterator<Item = (String, String)> {
        self.facts.get(key).into_iter().flat_map(pairs)
    }

    pub fn of_goal(designs: &[Design], count: u32) -> Self {
        let settings = Vec::from_iter(designs.iter().map(|it| json!(it.settings())));
        Self::default()
            .with("goal", count)
            .with_some("designs", (!designs[0].is_plain()).then_some(settings))
    }

    /// The designs that its goal is for.
    pub fn designs(&self) -> Vec<Design> {
        match self.facts.get("designs").and_then(Value::as_array) {
            Some(all) => all.iter().map(|it| Design::new(pairs(it))).collect(),
            None => vec![Design::default()],
        }
    }

    pub fn of(replication: Replication) -> Self {
        let entry = Self {
            facts: Map::new(),
            outputs: replication.outputs,
        };
        let seconds = (f64::from(replication.seconds) * 1e4).round() / 1e4;
        let series = Vec::from_iter(replication.series.iter().map(Batches::to_string));
        let entry = entry
            .with("replication", replication.job.number)
            .with_pairs(
                "design",
                replication
                    .job
                    .design
                    .settings()
                    .iter()
                    .cloned()
                    .map(Into::into),
            )
            .with("seconds", seconds)
            .with_some("seed", replication.given_seed)
            .with_some(
                "seeds",
                (replication.seeds != 0).then(|| format!("{:x}", replication.seeds)),
            )
            .with_some("series", (!series.is_empty()).then_some(series))
            .with_pairs(
                "warnings",
                replication
                    .warnings
                    .into_iter()
                    .map(|it| [it.topic, it.text]),
            )
            .with_pairs(
                "unmoved",
                replication
                    .unmoved
                    .into_iter()
                    .map(|it| [it.fingerprint, it.warning]),
            );
        match replication.failure {
            Some(Failure { reason, repeat }) => {
                entry.with("failure", reason).with("repeat", repeat)
            }
            None => entry,
        }
    }

    pub fn number(&self, key: &str) -> Option<u32> {
        self.facts.get(key)?.as_u64()?.try_into().ok()
    }

    pub fn text(&self, key: &str) -> Option<String> {
        Some(self.facts.get(key)?.as_str()?.to_owned())
    }

    pub fn texts(&self, key: &str) -> Vec<String> {
        let values = self
            .facts
            .get(key)
            .and_then(Value::as_array)
            .into_iter()
            .flatten();
        values.filter_map(Value::as_str).map(String::from).collect()
    }

    pub fn job(&self) -> Option<Job> {
        Some(Design::new(self.pairs("design")).job(self.number("replication")?))
    }

    /// The files that the replication read, each with its digest if that is known.
    pub fn read_files(&self) -> Vec<(String, Option<&str>)> {
        match self.facts.get("read").and_then(Value::as_object) {
            Some(files) => {
                Vec::from_iter(files.iter().map(|(name, it)| (name.clone(), it.as_str())))
            }
            // Version 1 has only the names.
            None => Vec::from_iter(self.texts("read").into_iter().map(|name| (name, None))),
        }
    }

    pub fn into_replication(self) -> Option<Replication> {
        Some(Replication {
            job: self.job()?,
            seconds: self.facts.get("seconds")?.as_f64()? as f32,
            failure: (self.text("failure").zip(self.text("repeat")))
                .map(|(reason, repeat)| Failure { reason, repeat }),
            warnings: (self
                .pairs("warnings")
                .map(|(topic, text)| Warning { topic, text }))
            .collect(),
            unmoved: (self.pairs("unmoved").map(|(fingerprint, warning)| Unmoved {
                fingerprint,
                warning,
            }))
            .collect(),
            given_seed: self.number("seed"),
            seeds: (self.text("seeds")).map_or(Some(0), |it| u64::from_str_radix(&it, 16).ok())?,
            series: (self.texts("series").iter().map(|it| Batches::parse(it)))
                .collect::<Option<_>>()?,
            outputs: self.outputs,
        })
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        if !self.outputs.is_empty() {
            let sizes = self
                .outputs
                .iter()
                .map(|output| json!([output.name, output.bytes.len()]));
            self.facts.insert("outputs".into(), sizes.collect());
        }
        let mut bytes = format!("{KIND}{VERSION} {}\n", Value::Object(self.facts)).into_bytes();
        self.outputs
            .iter()
            .for_each(|output| bytes.extend(&output.bytes));
        bytes.extend(ending(crc32fast::hash(&bytes)).bytes());
        bytes
    }
}

fn pairs(list: &Value) -> impl Iterator<Item = (String, String)> {
    let pairs = list.as_array().into_iter().flatten();
    pairs.filter_map(|pair| Some((pair[0].as_str()?.into(), pair[1].as_str()?.into())))
}

fn ending(checksum: u32) -> String {
    format!(" crc32={checksum:08x}\n")
}

pub enum Next {
    Entry(LogEntry),
    /// The file ends here, or inside the entry, as it does if the writer died or is still at work.
    End,
    Damaged,
}

pub struct Reader {
    file: BufReader<File>,
    offset: u64,
}

impl Reader {
    pub fn open(path: &Path) -> io::Result<Self> {
        // Opening a pipe could hang.
        if !path.metadata()?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        Ok(Self {
            file: BufReader::new(File::open(path)?),
            offset: 0,
        })
    }

    pub fn offset(&self) -> u64 {
        self.offset
    }

    pub fn seek(&mut self, offset: u64) -> io::Result<()> {
        self.file
            .seek_relative(offset as i64 - self.offset as i64)?;
        self.offset = offset;
        Ok(())
    }

    /// Goes to the first heading after `offset`, and says whether there is one.
    pub fn recover(&mut self, offset: u64) -> io::Result<bool> {
        self.offset = self.file.seek(SeekFrom::Start(offset + 1))?;
        loop {
            let start = self.offset;
            let line = self.line()?;
            if let Some(at) = line
                .windows(KIND.len())
                .position(|bytes| bytes == KIND.as_bytes())
            {
                return self.seek(start + at as u64).map(|()| true);
            } else if line.is_empty() {
                return Ok(false);
            }
        }
    }

    pub fn next(&mut self) -> Result<Next> {
        let heading = self.line()?;
        if !heading.ends_with(b"\n") {
            return Ok(Next::End);
        }
        let parts = str::from_utf8(&heading)
            .ok()
            .and_then(|text| text.strip_prefix(KIND)?.split_once(' '));
        let Some((Ok(version), facts)) =
            parts.map(|(version, facts)| (version.parse::<u64>(), facts))
        else {
            return Ok(Next::Damaged);
        };
        if version > VERSION {
            return Err(format!(
                "it has format version {version}, which is newer than this simrng reads ({VERSION})"
            )
            .into());
        }
        let Ok(Value::Object(facts)) = serde_json::from_str(facts) else {
            return Ok(Next::Damaged);
        };
        let mut checksum = crc32fast::Hasher::new();
        checksum.update(&heading);
        let mut outputs = Vec::new();
        for output in facts
            .get("outputs")
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
        {
            let Some((name, size)) = output[0].as_str().zip(output[1].as_u64()) else {
                return Ok(Next::Damaged);
            };
            let bytes = self.bytes(size)?;
            checksum.update(&bytes);
            outputs.push(Output {
                name: name.to_owned(),
                bytes,
            });
        }
        let expected = ending(checksum.finalize());
        Ok(match self.bytes(expected.len() as u64)? {
            found if found == expected.as_bytes() => Next::Entry(LogEntry { facts, outputs }),
            found if found.len() < expected.len() => Next::End,
            _ => Next::Damaged,
        })
    }

    fn line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.offset += (&mut self.file)
            .take(LONGEST_HEADING)
            .read_until(b'\n', &mut line)? as u64;
        Ok(line)
    }

    fn bytes(&mut self, size: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(size.min(1 << 24) as usize);
        self.offset += (&mut self.file).take(size).read_to_end(&mut bytes)? as u64;
        Ok(bytes)
    }
}
