//! The parallel, variance-reduction and Python examples.

use simrng::generators::Generator;

use crate::site::{Site, has_programs};
use crate::support::MPIRUN;

const STRICT: &str = "-O2 -std=c99 -Wall -Wextra -Werror";

fn figures(line: &str) -> Vec<f64> {
    let words = line.split([' ', '%', '\n']);
    words.filter_map(|word| word.parse().ok()).collect()
}

/// The steady-state delay in an M/M/1 queue with arrivals at rate 1.
fn steady_delay(mean_service: f64) -> f64 {
    mean_service.powi(2) / (1.0 - mean_service)
}

#[test]
fn threads_and_ranks_give_one_result_for_any_number_of_workers() {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    let site = Site::new();
    site.build(&format!("cc {STRICT} -fopenmp examples/openmp.c"), "simrng")
        .runs_clean();
    let alone = site.run("OMP_NUM_THREADS=1 ./program").runs_clean().stdout;
    assert!(
        (figures(&alone)[0] - steady_delay(0.5)).abs() < 0.02,
        "{alone}"
    );
    for threads in [2, 7] {
        assert_eq!(
            site.run(&format!("OMP_NUM_THREADS={threads} ./program"))
                .runs_clean()
                .stdout,
            alone
        );
    }
    if !has_programs(&["mpicc", "mpirun"]) {
        return;
    }
    site.build(&format!("mpicc {STRICT} examples/mpi.c"), "simrng")
        .runs_clean();
    for ranks in [1, 3] {
        assert_eq!(
            site.run(&format!("{MPIRUN} -n {ranks} ./program"))
                .succeeds()
                .stdout,
            alone
        );
    }
}

#[test]
fn mpirun_makes_replications_of_a_model_that_knows_nothing_of_mpi() {
    if !has_programs(&["pkg-config", "mpirun"]) {
        return;
    }
    let site = Site::new();
    site.build("cc examples/queue.c", "simrng").runs_clean();
    let ends = |script: &str| {
        let printed = site
            .run(script)
            .succeeds()
            .says("replication 4 is on")
            .stdout;
        let lines = printed.lines().filter(|line| line.contains("ended"));
        lines
            .map(String::from)
            .collect::<std::collections::BTreeSet<_>>()
    };
    let ranked = ends(&format!(
        "SIMRNG_REPLICATION=rank SIMRNG_REPORT=usage {MPIRUN} -n 4 ./program"
    ));
    assert_eq!(ranked.len(), 4);
    assert_eq!(
        ranked,
        ends("for r in 1 2 3 4; do SIMRNG_REPLICATION=$r ./program; done")
    );
    site.run("grep 'replication 3' usage.3").succeeds();
}

#[test]
fn common_and_antithetic_numbers_save_variance() {
    if !has_programs(&["pkg-config"]) {
        return;
    }
    let site = Site::new();
    site.build(&format!("cc {STRICT} examples/compare.c"), "simrng")
        .runs_clean();
    let printed = site.run("./program").runs_clean().stdout;
    let designs: Vec<_> = printed.lines().skip(1).map(figures).collect();
    for design in &designs {
        let truth = steady_delay(0.55) - steady_delay(0.5);
        assert!((design[0] - truth).abs() < 0.01, "{printed}");
    }
    let saved: Vec<_> = designs.iter().map(|design| design[2]).collect();
    assert!(
        saved[0] == 0.0 && saved[1] > 80.0 && saved[2] > saved[1],
        "{printed}"
    );
}

/// When the barber shop closes, with its two streams drawn from Rust.
fn closing_time(specs: [&str; 2]) -> u32 {
    let [mut arrivals, mut haircuts] = specs.map(|spec| spec.parse::<Generator>().unwrap());
    let minutes = |from: &mut Generator, least, choices: u32| {
        least + (from.uniform() * f64::from(choices)).ceil() as u32 - 1
    };
    let (mut arrival, mut free_at) = (0, 0);
    for _ in 0..1000 {
        arrival += minutes(&mut arrivals, 12, 13);
        free_at = arrival.max(free_at) + minutes(&mut haircuts, 12, 9);
    }
    free_at
}

#[test]
fn the_barber_shop_runs_through_ctypes() {
    if !has_programs(&["python3"]) {
        return;
    }
    let site = Site::new();
    let shop = |line: &str| site.run_at_home(&line.replace('@', "python3 examples/barber.py"));
    for (arguments, specs) in [
        ("", ["mrg32k3a(stream=1)", "mrg32k3a(stream=2)"]),
        ("gpssh 'gpsspc(seed=45)'", ["gpssh", "gpsspc(seed=45)"]),
    ] {
        let found = figures(&shop(&format!("@ {arguments}")).runs_clean().stdout);
        assert_eq!(found[0], f64::from(closing_time(specs)));
        assert!((found[1] - 16.0 / 18.0).abs() < 0.02, "{found:?}");
    }
    // Every message goes through the handler, and Python is the one to exit.
    shop("@ 'randu(seed=2)'")
        .succeeds()
        .says("barber: note: ")
        .says("even seed")
        .says_lines(1);
    shop("@ minsdt")
        .exits(1)
        .says("barber: simrng_rn_define")
        .says("did you mean");
    shop("SIMRNG_REPLICATION=x @")
        .exits(1)
        .says("barber: ")
        .says_lines(1);
    shop("SIMRNG_REPLICATION=2 SIMRNG_REPORT=1 @")
        .succeeds()
        .says("barber: note: replication 2")
        .says("simrng report");
}
