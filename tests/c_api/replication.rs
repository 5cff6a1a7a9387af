//! Replications of a program that knows nothing of them.

use std::collections::BTreeSet;

use crate::support::{Program, read};

const EVERY_FAMILY: &str = "lcgrand 1 lcgrand 2 mrand 1 mrand 2 rngstream rngstream";

fn script() -> Program {
    Program::new("c_tests/streams/script.c")
}

fn numbers(program: &Program, r: u64, work: &str) -> Vec<f64> {
    let outcome = program
        .run(&format!("SIMRNG_REPLICATION={r} {work}"))
        .succeeds();
    let outcome = outcome
        .says(&format!("simrng: replication {r} is on"))
        .says_lines(1);
    outcome
        .stdout
        .lines()
        .map(|line| line.parse().unwrap())
        .collect()
}

/// The first uniform of a substream from the default package seed, by plain matrix powers.
pub fn uniform_at(stream: u64, substream: u64) -> f64 {
    type Matrix = [[u128; 3]; 3];
    let component = |m: u128, last_row: [u128; 3]| {
        let product = |a: Matrix, b: Matrix| -> Matrix {
            a.map(|row| [0, 1, 2].map(|j| (0..3).map(|k| row[k] * b[k][j]).sum::<u128>() % m))
        };
        let step = [[0, 1, 0], [0, 0, 1], last_row];
        let (mut square, mut power) = (step, step);
        let substreams = u128::from(stream) << 51 | u128::from(substream);
        for bit in 0..192 {
            if bit >= 76 && substreams >> (bit - 76) & 1 == 1 {
                power = product(power, square);
            }
            square = product(square, square);
        }
        power[2].iter().sum::<u128>() * 12345 % m
    };
    let (m1, m2) = (4_294_967_087, 4_294_944_443);
    let x = component(m1, [m1 - 810_728, 1_403_580, 0]);
    let y = component(m2, [m2 - 1_370_589, 0, 527_612]);
    ((x + m1 - y - 1) % m1 + 1) as f64 * (1.0 / (m1 + 1) as f64)
}

#[test]
fn every_family_starts_where_the_documented_layout_says() {
    let program = script();
    for r in [1, 2, 1_000_000_000, 4_000_000_000] {
        let block = r << 32;
        let lcgrand = |seed| {
            let u = uniform_at(block + (3 << 30), seed);
            f64::from((u * 16_777_216.0) as u32 | 1) / 16_777_216.0
        };
        let mrand = |stream| uniform_at(block + (5 << 29) + stream, 0);
        let expected = [
            lcgrand(1_973_272_912),
            lcgrand(281_629_770),
            mrand(1),
            mrand(2),
            uniform_at(block, 0),
            uniform_at(block + 1, 0),
            lcgrand(77),
        ];
        assert_eq!(
            numbers(&program, r, &format!("{EVERY_FAMILY} seed 1 77 lcgrand 1")),
            expected
        );
    }
}

#[test]
fn long_streams_no_longer_overlap() {
    let program = script();
    let work = "draw 1 100000 lcgrand 1 lcgrand 2";
    let classic = program.run(work).says("overlap").stdout;
    assert_eq!(classic.lines().next(), classic.lines().nth(1));
    let replicated = numbers(&program, 1, work);
    assert_ne!(replicated[0], replicated[1]);
}

#[test]
fn lcgrand_seeds_keep_their_meaning() {
    let program = script();
    let plain = numbers(&program, 5, "lcgrand 1 lcgrand 1 lcgrand 1");
    let resumed = numbers(
        &program,
        5,
        "lcgrand 1 save 1 lcgrand 1 lcgrand 1 replay 9 lcgrand 9",
    );
    assert_eq!(resumed, [plain[0], plain[1], plain[2], plain[1]]);
    let common = numbers(
        &program,
        5,
        "seed 1 42 seed 2 42 seed 3 43 lcgrand 1 lcgrand 2 lcgrand 3",
    );
    assert!(common[0] == common[1] && common[1] != common[2]);
    Program::new("c_tests/streams/usage.c")
        .run("SIMRNG_REPLICATION=5 tokens")
        .succeeds()
        .says_lines(1);
}

#[test]
fn the_package_seed_moves_once() {
    let program = script();
    let [first, second] = [1, 2].map(|r| numbers(&program, r, "package rngstream rngstream"));
    assert_ne!(first, second);
    assert_ne!(first, numbers(&program, 1, "rngstream rngstream"));
    assert_eq!(
        first,
        numbers(
            &program,
            1,
            "package getpackage rngstream getpackage rngstream"
        )
    );
}

#[test]
fn a_package_seed_that_was_saved_resumes_in_another_process() {
    let program = script();
    for (r, start) in [(1, ""), (7, "package")] {
        let unbroken = numbers(&program, r, &format!("{start} rngstream rngstream"));
        numbers(&program, r, &format!("{start} rngstream writepackage"));
        assert_eq!(numbers(&program, r, "readpackage rngstream"), unbroken[1..]);
        assert_eq!(
            numbers(&program, r, &format!("{start} frompackage frompackage")),
            unbroken
        );
    }
}

#[test]
fn a_token_never_takes_over_a_seed_that_the_program_gave() {
    Program::new("c_tests/streams/usage.c")
        .run("SIMRNG_QUIET=1 fixed_seeds")
        .runs_clean();
}

#[test]
fn seed_0_is_an_ordinary_seed_in_a_replication() {
    let drawn = numbers(&script(), 1, "seed 1 0 lcgrand 1 lcgrand 1");
    assert_ne!(drawn[0], drawn[1]);
}

#[test]
fn a_rank_that_may_repeat_within_a_slurm_job_is_pointed_out() {
    let program = script();
    let job = |step| {
        program.run(&format!(
            "SIMRNG_REPLICATION=rank SLURM_JOB_ID=7 SLURM_PROCID=0 {step} lcgrand 1"
        ))
    };
    job("SLURM_STEP_ID=0").succeeds().says_lines(1);
    for repeated in ["SLURM_STEP_ID=1", ""] {
        job(repeated)
            .succeeds()
            .says("warning: SIMRNG_REPLICATION=rank may repeat")
            .says("SIMRNG_REPLICATION=N");
    }
}

#[test]
fn literal_seeds_are_kept_with_one_warning() {
    let program = script();
    let work = "mrandst 1 mrandst 2 mrand 1 setseed";
    let ordinary = program.run(work).runs_clean().stdout;
    let replicated = program
        .run(&format!("SIMRNG_REPLICATION=3 {work}"))
        .succeeds()
        .says_lines(2);
    assert_eq!(
        replicated.says("mrandst takes its seed literally").stdout,
        ordinary
    );
    program
        .run("SIMRNG_REPLICATION=3 setseed")
        .says("RngStream_SetSeed takes its seed literally");
    // A state read back from the replication makes nothing identical, so there is no warning.
    numbers(&program, 3, "mrand 1 mrandgt 1 getstate");
}

#[test]
fn a_bad_value_is_an_error_before_any_number() {
    let program = script();
    for work in ["lcgrand 1", "mrand 1", "rngstream"] {
        let outcome = program
            .run(&format!("SIMRNG_REPLICATION=two {work}"))
            .exits(1)
            .says_lines(1);
        assert_eq!(
            outcome.says("SIMRNG_REPLICATION=\"two\" is neither").stdout,
            ""
        );
    }
    program
        .run("SIMRNG_REPLICATION=rank lcgrand 1")
        .exits(1)
        .says("OMPI_COMM_WORLD_RANK");
}

#[test]
fn the_c_function_does_what_the_variable_does() {
    let program = script();
    let by_variable = [
        "SIMRNG_REPLICATION=3",
        "SIMRNG_REPLICATION=2",
        "SIMRNG_REPLICATION=1",
        "",
    ]
    .map(|setting| {
        program
            .run(&format!("{setting} lcgrand 1 mrand 1"))
            .succeeds()
            .stdout
    });
    let program = Program::new("c_tests/streams/usage.c");
    for setting in ["", "SIMRNG_REPLICATION=9", "SIMRNG_REPLICATION=bad"] {
        assert_eq!(
            program
                .run(&format!("{setting} set_replication"))
                .succeeds()
                .stdout,
            by_variable.concat()
        );
    }
}

#[test]
fn replacing_the_variables_replication_gives_one_warning() {
    let program = Program::new("c_tests/streams/usage.c");
    for (line, count) in [
        ("SIMRNG_REPLICATION=9 set_replication", 1),
        ("SIMRNG_REPLICATION=3 set_replication", 1),
        ("SIMRNG_REPLICATION=rank PMI_RANK=8 set_replication", 1),
        ("SIMRNG_REPLICATION=9 same_replication", 0),
        ("set_replication", 0),
    ] {
        let stderr = program.run(line).succeeds().stderr;
        let warnings = stderr.matches("simrng: warning: simrng_set_replication replaces");
        assert_eq!(warnings.count(), count, "{line}: {stderr}");
    }
}

#[test]
fn ranks_take_a_replication_and_a_report_file_each() {
    let program = script();
    let mut seen = BTreeSet::new();
    for (variables, r) in [
        ("PMI_RANK=0", 1),
        ("SLURM_PROCID=6", 7),
        ("SLURM_PROCID=1 SLURM_ARRAY_TASK_ID=2", 100_003),
        ("OMPI_COMM_WORLD_RANK=1 PBS_ARRAY_INDEX=3", 100_004),
        ("SLURM_PROCID=0 PALS_RANKID=4 SGE_TASK_ID=undefined", 5),
    ] {
        let outcome = program.run(&format!(
            "SIMRNG_REPLICATION=rank SIMRNG_REPORT=report {variables} {EVERY_FAMILY}"
        ));
        assert_eq!(
            outcome.stdout,
            program
                .run(&format!("SIMRNG_REPLICATION={r} {EVERY_FAMILY}"))
                .stdout
        );
        assert!(seen.insert(outcome.succeeds().stdout));
        assert!(
            read(program.folder.path().join(format!("report.{r}")))
                .contains(&format!("replication {r}\n"))
        );
    }
}
