//! `compare --lowest` and `--highest`.

use serde_json::json;

use crate::lab::{Lab, assert_near};

/// Designs 1 and 2 are too close to part. The others are far behind.
const COST: &str =
    "cost() { echo $(($1 > 2 ? 100 * $1 + r : 100 + $1 + r * $1 % 2 * 20 * (r % 4 - 2))); }";

#[test]
fn the_designs_may_be_a_study_or_folders_or_rows() {
    let lab = Lab::new(&format!(
        "{COST}; if [ $1 = all ]; then echo 'Policy    Total cost    Shortage'
         for p in 3 1 2; do printf '%6d %13d %11d\\n' $p $(cost $p) $(((p - 1) * r)); done
         else echo Total cost $(cost $1); echo Total cost of delay $u; echo Staff $1; fi"
    ));
    lab.run("simrng run -n 8 -o study --vary p=3,1,2 ./model {p}; for p in 3 1 2 all; do simrng run -n 8 -o $p ./model $p; done")
        .succeeds();
    for (folders, prefix) in [("study", "p="), ("3 1 2", ""), ("all", "Policy ")] {
        let json = lab.json(&format!(
            "simrng compare {folders} --lowest 'total cost' --json"
        ));
        let [one, two, three] = [1, 2, 3].map(|it| format!("{prefix}{it}"));
        assert_eq!(
            (&json["best"], &json["contenders"]),
            (&json!(one), &json!([one, two]))
        );
        // Student's 0.975 quantile for 7 degrees of freedom is 2.364624, and the variance is 1600/7.
        assert_near(&json["ranking"][1]["gap"], 1.0);
        assert_near(&json["ranking"][1]["margin"], 12.639448);
        lab.run(&format!("simrng compare {folders} --highest 'total cost'"))
            .runs_clean()
            .prints(&format!("{three} is the best design"));
    }
    lab.run("simrng compare study --lowest 'total cost' --csv best.csv --plot best.svg")
        .runs_clean()
        .prints("p=1 leads, but that may be chance")
        .prints("about 880");
    assert!(
        lab.read("best.csv").starts_with("rank,name,mean,") && lab.read("best.svg").contains("p=3")
    );
    // What never varies is ranked too.
    assert_eq!(
        lab.json("simrng compare all --lowest shortage --json")["contenders"],
        json!(["Policy 1"])
    );
    assert_eq!(
        lab.json("simrng compare study --highest staff --json")["best"],
        "p=3"
    );
    for (arguments, cause) in [
        (
            "study --lowest cost",
            "several figures: \"Total cost\", \"Total cost of delay\"",
        ),
        (
            "study --lowest profit",
            "matches no figure. The choices are \"Total cost\"",
        ),
        (
            "all --lowest policy",
            "several figures: \"Total cost\", \"Shortage\"",
        ),
        ("1 --lowest delay", "nothing to rank"),
        ("1", "nothing to compare"),
    ] {
        lab.run(&format!("simrng compare {arguments}"))
            .exits(2)
            .says(cause);
    }
}

#[test]
fn a_design_that_fails_is_never_ranked_in_silence() {
    let lab =
        Lab::new("case $1$r in 12 | 3*) exit 1;; 24) echo Cost nan;; *) echo Cost $1$u;; esac");
    lab.run("simrng run -n 6 -o study --vary p=1..3 ./model {p}")
        .exits(1);
    let outcome = lab
        .run("simrng compare study --lowest cost --json")
        .exits(1);
    let json = (outcome.says("in p=1, these replications failed: 2"))
        .says("\"p=3\" cannot be compared")
        .says("some replications of \"p=2\" have no number")
        .json();
    assert_eq!(
        (&json["replications"], &json["unranked"]),
        (&json!(4), &json!(["p=3"]))
    );
    lab.run("simrng compare study --lowest cost")
        .prints("leaves out");
}
