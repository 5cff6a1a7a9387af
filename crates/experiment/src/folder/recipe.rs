//! What an experiment was made from, so that replications of another are never mixed in.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::log::LogEntry;
use crate::Result;

/// Files are recorded by their SHA-256 digests.
#[derive(Clone, Default)]
pub struct Recipe {
    pub command: Vec<String>,
    pub program: String,
    /// `None` if standard input was empty.
    pub stdin: Option<String>,
    /// Every file that the program could read, by its path from the working folder.
    pub files: BTreeMap<String, String>,
}

pub fn digest(path: &Path) -> Result<String> {
    let mut digest = Sha256::new();
    File::open(path)
        .and_then(|mut file| io::copy(&mut file, &mut digest))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    Ok(format!("{:x}", digest.finalize()))
}

impl Recipe {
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
    }

    pub fn from_entry(entry: &LogEntry) -> Option<Self> {
        let files = entry.facts.get("files")?.as_object()?.iter();
        let files = files.map(|(name, digest)| Some((name.clone(), digest.as_str()?.to_owned())));
        Some(Self {
            command: entry.texts("command"),
            program: entry.text("program")?,
            stdin: entry.text("stdin"),
            files: files.collect::<Option<_>>()?,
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
