//! The standard input that every replication gets.
//!
//! A terminal, or a pipe that nobody writes to, must not be waited for: most models read nothing.
//! So replications then get a stand-in, and only if one reads that is the real input needed.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use tempfile::TempDir;

use crate::folder::recipe::digest;
use crate::plan::part::is_one_of_several_ranks;
use crate::{Result, output};
use scratch::scratch_folder;

const MOST_MEGABYTES: u64 = 200;

/// How long a pipe may take before replications start with the stand-in.
const PATIENCE: Duration = Duration::from_millis(20);

enum State {
    Known,
    /// A thread is reading the pipe.
    Awaited(Mutex<Receiver<io::Result<Vec<u8>>>>),
    /// With the reason.
    Unavailable(&'static str),
}

pub struct Stdin {
    scratch: TempDir,
    state: State,
    /// The file that it comes from, if that is known.
    pub origin: Option<PathBuf>,
}

impl Stdin {
    /// The contents of `file`, or else of the command's own standard input.
    pub fn new(file: Option<&Path>) -> Result<Self> {
        let redirected = fs::canonicalize("/dev/stdin")
            .ok()
            .filter(|path| path.is_file());
        let origin = file.map(Path::to_owned).or(redirected);
        let mut stdin = Self {
            scratch: scratch_folder()?,
            state: State::Known,
            origin,
        };
        // The stand-in has something to read, so that reading it shows.
        stdin.keep(Ok(b"\n".into()))?;
        if let Some(file) = file {
            let file = File::open(file)
                .map_err(|error| format!("cannot read {}: {error}", file.display()))?;
            stdin.read(file);
        } else if io::stdin().is_terminal() {
            stdin.state = State::Unavailable("and every replication needs the same");
        } else if stdin.origin.is_none() && is_one_of_several_ranks() {
            stdin.state = State::Unavailable("which mpirun gives only to the first rank");
        } else {
            stdin.read(io::stdin());
        }
        while !stdin.receive()? && stdin.origin.is_some() {}
        Ok(stdin)
    }

    pub fn is_known(&self) -> bool {
        matches!(self.state, State::Known)
    }

    /// Gets the real input, now that the program is known to need it.
    pub fn wait(&mut self) -> Result<()> {
        const TICKS_BEFORE_NOTICE: usize = 100;
        if let State::Unavailable(reason) = self.state {
            return Err(format!(
                "the program reads standard input, {reason}. Put its input in a file, and add --stdin FILE. If it only waits for a key, an empty file will do"
            )
            .into());
        }
        for tick in 0.. {
            if self.receive()? {
                break;
            } else if tick == TICKS_BEFORE_NOTICE {
                output::warn(
                    "the program reads standard input, so simrng is waiting for the end of its own. To use a file, add --stdin FILE",
                );
            }
        }
        Ok(())
    }

    pub fn open(&self) -> Result<File> {
        Ok(File::open(self.path())?)
    }

    /// `None` if there is no input.
    pub fn digest(&self) -> Result<Option<String>> {
        let has_input = self.is_known() && self.path().metadata()?.len() > 0;
        has_input.then(|| digest(&self.path())).transpose()
    }

    fn path(&self) -> PathBuf {
        self.scratch.path().join("stdin")
    }

    /// Reads on a thread, so that Ctrl-C is still noticed.
    fn read(&mut self, input: impl Read + Send + 'static) {
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = Vec::new();
            let read = input
                .take(MOST_MEGABYTES * 1_000_000 + 1)
                .read_to_end(&mut bytes);
            _ = sender.send(read.map(|_| bytes));
        });
        self.state = State::Awaited(receiver.into());
    }

    /// Waits a little, and says whether there is no more to wait for.
    fn receive(&mut self) -> Result<bool> {
        scratch::check_interrupt()?;
        if let State::Awaited(receiver) = &mut self.state {
            match receiver
                .get_mut()
                .expect("it is never locked")
                .recv_timeout(PATIENCE)
            {
                Err(RecvTimeoutError::Timeout) => return Ok(false),
                received => self.keep(received?)?,
            }
            self.state = State::Known;
        }
        Ok(true)
    }

    fn keep(&self, bytes: io::Result<Vec<u8>>) -> Result<()> {
        let bytes =
            bytes.map_err(|error| format!("cannot read the program's standard input: {error}"))?;
        if bytes.len() as u64 > MOST_MEGABYTES * 1_000_000 {
            return Err(format!(
                "the program's standard input is longer than the limit of {MOST_MEGABYTES} MB"
            )
            .into());
        }
        fs::write(self.path(), bytes)
            .map_err(|error| format!("cannot write {}: {error}", self.path().display()).into())
    }
}
