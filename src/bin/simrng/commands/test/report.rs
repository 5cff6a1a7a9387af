//! A battery's findings as text and as JSON.

use serde_json::{Value, json};
use simrng::analysis::empirical::{FULL_SAMPLE, Outcome, Report, Test, Verdict};

use super::battery::Findings;
use crate::Result;
use crate::output::notation::{p_value, statistic};
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use crate::output::{self, paragraph};
use crate::sample::Sample;

pub fn print(findings: &Findings, as_json: bool) -> Result<()> {
    match as_json {
        true => output::json(&json(findings)),
        false => output::print(text(findings)),
    }
}

/// The first lines of the text: what was tested, and how it was read.
pub fn opening(sample: &Sample, n: u64) -> String {
    let notes = sample.notes.iter().map(|note| paragraph(note) + "\n");
    format!(
        "{}: {n} numbers\n{}",
        sample.title(),
        notes.collect::<String>()
    )
}

fn text(findings: &Findings) -> String {
    let Findings { sample, report, .. } = findings;
    let mut table = Table::new(&[
        ("test", Left),
        ("statistic", Right),
        ("", Left),
        ("p-value", Right),
        ("verdict", Left),
    ]);
    for outcome in &report.outcomes {
        let mut verdict = outcome.verdict.to_string();
        if outcome.verdict == Verdict::Fail {
            verdict.make_ascii_uppercase();
        }
        let expected = outcome.expected.filter(|_| outcome.p_value.is_some());
        let expected =
            expected.map(|mean| format!("{mean:.*} expected", if mean < 1.0 { 3 } else { 1 }));
        let remarks: Vec<_> = outcome.note.iter().cloned().chain(expected).collect();
        if !remarks.is_empty() {
            verdict += &format!(" ({})", remarks.join("; "));
        }
        let figure = |x: f64| outcome.expected.map_or(statistic(x), |_| x.to_string());
        table.row([
            outcome.test.to_string(),
            outcome.statistic.map_or("-".into(), figure),
            outcome.symbol.into(),
            outcome.p_value.map_or("-".into(), p_value),
            verdict,
        ]);
    }
    let mut text = format!(
        "{}\n{table}\n\n{}",
        opening(sample, report.n),
        conclusion(report)
    );
    for remark in [rule(findings), advice(findings)].into_iter().flatten() {
        text += &format!("\n{}", paragraph(&remark));
    }
    text
}

fn conclusion(report: &Report) -> String {
    let count = |verdict| {
        report
            .outcomes
            .iter()
            .filter(|o| o.verdict == verdict)
            .count()
    };
    let (failed, unscored) = (count(Verdict::Fail), count(Verdict::NotScored));
    let scored = report.outcomes.len() - unscored;
    if scored == 0 {
        return "NOT SCORED: no test could be scored.".into();
    }
    let unscored = match unscored {
        0 => String::new(),
        _ => format!("; {unscored} more could not be scored"),
    };
    format!(
        "{}: {failed} of {scored} failed at a level of {} overall, or {:.1e} a test{unscored}.",
        report.verdict.to_string().to_uppercase(),
        report.alpha,
        report.threshold,
    )
}

/// The rule by which the scored tests were judged.
fn rule(
    Findings {
        report, battery, ..
    }: &Findings,
) -> Option<String> {
    let level = |p: f64| match p {
        0.001.. => ((p * 1e5).round() / 1e5).to_string(),
        _ => format!("{p:.1e}"),
    };
    let (whole, half) = (level(report.threshold), level(report.threshold / 2.0));
    let scored = || {
        report
            .outcomes
            .iter()
            .filter(|outcome| outcome.p_value.is_some())
    };
    let both_ends = format!(
        "A test fails if its p-value is below {half}, or within {half} of 1 (too good a fit)."
    );
    let mut rule =
        match [false, true].map(|is_z| scored().any(|outcome| (outcome.symbol == "z") == is_z)) {
            [false, false] => return None,
            [true, false] => both_ends,
            [false, true] => format!("A test fails if its p-value is below {whole}."),
            [true, true] => format!("{both_ends} A z test fails if its p-value is below {whole}."),
        };
    if report.n <= 10_000 && *battery != Some("full") {
        rule += " For the one-sided rule that textbooks use, add --textbook.";
    }
    Some(rule)
}

/// What a pass does not show.
fn advice(findings: &Findings) -> Option<String> {
    let advice = match findings.battery {
        _ if findings.report.verdict != Verdict::Pass => return None,
        Some("full") if findings.report.n < FULL_SAMPLE => format!(
            "These tests found no fault in this sample. They need {FULL_SAMPLE} numbers for their \
             whole power, so a weak generator may still pass on fewer."
        ),
        Some("full") => "These tests found no fault in this sample. That is good evidence, but no \
                         test can prove that a generator suits every model."
            .into(),
        Some(_) => "This pass does not show that the generator is fit for a simulation: weak \
                    generators such as minstd pass these tests too. To find out, add --battery full."
            .into(),
        None => "This pass covers only the tests above. To judge a generator, use --battery full.".into(),
    };
    Some(advice)
}

fn json(findings: &Findings) -> Value {
    let Findings { sample, report, .. } = findings;
    json!({
        "source": sample.name,
        "streams": sample.streams().map(|streams| streams.names()),
        "battery": findings.battery,
        "n": report.n,
        "notes": sample.notes,
        "alpha": report.alpha,
        "threshold": report.threshold,
        "rule": rule(findings),
        "verdict": report.verdict.to_string(),
        "advice": advice(findings),
        "tests": report.outcomes.iter().map(outcome_json).collect::<Value>(),
    })
}

fn outcome_json(outcome: &Outcome) -> Value {
    json!({
        "test": outcome.test.name(),
        "parameters": parameters(outcome.test),
        "statistic": outcome.statistic,
        "degrees_of_freedom": outcome.degrees_of_freedom,
        "expected": outcome.expected,
        "runs": outcome.runs,
        "p_value": outcome.p_value,
        "verdict": outcome.verdict.to_string(),
        "note": outcome.note,
    })
}

pub fn parameters(test: Test) -> Value {
    match test {
        Test::ChiSquare { cells } => json!({ "cells": cells }),
        Test::Serial { dimensions, cells } => json!({ "dimensions": dimensions, "cells": cells }),
        Test::Correlation { lag } => json!({ "lag": lag }),
        Test::BirthdaySpacings {
            points,
            dimensions,
            cells,
        }
        | Test::Collisions {
            points,
            dimensions,
            cells,
        }
        | Test::MaximumOfT {
            groups: points,
            size: dimensions,
            cells,
        } => {
            json!({ "points": points, "dimensions": dimensions, "cells": cells })
        }
        Test::Gaps { gaps, low, high } => json!({ "points": gaps, "interval": [low, high] }),
        _ => json!({}),
    }
}
