//! Reports of many shapes. Each figure is noise around a centre of its own, so a number under the
//! wrong label moves a value far from where it belongs.

use std::ops::Range;

use simrng::generators::Generator;

use super::findings::Findings;
use crate::{Output, Run, STDOUT};

const RUNS: usize = 30;

/// Writes one replication's report.
struct Model {
    run: usize,
    generator: Generator,
    text: String,
}

impl Model {
    fn near(&mut self, centre: impl Into<f64>) -> f64 {
        centre.into() + 0.8 * (self.generator.uniform() - 0.5)
    }

    fn below(&mut self, count: u32) -> u32 {
        (self.generator.uniform() * f64::from(count)) as u32
    }

    /// True in every `period`th replication, from the `first`.
    fn every(&self, period: usize, first: usize) -> bool {
        self.run % period == first
    }
}

/// Adds a line to the report. The arguments may draw from the model.
macro_rules! say {
    ($model:ident, $($format:tt)*) => {{
        let line = format!($($format)*);
        writeln!($model.text, "{line}").unwrap();
    }};
}

// These come after the macro, which they use.
mod cells;
mod configurations;
mod law;
mod left_out;
mod lines;
mod marks;
mod single;
mod spellings;
mod tables;
mod words;

fn read_with(report: &dyn Fn(&mut Model), option: Option<&str>) -> Findings {
    read(report, option, std::slice::from_ref(&(0..RUNS)))
}

fn print(report: &dyn Fn(&mut Model), run: usize) -> String {
    let generator = format!("mrg32k3a(stream={run})").parse().unwrap();
    let mut model = Model {
        run,
        generator,
        text: String::new(),
    };
    report(&mut model);
    model.text
}

fn run_that_prints(text: String) -> Run {
    let outputs = vec![Output {
        name: STDOUT.into(),
        bytes: text.into(),
    }];
    Run {
        outputs,
        seconds: 0.01,
    }
}

fn read(
    report: &dyn Fn(&mut Model),
    option: Option<&str>,
    configurations: &[Range<usize>],
) -> Findings {
    let fetch = |run| Ok(run_that_prints(print(report, run)));
    let patterns = Vec::from_iter(option.map(|option| option.parse().unwrap()));
    let wanted = super::Wanted {
        patterns: &patterns,
        labels: &[],
    };
    let fail = |error| panic!("{error}: {option:?} for {:?}", print(report, 0));
    super::find(configurations, &fetch, wanted).unwrap_or_else(fail)
}

/// `expected` has a line for each figure: its label, `=`, its centre, and its count if it is not 30.
#[track_caller]
fn assert_figures(findings: &Findings, expected: &str) {
    let describe = |figure: &super::Figure| {
        let label = &figure.label;
        let found = Vec::from_iter(figure.values.iter().filter(|value| !value.is_nan()));
        let centre = (found.iter().copied().sum::<f64>() / found.len() as f64).round();
        assert!(
            !figure
                .values
                .iter()
                .any(|value| (value - centre).abs() > 1.0),
            "{figure:?}"
        );
        match found.len() {
            RUNS => format!("{label} = {centre}"),
            count => format!("{label} = {centre} in {count}"),
        }
    };
    let mut found: Vec<_> = findings.figures.iter().map(describe).collect();
    let mut expected: Vec<_> = expected.lines().map(str::trim).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

/// For a report that leaves no doubt.
#[track_caller]
fn check(report: impl Fn(&mut Model), expected: &str) -> Findings {
    let findings = read_with(&report, None);
    assert_figures(&findings, expected);
    assert_eq!(findings.doubts, [""; 0]);
    findings
}

/// Follows the advice at the end of `remark`.
#[track_caller]
fn check_advice(report: impl Fn(&mut Model), remark: &str, expected: &str) {
    assert_figures(&follow(&report, remark), expected);
}

/// Reads the report with the first `--figure` option in `remark`.
fn follow(report: &dyn Fn(&mut Model), remark: &str) -> Findings {
    let advice = remark.split_once("--figure ").unwrap().1;
    let words = shlex::split(advice.lines().next().unwrap()).unwrap();
    read_with(report, Some(&words[0]))
}
