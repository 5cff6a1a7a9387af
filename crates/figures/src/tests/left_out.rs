//! What is left out or doubted, and the advice that comes with it.

use std::fmt::Write;

use simrng::generators::Generator;

use super::{Model, assert_figures, check, check_advice, read_with};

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
        assert!(findings.is_sound());
        findings.figures.retain(|figure| figure.label == "Backlog");
        assert_figures(&findings, "Backlog = 7");
    }
}

#[test]
fn choosing_figures_by_label_keeps_the_notes_on_lines_with_that_text() {
    let report = |m: &mut Model| {
        say!(m, "Waiting time {:.2}", m.near(3));
        say!(m, "CPU time {:.3} s", m.near(1));
        say!(m, "Final seed {}", m.below(1 << 30));
    };
    let mut findings = read_with(&report, None);
    assert_eq!(findings.left_out.len(), 2);
    findings.keep_only(&["time".to_owned()]);
    assert_eq!(findings.left_out.len(), 1);
    assert!(findings.left_out[0].contains("CPU time"));
}
