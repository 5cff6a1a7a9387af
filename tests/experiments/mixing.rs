//! Replications of two experiments never end up in one report.

use crate::lab::Lab;

const ANOTHER: &str = "holds the results of another experiment";

fn lab() -> Lab {
    Lab::new(
        r#"echo $r >> $NOTES/runs; echo Servers ${SERVERS-1}; echo Delay ${SCALE-1}$u; eval "$MORE""#,
    )
}

#[test]
fn a_change_that_no_digest_sees_is_refused_and_adds_nothing() {
    let lab = lab();
    let kept = lab.json("simrng run -n 3 -o kept --json ./model");
    for (change, options, sign) in [
        ("SCALE=2", "-n 6", "for \"Delay\" before"),
        (
            "SERVERS=2",
            "-n 6",
            "gave 1 for \"Servers\" before, but gives 2 now",
        ),
        ("MORE='exit 3'", "-n 6", "now it exited with status 3"),
        ("SCALE=2", "--precision 0.001", "--no-recheck"),
        ("SCALE=2", "-n 6 --part 2/2", "--no-recheck"),
        // Nothing would be added, but the old results would pass for new ones.
        ("SCALE=2", "-n 3", "--no-recheck"),
    ] {
        let script = format!("{change} simrng run {options} -o kept ./model");
        lab.run(&script).exits(2).says(ANOTHER).says(sign);
    }
    assert_eq!(lab.json("simrng summary kept --json"), kept);
}

#[test]
fn a_rebuilt_shared_library_is_refused() {
    let lab = Lab::new("echo Delay $($NOTES/scale)$u");
    let library = |scale| {
        format!("echo 'int scale = {scale};' | cc -x c -shared -fPIC -o $NOTES/libscale.so -")
    };
    lab.write("../notes/main.c", "#include <stdio.h>\nextern int scale;\nint main(void) { return printf(\"%d\", scale) < 0; }");
    lab.run(&format!(
        "{}; cc $NOTES/main.c $NOTES/libscale.so -o $NOTES/scale; simrng run -n 3 -o kept ./model",
        library(1)
    ))
    .runs_clean();
    lab.run(&format!("{}; simrng run -n 6 -o kept ./model", library(5)))
        .exits(2)
        .says(ANOTHER);
}

#[test]
fn the_recheck_costs_one_run_or_two_if_the_model_prints_its_speed() {
    for (more, options, runs) in [
        ("", "-n 3", ""),
        ("", "-n 4", "1 4"),
        ("", "-n 4 --no-recheck", "4"),
        (
            "echo Today is 2026-01-0$(wc -l < $NOTES/runs)",
            "-n 4",
            "1 4",
        ),
        ("echo Events a second $$", "-n 4", "1 1 4"),
    ] {
        let lab = lab();
        let script = format!(
            "export MORE='{more}'; simrng run -n 3 -j 1 -o kept --csv a.csv ./model
             simrng run {options} -o kept --csv a.csv ./model"
        );
        lab.run(&script).runs_clean();
        let all = lab.read("../notes/runs");
        assert_eq!(
            Vec::from_iter(all.lines().skip(3)).join(" "),
            runs,
            "{more}"
        );
    }
}

#[test]
fn a_log_of_another_experiment_is_refused_by_its_name() {
    let lab = Lab::new("cat model.in; echo Delay ${SCALE-1}$u");
    lab.run("echo 1 > model.in; simrng run -n 3 -o a ./model; simrng run -n 4 -o command ./model fast
        SCALE=2 simrng run -n 4 -o variable ./model; echo 2 > model.in; simrng run -n 4 -o input ./model; echo 1 > model.in").succeeds();
    let old = crate::support::repository().join("tests/data/results-v1-whole");
    for other in ["command", "variable", "input", old.to_str().unwrap()] {
        for name in ["0.log", "9.log"] {
            lab.run(&format!(
                "rm -f a/*/?.log; cat '{other}'/simrng-logs/* > a/simrng-logs/{name}"
            ))
            .succeeds();
            for command in ["summary a", "compare input a", "run -n 5 -o a ./model"] {
                (lab.run(&format!("simrng {command}")).exits(2)).says(&format!(
                    "a/simrng-logs/{name} belongs to another experiment"
                ));
            }
        }
    }
}

#[test]
fn logs_of_the_same_experiment_may_be_gathered_from_several_folders() {
    let lab = lab();
    let whole = lab.json("simrng run -n 4 -o whole --json ./model");
    let gathered = lab.run(
        "simrng run -n 4 --part 1/2 -o a ./model > notes; simrng run -n 4 --part 2/2 -o b ./model > /dev/null
         cp b/simrng-logs/* a/simrng-logs; simrng summary a --json",
    );
    let json = gathered
        .succeeds()
        .says("copied from another results folder")
        .json();
    assert_eq!(json["figures"], whole["figures"]);
    lab.run("cp a/simrng-logs/* whole/simrng-logs; simrng summary whole")
        .runs_clean();
}

#[test]
fn the_failures_of_a_program_that_was_then_mended_are_forgotten() {
    let lab = Lab::new("echo Delay $u; exit $1");
    lab.run("! simrng run -n 3 -o kept ./model 1; simrng run -n 2 -o kept ./model 0")
        .succeeds();
    lab.run("simrng summary kept").runs_clean();
}
