//! `--part`, by itself and under Open MPI.

use std::process::Stdio;

use serde_json::json;

use crate::lab::Lab;
use crate::support::tools::has_program;
use crate::support::{MPIRUN, repository};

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

#[test]
fn a_crash_in_one_part_does_not_make_mpirun_end_the_other() {
    if !has_program("mpirun") {
        return;
    }
    // The second part is still at work when the first has ended.
    let lab = Lab::new(
        "echo Value $u; case $r in 1) kill -s SEGV $$;; 7) echo $PPID > $NOTES/first;;
         2) until [ -s $NOTES/first ] && ! kill -0 $(cat $NOTES/first) 2> /dev/null; do sleep 0.02; done;; esac",
    );
    (lab.run(&format!(
        "{MPIRUN} -n 2 simrng run -n 8 -j 1 --part auto -o kept ./model"
    )))
    .succeeds()
    .says("replication 1 crashed");
    let json = lab.run("simrng summary kept --json").exits(1).json();
    assert_eq!(
        (&json["replications"], &json["failed"]),
        (&json!(7), &json!([1]))
    );
    lab.run("simrng run -n 8 --part 1/2 -o kept ./model")
        .exits(1);
}

/// Runs a model that calls `MPI_Init` with `launcher`, which must start two processes.
pub fn assert_an_mpi_model_runs_alone(lab: &Lab, launcher: &str) {
    let source = repository().join("c_tests/experiments/mpi.c");
    lab.run(&format!(
        "mpicc '{}' -o $NOTES/mpi
         export OMPI_MCA_btl=self OMPI_MCA_pml=ob1 OMPI_MCA_plm=isolated OMPI_MCA_ess_singleton_isolated=1
         {launcher} simrng run -n 2 --timeout 60 --part auto -o mpi -- sh -c '$NOTES/mpi && draw'
         simrng summary mpi",
        source.display()
    ))
    .succeeds()
    .prints("Ranks 1\n");
}

#[test]
fn a_model_that_calls_mpi_init_is_a_job_of_its_own() {
    if has_program("mpirun") && has_program("mpicc") {
        assert_an_mpi_model_runs_alone(&Lab::new(""), &format!("{MPIRUN} -n 2"));
    }
}

#[test]
fn standard_input_that_mpich_leaves_open_inside_slurm_is_not_waited_for() {
    let lab = Lab::new("read base; echo Value $base$u");
    let slurm = "SLURM_JOB_ID=1 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 PMI_RANK=1 PMI_SIZE=2";
    // Without the last variable it could be srun, which is given a few seconds.
    for mpich in ["MPI_LOCALNRANKS=1", ""] {
        let script =
            format!("{slurm} {mpich} timeout 60 simrng run --part auto -o kept ./model 2> errors");
        let mut child = lab.shell(&script).stdin(Stdio::piped()).spawn().unwrap();
        let _open = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(2));
        assert!(lab.read("errors").contains("only to the first rank"));
    }
}
