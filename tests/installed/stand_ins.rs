//! The stand-ins for the generators of the C and Fortran runtimes, linked by hand with `--wrap`.

use crate::site::{Site, has_programs};
use crate::support::{read, repository};

/// Builds `source` twice: as `./plain`, and as `./wrapped` with a stand-in for each of `symbols`.
fn site(compiler: &str, source: &str, symbols: &str) -> Site {
    let site = Site::new();
    let name = source.split('.').next().unwrap();
    let stand_in = repository().join(format!("crates/switch/src/family/{name}.c"));
    site.run(&format!(
        "cc -O2 -Wall -Wextra -Werror -c '{}' $(printf -- '-DWRAP_%s ' {symbols})
         build='{compiler} -O2 -Wall -Werror c_tests/runtime/{source}'
         $build -o plain
         $build {name}.o $(printf -- '-Wl,--wrap=%s ' {symbols}) prefix/lib/simrng/libsimrng-build.a -lm -o wrapped",
        stand_in.display()
    ))
    .runs_clean();
    site
}

/// Outside a replication nothing changes. In one, every number is new, and the run repeats.
fn check_laws(site: &Site, arguments: &str) {
    let numbers = |start: &str| {
        site.run(&format!("{start} {arguments}"))
            .succeeds()
            .numbers()
    };
    assert_eq!(numbers("./wrapped"), numbers("./plain"));
    let replication = |r| numbers(&format!("SIMRNG_REPLICATION={r} ./wrapped"));
    assert_eq!(replication(1), replication(1));
    assert!((replication(1).iter().zip(replication(2))).all(|(a, b)| *a != b));
}

#[test]
fn the_c_librarys_generators_follow_a_replication() {
    let symbols = "rand srand random srandom drand48 lrand48 mrand48 srand48 seed48";
    let site = site("cc", "c_library.c", symbols);
    check_laws(&site, "seeded");
    let run = |case: &str| site.run(&format!("SIMRNG_REPLICATION=3 {case}")).succeeds();
    let seeded = run("./wrapped seeded").numbers();
    assert_eq!(
        seeded[5..10],
        seeded[10..],
        "srand and srandom share a state"
    );

    let first = run("SIMRNG_RECORD=clock ./wrapped from_the_clock; sleep 1").stdout;
    assert_eq!(run("./wrapped from_the_clock").stdout, first);
    assert!(!read(site.path("clock")).contains(" seeds "));
    (site.run("./wrapped in_a_loop").succeeds()).says("gives rand the same seed again and again");

    // Parent and child tell the record that they go on from one place.
    run("SIMRNG_RECORD=forked ./wrapped forked");
    let repeated = site.run("grep ' from ' forked | cut -d ' ' -f 5 | sort | uniq -d");
    assert_eq!(repeated.stdout.lines().count(), 1);
}

#[test]
fn gfortrans_generators_follow_a_replication() {
    if !has_programs(&["gfortran"]) {
        return;
    }
    let functions = "random_seed_i4 random_r8 arandom_r4 random_init rand irand srand";
    let symbols = Vec::from_iter(functions.split(' ').map(|it| format!("_gfortran_{it}")));
    let site = site("gfortran", "gfortran.f90", &symbols.join(" "));
    check_laws(&site, "");
    site.run("SIMRNG_REPORT=1 ./wrapped")
        .says("RANDOM_NUMBER       -      9 ");

    let unseeded = |setting: &str| {
        let line = format!("SIMRNG_REPLICATION=1 {setting} ./wrapped unseeded");
        site.run(&line).succeeds().numbers()[0]
    };
    assert_eq!(unseeded(""), unseeded(""));
    assert_ne!(unseeded("PMI_RANK=1"), unseeded("PMI_RANK=2"));
}
