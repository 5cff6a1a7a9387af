//! From an old program to a comparison, with the installed command: `build`, `run` and `compare`.

use crate::site::{Site, has_programs};

const PATH: &str = "export PATH=$PWD/prefix/bin:$PATH; unset LD_LIBRARY_PATH";

fn site() -> Site {
    let site = Site::bare();
    site.make(&["install", "PREFIX=@/prefix"]).succeeds();
    site
}

#[test]
fn the_manuals_page_takes_a_simlib_model_to_a_comparison() {
    site().follow(
        "docs/experiments.md",
        &format!("{PATH}; cd examples/simlib"),
    );
}

#[test]
fn so_does_the_page_on_studies() {
    if has_programs(&["pkg-config"]) {
        let prelude =
            "export PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig LD_LIBRARY_PATH=$PWD/prefix/lib";
        let folder = "[ ! -f queue.c ] || mv queue.c examples/simlib; cd examples/simlib";
        site().follow("docs/studies.md", &format!("{PATH}; {prelude}; {folder}"));
    }
}

/// `script` leaves results in `a` for a mean service time of 0.5, and in `b` for 0.4.
fn assert_the_queue_gets_faster(script: &str) {
    let script =
        format!("{PATH}; mkdir model; cd model; ({script}) >&2; simrng compare a b --json");
    let json: serde_json::Value =
        serde_json::from_str(&site().run(&script).succeeds().stdout).unwrap();
    let delay = &json["figures"][0];
    let number = |key| delay[key].as_f64().unwrap();
    // In the long run, the delay in an M/M/1 queue with arrivals at rate 1 is s² / (1 - s).
    let expected = 0.16 / 0.6 - 0.25 / 0.5;
    assert!(
        delay["label"]
            .as_str()
            .unwrap()
            .starts_with("Average delay"),
        "{json}"
    );
    assert!(
        (number("difference") - expected).abs() < 2.0 * number("half_width")
            && number("half_width") < 0.04,
        "{json}"
    );
}

#[test]
fn so_does_the_fortran_queue() {
    if has_programs(&["gfortran"]) {
        assert_the_queue_gets_faster(
            "cp ../examples/queue.f .; simrng build -- gfortran queue.f -o queue; simrng run -o a -- ./queue
             sed -i 's/SERVE = 0.5/SERVE = 0.4/' queue.f
             simrng build -- gfortran queue.f -o queue; simrng run -o b -- ./queue",
        );
    }
}

#[test]
fn so_does_a_model_that_reads_standard_input() {
    assert_the_queue_gets_faster(
        "simrng build -- cc ../c_tests/experiments/asks.c ../c_tests/switch/lcgrand.c -lm -o asks
         echo 0.5 1000 | simrng run -o a -- ./asks
         echo 0.4 1000 > answers; simrng run -o b -- ./asks < answers",
    );
}
