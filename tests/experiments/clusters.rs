//! `--part`, by itself and under Open MPI.

use serde_json::json;

use crate::lab::Lab;
use crate::support::MPIRUN;
use crate::support::tools::has_program;

/// A model that reads `answers` on standard input, and what one machine makes of it.
pub fn lab_and_figures() -> (Lab, serde_json::Value) {
    let lab = Lab::new("read base; echo Value $base$u > model.out");
    lab.write("answers", "7\n");
    let figures = lab.json("simrng run -n 20 --json ./model < answers");
    (lab, figures)
}

#[test]
fn parts_that_overlap_or_never_ran_are_counted_once_or_named() {
    let (lab, figures) = lab_and_figures();
    let parts = |parts| {
        format!(
            "for part in {parts}; do simrng run -n 20 --part $part -o kept ./model < answers & done; wait"
        )
    };
    lab.run(&parts("1/4 1/4 1/2 2/4 2/4"))
        .runs_clean()
        .prints("Part 1/2 has finished 10 replications");
    let partial = lab.run("simrng summary kept --json").exits(1).json();
    assert_eq!(
        (&partial["missing"], &partial["figures"][0]["n"]),
        (&json!([4, 8, 12, 16, 20]), &json!(15))
    );
    lab.run(&parts("4/4 4/4")).runs_clean();
    assert_eq!(lab.json("simrng summary kept --json"), figures);
}

#[test]
fn of_two_different_experiments_that_start_together_one_is_refused() {
    // Neither ends a replication until both have found the folder empty.
    let lab = Lab::new(
        "touch $NOTES/$1; until [ -e $NOTES/1 ] && [ -e $NOTES/2 ]; do sleep 0.01; done; echo Value $u",
    );
    let script =
        "for part in 1 2; do simrng run -n 4 --part $part/2 -o kept ./model $part & done; wait";
    lab.run(script)
        .says("holds the results of another experiment")
        .says_lines(1);
    assert_eq!(
        lab.run("simrng summary kept --json").exits(1).json()["replications"],
        2
    );
}

#[test]
fn open_mpi_gives_the_figures_of_one_machine() {
    if !has_program("mpirun") {
        return;
    }
    let (lab, figures) = lab_and_figures();
    let command = format!("{MPIRUN} -n 3 simrng run -n 20 --part auto -o kept");
    lab.run(&format!("! {command} ./model < answers"))
        .succeeds()
        .says("only to the first rank")
        .says("--stdin FILE");
    lab.run(&format!("{command} --stdin answers ./model"))
        .succeeds()
        .prints("Part 3/3 has finished 6");
    assert_eq!(lab.json("simrng summary kept --json"), figures);
}
