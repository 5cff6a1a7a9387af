//! Shows the results of one experiment, or of a study.

use std::process::ExitCode;

use experiment::{Row, Sample, Summary, complaints};
use figures::Figure;
use serde_json::{Map, Value, json};

use super::digits::percent;
use super::labels::distinct_labels;
use super::options::Options;
use super::tails::Tails;
use super::{marks, plots, report, spreadsheet, study};
use crate::Result;
use crate::output::{self, paragraph};

/// Exits with 1 if a replication failed or is missing.
pub fn show(summary: &Summary, options: &Options, tails: &Tails) -> Result<ExitCode> {
    let Summary { rows, findings, .. } = summary;
    let confidence = options.confidence;
    let labels = distinct_labels(findings.figures.iter().map(|it| (&it.label, &it.source)));
    let doubts = Vec::from_iter(
        findings
            .doubts
            .iter()
            .cloned()
            .chain(tails.doubt(summary, confidence)),
    );
    options.print(
        || text(summary, &labels, tails, confidence),
        || {
            let of_row = |row| row_facts(summary, row, tails, confidence);
            let mut facts = match summary.is_study() {
                true => json!({
                    "replications": rows.iter().map(|it| it.census.succeeded.len()).min(),
                    "designs": rows.iter().map(of_row).collect::<Value>(),
                }),
                false => of_row(&rows[0]),
            };
            facts["confidence"] = json!(confidence);
            facts["warnings"] = json!(doubts);
            facts["left_out"] = json!(findings.left_out);
            facts["notes"] = json!(summary.notes);
            facts
        },
    )?;
    doubts.iter().for_each(output::warn);
    (complaints(rows.iter().map(|it| (&it.design, &it.census))).iter()).for_each(output::error);
    // A run in which everything failed must not replace the files of a good one.
    if rows.iter().any(|it| !it.census.succeeded.is_empty()) {
        let plot = if summary.is_study() {
            plots::grid
        } else {
            plots::narrowing
        };
        options.save(
            || csv(summary, &labels),
            || plot(summary, &labels, confidence),
        )?;
    }
    Ok(ExitCode::from(u8::from(
        !rows.iter().all(|it| it.census.is_complete()),
    )))
}

fn text(summary: &Summary, labels: &[String], tails: &Tails, confidence: f64) -> String {
    let mut parts = match summary.is_study() {
        true => vec![study::means(summary, labels, confidence)],
        false => report::parts(summary, confidence),
    };
    let samples = || {
        summary
            .rows
            .iter()
            .flat_map(|row| &row.samples)
            .filter(|it| it.count > 0)
    };
    let level = percent(confidence);
    let count = study::common_count(summary).map_or("n".into(), |it| it.to_string());
    let mut legend = Vec::new();
    if count == "1" {
        legend.extend(samples().next().map(|_| {
            "One replication gives no confidence interval. For that, use a larger -n.".into()
        }));
    } else {
        if samples().any(|it| !it.is_share()) {
            legend.push(format!(
                "Each ± gives a {level} confidence interval for the mean of {count} replications."
            ));
        }
        if samples().any(Sample::is_share) {
            legend.push(paragraph(&format!(
                "A figure that is only ever 0 or 1 is a share. The range beside it is an exact {level} confidence interval for the chance of a 1, from {count} replications."
            )));
        }
    }
    if summary.rows.len() > 1 && !legend.is_empty() {
        legend.push(
            "To find the best design, use `simrng compare` with --lowest or --highest.".into(),
        );
    }
    parts.extend((!legend.is_empty()).then(|| legend.join("\n")));
    parts.extend(tails.text(summary, labels, confidence));
    parts.extend(summary.notes.iter().map(|it| paragraph(it)));
    parts.extend(marks::legend(
        summary.findings.figures.iter().map(|it| &it.mark),
    ));
    parts.extend(report::left_out(&summary.findings));
    parts.join("\n\n")
}

fn row_facts(summary: &Summary, row: &Row, tails: &Tails, confidence: f64) -> Value {
    let figure_facts = |(figure, sample): (&Figure, &Sample)| {
        let [low, high] = sample.interval(confidence);
        let mut facts = json!({
            "label": figure.label,
            "source": figure.source,
            "unit": figure.unit,
            "n": sample.count,
            "mean": sample.mean(),
            "standard_deviation": sample.standard_deviation(),
            "half_width": sample.half_width(confidence),
            "low": low,
            "high": high,
            "mark": marks::facts(&figure.mark),
        });
        tails.add_facts(&mut facts, row.values(figure), confidence);
        facts
    };
    let mut facts = json!({});
    if summary.is_study() {
        let settings = row.design.settings().iter();
        facts["name"] = json!(row.design.to_string());
        facts["settings"] =
            Map::from_iter(settings.map(|(name, it)| (name.clone(), json!(it)))).into();
    }
    facts["replications"] = json!(row.census.succeeded.len());
    facts["failed"] = json!(row.census.failed);
    facts["missing"] = json!(row.census.missing);
    facts["figures"] = summary
        .findings
        .figures
        .iter()
        .zip(&row.samples)
        .map(figure_facts)
        .collect();
    facts
}

/// A row for each replication of each design.
fn csv(summary: &Summary, labels: &[String]) -> Result<String> {
    let figures = &summary.findings.figures;
    let mut headings = vec!["replication".to_owned()];
    headings.extend(
        summary.rows[0]
            .design
            .names()
            .map(|it| spreadsheet::text(it)),
    );
    let taken = headings.clone();
    headings.extend(labels.iter().zip(figures).map(|(label, figure)| {
        match spreadsheet::text(label) {
            label if taken.contains(&label) => format!("{label} ({})", figure.source),
            label => label,
        }
    }));
    let rows = summary.rows.iter().flat_map(|row| {
        row.census
            .succeeded
            .iter()
            .enumerate()
            .map(move |(run, number)| {
                let settings = row
                    .design
                    .settings()
                    .iter()
                    .map(|it| spreadsheet::setting(&it.1));
                let values = figures
                    .iter()
                    .map(|it| spreadsheet::number(row.values(it)[run]));
                [number.to_string()]
                    .into_iter()
                    .chain(settings)
                    .chain(values)
                    .collect()
            })
    });
    spreadsheet::csv([headings].into_iter().chain(rows))
}
