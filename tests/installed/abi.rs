//! The libraries' exports, against `c_tests/abi.c`.

use std::collections::BTreeSet;

use crate::site::{Site, c_functions, declared_in, has_programs};
use crate::support::read;

#[test]
fn the_libraries_export_the_committed_list_and_the_headers_declare_it() {
    if !has_programs(&["nm", "readelf"]) {
        return;
    }
    let site = Site::new();
    let names = |arguments| -> BTreeSet<String> {
        let listing = site.run(&format!("nm --defined-only {arguments}"));
        let listing = listing.runs_clean().stdout;
        let names = listing.lines().filter_map(|line| line.split(' ').nth(2));
        names.map(String::from).collect()
    };
    let mut committed = declared_in(&read("c_tests/abi.c"));
    let mut declared = c_functions();
    declared.extend(
        declared_in(&read("include/simrng_gsl.h"))
            .into_iter()
            .filter(|name| committed.contains(name)),
    );
    declared.extend(["rand_", "randst_", "irandg_"].map(String::from));
    // Only the code that `simrng build` writes calls these.
    declared.extend(
        committed
            .iter()
            .filter(|it| it.starts_with("simrng_build_"))
            .cloned(),
    );
    assert_eq!(declared, committed);
    assert_eq!(names("-D prefix/lib/libsimrng.so"), committed);
    committed.extend(
        [
            "simrng_static_library_is_linked",
            "simrng_fortran_rand_is_linked",
            "simrng_fortran_rand",
            "simrng_fortran_randst",
            "simrng_fortran_irandg",
        ]
        .map(String::from),
    );
    assert_eq!(names("-g prefix/lib/libsimrng.a"), committed);
    site.run("readelf -d prefix/lib/libsimrng.so")
        .prints("soname: [libsimrng.so.0]");
}
