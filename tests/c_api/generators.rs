//! Every generator, reached from C and from GSL.

use std::fs::File;

use simrng::generators::{Generator, catalogue};

use crate::support::tools::has_program;
use crate::support::{Link, Program, compiler, read, repository, run};

const HANDLES: &str = "c_tests/generators/handles.c";

/// The Rust API's numbers are checked against published values; C must see the same ones. When the
/// program is cross-compiled, this also shows that the platforms agree.
#[test]
fn c_reaches_every_generator() {
    let line = |entry: &simrng::generators::Entry| {
        let mut generator: Generator = entry.example.parse().unwrap();
        generator.raw();
        let hash = (0..700).fold(0xcbf2_9ce4_8422_2325_u64, |hash, _| {
            (hash ^ generator.uniform().to_bits()).wrapping_mul(0x100_0000_01b3)
        });
        format!("{} {} {hash:x}\n", entry.name, entry.verdict)
    };
    let expected: String = catalogue().iter().map(line).collect();
    assert_eq!(
        Program::new(HANDLES)
            .run("every_generator")
            .runs_clean()
            .stdout,
        expected
    );
}

#[test]
fn handles_and_numbered_streams_do_what_the_header_says() {
    let program = Program::linked(HANDLES, Link::Static);
    for case in ["jumps", "streams", "failures_change_nothing"] {
        program.run(case).runs_clean();
    }
    program.run("numbered_streams").runs_clean();
}

#[test]
fn rngstreams_are_created_directly_and_saved_whole() {
    let program = Program::new(HANDLES);
    for line in [
        "direct_rngstreams",
        "SIMRNG_REPLICATION=4000000000 direct_rngstreams",
        "saved_rngstreams",
    ] {
        program.run(line).runs_clean();
    }
}

#[test]
fn a_stored_rngstream_opens() {
    let fixture = File::open(repository().join("tests/data/rngstream-v1.txt")).unwrap();
    let program = Program::new(HANDLES);
    let printed = run(program.command().arg("open_rngstream").stdin(fixture))
        .runs_clean()
        .stdout;
    assert!(printed.starts_with("The RngStream arrivals:"));
    assert!(read("c_tests/reference/rngstream_write_c.txt").contains(&printed));
}

mod with_native_libraries {
    use super::*;

    #[test]
    fn gsl_agrees_and_draws_from_any_handle() {
        if !has_program("gsl-config") {
            return;
        }
        let program = Program::build(
            compiler(false).args(["c_tests/generators/gsl.c", "-lgsl", "-lgslcblas"]),
            Link::Shared,
        );
        for case in ["oracle", "full_range", "misuse", "any_seed"] {
            program.run(case).runs_clean();
        }
        program
            .run("numbered")
            .succeeds()
            .says("stream -1 is outside");
        let too_large = program.run("rewinding").runs_clean().stdout;
        let names = Vec::from_iter(too_large.lines().filter_map(|spec| spec.split('(').next()));
        assert_eq!(names, ["mt19937", "shuffle"]);
        for flags in [["-std=c89", "-xc"], ["-std=c++98", "-xc++"]] {
            run(compiler(false).args(flags).args([
                "-pedantic",
                "-fsyntax-only",
                "include/simrng_gsl.h",
            ]))
            .succeeds();
        }
    }
}
