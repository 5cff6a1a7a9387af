//! The RngStreams C++ class, on the programs in `c_tests/cxx/`.

use crate::site::{Site, can_run, has_programs, runnable};
use crate::support::read;

const STRICT: &str = "-Wall -Wextra -pedantic -Werror";

fn site() -> Option<Site> {
    has_programs(&["pkg-config", "g++"]).then(Site::new)
}

#[test]
fn prints_as_the_original_does_from_cxx98() {
    let Some(site) = site() else { return };
    for (compiler, packages) in [
        ("g++ -Wshadow -Wconversion", "simrng-cxx"),
        ("clang++ -fno-exceptions", "simrng simrng-cxx"),
        // The folder alone is enough.
        ("g++ -Iprefix/include/simrng/cxx", "simrng"),
    ] {
        if !can_run(compiler) {
            continue;
        }
        let command = format!("{compiler} -std=c++98 {STRICT} c_tests/cxx/write.cpp");
        site.build(&command, packages).runs_clean();
        assert_eq!(
            site.report().says("RngStreams created: 2").stdout,
            read("c_tests/reference/rngstream_write_cxx.txt")
        );
    }
}

#[test]
fn replays_the_reference_trace() {
    let Some(site) = site() else { return };
    let trace = "c_tests/reference/rngstream_trace.txt";
    site.build(&format!("g++ {STRICT} c_tests/cxx/trace.cpp"), "simrng-cxx")
        .runs_clean();
    site.run(&format!("./program < {trace}"))
        .succeeds()
        .prints(&format!("{} rows", read(trace).lines().count()));
}

#[test]
fn is_copyable_and_a_standard_generator() {
    let Some(site) = site() else { return };
    for compiler in runnable(["g++ -std=c++20", "clang++ -std=c++11"]) {
        let command = format!("{compiler} {STRICT} c_tests/cxx/class.cpp");
        site.build(&command, "simrng-cxx").runs_clean();
        for case in ["copies", "fills", "bits", "extremes", "standard_library"] {
            site.run(&format!("./program {case}")).runs_clean();
        }
        site.run("SIMRNG_REPLICATION=x ./program handled_error")
            .runs_clean()
            .prints("SIMRNG_REPLICATION");
    }
}

#[test]
fn c_files_built_with_the_same_flags_get_the_c_interface() {
    let Some(site) = site() else { return };
    let command = format!("gcc -std=c89 {STRICT} c_tests/classic/write.c");
    site.build(&command, "simrng-cxx").runs_clean();
    assert_eq!(
        site.report().stdout,
        read("c_tests/reference/rngstream_write_c.txt")
    );
}
