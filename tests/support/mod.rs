//! Builds and runs C, C++ and Fortran programs against an installed copy of the library.
//!
//! Three variables put the same tests through other conditions:
//! - `SIMRNG_TEST_TARGET`: a Rust target triple to cross-compile for.
//! - `SIMRNG_TEST_RUNNER`: a command to run each program under, such as qemu, valgrind or wine.
//! - `CFLAGS` and `CXXFLAGS`: more compiler flags, such as sanitizers.

// Each test binary uses its own part of this.
#![allow(dead_code)]

pub mod tools;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex, OnceLock};

use tempfile::TempDir;

/// Shared memory only, so that the ranks stay on this machine.
pub const MPIRUN: &str = "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
     mpirun --oversubscribe --mca btl self,vader --mca pml ob1 --mca plm isolated";

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Where cargo builds.
pub fn target_folder() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
}

pub fn read(path: impl AsRef<Path>) -> String {
    let path = repository().join(path);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn cross_target() -> Option<String> {
    std::env::var("SIMRNG_TEST_TARGET").ok()
}

/// Whether the programs are built for Windows, and run under Wine.
pub fn is_windows() -> bool {
    cross_target().is_some_and(|target| target.contains("windows"))
}

/// The words of `SIMRNG_TEST_RUNNER`.
pub fn runner() -> Vec<String> {
    let runner = std::env::var("SIMRNG_TEST_RUNNER").unwrap_or_default();
    runner.split_whitespace().map(String::from).collect()
}

/// `make` in the repository, free of what cargo tells a test and of the flags meant for C tests.
pub fn make() -> Command {
    let mut make = Command::new("make");
    make.current_dir(repository())
        .args(cross_target().map(|target| format!("TARGET={target}")));
    for (name, _) in std::env::vars() {
        if name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_") {
            make.env_remove(name);
        }
    }
    make.env_remove("MAKEFLAGS").env_remove("OUT_DIR");
    make
}

/// Where the libraries and headers are installed for the tests.
pub fn prefix() -> &'static Path {
    static PREFIX: OnceLock<PathBuf> = OnceLock::new();
    PREFIX.get_or_init(|| {
        let name = cross_target().unwrap_or_else(|| "native".to_owned());
        let prefix = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        // Some test runners give each test a process of its own.
        let turn = std::fs::File::create(prefix.with_extension("lock")).unwrap();
        turn.lock().unwrap();
        run(make()
            .arg("install-lib")
            .arg(format!("PREFIX={}", prefix.display())))
        .succeeds();
        prefix
    })
}

/// Whether `probe`, which needs `tool`, runs and succeeds.
pub fn has_tool(tool: &str, probe: &mut Command) -> bool {
    let output = probe.stdin(Stdio::null()).output();
    tools::has(tool, output.is_ok_and(|output| output.status.success()))
}

/// The C or C++ compiler, optimising, with warnings as errors and the installed headers.
pub fn compiler(is_cxx: bool) -> Command {
    let host = env!("SIMRNG_TARGET");
    let mut build = cc::Build::new();
    build
        .host(host)
        .target(&cross_target().unwrap_or_else(|| host.to_owned()));
    build
        .cpp(is_cxx)
        .opt_level(2)
        .debug(true)
        .cargo_metadata(false)
        .emit_rerun_if_env_changed(false);
    build
        .warnings(true)
        .extra_warnings(true)
        .warnings_into_errors(true);
    // On i686, plain C would work in the x87's extended precision.
    if cross_target().is_some_and(|target| target.starts_with("i686")) {
        build.flag("-msse2").flag("-mfpmath=sse");
    }
    build
        .flag("-ffp-contract=off")
        .include(prefix().join("include/simrng"));
    let mut compiler = build.get_compiler().to_command();
    compiler.current_dir(repository());
    compiler
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    Shared,
    Static,
    /// For a program that loads the library itself.
    Neither,
}

/// An executable in a scratch folder of its own, which is also where it runs.
pub struct Program {
    pub folder: TempDir,
}

impl Program {
    /// Builds one C or C++ file of the repository against the shared library.
    pub fn new(source: &str) -> Self {
        Self::linked(source, Link::Shared)
    }

    /// Many tests run the same program, so a process builds each only once.
    pub fn linked(source: &str, link: Link) -> Self {
        type Built = BTreeMap<(String, Link), Arc<OnceLock<PathBuf>>>;
        static BUILT: Mutex<Built> = Mutex::new(BTreeMap::new());
        let key = (source.to_owned(), link);
        let built = BUILT.lock().unwrap().entry(key).or_default().clone();
        let path = built.get_or_init(|| {
            let program = Self::build(compiler(source.ends_with(".cpp")).arg(source), link);
            program.keep()
        });
        let folder = tempfile::tempdir().unwrap();
        let program = Self { folder };
        std::fs::hard_link(path, program.path()).unwrap();
        program
    }

    /// Leaves the executable until this process ends, when a shell that waits for that removes it.
    fn keep(self) -> PathBuf {
        let path = self.path();
        let mut remover = Command::new("sh");
        remover
            .args(["-c", r#"read _; rm -rf "$0""#])
            .arg(self.folder.keep());
        remover
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        std::mem::forget(remover.spawn().unwrap());
        path
    }

    /// Finishes a compiler's command line with the library and the output.
    pub fn build(compiler: &mut Command, link: Link) -> Self {
        let program = Self {
            folder: tempfile::tempdir().unwrap(),
        };
        let lib = prefix().join("lib");
        match link {
            Link::Shared if is_windows() => compiler.arg(lib.join("libsimrng.dll.a")),
            Link::Shared => compiler
                .arg("-L")
                .arg(&lib)
                .arg("-lsimrng")
                .arg(format!("-Wl,-rpath,{}", lib.display())),
            Link::Static => compiler.arg(lib.join("libsimrng.a")),
            Link::Neither => compiler,
        };
        let system_libraries = if is_windows() {
            "-static -pthread -lws2_32 -luserenv -lntdll -ldbghelp -lbcrypt"
        } else {
            "-pthread -ldl -lm"
        };
        compiler.args(system_libraries.split(' '));
        run(compiler.arg("-o").arg(program.path())).succeeds();
        program
    }

    pub fn path(&self) -> PathBuf {
        let extension = if is_windows() { "exe" } else { "" };
        self.folder.path().join("program").with_extension(extension)
    }

    /// The command that runs it.
    pub fn command(&self) -> Command {
        let mut words = runner().into_iter().map(PathBuf::from).chain([self.path()]);
        let mut command = clean_command(words.next().unwrap());
        command.args(words).current_dir(&self.folder);
        if is_windows() {
            command.env("WINEPATH", prefix().join("bin"));
        }
        command
    }

    /// Runs it as a shell would: leading `NAME=value` words set variables, and the rest are arguments.
    pub fn run(&self, line: &str) -> Outcome {
        let mut command = self.command();
        let mut words = line.split_whitespace().peekable();
        while let Some((name, value)) = words.peek().and_then(|word| word.split_once('=')) {
            command.env(name, value);
            words.next();
        }
        run(command.args(words))
    }
}

/// A command that inherits none of the variables that the library reads, nor cargo's library path.
pub fn clean_command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars() {
        if ["SIMRNG_", "SLURM_", "PMI", "OMPI_COMM_", "LD_LIBRARY_PATH"]
            .iter()
            .any(|start| name.starts_with(start))
        {
            command.env_remove(name);
        }
    }
    command
}

pub fn run(command: &mut Command) -> Outcome {
    // Of the environment, only our own variables are fit for a log.
    let ours = command
        .get_envs()
        .filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SIMRNG_"));
    let ours: Vec<_> = ours
        .filter_map(|(name, value)| Some((name, value?)))
        .collect();
    let shown = format!(
        "{ours:?} {:?} {:?}",
        command.get_program(),
        Vec::from_iter(command.get_args())
    );
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{shown}: {error}"));
    let text = |bytes| match String::from_utf8_lossy(bytes) {
        text if is_windows() => text.replace("\r\n", "\n"),
        text => text.into_owned(),
    };
    Outcome {
        command: shown,
        code: output.status.code(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// How a command ended. The methods assert, and return it for more.
pub struct Outcome {
    command: String,
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn expect(self, holds: impl FnOnce(&Self) -> bool, expectation: &str) -> Self {
        let Self {
            command,
            code,
            stdout,
            stderr,
        } = &self;
        assert!(
            holds(&self),
            "expected {expectation} from {command}\nexit: {code:?}\nstdout:\n{stdout}\nstderr:\n{stderr}"
        );
        self
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        self.expect(|it| it.code == Some(code), &format!("exit {code}"))
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits(0)
    }

    /// Succeeds with nothing on standard error.
    #[track_caller]
    pub fn runs_clean(self) -> Self {
        self.succeeds().says_lines(0)
    }

    /// Standard output has `text` in it.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        self.expect(
            |it| it.stdout.contains(text),
            &format!("{text:?} on stdout"),
        )
    }

    /// Standard error has `text` in it.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        self.expect(
            |it| it.stderr.contains(text),
            &format!("{text:?} on stderr"),
        )
    }

    #[track_caller]
    pub fn says_lines(self, count: usize) -> Self {
        self.expect(
            |it| it.stderr.lines().count() == count,
            &format!("{count} lines on stderr"),
        )
    }
}
