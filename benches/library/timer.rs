//! Builds a timer, and runs it as a child process that times work on request.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::support::{Link, Program, compiler};

/// The other libraries that the timer was built with.
pub struct Peers {
    pub has_gsl: bool,
    pub mkl_root: Option<PathBuf>,
}

impl Peers {
    pub fn find() -> Self {
        let gsl = Command::new("gsl-config").arg("--version").output();
        let peers = Self {
            has_gsl: gsl.is_ok(),
            mkl_root: std::env::var_os("MKLROOT").map(PathBuf::from),
        };
        if !peers.has_gsl {
            println!("GSL is absent, so its rows are left out. Debian calls it libgsl-dev.");
        }
        if peers.mkl_root.is_none() {
            println!(
                "MKL is absent, so its rows are left out. docs/performance.md says how to add it."
            );
        }
        peers
    }

    /// Builds a timer from `sources`, which are all C or all C++.
    pub fn build_timer(&self, sources: &[&str]) -> Program {
        let mut compiler = compiler(sources[0].ends_with(".cpp"));
        compiler
            .args(["-fomit-frame-pointer", "-fPIE"])
            .args(sources);
        if self.has_gsl {
            compiler.args(["-DHAVE_GSL", "-lgsl", "-lgslcblas"]);
        }
        if let Some(root) = &self.mkl_root {
            compiler
                .args(["-DHAVE_MKL", "-isystem"])
                .arg(root.join("include"));
            compiler.arg("-L").arg(root.join("lib")).arg("-lmkl_rt");
        }
        Program::build(&mut compiler, Link::Shared)
    }
}

pub struct Timer {
    child: Child,
    answers: BufReader<ChildStdout>,
    /// The backend that the library chose.
    pub backend: String,
}

impl Timer {
    /// `setting` is one environment variable.
    pub fn start(
        mut command: Command,
        mkl_root: Option<&Path>,
        setting: Option<(&str, &str)>,
    ) -> Self {
        // The timer draws from every stream for as long as it likes, overlaps and all.
        command
            .env("SIMRNG_QUIET", "1")
            .env("MKL_THREADING_LAYER", "sequential")
            .envs(setting);
        command.envs(mkl_root.map(|root| ("LD_LIBRARY_PATH", root.join("lib"))));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        let mut timer = Self {
            child,
            answers,
            backend: String::new(),
        };
        timer.backend = timer.answer();
        timer
    }

    pub fn time(&mut self, work: &str, repeats: u64) -> Duration {
        writeln!(self.child.stdin.as_ref().unwrap(), "{work} {repeats}").unwrap();
        Duration::from_nanos(self.answer().parse().expect("the timer answers"))
    }

    fn answer(&mut self) -> String {
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        line.trim().to_owned()
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        self.child.wait().unwrap();
    }
}
