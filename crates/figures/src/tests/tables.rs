//! Tables.

use std::fmt::Write;

use super::{Model, assert_figures, check, read_with};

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
fn a_column_that_is_always_blank_moves_no_heading() {
    check(
        |m| {
            say!(m, "QUEUE   AVERAGE    PERCENT    QTABLE    CURRENT");
            say!(m, "        CONTENTS    ZEROS     NUMBER   CONTENTS");
            let [a, b, c] = [1, 2, 3].map(|centre| m.near(centre));
            say!(m, " WAIT{a:11.2}{b:10.2}{c:21.2}");
        },
        "WAIT: AVERAGE CONTENTS = 1\nWAIT: PERCENT ZEROS = 2\nWAIT: CURRENT CONTENTS = 3",
    );
}

#[test]
fn a_last_cell_may_be_blank_after_a_word() {
    check(
        |m| {
            say!(m, "FACILITY  TOTAL  AVAIL  ENTRIES   CURRENT   SEIZING");
            say!(m, "           TIME   TIME             STATUS    XACT");
            let seizing = m.every(3, 0).then(|| format!("{:9.1}", m.near(9)));
            let [time, entries, seizing] = [
                format!("{:7.2}", m.near(1)),
                format!("{:16.1}", m.near(2)),
                seizing.unwrap_or_default(),
            ];
            say!(m, "     JOE{time}{entries}     AVAIL{seizing}");
        },
        "JOE: TOTAL TIME = 1\nJOE: ENTRIES = 2\nJOE: SEIZING XACT = 9 in 10",
    );
}

#[test]
fn tables_side_by_side_keep_their_own_names() {
    check(
        |m| {
            say!(m, "BLOCK    TOTAL   BLOCK    TOTAL");
            for block in 1..=2 {
                let [left, right] = [block, block + 2].map(|centre| m.near(centre));
                say!(m, "{block:5}{left:9.2}{:8}{right:9.2}", block + 2);
            }
        },
        "BLOCK 1: TOTAL = 1\nBLOCK 2: TOTAL = 2\nBLOCK 3: TOTAL = 3\nBLOCK 4: TOTAL = 4",
    );
}

#[test]
fn ranges_may_head_the_columns() {
    check(
        |m| {
            say!(m, "WAIT      0-1     1-2  OVER 2");
            let [a, b, c] = [1, 2, 3].map(|centre| m.near(centre));
            say!(m, "COUNT{a:8.2}{b:8.2}{c:8.2}");
        },
        "COUNT: WAIT 0-1 = 1\nCOUNT: WAIT 1-2 = 2\nCOUNT: OVER 2 = 3",
    );
}

#[test]
fn a_row_of_a_table_heads_no_section() {
    check(
        |m| {
            for run in 1..=2 {
                say!(m, "End time {:.2}\n\nBlock      Entries  Now", m.near(run));
                say!(m, "Generate {0:9}    0\nLeave    {0:9}    0\n", run * 100);
            }
        },
        "End time (1 of 2) = 1\nEnd time (2 of 2) = 2",
    );
}
