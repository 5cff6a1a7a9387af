//! The standard input that every replication gets.
//!
//! A terminal, or a pipe that nobody writes to, must not be waited for: most models read nothing.
//! So replications then get a stand-in, and only if one reads that is the real input needed.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use scratch::Workspace;
use tempfile::TempDir;

use crate::Result;
use crate::event::{Event, Tell};
use crate::folder::digest;
use crate::plan::{Feed, Launch};

const MOST_MEGABYTES: u64 = 200;

/// How long a pipe may take before replications start with the stand-in.
const PATIENCE: Duration = Duration::from_millis(20);

const ONLY_FIRST_RANK: &str = "which mpirun gives only to the first rank";

const STAND_IN: &str = "stand-in";
const REAL: &str = "stdin";

enum Supply {
    /// A thread is reading it.
    Awaited(Receiver<io::Result<Vec<u8>>>),
    /// With the error for a program that needs it.
    Unavailable(String),
}

pub struct Stdin {
    scratch: TempDir,
    supply: Mutex<Supply>,
    /// Set once the real input is here, to its digest. That is `None` if it is empty.
    arrived: OnceLock<Option<String>>,
    feed: Feed,
    /// The file that it comes from, if that is known.
    pub origin: Option<PathBuf>,
    /// If that is a template, the file whose filled copy takes its place.
    pub filled: Option<PathBuf>,
}

/// The standard input of one run of the program.
pub struct Opened {
    pub file: File,
    is_stand_in: bool,
}

impl Opened {
    /// The child's copy of the file shares its position with this one.
    pub fn was_not_enough(&self) -> bool {
        self.is_stand_in && (&self.file).stream_position().is_ok_and(|at| at > 0)
    }
}

impl Stdin {
    /// The contents of `file`, or else of the command's own standard input.
    pub fn new(file: Option<&Path>, launch: &Launch) -> Result<Self> {
        let redirected = fs::canonicalize("/dev/stdin")
            .ok()
            .filter(|path| path.is_file());
        let origin = file.map(Path::to_owned).or(redirected);
        let feed = if origin.is_some() {
            Feed::Every
        } else {
            launch.feed()
        };
        let supply = if let Some(file) = file {
            Supply::reading(
                File::open(file)
                    .map_err(|error| format!("cannot read {}: {error}", file.display()))?,
            )
        } else if io::stdin().is_terminal() {
            Supply::lacking("and every replication needs the same")
        } else if feed == Feed::FirstRank {
            Supply::lacking(ONLY_FIRST_RANK)
        } else {
            Supply::reading(io::stdin())
        };
        let stdin = Self {
            scratch: scratch::scratch_folder()?,
            supply: supply.into(),
            arrived: OnceLock::new(),
            feed,
            origin,
            filled: None,
        };
        // The stand-in has something to read, so that reading it shows.
        stdin.keep(STAND_IN, b"\n")?;
        if let Supply::Awaited(receiver) = &*stdin.supply.lock().expect("no worker panics") {
            while !stdin.receive(receiver, |_, _| ())? && stdin.origin.is_some() {}
        }
        Ok(stdin)
    }

    /// Gets the real input. If it has not come yet, `prepare` is given its digest and its path before any
    /// replication can open it.
    pub fn wait(&self, tell: Tell, prepare: impl Fn(Option<String>, &Path)) -> Result<()> {
        const TICKS_BEFORE_NOTICE: usize = 100;
        const TICKS_FOR_A_LAUNCHER: usize = 250;
        let mut supply = self.supply.lock().expect("no worker panics");
        let mut ticks = 0;
        while self.arrived.get().is_none() {
            match &*supply {
                Supply::Unavailable(error) => return Err(error.as_str().into()),
                Supply::Awaited(receiver) => {
                    // Other workers wait their turn, and must then fail in the same way.
                    if let Err(error) = self.receive(receiver, &prepare) {
                        *supply = Supply::Unavailable(error.to_string());
                    }
                }
            }
            ticks += 1;
            if ticks == TICKS_BEFORE_NOTICE {
                tell(Event::Warning("the program reads standard input, so simrng is waiting for the end of its own. To use a file, add --stdin FILE".into()));
            } else if ticks == TICKS_FOR_A_LAUNCHER && self.feed == Feed::Unknown {
                *supply = Supply::lacking(ONLY_FIRST_RANK);
            }
        }
        Ok(())
    }

    pub fn open(&self, workspace: &Workspace) -> Result<Opened> {
        if let Some(filled) = &self.filled {
            let file = File::open(workspace.path_of(filled))?;
            return Ok(Opened {
                file,
                is_stand_in: false,
            });
        }

        let is_stand_in = self.arrived.get().is_none();
        let name = if is_stand_in { STAND_IN } else { REAL };
        let file = File::open(self.scratch.path().join(name))?;
        Ok(Opened { file, is_stand_in })
    }

    /// Where the real input is kept, once it has come.
    pub fn path(&self) -> PathBuf {
        self.scratch.path().join(REAL)
    }

    /// `None` if there is no input, or none yet.
    pub fn digest(&self) -> Option<String> {
        self.arrived.get()?.clone()
    }

    /// Waits a little, and says whether the input has come.
    fn receive(
        &self,
        receiver: &Receiver<io::Result<Vec<u8>>>,
        prepare: impl Fn(Option<String>, &Path),
    ) -> Result<bool> {
        scratch::check_interrupt()?;
        let bytes = match receiver.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => return Ok(false),
            received => received?
                .map_err(|error| format!("cannot read the program's standard input: {error}"))?,
        };
        if bytes.len() as u64 > MOST_MEGABYTES * 1_000_000 {
            return Err(format!(
                "the program's standard input is longer than the limit of {MOST_MEGABYTES} MB"
            )
            .into());
        }
        let path = self.keep(REAL, &bytes)?;
        let digest = (!bytes.is_empty()).then(|| digest(&path)).transpose()?;
        prepare(digest.clone(), &path);
        self.arrived.get_or_init(|| digest);
        Ok(true)
    }

    fn keep(&self, name: &str, bytes: &[u8]) -> Result<PathBuf> {
        let path = self.scratch.path().join(name);
        fs::write(&path, bytes)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        Ok(path)
    }
}

impl Supply {
    /// Reads on a thread, so that Ctrl-C is still noticed.
    fn reading(input: impl Read + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = Vec::new();
            let read = input
                .take(MOST_MEGABYTES * 1_000_000 + 1)
                .read_to_end(&mut bytes);
            _ = sender.send(read.map(|_| bytes));
        });
        Self::Awaited(receiver)
    }

    fn lacking(reason: &str) -> Self {
        Self::Unavailable(format!(
            "the program reads standard input, {reason}. Put its input in a file, and add --stdin FILE. If it only waits for a key, an empty file will do"
        ))
    }
}
