//! Words that change a figure from a distance, words that do not, and the options that settle them.

use std::fmt::Write;
use std::ops::Range;

use super::{
    Findings, Model, RUNS, assert_figures, check, follow, print, read, read_with, run_that_prints,
};
use crate::{Mark, Wanted};

const ALONE: &[Range<usize>] = std::slice::from_ref(&(0..RUNS));
const COMPARED: &[Range<usize>] = &[0..RUNS / 2, RUNS / 2..RUNS];

#[track_caller]
fn mark_of<'a>(findings: &'a Findings, label: &str) -> &'a Mark {
    let figure = findings.figures.iter().find(|it| it.label.contains(label));
    (figure.and_then(|it| it.mark.as_ref())).unwrap_or_else(|| panic!("{:#?}", findings.figures))
}

/// The option that is offered `when` gives `centre` in every replication.
#[track_caller]
fn check_option(report: &dyn Fn(&mut Model), mark: &Mark, when: &str, centre: f64) {
    let remedy = mark.remedies.iter().find(|it| it.when.contains(when));
    let settled = follow(
        report,
        &remedy.unwrap_or_else(|| panic!("{mark:#?}")).option,
    );
    assert_eq!(settled.doubts, [""; 0]);
    let values = &settled.figures[0].values;
    assert!(
        values.iter().all(|it| (it - centre).abs() < 1.1),
        "{values:?} {mark:#?}"
    );
}

#[test]
fn a_unit_that_changes_on_another_line_is_marked_and_converted() {
    for (layout, units, factor) in [
        (
            "All times are in @\n\nResults\n-------\nServed 7\nDelay #",
            ["minutes", "hours"],
            60.0,
        ),
        ("Delay #\n(time unit: @)", ["minutes", "hours"], 60.0),
        (
            "Delay #\n\nNotes\nRates are per @",
            ["hour", "minute"],
            60.0,
        ),
        ("Times in @\nDelay #", ["ms", "s"], 1000.0),
        (
            "{\n  \"a\": {\n    \"Delay\": #,\n    \"unit\": \"@\"\n  }\n}",
            ["kbit/s", "Mbit/s"],
            1000.0,
        ),
        (
            "Station   Delay (@)\n      1   #\n      2   #",
            ["min", "h"],
            60.0,
        ),
    ] {
        let report = |m: &mut Model| {
            let is_large = m.run >= RUNS / 2;
            let value = m.near(120) / if is_large { factor } else { 1.0 };
            let text = layout.replace('@', units[usize::from(is_large)]);
            say!(m, "{}", text.replace('#', &format!("{value:9.5}")));
        };
        for configurations in [ALONE, COMPARED] {
            let findings = read(&report, None, configurations);
            for figure in &findings.figures {
                let mark = mark_of(&findings, &figure.label);
                assert!(mark.lines[0].contains(units[0]) && mark.lines[1].contains(units[1]));
                assert!(mark.remedies.iter().all(|it| !it.when.contains("only")));
                check_option(&report, mark, "convert", 120.0);
            }
            assert_eq!(findings.settings.len(), configurations.len() - 1);
            let fetch = |run| Ok(run_that_prints(print(&report, run)));
            let wanted = Wanted {
                patterns: &[],
                labels: &["delay".into()],
            };
            let only = crate::find(configurations, &fetch, wanted).unwrap();
            assert!(only.doubts[0].contains("names a unit"));
        }
    }
}

#[test]
fn a_unit_is_marked_if_it_is_unknown_or_is_only_sometimes_named() {
    for lines in [
        ["Unit: boxes", "Unit: pallets"],
        ["Costs in USD", "Costs in EUR"],
        ["(in thousands)", ""],
    ] {
        let report =
            |m: &mut Model| say!(m, "{}\nResults\nCost {:.2}", lines[m.run % 2], m.near(5));
        check_option(
            &report,
            mark_of(&read_with(&report, None), "Cost"),
            "not this figure's",
            5.0,
        );
    }
}

#[test]
fn a_unit_casts_no_doubt_on_what_it_cannot_speak_of() {
    let records = |m: &mut Model| {
        let (unit, size) = [("ms", 1.0), ("s", 1000.0)][m.run % 2];
        for (name, unit, value) in [
            ("wait", unit, m.near(50) / size),
            ("service", "ms", m.near(7)),
        ] {
            say!(
                m,
                "\"{name}\": {{\n  \"value\": {value:.5},\n  \"unit\": \"{unit}\"\n}},"
            );
        }
    };
    let findings = read_with(&records, None);
    check_option(&records, mark_of(&findings, "wait"), "convert", 50.0);
    assert_eq!(findings.figures[1].mark, None);
    check(
        |m| {
            say!(
                m,
                "Times in hours\nWait {:.2}\nTimes in minutes\nService {:.2}",
                m.near(1),
                m.near(2)
            );
            say!(
                m,
                "Busiest unit: {}\nWorst machine: {}",
                ["ICU", "Ward"][m.run % 2],
                ["B", "D"][m.run % 2]
            );
            if m.every(2, 0) {
                say!(m, "The queue grew in the last hour");
            }
        },
        "Wait = 1\nService = 2",
    );
}

#[test]
fn an_option_for_one_form_does_not_stray_into_the_next_section() {
    let report = |m: &mut Model| {
        say!(
            m,
            "Drill\n  Flow {:.2} {}",
            m.near(5),
            ["boxes", "pallets"][m.run % 2]
        );
        say!(m, "Lathe\n  Flow {:.2} boxes", m.near(9));
    };
    let findings = read_with(&report, None);
    for remedy in &mark_of(&findings, "Drill").remedies[..2] {
        assert_figures(&follow(&report, &remedy.option), "Flow = 5 in 15");
    }
}

#[test]
fn a_remark_that_is_no_verdict_may_be_a_sign() {
    for remark in [
        "(backlog)",
        "(backordered)",
        "(overdrawn)",
        "[owed]",
        " behind",
        "(high loss)",
    ] {
        let report = |m: &mut Model| match m.every(2, 0) {
            true => say!(m, "Level 0.{} {remark}", 10 + m.below(40)),
            false => say!(m, "Level 0.{}", 10 + m.below(40)),
        };
        let findings = read_with(&report, None);
        let mark = mark_of(&findings, "Level");
        let remedy = mark.remedies.iter().find(|it| it.when.contains("negative"));
        let values = &follow(&report, &remedy.unwrap().option).figures[0].values;
        assert!(values.chunks(2).all(|it| it[0] < 0.0 && it[1] > 0.0));
    }
}

#[test]
fn no_option_takes_a_scale_for_a_sign_or_ignores_it() {
    for units in [["", "K"], [" mW", " MW"], ["", "%"]] {
        let report = |m: &mut Model| say!(m, "Use {:.2}{}", m.near(5), units[m.run % 2]);
        let findings = read_with(&report, None);
        let remedies = &mark_of(&findings, "Use").remedies;
        assert_eq!(
            Vec::from_iter(remedies.iter().map(|it| it.when.contains("only"))),
            [true; 2]
        );
    }
}

#[test]
fn a_sign_may_stand_before_a_currency() {
    for currency in ["EUR ", "USD", "$ ", "R$", "Rs "] {
        let report =
            |m: &mut Model| say!(m, "Yield {}{currency}{}.25", ["-", ""][m.run % 2], m.run);
        let findings = read_with(&report, None);
        assert_eq!(findings.figures[0].values[..4], [-0.25, 1.25, -2.25, 3.25]);
        assert_eq!(findings.doubts, [""; 0]);
    }
    check(
        |m| {
            say!(
                m,
                "Yield: -EUR {:.2}\n-CPU {:.2} busy",
                m.near(2),
                m.near(3)
            )
        },
        "Yield = -2\n-CPU = 3",
    );
}

#[test]
fn a_verdict_or_a_result_in_words_is_no_change() {
    check(
        |m| {
            let side = m.run % 2;
            say!(m, "Station    Util   Queue  Status");
            for name in ["Lathe", "Mill"] {
                let status = ["ok", "HIGH"][m.below(2) as usize];
                say!(m, "{name:8}{:7.2}{:8.2}  {status}", m.near(1), m.near(2));
            }
            say!(
                m,
                "Bottleneck: {}\nThroughput {:.2}",
                ["Mill", "Lathe"][side],
                m.near(3)
            );
            say!(m, "Wait {:.2} s  [{}]", m.near(4), ["PASS", "FAIL"][side]);
            say!(
                m,
                "Fill {:.2} - {}",
                m.near(5),
                ["acceptable", "too low"][side]
            );
        },
        "Lathe: Util = 1\nLathe: Queue = 2\nMill: Util = 1\nMill: Queue = 2\nThroughput = 3\nWait = 4\nFill: number 1 = 5",
    );
}

#[test]
fn where_words_are_marked_one_option_keeps_every_replication() {
    for layout in [
        "Fill # - @",
        "Fill #  @",
        "The day was @\nFill #",
        "Fill 7  @  #",
    ] {
        let report = |m: &mut Model| {
            let text = layout.replace('@', ["sunny", "wet"][m.run % 2]);
            say!(m, "{}", text.replace('#', &format!("{:.2}", m.near(5))));
        };
        let findings = read_with(&report, None);
        let mark = mark_of(&findings, "");
        assert_ne!(mark.remedies[0].option, mark.remedies[1].option);
        check_option(&report, mark, &mark.remedies.last().unwrap().when, 5.0);
    }
}

#[test]
fn words_that_differ_only_between_configurations_are_a_setting() {
    for lines in [
        ["Discipline: FIFO", "Discipline: SJF"],
        ["Periodic review", "Continuous review"],
    ] {
        let report = |m: &mut Model| say!(m, "{}\nDelay {:.2}", lines[2 * m.run / RUNS], m.near(5));
        let findings = read(&report, None, COMPARED);
        assert_figures(&findings, "Delay = 5");
        assert_eq!(findings.doubts, [""; 0]);
        assert_eq!(findings.settings, [lines.map(|it| Some(it.to_owned()))]);
    }
}

#[test]
fn an_option_for_a_comparison_matches_every_configuration() {
    let report = |m: &mut Model| match m.run < RUNS / 2 {
        true => say!(m, "Delay {:.4} hours", m.near(120) / 60.0),
        false => say!(m, "Delay {:.4} minutes", m.near(120)),
    };
    let findings = read(&report, None, COMPARED);
    let mark = mark_of(&findings, "Delay");
    assert_eq!(mark.remedies.len(), 1);
    check_option(&report, mark, "convert", 120.0);
}

#[test]
fn the_option_for_a_duration_takes_all_its_parts() {
    for (forms, centre) in [
        (["5d 23:59", "6d 00:00", "6d 00:01"], 8640.0),
        (["1m59s", "2m0s", "2m1s"], 120.0),
        (["0h59m59s", "1h0m0s", "1h0m1s"], 3600.0),
        (
            ["1 day, 23:59:59", "2 days, 00:00:00", "2 days, 00:00:01"],
            172_800.0,
        ),
    ] {
        let report = |m: &mut Model| say!(m, "Makespan {}", forms[m.run % 3]);
        let findings = read_with(&report, None);
        assert!(!findings.figures.is_empty());
        for figure in &findings.figures {
            check_option(&report, figure.mark.as_ref().unwrap(), "whole", centre);
        }
        for note in &findings.left_out {
            assert_eq!(follow(&report, note).figures[0].values[1], centre);
        }
    }
}

#[test]
fn narrow_spaces_between_thousands_leave_one_reading() {
    let report = |m: &mut Model| {
        say!(
            m,
            "Kosten 755\u{202f}487,{} EUR\nZeit {:.2}",
            10 + m.run,
            m.near(3)
        )
    };
    check(report, "Kosten = 755487\nZeit = 3");
    let trace = |m: &mut Model| {
        (0..2 + m.run % 2).for_each(|_| say!(m, "Kosten 755\u{202f}487,{}", 10 + m.run))
    };
    assert_figures(
        &follow(&trace, &read_with(&trace, None).doubts[0]),
        "Kosten = 755487",
    );
}

#[test]
fn whole_numbers_that_sometimes_touch_are_cut_by_their_columns() {
    let report = |m: &mut Model| say!(m, " SERVED, LOST{:4}{:4}", 150 + m.run % 3, 998 + m.run % 3);
    let findings = read_with(&report, None);
    let options = Vec::from_iter(findings.doubts[0].lines().skip(1));
    assert_figures(&follow(&report, options[0]), "SERVED, LOST number 1 = 151");
    assert_figures(&follow(&report, options[1]), "SERVED, LOST number 2 = 999");
}

#[test]
fn a_power_of_ten_may_stand_in_parentheses() {
    check(
        |m| say!(m, "Rate {:.1}*10**(-3)", 1000.0 * m.near(2)),
        "Rate = 2",
    );
}
