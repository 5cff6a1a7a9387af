//! Each replication gets the same input, and the user's files never change.

use std::process::Stdio;

use crate::lab::{Lab, assert_near};

#[test]
fn each_replication_starts_from_the_users_files_and_changes_none() {
    let lab = Lab::new(
        r#"read base < model.in; rm model.in; [ ! -e made ] || exit 1; mkdir made
        echo Written $((base + r)) > model.out; echo Appended $r >> log; echo Absolute $r > "$1"
        echo Outside $(($(cat $2) + r)) > $2; echo Folder $PWD; printf '\0\0\0%s' $r > binary"#,
    );
    lab.run("echo 10 > model.in; echo Written 999 > model.out; echo Stale 5 > other.out; touch log; echo 20 > ../data").succeeds();
    let contents = || {
        lab.run("find . ../data -type f -exec cksum {} + | sort; ls -R; ls ../notes")
            .stdout
    };
    let before = contents();
    let run = |jobs| {
        lab.json(&format!(
            "simrng run -n 5 -j {jobs} --json -- ./model $NOTES/absolute ../data"
        ))
    };
    let json = run(1);
    let figures = json["figures"].as_array().unwrap().iter();
    let means: Vec<_> = figures
        .map(|figure| format!("{} {}", figure["label"].as_str().unwrap(), figure["mean"]))
        .collect();
    assert_eq!(
        means,
        [
            "Outside 23.0",
            "Absolute 3.0",
            "Appended 3.0",
            "Written 13.0"
        ]
    );
    assert_eq!(json, run(3));
    assert_eq!(contents(), before);
    assert!(!lab.has_scratch_folders());
}

#[test]
fn adding_to_an_old_file_gives_one_warning() {
    let lab = Lab::new(
        "echo Value $r >> added; echo Value $r >> empty; echo Value $r >> new
        echo Longer value $r > replaced; echo Value 9 > same",
    );
    lab.run("echo Value 9 | tee added replaced same; touch empty")
        .succeeds();
    let command = "simrng run -n 4 -j 2 ./model";
    (lab.run(command).succeeds())
        .says("warning: the program seems to add to added,")
        .expect(|it| it.stderr.matches("seems to add").count() == 1, "one");
    lab.run(&format!("rm added; {command}")).runs_clean();
}

#[test]
fn standard_input_reaches_every_replication_however_it_is_given() {
    let lab = Lab::new("touch $NOTES/started; read base; echo Sum $((base + r))");
    lab.write("answers", "10\n");
    let command = "simrng run -n 5 --json";
    let late = "rm $NOTES/started; (until [ -e $NOTES/started ]; do sleep 0.01; done; cat answers)";
    for script in [
        format!("{command} ./model < answers"),
        format!("{command} --stdin answers ./model"),
        format!("cat answers | {command} ./model"),
        format!("{late} | {command} -o kept ./model"),
        format!("(sleep 0.2; cat answers) | {command} -o kept ./model"),
    ] {
        assert_near(&lab.json(&script)["figures"][0]["mean"], 13.0);
    }
}

#[test]
fn a_pipe_that_never_ends_does_not_hold_up_a_model_that_reads_nothing() {
    let lab = Lab::new("echo Value $u");
    let mut child = lab
        .shell("simrng run -n 3 ./model > out")
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let _open = child.stdin.take();
    assert!(child.wait().unwrap().success());
    assert!(lab.read("out").contains("3 replications"));
}

#[test]
fn a_large_folder_is_refused_and_input_names_what_is_needed() {
    let lab = Lab::new("echo Sum $(($(cat data/base) + r))");
    lab.run("mkdir data; echo 10 > data/base; truncate -s 50G film")
        .succeeds();
    lab.run("simrng run ./model")
        .exits(2)
        .says("more than 200 MB")
        .says("--input PATH");
    assert_near(
        &lab.json("simrng run -n 3 --input data --json ./model")["figures"][0]["mean"],
        12.0,
    );
}

#[test]
fn a_file_whose_name_holds_a_process_id_is_one_source() {
    let json =
        Lab::new("echo Value $r > run-$((1000 + $$)).txt").json("simrng run -n 3 --json ./model");
    assert_eq!(
        (&json["figures"][0]["source"], &json["figures"][0]["n"]),
        (&"run*.txt".into(), &3.into())
    );
}
