//! The findings as text and as JSON.

use serde_json::{Value, json};
use simrng::analysis::empirical::{Outcome, Report, Test, Verdict};

use super::Findings;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;

pub fn text(
    Findings {
        source,
        report,
        notes,
    }: &Findings,
) -> String {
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
        if let Some(note) = &outcome.note {
            verdict += &format!(" ({note})");
        }
        table.row([
            outcome.test.to_string(),
            outcome.statistic.map_or("-".into(), statistic),
            outcome.symbol.into(),
            outcome.p_value.map_or("-".into(), p_value),
            verdict,
        ]);
    }
    let notes: String = notes.iter().map(|note| format!("{note}\n")).collect();
    format!(
        "{source}: {} numbers\n{notes}\n{table}\n\n{}",
        report.n,
        conclusion(report)
    )
}

/// To 6 significant digits, or to 7 decimals if that is fewer.
fn statistic(x: f64) -> String {
    let decimals = (5.0 - x.abs().log10().floor()).clamp(0.0, 7.0) as usize;
    format!("{x:.decimals$}")
}

fn p_value(p: f64) -> String {
    match p {
        ..1e-300 => "<1e-300".into(),
        ..1e-4 => format!("{p:.1e}"),
        0.9999.. => ">0.9999".into(),
        _ => format!("{p:.4}"),
    }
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

pub fn json(
    Findings {
        source,
        report,
        notes,
    }: &Findings,
) -> Value {
    let notes: Vec<_> = notes.iter().map(|note| note.replace('\n', " ")).collect();
    json!({
        "source": source,
        "n": report.n,
        "notes": notes,
        "alpha": report.alpha,
        "threshold": report.threshold,
        "verdict": report.verdict.to_string(),
        "tests": report.outcomes.iter().map(outcome_json).collect::<Value>(),
    })
}

fn outcome_json(outcome: &Outcome) -> Value {
    json!({
        "test": outcome.test.name(),
        "parameters": match outcome.test {
            Test::ChiSquare { cells } => json!({ "cells": cells }),
            Test::Serial { dimensions, cells } => json!({ "dimensions": dimensions, "cells": cells }),
            Test::Correlation { lag } => json!({ "lag": lag }),
            _ => json!({}),
        },
        "statistic": outcome.statistic,
        "degrees_of_freedom": outcome.degrees_of_freedom,
        "runs": outcome.runs,
        "p_value": outcome.p_value,
        "verdict": outcome.verdict.to_string(),
        "note": outcome.note,
    })
}
