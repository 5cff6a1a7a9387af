//! Runs the built command.

use std::io::Write;
use std::process::{Command, Stdio};

/// What a finished command left behind.
#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The command, ready for more set-up, with warnings on.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_simrng"));
    command.args(args).env_remove("SIMRNG_QUIET");
    command
}

/// Runs `simrng` with nothing on its standard input.
pub fn simrng(args: &[&str]) -> Run {
    simrng_with_input(args, "")
}

/// Runs `simrng` with `input` on its standard input.
pub fn simrng_with_input(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(&mut command(args), input.as_ref())
}

/// Runs `simrng` with the arguments that are separated by spaces in `args`.
pub fn line(args: &str) -> Run {
    line_with_input(args, "")
}

/// As [`line`], with `input` on standard input.
pub fn line_with_input(args: &str, input: impl AsRef<[u8]>) -> Run {
    simrng_with_input(&args.split_whitespace().collect::<Vec<_>>(), input)
}

/// Runs any program to its end.
pub fn run(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program is free to stop reading early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        code: output.status.code().expect("killed by a signal"),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

impl Run {
    /// The output of a run that must have exited with 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, 0, "{self:#?}");
        self.stdout
    }

    /// The message of a run that must have exited with 2 and printed no result.
    #[track_caller]
    pub fn error(self) -> String {
        assert_eq!((self.code, self.stdout.as_str()), (2, ""), "{self:#?}");
        self.stderr
    }

    /// The output as JSON, whatever the exit code.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}
