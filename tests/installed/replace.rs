//! `simrng-replace`, on the programs in `c_tests/replace/`.

use crate::site::{MODEL, NOTHING_DRAWN, Site, can_run, has_programs, runnable};

const COMPILERS: [&str; 4] = ["gcc", "g++ -xc++", "clang", "clang++ -xc++"];
const DOUBLE: &str = "-DREAL=double -DSIMRNG_LCGRAND_DOUBLE";

fn site() -> Option<Site> {
    let site = has_programs(&["pkg-config", "gcc"]).then(Site::new)?;
    site.run("cp c_tests/replace/* .").succeeds();
    Some(site)
}

/// `sources` may start with flags.
fn strictly(compiler: &str, sources: &str) -> String {
    format!("{compiler} -Wall -Wextra -Werror {sources} -xnone")
}

#[track_caller]
fn switches(site: &Site, compiler: &str, sources: &str) {
    if !can_run(compiler) {
        return;
    }
    site.build(&strictly(compiler, sources), "simrng-replace")
        .runs_clean();
    site.report().prints_the_model().reports_draws();
}

fn every_shape_switches(compiler: &str) {
    let Some(site) = site() else { return };
    let lto = if compiler.starts_with("clang") {
        "-O2 -flto -fuse-ld=lld"
    } else {
        "-O2 -flto"
    };
    for level in ["-O0", "-O2", lto] {
        for sources in [
            "pasted.c",
            "included.c",
            "in_header.c",
            "separate.c generator.c",
            &format!("{DOUBLE} pasted.c"),
        ] {
            switches(&site, &format!("{compiler} {level}"), sources);
        }
    }
    for sources in [
        "-O2 separate.c",
        "-O2 beside_header.c",
        &format!("-O2 {DOUBLE} separate.c"),
        &format!("-O2 {DOUBLE} beside_header.c"),
    ] {
        switches(&site, compiler, sources);
    }
}

#[test]
fn every_shape_switches_with_gcc() {
    every_shape_switches(COMPILERS[0]);
}

#[test]
fn every_shape_switches_with_gxx() {
    every_shape_switches(COMPILERS[1]);
}

#[test]
fn every_shape_switches_with_clang() {
    every_shape_switches(COMPILERS[2]);
}

#[test]
fn every_shape_switches_with_clangxx() {
    every_shape_switches(COMPILERS[3]);
}

#[test]
fn the_oldest_dialects_switch() {
    let Some(site) = site() else { return };
    for compiler in [
        "gcc",
        "clang -Wno-deprecated-non-prototype -Wno-unknown-warning-option",
    ] {
        switches(&site, compiler, "-O2 -std=c89 -pedantic old_style.c");
    }
    for compiler in ["g++ -xc++", "clang++ -xc++"] {
        switches(&site, compiler, "-O2 -std=c++98 -pedantic pasted.c");
    }
}

#[test]
fn any_way_of_linking_switches() {
    let Some(site) = site() else { return };
    for flags in [
        "-static",
        "-no-pie",
        "-fuse-ld=lld",
        "-fvisibility=hidden -ffunction-sections -Wl,--gc-sections",
        "$(pkg-config --libs simrng-replace)",
    ] {
        switches(&site, &format!("gcc -O2 {flags}"), "pasted.c");
    }
    for script in [
        "gcc $libs $cflags -O2 pasted.c -o program",
        "gcc $cflags -O2 -c generator.c; ar crs own.a generator.o
         gcc $cflags separate.c own.a $libs -o program",
        "gcc $cflags -O2 -fPIC -shared generator.c $libs -o libown.so
         gcc separate.c ./libown.so -o program",
    ] {
        site.run(&format!(
            "cflags=$(pkg-config --cflags simrng-replace); libs=$(pkg-config --libs simrng-replace)
             rm program; {script}"
        ))
        .runs_clean();
        site.report().prints_the_model().reports_draws();
    }
    let replicated = site.run("SIMRNG_REPLICATION=2 ./program").succeeds();
    assert_ne!(
        replicated.says("replication 2 is on").numbers()[0],
        MODEL[0]
    );
}

#[test]
fn without_it_the_private_copy_stays_and_the_report_says_so() {
    let Some(site) = site() else { return };
    for source in ["pasted.c", "included.c", "in_header.c", "old_style.c"] {
        site.build(&format!("gcc -O2 -Wl,--as-needed {source}"), "simrng")
            .succeeds();
        let private = site.report().says(NOTHING_DRAWN).numbers();
        assert!(private.iter().zip(MODEL).all(|(&own, real)| own != real));
    }
    site.run("SIMRNG_REPLICATION=2 ./program")
        .says("SIMRNG_REPLICATION had no effect");
}

#[test]
fn what_cannot_switch_does_not_compile() {
    let Some(site) = site() else { return };
    for compiler in runnable(COMPILERS) {
        for (sources, hint) in [
            ("-DREAL=double pasted.c", "Add -DSIMRNG_LCGRAND_DOUBLE"),
            ("-DREAL=double separate.c", "Add -DSIMRNG_LCGRAND_DOUBLE"),
            (
                "-DSIMRNG_LCGRAND_DOUBLE included.c",
                "Drop -DSIMRNG_LCGRAND_DOUBLE",
            ),
            ("-DSTORAGE=static included.c", "static"),
            ("'-DSTORAGE=static inline' included.c", "static"),
        ] {
            site.build(
                &format!("{compiler} -w -c {sources} -xnone"),
                "simrng-replace",
            )
            .fails(hint);
        }
    }
    for compiler in runnable(["g++", "clang++"]) {
        site.build(&format!("{compiler} overloaded.cpp"), "simrng-replace")
            .fails("ambiguous");
    }
}

#[test]
fn half_of_the_flags_do_not_link() {
    let Some(site) = site() else { return };
    for compiler in runnable(["gcc", "gcc -flto -Wl,--gc-sections", "clang -fuse-ld=lld"]) {
        site.run(&format!(
            "{compiler} -O2 $(pkg-config --cflags simrng-replace) pasted.c $(pkg-config --libs simrng)"
        ))
        .fails("simrng_static_library_is_linked");
    }
    site.run("gcc -O2 pasted.c $(pkg-config --libs simrng-replace)")
        .fails("multiple definition");
}

#[test]
fn cxx_without_extern_c_does_not_link_to_the_plain_library() {
    let Some(site) = site() else { return };
    if can_run("g++") {
        site.build("g++ separate.c", "simrng").fails("lcgrand(int)");
    }
}

#[test]
fn our_header_alone_gives_the_double_entry_point() {
    let Some(site) = site() else { return };
    site.build(
        &format!("gcc {DOUBLE} -include lcgrand.h separate.c"),
        "simrng",
    )
    .runs_clean();
    site.report().prints_the_model();
}

#[test]
fn a_program_keeps_its_feature_macros_and_an_unrelated_mrand() {
    let Some(site) = site() else { return };
    let command = strictly("gcc -std=c99 -Dmrand=own_mrand", "other_names.c");
    site.build(&command, "simrng-replace").runs_clean();
    site.report().prints("0.400528 4\n");
}

#[test]
fn the_simlib_example_prints_the_same_before_and_after() {
    let Some(site) = site() else { return };
    let command = strictly(
        "gcc -O2",
        "examples/simlib/workshop.c examples/simlib/simlib.c",
    );
    site.build(&command, "simrng").runs_clean();
    let before = site.report().says(NOTHING_DRAWN).prints("Parts finished");
    site.build(&command, "simrng-replace").runs_clean();
    assert_eq!(site.report().reports_draws().stdout, before.stdout);
}
