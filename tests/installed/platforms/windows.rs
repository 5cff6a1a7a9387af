//! The zips for Windows, with MinGW and under Wine. Run these inside `.ci/with-wine`.
//!
//! CI also puts the tests in `tests/c_api/` through Wine.

use std::collections::BTreeSet;

use super::unpacked;
use crate::site::{MODEL, NOTHING_DRAWN, Site, declared_in};
use crate::support::{Outcome, read};

const MINGW: &str = "x86_64-w64-mingw32";
/// So that a program needs none of MinGW's own DLLs.
const OWN_RUNTIME: &str = "-static-libgcc -static-libstdc++";

fn site() -> Site {
    assert!(
        std::env::var_os("WINEPREFIX").is_some(),
        "run this inside .ci/with-wine"
    );
    let site = unpacked("x86_64-windows");
    site.run("cp c_tests/replace/* c_tests/fortran/* .")
        .succeeds();
    site
}

/// `command` starts with gcc, g++ or gfortran, and makes `program.exe`.
fn build(site: &Site, command: &str, packages: &str) -> Outcome {
    site.run(&format!(
        "rm -f program.exe
         {MINGW}-{command} -xnone {OWN_RUNTIME} $(pkg-config --cflags --libs {packages}) -o program.exe"
    ))
}

/// Runs a line in which `wine` finds our DLL. It must succeed.
#[track_caller]
fn wine(site: &Site, line: &str) -> Outcome {
    let mut outcome = site.run(&format!("export WINEPATH=$PWD/prefix/bin; {line}"));
    outcome.stdout = outcome.stdout.replace("\r\n", "\n");
    outcome.stderr = outcome.stderr.replace("\r\n", "\n");
    outcome.succeeds()
}

#[track_caller]
fn report(site: &Site) -> Outcome {
    wine(site, "SIMRNG_REPORT=1 wine program.exe")
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn the_manuals_commands_work() {
    let site = site();
    site.run("cp -R prefix/bin prefix/include prefix/lib .")
        .succeeds();
    let prelude = format!("gcc() {{ {MINGW}-gcc \"$@\"; }}");
    site.follow("docs/platforms.md", &prelude);
    site.run("wine queue.exe").succeeds().prints("1027.915");
    site.run("rm simrng.dll; SIMRNG_REPORT=1 wine workshop.exe")
        .succeeds()
        .reports_draws();
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn a_pasted_copy_switches_or_the_build_fails() {
    let site = site();
    for compiler in ["gcc -O0", "gcc -O2", "gcc -O2 -flto", "g++ -xc++ -O2 -flto"] {
        for sources in [
            "pasted.c",
            "in_header.c",
            "separate.c generator.c",
            "-DREAL=double -DSIMRNG_LCGRAND_DOUBLE pasted.c",
        ] {
            let command = format!("{compiler} -Wall -Wextra -Werror {sources}");
            // MinGW's linker complains of an inline copy under -flto, but switches it.
            build(&site, &command, "simrng-replace").succeeds();
            report(&site).prints_the_model().reports_draws();
        }
    }
    let half = "gcc $(pkg-config --cflags simrng-replace) pasted.c";
    build(&site, half, "simrng").fails("simrng_static_library_is_linked");
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn fortran_gives_the_reference_numbers() {
    let site = site();
    for flags in ["-O0", "-O2 -flto"] {
        let command = format!("gfortran -static {flags} model.F");
        build(&site, &command, "simrng-f77").runs_clean();
        assert_eq!(report(&site).reports_draws().numbers(), MODEL[..3]);
    }
    build(&site, "gfortran model.F rand.f", "simrng-f77").fails("multiple definition");

    let module = "gfortran -static -std=f2008 -Wall -Werror \
                  prefix/include/simrng/simrng.f90 c_tests/fortran/module.f90";
    build(&site, module, "--static simrng").runs_clean();
    wine(&site, "wine program.exe").prints(&read("c_tests/reference/rngstream_write_c.txt"));
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn the_cxx_class_replays_the_reference_trace() {
    let site = site();
    let trace = "c_tests/reference/rngstream_trace.txt";
    let command = "g++ -Wall -Wextra -Werror c_tests/cxx/trace.cpp";
    build(&site, command, "simrng-cxx").runs_clean();
    wine(&site, &format!("wine program.exe < {trace}"))
        .prints(&format!("{} rows", read(trace).lines().count()));
}

/// From one platform's program to the other's.
const CROSSINGS: [(&str, &str); 2] = [
    ("./linux", "wine program.exe"),
    ("wine program.exe", "./linux"),
];

fn site_with_both_programs(source: &str) -> Site {
    let site = site();
    build(&site, &format!("gcc {source}"), "simrng").runs_clean();
    site.run(&format!(
        "cc -Inative/include/simrng {source} native/lib/libsimrng.a -lpthread -ldl -lm -o linux"
    ))
    .runs_clean();
    site
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn checkpoints_cross_between_linux_and_windows() {
    let site = site_with_both_programs("c_tests/streams/checkpoint.c");
    for setting in ["", "SIMRNG_REPLICATION=7"] {
        let unbroken = wine(&site, &format!("{setting} ./linux first second"));
        let unbroken = unbroken.prints("replication ").stdout;
        for (from, to) in CROSSINGS {
            let line = format!("rm -f c; {setting} {from} first save c; {to} restore c second");
            assert_eq!(wine(&site, &line).stdout, unbroken, "{line}");
        }
    }
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn a_checkpoint_waits_for_a_file_that_is_held() {
    let site = site();
    let command = "gcc -Wall -Wextra -Werror c_tests/windows/held.c";
    build(&site, command, "simrng").runs_clean();
    for setting in ["", "SIMRNG_REPLICATION=rank PMI_RANK=0"] {
        wine(&site, &format!("rm -f c; {setting} wine program.exe"));
    }
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn saved_states_cross_between_linux_and_windows() {
    let site = site_with_both_programs("c_tests/windows/state.c");
    for spec in ["mt19937", "'shuffle(minstd, mrg32k3a, size=4)'"] {
        let unbroken = wine(&site, &format!("./linux {spec} unbroken")).numbers();
        assert_eq!(unbroken.len(), 2);
        for (from, to) in CROSSINGS {
            let line = format!("{from} {spec} save > state; {to} {spec} restore < state");
            assert_eq!(wine(&site, &line).numbers(), unbroken, "{line}");
        }
    }
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn the_command_prints_what_it_does_on_linux() {
    let site = site();
    let printed = |command, line| wine(&site, &format!("{command} {line}")).stdout;
    for line in ["draw mrg32k3a", "period minstd", "spectral randu --json"] {
        assert_eq!(
            printed("wine prefix/bin/simrng.exe", line),
            printed(concat!("'", env!("CARGO_BIN_EXE_simrng"), "'"), line)
        );
    }
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn a_handler_lasts_until_exit_and_a_second_copy_is_noticed() {
    let site = site();
    for package in ["simrng", "simrng-replace"] {
        build(&site, "gcc c_tests/consumers/handler.c", package).runs_clean();
        wine(&site, "wine program.exe")
            .runs_clean()
            .prints("share 1 number");
    }
    build(&site, "gcc -shared c_tests/consumers/plugin.c", "simrng").runs_clean();
    site.run("mv program.exe plugin.dll").succeeds();
    let host = |package| {
        build(&site, "gcc c_tests/consumers/host.c", package).runs_clean();
        wine(&site, "wine program.exe plugin.dll")
    };
    host("simrng").prints("0.400528\n0.613585\n").runs_clean();
    host("simrng-replace").says("two copies of simrng are in use");
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn cmake_builds_with_every_target() {
    let site = site();
    site.run(&format!(
        "cmake -S c_tests/consumers -B build -DCMAKE_PREFIX_PATH=$PWD/prefix -DCMAKE_SYSTEM_NAME=Windows \
             -DCMAKE_C_COMPILER={MINGW}-gcc -DCMAKE_CXX_COMPILER={MINGW}-g++ \
             -DCMAKE_Fortran_COMPILER={MINGW}-gfortran -DCMAKE_EXE_LINKER_FLAGS=-static
         cmake --build build"
    ))
    .succeeds();
    let report = |name: &str| wine(&site, &format!("SIMRNG_REPORT=1 wine build/{name}.exe"));
    for name in ["shared", "static", "f77", "indirect_f77"] {
        report(name).prints_the_queue().reports_draws();
    }
    for way in ["", "indirect_"] {
        report(&format!("{way}idle_shared")).says(NOTHING_DRAWN);
        report(&format!("{way}idle_static")).says(NOTHING_DRAWN);
        report(&format!("{way}replace")).prints_the_model();
        report(&format!("{way}rngstreams_names")).prints("0.127011");
    }
    report("class").prints(&read("c_tests/reference/rngstream_write_cxx.txt"));
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn the_package_suits_a_compiler_that_imitates_visual_cxx() {
    let site = site();
    site.run(
        "cmake -S c_tests/windows -B build -DCMAKE_PREFIX_PATH=$PWD/prefix -DCMAKE_SYSTEM_NAME=Windows \
             -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_TARGET=x86_64-pc-windows-msvc \
             -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY -DCMAKE_RC_COMPILER=true
         cmake --build build",
    )
    .succeeds();
    wine(&site, "wine build/msvc.exe").runs_clean();
}

/// Running these would need a second, 32-bit Wine.
#[test]
#[ignore = "needs the archive"]
fn the_32_bit_libraries_link_and_export_everything() {
    let site = unpacked("i686-windows");
    for (source, package) in [
        ("examples/queue.c", "simrng"),
        ("c_tests/replace/pasted.c", "simrng-replace"),
    ] {
        site.build(&format!("i686-w64-mingw32-gcc {source}"), package)
            .runs_clean();
    }
    let table = site.run("i686-w64-mingw32-objdump -p prefix/bin/simrng.dll");
    let table = table.prints("pei-i386").stdout;
    let names = table.split("[Ordinal/Name Pointer] Table").nth(1).unwrap();
    let names = names
        .lines()
        .skip(1)
        .map_while(|line| line.split_once("] "));
    let names: BTreeSet<_> = names.map(|(_, name)| name.to_owned()).collect();
    assert_eq!(names, declared_in(&read("c_tests/abi.c")));
    // A host finds the DLL alone, without MinGW's.
    assert!(!table.contains("DLL Name: lib"), "{table}");
}

#[test]
#[ignore = "needs the archive, and Wine"]
fn replications_give_the_figures_that_they_do_on_linux() {
    let site = site_with_both_programs("c_tests/experiments/timed.c");
    site.run("mkdir model; mv linux program.exe model; echo 1000 0 > model/model.in")
        .succeeds();
    let printed =
        |command: &str, line: &str| wine(&site, &format!("cd model; {command} {line}")).stdout;
    let (windows, linux) = (
        "wine ../prefix/bin/simrng.exe",
        concat!("'", env!("CARGO_BIN_EXE_simrng"), "'"),
    );
    let expected = printed(linux, "run -n 6 -o linux-results ./linux");
    printed(windows, "run -n 3 -o windows-results program");
    assert_eq!(
        printed(windows, "run -n 6 -o windows-results program"),
        expected
    );
    assert_eq!(printed(windows, "summary linux-results"), expected);
    assert_eq!(printed(linux, "summary windows-results"), expected);
    assert!(!site.path("model/model.out").exists());
}
