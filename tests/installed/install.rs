//! Where `make install` puts things.

use crate::site::{Site, has_programs};

const PROJECT: &str = "cmake_minimum_required(VERSION 3.13)
project(queue C)
find_package(simrng REQUIRED)
add_executable(queue queue.c)
target_link_libraries(queue simrng::simrng m)
";

/// pkg-config and CMake both build the queue from the libraries in `libdir`.
fn builds_from(mut site: Site, libdir: &str) {
    if !has_programs(&["pkg-config", "cmake"]) {
        return;
    }
    site.libdir = site.path(libdir);
    for package in ["simrng", "simrng-replace"] {
        site.build("cc examples/queue.c", package).runs_clean();
        site.report().prints_the_queue();
    }
    std::fs::write(site.path("examples/CMakeLists.txt"), PROJECT).unwrap();
    site.run(&format!(
        "cmake -S examples -B build -Dsimrng_DIR=\"$PWD/{libdir}/cmake/simrng\"
         cmake --build build; build/queue"
    ))
    .succeeds()
    .prints_the_queue();
}

#[test]
fn destdir_stages_a_multiarch_package() {
    let site = Site::bare();
    site.make(&[
        "install-lib",
        "DESTDIR=@/stage",
        "PREFIX=@/usr",
        "LIBDIR=@/usr/lib/x86_64-linux-gnu",
    ])
    .succeeds();
    site.run("test ! -e usr; mv \"stage$PWD/usr\" .").succeeds();
    // Nothing is left over, and nothing records where it was staged.
    let strays = site.run("find stage ! -type d; grep -rl \"$PWD\" usr");
    assert_eq!(strays.stdout, "");
    builds_from(site, "usr/lib/x86_64-linux-gnu");
}

#[test]
fn a_prefix_with_spaces_can_be_installed_twice_and_moved() {
    let site = Site::bare();
    for _ in 0..2 {
        site.make(&["install-lib", "PREFIX=@/R&D's tools/", "LIBDIR=lib64"])
            .succeeds();
    }
    site.run("mv R* 'moved here'").succeeds();
    builds_from(site, "moved here/lib64");
}

#[test]
fn libdir_may_be_outside_the_prefix() {
    let site = Site::bare();
    site.make(&["install-lib", "PREFIX=@/my prefix", "LIBDIR=@/libraries"])
        .succeeds();
    builds_from(site, "libraries");
}

#[test]
fn a_failure_to_install_is_a_failure_of_make() {
    let site = Site::bare();
    site.run("mkdir prefix; touch prefix/include").succeeds();
    site.make(&["install-lib", "PREFIX=@/prefix"])
        .fails("prefix/include");
}

#[test]
fn the_tarball_works_anywhere_with_no_rust() {
    if !has_programs(&["pkg-config", "tar"]) {
        return;
    }
    let site = Site::bare();
    let made = site.make(&["-s", "dist"]).succeeds().stdout;
    let tarball = crate::support::repository().join(made.lines().last().unwrap());
    site.run(&format!(
        "PATH=/usr/bin:/bin; mkdir far; tar -xf '{}' -C far; cd far/simrng-*
         export PKG_CONFIG_PATH=$PWD/lib/pkgconfig LD_LIBRARY_PATH=$PWD/lib
         cc examples/queue.c $(pkg-config --cflags --libs simrng) -lm; ./a.out
         bin/simrng period minstd; test -s LICENSE-MIT; test -s share/zsh/site-functions/_simrng",
        tarball.display()
    ))
    .runs_clean()
    .prints_the_queue()
    .prints("Period  2147483646");
}
