//! A generator that replications do not move makes the intervals too narrow, so it is named.

use crate::lab::Lab;
use crate::support::{Link, Program};

#[test]
fn a_generator_that_stays_the_same_is_named_in_every_report_and_its_remedy_ends_that() {
    let program = Program::linked("c_tests/streams/record.c", Link::Static);
    let lab = Lab::new(&format!(
        "echo Value $u; '{}' $1 > /dev/null",
        program.path().display()
    ));
    for case in [
        "unused_handle",
        "seeded_handle",
        "own_handle",
        "seeded_stream",
    ] {
        (lab.run(&format!("simrng run -n 3 -o {case} ./model {case}"))).runs_clean();
    }
    for (case, sign) in [
        ("fixed_handle", "simrng_new_for_replication"),
        ("fixed_stream", "numbered stream 2"),
        ("fixed_seed_without_stderr", "mrandst"),
        ("seen", "simrng_seed()"),
    ] {
        for command in [
            format!("run -n 3 -o {case} --json ./model {case}"),
            format!("summary {case} --json"),
            format!("compare own_handle {case} --json"),
        ] {
            let json = lab
                .run(&format!("simrng {command}"))
                .succeeds()
                .says(sign)
                .json();
            assert!(json["warnings"].to_string().contains(sign), "{json}");
        }
    }
}

#[test]
fn a_precision_is_not_reached_by_an_event_that_has_not_happened() {
    let lab = Lab::new("echo Ran out $((r == $1))");
    for (options, subject) in [("--figure 'out=out (.)'", "\"out\""), ("", "the report")] {
        let outcome = lab.run(&format!(
            "simrng run --precision 0.1 -n 25 --json {options} ./model 0"
        ));
        let outcome = outcome
            .exits(1)
            .says(&format!("{subject} never varied in 25 replications"));
        assert_eq!(
            outcome.says("so the run goes on").json()["replications"],
            25
        );
    }
    (lab.run("simrng run --precision 0.1 -n 25 ./model 15")
        .exits(1))
    .prints("Ran out 0.04 (0.00 to 0.20)");
}
