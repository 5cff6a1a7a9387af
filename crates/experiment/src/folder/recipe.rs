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
    /// The varied names, sorted.
    pub names: Vec<String>,
    /// By their paths from the working folder.
    pub templates: BTreeMap<String, String>,
    /// The working folder, and the files that standard input and the designs came from. They may
    /// change, and are kept only so that no report is written over an input.
    pub working: PathBuf,
    pub stdin_file: Option<String>,
    pub designs_file: Option<String>,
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

/// The name that a template is written as: its own, without an ending of `.template`.
pub fn filled_name(template: &Path) -> PathBuf {
    match template.extension() {
        Some(ending) if ending.eq_ignore_ascii_case("template") => template.with_extension(""),
        _ => template.to_owned(),
    }
}

/// Enough of a digest to tell experiments apart.
pub fn short_digest(facts: &Value) -> String {
    format!("{:.16x}", Sha256::digest(facts.to_string()))
}

impl Recipe {
    /// Stands for all that must stay the same, apart from the files that are read.
    pub fn digest(&self) -> String {
        let mut facts = vec![json!(self.command), json!(self.program), json!(self.stdin)];
        if !self.names.is_empty() || !self.templates.is_empty() {
            facts.extend([json!(self.names), json!(self.templates)]);
        }
        short_digest(&facts.into())
    }

    pub fn to_entry(&self) -> LogEntry {
        LogEntry::default()
            .with("command", self.command.clone())
            .with("program", self.program.clone())
            .with("stdin", self.stdin.clone())
            .with("files", json!(self.files))
            .with("names", self.names.clone())
            .with("templates", json!(self.templates))
            .with("designs_file", self.designs_file.clone())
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
        let digests = |files: &Value| -> Option<BTreeMap<_, _>> {
            let files = files.as_object()?.iter();
            files
                .map(|(name, it)| Some((name.clone(), it.as_str()?.to_owned())))
                .collect()
        };
        Some(Self {
            command: entry.texts("command"),
            program: entry.text("program")?,
            stdin: entry.text("stdin"),
            files: digests(entry.facts.get("files")?)?,
            names: entry.texts("names"),
            templates: (entry.facts.get("templates").and_then(digests)).unwrap_or_default(),
            designs_file: entry.text("designs_file"),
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
        } else if self.names != now.names {
            return Some(match &self.names[..] {
                [] => "it varied no name".into(),
                names => format!("it varied {}", crate::wording::quoted_list(names)),
            });
        } else if let Some(name) = (self.templates.keys().chain(now.templates.keys()))
            .find(|it| self.templates.get(*it) != now.templates.get(*it))
        {
            return Some(format!("the template {name} is not as it was"));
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
