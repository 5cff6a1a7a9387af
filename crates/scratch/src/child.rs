//! Runs a child to its end, within limits, and captures what it prints.

use std::ffi::OsStr;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::group::Group;
use super::interrupt::check_interrupt;
use super::pipes::{Flow, Pipes};
use crate::Result;

/// How often a silent child is checked for its limits and for Ctrl-C.
const TICK: Duration = Duration::from_millis(20);

/// How often `Limits::must_stop` is asked, since it may look at many files.
const FILE_TICK: Duration = Duration::from_millis(250);

/// How long to wait for output after the child has ended. Only a process that has left the group,
/// such as a compiler's server, can keep the pipes open for so long.
const LAST_OUTPUT: Duration = Duration::from_secs(2);

/// The default is to have no limits.
#[derive(Default)]
pub struct Limits<'a> {
    pub time: Option<Duration>,
    /// The most bytes of standard output and standard error together.
    pub output: Option<usize>,
    /// Any other reason to end the child, such as the size of the files that it is writing.
    pub must_stop: Option<&'a dyn Fn() -> bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// It ended by itself, or crashed.
    Exited(ExitStatus),
    TimedOut,
    TooMuchOutput,
    /// `Limits::must_stop` said so.
    Stopped,
}

pub struct Finished {
    pub ending: Ending,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub time: Duration,
}

/// Runs `command`, and then ends every process that it left running. Fails if it cannot be
/// started, or if the user interrupts.
///
/// The caller sets standard input. It must not be the terminal, which a child in its own group is
/// not allowed to read.
pub fn run_child(command: &mut Command, limits: &Limits) -> Result<Finished> {
    check_interrupt()?;
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let mut group = spawn(command)?;
    let mut pipes = Pipes::of(&mut group.leader)?;

    let mut output = [Vec::new(), Vec::new()];
    let is_too_long = |output: &[Vec<u8>; 2]| {
        (limits.output).is_some_and(|most| output[0].len() + output[1].len() > most)
    };
    let mut pause = Duration::from_micros(20);
    let mut files_seen = start;
    let mut ending = loop {
        let is_closed = pipes.read(TICK, &mut output) == Flow::Closed;
        check_interrupt()?;
        if let Some(status) = group.leader.try_wait()? {
            break Ending::Exited(status);
        }
        if limits.time.is_some_and(|most| start.elapsed() > most) {
            break Ending::TimedOut;
        }
        if is_too_long(&output) {
            break Ending::TooMuchOutput;
        }
        if files_seen.elapsed() > FILE_TICK {
            if limits.must_stop.is_some_and(|ask| ask()) {
                break Ending::Stopped;
            }
            files_seen = Instant::now();
        }
        // A child that has closed its output is nearly always just about to end.
        if is_closed {
            thread::sleep(pause);
            pause = TICK.min(pause * 2);
        }
    };
    let time = start.elapsed();
    drop(group);
    let ended = Instant::now();
    // What is already in the pipes is taken even if a busy machine has used up the time.
    while !is_too_long(&output)
        && pipes.read(LAST_OUTPUT, &mut output) == Flow::Moving
        && ended.elapsed() < 5 * LAST_OUTPUT
    {}
    if is_too_long(&output) {
        ending = Ending::TooMuchOutput;
    }
    let [stdout, stderr] = output;
    Ok(Finished {
        ending,
        stdout,
        stderr,
        time,
    })
}

/// Runs `command` with this process's own output, and then ends every process that it left running.
///
/// If the user interrupts, it is given a moment to tidy up, as `make` does for a half-written file.
pub fn run_child_in_view(command: &mut Command) -> Result<ExitStatus> {
    const GRACE: Duration = Duration::from_secs(1);
    check_interrupt()?;
    let mut group = spawn(command)?;
    let mut interrupted = None;
    loop {
        let status = group.leader.try_wait()?;
        if let Err(error) = check_interrupt() {
            let since = interrupted.get_or_insert_with(|| {
                group.interrupt();
                Instant::now()
            });
            if status.is_some() || since.elapsed() > GRACE {
                return Err(error);
            }
        } else if let Some(status) = status {
            return Ok(status);
        }
        thread::sleep(TICK / 4);
    }
}

fn spawn(command: &mut Command) -> Result<Group> {
    let cannot = |error, name: &OsStr| format!("cannot run {}: {error}", name.display()).into();
    Group::spawn(command).map_err(|error| cannot(error, command.get_program()))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str, limits: &Limits) -> Finished {
        let mut command = Command::new("sh");
        run_child(command.args(["-c", script]).stdin(Stdio::null()), limits).unwrap()
    }

    #[test]
    fn output_and_status_are_captured_without_waiting_for_what_is_left_running() {
        let finished = shell(
            "sleep 600 & echo out; echo err >&2; exit 3",
            &Limits::default(),
        );
        assert!(matches!(finished.ending, Ending::Exited(status) if status.code() == Some(3)));
        assert_eq!(finished.stdout, b"out\n");
        assert_eq!(finished.stderr, b"err\n");
    }

    #[test]
    fn each_limit_ends_the_child() {
        let time = Limits {
            time: Some(Duration::from_millis(50)),
            ..Limits::default()
        };
        assert_eq!(shell("sleep 600", &time).ending, Ending::TimedOut);
        let output = Limits {
            output: Some(1000),
            ..Limits::default()
        };
        assert_eq!(shell("yes", &output).ending, Ending::TooMuchOutput);
        let files = Limits {
            must_stop: Some(&|| true),
            ..Limits::default()
        };
        assert_eq!(shell("sleep 600", &files).ending, Ending::Stopped);
    }
}
