//! The real compiler behind a wrapper.

use std::cell::OnceCell;
use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output, Stdio};

use tempfile::TempDir;

use super::command_line::CommandLine;
use super::response_file;
use crate::Result;
use crate::findings::log;
use crate::setup::wrapper_folder::{self, BYPASS, WrapperFolder};

pub struct Compiler {
    pub line: CommandLine,
    pub wrappers: WrapperFolder,
    /// Options that let it find simrng's headers. They are given only to a build that lacks them.
    pub header_flags: Vec<OsString>,
    program: PathBuf,
    path: OsString,
    scratch: OnceCell<TempDir>,
}

impl Compiler {
    pub fn new(called: &Path, kind: &str, words: Vec<OsString>) -> Result<Self> {
        let name = called.file_name().unwrap_or_default();
        let folders = wrapper_folder::real_folders();
        let program = wrapper_folder::real_compiler(name, &folders).ok_or_else(|| {
            format!(
                "the compiler {} is not on PATH. Install it, or add its folder to PATH",
                name.display()
            )
        })?;
        let is_cxx = ["++", "CC", "cxx", "icpx"]
            .iter()
            .any(|it| kind.ends_with(it));
        Ok(Self {
            line: CommandLine::parse(words, is_cxx),
            wrappers: WrapperFolder::of_running(called)?,
            header_flags: Vec::new(),
            program,
            path: env::join_paths(folders)?,
            scratch: OnceCell::new(),
        })
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.env("PATH", &self.path).env(BYPASS, "1");
        command
    }

    /// The command as the build gave it.
    pub fn as_given(&self) -> Command {
        let mut command = self.command();
        command.args(&self.line.given).args(&self.header_flags);
        command
    }

    /// The compiler with other arguments.
    pub fn with(&self, words: &[OsString]) -> Result<Command> {
        /// Windows allows 32,767 characters.
        const LONGEST: usize = 30_000;
        let mut command = self.command();
        if words.iter().map(|word| word.len() + 3).sum::<usize>() < LONGEST {
            command.args(words);
        } else {
            let mut word = OsString::from("@");
            word.push(self.write("arguments", &response_file::join(words))?);
            command.arg(word);
        }
        command.args(&self.header_flags);
        Ok(command)
    }

    /// Runs a command whose messages the user sees.
    pub fn show(&self, mut command: Command) -> Result<ExitStatus> {
        command.status().map_err(|error| self.cannot_run(&error))
    }

    /// Runs a command of our own, and keeps its messages. They are in English, so they can be read.
    pub fn capture(&self, mut command: Command) -> Result<Output> {
        command.stdin(Stdio::null()).env("LC_ALL", "C");
        command.output().map_err(|error| self.cannot_run(&error))
    }

    fn cannot_run(&self, error: &std::io::Error) -> Box<dyn std::error::Error + Send + Sync> {
        format!("cannot run {}: {error}", self.program.display()).into()
    }

    /// A path in a folder that lasts as long as this wrapper runs.
    pub fn scratch_path(&self, name: impl AsRef<Path>) -> Result<PathBuf> {
        if self.scratch.get().is_none() {
            // Beside the log, it is removed even if the wrapper is killed.
            let log = env::var_os(log::VARIABLE).map(PathBuf::from);
            let parent = log
                .as_deref()
                .and_then(Path::parent)
                .filter(|it| it.is_dir());
            let parent = parent.map_or_else(env::temp_dir, PathBuf::from);
            _ = self
                .scratch
                .set(TempDir::with_prefix_in("simrng-", parent)?);
        }
        Ok(self.scratch.get().expect("it was made").path().join(name))
    }

    pub fn write(&self, name: &str, contents: &[u8]) -> Result<PathBuf> {
        let path = self.scratch_path(name)?;
        std::fs::write(&path, contents)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Ok(path)
    }
}

pub fn words(words: &[&dyn AsRef<OsStr>]) -> Vec<OsString> {
    words.iter().map(|word| word.as_ref().to_owned()).collect()
}
