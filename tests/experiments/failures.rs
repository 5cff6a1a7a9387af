//! A replication that goes wrong is never dropped in silence.

use serde_json::json;

use crate::lab::{Lab, assert_near};

#[test]
fn a_failure_is_reported_with_its_last_lines_and_the_command_that_repeats_it() {
    let lab = Lab::new(
        r#"read word; echo Value $r
        [ -e $NOTES/mended ] || case $r in 2) echo "$1 $word" >&2; exit 3;; 3) kill -s SEGV $$;; 4) sleep 600;; esac"#,
    );
    lab.write("answers", "overflow\n");
    let command = "simrng run -n 6 -o kept --json --timeout 2 -- ./model 'the queue' < answers";
    let repeat = "SIMRNG_REPLICATION=2 ./model 'the queue' < answers";
    for command in [command, "simrng summary kept --json"] {
        let outcome = lab
            .run(command)
            .exits(1)
            .says("replication 2 exited with status 3")
            .says("    the queue overflow\n")
            .says(repeat);
        let json = outcome
            .says("replication 3 crashed (signal: 11")
            .says("replication 4 passed the timeout of 2s")
            .says("may be biased")
            .json();
        assert_eq!(
            (&json["failed"], &json["figures"][0]["n"]),
            (&json!([2, 3, 4]), &json!(3))
        );
        assert_near(&json["figures"][0]["mean"], 4.0);
    }
    lab.run(repeat).exits(3).says("the queue overflow");
    assert_eq!(
        lab.json(&format!("touch $NOTES/mended; {command}"))["figures"][0]["n"],
        6
    );
}

#[test]
fn a_program_may_report_success_by_another_status() {
    let lab = Lab::new("echo Value $u; exit 1");
    lab.run("simrng run -n 3 ./model")
        .exits(1)
        .says("add --ok-status 1");
    lab.run("simrng run -n 3 --ok-status 1 ./model")
        .runs_clean()
        .prints("3 replications");
}

#[test]
fn a_program_that_did_not_draw_is_an_error_at_once_and_spoils_no_folder() {
    let lab = Lab::new("echo Value $u");
    for program in ["echo Value $$", "draw 0"] {
        lab.run(&format!(
            "simrng run -j 1 -o kept -- sh -c 'echo >> $NOTES/runs; {program}'"
        ))
        .exits(2)
        .says("drew no numbers")
        .says("simrng build")
        .says("A plain `make` brings the old generator back");
    }
    assert_eq!(lab.read("../notes/runs"), "\n\n");
    lab.run("simrng run -n 3 -o kept ./model; simrng summary kept")
        .runs_clean();
}

#[test]
fn a_later_replication_that_does_not_draw_is_an_error_too() {
    let lab = Lab::new("");
    for draw in ["draw", "draw 2> /dev/null"] {
        lab.run(&format!(
            "simrng run -j 1 -- sh -c '[ $SIMRNG_REPLICATION = 3 ] || {draw}'"
        ))
        .exits(2)
        .says("from simrng in replication 3");
    }
}

#[test]
fn output_past_the_limit_is_refused() {
    for flood in [
        "yes",
        "truncate -s 65M big",
        "truncate -s 65M big; sleep 600",
    ] {
        let lab = Lab::new(flood);
        lab.run("simrng run -j 1 ./model")
            .exits(2)
            .says("more than the limit of 64 MB");
        assert!(!lab.has_scratch_folders());
    }
}

#[test]
fn a_precision_that_is_out_of_reach_is_told_once_and_early() {
    let lab = Lab::new("echo Delay $((100 + r % 2)); echo Minimum $((r % 7 == 0))");
    let command = "simrng run --precision 0.05 -n 100";
    (lab.run(&format!("{command} ./model")).exits(1))
        .says("after 10 replications, a precision of 5% for \"Minimum\" seems to need far more")
        .says("100 replications did not reach")
        .expect(|it| it.stderr.matches("far more").count() == 1, "one");
    // This needs several batches, and is within reach.
    lab.run("simrng run --precision 0.002 -n 100 --only Delay ./model")
        .runs_clean();
}

#[test]
fn a_decimal_comma_is_refused_with_the_remedy() {
    let lab = Lab::new("");
    for option in ["--precision 0,05", "--confidence 99,5%"] {
        (lab.run(&format!("simrng run {option} ./model")).exits(2)).says("write a point");
    }
}
