//! `simrng build` for Windows and macOS. Run these inside `.ci/with-wine`.

use super::unpacked;
use crate::site::{MODEL, Site};
use crate::support::Outcome;

/// The copies in `c_tests/replace` give wrong numbers, so that a test fails if one is still in use.
const ANYWAY: &str = "--accept-doubts";

/// Runs `line` through this machine's command, which links the library for the other platform.
#[track_caller]
fn cross_build(site: &Site, flag: &str, line: &str) -> Outcome {
    let command = env!("CARGO_BIN_EXE_simrng");
    site.run_at_home(&format!(
        "export XDG_CACHE_HOME=$PWD/cache PATH=$PWD/tools:$PATH; rm -f program program.exe
         '{command}' build {flag} --prefix prefix -- sh -ec '{line}'"
    ))
}

fn site(platform: &str) -> Site {
    let site = unpacked(platform);
    let copy = "mkdir tools; cp c_tests/replace/* c_tests/fortran/* .";
    site.run(copy).succeeds();
    site
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn mingw_switches_a_copy_with_link_time_optimisation_too() {
    let site = site("x86_64-windows");
    let mingw = "x86_64-w64-mingw32";
    for (line, count) in [
        ("gcc -O2 pasted.c", 6),
        ("gcc -O2 -flto -s -DREAL=double pasted.c", 6),
        ("g++ -O2 -flto in_header.c", 6),
        ("gcc separate.c", 6),
        ("gfortran -O2 model.F rand.f", 3),
    ] {
        cross_build(&site, ANYWAY, &format!("{mingw}-{line} -static -o program"))
            .succeeds()
            .prints("program.exe: switched to simrng");
        site.run("wine program.exe").expect(
            |it| it.numbers() == MODEL[..count],
            "the originals' numbers",
        );
    }
    // A copy is tried on this machine, with a `long` as short as it is on Windows.
    let setup = "cat prototypes.h c_tests/switch/draws.c > main.c; cp c_tests/switch/lcgrand.c .
        sed 's/^  zrng.stream. = z;/  z = zrng[stream] = zrng[stream] * 630360016L % MODLUS;/' lcgrand.c > long.c";
    site.run(setup).succeeds();
    cross_build(&site, "", &format!("{mingw}-gcc main.c lcgrand.c")).succeeds();
    cross_build(&site, "", &format!("{mingw}-gcc main.c long.c"))
        .exits(1)
        .prints("seems to have been edited");
    site.run(&format!("{mingw}-gcc -c generator.c")).succeeds();
    cross_build(&site, "", &format!("{mingw}-gcc separate.c generator.o"))
        .exits(1)
        .prints("generator.o holds its own lcgrand");
}

/// Debian has no compiler that runs on Windows, so a stand-in delivers a program that is built here.
#[test]
#[ignore = "needs the archive, and Wine"]
fn the_windows_command_wraps_a_compiler_and_judges_its_program() {
    let site = site("x86_64-windows");
    let setup =
        "x86_64-w64-mingw32-gcc -Wall -Wextra -Werror c_tests/windows/compiler.c -o tools/gcc.exe
        x86_64-w64-mingw32-gcc pasted.c -o ready";
    site.run(setup).runs_clean();
    site.run("WINEPATH=$PWD/tools wine prefix/bin/simrng.exe build -- cmd /c gcc '-DA=b c' main.o")
        .exits(1)
        .prints("[-DA=b c][main.o]")
        .prints("a.exe: not switched")
        .prints("It holds a generator of its own");
}

#[test]
#[ignore = "needs the archive, and Zig"]
fn programs_and_libraries_link_for_macos() {
    let site = site("aarch64-macos");
    let compiler = "#!/bin/sh\nexec cargo-zigbuild zig cc -- -target aarch64-macos \"$@\"\n";
    std::fs::write(site.path("tools/cc"), compiler).unwrap();
    site.run("chmod +x tools/cc").succeeds();
    for (line, mark) in [
        ("cc -O2 pasted.c", "simrng report"),
        ("cc -dynamiclib generator.c", "@rpath/libsimrng-build.dylib"),
    ] {
        cross_build(&site, ANYWAY, &format!("{line} -o program"))
            .succeeds()
            .prints("program: switched to simrng");
        site.run(&format!("grep -qa '{mark}' program")).succeeds();
    }
}
