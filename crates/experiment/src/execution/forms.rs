//! All that changes from job to job: the places in the program's arguments and in its templates.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use scratch::locate;

use super::form::Form;
use super::setup::Setup;
use crate::Result;
use crate::design::Design;
use crate::folder::{Recipe, filled_name};
use crate::plan::{REPLICATION, SEED};
use crate::replication::Job;

const MOST_MEGABYTES: u64 = 64;

/// Only so many words with places are tried as the names of output files.
const MOST_FILE_NAMES: usize = 200;

pub struct Template {
    /// These two are absolute.
    pub source: PathBuf,
    pub target: PathBuf,
    pub bytes: Vec<u8>,
    pub metadata: Metadata,
}

impl Template {
    fn read_all(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let mut templates = Vec::<Self>::new();
        for path in paths {
            let name = path.display();
            let template = Self::read(path)
                .map_err(|error| format!("cannot read the template {name}: {error}"))?;
            if templates.iter().any(|it| it.target == template.target) {
                let target = filled_name(path);
                return Err(
                    format!("two templates would be written as {}", target.display()).into(),
                );
            }
            templates.push(template);
        }
        Ok(templates)
    }

    fn read(path: &Path) -> Result<Self> {
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            return Err("it is not a regular file".into());
        } else if metadata.len() > MOST_MEGABYTES * 1_000_000 {
            return Err(format!("it is longer than the limit of {MOST_MEGABYTES} MB").into());
        }
        let source = locate(&std::path::absolute(path)?)?;
        Ok(Self {
            target: filled_name(&source),
            bytes: fs::read(path)?,
            source,
            metadata,
        })
    }

    /// Whether `path` names the template, or the file that it is written as.
    fn is_at(&self, path: &Path) -> bool {
        let real = |path: &Path| dunce::canonicalize(path).ok();
        let place = std::path::absolute(path)
            .ok()
            .and_then(|it| locate(&it).ok());
        [&self.source, &self.target].into_iter().any(|it| {
            place.as_ref() == Some(it) || real(it).is_some_and(|it| Some(it) == real(path))
        })
    }
}

/// The arguments and the templates, as the user wrote them.
pub fn texts_with_places(setup: &Setup) -> Result<Vec<Vec<u8>>> {
    let arguments = setup.command[1..].iter().filter_map(|it| it.to_str());
    let templates = Template::read_all(&setup.templates)?.into_iter();
    Ok(arguments
        .map(Vec::from)
        .chain(templates.map(|it| it.bytes))
        .collect())
}

pub struct Forms {
    /// One for each argument, unless that is not Unicode.
    arguments: Vec<(OsString, Option<Form>)>,
    pub templates: Vec<(Template, Form)>,
    /// The words with places, as they were written. Any of them may name an output file.
    words: Vec<(String, Form)>,
    seed: fn(u32) -> u32,
}

impl Forms {
    /// `design` has the varied names.
    pub fn new(setup: &Setup, design: &Design) -> Result<Self> {
        // When a folder of version 1 was made, `{seed}` was plain text.
        let recipe = setup
            .folder
            .as_deref()
            .and_then(|it| Recipe::read(it).ok()?);
        let is_old = recipe.is_some_and(|it| it.folder.is_none());
        let own = [SEED, REPLICATION].into_iter().filter(|_| !is_old);
        let names = &Vec::from_iter(design.names().cloned().chain(own.map(String::from)));
        let form = |text: &str| Form::new(text.as_bytes(), names);
        let (arguments, templates) = (&setup.command[1..], Template::read_all(&setup.templates)?);
        let texts = (arguments.iter().map(|it| it.to_string_lossy())).chain(
            templates
                .iter()
                .map(|it| String::from_utf8_lossy(&it.bytes)),
        );
        let mut words = BTreeSet::new();
        for text in texts {
            let all = text.split(|c: char| c.is_whitespace() || "=<>\"',;".contains(c));
            let placed = all.filter(|it| it.contains('{') && form(it).names().next().is_some());
            words.extend(
                placed
                    .take(MOST_FILE_NAMES)
                    .map(|it| it.trim_start_matches("./").to_owned()),
            );
        }
        let with_form = |template: Template| {
            let form = Form::new(&template.bytes, names);
            (template, form)
        };
        Ok(Self {
            arguments: Vec::from_iter(
                arguments
                    .iter()
                    .map(|it| (it.clone(), it.to_str().map(form))),
            ),
            templates: templates.into_iter().map(with_form).collect(),
            words: Vec::from_iter(words.into_iter().map(|it| (it.clone(), form(&it)))),
            seed: setup.seed,
        })
    }

    /// The job's seed, if the program is given that, or if it is given its number and has no use
    /// for that but as a seed. One that `drew` from simrng may only name a file by its number.
    pub fn given_seed(&self, job: &Job, drew: bool) -> Option<u32> {
        let arguments = self.arguments.iter().filter_map(|it| it.1.as_ref());
        let forms = arguments.chain(self.templates.iter().map(|it| &it.1));
        let mut names = forms.flat_map(Form::names);
        names
            .any(|it| it == SEED || it == REPLICATION && !drew)
            .then(|| (self.seed)(job.number))
    }

    /// The value of each name in a job.
    pub fn values(&self, job: &Job) -> Vec<(String, String)> {
        let own = [(SEED, (self.seed)(job.number)), (REPLICATION, job.number)];
        let own = own.map(|(name, value)| (name.to_owned(), value.to_string()));
        [job.design.settings(), &own].concat()
    }

    pub fn arguments(&self, job: &Job) -> Vec<OsString> {
        let values = self.values(job);
        let fill = |(word, form): &(OsString, Option<Form>)| {
            (form.as_ref()).map_or(word.clone(), |form| text(form, &values).into())
        };
        self.arguments.iter().map(fill).collect()
    }

    /// A comment for the command that repeats a job, which says how to fill the templates.
    pub fn describe_templates(&self, job: &Job) -> String {
        let describe = |(template, form): &(Template, Form)| {
            let values = self.values(job).into_iter();
            let used = Design::new(values.filter(|(name, _)| form.names().any(|it| it == name)));
            let name = template.target.file_name().unwrap_or_default().display();
            format!("    # with {used} in {name}")
        };
        let filled = self
            .templates
            .iter()
            .filter(|it| it.1.names().next().is_some());
        filled.map(describe).collect()
    }

    /// The template that `path` names, by its own name or by the one that it is written as.
    pub fn template_at(&self, path: &Path) -> Option<&Template> {
        self.templates
            .iter()
            .map(|it| &it.0)
            .find(|it| it.is_at(path))
    }

    /// The arguments that any of the designs has in all its replications.
    pub fn steady_arguments(&self, designs: &[Design]) -> BTreeSet<String> {
        let forms = self.arguments.iter().filter_map(|it| it.1.as_ref());
        let steady = forms.filter(|form| !form.names().any(|it| [SEED, REPLICATION].contains(&it)));
        steady
            .flat_map(|form| designs.iter().map(move |it| text(form, it.settings())))
            .collect()
    }

    /// The name of an output file with the job's values taken out again, such as `run{seed}.txt`.
    /// The figures of files are matched by that name.
    pub fn unfilled(&self, name: &str, job: &Job) -> Option<String> {
        let values = self.values(job);
        let found = self.words.iter().filter_map(|(word, form)| {
            let rest = name.strip_prefix(&text(form, &values))?;
            (!rest.starts_with(char::is_alphanumeric)).then_some((word, rest))
        });
        found
            .min_by_key(|it| it.1.len())
            .map(|(word, rest)| format!("{word}{rest}"))
    }
}

fn text(form: &Form, values: &[(String, String)]) -> String {
    String::from_utf8_lossy(&form.fill(values)).into_owned()
}
