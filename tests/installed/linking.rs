//! Each way of linking with an installed library.

use crate::site::{NOTHING_DRAWN, Site, has_programs};
use crate::support::run;

#[test]
fn pkg_config_links_shared_and_static() {
    if !has_programs(&["pkg-config", "readelf"]) {
        return;
    }
    let site = Site::new();
    for (libs, is_shared) in [
        ("$(pkg-config --libs simrng)", true),
        ("-static $(pkg-config --static --libs simrng)", false),
        ("$(pkg-config --variable=link_static simrng)", false),
    ] {
        let build = |source| {
            site.run(&format!(
                "cc -Wl,--as-needed $(pkg-config --cflags simrng) {source} {libs} -lm -o program"
            ))
            .runs_clean()
        };
        build("examples/queue.c");
        site.report().prints_the_queue().reports_draws();
        let replicated = site.run("SIMRNG_REPLICATION=3 ./program");
        assert!(!replicated.says("replication 3").stdout.contains("1027.915"));
        let needs = site.run("readelf -d program").stdout;
        assert_eq!(needs.contains("libsimrng.so.0"), is_shared);

        build("c_tests/consumers/idle.c");
        site.report().says(NOTHING_DRAWN);
    }
}

#[test]
fn a_message_handler_in_a_static_program_gets_the_warning_at_exit() {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    let site = Site::new();
    for flags in ["-static", "-static-pie"] {
        let command = format!("cc {flags} c_tests/consumers/handler.c");
        site.build(&command, "--static simrng").runs_clean();
        site.run("./program")
            .runs_clean()
            .prints("handled: ")
            .prints("share 1 number");
    }
}

#[test]
fn the_rngstreams_names_are_there_only_on_request() {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    let site = Site::new();
    let source = "c_tests/consumers/rngstreams.c";
    for (flags, packages) in [
        ("", "simrng-rngstreams"),
        ("-static", "--static simrng-rngstreams"),
    ] {
        site.build(&format!("cc {flags} {source} -lrngstreams"), packages)
            .runs_clean();
        site.report().prints("0.127011").says("created: 1");
    }

    // A system copy, which is searched last, is still the one that other builds find.
    site.run(
        "mkdir system; echo '#error system copy' > system/RngStreams.h
         echo 'INPUT(system-copy)' > system/librngstreams.so",
    )
    .succeeds();
    site.build(
        &format!("cc -Iprefix/include -idirafter system {source}"),
        "simrng",
    )
    .fails("system copy");
    site.run("cc c_tests/consumers/idle.c $(pkg-config --libs simrng) -Lsystem -lrngstreams")
        .fails("system-copy");
}

#[test]
fn a_static_program_is_small() {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    let site = Site::new();
    site.build("cc -s examples/queue.c", "simrng-replace")
        .runs_clean();
    let size = |file| site.path(file).metadata().unwrap().len();
    assert!(size("program") < size("prefix/lib/libsimrng.so"));
}

#[test]
fn the_static_library_links_beside_another_rust_one() {
    let site = Site::new();
    run(std::process::Command::new("rustc")
        .args(["--crate-type=staticlib", "-o"])
        .arg(site.path("other.a"))
        .arg(site.path("c_tests/consumers/neighbour.rs")))
    .succeeds();
    for libraries in ["$ours other.a", "other.a $ours"] {
        site.run(&format!(
            "ours=prefix/lib/libsimrng.a
             cc -Iprefix/include/simrng c_tests/consumers/neighbour.c {libraries} -lpthread -ldl -lm
             ./a.out"
        ))
        .succeeds();
    }
}

#[test]
fn a_yes_or_no_is_not_taken_for_the_reports_file() {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    let site = Site::new();
    site.build("cc examples/queue.c", "simrng").runs_clean();
    site.run("SIMRNG_REPORT=True ./program; test ! -e True")
        .succeeds()
        .reports_draws();
    site.run("SIMRNG_REPORT=no ./program; test ! -e no")
        .runs_clean();
}
