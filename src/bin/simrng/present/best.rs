//! Shows which design is the best.

use std::process::ExitCode;

use experiment::{Ranked, Ranking, quoted_list};
use serde_json::{Value, json};

use super::digits::{estimate, interval, percent};
use super::options::Options;
use super::{marks, plots, report, spreadsheet};
use crate::Result;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use crate::output::{self, paragraph};

/// Exits with 1 if a design or a replication is left out.
pub fn show(ranking: &Ranking, options: &Options) -> Result<ExitCode> {
    let confidence = options.confidence;
    let rows = || {
        Vec::from_iter(
            (1..)
                .zip(&ranking.designs)
                .map(|(rank, it)| facts(rank, it, confidence)),
        )
    };
    options.print(
        || text(ranking, confidence),
        || {
            json!({
                "label": ranking.label,
                "aim": ranking.aim.word(),
                "replications": ranking.count,
                "confidence": confidence,
                "quantile": ranking.quantile,
                "best": ranking.designs[0].name,
                "contenders": Vec::from_iter(ranking.contenders().map(|it| &it.name)),
                "ranking": rows(),
                "unranked": ranking.unranked,
                "mark": marks::facts(&ranking.mark),
                "warnings": ranking.findings.doubts,
                "left_out": ranking.findings.left_out,
                "notes": ranking.notes,
            })
        },
    )?;
    ranking.findings.doubts.iter().for_each(output::warn);
    options.save(
        || spreadsheet::of_objects(&rows()),
        || plots::ranking(ranking, confidence),
    )?;
    Ok(ExitCode::from(u8::from(!ranking.is_complete)))
}

fn facts(rank: usize, design: &Ranked, confidence: f64) -> Value {
    let [low, high] = design.sample.interval(confidence);
    json!({
        "rank": rank,
        "name": design.name,
        "mean": design.sample.mean(),
        "half_width": design.sample.half_width(confidence),
        "low": low,
        "high": high,
        "gap": design.gap,
        "margin": design.margin,
        "is_contender": design.is_contender,
        "replications_needed": design.needed.filter(|it| it.is_finite()).map(|it| it as u64),
    })
}

fn text(ranking: &Ranking, confidence: f64) -> String {
    let heading = format!("{}{}", ranking.label, marks::sign(&ranking.mark));
    let mut table = Table::new(&[
        ("rank", Right),
        ("design", Left),
        (&heading, Right),
        ("gap to the leader", Right),
        ("may be the best", Left),
    ]);
    let cells = Vec::from_iter(ranking.designs.iter().enumerate().map(|(at, design)| {
        let [gap, margin] = interval(design.gap, design.margin);
        let gap = if at == 0 {
            Default::default()
        } else {
            [gap, format!(" ± {margin}")]
        };
        [estimate(&design.sample, confidence), gap]
    }));
    let widest = [0, 1].map(|column| {
        cells
            .iter()
            .map(|it| it[column][1].chars().count())
            .max()
            .unwrap_or(0)
    });
    for ((rank, design), cells) in (1..).zip(&ranking.designs).zip(&cells) {
        let [mean, gap] =
            [0, 1].map(|at| format!("{}{:2$}", cells[at][0], cells[at][1], widest[at]));
        let verdict = if design.is_contender { "yes" } else { "no" };
        table.row([
            format!("{rank}"),
            design.name.clone(),
            mean,
            gap,
            verdict.into(),
        ]);
    }
    let method = format!(
        "The {} designs are compared in pairs, over {} replications. The ± of a gap is the most that chance can explain, allowing for the number of designs. A design gets \"no\" if any other beats it by more than that.",
        ranking.designs.len(),
        ranking.count
    );
    let mut parts = vec![
        table.to_string(),
        paragraph(&verdict(ranking, confidence)),
        paragraph(&method),
    ];
    parts.extend(ranking.notes.iter().map(|it| paragraph(it)));
    parts.extend(marks::legend([&ranking.mark].into_iter()));
    parts.extend(report::left_out(&ranking.findings));
    parts.join("\n\n")
}

fn verdict(ranking: &Ranking, confidence: f64) -> String {
    let (leader, level) = (&ranking.designs[0].name, percent(confidence));
    let figure = format!("the {} \"{}\"", ranking.aim.word(), ranking.label);
    let rivals = Vec::from_iter(ranking.contenders().skip(1));
    let mut sentences = vec![match rivals.len() {
        0 => format!("{leader} is the best design: with {level} confidence, it has {figure}."),
        count => format!(
            "{leader} leads, but that may be chance. With {level} confidence, {figure} belongs to one of the {} designs marked \"yes\".",
            count + 1
        ),
    }];
    let (apart, tied): (Vec<&Ranked>, _) = rivals
        .iter()
        .partition(|it| it.needed.is_some_and(f64::is_finite));
    if let Some(needed) = apart.iter().filter_map(|it| it.needed).reduce(f64::max) {
        // It is a rough guess, so two digits are enough.
        let unit = 10f64.powf((needed.log10().floor() - 1.0).max(0.0));
        sentences.push(format!(
            "If the gaps stay as they are, about {} replications would part them.",
            (needed / unit).ceil() * unit
        ));
    }
    if !tied.is_empty() {
        let names = quoted_list(&Vec::from_iter(tied.iter().map(|it| &it.name)));
        sentences.push(format!("The leader is tied with {names}, so nothing shows how many replications would part those."));
    }
    if !ranking.unranked.is_empty() {
        sentences.push(format!(
            "This leaves out {}, which could not be ranked.",
            quoted_list(&ranking.unranked)
        ));
    } else if !ranking.is_complete {
        sentences.push(
            "Some replications are left out, as the warnings say, so this ranking may be biased."
                .into(),
        );
    }
    sentences.join(" ")
}
