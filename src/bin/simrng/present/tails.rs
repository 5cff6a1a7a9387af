//! What `run` and `summary` say beyond the mean: how often a figure is high, and how high it gets.

use experiment::{Percentile, Share, Summary};
use serde_json::{Value, json};

use super::digits::{between, percent, plain};
use super::study::table;
use crate::Result;
use crate::output::paragraph;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Tails {
    /// Also say how often each figure is greater than X
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = number)]
    above: Option<f64>,
    /// Also give this percentile of each figure, such as 95
    #[arg(long, value_name = "P", value_parser = percentile)]
    percentile: Option<f64>,
}

fn number(text: &str) -> Result<f64> {
    let number = text.parse().ok().filter(|it: &f64| it.is_finite());
    Ok(number.ok_or("give a number, with a point before any decimals")?)
}

fn percentile(text: &str) -> Result<f64> {
    match number(text.trim_end_matches('%'))? {
        percent if 0.0 < percent && percent < 100.0 => Ok(percent),
        _ => Err("give a number between 0 and 100, such as 95".into()),
    }
}

impl Tails {
    /// Adds to the JSON of a figure that has these values.
    pub fn add_facts(&self, facts: &mut Value, values: &[f64], confidence: f64) {
        if let Some(limit) = self.above {
            let Share {
                count,
                share,
                low,
                high,
            } = Share::above(values, limit, confidence);
            facts["above"] =
                json!({ "limit": limit, "count": count, "share": share, "low": low, "high": high });
        }
        if let Some(percent) = self.percentile {
            let Percentile { value, low, high } = Percentile::of(values, percent, confidence);
            facts["percentile"] =
                json!({ "percent": percent, "value": value, "low": low, "high": high });
        }
    }

    /// A heading and a table for each question.
    pub fn text(&self, summary: &Summary, labels: &[String], confidence: f64) -> Vec<String> {
        let answer = |question: String, cell: &dyn Fn(&[f64]) -> String| {
            let heading = paragraph(&format!(
                "{question}, with its exact {} confidence interval:",
                percent(confidence)
            ));
            let figures = &summary.findings.figures;
            let table = table(summary, labels, |row, figure| {
                [cell(row.values(&figures[figure])), String::new()]
            });
            format!("{heading}\n{table}")
        };
        let above = self.above.map(|limit| {
            answer(
                format!("The chance of a value above {}", plain(limit)),
                &|values| {
                    let Share {
                        count,
                        share,
                        low,
                        high,
                    } = Share::above(values, limit, confidence);
                    let total = values.iter().filter(|it| !it.is_nan()).count();
                    format!(
                        "{count} of {total}: {}",
                        between(share, [low, high]).concat()
                    )
                },
            )
        });
        let percentile = self.percentile.map(|percent| {
            answer(format!("Percentile {}", plain(percent)), &|values| {
                let Percentile { value, low, high } = Percentile::of(values, percent, confidence);
                between(value, [low, high]).concat()
            })
        });
        above
            .into_iter()
            .chain(percentile)
            .filter(|_| !labels.is_empty())
            .collect()
    }

    /// Says so if there are too few replications for the percentile.
    pub fn doubt(&self, summary: &Summary, confidence: f64) -> Option<String> {
        let percentile = self.percentile?;
        let needed = Percentile::needed(percentile, confidence);
        let counts = summary
            .rows
            .iter()
            .flat_map(|row| &row.samples)
            .map(|it| it.count);
        let fewest = counts
            .filter(|&it| it > 0)
            .min()
            .filter(|&it| (it as f64) < needed)?;
        Some(format!(
            "{fewest} replications are too few to give percentile {} both ends of a {} interval. That needs at least {needed}, so use -n {needed}",
            plain(percentile),
            percent(confidence)
        ))
    }
}
