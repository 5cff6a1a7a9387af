//! Builds that fail, do nothing or are interrupted.

use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::{Duration, Instant};

use super::Model;

#[test]
fn a_failed_build_shows_the_compilers_own_errors_once() {
    let Some(model) = Model::new(&[]) else { return };
    model.run("echo 'int broken = ;' >> lcgrand.c");
    for arguments in ["-- make", "-- gcc mm1.c lcgrand.c", "--check ./mm1 -- make"] {
        let error = "lcgrand.c:27:14: error: expected expression";
        (model.run(&format!("simrng build {arguments}")).exits(2))
            .expect(|it| it.stderr.matches(error).count() == 1, error)
            .says("error: the build failed");
    }
}

#[test]
fn a_missing_compiler_is_named() {
    let Some(model) = Model::new(&[]) else { return };
    (model.run("simrng build -- gcc-99 mm1.c").exits(2)).says("gcc-99 was not found. Install it");
    (model.run("simrng build -- make CC=gcc-99").exits(2))
        .says("gcc-99")
        .says("install it");
    (model.run("simrng build -- 'make && make'").exits(2)).says("sh -c");
    (model
        .run("command=$(command -v simrng); PATH=$PWD \"$command\" build -- make")
        .exits(2))
    .says("no C, C++ or Fortran compiler on PATH");
}

#[test]
fn a_build_that_the_wrappers_never_saw_is_told() {
    let Some(model) = Model::new(&[]) else { return };
    (model.run("make; simrng build -- make").exits(1))
        .prints("compiled nothing")
        .prints("make clean");
    let absolute = "$(command -p -v gcc) main.c lcgrand.c";
    model.is_told(absolute, &["absolute path", "make CC=gcc"]);
    model.is_told(
        &format!("gcc whole.c -o other; {absolute}"),
        &["other: switched"],
    );
    model.is_told(&format!("gcc whole.c; {absolute}"), &["absolute path"]);
    model.is_told("gcc -x c -I. - < whole.c", &["could not read"]);
}

#[test]
fn a_folder_too_large_to_copy_is_refused() {
    let Some(model) = Model::new(&[]) else { return };
    (model
        .run("truncate -s 1T huge; simrng build --check ./mm1 -- make")
        .exits(2))
    .says("more than 500 MB, counting up to huge")
    .says("--input");
    let inputs = "--input Makefile --input mm1.c --input lcgrand.c --input mm1.in";
    model
        .run(&format!("simrng build --check ./mm1 {inputs} -- make"))
        .succeeds();
}

#[test]
fn ctrl_c_leaves_no_scratch_copy_and_no_child() {
    let Some(model) = Model::new(&[]) else { return };
    let hang = "'sleep 600 & echo $! > ~/new; mv ~/new ~/child; wait'";
    for arguments in [
        format!("--check {hang} -- make"),
        format!("-- sh -c {hang}"),
    ] {
        let line = format!("mkdir -p ~/tmp; export TMPDIR=~/tmp; exec simrng build {arguments}");
        let mut command = model
            .shell(&line)
            .stdin(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        wait_until(|| model.site.path("child").exists());
        model.run(&format!("kill -INT {}", command.id())).succeeds();
        assert_eq!(command.wait().unwrap().signal(), Some(2));
        model.run("rmdir ~/tmp").succeeds();
        // An ended child may stay as a zombie, if nothing here collects orphans.
        wait_until(|| {
            model
                .run("grep -q '^State:.[RS]' /proc/$(cat ~/child)/status")
                .code
                != Some(0)
        });
        model.run("rm ~/child").succeeds();
    }
}

#[track_caller]
fn wait_until(holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(
            start.elapsed() < Duration::from_secs(60),
            "it never happened"
        );
        std::thread::sleep(Duration::from_millis(10));
    }
}
