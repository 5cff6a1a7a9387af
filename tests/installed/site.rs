//! A user's machine: a folder outside the checkout, a prefix in it, and a shell.
//!
//! Tests here type what a user would, with the native tools, whatever `SIMRNG_TEST_TARGET` is.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::tools::has_program;
use crate::support::{Outcome, clean_command, make, prefix, read, repository, run};

/// What `SIMRNG_REPORT=1` says of a program that never drew from the library.
pub const NOTHING_DRAWN: &str = "Nothing was drawn";

/// Has `make` install the tests' own build of the command, which saves minutes.
pub const BUILT_COMMAND: &str = concat!("SIMRNG_COMMAND=", env!("CARGO_BIN_EXE_simrng"));

pub fn has_programs(programs: &[&str]) -> bool {
    programs.iter().all(|program| has_program(program))
}

/// Whether this machine has each optional tool that some shell commands name.
pub fn can_run(commands: impl AsRef<str>) -> bool {
    #[rustfmt::skip]
    const OPTIONAL: [&str; 13] = [
        "c++", "g++", "clang", "clang++", "gfortran", "mpicc", "mpirun", "cmake", "gsl-config", "python3",
        "Rscript", "ld.lld", "ld.gold",
    ];
    let commands = commands.as_ref().replace("-fuse-ld=", "ld.");
    let words = Vec::from_iter(commands.split(|it: char| it.is_whitespace() || ";('".contains(it)));
    let mut named = OPTIONAL.iter().filter(|tool| words.contains(tool));
    named.all(|tool| has_program(tool))
}

/// The cases that this machine has the tools for.
pub fn runnable<'a>(cases: impl IntoIterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    cases.into_iter().filter(|case| can_run(case))
}

/// The name of every function that the C headers declare.
pub fn c_functions() -> BTreeSet<String> {
    let headers = ["lcgrand", "mrand", "RngStream", "simrng"];
    declared_in(
        &headers
            .map(|name| read(format!("include/{name}.h")))
            .concat(),
    )
}

/// The functions that some C declares.
pub fn declared_in(text: &str) -> BTreeSet<String> {
    text.lines()
        .filter(|line| line.starts_with(char::is_lowercase) || line.starts_with("RngStream "))
        .filter(|line| !line.starts_with("typedef"))
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
        .map(String::from)
        .collect()
}

pub struct Site {
    folder: TempDir,
    /// Where the shell's pkg-config and loader look.
    pub libdir: PathBuf,
}

impl Site {
    /// With copies of `c_tests/` and `examples/`, and nothing installed.
    pub fn bare() -> Self {
        // Builds the library once, however many tests are waiting for it.
        prefix();
        let folder = tempfile::tempdir().unwrap();
        run(Command::new("cp")
            .current_dir(repository())
            .args(["-R", "c_tests", "examples"])
            .arg(folder.path()))
        .succeeds();
        let libdir = folder.path().join("prefix/lib");
        Self { folder, libdir }
    }

    /// With the library installed in `prefix/`.
    pub fn new() -> Self {
        let site = Self::bare();
        site.make(&["install-lib", "PREFIX=@/prefix"]).succeeds();
        site
    }

    pub fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(relative)
    }

    /// `make` in the repository. An `@` in an argument stands for this folder.
    pub fn make(&self, arguments: &[&str]) -> Outcome {
        let here = self.folder.path().to_str().unwrap();
        let arguments = arguments.iter().map(|word| word.replace('@', here));
        run(make().args(["TARGET=", BUILT_COMMAND]).args(arguments))
    }

    /// A shell that runs `script` in this folder, which is also its home, and stops at a failure.
    pub fn shell(&self, script: &str) -> Command {
        let mut shell = clean_command("sh");
        for name in ["CFLAGS", "CXXFLAGS", "MAKEFLAGS"] {
            shell.env_remove(name);
        }
        shell
            .args(["-ec", script])
            .current_dir(&self.folder)
            .env("HOME", self.folder.path())
            .env("LC_ALL", "C")
            .env("PKG_CONFIG_PATH", self.libdir.join("pkgconfig"))
            .env("LD_LIBRARY_PATH", &self.libdir);
        shell
    }

    pub fn run(&self, script: &str) -> Outcome {
        run(&mut self.shell(script))
    }

    /// For tools that keep their files in the user's real home, such as cargo, Zig and Python.
    pub fn run_at_home(&self, script: &str) -> Outcome {
        let home = std::env::var_os("HOME").unwrap_or_default();
        run(self.shell(script).env("HOME", home))
    }

    /// Makes `./program` by adding the flags that `pkg-config` gives for `packages` to `command`.
    pub fn build(&self, command: &str, packages: &str) -> Outcome {
        // `eval` takes the backslashes out of paths with spaces.
        self.run(&format!(
            "rm -f program; eval \"{command} $(pkg-config --cflags --libs {packages}) -lm -o program\""
        ))
    }

    /// Runs `./program` with the report on.
    pub fn report(&self) -> Outcome {
        self.run("SIMRNG_REPORT=1 ./program").succeeds()
    }

    /// Follows a page of the manual, and returns how its `sh` blocks ended.
    ///
    /// A block whose language is followed by a file name is saved as that file. A `text` block is
    /// part of what the `sh` block before it printed. Variables are passed on from block to block.
    pub fn follow(&self, page: &str, prelude: &str) -> Vec<Outcome> {
        let mut outcomes: Vec<Outcome> = Vec::new();
        let mut prelude = prelude.to_owned();
        for block in read(page).split("```").skip(1).step_by(2) {
            let (label, body) = block.split_once('\n').unwrap();
            match label.split_once(' ') {
                Some((_, file)) => std::fs::write(self.path(file), body).unwrap(),
                // What follows may depend on this block.
                None if label == "sh" && !can_run(body) => return outcomes,
                None if label == "sh" => {
                    outcomes.push(self.run(&format!("{prelude}\n{body}")).succeeds());
                    for line in body.lines().filter(|line| line.starts_with("export ")) {
                        prelude = format!("{prelude}\n{line}");
                    }
                }
                // The command's own tests run these.
                None if label == "console" => {}
                None => {
                    assert_eq!(label, "text", "{page} has a block that is not tested");
                    let Outcome { stdout, stderr, .. } = outcomes.last().unwrap();
                    assert!(
                        stdout.contains(body) || stderr.contains(body),
                        "{page} shows\n{body}but the commands print\n{stdout}{stderr}"
                    );
                }
            }
        }
        assert!(!outcomes.is_empty(), "{page} has no commands");
        outcomes
    }
}

impl Outcome {
    /// Ends in failure, with `text` on standard error.
    #[track_caller]
    pub fn fails(self, text: &str) -> Self {
        self.expect(|it| it.code != Some(0), "a failure").says(text)
    }

    /// Standard output, as numbers.
    pub fn numbers(&self) -> Vec<f64> {
        let words = self.stdout.split_whitespace();
        words.map(|word| word.parse().unwrap()).collect()
    }

    /// There is one report, and it has a row for the classic stream 1.
    #[track_caller]
    pub fn reports_draws(self) -> Self {
        self.expect(
            |it| it.stderr.matches("simrng report").count() == 1,
            "one report",
        )
        .says("\n  lcgrand         1  ")
    }

    /// Standard output is that of the textbook's queue.
    #[track_caller]
    pub fn prints_the_queue(self) -> Self {
        self.prints(concat!(
            "Average delay in queue      0.430\n",
            "Average number in queue     0.418\n",
            "Server utilisation          0.460\n",
            "Time simulation ended    1027.915\n",
        ))
    }

    /// Standard output is what `c_tests/replace/model.h` prints with the true generators.
    #[track_caller]
    pub fn prints_the_model(self) -> Self {
        self.expect(|it| it.numbers() == MODEL, "the originals' numbers")
    }
}

/// From `c_tests/reference/`. The Fortran model prints the first three.
pub const MODEL: [f64; 6] = [
    f32::from_bits(0x3ecd11fe) as f64,
    281629770.0,
    f32::from_bits(0x3f2e2e97) as f64,
    f64::from_bits(0x3fe0a7427887e602),
    2602294560.0,
    f64::from_bits(0x3fc041e683b58b4b),
];
