//! What an experiment was made from, so that replications of another are never mixed in.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::log::{LogEntry, Next, Reader};
use crate::Result;

pub const RECIPE: &str = "experiment.txt";

/// Files are recorded by their SHA-256 digests.
#[derive(Clone, Default)]
pub struct Recipe {
    pub command: Vec<String>,
    pub program: String,
    /// `None` if standard input was empty.
    pub stdin: Option<String>,
    /// Every file that the program could read, by its path from the working folder.
    pub files: BTreeMap<String, String>,
    /// The working folder, and the file that standard input came from. They may change, and are
    /// kept only so that no report is written over an input.
    pub working: PathBuf,
    pub stdin_file: Option<String>,
    /// A digest of the variables and the other files. If it changes, the results may or may not.
    pub surroundings: Option<String>,
    /// A random name for the results folder that holds the recipe. Version 1 has none.
    pub folder: Option<String>,
}

pub fn digest(path: &Path) -> Result<String> {
    let mut digest = Sha256::new();
    File::open(path)
        .and_then(|mut file| io::copy(&mut file, &mut digest))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    Ok(format!("{:x}", digest.finalize()))
}

/// Enough of a digest to tell experiments apart.
pub fn short_digest(facts: &Value) -> String {
    format!("{:.16x}", Sha256::digest(facts.to_string()))
}

impl Recipe {
    /// Stands for all that must stay the same, apart from the files that are read.
    pub fn digest(&self) -> String {
        short_digest(&json!([self.command, self.program, self.stdin]))
    }

    pub fn to_entry(&self) -> LogEntry {
        let files = self
            .files
            .iter()
            .map(|(name, digest)| (name.as_str(), digest.as_str()));
        LogEntry::default()
            .with("command", self.command.clone())
            .with("program", self.program.clone())
            .with("stdin", self.stdin.clone())
            .with("files", files.collect::<Value>())
            .with("working", self.working.to_string_lossy())
            .with("stdin_file", self.stdin_file.clone())
            .with("surroundings", self.surroundings.clone())
            .with("folder", self.folder.clone())
    }

    /// The recipe of the results folder at `folder`, if it has one yet.
    pub fn read(folder: &Path) -> Result<Option<Recipe>> {
        let path = folder.join(RECIPE);
        let read = || {
            let entry = match Reader::open(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
                reader => reader?.next()?,
            };
            match entry {
                Next::Entry(entry) if Recipe::from_entry(&entry).is_some() => Ok(Recipe::from_entry(&entry)),
                _ => Result::Err("it is damaged or cut short. If the folder was copied, copy it again as binary files".into()),
            }
        };
        read().map_err(|error| format!("cannot read {}: {error}", path.display()).into())
    }

    fn from_entry(entry: &LogEntry) -> Option<Self> {
        let files = entry.facts.get("files")?.as_object()?.iter();
        let files = files.map(|(name, digest)| Some((name.clone(), digest.as_str()?.to_owned())));
        Some(Self {
            command: entry.texts("command"),
            program: entry.text("program")?,
            stdin: entry.text("stdin"),
            files: files.collect::<Option<_>>()?,
            working: entry.text("working").unwrap_or_default().into(),
            stdin_file: entry.text("stdin_file"),
            surroundings: entry.text("surroundings"),
            folder: entry.text("folder"),
        })
    }

    /// How `now` differs from this recipe. Of the files, only those that were `read` count, so
    /// notes, logs and old output may come and go.
    pub fn difference<'a>(
        &self,
        now: &Self,
        mut read: impl Iterator<Item = &'a String>,
    ) -> Option<String> {
        if self.command != now.command {
            return Some(format!("the command was `{}`", self.command.join(" ")));
        } else if self.program != now.program {
            return Some(format!("the program {} has changed", now.command[0]));
        } else if self.stdin != now.stdin {
            return Some("standard input has changed".into());
        }
        read.find_map(|name| match (self.files.get(name), now.files.get(name)) {
            (old, new) if old == new => None,
            (_, None) => Some(format!("the input {name} is gone")),
            (None, _) => Some(format!("the input {name} is new")),
            _ => Some(format!("the input {name} has changed")),
        })
    }
}
