//! `--check`: builds and runs the program with its own generator and with simrng, in scratch
//! copies, and compares all that it wrote.

mod difference;
mod neighbours;
mod old_products;
mod project;
mod rehearsal;

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use self::difference::Difference;
use self::project::Project;
use self::rehearsal::{Rehearsal, Run, Side};
use crate::Result;
use crate::console::Console;
use crate::session::summary::Summary;
use crate::setup::wrapper_folder::WrapperFolder;
use scratch::Record;
use scratch::last_lines;

const UNCHANGED: &str = "Your folder was not changed.";

pub struct Check<'a> {
    /// A command for the shell.
    pub script: &'a OsString,
    pub inputs: &'a [PathBuf],
    pub timeout: Duration,
    /// An exit status, besides 0, that means success.
    pub ok_status: Option<i32>,
}

/// Each has the text to show.
pub enum Outcome {
    /// The user's folder is now ready to be built. The programs that were `checked` had the same output.
    Passed {
        text: String,
        checked: Vec<String>,
    },
    Failed(String),
}

impl Check<'_> {
    pub(crate) fn run(
        &self,
        words: &[OsString],
        wrappers: &WrapperFolder,
        accepts_doubts: bool,
        console: &dyn Console,
    ) -> Result<Outcome> {
        let project = Project::take(
            self.inputs,
            &[words, std::slice::from_ref(self.script)].concat(),
        )?;
        let build = |side| {
            let rehearsal = Rehearsal::build(&project, wrappers, words, side, console)?;
            project.require_untouched().map(|()| rehearsal)
        };
        let (mut own, mut switched) = (build(Side::Own)?, build(Side::Simrng)?);
        let remade = project.remade_products(&switched.workspace);
        let stdin = own.workspace.beside("stdin");
        keep_standard_input(&stdin)?;

        let summary = switched.summary()?;
        let fail = |text: String| Ok(Outcome::Failed(format!("{text}\n{UNCHANGED}")));
        if !summary.draws_from_simrng() {
            return fail(summary.to_string());
        }
        let started = Instant::now();
        let before = own.run(self.script, &stdin, self.timeout)?;
        project.require_untouched()?;
        self.require_an_end(&before)?;
        let already_linked = match already_linked(&own, &before, &summary) {
            Ok(names) => names,
            Err(text) => return fail(text),
        };
        let after = switched.run(self.script, &stdin, self.timeout.max(before.time * 2))?;
        project.require_untouched()?;
        let differences = difference::between(&before, &after);

        // Some old programs end with 1 when all is well.
        let code = before.status.and_then(|status| status.code());
        let is_ok = self.is_ok(code) || (code == Some(1) && after.record.drew());
        if differences.is_empty() && !is_ok {
            return Err(self.failure(&before).into());
        }
        if differences.is_empty() && !after.record.drew() {
            return fail(NOTHING_DRAWN.to_owned());
        }
        // A program that is not known, such as an interpreter, may have loaded anything that was built.
        let origins = after
            .record
            .programs
            .iter()
            .filter_map(|it| switched.origin_of(it, &summary));
        let checked = Vec::from_iter(origins.map(|it| it.0.clone()));
        let is_all_known = checked.len() == after.record.programs.len();
        let suspects = summary
            .judgements
            .iter()
            .filter(|it| !is_all_known || checked.contains(&it.0));
        let edits = Vec::from_iter(suspects.flat_map(|it| {
            it.1.edits
                .iter()
                .map(|edit| format!("\n  {}: {edit}", it.0))
        }));
        let pass = |mut text: String, checked| {
            if project.prepare(&remade, wrappers)? {
                text += "\nCMake had recorded the compilers' own paths, and now uses simrng's wrappers.";
            }
            Ok(Outcome::Passed { text, checked })
        };
        let counts = |it: &Record| (it.draws, it.rngstreams, it.handles);
        if !already_linked.is_empty()
            && after.record.drew()
            && counts(&before.record) == counts(&after.record)
        {
            let names = already_linked.join(", ");
            return pass(
                format!(
                    "{names} already draws from simrng in its own build, so there is nothing to compare."
                ),
                Vec::new(),
            );
        }
        if differences.is_empty() {
            return match () {
                _ if before.written.values().all(Vec::is_empty) => fail(NOTHING_WRITTEN.to_owned()),
                _ if !edits.is_empty() && !accepts_doubts => {
                    fail(format!("{UNPROVEN}{}\n{ACCEPT}", edits.concat()))
                }
                _ => pass(identical(&before, &after), checked),
            };
        }
        if !edits.is_empty() {
            return fail(different(&differences, &after, &summary));
        }

        let mut again = build(Side::Own)?;
        // A seed or a date that is taken from the clock changes once a second.
        std::thread::sleep(Duration::from_millis(1100).saturating_sub(started.elapsed()));
        let own_differences =
            difference::between(&before, &again.run(self.script, &stdin, self.timeout)?);
        fail(match own_differences.is_empty() {
            true => different(&differences, &after, &summary),
            false => unrepeatable(&own_differences, &differences),
        })
    }

    fn is_ok(&self, code: Option<i32>) -> bool {
        code == Some(0) || (code.is_some() && code == self.ok_status)
    }

    /// Fails if the run hung, crashed or complained. A status alone may be one of its results.
    fn require_an_end(&self, run: &Run) -> Result<()> {
        let Some(status) = run.status else {
            return Err(format!(
                "the check command did not end within {} s {}, and timed out. If it needs longer, raise \
                 --timeout. If it waits for input, give it some, as in --check './model < model.in'",
                self.timeout.as_secs_f64(),
                Side::Own.phrase()
            )
            .into());
        };
        match status.code() {
            code if self.is_ok(code) => Ok(()),
            Some(_) if run.stderr.is_empty() => Ok(()),
            _ => Err(self.failure(run).into()),
        }
    }

    fn failure(&self, run: &Run) -> String {
        let stdout = String::from_utf8_lossy(&run.written[Path::new("")]);
        let last = last_lines(&format!("{stdout}\n{}", run.stderr));
        let advice = match run.status.and_then(|status| status.code()) {
            // These are the shell's statuses for a command that it cannot start.
            Some(126 | 127) => {
                "Give --check a command that runs the program after the build, such as ./model"
            }
            None | Some(128..) => "The program has crashed. Check that its input is in this folder",
            Some(_) => {
                "If it reads standard input, write --check './model < model.in'. If it will not \
                 replace an old output file, as with Fortran's STATUS='NEW', remove that file. If this \
                 status means success, give it to --ok-status"
            }
        };
        format!(
            "the check command fails {} ({}), so there is nothing to compare.{}\n{advice}",
            Side::Own.phrase(),
            run.status.map(|it| it.to_string()).unwrap_or_default(),
            String::from_iter(last.iter().map(|line| format!("\n  {line}")))
        )
    }
}

/// The programs that drew from simrng although they were built without its wrappers. It is an error
/// unless their own build has just linked them with it.
fn already_linked(
    own: &Rehearsal,
    run: &Run,
    summary: &Summary,
) -> std::result::Result<Vec<String>, String> {
    let refusal = |name: &str| {
        format!(
            "Not checked: the check command ran {name}, which this build did not make, and which draws \
             from simrng already. Both runs would use it, so they prove nothing.\n  \
             Give --check a command that runs the program that the build makes, such as ./model."
        )
    };
    if run.record.programs.is_empty() && run.record.drew() {
        return Err(refusal("a program"));
    }
    let name = |program: &PathBuf| {
        let found = own
            .origin_of(program, summary)
            .filter(|it| it.1.links_simrng);
        found
            .map(|it| it.0.clone())
            .ok_or_else(|| refusal(&own.name_of(program)))
    };
    run.record.programs.iter().map(name).collect()
}

const UNPROVEN: &str = "\
Not switched: this command found no difference, but another input may, since a copy did not pass its trial.";

const ACCEPT: &str =
    "To switch all the same, and take the original's numbers, add --accept-doubts.";

const NOTHING_DRAWN: &str = "\
Not switched: the check command drew no number from simrng, so it proves nothing.
  Give --check a command that runs the program that the build makes, such as ./model.
  If it does, the program uses another generator than the one that was found, or it ends by _exit.";

const NOTHING_WRITTEN: &str = "\
Not checked: the check command wrote nothing to standard output or to a file in this folder, so there is nothing to compare.
  If the program prints its results to standard error, add 2>&1 to the command.";

/// Saves standard input if it comes from a file or has data waiting, so that each run gets the same.
fn keep_standard_input(path: &Path) -> Result<()> {
    let mut copy = File::create(path)?;
    #[cfg(unix)]
    {
        use rustix::fs::{FileType, fstat};
        let stdin = std::io::stdin();
        let is_file = fstat(&stdin).is_ok_and(|it| FileType::from_raw_mode(it.st_mode).is_file());
        let is_pipe = fstat(&stdin).is_ok_and(|it| FileType::from_raw_mode(it.st_mode).is_fifo());
        // An empty pipe may never be closed, as under some editors and job runners.
        if is_file
            || (is_pipe && rustix::io::ioctl_fionread(&stdin).is_ok_and(|waiting| waiting > 0))
        {
            std::io::copy(&mut std::io::Read::take(stdin, 1 << 28), &mut copy)?;
        }
    }
    Ok(std::io::Write::flush(&mut copy)?)
}

fn identical(before: &Run, after: &Run) -> String {
    let names = before.written.keys().map(|path| difference::name(path));
    let mut names = Vec::from_iter(names);
    if names.len() > 6 {
        names.splice(5.., [format!("{} more files", names.len() - 5)]);
    }
    let status = before.status.and_then(|it| it.code()).unwrap_or_default();
    let record = &after.record;
    let mut lines = vec![format!(
        "The output is identical: {} and the exit status, {status}.",
        names.join(", ")
    )];
    let counts = [
        ("The draws from simrng", record.draws),
        ("The RngStreams created", record.rngstreams),
    ];
    let counts = counts.into_iter().filter(|&(_, count)| count > 0);
    lines.extend(counts.map(|(what, count)| format!("  {what}: {count}.")));
    lines.push(format!(
        "  It took {:.3} s with its own generator, and {:.3} s with simrng.",
        before.time.as_secs_f64(),
        after.time.as_secs_f64()
    ));
    lines.extend(record.overlaps.iter().map(|it| format!("  Overlap: {it}.")));
    lines.extend(about_overlap(record).map(|text| format!("  {text}")));
    lines.join("\n")
}

fn about_overlap(record: &Record) -> Option<&'static str> {
    if !record.overlaps.is_empty() {
        Some(
            "Its own generator had the same overlap. Set SIMRNG_REPLICATION=1 for streams that cannot overlap.",
        )
    } else if record.is_approximate {
        Some("It uses too many different seeds for simrng to tell whether its streams overlap.")
    } else {
        (record.follows_overlap).then_some("No overlap between its streams was found.")
    }
}

fn different(differences: &[Difference], after: &Run, summary: &Summary) -> String {
    let judgements = summary.judgements.iter().map(|(_, judgement)| judgement);
    let mut causes = Vec::from_iter(
        judgements
            .flat_map(|it| it.edits.iter().chain(&it.reasons).chain(&it.notes))
            .cloned(),
    );
    if after.status.is_none_or(|status| !status.success()) {
        causes.extend(
            after
                .stderr
                .lines()
                .last()
                .map(|line| format!("With simrng it said: {line}")),
        );
    }
    let shows_time = |it: &Difference| {
        let line = it.sides[0].to_lowercase();
        ["second", "elapsed", "cpu", " ms", "real"]
            .iter()
            .any(|word| line.contains(word))
    };
    if differences
        .iter()
        .all(|it| it.place == difference::EXIT_STATUS)
    {
        causes.push(
            "Only the exit status differs. If main returns no value, add `return 0;` to it.".into(),
        );
    } else if differences.iter().all(shows_time) {
        causes.push(format!(
            "These lines may show how long the program took. {LEAVE_OUT}"
        ));
    }
    if causes.is_empty() {
        causes.push("Someone has edited the program's copy of the generator, or its seeds. Compare it with the original.".into());
    }
    format!(
        "The output is different with simrng.\n{}\nThe likely cause:\n  {}\n\
         To switch all the same, and accept simrng's numbers, build with --accept-doubts and without --check.",
        difference::show(differences, ["own generator", "simrng"]),
        causes.join("\n  ")
    )
}

const LEAVE_OUT: &str = "Leave such lines out, as in --check './model | grep -v Date'.";

fn unrepeatable(own: &[Difference], with_simrng: &[Difference]) -> String {
    let is_own = |it: &Difference| own.iter().any(|own| own.place == it.place);
    let rest = match with_simrng.iter().find(|it| !is_own(it)) {
        Some(other) => format!("With simrng it also differs in {}.", other.place),
        None => "With simrng it differs only in those same places.".to_owned(),
    };
    format!(
        "The program differs from itself: two runs with its own generator gave different output, so \
         the check cannot decide.\n{}\n{rest}\n\
         It may take its seed from the clock, or print a date or a time. Give it a fixed seed for the \
         check. {LEAVE_OUT}",
        difference::show(own, ["first run", "second run"])
    )
}
