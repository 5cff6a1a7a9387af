//! The three ways for a CMake project to get simrng, on the project in `c_tests/consumers/`.

use crate::site::{NOTHING_DRAWN, Site, has_programs};
use crate::support::{read, repository, target_folder};

fn has_tools() -> bool {
    has_programs(&["cmake", "c++", "readelf"])
}

/// Builds the project, and checks the program for each of simrng's targets.
fn every_target_works(site: &Site, options: &str) {
    site.run_at_home(&format!(
        "cmake -S c_tests/consumers -B 'my build' {options}
         cmake --build 'my build'"
    ))
    .succeeds();
    let report = |line: &str| {
        site.run(&format!(
            "unset LD_LIBRARY_PATH; cd 'my build'; SIMRNG_REPORT=1 ./{line}"
        ))
        .succeeds()
    };
    for name in ["shared", "static", "f77", "indirect_f77"] {
        if name.ends_with("f77") && !has_programs(&["gfortran"]) {
            continue;
        }
        report(name).prints_the_queue().reports_draws();
        let needs = site.run(&format!("readelf -d 'my build/{name}'")).stdout;
        assert_eq!(needs.contains("libsimrng"), name == "shared");
    }
    for way in ["", "indirect_"] {
        report(&format!("{way}idle_shared")).says(NOTHING_DRAWN);
        report(&format!("{way}idle_static")).says(NOTHING_DRAWN);
        report(&format!("{way}replace")).prints_the_model();
        report(&format!("{way}rngstreams_names")).prints("0.127011");
    }
    report("class").prints(&read("c_tests/reference/rngstream_write_cxx.txt"));
    report("host ./libplugin.so")
        .prints("0.400528\n0.613585\n")
        .reports_draws();
}

/// Gives the project this checkout, and the libraries that are built in it already.
fn from_source(way: &str) -> String {
    format!(
        "'-D{way}={}' '-DSIMRNG_CARGO_TARGET_DIR={}'",
        repository().display(),
        target_folder().display()
    )
}

#[test]
fn find_package_works_from_a_moved_prefix() {
    if has_tools() {
        let site = Site::new();
        site.run("mv prefix 'new place'").succeeds();
        every_target_works(&site, "-DCMAKE_PREFIX_PATH=\"$PWD/new place\"");
    }
}

#[test]
fn add_subdirectory_works() {
    if has_tools() {
        every_target_works(&Site::bare(), &from_source("SUBDIRECTORY"));
    }
}

#[test]
fn fetch_content_works_with_ninja_and_installs() {
    if has_tools() && has_programs(&["ninja"]) {
        let site = Site::bare();
        every_target_works(&site, &format!("-G Ninja {}", from_source("FETCH")));
        site.run("cmake --install 'my build' --prefix prefix")
            .succeeds();
        site.build("cc examples/queue.c", "simrng").runs_clean();
        site.report().prints_the_queue();
    }
}
