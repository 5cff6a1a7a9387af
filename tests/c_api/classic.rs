//! The classic calls give the originals' bits.

use std::fs::File;

use crate::support::{Link, Program, compiler, read, repository, run, runner};

const LINKS: [Link; 2] = [Link::Shared, Link::Static];

/// Feeds a reference file to `program`, which must have checked every row.
fn check_rows(program: &Program, argument: &str, file: &str) {
    let path = repository().join(format!("c_tests/reference/{file}.txt"));
    let rows = read(&path)
        .lines()
        .filter(|line| !line.starts_with('#'))
        .count();
    let outcome = run(program
        .command()
        .arg(argument)
        .stdin(File::open(path).unwrap()));
    assert_eq!(outcome.succeeds().stdout, format!("{rows} rows\n"));
}

/// A million numbers a row are slow under an emulator, and both libraries hold the same code.
fn reference_programs() -> impl Iterator<Item = Program> {
    let links = LINKS
        .into_iter()
        .take(if runner().is_empty() { 2 } else { 1 });
    links.map(|link| Program::linked("c_tests/classic/reference.c", link))
}

#[test]
fn all_101_lcgrand_streams_match_the_reference() {
    for program in reference_programs() {
        check_rows(&program, "lcgrand_streams", "lcgrand_streams");
    }
}

#[test]
fn chosen_seeds_and_mrand_match_the_reference() {
    for program in reference_programs() {
        for file in ["lcgrand_seeds", "mrand_streams", "mrand_seeds"] {
            check_rows(&program, file, file);
        }
        program.run("mrand_default_seeds").runs_clean();
    }
}

#[test]
fn rngstreams_replays_the_reference_trace() {
    for link in LINKS {
        let program = Program::linked("c_tests/classic/trace.c", link);
        check_rows(&program, "single", "rngstream_trace");
        check_rows(&program, "fill", "rngstream_trace");
    }
}

#[test]
fn rngstreams_prints_as_the_original_does_from_c89_and_cxx98() {
    let expected = read("c_tests/reference/rngstream_write_c.txt");
    for (flags, link) in [
        (["-std=c89", "-xc"], Link::Static),
        (["-std=c++98", "-xc++"], Link::Shared),
    ] {
        let mut compiler = compiler(false);
        compiler
            .args(flags)
            .args(["-pedantic", "c_tests/classic/write.c", "-xnone"]);
        assert_eq!(
            Program::build(&mut compiler, link)
                .run("")
                .runs_clean()
                .stdout,
            expected
        );
    }
}

#[test]
fn rngstreams_suits_every_kind_of_caller() {
    for link in LINKS {
        let program = Program::linked("c_tests/classic/rngstream.c", link);
        for case in [
            "own_struct",
            "malloc_and_free",
            "package_seed",
            "wide_integers",
            "extreme_jumps",
            "concurrent_creation",
        ] {
            program.run(case).runs_clean();
        }
    }
}

#[test]
fn fills_equal_single_calls_on_every_backend() {
    let program = Program::new("c_tests/classic/fills.c");
    let fastest = program.run("").runs_clean().stdout;
    let mut supported = Vec::new();
    for backend in ["avx512", "avx2", "neon", "portable"] {
        let outcome = program.run(&format!("SIMRNG_BACKEND={backend}")).succeeds();
        if outcome.stdout == format!("backend {backend}\n") {
            supported.push(outcome.runs_clean().stdout);
        } else {
            outcome
                .prints(&fastest)
                .says(&format!("SIMRNG_BACKEND={backend} needs instructions"))
                .says_lines(1);
        }
    }
    assert_eq!(supported[0], fastest);
    assert_eq!(supported.last().unwrap(), "backend portable\n");
    program
        .run("SIMRNG_BACKEND=mmx")
        .succeeds()
        .prints(&fastest)
        .says("SIMRNG_BACKEND=mmx is not one of");
    program.run("SIMRNG_REPLICATION=2").succeeds().says_lines(1);
}

#[test]
fn the_example_prints_the_textbook_figures() {
    let output = Program::new("examples/queue.c").run("").runs_clean().stdout;
    let figures: Vec<_> = output
        .lines()
        .filter_map(|line| line.split(' ').next_back())
        .collect();
    assert_eq!(figures, ["0.430", "0.418", "0.460", "1027.915"]);
}

#[test]
fn the_headers_keep_the_committed_types_and_layouts() {
    let mut compiler = compiler(false);
    run(compiler.args(["-std=c11", "-fsyntax-only", "c_tests/abi.c"])).runs_clean();
}
