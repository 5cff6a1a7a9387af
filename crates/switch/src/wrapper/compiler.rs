//! The real compiler behind a wrapper.

use std::cell::{Cell, OnceCell};
use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Output, Stdio};

use tempfile::TempDir;

use super::command_line::{CommandLine, Stage};
use super::response_file;
use super::target::Target;
use crate::Result;
use crate::findings::log;
use crate::setup::compilers::{self, Kind};
use crate::setup::wrapper_folder::{self, BYPASS, WrapperFolder};

pub struct Compiler {
    pub line: CommandLine,
    pub wrappers: WrapperFolder,
    /// Options that let it find simrng's headers. They are given only to a build that lacks them.
    pub header_flags: Vec<OsString>,
    pub program: PathBuf,
    /// Those of `PATH`, without any wrappers.
    folders: Vec<PathBuf>,
    /// A source that came through standard input, since a link may have to be repeated.
    stdin: Option<PathBuf>,
    target: OnceCell<Target>,
    scratch: OnceCell<TempDir>,
    scratch_count: Cell<u32>,
}

impl Compiler {
    pub fn new(called: &Path, kind: Kind, words: Vec<OsString>) -> Result<Self> {
        let name = called.file_name().unwrap_or_default();
        let (wrappers, folders) = (
            WrapperFolder::of_running(called)?,
            wrapper_folder::real_folders(),
        );
        let program = wrappers
            .pinned_compiler()
            .or_else(|| compilers::find(name, &folders));
        let program = program.ok_or_else(|| {
            format!(
                "the compiler {} is not on PATH. Install it, or add its folder to PATH",
                name.display()
            )
        })?;
        let mut compiler = Self {
            line: CommandLine::default(),
            wrappers,
            header_flags: Vec::new(),
            program: std::path::absolute(program)?,
            folders,
            stdin: None,
            target: OnceCell::new(),
            scratch: OnceCell::new(),
            scratch_count: Cell::new(0),
        };
        compiler.line = CommandLine::parse(words, kind == Kind::Cxx, &|option, word| {
            compiler.takes(option, word)
        });
        if compiler.line.stage == Stage::Link && compiler.line.has("-") {
            let path = compiler.new_folder()?.join("stdin");
            std::io::copy(&mut std::io::stdin(), &mut File::create(&path)?)?;
            compiler.stdin = Some(path);
        }
        Ok(compiler)
    }

    /// Asks the compiler whether `word` is the value of `option`. It then has nothing to compile.
    fn takes(&self, option: &OsStr, word: &OsStr) -> bool {
        let mut command = self.run_of(&self.program);
        command.args(["-###", "-E", "-x", "c"]).args([option, word]);
        self.capture(command).is_ok_and(|answer| {
            let answer = String::from_utf8_lossy(&answer.stderr);
            answer.contains("Target: ") && !answer.contains("error: ") && !answer.contains("\n ")
                || answer.contains("no input files") && answer.matches("error: ").count() == 1
        })
    }

    /// A command that runs some compiler, which will find no wrapper.
    pub fn run_of(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command
            .env(BYPASS, "1")
            .envs(env::join_paths(&self.folders).map(|it| ("PATH", it)));
        command
    }

    /// The first of these compilers that is on `PATH`.
    pub fn native(&self, names: &[&str]) -> Result<PathBuf> {
        let found = names
            .iter()
            .find_map(|it| compilers::find(it.as_ref(), &self.folders));
        let found = found.ok_or_else(|| format!("that needs {} for this machine", names[0]))?;
        Ok(std::path::absolute(found)?)
    }

    /// The command as the build gave it.
    pub fn as_given(&self) -> Command {
        let mut command = self.run_of(&self.program);
        command.args(&self.line.given).args(&self.header_flags);
        command
    }

    /// The compiler with other arguments.
    pub fn with(&self, words: &[OsString]) -> Result<Command> {
        /// Windows allows 32,767 characters.
        const LONGEST: usize = 30_000;
        let mut command = self.run_of(&self.program);
        if words.iter().map(|word| word.len() + 3).sum::<usize>() < LONGEST {
            command.args(words);
        } else {
            let mut word = OsString::from("@");
            word.push(self.write("arguments".as_ref(), &response_file::join(words))?);
            command.arg(word);
        }
        command.args(&self.header_flags);
        Ok(command)
    }

    /// Runs a command whose messages the user sees.
    pub fn show(&self, mut command: Command) -> Result<ExitStatus> {
        if let Some(path) = &self.stdin {
            command.stdin(File::open(path)?);
        }
        command
            .status()
            .map_err(|error| cannot_run(&command, &error))
    }

    /// Runs a command of our own, and keeps its messages. They are in English, so they can be read.
    pub fn capture(&self, mut command: Command) -> Result<Output> {
        let stdin = self.stdin.as_ref().map(File::open).transpose()?;
        command
            .stdin(stdin.map_or_else(Stdio::null, Stdio::from))
            .env("LC_ALL", "C");
        // These make a compiler add to a makefile's dependencies.
        command
            .env_remove("DEPENDENCIES_OUTPUT")
            .env_remove("SUNPRO_DEPENDENCIES");
        command
            .output()
            .map_err(|error| cannot_run(&command, &error))
    }

    pub fn target(&self) -> Result<&Target> {
        if self.target.get().is_none() {
            let question = [self.line.target_flags(), vec!["-dumpmachine".into()]].concat();
            let answer = self.capture(self.with(&question)?)?;
            let triple = if answer.status.success() {
                &answer.stdout[..]
            } else {
                b""
            };
            _ = self.target.set(Target::new(
                &String::from_utf8_lossy(triple),
                self.line.has("-m32"),
            ));
        }
        Ok(self.target.get().expect("it was set"))
    }

    /// Makes an object file from C of our own, for the build's target or else for this machine.
    pub fn compile_c(&self, code: &str, level: &str, is_for_host: bool) -> Result<PathBuf> {
        let source = self.write("simrng.c".as_ref(), code.as_bytes())?;
        let object = source.with_extension("o");
        let compile = |program: &Path, flags: Vec<OsString>| -> Result<()> {
            let mut command = self.run_of(program);
            command
                .args(flags)
                .args([level, "-fPIC", "-w", "-c", "-x", "c"]);
            command
                .args(words(&[&source, &"-o", &object]))
                .env("CCACHE_DISABLE", "1");
            let result = self.capture(command)?;
            let why = || {
                format!(
                    "{} cannot compile C ({})",
                    program.display(),
                    first_error(&result.stderr)
                )
                .into()
            };
            result.status.success().then_some(()).ok_or_else(why)
        };
        let natively = || compile(&self.native(&["gcc", "clang", "cc"])?, Vec::new());
        let mut flags = self.line.target_flags();
        // The code runs here, whichever processor the build is tuned for.
        flags.retain(|it| level != "-O0" || !it.as_encoded_bytes().starts_with(b"-m"));
        match is_for_host {
            true => natively()?,
            // Most makers' Fortran compilers know no C.
            false => {
                compile(&self.program, flags).or_else(|error| match self.target()?.is_foreign {
                    true => Err(error),
                    false => natively(),
                })?
            }
        }
        Ok(object)
    }

    /// An empty folder that lasts as long as this wrapper runs.
    pub fn new_folder(&self) -> Result<PathBuf> {
        if self.scratch.get().is_none() {
            // Beside the log, it is removed even if the wrapper is killed.
            let log = env::var_os(log::VARIABLE).map(PathBuf::from);
            let parent = log
                .as_deref()
                .and_then(Path::parent)
                .filter(|it| it.is_dir());
            let parent = std::path::absolute(parent.map_or_else(env::temp_dir, PathBuf::from))?;
            _ = self
                .scratch
                .set(TempDir::with_prefix_in("simrng-", parent)?);
        }
        let count = self.scratch_count.replace(self.scratch_count.get() + 1);
        let folder = self
            .scratch
            .get()
            .expect("it was made")
            .path()
            .join(count.to_string());
        fs::create_dir(&folder)?;
        Ok(folder)
    }

    /// Writes a file in a folder of its own.
    pub fn write(&self, name: &OsStr, contents: &[u8]) -> Result<PathBuf> {
        let path = self.new_folder()?.join(name);
        fs::write(&path, contents)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Ok(path)
    }
}

fn cannot_run(
    command: &Command,
    error: &std::io::Error,
) -> Box<dyn std::error::Error + Send + Sync> {
    format!("cannot run {}: {error}", command.get_program().display()).into()
}

/// The line of a compiler's messages that says what went wrong.
pub fn first_error(messages: &[u8]) -> String {
    let messages = String::from_utf8_lossy(messages);
    let is_error = |line: &&str| {
        ["error", "undefined"]
            .iter()
            .any(|it| line.to_lowercase().contains(it))
    };
    let line = messages.lines().find(is_error).or(messages.lines().next());
    line.unwrap_or("it gave no reason").trim().to_owned()
}

pub fn words(words: &[&dyn AsRef<OsStr>]) -> Vec<OsString> {
    words.iter().map(|word| word.as_ref().to_owned()).collect()
}
