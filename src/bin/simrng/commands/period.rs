//! `simrng period`.

use std::process::ExitCode;

use num_bigint::BigUint;
use serde_json::{Value, json};
use simrng::analysis::period::{self, DEFAULT_MAX_STEPS, Fraction, Length, Moments, Period};

use crate::output::progress;
use crate::output::table::Table;
use crate::output::{self, exact, paragraph};
use crate::{Result, parse};

const EXAMPLES: &str = "\
Examples:
  simrng period minstd
  simrng period 'lcg(m=10, a=7, c=3, seed=3)'
  simrng period 'midsquare(digits=8)' --json

The tail is the number of steps before the generator enters its cycle. The exit code is 0 if the
period is proved, and 1 if it is not.";

/// Longer numbers are shown in full only in JSON.
const MOST_DIGITS: usize = 80;

/// Find a generator's exact period, with the proof and the averages over a whole cycle
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The generator
    spec: String,
    /// If no theorem gives the period, run the generator for at most this many steps to find it
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STEPS, value_parser = parse::integer::<u64>)]
    max_steps: u64,
    /// Print JSON, with large integers as strings
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (period, spec) = match parse::generator(&args.spec) {
        Ok(generator) => {
            let _spinner = progress::spinner("Proving");
            (
                period::find_within(&generator, args.max_steps),
                generator.to_string(),
            )
        }
        // A generator that is stuck on one number cannot be built, but it has a period.
        Err(error) => match error.downcast_ref().and_then(period::of_refused) {
            Some(period) => (period, args.spec),
            None => return Err(error),
        },
    };
    if args.json {
        let mut document = to_json(&period);
        document["spec"] = spec.into();
        output::json(&document)?;
    } else {
        let moments = period.moments.iter().map(moments);
        let sections: Vec<_> = [proof(&period)].into_iter().chain(moments).collect();
        output::print(sections.join("\n\n"))?;
    }
    Ok(ExitCode::from(u8::from(!matches!(
        period.length(),
        Length::Exact(_)
    ))))
}

/// A number, and its size if that is hard to see.
fn readable(n: &BigUint) -> String {
    let digits = n.to_string();
    let size = || {
        let leading: f64 = digits[..4].parse().expect("they are digits");
        format!("about {:.2}e{}", leading / 1000.0, digits.len() - 1)
    };
    match digits.len() {
        ..=12 => digits,
        _ if n.count_ones() == n.bits() => format!("2^{} - 1, {}", n.bits(), size()),
        13..=MOST_DIGITS => format!("{digits}, {}", size()),
        _ => size(),
    }
}

/// The period and its proof, followed by those of any components.
fn proof(period: &Period) -> String {
    let mut summary = Table::fields();
    summary.field(
        "Period",
        match period.length() {
            Length::Exact(length) => readable(&length),
            Length::Bounded {
                multiple_of,
                divides,
            } => {
                format!(
                    "not proved: a multiple of {} that divides {}",
                    readable(&multiple_of),
                    readable(&divides)
                )
            }
            _ => "not proved".into(),
        },
    );
    summary.field(
        "Tail",
        period
            .tail
            .map_or("not known".into(), |tail| tail.to_string()),
    );
    if period.draws_per_step > 1 {
        summary.field(
            "Counted in",
            format!("vectors of {} draws", period.draws_per_step),
        );
    }
    match (period.is_full(), &period.longest) {
        (Some(true), _) => summary.field("Full", "yes"),
        (Some(false), Some(longest)) => {
            summary.field("Full", format!("no; the longest is {}", readable(longest)))
        }
        _ => {}
    }

    let mut text = format!("{summary}\n\n{}", paragraph(&period.reason));
    for condition in &period.conditions {
        let mark = if condition.holds { "holds" } else { "FAILS" };
        text += &format!("\n  {mark}  {}", condition.statement);
    }
    for (number, component) in (1..).zip(&period.components) {
        text += &format!("\n\nComponent {number}");
        for line in proof(component).lines() {
            text += format!("\n    {line}").trim_end_matches(' ');
        }
    }
    text
}

fn moments(moments: &Moments) -> String {
    let mut table = Table::fields();
    table.field("Mean", moments.mean.to_f64());
    table.field("Variance", moments.variance.to_f64());
    if let Some(correlation) = &moments.serial_correlation {
        table.field(
            "Serial correlation",
            format!("{:.6e}", correlation.to_f64()),
        );
    }
    if let Some(estimate) = moments.greenberger {
        table.field("Greenberger's estimate", format!("{estimate:.6e}"));
    }
    format!("Over one whole cycle of Z/m:\n{table}")
}

fn to_json(period: &Period) -> Value {
    let (length, bounds) = match period.length() {
        Length::Exact(length) => (Some(exact(length)), None),
        Length::Bounded {
            multiple_of,
            divides,
        } => (
            None,
            Some(json!({ "multiple_of": exact(multiple_of), "divides": exact(divides) })),
        ),
        _ => (None, None),
    };
    let fraction =
        |fraction: &Fraction| json!({ "value": fraction.to_f64(), "exact": exact(fraction) });
    let conditions = period.conditions.iter();
    let conditions =
        conditions.map(|one| json!({ "statement": one.statement, "holds": one.holds }));
    json!({
        "period": length,
        "bounds": bounds,
        "tail": period.tail.map(exact),
        "draws_per_step": period.draws_per_step,
        "longest": period.longest.as_ref().map(exact),
        "full": period.is_full(),
        "reason": period.reason,
        "conditions": conditions.collect::<Value>(),
        "components": period.components.iter().map(to_json).collect::<Value>(),
        "moments": period.moments.as_ref().map(|moments| json!({
            "mean": fraction(&moments.mean),
            "variance": fraction(&moments.variance),
            "serial_correlation": moments.serial_correlation.as_ref().map(fraction),
            "greenberger": moments.greenberger,
        })),
    })
}
