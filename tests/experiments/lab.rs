//! A user's folder with a model in it, and a shell.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Link, Outcome, Program, clean_command, run};

/// SciPy gives these a mean of 2.031, a standard deviation of 0.55597 and a half-width of 0.39771.
pub const CHECK_VALUES: &str = "1.53 1.66 1.24 2.34 2.00 1.69 2.69 2.86 1.70 2.60";

/// The folder that holds `draw`.
static TOOLS: LazyLock<PathBuf> = LazyLock::new(|| {
    let program = Program::linked("c_tests/experiments/draw.c", Link::Static);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("experiments");
    fs::create_dir_all(&folder).unwrap();
    // Another process copies it, so that no child of this one can hold it open for writing.
    let install = r#"cp "$0" "$1/draw.$$"; mv "$1/draw.$$" "$1/draw""#;
    run(Command::new("sh")
        .args(["-ec", install])
        .arg(program.path())
        .arg(&folder))
    .succeeds();
    folder
});

/// The model's folder is `work/`. `tmp/` takes the scratch folders, and `$NOTES` is a folder in
/// which a model may leave signs for the test.
pub struct Lab {
    folder: TempDir,
}

impl Lab {
    /// `./model` is the shell script `model`, which is given its replication as `$r` and a number
    /// from simrng as `$u`.
    pub fn new(model: &str) -> Self {
        let lab = Self {
            folder: tempfile::tempdir().unwrap(),
        };
        for name in ["work", "tmp", "notes"] {
            fs::create_dir(lab.folder.path().join(name)).unwrap();
        }
        lab.write(
            "model.txt",
            format!("#!/bin/sh\nr=$SIMRNG_REPLICATION u=$(draw)\n{model}\n"),
        );
        fs::set_permissions(lab.path("model.txt"), fs::Permissions::from_mode(0o755)).unwrap();
        lab.run("cp model.txt model; rm model.txt").succeeds();
        lab
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("work").join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn shell(&self, script: &str) -> Command {
        let command = Path::new(env!("CARGO_BIN_EXE_simrng")).parent().unwrap();
        let path = format!(
            "{}:{}:{}",
            command.display(),
            TOOLS.display(),
            std::env::var("PATH").unwrap()
        );
        let mut shell = clean_command("sh");
        shell
            .args(["-ec", script])
            .current_dir(self.path(""))
            .env("PATH", path);
        shell
            .env("TMPDIR", self.folder.path().join("tmp"))
            .env("NOTES", self.folder.path().join("notes"));
        shell
    }

    pub fn run(&self, script: &str) -> Outcome {
        run(&mut self.shell(script))
    }

    /// What a script that must succeed prints.
    #[track_caller]
    pub fn json(&self, script: &str) -> Value {
        self.run(script).succeeds().json()
    }

    pub fn has_scratch_folders(&self) -> bool {
        self.path("../tmp").read_dir().unwrap().next().is_some()
    }
}

impl Outcome {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }
}

#[track_caller]
pub fn assert_near(value: &Value, expected: f64) {
    assert!(
        (value.as_f64().unwrap() - expected).abs() < 1e-5,
        "{value} is not {expected}"
    );
}

#[track_caller]
pub fn wait_until(mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "it never happened"
        );
        std::thread::sleep(Duration::from_millis(10));
    }
}
