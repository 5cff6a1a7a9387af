//! The options that `run`, `summary` and `compare` share.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use experiment::{Query, ReportFile};
use serde_json::Value;

use crate::plot::save;
use crate::{Result, output};
use figures::Pattern;
use figures::Wanted;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Options {
    /// Take only this figure, which is the number in the parentheses of REGEX; repeat it for more
    #[arg(long = "figure", value_name = "NAME=REGEX", allow_hyphen_values = true)]
    patterns: Vec<Pattern>,
    /// Take only the figures whose labels contain this text; repeat it for more
    #[arg(long = "only", value_name = "TEXT", conflicts_with = "patterns")]
    labels: Vec<String>,
    /// Take every match of REGEX in a trace as one observation of a series; repeat it for more
    #[arg(long, value_name = "NAME=REGEX", allow_hyphen_values = true)]
    series: Vec<Pattern>,
    /// Leave out the first N observations of each series, or as many units of time
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = warm_up)]
    warm_up: Option<f64>,
    /// The chance that an interval holds the true mean
    #[arg(long, value_name = "LEVEL", default_value = "0.95", value_parser = confidence)]
    pub confidence: f64,
    /// Write the numbers for a spreadsheet
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Plot the intervals
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

/// A `value_parser` for a part of a whole, written as `0.01` or `1%`.
pub fn fraction(text: &str) -> Result<f64> {
    let value = match text.strip_suffix('%') {
        Some(percent) => format!("{}e-2", percent.trim()).parse(),
        None => text.parse(),
    };
    match value {
        Ok(value) if 0.0 < value && value < 1.0 => Ok(value),
        _ if text.contains(',') => {
            Err("write a point, and not a comma, before the decimals".into())
        }
        _ => Err("give a number between 0 and 1, or a percentage with its % sign".into()),
    }
}

fn warm_up(text: &str) -> Result<f64> {
    let length = text
        .parse()
        .ok()
        .filter(|it| (0.0..f64::INFINITY).contains(it));
    Ok(length.ok_or("give a number of observations, or a time, that is not below 0")?)
}

fn confidence(text: &str) -> Result<f64> {
    match fraction(text)? {
        level @ 0.5..=0.999_999 => Ok(level),
        _ => Err("it must be from 0.5 to 0.999999; the usual level is 0.95".into()),
    }
}

/// Whether a file starts as our own CSV files and plots do.
pub fn is_report(path: &Path) -> bool {
    const STARTS: [&str; 5] = [
        "replication,",
        "replication\n",
        "label,source,folder,",
        "rank,name,mean,",
        "<svg width=\"640\"",
    ];
    let mut bytes = Vec::new();
    _ = File::open(path).and_then(|file| file.take(32).read_to_end(&mut bytes));
    let text = String::from_utf8_lossy(&bytes);
    STARTS
        .iter()
        .any(|start| text.trim_start_matches('\u{feff}').starts_with(start))
}

impl Options {
    pub fn query(&self) -> Query<'_> {
        Query {
            wanted: Wanted {
                patterns: &self.patterns,
                labels: &self.labels,
            },
            takes_constants: false,
            series: &self.series,
            warm_up: self.warm_up.unwrap_or(0.0),
        }
    }

    fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.csv, &self.plot]
            .into_iter()
            .flatten()
            .map(PathBuf::as_path)
    }

    /// Refuses, before the work is done, what would fail after it. Gives the files to be written.
    pub fn check(&self) -> Result<Vec<ReportFile>> {
        let mut names = HashSet::new();
        let mut patterns = self.patterns.iter().chain(&self.series);
        if let Some(pattern) = patterns.find(|it| !names.insert(&it.name)) {
            let options = if self.series.is_empty() {
                "--figure"
            } else {
                "--figure or --series"
            };
            return Err(format!("two {options} options have the name {}", pattern.name).into());
        }
        let files = Vec::from_iter(self.files().filter_map(|it| ReportFile::new(it, is_report)));
        let is_shared = matches!(&files[..], [csv, plot] if csv.is_same_as(plot));
        if is_shared
            || self.csv.is_some() && self.csv == self.plot
            || self.json && self.takes_stdout()
        {
            return Err(
                "two outputs would go to the same place; give each a file of its own".into(),
            );
        }
        self.plot.as_deref().map_or(Ok(()), save::check)?;
        self.files().try_for_each(save::check_folder)?;
        Ok(files)
    }

    pub fn print(&self, text: impl FnOnce() -> String, json: impl FnOnce() -> Value) -> Result<()> {
        if self.json {
            return output::json(&json());
        }
        match text() {
            text if text.is_empty() || self.takes_stdout() => Ok(()),
            text => output::print(text),
        }
    }

    pub fn save(
        &self,
        csv: impl FnOnce() -> Result<String>,
        plot: impl FnOnce() -> Result<String>,
    ) -> Result<()> {
        self.csv
            .as_deref()
            .map_or(Ok(()), |path| save::save(path, &csv()?))?;
        self.plot
            .as_deref()
            .map_or(Ok(()), |path| save::save(path, &plot()?))
    }

    fn takes_stdout(&self) -> bool {
        self.files().any(|path| path == Path::new("-"))
    }
}
