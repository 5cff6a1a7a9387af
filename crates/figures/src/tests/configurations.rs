//! Reports of two configurations, read together for a comparison.

use std::fmt::Write;

use super::{Findings, Model, RUNS, assert_figures, read};

/// `report` is told whether it is for the second configuration.
fn compare(report: impl Fn(&mut Model, u32)) -> Findings {
    let report = |m: &mut Model| report(m, u32::from(m.run >= RUNS / 2));
    read(&report, None, &[0..RUNS / 2, RUNS / 2..RUNS])
}

#[test]
fn columns_are_paired_by_their_headings() {
    let findings = compare(|m, second| {
        let [a, b, c] = [1, 2, 3].map(|servers| servers + second);
        say!(m, "Servers{a:8}{b:8}{c:8}");
        say!(
            m,
            "Delay  {:8.2}{:8.2}{:8.2}",
            m.near(10 * a),
            m.near(10 * b),
            m.near(10 * c)
        );
    });
    assert_figures(
        &findings,
        "Delay: Servers 1 = 10 in 15\nDelay: Servers 2 = 20\nDelay: Servers 3 = 30",
    );
    assert!(findings.doubts[0].contains("Servers 4\" is not in the first folder"));
}

#[test]
fn the_first_sections_are_not_paired_if_their_headings_differ() {
    let findings = compare(|m, second| {
        for tellers in [4, 5].map(|tellers| tellers + 2 * second) {
            say!(
                m,
                "With {tellers} tellers\nDelay {:.2}",
                m.near(10 * tellers)
            );
        }
    });
    assert_figures(
        &findings,
        "With 4 tellers: Delay = 40 in 15\nWith 5 tellers: Delay = 50 in 15
        With 6 tellers: Delay = 60 in 15\nWith 7 tellers: Delay = 70 in 15",
    );
}

#[test]
fn an_input_in_a_row_is_shown_without_the_figures_and_is_not_in_their_labels() {
    let findings = compare(|m, second| {
        say!(m, "Policy       Cost    Stock");
        say!(
            m,
            "( 20, {}){:8.2}{:9.2}",
            40 + 20 * second,
            m.near(1),
            m.near(2)
        );
    });
    assert_figures(
        &findings,
        "Policy ( 20, …): Cost = 1\nPolicy ( 20, …): Stock = 2",
    );
    let shown = ["( 20, 40) … …", "( 20, 60) … …"].map(|line| Some(line.to_owned()));
    assert_eq!(findings.settings, [shown]);
    assert_eq!(findings.doubts, [""; 0]);
}

#[test]
fn columns_that_only_their_places_pair_are_doubted() {
    for headings in [["Delay", "Queue"], ["n=1", "n=2"]] {
        let findings = compare(|m, second| {
            say!(m, "Station    Cost {:>7}", headings[second as usize]);
            say!(m, "Drill  {:8.2}{:8.2}", m.near(1), m.near(2));
            say!(m, "Lathe  {:8.2}{:8.2}", m.near(3), m.near(4));
        });
        let [a, b] = headings;
        let doubt = format!("\"{a}\" and \"{b}\" stand in the same place");
        let doubts = findings.doubts.concat();
        assert_eq!(doubts.matches(&doubt).count(), 1, "{doubts}");
    }
}
