//! Shows a comparison.

use std::process::ExitCode;

use serde_json::{Value, json};

use super::digits::{beside, interval, percent};
use super::labels::distinct_labels;
use super::options::Options;
use super::{marks, plots, report, spreadsheet};
use crate::Result;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use crate::output::{self, paragraph};
use experiment::{Comparison, Difference, Significance};

pub fn show(comparison: &Comparison, options: &Options) -> Result<ExitCode> {
    let confidence = options.confidence;
    let labels = distinct_labels(
        comparison
            .differences
            .iter()
            .map(|difference| (&difference.label, &difference.source)),
    );
    let rows = || {
        comparison
            .differences
            .iter()
            .map(|difference| facts(comparison, difference, confidence))
    };
    options.print(
        || text(comparison, &labels, confidence),
        || {
            json!({
                "folders": comparison.names,
                "replications": comparison.pairs,
                "confidence": confidence,
                "correction": "bonferroni",
                "comparisons": comparison.differences.len(),
                "figures": rows().collect::<Value>(),
                "settings": comparison.findings.settings,
                "warnings": comparison.findings.doubts,
                "left_out": comparison.findings.left_out,
            })
        },
    )?;
    comparison.findings.doubts.iter().for_each(output::warn);
    options.save(
        || csv(rows().collect()),
        || plots::differences(comparison, &labels, confidence),
    )?;
    Ok(ExitCode::from(u8::from(!comparison.is_complete)))
}

fn facts(comparison: &Comparison, difference: &Difference, confidence: f64) -> Value {
    let (sample, joint) = (difference.difference, comparison.joint(confidence));
    json!({
        "label": difference.label,
        "source": difference.source,
        "folder": comparison.names[difference.folder],
        "n": sample.count,
        "first_mean": difference.first.mean(),
        "mean": difference.later.mean(),
        "difference": sample.mean(),
        "half_width": sample.half_width(confidence),
        "excludes_zero": difference.excludes_zero(confidence),
        "joint_half_width": sample.half_width(joint),
        "jointly_excludes_zero": difference.excludes_zero(joint),
        "variance_saved": difference.variance_saved(),
        "mark": marks::facts(&difference.mark),
    })
}

fn csv(rows: Vec<Value>) -> Result<String> {
    let cell = |value: &Value| match value {
        Value::String(text) => spreadsheet::text(text),
        Value::Null => String::new(),
        Value::Object(mark) => mark["cause"].as_str().unwrap_or_default().into(),
        other => other.to_string(),
    };
    let rows = rows.iter().filter_map(Value::as_object);
    let headings = rows
        .clone()
        .take(1)
        .map(|row| row.keys().cloned().collect());
    spreadsheet::csv(headings.chain(rows.map(|row| row.values().map(cell).collect())))
}

fn text(comparison: &Comparison, labels: &[String], confidence: f64) -> String {
    let names = &comparison.names;
    let mut parts = Vec::new();
    if !comparison.findings.settings.is_empty() {
        let mut table = Table::fields();
        for (name, line) in comparison
            .findings
            .settings
            .iter()
            .flat_map(|lines| names.iter().zip(lines))
        {
            table.field(
                &format!("  {name}"),
                line.as_deref().unwrap_or("(no such line)"),
            );
        }
        parts.push(format!("Constant in each folder, but different:\n{table}"));
    }
    let rows: Vec<_> = comparison.differences.iter().zip(labels).collect();
    for rows in rows.chunk_by(|a, b| a.0.folder == b.0.folder) {
        let later = &names[rows[0].0.folder];
        let headings = [
            "figure",
            &names[0],
            later,
            "difference",
            "excludes 0",
            "variance saved",
        ];
        let mut table = Table::new(&Vec::from_iter(
            headings
                .into_iter()
                .zip([Left, Right, Right, Right, Left, Right]),
        ));
        let intervals = rows.iter().map(|(Difference { difference, .. }, _)| {
            interval(difference.mean(), difference.half_width(confidence))
        });
        let widest = intervals
            .clone()
            .map(|[_, half_width]| half_width.len())
            .max()
            .unwrap_or(0);
        for (&(difference, label), [mean, half_width]) in rows.iter().zip(intervals) {
            let count = difference.difference.count;
            let [first, later] = [difference.first, difference.later]
                .map(|sample| beside(sample.mean(), sample.half_width(confidence)));
            let significance = match comparison.significance(difference, confidence) {
                Significance::Real => "yes",
                Significance::Doubtful => "only alone",
                Significance::NotShown => "no",
            };
            let saved = difference.variance_saved();
            table.row([
                if count < comparison.pairs {
                    format!("{label} (n={count})")
                } else {
                    label.clone()
                } + marks::sign(&difference.mark),
                first,
                later,
                format!("{mean} ± {half_width:widest$}"),
                significance.into(),
                if saved.is_nan() {
                    "-".into()
                } else {
                    percent((saved * 100.0).floor() / 100.0)
                },
            ]);
        }
        parts.push(table.to_string());
    }
    let (level, count) = (percent(confidence), comparison.differences.len());
    let allowance = match count {
        1 => "There is only one comparison, so it needs no correction.".into(),
        _ => format!(
            "\"yes\" means that it excludes 0 even when it is widened by Bonferroni's rule, so that all {count} comparisons hold together with {level} confidence. \"only alone\" means that it excludes 0 only before that, which can happen by chance."
        ),
    };
    parts.push(paragraph(&format!("Each ± gives a paired {level} confidence interval, from {} pairs of replications. {allowance}", comparison.pairs)));
    parts.extend(marks::legend(
        comparison.differences.iter().map(|it| &it.mark),
    ));
    parts.extend(report::left_out(&comparison.findings));
    parts.join("\n\n")
}
