//! `simrng_observe`, as the report and the record show it.

use crate::support::{Program, read};

fn program() -> Program {
    Program::new("c_tests/streams/observe.c")
}

#[test]
fn the_report_and_the_record_have_each_series() {
    let program = program();
    program.run("means").runs_clean();
    (program.run("SIMRNG_REPORT=1 SIMRNG_RECORD=record means"))
        .says("The mean of \"Station 1\" is 1500, over 1500 observations or units of time.")
        .says("The mean of \"Station 0\" is 1501, over 1500 ")
        .says("The mean of \"Queue\" is 3, over 2 ");
    assert!(
        read(program.folder.path().join("record")).contains(" series 1.0 0.0 2.0,4.0,0.0 Queue\n")
    );
}

#[test]
fn a_bad_observation_spoils_only_its_own_series_and_says_so() {
    let program = program();
    (program.run("SIMRNG_REPORT=1 faults").succeeds())
        .says("warning: simrng_observe: \"Delay\" was given the value NaN")
        .says("\"Sound\" is 1,")
        .says("\"Delay\" is NaN,")
        .says("\"Queue\" is NaN,");
    (program.run("many_names").succeeds()).says("at most 1000 series, so \"n1000\"");
    (program.run("no_name").exits(1)).says("simrng_observe: name is NULL");
}
