//! Labelled lines, and the sections that they stand in.

use std::fmt::Write;

use super::{check, read_with};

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
