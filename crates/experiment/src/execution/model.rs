//! The user's program, its arguments and its files, as they were when the command started.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::Command;

use serde_json::json;

use super::forms::Forms;
use super::setup::Setup;
use super::stdin::Stdin;
use crate::Result;
use crate::design::Design;
use crate::folder::{Recipe, digest, is_results_folder, short_digest};
use crate::replication::Job;
use scratch::{Selection, locate};
use scratch::{Snapshot, Workspace};

const MOST_MEGABYTES: u64 = 200;
const MOST_FILES: usize = 10_000;
const LARGEST_SHOWN_REPORT: u64 = 16_000_000;

/// A file of one of these kinds may need the files beside it, so it is used where it is.
const SCRIPTS: [&str; 9] = ["py", "sh", "pl", "rb", "r", "jl", "m", "jar", "so"];

pub struct Model {
    words: Vec<OsString>,
    working: PathBuf,
    pub program: PathBuf,
    /// Whether replications run a copy of the program. One that is installed elsewhere is not copied.
    is_program_copied: bool,
    /// Absolute paths in the arguments, each with the real path whose copy stands in for it.
    absolute_paths: Vec<(String, PathBuf)>,
    /// Scripts that the arguments name, and that are not copied.
    scripts: Vec<PathBuf>,
    pub snapshot: Snapshot,
    pub forms: Forms,
    /// The varied names, sorted.
    names: Vec<String>,
}

impl Model {
    /// Copies the inputs.
    pub fn new(setup: &Setup, designs: &[Design]) -> Result<Self> {
        let forms = Forms::new(setup, &designs[0])?;
        let is_filled = |path: &Path| forms.templates.iter().any(|it| it.0.target == path);
        let (words, inputs) = (setup.command.clone(), &setup.inputs);
        let working = dunce::canonicalize(".")
            .map_err(|error| format!("cannot read the working folder: {error}"))?;
        let program = find_program(&words[0], &working)?;
        let word = Path::new(&words[0]);
        let is_program_copied = program.starts_with(&working)
            || is_filled(&program)
            || word.is_relative() && word.components().count() > 1;

        let mut paths = if inputs.is_empty() {
            vec![".".into()]
        } else {
            inputs.to_vec()
        };
        paths.extend(is_program_copied.then(|| program.clone()));
        let (mut absolute_paths, mut scripts) = (Vec::new(), Vec::new());
        let arguments = forms.steady_arguments(designs);
        for name in arguments.iter().flat_map(|word| {
            [
                word.as_str(),
                word.split_once('=').map_or("", |option| option.1),
            ]
        }) {
            let path = Path::new(name);
            let is_system = ["/dev/std", "/dev/fd", "/proc/", "/sys/"]
                .iter()
                .any(|start| name.starts_with(start));
            let is_new = !path.exists() && path.parent().and_then(Path::parent).is_some();
            let Some(real) = locate(&working.join(path))
                .ok()
                .filter(|_| !is_system && (path.is_file() || is_new))
            else {
                continue;
            };
            if path.is_absolute()
                && !real.starts_with(&working)
                && is_script(path)
                && !is_filled(&real)
            {
                scripts.push(real);
                continue;
            }
            absolute_paths.extend(path.is_absolute().then(|| (name.to_owned(), real.clone())));
            paths.extend((!is_new).then_some(real));
        }

        // The program is shown the files that a report will replace, to see whether it reads them.
        let mut outputs =
            Vec::from_iter((setup.folder.iter()).filter_map(|it| locate(&working.join(it)).ok()));
        for file in &setup.report_files {
            match file
                .real
                .metadata()
                .map(|it| it.len() <= LARGEST_SHOWN_REPORT)
            {
                Ok(true) if File::open(&file.real).is_ok() => paths.push(file.path.clone()),
                Ok(false) if file.is_earlier_report => outputs.push(file.real.clone()),
                _ => {}
            }
        }
        let scratch = dunce::canonicalize(std::env::temp_dir()).ok();
        let skip = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            matches!(&*name, ".git" | ".hg" | ".svn")
                || is_job_log(&name)
                || outputs.iter().any(|output| output == path)
                || is_results_folder(path)
                || name.starts_with("simrng-") && path.parent() == scratch.as_deref()
        };
        let selection = Selection {
            paths: &paths,
            skip: &skip,
            most_megabytes: MOST_MEGABYTES,
            most_files: MOST_FILES,
            remedy: "Each replication needs its own copy of the working folder. Name only what the model needs, with --input PATH for each file or folder",
        };
        let snapshot = Snapshot::take(&working, &selection)?;
        let mut names = Vec::from_iter(designs[0].names().cloned());
        names.sort();
        Ok(Self {
            forms,
            names,
            words,
            working,
            program,
            is_program_copied,
            absolute_paths,
            scripts,
            snapshot,
        })
    }

    /// Each file that the program can read, by its name in the recipe, and where it is kept.
    pub fn files(&self) -> impl Iterator<Item = (String, PathBuf)> {
        let scripts = self.scripts.iter().map(|path| (path.clone(), path.clone()));
        let files = self.snapshot.files().chain(scripts);
        files.map(|(name, path)| (file_name(&name), path))
    }

    pub fn recipe(&self, stdin: &Stdin, setup: &Setup) -> Result<Recipe> {
        let files = self.files().map(|(name, path)| Ok((name, digest(&path)?)));
        let files: BTreeMap<_, _> = files.collect::<Result<_>>()?;
        let is_report = |name: &String| {
            setup
                .report_files
                .iter()
                .any(|it| it.real == self.working.join(name))
        };
        let others = Vec::from_iter(files.iter().filter(|it| !is_report(it.0)));
        // A shell sets these for its own use.
        let variables = (setup.launch.environment.iter())
            .filter(|it| !["_", "OLDPWD", "SHLVL"].contains(&it.0.as_str()));
        let templates = self.forms.templates.iter().map(|(template, _)| {
            let source = &template.source;
            Ok((
                file_name(source.strip_prefix(&self.working).unwrap_or(source)),
                digest(source)?,
            ))
        });
        Ok(Recipe {
            command: self.words().collect(),
            program: digest(&self.program)?,
            stdin: stdin.digest(),
            names: self.names.clone(),
            templates: templates.collect::<Result<_>>()?,
            designs_file: setup.designs_file.as_deref().map(file_name),
            surroundings: Some(short_digest(&json!([others, Vec::from_iter(variables)]))),
            files,
            working: self.working.clone(),
            stdin_file: stdin.origin.as_deref().map(file_name),
            folder: None,
        })
    }

    pub fn is_program(&self, name: &str) -> bool {
        self.working.join(name) == self.program
    }

    /// The inputs that are used where they are, by their names in the recipe.
    pub fn scripts(&self) -> impl Iterator<Item = String> {
        self.scripts.iter().map(|path| file_name(path))
    }

    /// The command that runs the program in `workspace`. Paths in its arguments lead into the
    /// copy, so that it cannot write to the user's files through them.
    pub fn command(&self, job: &Job, workspace: &Workspace) -> Command {
        let mut command = match self.is_program_copied {
            true => Command::new(workspace.path_of(&self.program)),
            false => Command::new(&self.program),
        };
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, &self.words[0]);
        for word in self.forms.arguments(job) {
            command.arg(
                word.to_str()
                    .map_or(word.clone(), |word| self.redirect(word, workspace).into()),
            );
        }
        workspace.enter(&mut command);
        command
    }

    /// The folders that must exist in a copy for the files that the arguments name.
    pub fn output_folders(&self) -> impl Iterator<Item = &Path> {
        self.absolute_paths
            .iter()
            .filter_map(|(_, real)| real.parent())
    }

    /// What the user would type to run one replication.
    pub fn repeat(&self, job: &Job, stdin: &Stdin) -> String {
        let quote = |word: String| match shlex::try_quote(&word) {
            _ if cfg!(windows) && word.contains(' ') => format!("\"{word}\""),
            Ok(quoted) if !cfg!(windows) => quoted.into_owned(),
            _ => word,
        };
        let words = [&self.words[..1], &self.forms.arguments(job)].concat();
        let words =
            Vec::from_iter(words.iter().map(|it| quote(it.to_string_lossy().into()))).join(" ");
        let input = match &stdin.origin {
            Some(path) => format!(
                " < {}",
                quote(
                    path.strip_prefix(&self.working)
                        .unwrap_or(path)
                        .to_string_lossy()
                        .into()
                )
            ),
            None if stdin.digest().is_some() => "    # with the same standard input".into(),
            None => String::new(),
        };
        let (number, input) = (job.number, input + &self.forms.describe_templates(job));
        match cfg!(windows) {
            true => format!("set \"SIMRNG_REPLICATION={number}\" && {words}{input}"),
            false => format!("SIMRNG_REPLICATION={number} {words}{input}"),
        }
    }

    fn words(&self) -> impl Iterator<Item = String> {
        self.words
            .iter()
            .map(|word| word.to_string_lossy().into_owned())
    }

    fn redirect(&self, word: &str, workspace: &Workspace) -> String {
        let named = self.absolute_paths.iter().find_map(|(name, real)| {
            let option = word
                .strip_suffix(name)
                .filter(|option| option.is_empty() || option.ends_with('='))?;
            Some(format!("{option}{}", workspace.path_of(real).display()))
        });
        let inside = |folder: &Path| format!("{}{MAIN_SEPARATOR}", folder.display());
        match named {
            Some(word) => word,
            None if Path::new(word) == self.working => workspace.folder().display().to_string(),
            // It may be a line for a shell.
            None => word.replace(&inside(&self.working), &inside(workspace.folder())),
        }
    }
}

/// Whether a file with this name takes a job's messages.
pub fn is_job_log(name: &str) -> bool {
    name == "nohup.out" || name.starts_with("slurm-") && name.ends_with(".out")
}

/// A path as the results folder names it, the same on every system.
pub fn file_name(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

fn is_script(path: &Path) -> bool {
    path.is_file() && (has_script_name(path) || which::which(path).is_ok())
}

pub fn has_script_name(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    (SCRIPTS.iter()).any(|kind| extension.eq_ignore_ascii_case(kind))
}

fn find_program(word: &OsStr, working: &Path) -> Result<PathBuf> {
    let find = |word: &OsStr| which::which_in(word, std::env::var_os("PATH"), working).ok();
    let here = Path::new(".").join(word);
    // Windows looks in the working folder first.
    let found = cfg!(windows)
        .then(|| find(here.as_os_str()))
        .flatten()
        .or_else(|| find(word));
    let name = word.display();
    match found {
        Some(path) => Ok(locate(&path)?),
        None if find(here.as_os_str()).is_some() => Err(format!(
            "cannot find the program {name} on PATH. For the one in this folder, write ./{name}"
        )
        .into()),
        None if here.is_file() => {
            Err(format!("cannot run {name}: it is not an executable program").into())
        }
        None => Err(format!("cannot find the program {name}").into()),
    }
}
