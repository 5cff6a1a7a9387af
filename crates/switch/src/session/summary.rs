//! The lines with which a build ends: one for each program, switched or not, and why.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::WalkDir;

use crate::findings::finding::Finding;
use crate::findings::judgement::{Judgement, State, Subject};
use crate::findings::ledger::Ledger;
use crate::findings::log::Event;
use crate::findings::object_file::{self, ObjectFile};

const UNWRAPPED: &str = "\
It was made by a compiler that simrng build could not wrap, most likely because the build calls it \
by an absolute path, such as /usr/bin/gcc. Call it by its name alone, as in `make CC=gcc`, and let \
the build keep the PATH that it is given. With \
CMake, remove CMakeCache.txt, and run the configure step through simrng build too.";

const NOTHING_COMPILED: &str = "\
Not switched: the build compiled nothing through simrng build.
  If everything was up to date, remove the old objects and programs, as `make clean` does, and build again.
  If the build calls its compiler by an absolute path, such as /usr/bin/gcc, call it by its name alone, as in `make CC=gcc`.";

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Nothing,
    /// Nothing, but an earlier build has switched the folder's programs.
    UpToDate,
    /// Only the small tests with which CMake, Meson and `configure` try the compiler.
    Configured,
    Compiled,
    Linked,
}

pub struct Summary {
    /// The programs and shared libraries, or if there are none, the object files that matter.
    pub judgements: Vec<(String, Judgement)>,
    progress: Progress,
    /// When the build began.
    start: SystemTime,
}

impl Summary {
    pub fn new(events: Vec<Event>, folder: &Path, start: SystemTime) -> Self {
        let (mut programs, mut objects) = (Vec::new(), Vec::new());
        let mut progress = Progress::Nothing;
        for event in events {
            let (list, path, mut judgement) = match event {
                Event::Linked(path, judgement) => (&mut programs, PathBuf::from(path), judgement),
                Event::Compiled(path, judgement) => (&mut objects, PathBuf::from(path), judgement),
                Event::Failed => continue,
            };
            let path = dunce::canonicalize(&path).unwrap_or(path);
            judgement.shorten(folder);
            if is_probe(&path) {
                progress = Progress::Configured;
            } else if path.exists() || judgement.state != State::Unrelated {
                list.retain(|(earlier, _)| *earlier != path);
                list.push((path, judgement));
            }
        }
        for path in unwrapped_programs(folder, start, &programs) {
            programs.retain(|(earlier, _)| *earlier != path);
            programs.push((path, Judgement::not_switched(UNWRAPPED.to_owned())));
        }
        if !programs.is_empty() {
            progress = Progress::Linked;
        } else if !objects.is_empty() {
            progress = Progress::Compiled;
            objects.retain(|(_, judgement)| judgement.state != State::Unrelated);
            programs = objects;
        }
        Self {
            judgements: programs
                .into_iter()
                .map(|(path, judgement)| (name(&path, folder), judgement))
                .collect(),
            progress,
            start,
        }
    }

    /// After a build that compiled nothing, judges the programs that are already in `folder`. That
    /// is safe only if each one that has a generator was linked through a wrapper, and is unchanged.
    pub fn recall_if_up_to_date(&mut self, folder: &Path, ledger: &Ledger) {
        if self.progress != Progress::Nothing {
            return;
        }
        let mut judgements = Vec::new();
        for (path, modified) in compiled_files(folder, SystemTime::UNIX_EPOCH) {
            let bytes = std::fs::read(&path).unwrap_or_default();
            let file = ObjectFile::new(&bytes);
            match ledger.recall::<Vec<Finding>>(&bytes) {
                _ if modified > self.start => return,
                _ if !file.is_linked() => {}
                Some(findings) => {
                    let mut judgement =
                        Judgement::new(&findings, Subject::Part, file.uses_simrng());
                    judgement.shorten(folder);
                    judgements.push((name(&path, folder), judgement));
                }
                None if file.holds_a_copy() => return,
                None => {}
            }
        }
        judgements.retain(|(_, judgement)| judgement.state != State::Unrelated);
        if !judgements.is_empty() {
            (self.judgements, self.progress) = (judgements, Progress::UpToDate);
        }
    }

    pub fn has(&self, state: State) -> bool {
        self.judgements
            .iter()
            .any(|(_, judgement)| judgement.state == state)
    }

    /// Whether something draws from simrng, and no copy was left in use.
    pub fn draws_from_simrng(&self) -> bool {
        self.judgements.iter().any(|it| it.1.draws_from_simrng()) && !self.has(State::NotSwitched)
    }

    /// A configure step has nothing to switch yet, and must not stop the build that follows it.
    pub fn is_success(&self) -> bool {
        (self.draws_from_simrng() && !self.has(State::Doubtful))
            || self.progress == Progress::Configured
    }

    /// Lifts the doubts that a check could see, for the programs whose output it found the same, and
    /// for the shared libraries that brought those doubts to them.
    pub fn lift_doubts(&mut self, checked: &[String]) {
        let programs = self.judgements.iter().filter(|it| checked.contains(&it.0));
        let lifted = Vec::from_iter(programs.flat_map(|it| it.1.reasons.clone()));
        for (name, it) in &mut self.judgements {
            let was_seen = checked.contains(name)
                || (it.is_part && it.reasons.iter().all(|it| lifted.contains(it)));
            if it.state == State::Doubtful && it.edits.is_empty() && was_seen {
                it.state = State::Switched;
            }
        }
    }

    pub fn accept_doubts(&mut self) {
        let doubtful = self
            .judgements
            .iter_mut()
            .filter(|it| it.1.state == State::Doubtful);
        doubtful.for_each(|it| it.1.state = State::Accepted);
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = Vec::from_iter(self.judgements.iter().map(|(name, it)| it.describe(name)));
        let has_edits = self.judgements.iter().any(|it| !it.1.edits.is_empty());
        let is_unrelated = self
            .judgements
            .iter()
            .all(|(_, it)| it.state == State::Unrelated);
        let last = match self.progress {
            Progress::Nothing => Some(NOTHING_COMPILED),
            Progress::UpToDate => Some(
                "The build compiled nothing, so this is what an earlier build left. To compile everything again, run `make clean` first.",
            ),
            Progress::Configured => Some(
                "The build is configured, and has linked no program yet. Run its next step through simrng build too.",
            ),
            Progress::Compiled => {
                Some("No program was linked. Run the link step through simrng build too.")
            }
            Progress::Linked if is_unrelated => {
                Some("Not switched: no program in this build has one of the classic generators.")
            }
            Progress::Linked if !self.draws_from_simrng() || !self.has(State::Doubtful) => None,
            Progress::Linked if has_edits => {
                Some("To accept that, build again with --accept-doubts.")
            }
            Progress::Linked => Some(
                "To see whether the output is the same, give --check a command that runs the program. To accept the doubt, give --accept-doubts.",
            ),
        };
        lines.extend(last.map(String::from));
        out.write_str(&lines.join("\n"))
    }
}

fn name(path: &Path, folder: &Path) -> String {
    path.strip_prefix(folder)
        .unwrap_or(path)
        .display()
        .to_string()
}

fn is_probe(path: &Path) -> bool {
    let names = Vec::from_iter(path.iter().map(|name| name.to_string_lossy()));
    let in_cmakes = names.iter().skip_while(|&name| name != "CMakeFiles").nth(1);
    // CMake keeps the objects of the project's own targets in CMakeFiles/TARGET.dir.
    in_cmakes.is_some_and(|name| !name.ends_with(".dir"))
        || names.iter().any(|name| name == "meson-private")
        || names
            .last()
            .is_some_and(|name| name.starts_with("conftest"))
}

/// Programs that have appeared in `folder` since `start`, with a generator of their own that no
/// wrapper saw. If no wrapper linked anything, they need not hold one.
fn unwrapped_programs(
    folder: &Path,
    start: SystemTime,
    linked: &[(PathBuf, Judgement)],
) -> Vec<PathBuf> {
    // A program that was not switched may have been copied, and needs no second line.
    if linked
        .iter()
        .any(|(_, judgement)| judgement.state == State::NotSwitched)
    {
        return Vec::new();
    }
    let is_unwrapped = |bytes: Vec<u8>| {
        let file = ObjectFile::new(&bytes);
        file.is_linked() && !file.uses_simrng() && (linked.is_empty() || file.holds_a_copy())
    };
    compiled_files(folder, start)
        .map(|(path, _)| path)
        .filter(|path| std::fs::read(path).is_ok_and(is_unwrapped))
        .collect()
}

/// The object files, libraries and programs in `folder` that were written after `since`, and when.
fn compiled_files(folder: &Path, since: SystemTime) -> impl Iterator<Item = (PathBuf, SystemTime)> {
    /// The build may have been started in a very large folder.
    const MOST_ENTRIES: usize = 50_000;
    let entries = WalkDir::new(folder)
        .into_iter()
        .filter_entry(|it| it.file_name() != ".git");
    let files = entries
        .flatten()
        .take(MOST_ENTRIES)
        .filter_map(move |entry| {
            let modified = entry.metadata().ok()?.modified().ok()?;
            let is_wanted =
                entry.file_type().is_file() && modified > since && modified <= SystemTime::now();
            is_wanted.then(|| (entry.into_path(), modified))
        });
    files.filter(|(path, _)| !is_probe(path) && object_file::is_compiled(path))
}
