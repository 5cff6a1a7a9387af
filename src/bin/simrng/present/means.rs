//! Shows the results of one experiment.

use std::process::ExitCode;

use serde_json::{Value, json};

use super::labels::distinct_labels;
use super::options::Options;
use super::{marks, plots, report, spreadsheet};
use crate::{Result, output};
use experiment::Sample;
use experiment::Summary;
use figures::Figure;

/// Exits with 1 if a replication failed or is missing.
pub fn show(summary: &Summary, options: &Options) -> Result<ExitCode> {
    let Summary {
        census, findings, ..
    } = summary;
    let confidence = options.confidence;
    options.print(
        || report::text(summary, confidence),
        || {
            json!({
                "replications": census.succeeded.len(),
                "confidence": confidence,
                "failed": census.failed,
                "missing": census.missing,
                "figures": summary.figures().map(|(figure, sample)| facts(figure, sample, confidence)).collect::<Value>(),
                "warnings": findings.doubts,
                "left_out": findings.left_out,
            })
        },
    )?;
    findings.doubts.iter().for_each(output::warn);
    census.complaints.iter().for_each(output::error);
    // A run in which everything failed must not replace the files of a good one.
    if !census.succeeded.is_empty() {
        let labels = distinct_labels(
            findings
                .figures
                .iter()
                .map(|figure| (&figure.label, &figure.source)),
        );
        options.save(
            || csv(summary, &labels),
            || plots::narrowing(summary, &labels, confidence),
        )?;
    }
    Ok(ExitCode::from(u8::from(!census.is_complete())))
}

fn facts(figure: &Figure, sample: &Sample, confidence: f64) -> Value {
    json!({
        "label": figure.label,
        "source": figure.source,
        "unit": figure.unit,
        "n": sample.count,
        "mean": sample.mean(),
        "standard_deviation": sample.standard_deviation(),
        "half_width": sample.half_width(confidence),
        "mark": marks::facts(&figure.mark),
    })
}

fn csv(summary: &Summary, labels: &[String]) -> Result<String> {
    let headings = ["replication".into()]
        .into_iter()
        .chain(labels.iter().map(|label| spreadsheet::text(label)));
    let rows = summary
        .census
        .succeeded
        .iter()
        .enumerate()
        .map(|(run, number)| {
            let values = summary
                .findings
                .figures
                .iter()
                .map(|figure| spreadsheet::number(figure.values[run]));
            [number.to_string()].into_iter().chain(values).collect()
        });
    spreadsheet::csv([headings.collect()].into_iter().chain(rows))
}
