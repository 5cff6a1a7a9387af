//! `simrng compare`.

use crate::lab::{CHECK_VALUES, Lab, assert_near};

const PAIRED_VALUES: &str = "1.41 1.70 1.02 2.31 1.75 1.71 2.40 2.88 1.61 2.49";

#[test]
fn differences_are_paired_as_scipy_pairs_them() {
    let lab = Lab::new("read tellers values < model.in; set -- $values; shift $((r - 1))
        echo Tellers $tellers; echo Delay $1; echo Noise $u; echo Lost $(((tellers - 4) * (100 + r)))");
    for (name, input) in [
        ("a", format!("4 {CHECK_VALUES}")),
        ("b", format!("5 {PAIRED_VALUES}")),
    ] {
        lab.write("model.in", input + "\n");
        lab.run(&format!("simrng run -n 10 -o {name} -- ./model"))
            .runs_clean();
    }
    let json = lab.json("simrng compare a b a --json");
    let figures = json["figures"].as_array().unwrap();
    let labels: Vec<_> = figures.iter().map(|figure| &figure["label"]).collect();
    assert_eq!(labels, ["Delay", "Noise", "Lost", "Delay", "Noise", "Lost"]);
    // From scipy.stats.ttest_rel, at 0.95 and at 1 - 0.05 / 6.
    assert_near(&figures[0]["difference"], -0.103);
    assert_near(&figures[0]["half_width"], 0.084914);
    assert_near(&figures[0]["joint_half_width"], 0.126281);
    assert_near(&figures[0]["variance_saved"], 0.977744);
    assert_near(&figures[1]["half_width"], 0.0);
    assert_near(&figures[2]["difference"], 105.5);

    let text = lab
        .run("simrng compare a b a --csv out.csv")
        .succeeds()
        .says("a and a have exactly the same figures")
        .says_lines(1)
        .prints("  a  Tellers 4\n  b  Tellers 5\n")
        .prints("Bonferroni")
        .stdout;
    let row = |label| text.lines().find(|line| line.starts_with(label)).unwrap();
    assert!(
        row("Delay").contains(" only alone ")
            && row("Noise").contains(" no ")
            && row("Lost").contains(" yes ")
    );
    assert!(
        lab.read("out.csv")
            .contains("\nLost,stdout,b,10,0.0,105.5,105.5,")
    );
}

#[test]
fn rows_are_paired_by_their_names_and_replications_by_their_numbers() {
    let lab = Lab::new(
        "[ $r != $1 ]  || exit 3; file=$2; shift 2
        for level; do echo Level $level cost $((level + r * r)); done > $file",
    );
    lab.run("simrng run -n 6 -o a -- ./model 0 a.out 10 20 30; simrng run -n 5 -o b -- ./model 2 b.out 20 30 40 || true").succeeds();
    let compared = lab
        .run("simrng compare a b --json")
        .exits(1)
        .says("in b, these replications failed: 2");
    let json = compared
        .says("not compared: \"Level 10 cost\", \"Level 40 cost\"")
        .json();
    assert_eq!(json["figures"].as_array().unwrap().len(), 2);
    for (figure, label) in [(0, "Level 20 cost"), (1, "Level 30 cost")] {
        let figure = &json["figures"][figure];
        assert_eq!(
            (&figure["label"], &figure["n"], &figure["difference"]),
            (&label.into(), &4.into(), &0.0.into())
        );
    }
}

#[test]
fn folders_with_nothing_in_common_are_refused() {
    let lab = Lab::new("echo $1 $u");
    lab.run("simrng run -n 3 -o a ./model Delay; simrng run -n 3 -o b ./model Wait; simrng run -n 1 -o c ./model Wait").succeeds();
    lab.run("simrng compare a b")
        .exits(2)
        .says("no figure in common");
    lab.run("simrng compare a b --figure 'x=(?:Delay|Wait) (.*)'")
        .succeeds()
        .prints("0 ± 0");
    lab.run("simrng compare b c")
        .exits(2)
        .says("at least 2 replications");
    lab.run("simrng compare a .")
        .exits(2)
        .says("not a results folder");
}
