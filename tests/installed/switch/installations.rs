//! The command finds its libraries however it was installed, and its manual is true.

use super::Model;
use crate::site::{can_run, runnable};

#[test]
fn a_moved_copy_with_spaces_in_its_path_checks_three_kinds_of_model() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model
        .site
        .make(&["install", "PREFIX=@/first", "LIBDIR=lib64"])
        .succeeds();
    let setup = "mv ../first '../my tools'; mkdir '../my models'; cd '../my models'
        cp -R ../examples/simlib .; mkdir cxx f77
        cp ../model/mm1.in cxx; cp ../model/mm1.c cxx/mm1.cpp; cp ../model/lcgrand.c cxx/lcgrand.cpp
        echo 'cmake_minimum_required(VERSION 3.13)
              project(model CXX)
              add_executable(mm1 mm1.cpp lcgrand.cpp)' > cxx/CMakeLists.txt
        cp ../model/rand.f f77; sed 's/^      REAL AMEAN/&\\n      EXTERNAL RAND/' ../examples/queue.f > f77/queue.f";
    model.run(setup).succeeds();
    for (folder, program, build) in [
        ("simlib", "./workshop", "make"),
        (
            "cxx",
            "build/mm1",
            "sh -c 'mkdir build && cd build && cmake .. && make'",
        ),
        ("f77", "./a.out", "gfortran -O2 queue.f rand.f"),
    ] {
        if !can_run(build) || (folder == "cxx" && !can_run("g++")) {
            continue;
        }
        let enter = format!("cd ~/'my models'/{folder}; export XDG_CACHE_HOME=~/'my cache'");
        (model.run(&format!(
            "{enter}; ~/'my tools'/bin/simrng build --check {program} -- {build}"
        )))
        .succeeds()
        .prints("The output is identical");
        model
            .run(&format!("{enter}; SIMRNG_REPORT=1 {program}"))
            .succeeds()
            .reports_draws();
    }
}

#[test]
fn a_command_with_no_libraries_says_how_to_get_them() {
    let Some(model) = Model::new(&["pkg-config"]) else {
        return;
    };
    model
        .run("mkdir -p ../cargo/bin; cp \"$(command -v simrng)\" ../cargo/bin")
        .succeeds();
    let line = "PKG_CONFIG_LIBDIR= ../cargo/bin/simrng build -- gcc whole.c";
    model
        .run(line)
        .exits(2)
        .says_lines(1)
        .says("run `make install-lib PREFIX=");
    // pkg-config knows this prefix.
    model
        .site
        .make(&["install-lib", "PREFIX=@/prefix"])
        .succeeds();
    model.run(line).succeeds();
    model
        .run("simrng build --prefix ../cargo -- make")
        .exits(2)
        .says("../cargo has no lib/simrng");
}

#[test]
fn a_user_with_no_home_folder_can_build() {
    let Some(model) = Model::new(&[]) else { return };
    model
        .run("mkdir tmp; TMPDIR=$PWD/tmp HOME=/dev/null simrng build -- gcc whole.c")
        .succeeds();
    model.draws_from_simrng("./a.out");
}

#[test]
fn the_examples_in_the_help_work() {
    let Some(model) = Model::new(&[]) else {
        return;
    };
    model.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.13)\nproject(model C)\nadd_executable(model main.c lcgrand.c)",
    );
    let help = model.run("touch model.in; simrng build --help").stdout;
    let examples = Vec::from_iter(
        help.lines()
            .filter(|line| line.starts_with("  simrng build")),
    );
    assert_eq!(examples.len(), 3);
    for example in runnable(examples) {
        model.run(example).succeeds().prints(": switched to simrng");
    }
}

#[test]
fn the_manual_is_true() {
    let Some(model) = Model::new(&["pkg-config"]) else {
        return;
    };
    model.site.make(&["install", "PREFIX=@/prefix"]).succeeds();
    let prelude = "PATH=$HOME/prefix/bin:$PATH; unset XDG_CACHE_HOME";
    model.site.follow("docs/migrating.md", prelude);
}
