//! Runs one replication after another in a private copy of the working folder.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use regex::bytes::Regex;

use super::Execution;
use super::model::{Model, file_name};
use super::setup::Setup;
use super::stdin::Stdin;
use crate::Result;
use crate::replication::{Failure, Job, Output, Replication, STDERR, STDOUT};
use scratch::{Ending, Limits, Record, Workspace};

/// The most that one replication may print and write.
const MOST_MEGABYTES: usize = 64;
const MOST_BYTES: usize = MOST_MEGABYTES * 1_000_000;

pub enum Attempt {
    Ran(Box<Execution>),
    /// The program read the stand-in for standard input.
    NeedsInput,
    Abandoned,
}

pub struct Worker<'a> {
    model: &'a Model,
    setup: &'a Setup,
    workspace: Workspace<'a>,
    /// Matches the part of a path that leads to the copy.
    scratch_path: Regex,
    /// If the disk does not record reading, these are the files that the program may have read.
    assumed_read: Option<Vec<PathBuf>>,
    /// Where the snapshot keeps each of the user's files.
    originals: BTreeMap<PathBuf, PathBuf>,
    /// The files that the templates are written as.
    filled: Vec<PathBuf>,
}

impl<'a> Worker<'a> {
    pub fn new(model: &'a Model, setup: &'a Setup) -> Result<Self> {
        let workspace = model.snapshot.workspace()?;
        let root: PathBuf = workspace.path_of(Path::new("")).components().collect();
        Ok(Self {
            model,
            scratch_path: Regex::new(&regex::escape(&root.to_string_lossy()))?,
            assumed_read: (!workspace.notices_reading()).then(|| {
                let files = model
                    .snapshot
                    .files()
                    .filter(|it| !(setup.is_report)(&it.1));
                files.map(|(name, _)| name).collect()
            }),
            originals: model.snapshot.files().collect(),
            filled: Vec::from_iter(
                (model.forms.templates.iter()).map(|it| model.snapshot.name_of(&it.0.target)),
            ),
            setup,
            workspace,
        })
    }

    /// Gives up soon after `is_abandoned` is set.
    pub fn run(&mut self, job: &Job, stdin: &Stdin, is_abandoned: &AtomicBool) -> Result<Attempt> {
        let forms = &self.model.forms;
        for (template, form) in &forms.templates {
            let contents = form.fill(&forms.values(job));
            (self.workspace).put(&template.target, &contents, &template.metadata)?;
        }
        let (workspace, number) = (&self.workspace, job.number);
        for folder in self.model.output_folders() {
            fs::create_dir_all(workspace.path_of(folder))?;
        }
        let (input, record_path) = (stdin.open(workspace)?, workspace.beside("record"));
        let mut command = self.model.command(job, workspace);
        command
            .env("SIMRNG_REPLICATION", number.to_string())
            .env_remove("SIMRNG_QUIET")
            .stdin(input.file.try_clone()?);
        for name in self.setup.launch.job_variables() {
            command.env_remove(name);
        }
        Record::request(&mut command, &record_path);

        let needs_input = || input.was_not_enough();
        let size = |files: &[PathBuf]| {
            let sizes = files
                .iter()
                .filter_map(|file| workspace.folder().join(file).metadata().ok());
            sizes.map(|metadata| metadata.len()).sum::<u64>()
        };
        let writes_too_much = || {
            workspace
                .changes()
                .is_ok_and(|changes| size(&changes.written) > MOST_BYTES as u64)
        };
        let limits = Limits {
            time: self.setup.timeout,
            output: Some(MOST_BYTES),
            must_stop: Some(&|| is_abandoned.load(Relaxed) || needs_input() || writes_too_much()),
        };
        let finished = scratch::run_child(&mut command, &limits)?;
        if let Ending::Exited(status) = finished.ending {
            scratch::check_interrupt_after(status)?;
        }
        workspace.check_room()?;
        let record = Record::take(&record_path, &[&finished.stdout, &finished.stderr])?;
        let changes = workspace.changes()?;
        let total = size(&changes.written) + (finished.stdout.len() + finished.stderr.len()) as u64;
        let reason = match finished.ending {
            _ if needs_input() || is_abandoned.load(Relaxed) => {
                let outcome = if needs_input() {
                    Attempt::NeedsInput
                } else {
                    Attempt::Abandoned
                };
                return self.workspace.undo(changes).map(|()| outcome);
            }
            Ending::Exited(status) if total <= MOST_BYTES as u64 => {
                failure(status, &self.setup.ok_statuses)
            }
            Ending::TimedOut => Some(format!(
                "passed the timeout of {:?}",
                self.setup.timeout.unwrap_or_default()
            )),
            _ => return Err(too_much(number).into()),
        };
        let given_seed = forms.given_seed(job, record.drew());
        if reason.is_none() && given_seed.is_none() && !record.drew() && !record.is_cut_short {
            return Err(did_not_draw(number).into());
        }

        let mut outputs = vec![
            self.output(STDOUT.into(), finished.stdout),
            self.output(STDERR.into(), without_announcement(finished.stderr, number)),
        ];
        outputs.retain(|output| !output.bytes.is_empty());
        let mut appended = Vec::new();
        for file in &changes.written {
            let name = file_name(file);
            let bytes = fs::read(workspace.folder().join(file)).map_err(|error| {
                format!("cannot read the {name} that replication {number} wrote: {error}")
            })?;
            if (self.originals.get(file)).is_some_and(|original| adds_to(original, &bytes)) {
                appended.push(name.clone());
            }
            outputs.push(self.output(
                if [STDOUT, STDERR].contains(&&*name) {
                    format!("./{name}")
                } else {
                    forms.unfilled(&name, job).unwrap_or(name)
                },
                bytes,
            ));
        }
        let written = HashSet::<_>::from_iter(&changes.written);
        let read = match &self.assumed_read {
            None => Vec::from_iter(&changes.read),
            Some(files) => files.iter().filter(|it| !written.contains(it)).collect(),
        };
        // The recipe has the templates, and the files that they stand in for do not matter.
        let read = read.into_iter().filter(|it| !self.filled.contains(it));
        let read = read.map(|path| file_name(path));
        let read = read.chain(self.model.scripts()).collect();
        self.workspace.undo(changes)?;
        let replication = Replication {
            job: job.clone(),
            seconds: finished.time.as_secs_f32(),
            failure: reason.map(|reason| Failure {
                reason,
                repeat: self.model.repeat(job, stdin),
            }),
            outputs,
            warnings: record.warnings,
            unmoved: record.unmoved.into_iter().collect(),
            given_seed,
            seeds: record.seeds,
            series: record.series,
        };
        Ok(Attempt::Ran(Box::new(Execution {
            replication,
            read,
            appended,
        })))
    }

    /// A program that prints its folder would otherwise show a different one for each worker.
    fn output(&self, name: String, mut bytes: Vec<u8>) -> Output {
        if self.scratch_path.is_match(&bytes) && !bytes.contains(&0) {
            bytes = self.scratch_path.replace_all(&bytes, &b""[..]).into_owned();
        }
        Output { name, bytes }
    }
}

/// Whether `bytes` are the contents of `original`, which is not empty, and then some more.
fn adds_to(original: &Path, bytes: &[u8]) -> bool {
    (original.metadata()).is_ok_and(|old| (1..bytes.len() as u64).contains(&old.len()))
        && fs::read(original).is_ok_and(|old| bytes.starts_with(&old))
}

fn failure(status: ExitStatus, ok_statuses: &[i32]) -> Option<String> {
    match status.code() {
        Some(code) if ok_statuses.contains(&code) => None,
        // Windows gives a crash a status such as 0xc0000005.
        Some(code) if code < 0 => Some(format!("crashed ({status})")),
        Some(code) => Some(format!("exited with status {code}")),
        None => Some(format!("crashed ({status})")),
    }
}

/// The library says this when it is first called.
const ANNOUNCEMENT: &str = "simrng: replication ";

/// Takes out the library's line that says which replication is on.
fn without_announcement(stderr: Vec<u8>, number: u32) -> Vec<u8> {
    let announcement = format!("{ANNOUNCEMENT}{number} is on");
    let lines = stderr.split_inclusive(|&byte| byte == b'\n');
    lines
        .filter(|line| !line.starts_with(announcement.as_bytes()))
        .collect::<Vec<_>>()
        .concat()
}

fn too_much(number: u32) -> String {
    format!(
        "replication {number} printed and wrote more than the limit of {MOST_MEGABYTES} MB. Turn off the model's trace, or keep only its end, as in: simrng run -- sh -c './model | tail -n 100'"
    )
}

fn did_not_draw(number: u32) -> String {
    format!(
        "the program drew no numbers from simrng in replication {number}, so its replications would not be independent. If it still uses its own generator, switch it with `simrng build --check PROGRAM -- BUILD COMMAND`. A plain `make` brings the old generator back, so after one, run `make clean` and then `simrng build -- make`. If the program stopped early, check its input. If it draws only from generators that it makes with simrng_new, make them with simrng_new_for_replication, because replications do not change the others. A generator of another library can take its seed from simrng_seed(). If the program takes a seed as an argument, write {{seed}} there"
    )
}
