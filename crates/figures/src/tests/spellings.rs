//! Numbers and lines that old programs write in odd ways.

use std::fmt::Write;

use super::{Model, assert_figures, check, check_advice, read_with};

#[test]
fn a_minus_sign_survives_wherever_it_stands() {
    check(
        |m| {
            say!(m, "   I    GAIN  NET");
            // The first row always fills its fields, and the second only sometimes.
            say!(m, "   1{:8.3}{:5.0}", m.near(-200), m.near(7) * 1.5 - 3.5);
            say!(
                m,
                "   2{:8.3}{:5}",
                m.near(-100),
                -1000 + i32::from(m.every(5, 0))
            );
            let profit = m.near(0.2);
            let sign = if profit < 0.0 { "-" } else { "" };
            say!(m, "\nProfit {sign}${:.2}", profit.abs());
            say!(m, "Loss {:.2}-", m.near(5));
        },
        "I 1: GAIN = -200\nI 1: NET = 7\nI 2: GAIN = -100\nI 2: NET = -1000\nProfit = 0\nLoss = -5",
    );
}

#[test]
fn a_point_may_be_lost_among_dots_or_end_a_number() {
    check(
        |m| {
            let wait = format!("{:.3}", m.near(1));
            say!(m, "WAIT{:.>12}", wait.trim_start_matches('0'));
            say!(m, "SERVED{:.>10}", 500 + m.below(3) - 1);
            let count = if m.every(2, 0) {
                "100.".into()
            } else {
                format!("{:.1}", m.near(100))
            };
            say!(m, "\nFILE   COUNT    MEAN\n   1{count:>8}{:8.2}", m.near(3));
        },
        "WAIT = 1\nSERVED = 500\nFILE 1: COUNT = 100\nFILE 1: MEAN = 3",
    );
}

#[test]
fn carriage_control_is_not_part_of_a_report() {
    check(
        |m| {
            say!(
                m,
                "1          FLOW LINE\n0STATION   DELAY   QUEUE\n+_______________________"
            );
            say!(m, "       1{:8.2}{:8.2}", m.near(1), m.near(2));
            say!(
                m,
                "0THROUGHPUT ..... {:.2}\n FINAL SEED ..... {}",
                m.near(3),
                m.below(1 << 30)
            );
        },
        "STATION 1: DELAY = 1\nSTATION 1: QUEUE = 2\nTHROUGHPUT = 3",
    );
    check(
        |m| {
            say!(
                m,
                " Id  Name   Wait\n0    Drill  {:.2}\n1    Lathe  {:.2}",
                m.near(1),
                m.near(2)
            )
        },
        "0 Drill = 1\n1 Lathe = 2",
    );
}

#[test]
fn a_number_that_may_be_part_of_another_is_doubted() {
    let doubt = |report: &dyn Fn(&mut Model)| read_with(report, None).doubts.concat();
    let duration = |m: &mut Model| say!(m, "Wait 2:{:02}", 9 + m.below(3));
    check_advice(duration, &doubt(&duration), "Wait = 130");
    assert!(
        doubt(&|m| say!(m, "Wait {} h {} min", m.below(5), m.below(60))).contains("one duration")
    );
    assert!(
        doubt(&|m| say!(m, "Kosten: 1.{},{}", 100 + m.below(900), m.below(99)))
            .contains("decimal comma")
    );
    assert!(doubt(&|m| say!(m, "GAIN{:5.2}{:6.2}", m.near(3), m.near(-20))).contains("minus sign"));
    let blank_cells = |m: &mut Model| {
        let width = if m.every(2, 0) { 9 } else { 18 };
        say!(m, "Class   Balked  Reneged   Served");
        say!(
            m,
            "A    {:width$}{:rest$}",
            m.below(9),
            m.below(99),
            rest = 27 - width
        );
    };
    assert!(doubt(&blank_cells).contains("different columns"));
    let constant = read_with(&|m| say!(m, "( 20, 60) {}", m.run), Some("cost=( 20, 60)"));
    assert!(constant.doubts[0].contains("the same in every replication"));
}

#[test]
fn digits_that_always_touch_the_dots_are_doubted_if_the_label_does_not_agree() {
    let doubt = |report: &dyn Fn(&mut Model)| read_with(report, None).doubts.concat();
    let padded = |m: &mut Model| say!(m, "SERVED.....{:04}", 41 + m.below(3));
    check_advice(padded, &doubt(&padded), "SERVED = 42");
    let fraction = |m: &mut Model| say!(m, "UTILIZATION.....{}", 700 + m.below(200));
    check_advice(fraction, &doubt(&fraction), "UTILIZATION = 1");
    check(
        |m| {
            say!(m, "PROBABILITY OF LOSS.....{:03}", m.below(200));
            say!(m, "UTILIZATION.....{}%", 86 + m.below(3));
        },
        "PROBABILITY OF LOSS = 0\nUTILIZATION = 87",
    );
}

#[test]
fn fields_that_touch_are_cut_where_the_other_replications_have_a_space() {
    check(
        |m| {
            say!(m, "MEN     BUSY  COST");
            say!(m, "  1{:9.2}{:6.2}", m.near(80), m.near(100));
        },
        "MEN 1: BUSY = 80\nMEN 1: COST = 100",
    );
}

#[test]
fn fields_that_touch_are_doubted_if_nothing_confirms_the_cut() {
    let always = |m: &mut Model| say!(m, "LOAD{:9.2}{:5.2}", m.near(80), m.near(60));
    let findings = read_with(&always, None);
    assert_figures(&findings, "LOAD: number 1 = 80\nLOAD: number 2 = 60");
    check_advice(always, &findings.doubts[0], "LOAD = 80");
    let picked = read_with(&always, Some(r"load=LOAD\s+(\S+)"));
    assert!(picked.doubts[0].contains("finds numbers that touch"));

    let unlike = |m: &mut Model| {
        let cost = if m.every(3, 0) { 100.2 } else { 99.6 };
        say!(
            m,
            "LOAD{:9.2}{cost:5.1}",
            80.11 + 0.1 * f64::from(m.below(3))
        );
    };
    let findings = read_with(&unlike, None);
    assert_figures(
        &findings,
        "LOAD: number 1 = 80 in 20\nLOAD: number 2 = 100 in 20",
    );
    assert!(findings.doubts[0].contains("numbers touch in some replications"));

    let uncut = |m: &mut Model| say!(m, "LOAD{:9.1}{:7.4}", m.near(80), m.near(60));
    assert!(read_with(&uncut, None).doubts[0].contains("numbers seem to touch"));
    check(
        |m| say!(m, "Version 1.2.3 waits {:.2}", m.near(3)),
        "Version 1.2.3 waits = 3",
    );
}
