//! A process has one copy of simrng's state, and other libraries keep their own generators.
//! Where that cannot be had, the user is told.

use crate::site::{NOTHING_DRAWN, Site, can_run, has_programs, runnable};
use crate::support::Outcome;

/// The first three numbers of stream 1.
const STREAM_1: [f64; 3] = [0.400528, 0.613585, 0.433597];
/// The first number of RngStreams, and the number that the tests' own generators always give.
const RNGSTREAMS_AND_OWN: [f64; 2] = [0.127011, 0.25];

fn site(tools: &[&str]) -> Option<Site> {
    let site = (has_programs(&["pkg-config"]) && has_programs(tools)).then(Site::new)?;
    site.run("cp c_tests/consumers/* c_tests/fortran/* .")
        .succeeds();
    Some(site)
}

/// Runs a script that has each package's flags in a variable.
#[track_caller]
fn build(site: &Site, script: &str) {
    site.run(&format!(
        "shared=$(pkg-config --cflags --libs simrng)
         static=\"$(pkg-config --cflags simrng) $(pkg-config --variable=link_static simrng)\"
         replace=$(pkg-config --cflags --libs simrng-replace)
         {script}"
    ))
    .runs_clean();
}

impl Outcome {
    #[track_caller]
    fn draws(self, numbers: &[f64]) -> Self {
        self.succeeds()
            .expect(|it| it.numbers() == numbers, &format!("{numbers:?}"))
    }

    #[track_caller]
    fn has_no_warning(self) -> Self {
        self.expect(|it| !it.stderr.contains("warning"), "no warning")
    }
}

#[test]
fn a_static_and_a_shared_package_together_give_one_report() {
    let Some(site) = site(&[]) else { return };
    for (command, packages) in [
        ("c++ both.cpp", "simrng-replace simrng-cxx"),
        ("c++ both.cpp", "simrng-cxx simrng-replace"),
        ("gfortran model.F", "simrng-f77 simrng"),
        ("gfortran model.F", "simrng simrng-f77"),
        ("gfortran -DDECLARED model.F", "simrng simrng-replace"),
    ] {
        if !can_run(command) {
            continue;
        }
        site.build(command, packages).succeeds();
        site.report().reports_draws().has_no_warning();
        site.run("rm -f usage; SIMRNG_REPORT=usage ./program; cat usage >&2")
            .reports_draws();
        site.run("SIMRNG_REPLICATION=2 ./program")
            .says("replication 2 is on")
            .says_lines(1);
    }
    site.build("cc idle.c", "simrng-replace simrng").succeeds();
    let idle = site.report().says(NOTHING_DRAWN).stderr;
    assert_eq!(idle.matches("simrng report").count(), 1);
}

#[test]
fn a_host_and_its_plugins_share_their_streams() {
    let Some(site) = site(&["gfortran"]) else {
        return;
    };
    build(
        &site,
        "cc -shared -fPIC plugin.c $shared -o c_shared.so
         cc -shared -fPIC plugin.c $static -o c_static.so
         gfortran -shared -fPIC plugin.f $shared -o f_shared.so
         gfortran -shared -fPIC plugin.f $static -o f_static.so",
    );
    for flags in runnable([
        "$replace",
        "$shared",
        "$static -fuse-ld=lld -Wl,--gc-sections",
        "$static -fuse-ld=gold -no-pie",
    ]) {
        build(&site, &format!("cc host.c {flags} -ldl -o program"));
        for plugins in ["./c_shared.so ./f_static.so", "./f_shared.so ./c_static.so"] {
            site.run(&format!("SIMRNG_REPORT=1 ./program {plugins}"))
                .draws(&STREAM_1)
                .reports_draws()
                .has_no_warning();
        }
    }
}

#[test]
fn two_copies_that_cannot_share_say_so() {
    let Some(site) = site(&[]) else { return };
    build(
        &site,
        "cc -shared -fPIC plugin.c $shared -o plugin.so
         cc host.c prefix/lib/libsimrng.a -lpthread -ldl -lm -o program",
    );
    site.run("./program ./plugin.so")
        .draws(&[STREAM_1[0]; 2])
        .says("two copies of simrng are in use")
        .says_lines(1);
}

#[test]
fn another_library_keeps_its_own_rand_or_the_user_is_told() {
    let Some(site) = site(&["gfortran"]) else {
        return;
    };
    build(
        &site,
        "gfortran -fPIC -c plugin.f rand.f; ar crs own.a plugin.o rand.o
         gfortran -shared plugin.o rand.o -o own.so
         gfortran -shared plugin.o rand.o -Wl,-Bsymbolic-functions -o bound.so
         gfortran -shared rand.o -o rand.so
         gfortran -shared plugin.o $PWD/rand.so -o borrower.so",
    );
    let program = |libraries: &str| {
        build(
            &site,
            &format!("cc beside_library.c {libraries} -o program"),
        );
        site.run("./program")
    };
    for libraries in [
        "./own.so $shared",
        "./own.so $static",
        "$static ./own.so",
        "$replace ./own.so",
        "own.a $shared",
        "own.a $static",
        "$static own.a",
        "$shared ./bound.so",
        "./borrower.so -Wl,--no-as-needed ./rand.so $shared",
    ] {
        program(libraries).draws(&RNGSTREAMS_AND_OWN).runs_clean();
    }
    for (library, owner) in [("own.so", "own.so"), ("borrower.so", "rand.so")] {
        program(&format!("$shared ./{library}"))
            .says(&format!("{owner} has its own "))
            .says("-Bsymbolic-functions")
            .says_lines(1);
    }
}

#[test]
fn a_plugin_keeps_its_own_generator_or_the_user_is_told() {
    let Some(site) = site(&["gfortran"]) else {
        return;
    };
    build(
        &site,
        "gfortran -shared -fPIC plugin.f rand.f -o own_rand.so
         echo 'float lcgrand(int s) { return 0.25f; }' > own.c
         cc -shared -fPIC plugin.c own.c -o own_lcgrand.so
         cc -shared -fPIC plugin.c -o no_generator.so
         cc host.c $replace -o static_host; cc host.c $shared -ldl -o shared_host",
    );
    site.run("./static_host ./own_rand.so")
        .draws(&[STREAM_1[0], 0.25])
        .runs_clean();
    site.run("./shared_host ./own_rand.so")
        .says("own_rand.so has its own ");
    for host in ["static_host", "shared_host"] {
        site.run(&format!("./{host} ./own_lcgrand.so"))
            .says("own_lcgrand.so has its own lcgrand");
        site.run(&format!("./{host} ./no_generator.so"))
            .draws(&STREAM_1[..2])
            .runs_clean();
    }
}
