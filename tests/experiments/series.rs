//! `simrng_observe`, `--series` and `--warm-up`.

use serde_json::Value;

use crate::lab::{Lab, assert_near};
use crate::support::{Link, Program};

fn mean<'a>(json: &'a Value, label: &str) -> &'a Value {
    let mut figures = json["figures"].as_array().unwrap().iter();
    &figures.find(|it| it["label"] == label).unwrap()["mean"]
}

#[test]
fn observed_series_are_figures_whose_warm_up_can_be_chosen_later() {
    let (lab, program) = (
        Lab::new(""),
        Program::linked("c_tests/experiments/observed.c", Link::Static),
    );
    lab.run(&format!("cp '{}' queue", program.path().display()))
        .succeeds();
    let json = lab.json("simrng run -o kept --json -- ./queue 0.9 3001");
    assert_near(mean(&json, "customer"), 1501.0);
    assert_near(mean(&json, "level"), 2.75);

    // The batches of 3,001 observations are 5 wide, and those of the level are 100.
    let outcome = lab.run("simrng summary kept --warm-up 98 --json --plot welch.svg");
    let json = outcome
        .says("a batch of \"customer\", so it was rounded up")
        .says("at most 100")
        .json();
    assert_near(mean(&json, "customer"), 1551.0);
    assert_near(mean(&json, "level"), 1.7);
    assert!(
        lab.read("welch.svg")
            .contains("The warm-up of 98 is shaded")
    );
    lab.run("simrng summary kept --only delay")
        .succeeds()
        .says("\"delay\" drifts from its start")
        .says_lines(1);
    lab.run("simrng summary kept --only delay --warm-up 1000")
        .runs_clean()
        .prints("A warm-up of 1000");
    lab.run("simrng summary kept --warm-up 600")
        .says("leaves nothing of \"level\" in 30 of 30");
    lab.run("simrng summary kept --only cost")
        .exits(2)
        .says("The series are \"delay\"");
    lab.run("simrng summary kept --warm-up -1")
        .exits(2)
        .says("not below 0");

    lab.run("simrng run -n 10 -o loads --vary load=0.5,0.3 --plot loads.svg -- ./queue {load} 500")
        .succeeds();
    assert_eq!(
        lab.json("simrng compare loads --lowest delay --warm-up 50 --json")["best"],
        "load=0.3"
    );
    // A change that only a series shows is still seen.
    let run = "simrng run -o varied -- sh -c './queue $LOAD 50'";
    lab.run(&format!("LOAD=0.5 {run}; LOAD=0.6 {run}"))
        .exits(2)
        .says("for \"delay\" before");
}

#[test]
fn every_match_in_a_trace_is_an_observation() {
    let lab = Lab::new("seq $((600 + r)) | sed 's/.*/Customer waited &,5/'; echo Served $r");
    let series = "--series 'wait=waited (\\S+)'";
    let json = lab.json(&format!(
        "simrng run -n 3 -o kept {series} --warm-up 7 --json ./model"
    ));
    assert_near(mean(&json, "wait"), 305.5);
    assert_near(mean(&json, "Served"), 2.0);
    assert!(
        json["notes"][0]
            .as_str()
            .unwrap()
            .contains("other figures still include it")
    );
    lab.run("simrng summary kept --warm-up 7")
        .says("--warm-up changes nothing");
    lab.run("simrng summary kept --series 'x=left (.*)'")
        .exits(2)
        .says("--series x finds no number");
}
