//! Shows a comparison.

use std::collections::HashMap;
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
                "notes": comparison.notes,
            })
        },
    )?;
    comparison.findings.doubts.iter().for_each(output::warn);
    options.save(
        || spreadsheet::of_objects(&Vec::from_iter(rows())),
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
        "low": sample.mean() - sample.half_width(confidence),
        "high": sample.mean() + sample.half_width(confidence),
    })
}

fn text(comparison: &Comparison, labels: &[String], confidence: f64) -> String {
    let names = &comparison.names;
    let mut parts = Vec::new();
    // The names of a study's designs say already how they differ.
    if !comparison.findings.settings.is_empty() && !comparison.has_designs {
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
    parts.push(table(comparison, labels, confidence).to_string());
    let (level, count) = (percent(confidence), comparison.differences.len());
    let allowance = match count {
        1 => "There is only one comparison, so it needs no correction.".into(),
        _ => format!(
            "\"yes\" means that it excludes 0 even when it is widened by Bonferroni's rule, so that all {count} comparisons hold together with {level} confidence. \"only alone\" means that it excludes 0 only before that, which can happen by chance."
        ),
    };
    parts.push(paragraph(&format!("Each ± gives a paired {level} confidence interval, from {} pairs of replications. {allowance}", comparison.pairs)));
    parts.extend(comparison.notes.iter().map(|it| paragraph(it)));
    parts.extend(marks::legend(
        comparison.differences.iter().map(|it| &it.mark),
    ));
    parts.extend(report::left_out(&comparison.findings));
    parts.join("\n\n")
}

/// With more than two designs, a column names the later one.
fn table(comparison: &Comparison, labels: &[String], confidence: f64) -> Table {
    let names = &comparison.names;
    let is_pair = names.len() == 2;
    let mut columns = vec![
        ("figure", Left),
        (&names[0], Right),
        (if is_pair { &names[1] } else { "its mean" }, Right),
        ("difference", Right),
        ("excludes 0", Left),
        ("variance saved", Right),
    ];
    if !is_pair {
        columns.insert(2, ("compared with", Left));
    }
    let mut table = Table::new(&columns);
    let mut places = HashMap::new();
    for label in labels {
        let next = places.len();
        places.entry(label).or_insert(next);
    }
    let mut rows = Vec::from_iter(comparison.differences.iter().zip(labels));
    if !is_pair {
        rows.sort_by_key(|it| places[it.1]);
    }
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
        let mut cells = vec![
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
        ];
        if !is_pair {
            cells.insert(2, names[difference.folder].clone());
        }
        table.row(cells);
    }
    table
}
