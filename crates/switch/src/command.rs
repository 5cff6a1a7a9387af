//! The whole command: the check, if one is asked for, and then the build in the user's folder.

use std::ffi::OsString;
use std::path::Path;

use crate::check::{Check, Outcome};
use crate::console::Console;
use crate::findings::judgement::State;
use crate::setup::library::Library;
use crate::setup::wrapper_folder::WrapperFolder;
use crate::{Result, session};

pub struct Build<'a> {
    /// The user's command, such as `make`.
    pub words: &'a [OsString],
    /// Where simrng is installed, if it is not beside the command.
    pub prefix: Option<&'a Path>,
    pub check: Option<Check<'a>>,
    /// Whether to switch, and to succeed, in spite of any doubt.
    pub accepts_doubts: bool,
}

pub struct Conclusion {
    /// The lines with which the command ends.
    pub text: String,
    pub is_success: bool,
}

impl Build<'_> {
    pub fn run(&self, console: &dyn Console) -> Result<Conclusion> {
        let wrappers = WrapperFolder::install(&Library::find(self.prefix)?)?;
        let check = |check: &Check| check.run(self.words, &wrappers, self.accepts_doubts, console);
        let (proof, checked) = match self.check.as_ref().map(check).transpose()? {
            Some(Outcome::Failed(text)) => {
                let is_success = false;
                return Ok(Conclusion { text, is_success });
            }
            Some(Outcome::Passed { text, checked }) => (Some(text), checked),
            None => (None, Vec::new()),
        };
        let mut summary = session::build(&wrappers, self.words, self.accepts_doubts)?;
        summary.lift_doubts(&checked);
        if self.accepts_doubts {
            summary.accept_doubts();
        }
        let is_success = summary.is_success();
        let flag = if summary.has(State::Accepted) {
            " --accept-doubts"
        } else {
            ""
        };
        let advice = (proof.is_some() && is_success).then(|| {
            format!(
                "From now on, put `simrng build{flag} --` in front of the command that builds it."
            )
        });
        let lines = proof.into_iter().chain([summary.to_string()]).chain(advice);
        let text = Vec::from_iter(lines).join("\n");
        Ok(Conclusion { text, is_success })
    }
}
