//! Numbers that do not vary: in a single report, or under a label that the user names.

use std::fmt::Write;

use super::{Model, assert_figures, print, run_that_prints};
use crate::{Findings, Result, Wanted, find};

fn report(m: &mut Model) {
    say!(
        m,
        "Run on 2026-12-23\nMean delay {:.2} minutes\nRan out 0",
        m.near(3)
    );
    say!(
        m,
        "Server 1: busy {:.2}\n\nStation    Wait   Use",
        m.near(4)
    );
    for station in [10, 20] {
        say!(
            m,
            "{station:7}{:8.2}{:6.2}",
            m.near(station),
            m.near(station + 1)
        );
    }
    for shop in 1..=2 {
        say!(m, "Shop {shop}\n  Lost {:.2}", m.near(30 + shop));
    }
}

fn read(count: usize, labels: &[&str]) -> Result<Findings> {
    let labels = Vec::from_iter(labels.iter().map(|&it| it.to_owned()));
    let wanted = Wanted {
        patterns: &[],
        labels: &labels,
    };
    let fetch = |run| Ok(run_that_prints(print(&report, run)));
    find(std::slice::from_ref(&(0..count)), &fetch, wanted)
}

#[test]
fn a_single_report_gives_every_number_that_is_not_a_name() {
    let findings = read(1, &[]).unwrap();
    assert_figures(
        &findings,
        "Mean delay = 3 in 1\nRan out = 0 in 1\nServer 1: busy = 4 in 1
        Station 10: Wait = 10 in 1\nStation 10: Use = 11 in 1
        Station 20: Wait = 20 in 1\nStation 20: Use = 21 in 1
        Shop 1: Lost = 31 in 1\nShop 2: Lost = 32 in 1",
    );
    assert_eq!(findings.doubts, [""; 0]);
}

#[test]
fn a_constant_is_a_figure_if_its_label_is_asked_for() {
    assert_figures(
        &read(30, &["ran out", "delay"]).unwrap(),
        "Mean delay = 3\nRan out = 0",
    );
    let error = read(30, &["ran in"]).err().unwrap().to_string();
    assert!(error.contains("no figure with \"ran in\""), "{error}");
}
