//! Shows the results of one experiment.

use std::process::ExitCode;

use serde_json::{Value, json};

use super::labels::distinct_labels;
use super::options::Options;
use super::{plots, report, spreadsheet};
use crate::{Result, output};
use experiment::folder::Folder;
use experiment::observations::Results;
use experiment::statistics::Sample;
use figures::Figure;

/// Exits with 1 if a replication failed or is missing.
pub fn show(results: &Results, folder: &Folder, options: &Options) -> Result<ExitCode> {
    let Results { census, findings } = results;
    let confidence = options.confidence;
    options.print(
        || report::text(findings, census.succeeded.len(), confidence),
        || {
            json!({
                "replications": census.succeeded.len(),
                "confidence": confidence,
                "failed": census.failed,
                "missing": census.missing,
                "figures": findings.figures.iter().map(|figure| facts(figure, confidence)).collect::<Value>(),
                "warnings": findings.doubts,
                "left_out": findings.left_out,
            })
        },
    )?;
    findings.doubts.iter().for_each(output::warn);
    census.complaints(folder)?.iter().for_each(output::error);
    // A run in which everything failed must not replace the files of a good one.
    if !census.succeeded.is_empty() {
        let labels = distinct_labels(
            findings
                .figures
                .iter()
                .map(|figure| (&figure.label, &figure.source)),
        );
        options.save(
            || csv(results, &labels),
            || plots::narrowing(results, &labels, confidence),
        )?;
    }
    Ok(ExitCode::from(u8::from(!census.is_complete())))
}

fn facts(figure: &Figure, confidence: f64) -> Value {
    let sample = Sample::of(figure.values.iter().copied());
    json!({
        "label": figure.label,
        "source": figure.source,
        "unit": figure.unit,
        "n": sample.count,
        "mean": sample.mean(),
        "standard_deviation": sample.standard_deviation(),
        "half_width": sample.half_width(confidence),
    })
}

fn csv(results: &Results, labels: &[String]) -> Result<String> {
    let headings = ["replication".into()]
        .into_iter()
        .chain(labels.iter().map(|label| spreadsheet::text(label)));
    let rows = results
        .census
        .succeeded
        .iter()
        .enumerate()
        .map(|(run, number)| {
            let values = results
                .findings
                .figures
                .iter()
                .map(|figure| spreadsheet::number(figure.values[run]));
            [number.to_string()].into_iter().chain(values).collect()
        });
    spreadsheet::csv([headings.collect()].into_iter().chain(rows))
}
