//! What `simrng build` costs a build, and what it gains a whole program.
//!
//! It installs simrng in a scratch folder. Set `SIMRNG_COMMAND` to use a command that is already
//! built. Each figure is the median of several runs, taken in turn with those that it is compared to.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const FILES: usize = 200;
const ROUNDS: usize = 11;

/// Each model's name, and the line that builds it with its own copy of the generator.
const MODELS: [(&str, &str); 3] = [
    ("queue in C", "cc -O2 queue.c lcgrand.c -lm"),
    ("queue in Fortran", "gfortran -O2 queue.f rand.f"),
    ("job shop with linked lists", "cc -O2 shop.c -lm"),
];

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let install = "make -s -C \"$REPOSITORY\" install PREFIX=\"$PWD/prefix\"
        cp \"$REPOSITORY\"/benches/models/* \"$REPOSITORY\"/c_tests/switch/lcgrand.c \"$REPOSITORY\"/c_tests/switch/rand.f .";
    shell(folder, install);
    many_files(folder);
    whole_models(folder);
}

/// Runs a script that must succeed, and returns its standard output.
fn shell(folder: &Path, script: &str) -> String {
    let mut shell = Command::new("sh");
    shell
        .args(["-ec", script])
        .current_dir(folder)
        .stderr(Stdio::inherit());
    // Cargo's variables would make the inner cargo build everything again.
    for (name, _) in std::env::vars()
        .filter(|(name, _)| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
    {
        shell.env_remove(name);
    }
    shell
        .env_remove("MAKEFLAGS")
        .env_remove("SIMRNG_REPLICATION");
    shell.env("REPOSITORY", env!("CARGO_MANIFEST_DIR"));
    shell
        .env("XDG_CACHE_HOME", folder.join("cache"))
        .env("SIMRNG_QUIET", "1");
    let output = shell.output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{script} failed:\n{stdout}");
    stdout
}

/// The median time of each script, in seconds.
fn medians<const N: usize>(folder: &Path, scripts: [&str; N]) -> [f64; N] {
    let mut times = [[0.0; ROUNDS]; N];
    for round in 0..ROUNDS {
        for (times, script) in times.iter_mut().zip(scripts) {
            let start = Instant::now();
            shell(folder, script);
            times[round] = start.elapsed().as_secs_f64();
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    })
}

/// Every file calls `lcgrand`, so the wrapper must look into each one and record it.
fn many_files(folder: &Path) {
    let write = |name: &str, text: &str| fs::write(folder.join(name), text).unwrap();
    write("parts.h", "float lcgrand(int stream);\n");
    let mut objects = String::from("main.o lcgrand.o");
    for k in 2..FILES {
        let text =
            format!("#include \"parts.h\"\ndouble part{k}(void) {{ return {k} * lcgrand(1); }}\n");
        write(&format!("part{k}.c"), &text);
        objects += &format!(" part{k}.o");
    }
    write(
        "main.c",
        "double part2(void);\nint main(void) { return part2() < 0; }\n",
    );
    write(
        "Makefile",
        &format!("CFLAGS = -O2\nparts: {objects}\n\tcc -o $@ $^\n"),
    );

    println!(
        "A build of {FILES} files of two lines each, at -O2. The target is at most 1.2 times."
    );
    for make in ["make -B", "make -B -j2"] {
        // Each round is a first build, with nothing remembered from the last.
        let wrapped =
            format!("XDG_CACHE_HOME=$(mktemp -d -p \"$PWD\") prefix/bin/simrng build -- {make}");
        let [before, after] = medians(folder, [make, &wrapped]);
        let ratio = after / before;
        println!(
            "  {make:<12} {before:.2} s, and {after:.2} s through simrng build: {ratio:.2} times"
        );
    }
}

fn whole_models(folder: &Path) {
    println!("\nWhole programs, in seconds, with their speed as a multiple of the original's.");
    println!(
        "  {:<28} {:>13} {:>17} {:>17}",
        "", "own generator", "simrng build", "in a replication"
    );
    for (name, line) in MODELS {
        let compiler = line.split(' ').next().unwrap();
        if Command::new(compiler).arg("--version").output().is_err() {
            println!("  {name:<28} SKIPPED: it needs {compiler}");
            continue;
        }
        shell(
            folder,
            &format!("{line} -o before; prefix/bin/simrng build -- {line} -o after"),
        );
        assert_eq!(
            shell(folder, "./before"),
            shell(folder, "./after"),
            "{name}"
        );
        let scripts = ["./before", "./after", "SIMRNG_REPLICATION=1 ./after"];
        let [before, after, replication] = medians(folder, scripts);
        let cell = |time: f64| format!("{time:.3} ({:.2}x)", before / time);
        println!(
            "  {name:<28} {before:>13.3} {:>17} {:>17}",
            cell(after),
            cell(replication)
        );
    }
}
