//! `simrng test --textbook`: each test with its working, as text and as JSON.

use serde_json::{Map, Value, json};
use simrng::analysis::empirical::textbook::{self, Class, Rejection, Working};
use simrng::analysis::empirical::{SORT_CAP, Test, Verdict};

use super::battery::too_few;
use super::choice::{Choice, Shape};
use super::report::{opening, parameters};
use crate::Result;
use crate::output::notation::p_value;
use crate::output::table::Align::{Left, Right};
use crate::output::table::Table;
use crate::output::{self, paragraph};
use crate::sample::Sample;

const DEFAULT_COUNT: u64 = 100;
/// The sorted numbers and the signs of the runs are listed only for a sample up to this size.
const LONGEST_LISTING: usize = 200;
/// A table with more classes than this shows only `CLASSES_AT_EACH_END` at its start and at its end.
const MOST_CLASSES: usize = 40;
const CLASSES_AT_EACH_END: usize = 3;

pub struct Request {
    pub count: Option<u64>,
    pub alpha: f64,
    /// The number, counted from 1, at which the correlation test starts.
    pub start: Option<usize>,
}

pub struct Exercise {
    sample: Sample,
    numbers: Vec<f64>,
    request: Request,
    workings: Vec<Working>,
}

impl Exercise {
    pub fn new(mut sample: Sample, choice: &Choice, request: Request) -> Result<Self> {
        let (most, mut numbers) = (SORT_CAP as u64, Vec::new());
        let usual = if sample.has_end() {
            most + 1
        } else {
            DEFAULT_COUNT
        };
        sample.read(
            &mut numbers,
            request.count.unwrap_or(usual).min(most + 1) as usize,
        )?;
        let n = numbers.len() as u64;
        if n > most {
            return Err(
                format!("--textbook takes at most {most} numbers; ask for fewer with -n").into(),
            );
        } else if let Some(wanted) = request.count.filter(|&wanted| wanted > n) {
            return Err(too_few(&sample.name, n, wanted).into());
        }

        let width = sample.width();
        let tests = choice.textbook_tests(Shape {
            n,
            step: 0.0,
            width,
        })?;
        let is_correlation = |test: &Test| matches!(test, Test::Correlation { .. });
        if let Some(start) = request.start {
            if !tests.iter().any(is_correlation) {
                return Err("--start is for correlation; name the test with --test".into());
            } else if start.saturating_add(4) > numbers.len() {
                return Err(format!(
                    "--start {start} leaves fewer than 5 of the {n} numbers; start earlier"
                )
                .into());
            }
        }
        let work = |test: &Test| {
            let start = request.start.filter(|_| is_correlation(test)).unwrap_or(1);
            textbook::work(*test, &numbers[start - 1..], request.alpha)
        };
        Ok(Self {
            workings: tests
                .iter()
                .map(work)
                .collect::<std::result::Result<_, _>>()?,
            sample,
            numbers,
            request,
        })
    }

    fn count(&self, verdict: Verdict) -> usize {
        self.workings
            .iter()
            .filter(|working| working.verdict == verdict)
            .count()
    }

    pub fn verdict(&self) -> Verdict {
        let mut verdicts = [Verdict::Fail, Verdict::Pass].into_iter();
        verdicts
            .find(|&verdict| self.count(verdict) > 0)
            .unwrap_or(Verdict::NotScored)
    }

    pub fn print(&self, as_json: bool) -> Result<()> {
        if as_json {
            return output::json(&json!({
                "source": self.sample.name,
                "n": self.numbers.len(),
                "notes": self.sample.notes,
                "alpha": self.request.alpha,
                "verdict": self.verdict().to_string(),
                "tests": self.workings.iter().map(working_json).collect::<Value>(),
            }));
        }
        let mut text = opening(&self.sample, self.numbers.len() as u64);
        for working in &self.workings {
            text += &format!("\n{}", working.test);
            if let (Test::Correlation { .. }, Some(start)) = (working.test, self.request.start) {
                text += &format!(", from number {start}");
            }
            for line in self.working(working).lines() {
                text += format!("\n  {line}").trim_end_matches(' ');
            }
            text += "\n";
        }
        output::print(format_args!("{text}\n{}", self.conclusion()))
    }

    fn conclusion(&self) -> String {
        let (rejecting, alpha) = (self.count(Verdict::Fail), self.request.alpha);
        let worked = rejecting + self.count(Verdict::Pass);
        let word = match self.verdict() {
            Verdict::Fail => "REJECTED",
            Verdict::Pass => "NOT REJECTED",
            _ => return "NOT SCORED: no test could be worked.".into(),
        };
        let mut text =
            format!("{word}: {rejecting} of {worked} rejected the numbers at α = {alpha}.");
        if rejecting > 0 && worked > 1 {
            text += "\nEach test has its own chance α of rejecting sound numbers. Use --test to run only one.";
        }
        text
    }

    fn working(&self, working: &Working) -> String {
        let is_listed = self.numbers.len() <= LONGEST_LISTING;
        let mut parts = Vec::new();
        if !working.classes.is_empty() {
            let count = working.classes.len();
            parts.push(counts(&working.classes, working.symbol == "X²").to_string());
            if count > MOST_CLASSES {
                parts.push(format!(
                    "Only some of the {count} classes are shown. --json lists them all."
                ));
            }
        } else if is_listed && working.test == Test::KolmogorovSmirnov {
            parts.push(distances(&self.numbers).to_string());
        } else if is_listed && !working.signs.is_empty() {
            // A space goes between one run and the next.
            parts.push(paragraph(
                &working.signs.replace("+-", "+ -").replace("-+", "- +"),
            ));
        }
        let mut table = Table::fields();
        for step in &working.steps {
            table.field(step.label, figure(step.value));
        }
        if let Some(x) = working.statistic {
            // The number of runs is already among the steps.
            if working.symbol != "runs" {
                table.field(formula(working), figure(x));
            }
            if let Some(degrees) = working.degrees_of_freedom {
                table.field("Degrees of freedom", degrees);
            }
            let (label, critical) = critical(working.rejection);
            table.field(&format!("{label} at α = {}", self.request.alpha), critical);
            table.field("p-value", working.p_value.map_or("-".into(), p_value));
        }
        table.field("Decision", decision(working));
        parts.push(table.to_string());
        parts.extend(working.notes.iter().map(|note| paragraph(note)));
        parts.join("\n\n")
    }
}

/// Four decimals, as in a textbook's tables, without trailing zeros.
fn figure(x: f64) -> f64 {
    // Adding 0 turns −0 into 0.
    (x * 1e4).round() / 1e4 + 0.0
}

fn formula(working: &Working) -> &'static str {
    match (working.test, working.symbol) {
        (_, "X²") => "X² = the sum of (O - E)²/E",
        (_, "D") => "D = the larger of D⁺ and D⁻",
        (_, "Y") => "Y = the observed count",
        (Test::Correlation { .. }, _) => "z = ρ/σ",
        (_, "z") => "z = (runs - mean)/√variance",
        (_, symbol) => symbol,
    }
}

fn counts(classes: &[Class], has_terms: bool) -> Table {
    let columns = [
        ("", Left),
        ("observed O", Right),
        ("expected E", Right),
        ("(O - E)²/E", Right),
    ];
    let mut table = Table::new(&columns[..3 + usize::from(has_terms)]);
    let row = |class: &Class| {
        let term = (class.observed as f64 - class.expected).powi(2) / class.expected;
        [
            class.name.clone(),
            class.observed.to_string(),
            format!("{:.2}", class.expected),
            format!("{term:.4}"),
        ]
    };
    let mut rows = Vec::from_iter(classes.iter().map(row));
    if rows.len() > MOST_CLASSES {
        let middle = CLASSES_AT_EACH_END..rows.len() - CLASSES_AT_EACH_END;
        rows.splice(middle, [["…"; 4].map(String::from)]);
    }
    for row in rows {
        table.row(row);
    }
    table
}

fn distances(numbers: &[f64]) -> Table {
    let mut sorted = numbers.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let headings = ["i", "sorted U(i)", "i/n", "i/n - U(i)", "U(i) - (i-1)/n"];
    let mut table = Table::new(&headings.map(|heading| (heading, Right)));
    let level = |i: usize| i as f64 / sorted.len() as f64;
    for (i, &u) in (1..).zip(&sorted) {
        let figures =
            [u, level(i), level(i) - u, u - level(i - 1)].map(|x| format!("{:.4}", figure(x)));
        table.row([i.to_string()].into_iter().chain(figures));
    }
    table
}

fn critical(rejection: Rejection) -> (&'static str, String) {
    match rejection {
        Rejection::Above(critical) => ("Critical value", figure(critical).to_string()),
        Rejection::MagnitudeAbove(critical) => {
            ("Critical value of |z|", figure(critical).to_string())
        }
        Rejection::Runs { at_most, at_least } => {
            let few = at_most.map(|runs| format!("{runs} or fewer"));
            let many = at_least.map(|runs| format!("{runs} or more"));
            let sides: Vec<_> = few.into_iter().chain(many).collect();
            let none = "none, because the sample is so small".into();
            (
                "Critical numbers of runs",
                if sides.is_empty() {
                    none
                } else {
                    sides.join(", or ")
                },
            )
        }
        _ => unreachable!("there is no other rule"),
    }
}

fn decision(working: &Working) -> String {
    let Some(x) = working.statistic else {
        return "none, because this sample gives no statistic".into();
    };
    let (choice, exceeds, is) = match working.verdict {
        Verdict::Fail => ("reject", "exceeds", "is"),
        _ => ("do not reject", "does not exceed", "is not"),
    };
    match working.rejection {
        Rejection::Above(critical) | Rejection::MagnitudeAbove(critical) => {
            format!(
                "{choice}, because {} {exceeds} {}",
                figure(x.abs()),
                figure(critical)
            )
        }
        _ => format!("{choice}, because {x} {is} a critical number of runs"),
    }
}

fn working_json(working: &Working) -> Value {
    let class = |class: &Class| json!({ "class": class.name, "observed": class.observed, "expected": class.expected });
    let steps = working
        .steps
        .iter()
        .map(|step| (step.key.to_owned(), step.value.into()));
    let (critical_value, critical_runs) = match working.rejection {
        Rejection::Above(critical) | Rejection::MagnitudeAbove(critical) => (Some(critical), None),
        Rejection::Runs { at_most, at_least } => (
            None,
            Some(json!({ "at_most": at_most, "at_least": at_least })),
        ),
        _ => (None, None),
    };
    json!({
        "test": working.test.name(),
        "parameters": parameters(working.test),
        "counts": working.classes.iter().map(class).collect::<Value>(),
        "signs": working.signs,
        "working": steps.collect::<Map<_, _>>(),
        "symbol": working.symbol,
        "statistic": working.statistic,
        "degrees_of_freedom": working.degrees_of_freedom,
        "critical_value": critical_value,
        "critical_runs": critical_runs,
        "p_value": working.p_value,
        "verdict": working.verdict.to_string(),
        "notes": working.notes,
    })
}
