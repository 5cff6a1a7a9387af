//! The Fortran module, compiled from its installed source.

use crate::site::{Site, c_functions, has_programs};
use crate::support::read;

#[test]
fn it_offers_and_its_test_calls_every_c_function() {
    let (module, test) = (
        read("include/simrng.f90"),
        read("c_tests/fortran/module.f90"),
    );
    let public = module
        .lines()
        .filter_map(|line| line.strip_prefix("  public :: "));
    let public: Vec<_> = public.flat_map(|names| names.split(", ")).collect();
    // The module frees text itself.
    for function in c_functions()
        .iter()
        .filter(|&name| name != "simrng_free_text")
    {
        assert!(
            public.contains(&function.as_str()),
            "the module lacks {function}"
        );
        assert!(
            test.contains(&format!("{function}(")),
            "module.f90 never calls {function}"
        );
    }
}

#[test]
fn it_is_right_under_the_flags_that_break_plain_calls() {
    if !has_programs(&["pkg-config", "gfortran"]) {
        return;
    }
    let site = Site::new();
    let printed = read("c_tests/reference/rngstream_write_c.txt");
    for flags in [
        "-O2",
        "-fcheck=all -fdefault-real-8",
        "-fdefault-integer-8",
        "-ff2c -fno-underscoring",
    ] {
        let command = format!(
            "gfortran -std=f2008 -Wall -Werror {flags} \
             $(pkg-config --variable=fortran_module simrng) c_tests/fortran/module.f90"
        );
        site.build(&command, "simrng").runs_clean();
        let outcome = site
            .run("./program")
            .succeeds()
            .says("simrng report")
            .says("\"Delay\" is 3.375, over 4 ")
            .says("simrng_rn_reset");
        assert_eq!(
            outcome.stdout,
            format!("before\n{printed}after\n"),
            "{flags}"
        );
        site.run("rm saved.txt; grep lcgrand report.txt").succeeds();
    }
}
