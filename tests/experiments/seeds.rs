//! `{seed}` and `{replication}`, for programs that draw nothing from simrng.

use std::collections::HashSet;

use crate::lab::{Lab, assert_near};
use crate::support::repository;

#[test]
fn seeds_differ_between_replications_and_not_between_designs() {
    let lab = Lab::new("");
    lab.write(
        "own",
        "echo $1 $2 $3 >> $NOTES/seen; echo Given $2; echo Value $(($2 % 1000)).5 > $4",
    );
    let json =
        lab.json("simrng run -n 20 --vary a=1,2 --json -- sh own {replication} {seed} {{seed}}{a} run{replication}.out");
    assert!(json["notes"][0].as_str().unwrap().contains("own generator"));
    let figures = json["designs"][0]["figures"].as_array().unwrap();
    assert!(
        figures.len() == 1
            && figures[0]["n"] == 20
            && figures[0]["source"] == "run{replication}.out",
        "{json}"
    );
    let seen = lab.read("../notes/seen");
    let pairs = HashSet::<_>::from_iter(seen.lines().map(|it| it.split_once(" {seed}").unwrap().0));
    let seeds = pairs
        .iter()
        .map(|it| it.split_once(' ').unwrap().1.parse::<i32>().unwrap());
    let seeds = HashSet::<_>::from_iter(seeds.filter(|it| (1..i32::MAX).contains(it)));
    assert_eq!(
        (seen.lines().count(), pairs.len(), seeds.len()),
        (40, 20, 20)
    );
}

#[test]
fn a_program_that_ignores_its_seed_is_an_error() {
    let lab = Lab::new("");
    lab.write("deaf", "echo Run $1; echo Delay 4.5");
    for options in [
        "",
        "--only delay",
        "--precision 0.1",
        "--figure 'd=Delay (.*)'",
    ] {
        let outcome = lab.run(&format!(
            "simrng run -n 10 {options} -- sh deaf {{replication}}"
        ));
        outcome.exits(2).says("ignored its seed");
    }
    lab.run("simrng run -- sh deaf 1")
        .exits(2)
        .says("write {seed} there");
    // A rare event is no sign of it.
    lab.write("rare", "echo Delay $(($1 % 97)); echo Fire 0");
    lab.run("simrng run -n 4 --only fire -- sh rare {seed}")
        .runs_clean()
        .prints("own generator");
}

#[test]
fn a_failure_is_repeated_with_its_values() {
    let lab = Lab::new("echo Value $u; [ $1 != 2 ]");
    lab.write("model.in", "{x}");
    lab.run("simrng run -n 3 --vary x=7 --template model.in -- ./model {replication}")
        .exits(1)
        .says("in x=7: replication 2 exited")
        .says("SIMRNG_REPLICATION=2 ./model 2    # with x=7 in model.in");
}

/// The release made this folder, with `{seed}` as plain text.
#[test]
fn a_folder_of_version_1_keeps_its_command_as_it_was() {
    let lab = Lab::new("");
    let data = repository().join("tests/data/results-v1-braces");
    lab.run(&format!("cp -R '{}'/* .", data.display()))
        .succeeds();
    let json = lab.json("simrng run -n 5 -o kept --json -- ./model {seed}");
    assert_near(&json["figures"][0]["mean"], 9.0);
    assert!(json["notes"].as_array().unwrap().is_empty());
}
