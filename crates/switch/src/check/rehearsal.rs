//! One build of the program in a scratch copy, and one run of the check command there.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use super::old_products::Relocation;
use super::project::Project;
use crate::Result;
use crate::console::Console;
use crate::findings::judgement::Judgement;
use crate::findings::object_file;
use crate::session::summary::Summary;
use crate::session::{self, Session};
use crate::setup::wrapper_folder::{BYPASS, WrapperFolder};
use crate::source::text;
use scratch::Record;
use scratch::Workspace;
use scratch::{Ending, Finished, Limits};

/// The most that a check command may print.
const MOST_MEGABYTES: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Own,
    Simrng,
}

impl Side {
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Own => "with the program's own generator",
            Self::Simrng => "with simrng",
        }
    }
}

pub struct Rehearsal<'a> {
    side: Side,
    pub workspace: Workspace<'a>,
    relocation: Relocation,
    session: Session<'a>,
    console: &'a dyn Console,
}

/// All that a run of the check command did.
pub struct Run {
    /// `None` if it passed the time limit.
    pub status: Option<ExitStatus>,
    /// What it wrote, by the name of the file. Standard output has an empty name.
    pub written: BTreeMap<PathBuf, Vec<u8>>,
    pub stderr: String,
    pub time: Duration,
    pub record: Record,
}

impl<'a> Rehearsal<'a> {
    pub fn build(
        project: &'a Project,
        wrappers: &'a WrapperFolder,
        words: &[OsString],
        side: Side,
        console: &'a dyn Console,
    ) -> Result<Self> {
        let spinner = console.busy(match side {
            Side::Own => "Building a copy without simrng",
            Side::Simrng => "Building a copy with simrng",
        });
        let (workspace, relocation) = project.fresh_copy(wrappers)?;
        let rehearsal = Self {
            side,
            workspace,
            relocation,
            session: Session::start(wrappers, true)?,
            console,
        };
        let words = Vec::from_iter(words.iter().map(|word| rehearsal.relocation.word(word)));
        let attempt = || {
            let mut command = session::command(wrappers, &words)?;
            rehearsal.enter(&mut command)?;
            // A compiler that is stopped cannot remove its own temporary files.
            command.env("TMPDIR", rehearsal.workspace.beside(""));
            scratch::run_child(command.stdin(Stdio::null()), &Limits::default())
        };
        let is_built =
            |it: &Finished| matches!(it.ending, Ending::Exited(status) if status.success());
        let mut finished = attempt()?;
        if !project.restore_products(&rehearsal.workspace)?.is_empty() && !is_built(&finished) {
            finished = attempt()?;
        }
        drop(spinner);
        match finished.ending {
            Ending::Exited(status) if !status.success() => {
                Err(rehearsal.failure(status, &finished)?.into())
            }
            _ => Ok(rehearsal),
        }
    }

    fn failure(&self, status: ExitStatus, finished: &Finished) -> Result<String> {
        for output in [&finished.stdout, &finished.stderr] {
            self.console.replay(&self.as_in_users_folder(output));
        }
        let failure = self.session.failure(status)?;
        let errors = String::from_utf8_lossy(&finished.stderr);
        if let Some(name) = self.relocation.widened_file_in(&errors)
            && self.side == Side::Own
        {
            return Ok(format!(
                "the build failed without simrng, in a scratch copy of this folder {failure}.\n\
                 {name} holds the absolute path of your folder, and the check puts the longer path of \
                 the copy in its place. That may have made a line too long for Fortran, which reads \
                 only 72 columns in fixed form. Write a relative path there, such as 'model.in'"
            ));
        }
        let errors = errors.to_lowercase();
        let lacks_something = [
            "no such file",
            "not found",
            "no rule",
            "cannot",
            "undefined",
            "not exist",
        ]
        .iter()
        .any(|words| errors.contains(words));
        Ok(match self.side {
            Side::Simrng => format!("the build failed with simrng {failure}"),
            Side::Own if !lacks_something => format!("the build failed without simrng {failure}"),
            Side::Own => format!(
                "the build failed without simrng, in a scratch copy of this folder {failure}.\n\
                 If it needs files from other folders, name them and this one with --input. If the \
                 program has no generator of its own, there is nothing to compare, so build without --check"
            ),
        })
    }

    fn enter(&self, command: &mut Command) -> Result<()> {
        self.workspace.enter(command);
        self.session.wrap(command)?;
        // ccache cannot tell a wrapper that is bypassed from one that is not.
        command.env("CCACHE_DISABLE", "1");
        if self.side == Side::Own {
            command.env(BYPASS, "1");
        }
        Ok(())
    }

    pub fn summary(&self) -> Result<Summary> {
        let mut summary = self.session.summary(self.workspace.folder())?;
        for (name, _) in &mut summary.judgements {
            *name = String::from_utf8_lossy(&self.as_in_users_folder(name.as_bytes())).into_owned();
        }
        Ok(summary)
    }

    /// The file of `summary` that `program` is in this build, or else one that it is a copy of.
    pub fn origin_of<'s>(
        &self,
        program: &Path,
        summary: &'s Summary,
    ) -> Option<&'s (String, Judgement)> {
        let path = |name: &str| match Path::new(name) {
            path if path.is_absolute() => self.workspace.path_of(path),
            path => self.workspace.folder().join(path),
        };
        let mut made = summary.judgements.iter();
        made.clone().find(|it| path(&it.0) == program).or_else(|| {
            let bytes = fs::read(program).ok()?;
            made.find(|it| fs::read(path(&it.0)).is_ok_and(|it| it == bytes))
        })
    }

    pub fn name_of(&self, program: &Path) -> String {
        let path = program
            .strip_prefix(self.workspace.folder())
            .unwrap_or(program);
        path.display().to_string()
    }

    pub fn run(&mut self, script: &OsString, stdin: &Path, timeout: Duration) -> Result<Run> {
        let _spinner = self.console.busy("Running the check command");
        let mut command = shell(&self.relocation.word(script));
        self.enter(&mut command)?;
        let record = self.workspace.beside("record");
        Record::request(&mut command, &record);
        // The check is of the classic numbers, and a warning must not land in a file that is compared.
        command
            .env_remove("SIMRNG_REPLICATION")
            .env("SIMRNG_QUIET", "1");
        self.workspace.mark()?;
        let limits = Limits {
            time: Some(timeout),
            output: Some(MOST_MEGABYTES * 1_000_000),
            ..Limits::default()
        };
        let finished = scratch::run_child(command.stdin(File::open(stdin)?), &limits)?;
        self.workspace.check_room()?;
        let status = match finished.ending {
            Ending::Exited(status) => Some(status),
            Ending::TooMuchOutput if self.side == Side::Own => {
                return Err(format!(
                    "the check command printed more than {MOST_MEGABYTES} MB. If the program is asking \
                     for input, give it some, as in --check './model < model.in'"
                )
                .into());
            }
            _ => None,
        };
        let mut written =
            BTreeMap::from([(PathBuf::new(), self.as_in_users_folder(&finished.stdout))]);
        for name in self
            .workspace
            .changes()?
            .written
            .into_iter()
            .filter(|_| status.is_some())
        {
            let path = self.workspace.folder().join(&name);
            // These describe the machine code, which is meant to differ.
            let is_profile =
                name.ends_with("gmon.out") || name.extension().is_some_and(|it| it == "gcda");
            if !is_profile && !object_file::is_compiled(&path) {
                written.insert(name, self.as_in_users_folder(&fs::read(path)?));
            }
        }
        Ok(Run {
            status,
            written,
            stderr: String::from_utf8_lossy(&self.as_in_users_folder(&finished.stderr))
                .into_owned(),
            time: finished.time,
            record: Record::take(&record, &[])?,
        })
    }

    /// Takes the scratch folder, which differs between copies, off the front of any paths.
    fn as_in_users_folder(&self, bytes: &[u8]) -> Vec<u8> {
        let root = self.workspace.path_of(Path::new("/"));
        let root = root.as_os_str().as_encoded_bytes();
        match memchr::memmem::find(bytes, root) {
            Some(_) => text::encode(&text::decode(bytes).replace(&text::decode(root), "")),
            None => bytes.to_vec(),
        }
    }
}

#[cfg(unix)]
fn shell(script: &OsString) -> Command {
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(script);
    command
}

/// MSYS2 and Git Bash have `sh`, and their users write `./model`.
#[cfg(windows)]
fn shell(script: &OsString) -> Command {
    use std::os::windows::process::CommandExt;

    use crate::setup::wrapper_folder::real_compiler;
    let sh = real_compiler("sh".as_ref());
    let mut command = Command::new(sh.as_deref().unwrap_or("cmd".as_ref()));
    match sh {
        Some(_) => command.arg("-c").arg(script),
        None => command.raw_arg("/c").raw_arg(script),
    };
    command
}
