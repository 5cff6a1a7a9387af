//! A figure is averaged in silence only if its words stay the same and its digits have one reading.

use std::fmt::Write;

use super::{Model, RUNS, assert_figures, check, follow, print, read_with};
use crate::Mark;

/// The report's figure `label` has a mark. Its lines were printed, and its options give `settled`, in
/// their order, with no mark.
#[track_caller]
fn check_mark(report: impl Fn(&mut Model), label: &str, settled: &[&str]) -> Mark {
    let findings = read_with(&report, None);
    let figure = findings.figures.iter().find(|it| it.label.contains(label));
    let mark = figure.and_then(|it| it.mark.clone());
    let mark = mark.unwrap_or_else(|| panic!("{:#?}", findings.figures));
    for line in &mark.lines {
        assert!((0..RUNS).any(|run| print(&report, run).lines().any(|it| it.trim_end() == line)));
    }
    assert!(findings.doubts.iter().any(|it| it.contains(&mark.cause)));
    for (remedy, expected) in mark.remedies.iter().zip(settled) {
        let findings = follow(&report, &remedy.option);
        assert_eq!(findings.doubts, [""; 0], "{remedy:?}");
        assert_figures(&findings, expected);
    }
    assert!(settled.len() <= mark.remedies.len());
    mark
}

/// One of three whole numbers around `centre`.
fn about(m: &Model, centre: usize) -> usize {
    centre + m.run % 3 - 1
}

#[test]
fn a_unit_or_a_label_that_changes_is_marked() {
    for (first, second) in [
        ("Flow # kbit/s", "Flow # Mbit/s"),
        ("Flow # loss", "Flow # profit"),
        ("Flow # min", "Flow # s"),
        ("Flow # m", "Flow # ms"),
        ("Flow # Mb", "Flow # MB"),
        ("Flow # jobs per hour", "Flow # jobs per minute"),
        ("Flow #", "Flow #k"),
        ("Flow #", "Flow #%"),
        ("Flow #", "Flow # CR"),
        ("Flow #", "Flow # (loss)"),
        ("Flow #", "Flow (#)"),
        ("Flow #", "Flow <#"),
        ("Flow $#", "Flow €#"),
        ("Flow #   kbit/s", "Flow #   Mbit/s"),
        ("Flow # [kB]", "Flow # [MB]"),
        ("Flow # kB in 7 days", "Flow # MB in 7 days"),
        ("Flow 7, loss #", "Flow 7, gain #"),
    ] {
        let report = |m: &mut Model| {
            let (form, centre) = if m.every(3, 0) {
                (first, 950)
            } else {
                (second, 2)
            };
            say!(
                m,
                "{}",
                form.replace('#', &format!("{:.1}", m.near(centre)))
            );
        };
        check_mark(report, "Flow", &["Flow = 950 in 10", "Flow = 2 in 20"]);
    }
}

#[test]
fn named_groups_convert_units_and_signs() {
    let report = |m: &mut Model| match m.run % 3 {
        0 => say!(m, "Net {} cents profit", about(m, 501)),
        1 => say!(m, "Net 5.00 dollars profit"),
        _ => say!(m, "Net -500 cents loss"),
    };
    let option =
        r"net=(\S+) cents profit|(?<times_100>\S+) dollars|(?<times_minus_1>\S+) cents loss";
    assert_eq!(
        read_with(&report, Some(option)).figures[0].values,
        [500.0; RUNS]
    );
}

#[test]
fn only_the_figure_whose_unit_changes_is_marked() {
    let report = |m: &mut Model| {
        for node in 1..=2 {
            let (rate, unit) = if m.every(2, 0) && node == 2 {
                (950, "kbit/s")
            } else {
                (3, "Mbit/s")
            };
            say!(
                m,
                "Node {node}: rate {:.1} {unit} delay {:.1} ms",
                m.near(rate),
                m.near(node)
            );
        }
    };
    check_mark(
        report,
        "Node 2: rate",
        &["Node = 950 in 15", "Node = 3 in 15"],
    );
    let figures = read_with(&report, None).figures;
    assert_eq!(figures.len(), 4);
    assert_eq!(figures.iter().filter(|it| it.mark.is_some()).count(), 1);
}

#[test]
fn spacing_plurals_remarks_and_other_numbers_are_no_change() {
    check(
        |m| {
            let (lost, is_one) = (about(m, 2), about(m, 2) == 1);
            let [batch, entry, person, was] = match is_one {
                true => ["batch", "entry", "person", "was"],
                false => ["batches", "entries", "people", "were"],
            };
            say!(
                m,
                "Lost {lost} {batch}\nQueued{lost:0$} {entry}",
                2 + m.run % 4
            );
            say!(m, "Gone: {lost} {person} {was} late, wait {:.1}", m.near(5));
            say!(
                m,
                "Load {:.2}{}",
                m.near(6),
                if is_one { "  HIGH" } else { "" }
            );
            say!(
                m,
                "Busy {:.2} (slowest: {})",
                m.near(7),
                if is_one { "Drill" } else { "Lathe" }
            );
            say!(m, "Bin {:.2} {}", m.near(8), "X".repeat(lost));
            say!(m, "Idle {}{}", lost - 1, if is_one { "" } else { " hours" });
        },
        "Lost = 2\nQueued = 2\nGone: person was late = 2\nwait = 5\nLoad = 6\nBusy = 7\nBin = 8\nIdle = 1",
    );
}

#[test]
fn a_unit_that_changes_in_a_heading_marks_the_whole_table() {
    let report = |m: &mut Model| {
        let (unit, scale) = if m.run == 4 { ("s ", 1) } else { ("ms", 100) };
        say!(m, "           Wait {unit}\nStation       mean    Use");
        say!(m, "Drill   {:10.1}{:7.1}", m.near(scale), m.near(5));
        say!(m, "Lathe   {:10.1}{:7.1}", m.near(2 * scale), m.near(6));
    };
    let mark = check_mark(report, "Lathe", &[]);
    let converted = &follow(&report, &mark.remedies[0].option).figures[0].values;
    assert_eq!(
        [converted[3].round(), (converted[4] / 1000.0).round()],
        [200.0, 2.0]
    );
    assert_eq!(
        mark.lines.map(|it| it.trim().to_owned()),
        ["Wait ms", "Wait s"]
    );
}

#[test]
fn a_point_or_a_comma_is_judged_over_all_replications() {
    let grouped = |m: &mut Model| say!(m, "Kunden {}", ["999", "1.000", "1.001"][m.run % 3]);
    check_mark(grouped, "Kunden", &["Kunden = 1000"]);
    let alone = |m: &mut Model| say!(m, "Version 1.2\nAuslastung 6,{}", about(m, 474));
    check_mark(
        alone,
        "Auslastung",
        &["Auslastung = 6474", "Auslastung = 6"],
    );
    let timed = |m: &mut Model| {
        alone(m);
        say!(m, "CPU time {:.4} s", m.near(1) / 100.0);
    };
    check_mark(timed, "Auslastung", &[]);
    let picked = read_with(&alone, Some(r"a=Auslastung (\S+)"));
    assert_figures(&follow(&alone, &picked.doubts[0]), "a = 6474");

    check(|m| say!(m, "Delay 5.{}", about(m, 990)), "Delay = 6");
    let beside = |other: &'static str| {
        move |m: &mut Model| {
            alone(m);
            say!(m, "Zeit {other}{}", about(m, 21));
        }
    };
    check(beside("3."), "Auslastung = 6474\nZeit = 3");
    check(beside("3,"), "Auslastung = 6\nZeit = 3");
    let german = |m: &mut Model| say!(m, "Zeit 3,{}\nKunden 5.{}", about(m, 21), about(m, 990));
    check_mark(german, "Kunden", &["Kunden = 6", "Kunden = 5990"]);
    check(
        |m| say!(m, "Zeit 3,{}\nKosten 1.{},00", about(m, 21), about(m, 200)),
        "Zeit = 3\nKosten = 1200",
    );
}

#[test]
fn digits_in_groups_are_one_figure_or_are_marked() {
    for mark in ["'", "’", "_", "\u{a0}", "\u{202f}"] {
        check(
            |m| say!(m, "Cost 12{mark}0{}", about(m, 57)),
            "Cost = 12057",
        );
    }
    check_mark(
        |m| say!(m, "Cost 12 0{}", about(m, 57)),
        "Cost",
        &["Cost = 12057", "Cost = 57"],
    );
    check_mark(
        |m| say!(m, "Cost (12,{})", about(m, 157)),
        "Cost",
        &["Cost = 12157", "Cost = 12", "Cost = 157"],
    );
    let crosses = |m: &mut Model| say!(m, "Cost {:>8}", ["999", "1 000", "1 001"][m.run % 3]);
    check_mark(crosses, "Cost", &["Cost = 1000"]);
    check(
        |m| {
            say!(m, "In and out: {} {}", about(m, 500), about(m, 400));
            say!(
                m,
                "\nNode  Sent Lost\nA       12 {}\nB       12 {}",
                about(m, 300),
                about(m, 200)
            );
        },
        "In and out: number 1 = 500\nIn and out: number 2 = 400\nA: Lost = 300\nB: Lost = 200",
    );
}

#[test]
fn a_duration_in_parts_is_marked() {
    let report = |m: &mut Model| {
        say!(
            m,
            "Wait {}",
            ["0 h 59 min", "1 h 0 min", "1 h 1 min"][m.run % 3]
        )
    };
    check_mark(report, "Wait", &["Wait = 60"]);
}

#[test]
fn a_sign_that_touches_its_label_is_kept() {
    check(
        |m| say!(m, " STOCK{:4}", -(about(m, 100) as i32)),
        "STOCK = -100",
    );
    let always = |m: &mut Model| say!(m, " STOCK-{}", about(m, 219));
    check_mark(always, "STOCK", &["STOCK = -219", "STOCK = 219"]);
    assert_figures(&read_with(&always, None), "STOCK = -219");
    check(
        |m| (1..=2).for_each(|it| say!(m, "server-{it} waits {:.2}", m.near(it))),
        "server-1 waits = 1\nserver-2 waits = 2",
    );
    check(|m| say!(m, "Gain –{:.2}", m.near(3)), "Gain = -3");
    let apart = |m: &mut Model| say!(m, "Gain {} {:.2}", ["-", " "][m.run % 2], m.near(3));
    check_mark(apart, "Gain", &["Gain = 3 in 15", "Gain = 3 in 15"]);
    let debit = |m: &mut Model| say!(m, "Name,Net\nDrill,({:.2})", m.near(3));
    check_mark(debit, "Drill", &["Drill = -3", "Drill = 3"]);
    let zero = |m: &mut Model| say!(m, "Shop 7, {}", ["wait 3", "served 0"][m.run % 2]);
    check_mark(zero, "wait", &["Shop = 3 in 15", "Shop = 0 in 15"]);
    let point = |m: &mut Model| say!(m, " WAIT.{}", about(m, 700));
    check_mark(point, "WAIT", &["WAIT = 1", "WAIT = 700"]);
}

#[test]
fn an_exponent_may_lose_its_letter() {
    let findings = read_with(&|m| say!(m, " RISK {:.2}-101", m.near(5)), None);
    assert!(findings.doubts.is_empty());
    assert!((findings.figures[0].values.iter()).all(|it| (4.5e-101..5.5e-101).contains(it)));
    let touching = |m: &mut Model| say!(m, " WAIT {:.2}-{}", m.near(5), 200 + m.below(50));
    let mark = check_mark(touching, "WAIT", &[]);
    assert_figures(&follow(&touching, &mark.remedies[1].option), "WAIT = 5");
}

#[test]
fn whole_numbers_that_touch_are_not_taken_for_one() {
    let report = |m: &mut Model| {
        say!(
            m,
            "JOBS{:5}{:4}",
            1050 + m.run % 3 * 2,
            [998, 999, 1000][m.run % 3]
        )
    };
    let findings = read_with(&report, None);
    assert_figures(
        &findings,
        "JOBS: number 1 = 1051 in 20\nJOBS: number 2 = 999 in 20",
    );
    assert!(findings.doubts[0].contains("has fewer numbers"));
}

#[test]
fn a_report_is_read_as_a_terminal_shows_it() {
    check(
        |m| {
            for step in 0..3 + m.below(5) {
                let delay = m.below(99);
                m.text += &format!("\rStep {step}, delay so far {delay}");
            }
            say!(m, "\r\x1b[1mDelay\x1b(B\x1b[m {:.2}", m.near(3));
        },
        "Delay = 3",
    );
}

#[test]
fn a_namelist_is_read_without_its_repeat_counts() {
    let report = |m: &mut Model| {
        let waits = match m.every(3, 0) {
            true => "2*5.00000000    ".into(),
            false => format!(" {:.8}    , {:.8}    ", m.near(5), m.near(5)),
        };
        say!(
            m,
            "&OUT\n WAIT={waits},\n  {:.8}    ,\n N={}         ,\n /",
            m.near(7),
            about(m, 9)
        );
    };
    check(
        report,
        "WAIT: number 1 = 5\nWAIT: number 2 = 5\nWAIT: number 3 = 7\nN = 9",
    );
    let bare = |m: &mut Model| match m.every(3, 0) {
        true => say!(m, " Wait 2*{:.1}", m.near(5)),
        false => say!(m, " Wait {:.1} {:.1}", m.near(5), m.near(5)),
    };
    let mark = check_mark(bare, "Wait", &[]);
    assert_figures(&follow(&bare, &mark.remedies[1].option), "Wait = 5 in 20");
}

#[test]
fn a_list_that_wraps_at_changing_places_is_marked() {
    let report = |m: &mut Model| {
        let mut line = String::from(" Mean delays");
        for centre in 1..=24 {
            let item = format!(" {:.1$}", m.near(centre), 3 + m.below(5) as usize);
            if line.len() + item.len() > 79 {
                say!(m, "{}", std::mem::take(&mut line));
            }
            line += &item;
        }
        say!(m, "{line}\n Served {}", about(m, 100));
    };
    let findings = read_with(&report, None);
    let (served, wrapped): (Vec<_>, Vec<_>) =
        findings.figures.iter().partition(|it| it.label == "Served");
    assert_eq!((&served[0].mark, wrapped.len() >= 8), (&None, true));
    for figure in wrapped {
        let mark = figure.mark.as_ref().unwrap();
        assert!(mark.cause.contains("column 80"));
        let settled = &follow(&report, &mark.remedies[0].option).figures[0].values;
        assert!(
            settled.iter().all(|it| it.round() == settled[0].round()),
            "{mark:?}"
        );
    }
}

#[test]
fn an_option_picks_its_own_line_among_those_like_it() {
    let report = |m: &mut Model| {
        for (shop, name) in [(5, "Bakery"), (6, "Deli"), (7, "Bar")] {
            if shop != 5 || m.every(2, 0) {
                say!(m, "{name}\n  Sales {shop},{}", about(m, 200));
            }
        }
    };
    check_mark(report, "Deli", &["Sales = 6200", "Sales = 6"]);
}

#[test]
fn a_trace_with_hexadecimal_names_is_left_out_with_no_warning() {
    let report = |m: &mut Model| {
        for _ in 0..600 {
            say!(m, "job {:06x} waited {:.2}", m.below(1 << 24), m.near(5));
        }
        say!(m, "p95 wait {:.2}", m.near(1));
    };
    assert_eq!(check(report, "p95 wait = 1").left_out.len(), 1);
}
