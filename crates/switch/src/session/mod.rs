//! Runs the user's build with the compilers wrapped.

pub mod summary;

use std::ffi::OsString;
use std::fs::File;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use tempfile::TempDir;

use crate::Result;
use crate::findings::log::{self, Event};
use crate::session::summary::Summary;
use crate::setup::wrapper_folder::{self, BYPASS, OVERRULE, WrapperFolder};
use scratch::scratch_folder;

/// Build tools take their compilers from these, which may hold a path.
const COMPILER_VARIABLES: [&str; 9] = [
    "CC", "CXX", "FC", "F77", "F90", "F95", "MPICC", "MPICXX", "MPIFC",
];

/// One run of a build.
pub struct Session<'a> {
    wrappers: &'a WrapperFolder,
    scratch: TempDir,
    /// Whether to switch the copies that do not pass their trial.
    overrules_doubts: bool,
}

impl<'a> Session<'a> {
    pub fn start(wrappers: &'a WrapperFolder, overrules_doubts: bool) -> Result<Self> {
        let session = Self {
            wrappers,
            scratch: scratch_folder()?,
            overrules_doubts,
        };
        File::create(session.log())?;
        File::create(session.scratch.path().join("start"))?;
        Ok(session)
    }

    fn log(&self) -> PathBuf {
        self.scratch.path().join("log")
    }

    /// Makes `command` find the wrappers in place of the compilers.
    pub fn wrap(&self, command: &mut Command) -> Result<()> {
        command.env("PATH", self.wrappers.path()?);
        command
            .env(log::VARIABLE, self.log())
            .env_remove(BYPASS)
            .env_remove(OVERRULE);
        if self.overrules_doubts {
            // ccache would give back what the same wrapper made of a copy that it kept.
            command.env(OVERRULE, "1").env("CCACHE_DISABLE", "1");
        }
        for name in COMPILER_VARIABLES {
            let Ok(value) = std::env::var(name) else {
                continue;
            };
            let words = value.split(' ').map(|word| {
                let wrapper = self.wrappers.stand_in_for(word.as_ref())?;
                Ok(match wrapper.map(|it| it.display().to_string()) {
                    Some(path) if path.contains(' ') => format!("\"{path}\""),
                    path => path.unwrap_or_else(|| word.to_owned()),
                })
            });
            command.env(name, words.collect::<Result<Vec<_>>>()?.join(" "));
        }
        Ok(())
    }

    /// What the wrappers did in a build that ran in `folder`.
    pub fn summary(&self, folder: &Path) -> Result<Summary> {
        let start = self.scratch.path().join("start").metadata()?.modified()?;
        Ok(Summary::new(log::read(&self.log())?, folder, start))
    }

    /// What to say of a build that ended with `status`.
    pub fn failure(&self, status: ExitStatus) -> Result<String> {
        let events = log::read(&self.log())?;
        let advice = match events.iter().any(|it| matches!(it, Event::Failed)) {
            true => "Its errors are above",
            false => {
                "If a compiler or another tool was not found, install it or add its folder to \
                PATH. If names that start with simrng_ are undefined, the build must link with a \
                compiler that it calls by name, such as gcc, and not by an absolute path"
            }
        };
        Ok(format!("({status}). {advice}"))
    }
}

/// The build's command. Fails if its program does not exist.
pub fn command(wrappers: &WrapperFolder, words: &[OsString]) -> Result<Command> {
    let program = &words[0];
    let is_path = Path::new(program).components().count() > 1;
    if cfg!(unix) && !is_path && wrapper_folder::real_compiler(program).is_none() {
        let name = program.to_string_lossy();
        let remedy = match name.contains([' ', '=']) {
            true => "For a line that needs a shell, write -- sh -c 'LINE'",
            false => "Install it, or add its folder to PATH",
        };
        return Err(format!("the program {name} was not found. {remedy}").into());
    }
    let mut command = Command::new(
        wrappers
            .stand_in_for(program.as_ref())?
            .unwrap_or(program.into()),
    );
    command.args(&words[1..]);
    Ok(command)
}

/// Runs the build in the user's own folder, where they see what it prints.
pub fn build(
    wrappers: &WrapperFolder,
    words: &[OsString],
    accepts_doubts: bool,
) -> Result<Summary> {
    let session = Session::start(wrappers, accepts_doubts)?;
    let mut command = command(wrappers, words)?;
    session.wrap(&mut command)?;
    if std::io::stdin().is_terminal() {
        command.stdin(Stdio::null());
    }
    let status = scratch::run_child_in_view(&mut command)?;
    if !status.success() {
        return Err(format!("the build failed {}", session.failure(status)?).into());
    }
    let folder = dunce::canonicalize(".")?;
    let mut summary = session.summary(&folder)?;
    summary.recall_if_up_to_date(&folder, &wrappers.ledger());
    Ok(summary)
}
