//! The Linux archive needs nothing that glibc 2.17 lacks.

use super::unpacked;

const OLDEST: [u32; 2] = [2, 17];

#[test]
#[ignore = "needs the archive"]
fn every_file_asks_only_for_old_symbols() {
    let site = unpacked("x86_64-linux");
    for file in [
        "bin/simrng",
        "lib/libsimrng.so.0",
        "lib/simrng/libsimrng-build.so.0",
    ] {
        let symbols = site.run(&format!("nm -D --undefined-only prefix/{file}"));
        let symbols = symbols.runs_clean().prints("malloc@GLIBC_").stdout;
        for line in symbols.lines().map(str::trim) {
            match line.split_once("@GLIBC_") {
                Some((_, version)) => {
                    let version = version.split('.').map(|part| part.parse::<u32>().unwrap());
                    assert!(version.take(2).le(OLDEST), "{file} needs {line}");
                }
                // Only a weak symbol may be missing.
                None => assert!(line.starts_with("w "), "{file} needs {line}"),
            }
        }
    }
}

#[test]
#[ignore = "needs the archive, and Zig"]
fn the_static_libraries_link_against_that_glibc() {
    let site = unpacked("x86_64-linux");
    let cc = "cargo-zigbuild zig cc -- -target x86_64-linux-gnu.2.17 -Iprefix/include/simrng";
    for library in [
        "prefix/lib/libsimrng.a",
        "-Dlcgrand=simrng_build_lcgrand prefix/lib/simrng/libsimrng-build.a",
    ] {
        site.run_at_home(&format!(
            "{cc} examples/queue.c {library} -lunwind -o program"
        ))
        .succeeds();
        site.report().prints_the_queue().reports_draws();
    }
}

#[test]
#[ignore = "needs the archive"]
fn the_libraries_and_the_release_build_of_the_command_work() {
    let site = unpacked("x86_64-linux");
    for package in ["simrng", "simrng-replace"] {
        site.build("cc examples/queue.c", package).runs_clean();
        site.report().prints_the_queue().reports_draws();
    }
    let simrng = |line| site.run(&format!("prefix/bin/simrng {line}"));
    simrng("draw lcgrand -n 1").runs_clean().prints("0.40052");
    simrng("period minstd").prints("Period  2147483646");
    simrng("test mrg32k3a").succeeds();
    simrng("test randu").exits(1);
    simrng("draw minsdt").exits(2).says("did you mean");
    site.run("test -s prefix/share/man/man1/simrng-draw.1")
        .succeeds();
}
