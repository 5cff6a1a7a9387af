//! Reports of many shapes. Each figure is noise around a centre of its own, so a number under the
//! wrong label moves a value far from where it belongs.

use std::fmt::Write;

use simrng::generators::Generator;

use super::findings::Findings;
use crate::experiment::replication::{Output, Replication, STDOUT};

const RUNS: usize = 30;

/// Writes one replication's report.
struct Model {
    run: usize,
    generator: Generator,
    text: String,
}

impl Model {
    fn near(&mut self, centre: impl Into<f64>) -> f64 {
        centre.into() + 0.8 * (self.generator.uniform() - 0.5)
    }

    fn below(&mut self, count: u32) -> u32 {
        (self.generator.uniform() * f64::from(count)) as u32
    }

    /// True in every `period`th replication, from the `first`.
    fn every(&self, period: usize, first: usize) -> bool {
        self.run % period == first
    }
}

/// Adds a line to the report. The arguments may draw from the model.
macro_rules! say {
    ($model:ident, $($format:tt)*) => {{
        let line = format!($($format)*);
        writeln!($model.text, "{line}").unwrap();
    }};
}

fn read_with(report: &dyn Fn(&mut Model), option: Option<&str>) -> Findings {
    let fetch = |run| {
        let generator = format!("mrg32k3a(stream={run})").parse().unwrap();
        let mut model = Model {
            run,
            generator,
            text: String::new(),
        };
        report(&mut model);
        let outputs = vec![Output {
            name: STDOUT.into(),
            bytes: model.text.into(),
        }];
        Ok(Replication {
            outputs,
            seconds: 0.01,
            ..Replication::default()
        })
    };
    let patterns = Vec::from_iter(option.map(|option| option.parse().unwrap()));
    super::find(std::slice::from_ref(&(0..RUNS)), &fetch, &patterns).unwrap()
}

/// `expected` has a line for each figure: its label, `=`, its centre, and its count if it is not 30.
#[track_caller]
fn assert_figures(findings: &Findings, expected: &str) {
    let describe = |figure: &super::Figure| {
        let (sample, label) = (figure.sample(), &figure.label);
        let centre = sample.mean().round();
        assert!(
            !figure
                .values
                .iter()
                .any(|value| (value - centre).abs() > 1.0),
            "{figure:?}"
        );
        match sample.count {
            RUNS => format!("{label} = {centre}"),
            count => format!("{label} = {centre} in {count}"),
        }
    };
    let mut found: Vec<_> = findings.figures.iter().map(describe).collect();
    let mut expected: Vec<_> = expected.lines().map(str::trim).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

/// For a report that leaves no doubt.
#[track_caller]
fn check(report: impl Fn(&mut Model), expected: &str) -> Findings {
    let findings = read_with(&report, None);
    assert_figures(&findings, expected);
    assert_eq!(findings.doubts, [""; 0]);
    findings
}

/// Follows the advice at the end of `remark`.
#[track_caller]
fn check_advice(report: impl Fn(&mut Model), remark: &str, expected: &str) {
    let words = shlex::split(remark.split_once("--figure ").unwrap().1).unwrap();
    assert_figures(&read_with(&report, Some(&words[0])), expected);
}

#[test]
fn labels_come_before_or_after_their_numbers() {
    check(
        |m| {
            say!(m, "Mean service time 0.500 minutes\r");
            say!(
                m,
                "Average delay in queue{:1$.3} minutes",
                m.near(1),
                6 + m.run % 5
            );
            say!(m, "Utilisation: {:.2}%, x={:e}", m.near(87), m.near(2));
            say!(
                m,
                "{} customers served, {:.1} lost.",
                99 + m.below(3),
                m.near(4)
            );
            for server in 1..=2 {
                say!(
                    m,
                    "Server {server}: busy {:.2}, idle {:.2}",
                    m.near(10 + server),
                    m.near(20 + server)
                );
            }
            say!(m, "Longest wait:\n  {:.2}", m.near(5));
            say!(m, "95% interval: {:.2}-{:.2}", m.near(7), m.near(9));
            say!(
                m,
                "MEAN DELAY = {:.2}   MEAN QUEUE = {:.2}",
                m.near(31),
                m.near(32)
            );
            say!(m, "Cost ${}", ["999", "1,000", "1,001"][m.run % 3]);
            say!(
                m,
                "Backlog {:.2}{}",
                m.near(6),
                if m.every(4, 0) { " (saturated)" } else { "" }
            );
        },
        "Average delay in queue = 1
        Utilisation = 87
        x = 2
        customers served = 100
        lost = 4
        Server 1: busy = 11
        Server 1: idle = 21
        Server 2: busy = 12
        Server 2: idle = 22
        Longest wait = 5
        95% interval: number 1 = 7
        95% interval: number 2 = 9
        MEAN DELAY = 31
        MEAN QUEUE = 32
        Cost = 1000
        Backlog = 6",
    );
}

#[test]
fn nan_and_overflow_leave_the_other_numbers_in_their_places() {
    check(
        |m| {
            let or = |text: &str, is_bad, value: f64| {
                if is_bad {
                    text.into()
                } else {
                    format!("{value:.2}")
                }
            };
            say!(
                m,
                " BIG {} RATIO {} NEXT {:.2}",
                or("*****", m.every(3, 0), m.near(1)),
                or("-nan", m.every(5, 0), m.near(2)),
                m.near(3)
            );
        },
        "BIG = 1 in 20\nRATIO = 2 in 24\nNEXT = 3",
    );
    let findings = read_with(
        &|m| say!(m, "**** Results ****\nDelay -nan\nServed {}", m.run),
        None,
    );
    assert!(matches!(&findings.doubts[..], [doubt] if doubt.contains("\"Delay -nan\"")));
}

#[test]
fn a_decimal_comma_is_told_from_a_comma_for_thousands() {
    let german = |value: f64| format!("{value:.3}").replace('.', ",");
    check(
        |m| {
            say!(
                m,
                "Wartezeit: {}\nKosten: {}",
                german(m.near(1)),
                german(m.near(5))
            )
        },
        "Wartezeit = 1\nKosten = 5",
    );
    let findings = read_with(&|m| say!(m, "Kosten: {}", german(m.near(5))), None);
    assert!(findings.doubts[0].contains("taken to mark thousands"));
}

#[test]
fn rows_named_by_numbers_take_the_headings_of_their_columns() {
    check(
        |m| {
            say!(
                m,
                "Number of policies 2\n\n                 Average        Average"
            );
            say!(
                m,
                "                  total         shortage\n  Policy           cost           cost\n"
            );
            let best = m.below(2);
            for (row, large) in (0..).zip([40, 100]) {
                let mark = if row == best { "  <-- best" } else { "" };
                say!(
                    m,
                    "( 20,{large:3}){:15.2}{:15.2}{mark}\n",
                    m.near(large),
                    m.near(large + 5)
                );
            }
        },
        "Policy ( 20, 40): Average total cost = 40
        Policy ( 20, 40): Average shortage cost = 45
        Policy ( 20,100): Average total cost = 100
        Policy ( 20,100): Average shortage cost = 105",
    );
}

#[test]
fn tables_may_be_boxed_delimited_or_headed_in_groups() {
    let expected = "Node 1: Sent = 11\nNode 1: Lost = 21\nNode 2: Sent = 12\nNode 2: Lost = 22";
    for (start, between) in [
        ("| ", " | "),
        ("", "\t"),
        ("", ","),
        ("", ", "),
        ("", ";"),
        ("", " "),
    ] {
        let table = |m: &mut Model| {
            say!(m, "{start}{}", ["Node", "Sent", "Lost"].join(between));
            for node in 1..=2 {
                say!(
                    m,
                    "{start}{node}{between}{:.2}{between}{:.2}",
                    m.near(10 + node),
                    m.near(20 + node)
                );
            }
        };
        check(table, expected);
    }
    check(
        |m| {
            say!(
                m,
                "                Delay              Queue\nClass       Mean     Max       Mean     Max"
            );
            say!(
                m,
                "high    {:8.2}{:8.2}{:11.2}{:8.2}",
                m.near(1),
                m.near(2),
                m.near(3),
                m.near(4)
            );
            say!(m, "all     {:16.2}{:19.2}", m.near(5), m.near(6));
        },
        "high: Delay Mean = 1\nhigh: Delay Max = 2\nhigh: Queue Mean = 3\nhigh: Queue Max = 4
        all: Delay Max = 5\nall: Queue Max = 6",
    );
}

#[test]
fn a_minus_sign_may_touch_the_number_before_it() {
    check(
        |m| say!(m, " I  WAIT  GAIN\n 1{:6.2}{:6.2}", m.near(3), m.near(-10)),
        "I 1: WAIT = 3\nI 1: GAIN = -10",
    );
}

#[test]
fn a_title_is_not_taken_for_the_headings_of_columns() {
    check(
        |m| {
            (1..=2).for_each(|bin| {
                say!(
                    m,
                    "{}{bin}.0 - {bin}.5 : {:.1}",
                    if bin == 1 { "Histogram of delay\n" } else { "" },
                    m.near(bin)
                )
            })
        },
        "Histogram of delay: 1.0 - 1.5 = 1\nHistogram of delay: 2.0 - 2.5 = 2",
    );
}

#[test]
fn a_dash_or_a_blank_cell_moves_no_number() {
    for gap in ["-", "n/a", ""] {
        let table = |m: &mut Model| {
            say!(m, "Station   Mean wait   Utilisation");
            for station in 1..=2 {
                let wait = if station == 2 && m.run < 13 {
                    gap.into()
                } else {
                    format!("{:.2}", m.near(station))
                };
                say!(m, "{station:5}{wait:>14}{:14.2}", m.near(10 + station));
            }
        };
        check(
            table,
            "Station 1: Mean wait = 1\nStation 1: Utilisation = 11\nStation 2: Mean wait = 2 in 17\nStation 2: Utilisation = 12",
        );
    }
}

#[test]
fn a_row_that_loses_a_cell_without_a_gap_is_left_out() {
    let findings = read_with(
        &|m| {
            let wait = if m.run < 13 {
                String::new()
            } else {
                format!(" {:.2}", m.near(2))
            };
            say!(
                m,
                "Station Served Wait Use\nDrill {:.2}{wait} {:.2}",
                m.near(1),
                m.near(3)
            );
        },
        None,
    );
    assert_figures(
        &findings,
        "Drill: Served = 1 in 17\nDrill: Wait = 2 in 17\nDrill: Use = 3 in 17",
    );
    assert!(findings.doubts[0].contains("has fewer numbers"));
}

#[test]
fn rows_keep_their_names_when_they_are_sorted_or_missing() {
    check(
        |m| {
            say!(m, "Machine    Cost");
            for machine in (0..3)
                .map(|place| (place + m.run as u32) % 3)
                .collect::<Vec<_>>()
            {
                say!(m, "{machine:7}{:8.2}", m.near(10 + machine));
            }
            say!(m, "\nLength   Frequency");
            for length in 0..2 + m.run as u32 % 2 {
                say!(
                    m,
                    "{length:6}{:12.1}  {}",
                    m.near(20 + length),
                    "*".repeat(m.below(5) as usize)
                );
            }
        },
        "Machine 0: Cost = 10\nMachine 1: Cost = 11\nMachine 2: Cost = 12
        Length 0: Frequency = 20\nLength 1: Frequency = 21\nLength 2: Frequency = 22 in 15",
    );
}

#[test]
fn a_label_belongs_to_its_section_when_lines_and_sections_come_and_go() {
    check(
        |m| {
            for (shop, name) in [(0, "Bakery"), (1, "Butcher"), (2, "Deli")] {
                if shop == 1 && m.every(3, 0) {
                    continue;
                }
                say!(m, "== {name} ==");
                if m.below(4) == 0 {
                    say!(m, "Warning: the queue is full");
                }
                if !m.every(5, shop) {
                    say!(m, "Mean wait: {:.2}", m.near(10 + shop as u32));
                }
                if m.every(2, 0) && shop == 0 || m.every(6, 1) && shop == 2 {
                    say!(m, "Lost: {:.2}", m.near(20 + shop as u32));
                }
            }
        },
        "Bakery: Mean wait = 10 in 24\nButcher: Mean wait = 11 in 16\nDeli: Mean wait = 12 in 24
        Bakery: Lost = 20 in 15\nDeli: Lost = 22 in 5",
    );
}

#[test]
fn sections_may_be_nested_and_in_any_order() {
    check(
        |m| {
            if m.run == 7 {
                return say!(m, "Overflow");
            }
            for scenario in [10, 20] {
                say!(m, "Scenario {scenario}");
                for server in if m.below(2) == 0 { [1, 2] } else { [2, 1] } {
                    say!(
                        m,
                        "  Server {server}\n    mean {:.2}",
                        m.near(scenario + server)
                    );
                }
            }
        },
        "Scenario 10: Server 1: mean = 11 in 29\nScenario 10: Server 2: mean = 12 in 29
        Scenario 20: Server 1: mean = 21 in 29\nScenario 20: Server 2: mean = 22 in 29",
    );
}

#[test]
fn different_units_are_not_mixed() {
    check(
        |m| match m.every(2, 0) {
            true => say!(m, "Mean wait {:.2} min", m.near(1)),
            false => say!(m, "Mean wait {:.2} s", m.near(50)),
        },
        "Mean wait (min) = 1 in 15\nMean wait (s) = 50 in 15",
    );
}

#[test]
fn a_trace_is_left_out_even_if_the_summary_looks_like_it() {
    let report = |m: &mut Model| {
        for step in 0..600 + m.below(300) {
            say!(
                m,
                "Average delay {:.3}\nt={step} C{} arrives",
                m.near(5),
                m.below(900)
            );
        }
        say!(
            m,
            "Final results\nAverage delay {:.3}\nUtilisation {:.3}",
            m.near(1),
            m.near(2)
        );
    };
    let findings = check(report, "Average delay = 1\nUtilisation = 2");
    assert!(findings.left_out.len() == 2 && findings.left_out[0].contains("are a trace"));
    assert!(findings.pages[0].lines[0].text.ends_with("lines left out]"));
    check_advice(report, &findings.left_out[0], "Average delay = 1");
}

#[test]
fn a_trace_whose_words_vary_is_left_out() {
    for length in [20, 10_500] {
        let report = |m: &mut Model| {
            for _ in 0..if m.run < 2 { length } else { 20 } {
                let name: String = (0..8)
                    .map(|_| char::from(b'a' + m.below(26) as u8))
                    .collect();
                say!(m, "{name} waited {:.2}", m.near(5));
            }
            say!(m, "Mean {:.2}", m.near(1));
        };
        assert!(check(report, "Mean = 1").left_out[0].contains("their words differ"));
    }
}

#[test]
fn a_match_that_is_in_doubt_comes_with_the_option_that_settles_it() {
    let by_order =
        |m: &mut Model| (1..=2).for_each(|centre| say!(m, "Delay {:.2}", m.near(centre)));
    let findings = read_with(&by_order, None);
    assert_figures(&findings, "Delay (1 of 2) = 1\nDelay (2 of 2) = 2");
    assert!(findings.doubts[0].contains("only their order"));
    check_advice(by_order, &findings.doubts[0], "Delay = 1");

    let uneven =
        |m: &mut Model| (m.below(3)..4).for_each(|centre| say!(m, "Delay {:.2}", m.near(centre)));
    let findings = read_with(&uneven, None);
    assert!(findings.figures.is_empty() && findings.doubts[0].contains("no text tells them apart"));
    check_advice(uneven, &findings.doubts[0], "Delay = 3");

    let either = |m: &mut Model| match m.every(2, 0) {
        true => say!(m, "Stable (so far)\nDelay {:.2}", m.near(1)),
        false => say!(m, "Overloaded\nDelay {:.2}", m.near(50)),
    };
    let findings = read_with(&either, None);
    assert!(findings.doubts[0].contains("different headings"));
    check_advice(either, &findings.doubts[0], "Delay = 1 in 15");

    let wanders = |m: &mut Model| {
        for (shop, name) in ["Bakery", "Deli"].into_iter().enumerate() {
            say!(m, "{name}");
            if m.every(2, shop) {
                say!(m, "Lost {:.2}", m.near(10 * shop as u32));
            }
        }
    };
    assert!(read_with(&wanders, None).doubts[0].contains("different headings"));

    let named_below = |m: &mut Model| {
        for stage in (1..=3).step_by(1 + m.run % 2) {
            say!(m, "Delay {:.2}\nEnd of stage {stage}", m.near(stage));
        }
    };
    assert!(read_with(&named_below, None).doubts[0].contains("named by the lines below"));
}

#[test]
fn dates_and_computer_time_are_not_results_but_a_simulated_computers_are() {
    let findings = check(
        |m| {
            say!(
                m,
                "Run on Wed Dec 23 06:31:{0:02} 2026\nDate: 2026-12-{0:02}, at 7:{0:02}",
                m.run + 1
            );
            say!(
                m,
                "Seed = {}\nCPU time: {:.4} s",
                m.below(1 << 30),
                m.near(1) / 100.0
            );
            say!(
                m,
                "The simulation took {} ms\nTime: {:.4} seconds",
                m.below(9),
                m.near(1) / 100.0
            );
            say!(m, "[06:31:{:02}] Throughput {:.2}", m.run + 1, m.near(1));
            say!(
                m,
                "Mean CPU time per job {:.2}\nCPU utilization {:.2}",
                m.near(2),
                m.near(3)
            );
            say!(
                m,
                "Elapsed time {:.2}\nTime taken to serve {:.2}",
                m.near(1000),
                m.near(0.6)
            );
        },
        "Throughput = 1\nMean CPU time per job = 2\nCPU utilization = 3\nElapsed time = 1000\nTime taken to serve = 1",
    );
    assert_eq!(findings.left_out.len(), 7, "{:#?}", findings.left_out);
}

/// Lines of random words come and go around a figure, which they must not disturb.
#[test]
fn no_jumble_of_lines_disturbs_a_figure_with_a_label_of_its_own() {
    const WORDS: [&str; 22] = [
        "Wait", "é", "min", "#", "#", "#", "#", "1", "2", "  ", "  ", "\t", ",", ":", "-", "***",
        "nan", "(", "|", "%", "\n", "\n",
    ];
    let mut chooser: Generator = "minstd".parse().unwrap();
    for _ in 0..200 {
        let word = |_| WORDS[(chooser.uniform() * WORDS.len() as f64) as usize];
        let words: Vec<_> = (0..24).map(word).collect();
        let jumble = |m: &mut Model| {
            for line in words.split(|&word| word == "\n") {
                for _ in 0..[1, 1, 1, 1, 1, 2, 0][m.below(line.len() as u32 % 3 + 5) as usize] {
                    for word in line {
                        let number = [m.below(3).to_string(), format!("{:.1}", m.near(0))];
                        m.text += if *word == "#" {
                            &number[line.len() % 2]
                        } else {
                            word
                        };
                        m.text += if line.len() % 4 == 0 { "" } else { " " };
                    }
                    m.text += "\n";
                }
            }
        };
        let report = |m: &mut Model| {
            jumble(m);
            say!(m, "Backlog: {:.2}", m.near(7));
            jumble(m);
        };
        let mut findings = read_with(&report, None);
        crate::experiment::present::report::text(&findings, RUNS, 0.95);
        findings.figures.retain(|figure| figure.label == "Backlog");
        assert_figures(&findings, "Backlog = 7");
    }
}
