//! The results folder: extending it, stopping and going on, and its stored format.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use serde_json::json;

use crate::lab::{Lab, assert_near, wait_until};
use crate::support::{has_tool, repository};

const COUNTED: &str =
    "echo $r >> $NOTES/runs; cat model.in > model.out; echo Value $u >> model.out";

fn counted_lab() -> Lab {
    let lab = Lab::new(COUNTED);
    lab.write("model.in", "Servers 1\n");
    lab
}

#[test]
fn a_larger_count_runs_only_the_rest_whatever_else_has_come_into_the_folder() {
    let lab = counted_lab();
    lab.run("echo old > model.out; simrng run -n 3 -o kept --csv a.csv ./model > report; echo new > model.out; simrng run -n 1 -o other ./model").succeeds();
    let extended = lab.json("rm $NOTES/runs; simrng run -n 5 -j 1 -o kept --json ./model");
    assert_eq!(lab.read("../notes/runs"), "1\n4\n5\n");
    assert_eq!(extended, lab.json("simrng run -n 5 --json ./model"));
    let alone = lab
        .run("SIMRNG_REPLICATION=4 ./model; cat model.out")
        .stdout;
    assert_eq!(
        lab.run("simrng summary kept --show 4").runs_clean().stdout,
        alone
    );
}

#[test]
fn a_changed_program_or_input_is_refused() {
    let lab = Lab::new("cat model.in; [ ! -e extra.in ] || cat extra.in; echo Value $u");
    lab.write("model.in", "1\n");
    let kept = lab.json("simrng run -n 3 -o kept --json ./model; cp -p model model.in ../notes");
    for (script, difference) in [
        (
            "echo 2 > model.in; simrng run -n 3 -o kept ./model",
            "the input model.in has changed",
        ),
        (
            "rm model.in; simrng run -n 5 -o kept ./model",
            "the input model.in is gone",
        ),
        (
            "echo 2 > extra.in; simrng run -n 5 -o kept ./model",
            "the input extra.in is new",
        ),
        (
            "echo >> model; simrng run -n 5 -o kept ./model",
            "the program ./model has changed",
        ),
        (
            "simrng run -n 5 -o kept ./model fast",
            "the command was `./model`",
        ),
        (
            "echo 2 | simrng run -n 5 -o kept --stdin /dev/stdin ./model",
            "standard input has changed",
        ),
    ] {
        lab.run(script).exits(2).says(difference);
        assert_eq!(
            lab.json("cp $NOTES/* .; rm -f extra.in; simrng summary kept --json"),
            kept
        );
    }
}

#[test]
fn after_any_signal_nothing_is_left_running_and_the_same_command_does_the_rest() {
    for (signal, ends_by) in [("INT", 2), ("TERM", 2), ("KILL", 9)] {
        let lab = Lab::new(
            "echo Value $u; [ $r != 4 ] || [ -e $NOTES/child ] || { sleep 600 & echo $! > $NOTES/child; wait; }",
        );
        let command = "exec simrng run -n 6 -j 1 -o kept --json ./model";
        let mut simrng = lab
            .shell(command)
            .stdin(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        wait_until(|| lab.read("../notes/child").ends_with('\n'));
        lab.run(&format!("kill -s {signal} {}", simrng.id()))
            .succeeds();
        assert_eq!(simrng.wait().unwrap().signal(), Some(ends_by));

        let status = format!("/proc/{}/stat", lab.read("../notes/child").trim());
        wait_until(|| {
            !fs::read_to_string(&status).is_ok_and(|status| status.contains("(sleep) S"))
        });
        wait_until(|| !lab.has_scratch_folders());
        let stopped = lab
            .run("simrng summary kept --json")
            .exits(1)
            .says("3 of 6 replications are missing: 4-6")
            .json();
        assert_eq!(stopped["missing"], json!([4, 5, 6]));
        assert_eq!(
            lab.json(command),
            lab.json("simrng run -n 6 --json ./model")
        );
    }
}

const WORDY: &str = "yes Some words | head -n 1000; echo Value $u";

#[test]
fn a_full_disk_keeps_what_was_finished_and_the_same_command_does_the_rest() {
    let lab = Lab::new(WORDY);
    if !has_tool(
        "unshare",
        &mut lab.shell("unshare -rm mount -t tmpfs none ."),
    ) {
        return;
    }
    // The small disk is seen only by this script.
    let script = "mount -t tmpfs -o size=64k none ../notes; set -- simrng run -n 12 -o ../notes/kept --json ./model
        ! \"$@\"; ! simrng summary ../notes/kept >&2; mount -o remount,size=1m ../notes; \"$@\"";
    let outcome = lab
        .run(&format!("unshare -rm sh -ec '{script}'"))
        .succeeds()
        .says("No space left on device");
    let json = outcome
        .says("the same command will do the rest")
        .says("of 12 replications are missing")
        .json();
    assert_eq!(json, lab.json("simrng run -n 12 --json ./model"));

    // A model does not notice that its file was cut short.
    let lab = Lab::new("yes Value 1$u | head -n 100000 > model.out; true");
    let script = "mount -t tmpfs -o size=256k none $TMPDIR; simrng run -n 2 -o kept ./model";
    lab.run(&format!("unshare -rm sh -ec '{script}'"))
        .exits(2)
        .says("is full");
    lab.run("simrng summary kept")
        .exits(2)
        .says("no replications yet");
}

#[test]
fn a_log_that_is_cut_short_or_damaged_loses_only_the_replications_there() {
    let lab = counted_lab();
    let whole = lab.json("simrng run -n 4 -j 1 -o kept --json ./model");
    let log = lab
        .path("kept/simrng-logs")
        .read_dir()
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    let text = fs::read_to_string(&log).unwrap();
    let third = text.find("\"replication\":3").unwrap();
    let (start, rest) = text.split_at(third);
    for (changed, missing) in [
        (text[..text.len() - 3].to_owned(), json!([4])),
        (start.to_owned(), json!([3, 4])),
        (
            format!("{start}{}", rest.replacen("Value 0", "Value 1", 1)),
            json!([3]),
        ),
        (
            format!(
                "{start}{}",
                rest.replacen("\"model.out\",", "\"model.out\",99", 1)
            ),
            json!([3]),
        ),
    ] {
        lab.run("rm kept/simrng-logs/*").succeeds();
        fs::write(&log, changed).unwrap();
        assert_eq!(
            lab.run("simrng summary kept --json").exits(1).json()["missing"],
            missing
        );
        assert_eq!(lab.json("simrng run -n 4 -o kept --json ./model"), whole);
    }
}

/// The fixture has the model too, which prints the replication's number beside model.in.
fn lab_with_fixture(name: &str) -> Lab {
    let lab = Lab::new("");
    let data = repository().join("tests/data");
    let script = format!(
        "cd '{}'; cp results-model/* $OLDPWD; cp -R {name} $OLDPWD/kept",
        data.display()
    );
    lab.run(&script).succeeds();
    lab
}

#[test]
fn a_folder_of_each_version_is_extended_by_its_own_model_only() {
    for name in ["results-v1-whole", "results-v2"] {
        let lab = lab_with_fixture(name);
        assert_near(
            &lab.json("simrng summary kept --json")["figures"][0]["mean"],
            12.0,
        );
        (lab.run("EXTRA=1 simrng run -n 5 -o kept ./model").exits(2)).says("gave 11 for");
        (lab.run("simrng summary kept --csv model.in").exits(2)).says("would be lost");
        let json = lab.json("simrng run -n 5 -o kept --json ./model");
        assert_near(&json["figures"][0]["mean"], 13.0);
        assert_eq!(lab.json("simrng summary kept --json"), json);
    }
}

#[test]
fn version_1_still_opens_and_a_newer_version_is_refused() {
    let lab = Lab::new("");
    lab.run(&format!(
        "cp -R '{}/tests/data/results-v1' kept",
        repository().display()
    ))
    .succeeds();
    let json = lab
        .run("simrng summary kept --json")
        .exits(1)
        .says("SIMRNG_REPLICATION=11 ./model")
        .json();
    assert_eq!(
        (&json["failed"], &json["missing"]),
        (&json!([11]), &json!([12]))
    );
    assert_eq!(
        [&json["figures"][0]["label"], &json["figures"][0]["source"]],
        ["Delay", "model.out"]
    );
    assert_near(&json["figures"][0]["half_width"], 0.39771);

    let recipe = lab.read("kept/experiment.txt");
    lab.write(
        "kept/experiment.txt",
        recipe.replace("results 1", "results 3"),
    );
    lab.run("simrng summary kept")
        .exits(2)
        .says("format version 3, which is newer");
    lab.write("kept/experiment.txt", recipe.replace("./model", "./other"));
    lab.run("simrng summary kept")
        .exits(2)
        .says("experiment.txt: it is damaged");
    lab.run("rm kept/experiment.txt; simrng summary kept")
        .exits(2)
        .says("experiment.txt is missing");
}
