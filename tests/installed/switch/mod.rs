//! `simrng build`, with real compilers and build tools.
//!
//! The copies in `c_tests/switch` give the right numbers until they are edited. Those in
//! `c_tests/replace` give wrong ones, and are switched only if that doubt is accepted.

mod bad_input;
mod builds;
mod check;
mod command_lines;
mod fortran;
mod guards;
mod installations;
mod mutants;
mod other_generators;
mod proof;
mod rngstreams;
mod shapes;

use std::path::Path;
use std::process::Command;

use crate::site::{MODEL, Site, has_programs};
use crate::support::{Outcome, run};

/// `wrong.c` is `lcgrand.c` with another multiplier, `main.c` is `draws.c` with declarations, and
/// `whole.c` is that with `lcgrand.c` pasted in.
const SETUP: &str = "
    mkdir model; cp -R c_tests/switch/* c_tests/replace/* model; cd model
    sed s/24112/24113/ lcgrand.c > wrong.c
    cat prototypes.h draws.c > main.c
    cat main.c lcgrand.c > whole.c
    echo 1000 > mm1.in
    printf 'mm1: mm1.o lcgrand.o\\n\\tgcc -o mm1 mm1.o lcgrand.o -lm\\n' > Makefile";

/// `count` cases that are spread over the list, or all of them if `SIMRNG_TEST_ALL` is set.
fn sample<T>(cases: Vec<T>, count: usize) -> Vec<T> {
    let wants_all = std::env::var_os("SIMRNG_TEST_ALL").is_some();
    let step = if wants_all {
        1
    } else {
        (cases.len() / count) | 1
    };
    cases.into_iter().skip(step / 2).step_by(step).collect()
}

/// A user's folder, `model/`, and a shell that has the command.
struct Model {
    site: Site,
}

impl Model {
    fn new(tools: &[&str]) -> Option<Self> {
        let site = (has_programs(&["make", "gcc"]) && has_programs(tools)).then(Site::bare)?;
        site.run(SETUP).runs_clean();
        Some(Self { site })
    }

    fn shell(&self, script: &str) -> Command {
        let built = Path::new(env!("CARGO_BIN_EXE_simrng")).parent().unwrap();
        let path = format!("{}:{}", built.display(), std::env::var("PATH").unwrap());
        let mut shell = self.site.shell(&format!("cd model; {script}"));
        for name in ["LD_LIBRARY_PATH", "XDG_CACHE_HOME", "CC", "CXX", "FC"] {
            shell.env_remove(name);
        }
        shell.env("PATH", path);
        shell
    }

    fn run(&self, script: &str) -> Outcome {
        run(&mut self.shell(script))
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.site.path("model").join(name), text).unwrap();
    }

    /// Runs a shell line through `simrng build`, with no old `a.out`.
    fn build(&self, line: &str) -> Outcome {
        self.run(&format!("rm -f a.out; simrng build -- sh -ec '{line}'"))
    }

    /// The line makes an `a.out` that is said to be switched, and prints the originals' numbers.
    #[track_caller]
    fn switches(&self, line: &str) -> Outcome {
        self.switches_with("", line)
    }

    /// The same, for a copy that gives wrong numbers.
    #[track_caller]
    fn switches_anyway(&self, line: &str) -> Outcome {
        self.switches_with("--accept-doubts", line)
    }

    #[track_caller]
    fn switches_with(&self, flag: &str, line: &str) -> Outcome {
        let outcome = self.run(&format!(
            "rm -f a.out; simrng build {flag} -- sh -ec '{line}'"
        ));
        let outcome = outcome.succeeds().prints("a.out: switched to simrng");
        self.draws_from_simrng("./a.out");
        outcome
    }

    #[track_caller]
    fn draws_from_simrng(&self, program: &str) {
        let is_right = |numbers: Vec<f64>| numbers == MODEL || numbers == MODEL[..3];
        self.run(&format!("SIMRNG_REPORT=1 {program}"))
            .succeeds()
            .reports_draws()
            .expect(|it| is_right(it.numbers()), "the originals' numbers");
    }

    /// The line builds, but `a.out` is said not to be switched, for a reason that has these parts.
    #[track_caller]
    fn is_told(&self, line: &str, parts: &[&str]) {
        let outcome = self.build(line).exits(1).prints("a.out: not switched");
        parts
            .iter()
            .fold(outcome, |outcome, part| outcome.prints(part));
    }
}
