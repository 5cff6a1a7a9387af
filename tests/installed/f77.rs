//! `RAND`, `RANDST` and `IRANDG`, on the Fortran 77 programs in `c_tests/fortran/`.

use crate::site::{MODEL, NOTHING_DRAWN, Site, has_programs, runnable};

fn site() -> Option<Site> {
    let site = has_programs(&["pkg-config", "gfortran"]).then(Site::new)?;
    site.run("cp c_tests/fortran/* .").succeeds();
    Some(site)
}

#[track_caller]
fn draws_from_simrng(site: &Site) {
    assert_eq!(site.report().reports_draws().numbers(), MODEL[..3]);
}

#[test]
fn the_example_prints_the_textbook_figures_only_with_simrng_f77() {
    let Some(site) = site() else { return };
    for flags in ["-O0", "-O2", "-ff2c", "-fno-underscoring"] {
        let command = format!("gfortran -Wall -Werror {flags} examples/queue.f");
        site.build(&command, "simrng-f77").runs_clean();
        site.report().prints_the_queue().reports_draws();
    }
    site.build("gfortran examples/queue.f", "simrng").succeeds();
    let intrinsic = site.report().says(NOTHING_DRAWN);
    assert!(!intrinsic.stdout.contains("1027.915"));
}

#[test]
fn external_rand_needs_only_the_plain_library() {
    let Some(site) = site() else { return };
    for package in ["simrng", "simrng-f77"] {
        site.build("gfortran -DDECLARED model.F", package)
            .runs_clean();
        draws_from_simrng(&site);
    }
}

#[test]
fn the_wrapped_call_wins_however_it_is_linked() {
    let Some(site) = site() else { return };
    for flags in runnable([
        "-O2",
        "-O2 -flto",
        "-static",
        "-static-libgfortran",
        "-fuse-ld=lld",
        "-Wl,--gc-sections",
        "-lgfortran",
    ]) {
        for line in ["model.F $libs", "$libs model.F"] {
            site.run(&format!(
                "libs=$(pkg-config --libs simrng-f77); gfortran {flags} {line} -o program"
            ))
            .runs_clean();
            draws_from_simrng(&site);
        }
    }
}

#[test]
fn an_old_rand_f_is_never_mixed_in() {
    let Some(site) = site() else { return };
    site.run("gfortran -c rand.f; ar crs old.a rand.o; cat model.F rand.f > both.F")
        .succeeds();
    for sources in [
        "model.F rand.f",
        "-DDECLARED model.F rand.f",
        "-O2 -flto model.F rand.f",
        "-O2 both.F",
        "model.F old.a",
    ] {
        site.build(&format!("gfortran {sources}"), "simrng-f77")
            .fails("multiple definition");
    }
    site.build("gfortran -fno-underscoring model.F rand.f", "simrng-f77")
        .fails("__wrap_randst");

    // An archive that comes later is never opened.
    site.run("gfortran model.F $(pkg-config --libs simrng-f77) old.a -o program")
        .succeeds();
    draws_from_simrng(&site);

    // With the plain library the old file wins all three, and the report says so.
    site.build("gfortran -DDECLARED model.F rand.f", "simrng")
        .succeeds();
    assert_eq!(
        site.report().says(NOTHING_DRAWN).numbers(),
        [0.25, 0.0, 0.25]
    );
}

#[test]
fn rand_has_the_overlap_warning_replications_and_errors() {
    let Some(site) = site() else { return };
    site.build("gfortran streams.f", "simrng-f77").runs_clean();
    site.run("echo 1 100000 | ./program").runs_clean();
    site.run("echo 1 100007 | ./program")
        .succeeds()
        .says("streams 1 and 2 share 7 numbers");
    site.run("echo 1 100007 | SIMRNG_REPLICATION=1 ./program")
        .says("replication 1 is on")
        .says_lines(1);

    let first = |r| {
        let script = format!("echo 1 1 | SIMRNG_REPLICATION={r} ./program");
        site.run(&script).succeeds().numbers()[0]
    };
    assert!(first(1) != MODEL[0] && first(1) != first(2) && first(2) == first(2));

    for stream in [0, 101] {
        site.run(&format!("echo {stream} 1 | ./program"))
            .exits(1)
            .says("RAND")
            .says("1 to 100");
    }
}
