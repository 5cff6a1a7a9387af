//! Where `make install` puts things.

use crate::site::{Site, has_programs};
use crate::support::{read, repository};

const PROJECT: &str = "cmake_minimum_required(VERSION 3.13)
project(queue C)
find_package(simrng REQUIRED)
add_executable(queue queue.c)
target_link_libraries(queue simrng::simrng m)
";

/// pkg-config and CMake both build the queue from the libraries in `libdir`.
fn builds_from(mut site: Site, libdir: &str) {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    site.libdir = site.path(libdir);
    for package in ["simrng", "simrng-replace"] {
        site.build("cc examples/queue.c", package).runs_clean();
        site.report().prints_the_queue();
    }
    if !has_programs(&["cmake"]) {
        return;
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
    let tarball = repository().join(made.lines().last().unwrap());
    site.run(&format!(
        "PATH=/usr/bin:/bin; mkdir far; tar -xf '{}' -C far; cd far/simrng-*
         export PKG_CONFIG_PATH=$PWD/lib/pkgconfig LD_LIBRARY_PATH=$PWD/lib
         cc examples/queue.c $(pkg-config --cflags --libs simrng) -lm; ./a.out
         bin/simrng period minstd; test -s LICENSE-MIT; test -s share/zsh/site-functions/_simrng
         test -s share/man/man1/simrng.1; test -s share/doc/simrng/NOTICES-command.txt",
        tarball.display()
    ))
    .runs_clean()
    .prints_the_queue()
    .prints("Period  2147483646");
}

#[test]
fn man_pages_completions_and_licences_are_installed() {
    if !has_programs(&["man", "bash"]) {
        return;
    }
    let site = Site::bare();
    site.make(&["install", "PREFIX=@/prefix"]).succeeds();
    let man = |page: &str| {
        site.run(&format!(
            "MANWIDTH=200 man --warnings -M prefix/share/man {page}"
        ))
        .runs_clean()
    };
    let help = site.run("prefix/bin/simrng --help").stdout;
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = commands
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&command| command != "help")
        .collect();
    assert!(commands.contains(&"draw"), "{help}");
    let overview = man("simrng").stdout;
    for command in commands {
        assert!(overview.contains(&format!("simrng-{command}(1)")));
        man(&format!("simrng-{command}")).prints(&format!("simrng {command}"));
    }
    man("simrng-draw").prints("--decimals");

    site.run("bash -c '. prefix/share/bash-completion/completions/simrng; complete -p simrng'")
        .runs_clean();

    let notices = |part| read(site.path(format!("prefix/share/doc/simrng/NOTICES-{part}.txt")));
    for part in ["library", "command"] {
        assert!(notices(part).contains("\nnum-bigint v"));
        assert!(notices(part).contains("Permission is hereby granted"));
        assert_eq!(notices(part).contains("\nclap v"), part == "command");
    }
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        let installed = site.path("prefix/share/doc/simrng").join(licence);
        assert_eq!(read(installed), read(licence));
    }
}

#[test]
fn uninstall_removes_what_was_installed_and_nothing_else() {
    for places in [
        &["PREFIX=@/root/R&D's tools"][..],
        &["PREFIX=@/root/R&D's tools", "LIBDIR=@/root/far/lib"],
        &["PREFIX=/R&D's tools", "LIBDIR=lib/deep", "DESTDIR=@/root"],
    ] {
        let site = Site::bare();
        let listing = || site.run("find root | sort").stdout;
        let make = |goal| site.make(&[&[goal], places].concat()).succeeds();
        site.run(
            "mkdir -p \"root/R&D's tools\"; cd root/R*
             mkdir -p bin share/man/man1; touch share/man/man1/simrng-mine.1",
        )
        .succeeds();
        let before = listing();
        make("install");
        make("install-lib");
        assert!(listing().contains("bin/simrng"));
        make("uninstall");
        assert_eq!(listing(), before);
        make("uninstall").says("nothing is installed");
    }
}

#[test]
fn dist_says_what_it_leaves_out_and_ends_with_this_machines_archive() {
    let site = Site::bare();
    let plan = |tools: &str| {
        site.run(&format!(
            "rm -rf bin; mkdir bin; here=$PWD
             for tool in sh uname tr printenv getconf; do ln -s $(which $tool) bin; done
             for tool in {tools}; do ln -s $(which true) bin/$tool; done
             cd '{}'; PATH=$here/bin CARGO_TARGET_DIR=$here MAKE=echo TARGET= sh packaging/dist.sh",
            repository().display()
        ))
        .succeeds()
    };
    let bare = plan("")
        .says("no archive for x86_64 Windows, since it needs MinGW")
        .says("no archive for i686 Windows")
        .says("pip install ziglang cargo-zigbuild");
    assert!(bare.stdout.ends_with(" archive\n"), "{}", bare.stdout);
    plan("cargo-zigbuild").prints("-unknown-linux-gnu.2.17\n");
}
